"""`@problem`: a function whose parameters are givens, and whose call gives a worked solution."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from typing import Any, overload

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.authoring.body import Body
from calcsheet.authoring.faults import located
from calcsheet.authoring.frame import Frame, Run, Site
from calcsheet.authoring.manifest import changed
from calcsheet.authoring.mentions import completed, statement
from calcsheet.authoring.solution import Solution
from calcsheet.authoring.steps import assign
from calcsheet.authoring.tracing import is_number, snapshot, unit_words
from calcsheet.errors import CalcsheetError, ProblemError, UnitError, nearest
from calcsheet.model import blocks as b
from calcsheet.model.expression import Symbol
from calcsheet.model.settings import Rounding, Settings
from calcsheet.notation.symbols import symbol_node
from calcsheet.units.compound import ONE, Amount, convertible
from calcsheet.units.typed import read_typed

# The problems of the file that is being loaded.
DECLARED: ContextVar[list[Problem] | None] = ContextVar("declared", default=None)


class Problem(Struct, frozen=True, eq=False):
    """Call it, with any givens changed, for a `Solution`. `own` holds the settings that it fixes for itself."""

    id: str
    title: str
    body: Body
    symbols: Mapping[str, str] = field(default_factory=dict)
    vary: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    own: Mapping[str, Any] = field(default_factory=dict)
    settings: Settings = Settings()

    def __repr__(self) -> str:
        return f"<Problem {self.id}>"

    @property
    def defaults(self) -> dict[str, Any]:
        parameters = self.body.signature.parameters.values()
        return {each.name: each.default for each in parameters if each.default is not each.empty}

    def __call__(self, /, *values: Any, **givens: Any) -> Solution:
        names = list(self.body.signature.parameters)
        if len(values) > len(names) or any(name in givens for name in names[: len(values)]):
            raise ProblemError(
                f"problem {self.id} has the givens {', '.join(names)}, each given once", place=self.body.place
            )
        return self.solve({**dict(zip(names, values, strict=False)), **givens})

    def given(self, name: str, value: Any) -> Any:
        """Check a new value for a given against its default. Text such as "24 ft" is read as a quantity."""
        parameters = self.body.signature.parameters
        if name not in parameters:
            hint = nearest(name, parameters) or f"its givens are {', '.join(parameters) or 'none'}"
            raise ProblemError(f"problem {self.id} has no given named {name!r}", hint=hint)
        usual = snapshot(parameters[name].default)
        if isinstance(value, str) and isinstance(usual.size, bool):
            if value.lower() not in ("true", "false", "yes", "no"):
                raise ProblemError(f"{name} is true or false, not {value!r}")
            return value.lower() in ("true", "yes")
        if not is_number(usual.size):
            return value
        if isinstance(value, str):
            value = read_typed(value, decimal_comma=self.settings.decimal_comma or None).amount.value
        new = snapshot(value)
        temperatures = new.unit.dimension == usual.unit.dimension and not convertible(new.unit, usual.unit)
        bare_angle = new.unit is ONE and usual.unit.angle and usual.unit.scale != 1
        if new.unit.dimension != usual.unit.dimension or temperatures or bare_angle:
            raise UnitError(
                f"{name} of problem {self.id} is in {unit_words(usual.unit)}, "
                f"but the new value has {unit_words(new.unit)}",
                hint="give it in any unit of the same kind",
            )
        return value

    def solve(self, givens: Mapping[str, Any], *, carried: Mapping[b.Slot, Amount] | None = None) -> Solution:
        """Work the problem.

        `carried` puts other values in place of some steps' results, as in marking. If those make a later step
        impossible, the solution goes as far as that step.
        """
        body = self.body
        with located(body.place):
            compiled = body.compiled
            values = self.defaults | {name: self.given(name, value) for name, value in givens.items()}
            run = Run(replace(self.settings, **self.own) if self.own else self.settings, carried or {})
            frame = Frame(run, Site(body.place), self.symbols, body.function.__globals__)
            for name in body.signature.parameters:
                if name not in values:
                    raise ProblemError(
                        f"the given {name} has no value", hint=f"give it a default: {name}=20 * ft"
                    )
                value = values[name]
                frame.at(compiled.sites[name])
                # A problem that changes a list must not change it for the next run.
                traced = body.argument(name, value)
                if type(traced[0].amount.size) not in (int, float, type(None)):
                    traced = body.argument(name, copy.deepcopy(value))
                values[name] = assign(frame, name, traced)
        stated = tuple(block for block in frame.blocks if isinstance(block, b.Step))
        frame.blocks = []
        with located(compiled.statement_place):
            opening, waiting = statement(frame, compiled.docstring, values, compiled.statement_place)
            frame.uses()
        try:
            with located(body.place):
                body.run(frame, values)
        except CalcsheetError:
            if not carried:
                raise
            waiting = []
        with located(compiled.statement_place):
            opening = completed(frame, opening, waiting) if waiting else opening
            blocks = (*frame.blocks, *run.expectations)
            answered = (
                {block.name for block in b.flattened(blocks) if isinstance(block, b.Answer)}
                if waiting
                else ()
            )
            for each in waiting:
                if each.path in answered:
                    raise ProblemError(
                        f"{{{each.key}}} would put an answer in the question", hint="say it in the solution"
                    )
        frame.at(frame.site)
        record = b.Record(
            self.id,
            self.title,
            body.place,
            opening,
            stated,
            blocks,
            run.settings,
            frozenset(run.consumed),
            run.answers_branch,
        )
        results = {name: binding.traced[1] for name, binding in frame.known.items() if binding.slot}
        return Solution(
            record,
            results,
            tuple(run.files),
            lambda settings: replace(self, settings=settings, own={}).solve(givens),
        )


def checked_symbols(symbols: Mapping[str, str] | None) -> dict[str, str]:
    for name, latex in (symbols or {}).items():
        if not isinstance(latex, str):
            raise ProblemError(f"the symbol for {name} must be LaTeX in a string")
        symbol_node(Symbol(name, latex.strip("$")))
    return {name: latex.strip("$") for name, latex in (symbols or {}).items()}


@overload
def problem(id: Callable[..., Any], /) -> Problem: ...
@overload
def problem(
    id: str | int | None = None,
    title: str = "",
    *,
    symbols: Mapping[str, str] | None = None,
    vary: Mapping[str, Sequence[Any]] | None = None,
    digits: int | None = None,
    rounding: Rounding | None = None,
) -> Callable[[Callable[..., Any]], Problem]: ...
def problem(
    id: Any = None,
    title: str = "",
    *,
    symbols: Mapping[str, str] | None = None,
    vary: Mapping[str, Sequence[Any]] | None = None,
    digits: int | None = None,
    rounding: Rounding | None = None,
) -> Any:
    """Mark a function as a problem. Its parameters are the givens, and its docstring is the statement.

    `symbols` maps names to LaTeX, and `vary` maps givens to the values that a class's variants may take.
    """
    if callable(id):
        return problem()(id)

    def declare(function: Callable[..., Any]) -> Problem:
        body = Body(function)
        with located(body.place):
            if any(
                each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
                for each in body.signature.parameters.values()
            ):
                raise ProblemError("a problem's givens each have a name", hint="leave out *args and **kwargs")
            own = {
                name: value
                for name, value in (("digits", digits), ("rounding", rounding))
                if value is not None
            }
            changed(Settings(), own)
            made = Problem(
                function.__name__ if id is None else str(id),
                str(title),
                body,
                checked_symbols(symbols),
                own=own,
            )
            choices = {name: _choices(made, name, values) for name, values in (vary or {}).items()}
        made = replace(made, vary=choices)
        if (declared := DECLARED.get()) is not None:
            declared.append(made)
        return made

    return declare


def _choices(made: Problem, name: str, values: Any) -> Sequence[Any]:
    if isinstance(values, str | set | dict) or not hasattr(values, "__len__") or not len(values):
        raise ProblemError(
            f"vary needs a list or a grid of values for {name}", hint="[4000 * psi, 5000 * psi]"
        )
    if len(values) > 1000:
        made.given(name, values[0])
        return values  # type: ignore[no-any-return]
    return tuple(made.given(name, value) for value in values)
