"""A function's instrumented body, compiled once and called with a frame."""

from __future__ import annotations

import ast
import copy
import inspect
from collections.abc import Callable, Mapping
from functools import cached_property
from types import CodeType, FunctionType
from typing import Any

from msgspec import Struct

from calcsheet.authoring import runtime
from calcsheet.authoring.frame import CURRENT, Frame, Site
from calcsheet.authoring.instrument import FRAME, RUNTIME, TABLE, Instrumenter
from calcsheet.authoring.slips import warn_of_hidden_units
from calcsheet.authoring.source import Source, lines_of, parsed
from calcsheet.authoring.tracing import Traced, is_real, leaf
from calcsheet.errors import Place, ProblemError
from calcsheet.model.expression import Constant, Precision
from calcsheet.model.rounding import as_found


class _Compiled(Struct, frozen=True):
    function: Callable[..., Traced | None]
    table: list[Any]
    sites: dict[str, Site]
    spellings: dict[str, str]
    docstring: str
    statement_place: Place
    answers_branch: bool


def _spelling(source: Source, default: ast.expr) -> str:
    """Find how a default such as `4.00 * inch**2` was typed."""
    while isinstance(default, ast.BinOp):
        default = default.left
    if isinstance(default, ast.UnaryOp) and isinstance(default.op, ast.USub):
        return (text := _spelling(source, default.operand)) and f"-{text}"
    return source.spelling(default) if isinstance(default, ast.Constant) else ""


def _answers_branch(function: ast.FunctionDef) -> bool:
    """Tell whether what is answered depends on an `if`."""
    calls = (
        part for node in ast.walk(function) if isinstance(node, ast.If | ast.Match) for part in ast.walk(node)
    )
    return any(isinstance(call, ast.Call) and ast.unparse(call.func).endswith("answer") for call in calls)


def _inner_code(code: CodeType) -> CodeType:
    return next(constant for constant in code.co_consts if isinstance(constant, CodeType))


class Body:
    """The instrumenting waits for the first call, so that loading a large manual costs little."""

    def __init__(self, function: Any) -> None:
        if not isinstance(function, FunctionType) or hasattr(function, "__wrapped__"):
            raise ProblemError("@problem and @procedure go directly above a def")
        self.function = function
        self.signature = inspect.signature(function)
        self.place = Place(function.__code__.co_filename, function.__code__.co_firstlineno)
        self._lines = lines_of(function)

    @cached_property
    def compiled(self) -> _Compiled:
        function, file = self.function, self.place.file
        source = parsed(file, "".join(self._lines))
        original = source.definition(function)
        warn_of_hidden_units(
            original.body,
            function.__code__.co_varnames + function.__code__.co_cellvars,
            function.__globals__,
            file,
        )
        statements = copy.deepcopy(original.body)
        docstring = ast.get_docstring(original, clean=False)
        instrumenter = Instrumenter(source)
        body = instrumenter.body(statements if docstring is None else statements[1:])

        # The new def sits in another, so that the names which it closes over stay free variables.
        names = ", ".join((RUNTIME, FRAME, TABLE, *self.signature.parameters))
        shell = ast.parse(f"def outer({', '.join(function.__code__.co_freevars)}):\n def body({names}): pass")
        inner = shell.body[0].body[0]  # type: ignore[attr-defined]
        inner.body = body or inner.body
        code = _inner_code(
            _inner_code(compile(ast.fix_missing_locations(shell), file, "exec", dont_inherit=True))
        )
        cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
        closure = tuple(cells[name] for name in code.co_freevars)
        rewritten = FunctionType(
            code.replace(co_name=function.__name__), function.__globals__, closure=closure
        )

        arguments = original.args
        positional = [*arguments.posonlyargs, *arguments.args]
        defaults = zip([*positional[::-1], *arguments.kwonlyargs], arguments.defaults[::-1], strict=False)
        spellings = {
            argument.arg: _spelling(source, default)
            for argument, default in (
                *defaults,
                *zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True),
            )
            if default is not None
        }
        every = [*positional, *arguments.kwonlyargs]
        last_on_line = {
            argument.lineno: argument.arg for argument in every if argument.lineno > original.lineno
        }
        sites = {
            each.arg: Site(
                Place(file, each.lineno),
                source.note(each.lineno, each.lineno) if last_on_line.get(each.lineno) == each.arg else "",
            )
            for each in every
        }
        return _Compiled(
            rewritten,
            instrumenter.table,
            sites,
            spellings,
            docstring or "",
            Place(file, original.body[0].lineno),
            _answers_branch(original),
        )

    def argument(self, name: str, value: Any) -> Traced:
        """Trace a value for a parameter: all its digits, and as typed if it is the default."""
        expr, value = leaf(value)
        size, typed = expr.amount.size, self.compiled.spellings.get(name)
        if typed and is_real(size) and float(typed) == size:
            return Constant(expr.amount, Precision(4, typed=typed, exact=True)), value
        return Constant(expr.amount, as_found(size, 4, most=12)), value

    def run(self, frame: Frame, values: Mapping[str, Any]) -> Traced | None:
        compiled = self.compiled
        frame.run.answers_branch |= compiled.answers_branch
        token = CURRENT.set(frame)
        try:
            return compiled.function(
                runtime, frame, compiled.table, *(values[name] for name in self.signature.parameters)
            )
        finally:
            CURRENT.reset(token)
