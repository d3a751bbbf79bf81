"""Rewriting a problem's body so that running it records its working.

The source is parsed once. Each expression is rewritten to yield a pair, its tree and its value, by calling the
functions of `runtime`; `a * b` becomes, in effect,

    multiply(frame.name("a", a), frame.name("b", b))

Python still evaluates every part exactly once and in its own order. An assignment hands its pair to `assign`,
which records a step and gives back the value, so variables hold ordinary values. Whatever has no notation, such
as a lambda or a nested def, is left as it is and enters the tree as a leaf.

Every new node keeps the position of the one that it replaces, so a traceback marks the author's own text.
"""

from __future__ import annotations

import ast
import copy
from typing import Any, TypeVar

from msgspec import Struct, field

from calcsheet import limits
from calcsheet.authoring.frame import Site
from calcsheet.authoring.source import Source
from calcsheet.authoring.tracing import leaf
from calcsheet.errors import LimitError, Place, ProblemError
from calcsheet.model.expression import Constant, Precision
from calcsheet.units.compound import Amount

RUNTIME, FRAME, TABLE = "_calcsheet_runtime_", "_calcsheet_frame_", "_calcsheet_table_"

_OPERATORS = {
    ast.Add: "add",
    ast.Sub: "subtract",
    ast.Mult: "multiply",
    ast.Div: "divide",
    ast.Pow: "power",
    ast.MatMult: "matmul",
    ast.BitXor: "caret",
    ast.FloorDiv: "floor_divide",
}
_RELATIONS = {
    **{ast.Lt: "<", ast.LtE: "≤", ast.Eq: "=", ast.NotEq: "≠", ast.GtE: "≥", ast.Gt: ">"},
    **{ast.Is: "is", ast.IsNot: "is not", ast.In: "in", ast.NotIn: "not in"},
}
# These look at the frame that calls them, so they must be called from the author's own.
_INTROSPECTIVE = frozenset({"locals", "globals", "vars", "dir", "eval", "exec", "super", "breakpoint"})
_SILENT = (ast.Break, ast.Continue, ast.Pass, ast.Raise, ast.Assert)

_Node = TypeVar("_Node", bound=ast.AST)


def _at(node: _Node, origin: ast.AST) -> _Node:
    return ast.copy_location(node, origin)


def _load(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


def _name_in(node: ast.expr) -> str:
    """Give the last name in `x`, `a.x` or `x[i]`, which is what a reader would call it."""
    while isinstance(node, ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else node.attr if isinstance(node, ast.Attribute) else ""


def _is_simple(node: ast.expr) -> bool:
    """Tell an expression that can be evaluated twice with no one the wiser."""
    plain = (ast.Name, ast.Constant, ast.Attribute, ast.Subscript, ast.Tuple, ast.BinOp, ast.UnaryOp)
    return all(isinstance(part, plain) for part in ast.walk(node) if isinstance(part, ast.expr))


def _binds(node: ast.AST) -> bool:
    return any(isinstance(part, ast.NamedExpr) for part in ast.walk(node))


def _targets(statement: ast.stmt) -> tuple[str, ...]:
    nodes = getattr(statement, "targets", None) or [getattr(statement, "target", None)]
    if not isinstance(statement, ast.Assign | ast.AnnAssign | ast.AugAssign):
        return ()
    flat = [
        part for node in nodes for part in (node.elts if isinstance(node, ast.Tuple | ast.List) else [node])
    ]
    return tuple(_name_in(node.value if isinstance(node, ast.Starred) else node) for node in flat)


def _is_private(statement: ast.stmt) -> bool:
    names = _targets(statement)
    return bool(names) and all(name.startswith("_") for name in names)


def _leads(body: list[ast.stmt]) -> bool:
    return bool(body) and (
        isinstance(body[0], ast.Return) or (bool(_targets(body[0])) and not _is_private(body[0]))
    )


def _prints(body: list[ast.stmt]) -> bool:
    return any(
        _prints(part.body + part.orelse)
        if isinstance(part, ast.If)
        else not (isinstance(part, _SILENT) or _is_private(part))
        for part in body
    )


class Instrumenter(Struct):
    """Rewrites statements. `table` collects the constants and sites that the new code refers to."""

    source: Source
    table: list[Any] = field(default_factory=list)
    depth: float = 0
    # The variables of the comprehensions that are being rewritten.
    running: tuple[str, ...] = ()

    def _stored(self, thing: Any) -> ast.expr:
        self.table.append(thing)
        return ast.Subscript(_load(TABLE), ast.Constant(len(self.table) - 1), ast.Load())

    def _call(self, origin: ast.AST, owner: str, name: str, *args: Any, keywords: Any = ()) -> ast.expr:
        nodes = [arg if isinstance(arg, ast.AST) else ast.Constant(arg) for arg in args]
        # Python places a method call on its attribute's last line, so the attribute is kept to one line.
        function = ast.Attribute(_load(owner), name, ast.Load())
        call = ast.copy_location(ast.Call(function, nodes, list(keywords)), origin)  # type: ignore[arg-type]
        for part in (function, function.value):
            part.lineno = part.end_lineno = call.lineno
            part.col_offset = part.end_col_offset = call.col_offset
        return call

    def _run(self, origin: ast.AST, name: str, *args: Any, keywords: Any = ()) -> ast.expr:
        return self._call(origin, RUNTIME, name, *args, keywords=keywords)

    def _later(self, node: ast.expr) -> ast.expr:
        return _at(ast.Lambda(ast.arguments([], [], None, [], [], None, []), self.traced(node)), node)

    def value(self, node: ast.expr) -> ast.expr:
        """Rewrite an expression whose value alone is wanted. It still computes as a printed one does."""
        if isinstance(node, ast.Name):
            return self._call(node, FRAME, "touch", node.id, node)
        if isinstance(node, ast.BinOp | ast.UnaryOp | ast.Compare | ast.BoolOp | ast.Call):
            if not (isinstance(node, ast.Call) and _name_in(node.func) in _INTROSPECTIVE):
                return _at(ast.Subscript(self.traced(node), ast.Constant(1), ast.Load()), node)
            return node
        return self._within(node)

    def _within(self, node: _Node) -> _Node:
        """Rewrite the expressions inside a node, and leave the node itself to Python."""
        if isinstance(node, ast.Lambda | ast.Constant) or isinstance(
            getattr(node, "ctx", None), ast.Store | ast.Del
        ):
            return node
        if isinstance(node, ast.Yield | ast.YieldFrom | ast.Await):
            raise ProblemError("a problem cannot yield or await", place=Place(self.source.file, node.lineno))
        for name, old in ast.iter_fields(node):
            parts = [self._part(part) for part in (old if isinstance(old, list) else [old])]
            setattr(node, name, parts if isinstance(old, list) else parts[0])
        return node

    def _part(self, part: Any) -> Any:
        if isinstance(part, ast.expr) and not isinstance(getattr(part, "ctx", None), ast.Store | ast.Del):
            return self.value(part)
        return (
            self._within(part) if isinstance(part, ast.comprehension | ast.withitem | ast.keyword) else part
        )

    def _comprehended(self, node: ast.ListComp | ast.GeneratorExp) -> ast.expr:
        outer = self.running
        for clause in node.generators:
            self.running += tuple(part.id for part in ast.walk(clause.target) if isinstance(part, ast.Name))
            self._within(clause)
        node.elt = self._call(node.elt, FRAME, "turned", self.traced(node.elt))
        self.running = outer
        return node

    def _argument(self, node: ast.expr) -> ast.expr:
        if isinstance(node, ast.Starred):
            return _at(ast.Starred(self._run(node, "spread", self.value(node.value)), ast.Load()), node)
        if isinstance(node, ast.GeneratorExp):
            return self._run(node, "stream", self._comprehended(node))
        return self.traced(node)

    def _called(self, node: ast.Call) -> ast.expr:
        function = node.func
        if isinstance(function, ast.Attribute):
            lead = (
                "method",
                _load(FRAME),
                self.traced(function.value),
                function.attr,
                _name_in(function.value),
            )
        else:
            lead = ("call", _load(FRAME), self.value(function), _name_in(function), "")
        args = [self._argument(arg) for arg in node.args]
        for each in node.keywords:
            each.value = (
                self._argument(each.value)
                if each.arg
                else self._run(each, "spread_keywords", self.value(each.value))
            )
        return self._run(node, *lead, *args, keywords=node.keywords)

    def traced(self, node: ast.expr) -> ast.expr:
        """Rewrite an expression to yield its tree and its value."""
        # A long sum leans left in the syntax tree, but is not deep on the page.
        deeper = 0.25 if isinstance(node, ast.BinOp) and isinstance(node.left, ast.BinOp) else 1
        self.depth += deeper
        if self.depth > limits.NESTING:
            place = Place(self.source.file, node.lineno)
            raise LimitError(
                f"an expression may be nested {limits.NESTING} deep", hint="split it into steps", place=place
            )
        result = self._traced(node)
        self.depth -= deeper
        return result

    def _traced(self, node: ast.expr) -> ast.expr:
        frame = _load(FRAME)
        match node:
            case ast.Constant(value) if type(value) in (int, float):
                precision = Precision(typed=self.source.spelling(node), exact=True)
                return _at(self._stored((Constant(Amount(value), precision), value)), node)
            case ast.Constant(value):
                return _at(self._stored(leaf(value)), node)
            case ast.Name(name):
                return self._call(node, FRAME, "name", name, node)
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return self._run(node, _OPERATORS[type(operator)], self.traced(left), self.traced(right))
            case ast.BinOp(left, ast.Mod(), right):
                return self._run(node, "modulo", frame, self.traced(left), self.traced(right))
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.traced(operand)
            case ast.UnaryOp(ast.USub() | ast.Not() as operator, operand):
                return self._run(
                    node, "negative" if isinstance(operator, ast.USub) else "inverse", self.traced(operand)
                )
            case ast.Compare(left, operators, (second, *later)) if not any(map(_binds, later)):
                relations = tuple(_RELATIONS[type(operator)] for operator in operators)
                return self._run(
                    node,
                    "compare",
                    relations,
                    self.traced(left),
                    self.traced(second),
                    *map(self._later, later),
                )
            case ast.BoolOp(operator, (first, *later)) if not any(map(_binds, later)):
                word = "and" if isinstance(operator, ast.And) else "or"
                return self._run(node, "logic", word, self.traced(first), *map(self._later, later))
            case ast.IfExp(test, body, orelse):
                leads = (not isinstance(orelse, ast.IfExp), not isinstance(body, ast.IfExp))
                reason = (
                    self.value(test)
                    if self.running
                    else self._call(test, FRAME, "branch", self.traced(test), leads, True)
                )
                return _at(ast.IfExp(reason, self.traced(body), self.traced(orelse)), node)
            case ast.Call() if _name_in(node.func) not in _INTROSPECTIVE:
                return self._called(node)
            case ast.Attribute(holder, name):
                return self._run(node, "attribute", frame, self.traced(holder), name, _name_in(holder))
            case ast.Subscript(holder, index) if not any(
                isinstance(part, ast.Slice | ast.Starred) for part in ast.walk(index)
            ):
                varies = any(
                    isinstance(part, ast.Name) and part.id in self.running for part in ast.walk(index)
                )
                spelt = ast.unparse(index).replace(" ", "").strip("()") if varies else ""
                name = "" if isinstance(holder, ast.Subscript) else _name_in(holder)
                return self._run(node, "item", frame, name, self.value(holder), self.value(index), spelt)
            case ast.List(items) | ast.Tuple(items):
                listed = ast.List(
                    [
                        self._argument(item) if isinstance(item, ast.Starred) else self.traced(item)
                        for item in items
                    ],
                    ast.Load(),
                )
                return self._run(
                    node, "listing", listed, self._stored(list if isinstance(node, ast.List) else tuple)
                )
            case ast.ListComp():
                return self._run(node, "comprehension", self._comprehended(node))
        return self._call(
            node, FRAME, "named", "_", node if isinstance(node, ast.Call) else self._within(node)
        )

    def _start(self, node: ast.stmt, last: int | None = None) -> ast.stmt:
        note = self.source.note(node.lineno, last or node.end_lineno or node.lineno)
        site = Site(Place(self.source.file, node.lineno), note, _targets(node), _is_private(node))
        return _at(ast.Expr(self._call(node, FRAME, "at", self._stored(site))), node)

    def _assigned(self, node: ast.stmt, target: ast.expr, traced: ast.expr) -> list[ast.stmt]:
        frame, after = _load(FRAME), []
        match target:
            case ast.Name(name):
                value = self._run(traced, "assign", frame, name, traced)
            case ast.Attribute(holder, name):
                value = self._run(traced, "assign", frame, name, traced, _name_in(holder) or "·")
            case ast.Subscript(holder, index) if _name_in(holder) and _is_simple(index):
                value = self._run(traced, "assign", frame, _name_in(holder), traced, copy.deepcopy(index))
            case ast.Tuple(parts) | ast.List(parts) if all(isinstance(part, ast.Name) for part in parts):
                value = self._run(traced, "unpack", frame, tuple(map(_name_in, parts)), traced)
            case _:
                value = ast.Subscript(traced, ast.Constant(1), ast.Load())
                for part in ast.walk(target):
                    if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store):
                        after += self._assigned(
                            node, part, self._call(part, FRAME, "named", "_", _load(part.id))
                        )
        return [_at(ast.Assign([target], value), node), *after]

    def _branching(self, node: ast.If, follows: bool) -> list[ast.stmt]:
        start = self._start(node, node.test.end_lineno)
        chained = len(node.orelse) == 1 and isinstance(node.orelse[0], ast.If)
        if _prints(node.body + node.orelse):
            leads = (_leads(node.orelse), _leads(node.body))
            node.test = self._call(node.test, FRAME, "branch", self.traced(node.test), leads, follows)
        else:
            node.test = self.value(node.test)
        node.body = self.body(node.body)
        node.orelse = self._branching(node.orelse[0], True) if chained else self.body(node.orelse)  # type: ignore[arg-type]
        return [start, node]

    def _compound(self, node: ast.stmt) -> list[ast.stmt]:
        """Rewrite the blocks of a loop, `with`, `try` or `match`, and the expressions in its head."""
        start = self._start(node, node.lineno)
        for name, old in ast.iter_fields(node):
            if name in ("body", "orelse", "finalbody"):
                setattr(node, name, self.body(old))
            elif name in ("handlers", "cases"):
                for clause in old:
                    clause.body = self.body(clause.body)
            else:
                setattr(
                    node,
                    name,
                    [self._part(part) for part in old] if isinstance(old, list) else self._part(old),
                )
        if isinstance(node, ast.For | ast.While):
            node.body.insert(
                0,
                _at(
                    ast.Expr(
                        self._call(node.iter if isinstance(node, ast.For) else node.test, FRAME, "turn")
                    ),
                    node,
                ),
            )
        return [start, node]

    def statement(self, node: ast.stmt) -> list[ast.stmt]:
        match node:
            case (
                ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef() | ast.Import() | ast.ImportFrom()
            ):
                return [node]
            case ast.Global() | ast.Nonlocal() | ast.AnnAssign(value=None):
                return [node]
            case ast.If():
                return self._branching(node, False)
            case ast.Assign((first, *others), value):
                if others and not _is_simple(first):
                    return self._compound(node)
                lines = [self._start(node), *self._assigned(node, first, self.traced(value))]
                for other in others:
                    lines += self._assigned(node, other, self.traced(_loaded(first)))
                return lines
            case ast.AnnAssign(target, _, value) if value is not None:
                return [self._start(node), *self._assigned(node, target, self.traced(value))]
            case ast.AugAssign(target, operator, value) if type(operator) in _OPERATORS and _is_simple(
                target
            ):
                name = _OPERATORS[type(operator)]
                change = self._run(node, "augmented", name, self.traced(_loaded(target)), self.traced(value))
                return [self._start(node), *self._assigned(node, target, change)]
            case ast.Expr(ast.Constant(str()) | ast.JoinedStr() as words):
                return [self._start(node), _at(ast.Expr(self._run(node, "text", self.value(words))), node)]
            case ast.Expr(value):
                arithmetic = isinstance(value, ast.BinOp | ast.Name)
                printed = self._run(node, "bare", _load(FRAME), self.traced(value), arithmetic)
                return [self._start(node), _at(ast.Expr(printed), node)]
            case ast.Return(value) if value is not None:
                return [self._start(node), _at(ast.Return(self.traced(value)), node)]
        return self._compound(node)

    def body(self, statements: list[ast.stmt]) -> list[ast.stmt]:
        return [line for statement in statements for line in self.statement(statement)]


def _loaded(target: ast.expr) -> ast.expr:
    """Give the expression that reads back what was stored in a target."""
    node = copy.deepcopy(target)
    for part in ast.walk(node):
        if hasattr(part, "ctx"):
            part.ctx = ast.Load()
    return node
