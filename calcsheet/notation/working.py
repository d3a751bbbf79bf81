"""The working of one expression: formula = substitution = result."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy
from msgspec import Struct

from calcsheet.model.blocks import Display
from calcsheet.model.expression import (
    Calculus,
    Constant,
    Convert,
    Expr,
    Extreme,
    Listing,
    Opaque,
    Precision,
    Series,
    Sum,
    parts,
)
from calcsheet.model.rounding import as_found, gained, rounded_size
from calcsheet.model.rounding import rounded as round_off
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import TIMES, amount_node
from calcsheet.notation.arithmetic import to_arithmetic
from calcsheet.notation.calculator import fitted
from calcsheet.notation.formula import with_arguments, with_symbols, with_values
from calcsheet.notation.sheet import Cases, Line, Member, Role
from calcsheet.notation.substitution import is_value, substitution
from calcsheet.notation.tree import Fence, Frac, Func, Node, Row, Script
from calcsheet.units.compound import Amount, convertible

_MOST_WORKED_ITEMS = 12
_MOST_TERMS = 100
_PLAIN = Display()


class Working(Struct, frozen=True):
    """The members of a chain, each after "=", and the lines that must come before it.

    `keys` holds the printed substitution, or one for each case of the max or min that `function` names.
    """

    before: tuple[Line, ...]
    members: tuple[Member, ...]
    precision: Precision
    keys: tuple[Node, ...] = ()
    function: str = ""

    @property
    def arithmetic(self) -> str | None:
        texts = [to_arithmetic(node) for node in self.keys]
        if not texts or None in texts:
            return None
        joined = ", ".join(filter(None, texts))
        return f"{self.function}({joined})" if self.function and len(texts) > 1 else joined


def chained(members: tuple[Member, ...] | list[Member], relation: str = "") -> tuple[Member, ...]:
    """Start a chain, with the given relation before its first member."""
    first = members[0]
    if first.relation == relation:
        return tuple(members)
    return (Member(relation, first.maths, first.role), *members[1:])


def _is_number(size: object) -> bool:
    return isinstance(size, (float, int, complex, numpy.ndarray))


def _own_precision(expr: Expr, amount: Amount, precision: Precision) -> Precision:
    """A value that was given keeps all its digits as a case or an item."""
    if is_value(expr) and expr.precision.exact:
        return (
            expr.precision
            if expr.amount.unit is amount.unit
            else as_found(amount.size, precision.digits, most=5)
        )
    return precision._replace(typed="", exact=False)


def _in_unit(expr: Expr, result: Amount) -> Amount:
    return expr.amount.to(result.unit) if convertible(expr.amount.unit, result.unit) else expr.amount


def _extreme(expr: Extreme, result: Amount, precision: Precision, settings: Settings) -> Working:
    amounts = [_in_unit(case, result) for case in expr.cases]
    sizes, best = [amount.size for amount in amounts], amounts[expr.governs].size
    rivals = [size for size in sizes if not math.isclose(size, best, rel_tol=1e-9)]
    usual = precision._replace(typed="", exact=False)
    # Enough figures to see why the one governs.
    finer = (gained(usual, extra) for extra in range(10))
    usual = next(
        (p for p in finer if all(rounded_size(size, p) != rounded_size(best, p) for size in rivals)), usual
    )
    last_digit = round_off(best, precision).tolerance
    before: list[Line] = []
    lines, keys = [], []
    for index, (case, amount) in enumerate(zip(expr.cases, amounts, strict=True)):
        within = max(last_digit / 2, abs(amount.size - best) / 2) if amount.size != best else last_digit
        own = precision if index == expr.governs and precision.exact else _own_precision(case, amount, usual)
        working = worked(case, amount, own, settings, within=within, silently=True)
        before += working.before
        lines.append(Line(chained(working.members), "governs" if index == expr.governs else None))
        simple = working.keys[0] if working.keys and not working.function else working.members[-1].maths
        keys.append(simple)
    brace = Member("=", Cases(expr.function, tuple(lines)), "formula")
    final = Member("=", amount_node(result, precision, settings), "result")
    nodes = tuple(key for key in keys if not isinstance(key, Cases))
    return Working(tuple(before), (brace, final), precision, nodes, expr.function)


def _listing(expr: Listing, result: Amount, precision: Precision, settings: Settings) -> Working:
    """Work a short list item by item."""
    final = Member("=", amount_node(result, precision, settings), "result")
    members = [Member("=", with_symbols(expr, settings), "formula")]
    if all(isinstance(item, Constant) for item in expr.items) or (
        expr.pattern is None and len(expr.items) > 4
    ):
        members = []
    simple = all(
        (is_value(item) or isinstance(item, Listing)) and not isinstance(item, Extreme) for item in expr.items
    )
    if simple or len(expr.items) > _MOST_WORKED_ITEMS:
        return Working((), (*members, final), precision)
    before: list[Line] = []
    lines = []
    for item, size in zip(expr.items, result.size, strict=True):
        amount = size if isinstance(size, Amount) else Amount(size, result.unit)
        working = worked(item, amount, _own_precision(item, amount, precision), settings)
        before += working.before
        shown = [member for member in working.members if expr.pattern is None or member.role != "formula"]
        lines.append(Line(chained(shown or list(working.members))))
    brace = Member("=", Cases("", tuple(lines)), "result")
    pattern = expr.pattern.operand if type(expr.pattern) is Convert else expr.pattern
    has_formula = pattern is not None and not is_value(pattern)
    return Working(tuple(before), (*(members if has_formula else ()), brace), precision)


def _calculus(expr: Calculus, settings: Settings) -> list[tuple[Node, Role]]:
    """Give the members that lead from a derivative or an integral to plain algebra."""
    members: list[tuple[Node, Role]] = [(with_symbols(expr, settings), "formula")]
    if expr.antiderivative is not None and expr.bounds is not None:
        lower, upper = (with_symbols(bound, settings) for bound in expr.bounds)
        members.append(
            (Script(Fence(with_symbols(expr.antiderivative, settings), "[", "]"), lower, upper), "formula")
        )
    return members


def _hoisted(part: Extreme | Calculus, settings: Settings) -> tuple[Line, ...]:
    if isinstance(part, Calculus):
        members = [Member("=", node, role) for node, role in _calculus(part, settings)]
        return (Line(chained([*members, Member("=", with_symbols(part.worked, settings), "formula")])),)
    working = _extreme(part, part.amount, part.precision, settings)
    return (*working.before, Line(chained(working.members)))


def _called(expr: Opaque, settings: Settings) -> Node:
    """Put values into a function that cannot be keyed."""
    values = tuple(
        substitution(part, part.amount.unit, silently=True).expr if _is_number(part.amount.size) else part
        for part in expr.arguments
    )
    return with_arguments(expr.symbol, values, settings)


def _terms(expr: Expr, result: Amount, precision: Precision, settings: Settings) -> Node | None:
    expr = expr.expanded if type(expr) is Series else expr
    if not isinstance(expr, Sum) or any(term.amount.unit.reading for term in expr.terms):
        return None
    amounts = [_in_unit(term, result) for term in expr.terms]
    values = (
        Constant(amount, _own_precision(term, amount, precision))
        for term, amount in zip(expr.terms, amounts, strict=True)
    )
    total = Sum(result, tuple(values), expr.signs)
    gains = fitted(total, result.size, precision)
    return None if gains is None else with_values(total, gains, settings)


def worked(
    expr: Expr,
    result: Amount,
    precision: Precision,
    settings: Settings,
    display: Display = _PLAIN,
    *,
    form: Expr | None = None,
    within: float = math.inf,
    silently: bool = False,
) -> Working:
    """Work `expr` out to `result`, or to `form` where it holds unknowns."""
    while type(expr) is Convert:
        expr = expr.operand
    if type(expr) is Constant and expr.amount.unit is result.unit and form is None:
        return Working((), (Member("=", amount_node(result, precision, settings), "result"),), precision)
    if type(expr) is Extreme:
        return _extreme(expr, result, precision, settings)
    if type(expr) is Listing and isinstance(result.size, tuple):
        return _listing(expr, result, precision, settings)
    members: list[tuple[Node | None, Role]] = []
    if type(expr) is Calculus:
        members += _calculus(expr, settings)
        expr = expr.worked
    before: list[Line] = []
    substituted, gains = None, None
    unchanged = is_value(expr) and expr.amount.unit is result.unit and form is None
    too_long = type(expr) is Series and len(parts(expr.expanded)) > _MOST_TERMS
    if (form is not None or _is_number(result.size)) and not unchanged and not too_long:
        planned = substitution(expr, result.unit, silently=silently)
        for part in planned.hoisted:
            before += _hoisted(part, settings)
        # Where no figures would give the result, no substitution is better than a wrong one.
        gains = fitted(planned.expr, None if form else result.size, precision, within)
        if gains is not None and not is_value(planned.expr):
            substituted = with_values(planned.expr, gains, settings)
            precision = precision._replace(zeros=True) if gains else precision
    if not (type(expr) is Constant and substituted):
        members.append((with_symbols(expr, settings, gains), "formula"))
    if type(expr) is Opaque:
        members.append((_called(expr, settings), "substitution"))
    members.append((substituted, "substitution"))
    if display.terms and form is None and _is_number(result.size):
        members.append((_terms(expr, result, precision, settings), "terms"))
    final = with_values(form, {}, settings) if form else amount_node(result, precision, settings)
    keys = (substituted,) if substituted and form is None else ()
    return Working(tuple(before), _without_repeats([*members, (final, "result")]), precision, keys)


def _items(node: Row) -> list[Node]:
    nested = (item.items if type(item) is Row else (item,) for item in node.items if item is not TIMES)
    return [item for items in nested for item in items]


@lru_cache(maxsize=1024)
def look_alike(one: Node, other: Node) -> bool:
    """Tell members that differ by no more than a multiplication sign."""
    if type(one) is Row and type(other) is Row:
        left, right = _items(one), _items(other)
        return len(left) == len(right) and all(map(look_alike, left, right))
    if type(one) is Frac and type(other) is Frac:
        return look_alike(one.above, other.above) and look_alike(one.below, other.below)
    return one.name == other.name if type(one) is Func and type(other) is Func else one == other


def _without_repeats(members: list[tuple[Node | None, Role]]) -> tuple[Member, ...]:
    """Drop each member that the next one repeats."""
    kept: list[Member] = []
    last = None
    for node, role in members:
        if node is not None:
            if last is not None and look_alike(last, node):
                kept.pop()
            kept.append(Member("=", node, role))
            last = node
    return tuple(kept)
