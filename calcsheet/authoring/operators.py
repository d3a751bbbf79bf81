"""Python's arithmetic on traced values. The result is Pint's, with temperatures and bare units read as meant."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from typing import Any

import numpy
from msgspec.structs import replace

from calcsheet import limits
from calcsheet.authoring.slips import is_change, no_second_conversion, no_second_offset, turns_in
from calcsheet.authoring.tracing import (
    Traced,
    described,
    finite,
    is_algebra,
    is_number,
    is_real,
    leaf,
    revived,
)
from calcsheet.errors import DivisionError, DomainError, LimitError, ProblemError, UnitError
from calcsheet.model import expression as e
from calcsheet.units import compound as units
from calcsheet.units.choice import FREQUENCY, chosen_unit
from calcsheet.units.compound import KELVIN, ONE, Amount, Compound, Unit, converted, is_fractional, is_ratio
from calcsheet.units.registry import per_width
from calcsheet.units.spelling import target_unit, unit_text

_GRAM = units.named("gram")


def _typable(unit: Compound) -> str:
    text = re.sub(r"\bin\b", "inch", unit_text(unit))
    return text if text.isidentifier() else f"({text})"


def mismatch(action: str, *exprs: e.Expr, to: Compound | None = None) -> UnitError:
    """Say which quantities do not go together, and what usually mends it."""
    sides = [expr.amount.unit for expr in exprs] + ([to] if to else [])
    if any(map(is_fractional, sides)):
        hint = "an empirical formula takes a bare number in a stated unit: sqrt(f_c_prime, psi), or (t / day) ** 0.6"
    elif any(unit.reading for unit in sides) and len({unit.dimension for unit in sides}) == 1:
        hint = "a reading (degC) is not a difference (delta_degC); for an absolute temperature use .to(K)"
    elif any(not unit.dimension for unit in sides):
        unit = _typable(max(sides, key=lambda unit: bool(unit.dimension)))
        hint = f"one side is a bare number: give it its unit, as in 5 * {unit}, or take the number with x / {unit}"
    else:
        hint = "the dimensions differ: look for a missing factor, or a value given in the wrong unit"
        masses = [dict(units.over(side, sides[0]).dimension) for side in sides[1:]]
        if any(
            set(mass) == {"[length]", "[time]"} and mass["[time]"] == -2 * mass["[length]"] for mass in masses
        ):
            hint = "they differ by an acceleration: lb is a force and lbm or kg a mass, so g may be missing"
    return UnitError(action.format(*map(described, exprs)), hint=hint)


def no_reading(expr: e.Expr, use: str = "in a product") -> None:
    if expr.amount.unit.reading:
        hint = "for a change of temperature use delta_degC or delta_degF"
        raise UnitError(
            f"{described(expr)} is a temperature reading, which cannot be used {use}",
            hint=hint if is_change(expr) else f"for an absolute temperature use .to(K); {hint}",
        )


def _operand(expr: e.Expr) -> Amount:
    """Give a factor's amount, in which 5 % is 0.05."""
    amount = expr.amount
    if amount.unit.reading:
        no_reading(expr)
    return amount.to(ONE) if not amount.unit.dimension and is_ratio(amount.unit) else amount


def pure(expr: e.Expr, use: str) -> Any:
    """Give the size of something that must be a bare number."""
    if expr.amount.unit.dimension:
        raise UnitError(
            f"{use} must be a bare number, but it is {described(expr)}",
            hint=f"to use the number of it in a unit, divide by that unit: x / {_typable(expr.amount.unit)}",
        )
    return converted(expr.amount.size, expr.amount.unit, ONE)


def untraced(function: Callable[..., Any], *operands: Traced) -> Traced:
    return leaf(function(*(value for _, value in operands)))


def _temperatures(x: e.Expr, y: e.Expr, sign: int) -> tuple[Any, Any, Compound]:
    left, right = x.amount, y.amount
    if left.unit.reading and right.unit.reading:
        if sign > 0:
            raise UnitError(
                f"two temperature readings cannot be added: {described(x)} and {described(y)}",
                hint="use delta_degC or delta_degF for a change, .to(K) for absolute values, or mean(T_1, T_2)",
            )
        return left.size, right.to(left.unit).size, units.power(left.unit, 1)
    if right.unit.reading:
        if sign > 0:
            return left.to(units.power(right.unit, 1)).size, right.size, right.unit
        if units.is_difference(left.unit):
            raise mismatch("a reading cannot be taken from a difference: {} and {}", x, y)
        return left.size, right.to(left.unit).size, left.unit
    worked_out = isinstance(y, e.Product | e.Quotient | e.Sum)
    if sign < 0 and not (units.is_difference(right.unit) or is_change(y) or worked_out):
        raise UnitError(
            f"{described(y)} may be a temperature or a change of one, so it cannot be taken from {described(x)}",
            hint="for a change, write it with .to(delta_degC); for two temperatures, put the reading .to(K)",
        )
    return left.size, right.to(units.power(left.unit, 1)).size, left.unit


def add(a: Traced, b: Traced, sign: int = 1) -> Traced:
    x, y = a[0], b[0]
    (left, unit), (right, other) = x.amount, y.amount
    if not (is_number(left) and is_number(right)):
        return untraced(operator.add if sign > 0 else operator.sub, a, b)
    thermal = unit.reading or other.reading
    if thermal or (unit is KELVIN and other is ONE):
        no_second_offset(x, y)
    if unit.dimension != other.dimension:
        if unit is ONE and is_real(left) and not left:
            unit = other
        elif not (other is ONE and is_real(right) and not right):
            raise mismatch("cannot add {} and {}" if sign > 0 else "cannot subtract {1} from {0}", x, y)
    elif thermal:
        left, right, unit = _temperatures(x, y, sign)
    elif unit is not other:
        if other is ONE and not unit.angle:
            left, unit = converted(left, unit, ONE), ONE
        right = converted(right, other, unit)
    size = left + right if sign > 0 else left - right
    if type(size) is float and abs(size) < 1e-14 * abs(left):
        size = 0.0  # All that is left is the noise of floating point.
    amount = Amount(finite(size), unit)
    if type(right) is complex and not right.real and type(x) is type(y) is e.Constant and x.precision.typed:
        return e.Constant(amount, e.Precision(exact=True)), revived(
            amount, a[1], b[1]
        )  # 3 + 4j is one number.
    if type(x) is e.Sum and not thermal and not any(term.amount.unit.reading for term in x.terms):
        return e.Sum(amount, (*x.terms, y), (*x.signs, sign)), revived(amount, a[1], b[1])
    return e.Sum(amount, (x, y), (1, sign)), revived(amount, a[1], b[1])


def subtract(a: Traced, b: Traced) -> Traced:
    return add(a, b, -1)


def unit_leaf(unit: Compound) -> Traced:
    return e.Constant(Amount(1, unit), e.Precision(exact=True)), Unit(unit.container)


def number_in(a: Traced, unit: Compound) -> Traced:
    """Trace `x / unit`, the number of x in that unit."""
    x = a[0]
    if unit.reading and units.is_difference(x.amount.unit):
        unit = units.power(unit, 1)
    amount = Amount(convert(a, unit)[0].amount.size)
    return e.NumberIn(amount, x, unit), revived(amount, a[1])


def _attached(a: Traced, unit: Compound, sign: int) -> Traced:
    """Multiply or divide by a bare unit, which is not a factor but a part of the number before it."""
    x, value = a
    size, own = x.amount
    literal = type(x) is e.Constant and x.precision.exact
    if sign < 0 and literal and len(own.factors) == 2:
        unit = units.compound(tuple(per_width(own.container, unit.container).items()))  # type: ignore[arg-type]
    if type(value) is Unit:
        return unit_leaf(units.times(own, units.power(unit, sign)))
    if isinstance(size, tuple) and not any(isinstance(item, Amount | str) for item in size):
        x, value = leaf(
            revived(Amount(numpy.array(size, dtype=complex if "j" in repr(size) else float), own))
        )
        size = x.amount.size
    if not is_number(size):
        return untraced(operator.mul if sign > 0 else operator.truediv, a, unit_leaf(unit))
    last = x.factors[-1] if type(x) is e.Product else x
    # After a typed number the unit is a part of it, as in 0.25 * inch / ft.
    spelling = type(last) is e.Constant and last.precision.typed and last.amount.unit.dimension
    bare = literal and own is ONE
    if sign < 0 and own.dimension == unit.dimension and not bare and (own.reading or not spelling):
        return number_in((x, value), unit)
    if not literal:
        no_reading(x)
    if unit is _GRAM and sign > 0 and own.dimension == unit.dimension:
        raise UnitError(
            f"g is the gram, so {described(x)} times g is no weight",
            hint="define gravity: g_0 = 9.81 * m / s**2",
        )
    if own is not ONE and not own.dimension and not own.angle and type(x) is not e.Constant:
        size, own = converted(size, own, ONE), ONE
    total = unit if own is ONE and sign > 0 else units.times(own, units.power(unit, sign))
    amount = Amount(size, total)
    value = units.joined(size, total)
    if type(x) is e.Constant:
        return e.Constant(amount, x.precision), value
    if type(x) is e.WithUnit:
        return replace(x, amount=amount), value
    if (
        type(last) is e.Constant
        and last.precision.exact
        and own is x.amount.unit
        and not (total.reading or is_ratio(unit))
    ):
        inner = Amount(last.amount.size, units.times(last.amount.unit, units.power(unit, sign)))
        return e.Product(amount, (*e.parts(x)[:-1], e.Constant(inner, last.precision))), value
    if own is ONE:
        return e.WithUnit(amount, x, any(type(part) is e.NumberIn for part in e.walk(x))), value
    one = e.Constant(Amount(1, units.power(unit, 1)), e.Precision(exact=True))
    return (multiply if sign > 0 else divide)((x, a[1]), (one, one.amount.value))


def multiply(a: Traced, b: Traced) -> Traced:
    x, y = a[0], b[0]
    if type(b[1]) is Unit:
        return _attached(a, y.amount.unit, 1)
    if type(a[1]) is Unit:
        return _attached(b, x.amount.unit, 1)
    if not (is_number(x.amount.size) and is_number(y.amount.size)):
        return untraced(operator.mul, a, b)
    left, right = _operand(x), _operand(y)
    amount = Amount(finite(left.size * right.size), units.times(left.unit, right.unit))
    factors = (*(x.factors if type(x) is e.Product else (x,)), *(y.factors if type(y) is e.Product else (y,)))
    product = e.Product(amount, factors)
    if amount.unit.angle > 0:
        no_second_conversion(product)
    return product, revived(amount, a[1], b[1])


def divide(a: Traced, b: Traced) -> Traced:
    x, y = a[0], b[0]
    if type(b[1]) is Unit:
        return _attached(a, y.amount.unit, -1)
    if not (is_number(x.amount.size) and is_number(y.amount.size)):
        return untraced(operator.truediv, a, b)
    left, right = _operand(x), _operand(y)
    if (not right.size.all()) if type(right.size) is numpy.ndarray else right.size == 0:
        raise DivisionError(
            f"division by zero: {described(y)} is 0", hint="check the values that go into the divisor"
        )
    amount = Amount(finite(left.size / right.size), units.over(left.unit, right.unit))
    quotient = e.Quotient(amount, x, y)
    if amount.unit.angle > 0:
        no_second_conversion(quotient)
    return quotient, revived(amount, a[1], b[1])


def raised(x: e.Expr, exponent: Any, function: Callable[[Any], Any]) -> Amount:
    """Work out a power or a root, whose `function` acts on the size."""
    no_reading(x, "in a power")
    size, unit = x.amount if x.amount.unit.dimension else x.amount.to(ONE)
    if unit is not ONE and not is_real(exponent):
        raise UnitError(f"{described(x)} has a unit, so its exponent must be one known number")
    result = units.power(unit, exponent) if unit is not ONE else ONE
    amount = Amount(finite(function(size)), result)
    if is_fractional(result) and all(order == int(order) for _, order in result.dimension):
        return amount.to(chosen_unit(0, result, (), unit.system or "SI"))
    return amount


def no_negative(x: e.Expr) -> None:
    size = x.amount.size
    real = is_real(size) or (isinstance(size, numpy.ndarray) and size.dtype.kind == "f")
    if real and numpy.any(size < 0):
        raise DomainError(
            f"the root of a negative number: {described(x)} is {numpy.min(size):.4g}",
            hint="check the signs under the root; for a complex root, make the number complex with + 0j",
        )


def power(a: Traced, b: Traced) -> Traced:
    x, y = a[0], b[0]
    if not (is_number(x.amount.size) and is_number(y.amount.size)):
        return untraced(operator.pow, a, b)
    exponent = pure(y, "an exponent")
    if type(a[1]) is Unit:
        return unit_leaf(units.power(x.amount.unit, exponent))
    if is_real(exponent):
        # A float overflows at once, where a whole number or a unit would grow without end.
        unbounded = x.amount.unit.dimension or (type(exponent) is int and type(x.amount.size) is not float)
        if unbounded and abs(exponent) > limits.EXPONENT:
            raise LimitError(f"the exponent {exponent} is past the limit of {limits.EXPONENT}")
        if exponent != int(exponent):
            no_negative(x)
        elif is_algebra(x.amount.size):
            exponent = int(exponent)
    amount = raised(x, exponent, lambda size: size**exponent)
    return e.Power(amount, x, y), revived(amount, a[1], b[1])


def negative(a: Traced) -> Traced:
    x = a[0]
    if not is_number(x.amount.size):
        return untraced(operator.neg, a)
    amount = Amount(-x.amount.size, x.amount.unit)
    if type(x) is e.Constant and x.precision.typed and not x.precision.typed.startswith("-"):
        return e.Constant(amount, x.precision._replace(typed=f"-{x.precision.typed}")), revived(amount, a[1])
    no_reading(x, "with a minus sign")
    return e.Negative(amount, x), revived(amount, a[1])


def caret(a: Traced, b: Traced) -> Traced:
    if is_number(a[0].amount.size) and is_number(b[0].amount.size):
        raise ProblemError("in Python ^ is not a power", hint="write ** for a power: L**2")
    return untraced(operator.xor, a, b)


def unit_from(target: Any) -> Compound:
    if isinstance(target, str):
        return target_unit(target)
    amount = units.split(target)
    if not hasattr(target, "dimensionality") or not is_real(amount.size) or amount.size != 1:
        raise UnitError(f"{target} is not a unit", hint="a unit is such as ft, kip * ft or 'kip-ft'")
    return amount.unit


def convert(a: Traced, unit: Compound) -> Traced:
    """Trace `x.to(unit)`."""
    x = a[0]
    size, own = x.amount
    if not units.convertible(own, unit):
        raise mismatch("cannot convert {} to " + (unit_text(unit) or "a bare number"), x, to=unit)
    if own.dimension == FREQUENCY and own.angle != unit.angle and not (turns_in(own) or turns_in(unit)):
        cycles = any(name.endswith("hertz") for name, _ in own.factors + unit.factors)
        if cycles and not any(type(part) is e.Pi for part in e.walk(x)):
            raise UnitError(
                f"{described(x)} and {unit_text(unit)} differ by 2π, which is not in the formula",
                hint="write f = omega / (2 * pi), or omega = 2 * pi * f",
            )
    if own.reading and not unit.reading and is_change(x):
        no_reading(x, "as a change")
    if unit.reading and not own.reading and is_change(x):
        raise mismatch("{} is a change of temperature, not a reading in " + unit_text(unit), x, to=unit)
    amount = Amount(converted(size, own, unit), unit)
    return e.Convert(amount, x), units.joined(amount.size, unit)
