"""Arithmetic on printed numbers, done twice: with their units, and as keyed into a calculator.

Each value also carries how far the rounding of its numbers could move it.
"""

from __future__ import annotations

import cmath
from collections.abc import Callable
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from calcsheet import limits
from calcsheet.units.compound import Factors


class Unreadable(Exception):
    """A member that cannot be worked out. Its text is the reason."""


class Value(Struct, frozen=True):
    """`size` is in SI units, and `scale` is the size of the unit that the printed units multiply out to.

    `likely` is the play in `size` from numbers that look rounded (3.76); `possible` adds those that look
    exact but need not be (0.85).
    """

    size: complex
    keyed: complex
    dimension: Factors = ()
    scale: float = 1
    united: bool = False
    likely: float = 0
    possible: float = 0


ZERO = Value(0, 0)
LENGTH: Factors = (("[length]", 1),)
TEMPERATURE: Factors = (("[temperature]", 1),)
ENERGY: Factors = (("[length]", 2), ("[mass]", 1), ("[time]", -2))


class Digits(Struct, frozen=True):
    """A printed number: its size, the worth of its last figure, and how many figures it has.

    `exponent` is that of the power of ten that is printed with it.
    """

    size: float
    step: float
    figures: int
    whole: bool
    exponent: int = 0


def digits_of(plain: str, exponent: int = 0) -> Digits:
    if len(plain) > 100 or abs(exponent) > 200:
        raise Unreadable("a number is out of range")
    whole, point, decimals = plain.partition(".")
    zeros = 0 if point else len(whole) - len(whole.rstrip("0") or "0")
    figures = len((whole + decimals).lstrip("0")) - zeros
    step = 10.0 ** (zeros - len(decimals) + exponent)
    return Digits(float(Decimal(plain).scaleb(exponent)), step, max(figures, 0), not decimals, exponent)


def pure(size: complex, likely: float = 0, possible: float = 0) -> Value:
    return Value(size, size, likely=likely, possible=max(likely, possible))


def of_unit(scale: float, dimension: Factors = (), play: float = 0) -> Value:
    return Value(scale, 1, dimension, scale, True, play, play)


def printed(digits: Digits, *, rounded: bool = False) -> Value:
    """Give a number the play that its look suggests, or all of it where it is known to be `rounded`."""
    half = digits.step / 2
    if rounded:
        return pure(digits.size, min(half, 0.05 * digits.size) if digits.whole else half)
    last = round(digits.size / digits.step) % 10
    if digits.whole and digits.figures < 3:
        return pure(digits.size, possible=min(half, 0.002 * digits.size) if digits.size > 100 else 0)
    if digits.figures >= 3:
        # A last zero, as in 4.00, is more often that of an exact given than of a rounded result.
        return pure(digits.size, half if last else min(half, 0.001 * digits.size), half)
    # 0.9, 0.85 and 1.6 are factors; 0.84 has been rounded.
    factor = digits.figures < 2 or last in (0, 5) or 1 < digits.size < 1.7
    return pure(digits.size, 0 if factor else min(half, 0.01 * digits.size), half)


def _dimension(left: Factors, right: Factors, power: float) -> Factors:
    if not right:
        return left
    orders = dict(left)
    for base, order in right:
        orders[base] = orders.get(base, 0) + order * power
    near = {
        base: round(order) if abs(order - round(order)) < 1e-6 else order for base, order in orders.items()
    }
    return tuple(sorted((base, order) for base, order in near.items() if order))


def times(a: Value, b: Value) -> Value:
    return Value(
        a.size * b.size,
        a.keyed * b.keyed,
        _dimension(a.dimension, b.dimension, 1),
        a.scale * b.scale,
        a.united or b.united,
        a.likely * abs(b.size) + b.likely * abs(a.size),
        a.possible * abs(b.size) + b.possible * abs(a.size),
    )


def raised(a: Value, power: float) -> Value:
    if abs(power) > limits.EXPONENT:
        raise Unreadable("an exponent is out of range")
    size = _power(a.size, power)
    slope = abs(power * size / a.size) if a.size else 0
    # Keyed without its units, a sum can be zero or negative though the quantity is neither.
    keyed = _power(a.keyed, power) if a.keyed or power > 0 else size
    dimension = _dimension((), a.dimension, power)
    return Value(size, keyed, dimension, a.scale**power, a.united, a.likely * slope, a.possible * slope)


def _power(base: complex, power: float) -> complex:
    odd_root = power and abs(1 / power % 2 - 1) < 1e-9
    return -((-base) ** power) if odd_root and not base.imag and base.real < 0 else base**power


def over(a: Value, b: Value) -> Value:
    return times(a, raised(b, -1))


def negated(a: Value) -> Value:
    return replace(a, size=-a.size, keyed=-a.keyed)


def number_in(a: Value) -> Value:
    """Drop the units, as an empirical formula does."""
    return pure(a.keyed, a.likely / a.scale, a.possible / a.scale)


def in_unit_of(bare: Value, other: Value) -> Value:
    return times(bare, of_unit(other.scale, other.dimension))


def plus(a: Value, b: Value) -> Value:
    """Add two values, which the caller has found to be of one kind."""
    lead = a if a.united or not b.united else b
    return replace(
        lead,
        size=a.size + b.size,
        keyed=a.keyed + b.keyed,
        likely=a.likely + b.likely,
        # Floating point leaves a trace where large terms cancel.
        possible=a.possible + b.possible + 1e-12 * abs(a.size),
    )


def through(function: Callable[[complex], complex], a: Value) -> Value:
    """Apply a function to a pure number, and carry its play along."""
    size = function(a.size)

    def play(spread: float) -> float:
        moves = []
        for nudge in (spread, -spread) if spread else ():
            try:
                moves.append(abs(function(a.size + nudge) - size))
            except (ValueError, ArithmeticError):
                continue
        return max(moves, default=0)

    return pure(size, play(a.likely), play(a.possible) + 1e-15)


def is_finite(a: Value) -> bool:
    return all(map(cmath.isfinite, (a.size, a.keyed, a.possible))) and 1e-200 < a.scale < 1e200
