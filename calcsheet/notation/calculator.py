"""The calculator promise: a line's printed numbers, keyed in as they stand, give its printed result."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy

from calcsheet.model.expression import (
    Call,
    Conversion,
    Expr,
    Negative,
    NumberIn,
    Pi,
    Power,
    Precision,
    Product,
    Quotient,
    Sum,
    Unknown,
    WithUnit,
    parts,
)
from calcsheet.model.functions import FUNCTIONS
from calcsheet.model.rounding import MOST_DIGITS, gained, rounded, rounded_size
from calcsheet.notation.substitution import Value, is_value

# How many figures each operand has gained, by the operand's id.
Gains: TypeAlias = Mapping[int, int]

# Any unremarkable number can stand for an unknown while the known parts are keyed.
_PROBE = 1.37
_MOST_TO_TAKE_BACK = 16


def precision_of(operand: Value | Conversion, gains: Gains) -> Precision:
    return gained(operand.precision, gains.get(id(operand), 0)) if gains else operand.precision


def keyed(expr: Expr, gains: Gains) -> Any:
    """Work a substitution out from its numbers as they are printed, ignoring the units."""
    if is_value(expr):
        size = expr.amount.size
        if expr.precision.typed:
            return size
        if type(size) is float or type(size) is int:
            return rounded(size, precision_of(expr, gains)).value
        size = rounded_size(size, precision_of(expr, gains))
        return numpy.array(size) if isinstance(size, tuple) else size
    match expr:
        case Product():
            return math.prod([keyed(factor, gains) for factor in expr.factors])
        case Quotient():
            return keyed(expr.above, gains) / keyed(expr.below, gains)
        case Sum():
            return sum(sign * keyed(term, gains) for sign, term in zip(expr.signs, expr.terms, strict=True))
        case Power():
            return (1.0 * keyed(expr.base, gains)) ** keyed(expr.exponent, gains)
        case Conversion(_, factor):
            above, below = (
                rounded(side[0], precision_of(expr, gains)).value for side in (factor.above, factor.below)
            )
            turn = (math.pi if factor.above[1].scale == 1 else 1 / math.pi) if factor.pi else 1
            return (above / below * turn) ** factor.power
        case Negative():
            return -keyed(expr.operand, gains)
        case NumberIn() | WithUnit():
            return keyed(expr.operand, gains)
        case Call():
            return FUNCTIONS[expr.function](*(keyed(argument, gains) for argument in expr.arguments))
        case Pi():
            return math.pi
        case Unknown():
            return _PROBE
    raise TypeError(f"{type(expr).__name__} cannot be keyed")


def _operands(expr: Expr) -> list[Value | Conversion]:
    if is_value(expr) or isinstance(expr, Conversion):
        return [expr]
    return [operand for part in parts(expr) for operand in _operands(part)]


def _attempt(expr: Expr, gains: Gains) -> Any:
    try:
        return keyed(expr, gains)
    except (ArithmeticError, ValueError, TypeError):
        # Rounded operands can cancel to a zero divisor, or leave a function's domain.
        return math.nan


def _tolerance(size: Any, precision: Precision, expr: Expr) -> Any:
    if isinstance(size, (int, float)):
        if size or precision.decimals is not None:
            return rounded(size, precision).tolerance
        # A zero has no last digit, so it is held to that of the largest operand.
        sizes = [numpy.max(numpy.abs(operand.amount.size)) for operand in _operands(expr)]
        return min(1.0, rounded(float(max(sizes, default=0)), precision).tolerance) / 2
    if isinstance(size, complex):
        return (
            math.hypot(*(rounded(part, precision).tolerance for part in (size.real, size.imag) if part))
            or 1e-9
        )
    items = size.tolist() if size.ndim == 1 else size
    return numpy.array([_tolerance(item, precision, expr) for item in items])


def fitted(expr: Expr, size: Any, precision: Precision, within: float = math.inf) -> Gains | None:
    """Find the extra figures that the operands need to give the result; None if no number of them would.

    A `size` of None stands for a result that holds unknowns.
    """
    if size is None:
        shown = _attempt(expr, {id(operand): MOST_DIGITS for operand in _operands(expr)})
        if numpy.any(shown != shown):
            return {}
        tolerance = abs(shown) * 10.0 ** (1 - precision.digits) / 2 + 1e-12
    else:
        size = numpy.array(size) if isinstance(size, tuple) else size
        shown, tolerance = rounded_size(size, precision), _tolerance(size, precision, expr)
        tolerance = min(tolerance, within) if isinstance(tolerance, float) else tolerance

    def holds(gains: Gains) -> bool:
        close = abs(_attempt(expr, gains) - shown) <= tolerance * 1.0000001
        return close if isinstance(close, bool) else bool(numpy.all(close))

    if holds({}):
        return {}
    rough = {id(operand) for operand in _operands(expr) if not operand.precision.typed}
    for extra in range(1, MOST_DIGITS):
        gains = dict.fromkeys(rough, extra)
        if holds(gains):
            break
    else:
        return None
    if len(rough) <= _MOST_TO_TAKE_BACK:
        for operand in _operands(expr):
            fewer = {key: count for key, count in gains.items() if key != id(operand)}
            if holds(fewer):
                gains = fewer
    return gains
