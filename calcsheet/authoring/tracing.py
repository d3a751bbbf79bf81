"""A traced value: what Python has, together with the expression that made it."""

from __future__ import annotations

import cmath
import math
import numbers
import sys
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, TypeAlias

import numpy
from msgspec import Struct

from calcsheet import limits
from calcsheet.errors import LimitError, ProblemError
from calcsheet.model.expression import Constant, Expr, Listing, Precision
from calcsheet.model.rounding import as_found
from calcsheet.model.settings import Settings
from calcsheet.units.compound import ONE, Amount, Compound, Quantity, convertible, joined, split
from calcsheet.units.registry import adopted
from calcsheet.units.spelling import unit_text

Traced: TypeAlias = tuple[Expr, Any]

UNPRINTABLE = Amount(None)
_LONGEST_LIST = 5000


class Stream(Struct, frozen=True):
    """A generator expression among a call's arguments. It yields traced values."""

    items: Iterator[Traced]


def is_algebra(size: Any) -> bool:
    """Tell a magnitude that holds unknowns. There can be none until SymPy has been imported."""
    sympy = None if type(size) is float else sys.modules.get("sympy")
    return sympy is not None and isinstance(size, getattr(sympy, "Expr", ()))


def is_number(size: Any) -> bool:
    """Tell a magnitude on which arithmetic is traced."""
    kind = type(size)
    return kind is float or kind is int or kind is complex or kind is numpy.ndarray or is_algebra(size)


def is_real(size: Any) -> bool:
    return type(size) is float or type(size) is int


def listed(amounts: list[Amount]) -> Amount:
    """Make one amount of several: sizes in the first one's unit if they are alike, else the amounts themselves."""
    if not amounts or any(amount.size is None or is_algebra(amount.size) for amount in amounts):
        return UNPRINTABLE
    unit = next((amount.unit for amount in amounts if amount.unit is not ONE), ONE)
    sizes = []
    for size, own in amounts:
        if own is not unit:
            if is_real(size) and not size and own is ONE:
                own = unit
            elif not (is_number(size) and convertible(own, unit) and (unit.dimension or own is not ONE)):
                return Amount(tuple(amounts))
        sizes.append(Amount(size, own).to(unit).size)
    return Amount(tuple(sizes), unit)


def snapshot(value: Any, depth: int = 0) -> Amount:
    """Record a value as it is now, whatever happens to it later. The size is None if it cannot be printed."""
    amount = split(value)
    size, unit = amount
    kind = type(size)
    if kind is float or kind is int or kind is str or kind is bool or kind is complex:
        return amount
    if isinstance(size, numpy.ndarray | numpy.generic):
        if size.dtype.kind not in "iufcb" or size.ndim > 2 or (size.ndim and size.dtype.kind == "b"):
            return UNPRINTABLE
        return Amount(
            numpy.array(size, dtype=complex if size.dtype.kind == "c" else float)
            if size.ndim
            else size.item(),
            unit,
        )
    if isinstance(size, list | tuple | range):
        if len(size) > _LONGEST_LIST or depth > 1:
            return UNPRINTABLE
        return listed([snapshot(item, depth + 1) for item in size])
    if is_algebra(size):
        if size.free_symbols:
            return amount
        return Amount(int(size) if size.is_Integer else float(size) if size.is_real else complex(size), unit)
    if isinstance(size, numbers.Real | Decimal):
        return Amount(float(size), unit)
    return UNPRINTABLE


def leaf(value: Any) -> Traced:
    """Trace a value whose making is not known."""
    if type(value) is not Quantity and hasattr(type(value), "_REGISTRY"):
        value = adopted(value)
    amount = snapshot(value)
    return Constant(amount, as_found(amount.size, 3)), value


def typed(number: float) -> Traced:
    return Constant(Amount(number), Precision(exact=True)), number


def literal(digits: str, unit: Compound = ONE) -> Traced:
    """Trace a number that prints with just these digits."""
    amount = Amount(float(digits) if "." in digits else int(digits), unit)
    return Constant(amount, Precision(typed=digits, exact=True)), revived(amount)


def revived(amount: Amount, *operands: Any) -> Any:
    """Give the Python value of a result: a quantity if it has a unit, or if an operand was one."""
    if amount.unit is not ONE or Quantity in map(type, operands):
        return joined(amount.size, amount.unit)
    return amount.size


def listing(items: list[Traced], kind: type = list, pattern: Expr | None = None) -> Traced:
    exprs = tuple(expr for expr, _ in items)
    amount = listed([expr.amount for expr in exprs]) if len(items) <= _LONGEST_LIST else UNPRINTABLE
    return Listing(amount, exprs, pattern), kind(value for _, value in items)


def plain(traced: Traced) -> Any:
    """Give the value that an ordinary function should get."""
    value = traced[1]
    return (item for _, item in value.items) if type(value) is Stream else value


def finite(size: Any) -> Any:
    """Let a result through only if it is a number that can be carried on."""
    if type(size) is float and math.isfinite(size):
        return size
    try:
        fine = cmath.isfinite(size) if not isinstance(size, numpy.ndarray) else numpy.isfinite(size).all()
    except TypeError:
        return size
    except OverflowError:
        raise LimitError(
            "the result is too large for a number", hint=f"exponents go up to {limits.EXPONENT}"
        ) from None
    if not fine:
        nan = numpy.isnan(size).any()
        raise ProblemError(
            f"the result is {'not a number (NaN)' if nan else 'infinite'}", hint="check what goes into it"
        )
    return size


def unit_words(unit: Compound) -> str:
    return unit_text(unit) or "no unit"


def described(expr: Expr) -> str:
    """Name an expression and its unit, for a message."""
    from calcsheet.notation.formula import with_symbols
    from calcsheet.notation.text import to_text
    from calcsheet.units.choice import chosen_unit

    unit = expr.amount.unit
    if len(unit.factors) > 2:
        unit = chosen_unit(0, unit, (), unit.system or "SI")
    text = to_text(with_symbols(expr, Settings()))
    return f"{text if len(text) < 60 else text[:57] + '…'} ({unit_words(unit)})"
