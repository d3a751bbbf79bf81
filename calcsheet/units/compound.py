"""A unit as a small interned value, so that what Pint works out about it is worked out once."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

import pint
from pint.util import UnitsContainer

from calcsheet.errors import UnitError
from calcsheet.units.registry import (
    adopted,
    as_difference,
    bare_quantity,
    cycle_correction,
    is_reading,
    registry,
)

Factors: TypeAlias = tuple[tuple[str, float], ...]
System = Literal["US", "SI"]

_US_ROOTS = frozenset(
    {"yard", "pound", "survey_foot", "british_thermal_unit", "degree_Rankine", "grain"}
    | {"degree_Fahrenheit", "delta_degree_Fahrenheit"}
)
_CURRENCIES = ("USD", "EUR", "GBP")
_NEUTRAL = frozenset(f"[{base}]" for base in ("time", "current", "substance", *_CURRENCIES))
_ZERO_IN_KELVIN = {"degree_Celsius": 273.15, "degree_Fahrenheit": 459.67 * 5 / 9, "degree_Reaumur": 273.15}


class Compound:
    """A product of powers of named units, in the author's order. Get one from `compound`; compare with `is`."""

    __slots__ = ("angle", "container", "dimension", "factors", "reading", "scale", "system")

    def __init__(self, factors: Factors) -> None:
        self.factors = factors
        self.container = UnitsContainer({registry.get_name(name): power for name, power in factors})
        self.reading = is_reading(self.container)
        self.scale = 1.0
        self.angle: float = 0
        dimension: dict[str, float] = {}
        systems = set()
        powers: Any = as_difference(self.container)
        for name, power in powers.items():
            named = _named(name)
            self.scale *= named.scale**power
            self.angle += named.angle * power
            systems.add(named.system)
            for base, order in named.dimension:
                dimension[base] = dimension.get(base, 0) + order * power
        self.dimension: Factors = tuple(sorted(_tidy(dimension.items())))
        self.system: System | None = "US" if "US" in systems else "SI" if "SI" in systems else None

    def __reduce__(self) -> Any:
        return compound, (self.factors,)

    def __repr__(self) -> str:
        return f"compound({self.factors})"


class _Named(NamedTuple):
    scale: float
    dimension: Factors
    angle: float
    system: System | None


@lru_cache(maxsize=4096)
def _named(name: str) -> _Named:
    if not registry._units[name].is_multiplicative:
        # A level such as dB adds like any other unit, and converts to nothing else.
        return _Named(1.0, ((f"[{name}]", 1),), 0, None)
    container = UnitsContainer({name: 1})
    scale, root = registry._get_root_units(container)
    dimension = tuple(registry._get_dimensionality(container).items())
    neutral = all(base in _NEUTRAL for base, _ in dimension)
    return _Named(float(scale), dimension, root.get("radian", 0), None if neutral else _system(name))


def _system(name: str) -> System:
    reference = registry._units[name].reference or ()
    parts = (registry.get_name(part) for part in reference if not part.startswith("["))
    return "US" if name in _US_ROOTS or any(part and _system(part) == "US" for part in parts) else "SI"


def _tidy(factors: Iterable[tuple[str, float]]) -> Factors:
    """Drop what has cancelled, and make powers such as 3 × (1/3) whole again."""
    return tuple(
        (name, round(power) if abs(power - round(power)) < 1e-9 else round(float(power), 12))
        for name, power in factors
        if abs(power) > 1e-9
    )


_INTERNED: dict[Factors, Compound] = {}


def compound(factors: Factors) -> Compound:
    known = _INTERNED.get(factors)
    if known is None:
        tidy = _tidy(factors)
        try:
            known = _INTERNED.setdefault(factors, _INTERNED.setdefault(tidy, Compound(tidy)))
        except (OverflowError, ZeroDivisionError):
            raise UnitError("a unit is raised to a power that is too large") from None
    return known


def named(name: str) -> Compound:
    return compound(((registry.get_name(name), 1),))


def merged(factors: Iterable[tuple[str, float]]) -> Compound:
    """Multiply named units together. In a product a degree is a difference."""
    powers: dict[str, float] = {}
    for name, exponent in factors:
        name = f"delta_{name}" if name in _ZERO_IN_KELVIN else name
        powers[name] = powers.get(name, 0) + exponent
    return compound(tuple(powers.items()))


ONE = compound(())
DEGREE, RADIAN, PERCENT, KELVIN = map(named, ("degree", "radian", "percent", "kelvin"))
MONEY = frozenset(map(named, _CURRENCIES))


@lru_cache(maxsize=8192)
def times(left: Compound, right: Compound) -> Compound:
    return merged(left.factors + right.factors)


@lru_cache(maxsize=8192)
def power(unit: Compound, exponent: float) -> Compound:
    return merged((name, order * exponent) for name, order in unit.factors)


@lru_cache(maxsize=8192)
def over(left: Compound, right: Compound) -> Compound:
    return times(left, power(right, -1))


def is_ratio(unit: Compound) -> bool:
    """Tell %, ppm and their like, which are only a way to write a number."""
    return len(unit.factors) == 1 and not unit.dimension and not unit.angle and unit.scale != 1


def is_fractional(unit: Compound) -> bool:
    return any(order != int(order) for _, order in unit.dimension + unit.factors)


def short(number: float, digits: int = 9) -> float | None:
    """Give the short decimal that a number is but for floating-point noise, if there is one."""
    near = float(f"{number:.{digits}g}")
    return near if abs(near - number) <= 2e-14 * abs(number) else None


@lru_cache(maxsize=8192)
def _ratio(source: Compound, target: Compound) -> tuple[float, float]:
    # A multiplier and a divisor, so that 36 in. is exactly 3 ft.
    exact = source.scale / target.scale * cycle_correction(source.container, target.container)
    if not exact or not math.isfinite(exact):
        raise UnitError("a unit is raised to a power that is too large")
    if exact >= 1 or (inverse := short(1 / exact)) is None:
        return short(exact) or exact, 1
    return 1, inverse


def ratio(source: Compound, target: Compound) -> float:
    """Give the number of `target` in one `source`. They have the same dimension."""
    multiplier, divisor = _ratio(source, target)
    return multiplier / divisor


def zero_of(unit: Compound) -> float:
    """Give how far a temperature scale's zero is above absolute zero, in its own degrees."""
    return round(_ZERO_IN_KELVIN[unit.factors[0][0]] / unit.scale, 9) if unit.reading else 0.0


def is_difference(unit: Compound) -> bool:
    return any(name.startswith("delta_") for name, _ in unit.factors)


def convertible(source: Compound, target: Compound) -> bool:
    if source.dimension != target.dimension:
        return False
    return not ((source.reading and is_difference(target)) or (target.reading and is_difference(source)))


def converted(size: Any, source: Compound, target: Compound) -> Any:
    """Express a magnitude in another unit, which the caller has found to be `convertible`."""
    if source is target:
        return size
    multiplier, divisor = _ratio(source, target)
    if source.reading or target.reading:
        moved = (size + zero_of(source)) * multiplier / divisor - zero_of(target)
        # The offsets leave noise of about 1e-13 degrees, which would show where the answer is 0.
        return round(moved, 10) if isinstance(moved, float) and target.reading else moved
    if divisor != 1:
        return size / divisor
    return size if multiplier == 1 else size * multiplier


class Amount(NamedTuple):
    """A magnitude and its unit at one moment. The size may also be complex, an array, algebra or any object."""

    size: Any
    unit: Compound = ONE

    def to(self, unit: Compound) -> Amount:
        return Amount(converted(self.size, self.unit, unit), unit)

    @property
    def value(self) -> Any:
        """The amount as an author sees it: a Pint quantity, or the bare thing where there is no unit."""
        return self.size if self.unit is ONE else joined(self.size, self.unit)


Quantity: Any = registry.Quantity
Unit: Any = registry.Unit


def joined(size: Any, unit: Compound) -> Any:
    return bare_quantity(size, unit.container)


def unit_of(value: Any) -> Compound:
    """Give the unit of one of our Pint quantities or units."""
    factors = tuple(value._units._d.items())
    return _INTERNED.get(factors) or compound(factors)


def split(value: Any) -> Amount:
    """Take any value apart. A bare unit is one of that unit."""
    kind = type(value)
    if kind is Quantity:
        return Amount(value._magnitude, unit_of(value))
    if kind is float or kind is int:
        return Amount(value, ONE)
    if kind is Unit:
        return Amount(1, unit_of(value))
    if isinstance(value, pint.Quantity | pint.Unit):
        try:
            return split(adopted(value))
        except pint.UndefinedUnitError as error:
            raise UnitError(f"a quantity of another Pint registry has no meaning here: {error}") from None
    return Amount(value, ONE)
