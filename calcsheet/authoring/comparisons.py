"""Comparisons that forgive conversion noise, and the true statements that explain their outcome."""

from __future__ import annotations

import cmath
import operator
from collections.abc import Callable
from typing import Any, Literal

import numpy
from msgspec import Struct

from calcsheet.authoring.operators import mismatch, untraced
from calcsheet.authoring.tracing import UNPRINTABLE, Traced, finite, is_algebra, is_number, is_real, leaf
from calcsheet.errors import AlgebraError
from calcsheet.model.expression import Comparison, Expr, Logic
from calcsheet.units.compound import ONE, Amount, convertible

_PYTHON: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "≤": operator.le,
    "=": operator.eq,
    "≠": operator.ne,
    "≥": operator.ge,
    ">": operator.gt,
    "is": operator.is_,
    "is not": operator.is_not,
    "in": lambda item, among: item in among,
    "not in": lambda item, among: item not in among,
}
_OPPOSITE = {"<": "≥", "≤": ">", "=": "≠", "≠": "=", "≥": "<", ">": "≤"}
_NOISE = 1e-11


class Relation(Struct, frozen=True, eq=False):
    """The value of a comparison that holds unknowns, which is neither true nor false."""

    comparison: Comparison

    def __bool__(self) -> bool:
        raise AlgebraError(
            "this comparison holds an unknown, so it is neither true nor false",
            hint="find the unknown first, with solve(relation, unknown)",
        )


def alike(x: Expr, y: Expr, action: str = "cannot compare {} with {}") -> tuple[Any, Any]:
    """Give two sizes in one unit. A bare 0 goes with any unit."""
    left, right = x.amount, y.amount
    if convertible(right.unit, left.unit):
        return left.size, right.to(left.unit).size
    if any(
        unit is ONE and is_real(size) and size in (0, numpy.inf, -numpy.inf) for size, unit in (left, right)
    ):
        return left.size, right.size
    raise mismatch(action, x, y)


def holds(relation: str, left: Any, right: Any) -> bool:
    if left != left or right != right:
        finite(left + right)
    if not (type(left) is type(right) is int) and cmath.isclose(left, right, rel_tol=_NOISE):
        return relation in ("≤", "=", "≥")
    return bool(_PYTHON[relation](left, right))


def compare(
    relations: tuple[str, ...], first: Traced, second: Traced, *later: Callable[[], Traced]
) -> Traced:
    """Trace a chain of comparisons, which stops at the first that fails."""
    sides = [first]
    traced, open_ = True, False
    outcome: Any = True
    for index, relation in enumerate(relations):
        a, b = sides[-1], later[index - 1]() if index else second
        sides.append(b)
        sizes = (a[0].amount.size, b[0].amount.size)
        if relation not in _OPPOSITE or not all(
            is_number(size) and type(size) is not numpy.ndarray for size in sizes
        ):
            traced, outcome = False, _PYTHON[relation](a[1], b[1])
        elif any(map(is_algebra, pair := alike(a[0], b[0]))):
            open_ = True
        else:
            traced &= complex not in map(type, pair) or relation == "="
            outcome = holds(relation, *pair)
        if index + 1 < len(relations) and not outcome:
            break
    if not traced:
        return leaf(outcome)
    exprs = tuple(expr for expr, _ in sides)
    comparison = Comparison(UNPRINTABLE if open_ else Amount(outcome), exprs, relations[: len(sides) - 1])
    return comparison, Relation(comparison) if open_ else outcome


def logic(word: Literal["and", "or"], first: Traced, *later: Callable[[], Traced]) -> Traced:
    operands = [first]
    for following in later:
        if bool(operands[-1][1]) != (word == "and"):
            break
        operands.append(following())
    if not isinstance(operands[-1][1], bool):
        return operands[-1]
    return Logic(Amount(operands[-1][1]), word, tuple(expr for expr, _ in operands)), operands[-1][1]


def inverse(a: Traced) -> Traced:
    if not isinstance(a[0], Comparison | Logic):
        return untraced(operator.not_, a)
    return Logic(Amount(not a[1]), "not", (a[0],)), not a[1]


def truths(condition: Expr) -> list[tuple[tuple[Expr, ...], tuple[str, ...]]]:
    """List the sides and relations of the true statements that decided a condition."""
    match condition:
        case Comparison(amount, sides, relations) if amount.size is not None:
            return [(sides, relations)] if amount.size else [(sides[-2:], (_OPPOSITE[relations[-1]],))]
        case Logic(amount, word, operands):
            all_count = word == "not" or amount.size == (word == "and")
            return [
                truth for operand in (operands if all_count else operands[-1:]) for truth in truths(operand)
            ]
    return []
