"""Formulas for an unknown, got as a person would get them: by undoing, by gathering, or by the quadratic formula."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from calcsheet.algebra.formulas import linear_solution
from calcsheet.algebra.roots import coefficients
from calcsheet.algebra.translate import Translation, is_open
from calcsheet.authoring import operators
from calcsheet.authoring.comparisons import alike
from calcsheet.authoring.frame import Frame
from calcsheet.authoring.functions import BY_NAME
from calcsheet.authoring.operators import divide, multiply, negative, number_in, unit_leaf
from calcsheet.authoring.symbolic import from_sympy, kept, product, signed_sum
from calcsheet.authoring.tracing import Traced, typed
from calcsheet.errors import CalcsheetError
from calcsheet.model import expression as e
from calcsheet.units.compound import Amount, power

_UNDONE_BY = {
    "exp": "log",
    "log": "exp",
    "sin": "asin",
    "cos": "acos",
    "tan": "atan",
    "asin": "sin",
    "acos": "cos",
    "atan": "tan",
}


class Formula(NamedTuple):
    """A formula for the unknown, and any quadratic that it is a root of."""

    traced: Traced
    quadratic: e.Expr | None = None


def _count(expr: e.Expr, unknown: e.Unknown) -> int:
    return sum(
        isinstance(part, e.Unknown) and part.amount.size == unknown.amount.size for part in e.walk(expr)
    )


def _times(a: Traced, b: Traced) -> Traced:
    if isinstance(a[0], e.Quotient):
        return divide(_times(kept(a[0].above), b), kept(a[0].below))
    if isinstance(a[0], e.Constant) and a[0].amount == Amount(1):
        return b
    return (
        multiply(b, a)
        if isinstance(b[0], e.Constant) and not isinstance(a[0], e.Constant)
        else multiply(a, b)
    )


def _over(a: Traced, b: Traced) -> Traced:
    if isinstance(b[0], e.Quotient):
        return _over(_times(a, kept(b[0].below)), kept(b[0].above))
    if isinstance(a[0], e.Quotient):
        return divide(kept(a[0].above), _times(kept(a[0].below), b))
    return divide(a, b)


def _roots(other: Traced, exponent: e.Expr) -> list[Traced]:
    order = exponent.amount.size
    name = {2: "sqrt", 3: "cbrt"}.get(order)
    root = BY_NAME[name](other) if name else operators.power(other, _over(typed(1), kept(exponent)))
    return [root, negative(root)] if not is_open(exponent) and order % 2 == 0 else [root]


def _undone(side: e.Expr, inner: e.Expr, other: Traced) -> list[Traced]:
    """Give what `inner`, a part of `side`, must be if `side` equals `other`."""
    match side:
        case e.Sum():
            own = next(sign for sign, term in zip(side.signs, side.terms, strict=True) if term is inner)
            rest = [
                (-own * sign, kept(term))
                for sign, term in zip(side.signs, side.terms, strict=True)
                if term is not inner
            ]
            return [signed_sum([(own, other), *rest])]
        case e.Product():
            return [_over(other, product(kept(factor) for factor in side.factors if factor is not inner))]
        case e.Quotient():
            return [
                _times(other, kept(side.below)) if inner is side.above else _over(kept(side.above), other)
            ]
        case e.Negative():
            return [negative(other)]
        case e.Power() if inner is side.base:
            return _roots(other, side.exponent)
        case e.Power():
            return [divide(BY_NAME["log"](other), BY_NAME["log"](kept(side.base)))]
        case e.NumberIn():
            return [multiply(other, unit_leaf(side.unit))]
        case e.WithUnit():
            return [number_in(other, side.amount.unit)]
        case e.Call(_, "sqrt" | "cbrt" as name):
            return [operators.power(other, typed(2 if name == "sqrt" else 3))]
        case e.Call(_, "log10"):
            return [operators.power(typed(10), other)]
        case e.Call(_, "abs"):
            return [other, negative(other)]
        case e.Call(_, name) if name in _UNDONE_BY:
            return [BY_NAME[_UNDONE_BY[name]](other)]
    return []


def _isolated(side: e.Expr, other: Traced, unknown: e.Unknown) -> Iterator[Traced]:
    if isinstance(side, e.Unknown):
        yield other
        return
    inner = next(part for part in e.parts(side) if _count(part, unknown))
    # A branch that has no value, such as the root of a negative, is no formula.
    with contextlib.suppress(CalcsheetError, ArithmeticError):
        for equal in _undone(side, inner, other):
            yield from _isolated(inner, equal, unknown)


def _gathered(left: e.Expr, right: e.Expr, unknown: e.Unknown) -> Traced | None:
    translation, scale = Translation(), unknown.amount.unit
    formula = linear_solution(translation.of(left) - translation.of(right), unknown.amount.size)
    if formula is None:
        return None
    parts = {stand_in: kept(part) for stand_in, part in translation.parts.items()}
    if not scale.reading:
        return from_sympy(formula, parts)
    # Readings cannot be multiplied out, but their numbers of degrees on one scale can.
    degree = power(scale, 1)
    for stand_in, part in parts.items():
        if part[0].amount.unit.reading:
            number = number_in(part, scale)[0]
            parts[stand_in] = kept(e.WithUnit(Amount(number.amount.size, degree), number, True))
    number = number_in(from_sympy(formula, parts), degree)[0]
    return kept(e.WithUnit(Amount(number.amount.size, scale), number, True))


def _quadratic(frame: Frame, left: e.Expr, right: e.Expr, unknown: e.Unknown) -> list[Formula]:
    """Use the quadratic formula on x² + b x + c = 0, whose coefficients are in the unknown's own unit."""
    sizes, unit = alike(left, right), unknown.amount.unit
    difference = sizes[0] - sizes[1]
    numbers = (
        coefficients(difference, unknown.amount.size)
        if difference.free_symbols == {unknown.amount.size}
        else None
    )
    if numbers is None or len(numbers) != 3 or unit.reading:
        return []

    def coefficient(order: int, sign: int = 1) -> Traced:
        amount = Amount(sign * numbers[order] / numbers[0], power(unit, order))
        return kept(e.Constant(amount, e.Precision(frame.run.settings.digits)))

    signs = [1 if number / numbers[0] > 0 else -1 for number in numbers]
    square, linear = (
        operators.power(kept(unknown), typed(2)),
        multiply(coefficient(1, signs[1]), kept(unknown)),
    )
    terms = [(1, square), *([(signs[1], linear)] if numbers[1] else []), (signs[2], coefficient(2, signs[2]))]
    discriminant = operators.subtract(
        operators.power(coefficient(1), typed(2)), multiply(typed(4), coefficient(2))
    )
    root = BY_NAME["sqrt"](discriminant)
    roots = (divide(operators.add(coefficient(1, -1), root, sign), typed(2)) for sign in (1, -1))
    return [Formula(each, signed_sum(terms)[0]) for each in roots]


def formulas(frame: Frame, left: e.Expr, right: e.Expr, unknown: e.Unknown) -> list[Formula]:
    """Give the formulas that may be the unknown. Each is still to be checked against the roots."""
    counts = _count(left, unknown), _count(right, unknown)
    if sum(counts) == 1:
        side, other = (left, right) if counts[0] else (right, left)
        return [Formula(each) for each in _isolated(side, kept(other), unknown)]
    try:
        gathered = _gathered(left, right, unknown)
        return [Formula(gathered)] if gathered else _quadratic(frame, left, right, unknown)
    except (CalcsheetError, ArithmeticError):
        return []
