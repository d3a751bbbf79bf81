"""The conversion factors that a person would write to get from one unit to another: (1 ft/12 in.)²."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import product

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.units.compound import (
    DEGREE,
    ONE,
    RADIAN,
    Compound,
    is_ratio,
    merged,
    named,
    over,
    power,
    ratio,
    short,
)
from calcsheet.units.registry import cycle_correction, registry
from calcsheet.units.spelling import read_unit

# The ways in which a named unit is thought of when it has to cancel against others.
_PARTS = {
    "pound_force_per_square_inch": ("lb/in^2",),
    "kip_per_square_inch": ("kip/in^2",),
    "psf": ("lb/ft^2",),
    "pcf": ("lb/ft^3",),
    "pci": ("lb/in^3",),
    "plf": ("lb/ft",),
    "klf": ("kip/ft",),
    "ksf": ("kip/ft^2",),
    "kcf": ("kip/ft^3",),
    "cfs": ("ft^3/s",),
    "gpm": ("gal/min",),
    "mile_per_hour": ("mi/h",),
    "kilometer_per_hour": ("km/h",),
    "foot_per_second": ("ft/s",),
    "revolutions_per_minute": ("rev/min",),
    "revolutions_per_second": ("rev/s",),
    "hertz": ("1/s",),
    "pascal": ("N/m^2",),
    "kilopascal": ("kN/m^2",),
    "megapascal": ("N/mm^2", "MN/m^2"),
    "gigapascal": ("kN/mm^2",),
    "joule": ("N*m",),
    "kilojoule": ("kN*m",),
    "watt": ("J/s", "N*m/s"),
    "kilowatt": ("kJ/s", "kN*m/s"),
    "watt_hour": ("W*h",),
    "kilowatt_hour": ("kW*h",),
}
_COHERENT = {
    "gram": "kilogram",
    "metric_ton": "kilogram",
    "hour": "second",
    "minute": "second",
    "bar": "pascal",
}
_CALENDAR = ("year", "month")


class Factor(Struct, frozen=True):
    """(above / below) ** power, which equals one. With `pi`, the side in radians is also multiplied by π."""

    above: tuple[float, Compound]
    below: tuple[float, Compound]
    power: float = 1
    pi: bool = False

    @property
    def exact(self) -> bool:
        return short(self.above[0] * self.below[0], 7) is not None


def _factor(source: Compound, target: Compound, exponent: float = 1) -> Factor:
    """Write the factor that turns `source` into `target`, with a 1 on the side of the larger unit."""
    number = ratio(source, target)
    for turn, half in ((DEGREE, (180.0, 1.0)), (named("turn"), (1.0, 2.0))):
        if source is turn and target in (RADIAN, ONE):
            return Factor((half[1], RADIAN), (half[0], turn), exponent, pi=True)
        if target is turn and source in (RADIAN, ONE):
            return Factor((half[0], turn), (half[1], RADIAN), exponent, pi=True)
    exact, inverse = short(number, 7), short(1 / number, 7)
    if (number >= 1 and (exact or not inverse)) or (exact and not inverse):
        return Factor((exact or number, target), (1.0, source), exponent)
    return Factor((1.0, target), (inverse or 1 / number, source), exponent)


def _paired(left: Compound) -> tuple[list[Factor], Compound]:
    """Cancel named units of one dimension against each other, and give what is still left."""
    powers = dict(left.factors)
    factors = []
    for above, below in product(powers, repeat=2):
        source, target = named(above), named(below)
        alike = source.dimension == target.dimension and source.angle == target.angle
        if powers[above] > 0 > powers[below] and alike:
            count = min(powers[above], -powers[below])
            powers[above] -= count
            powers[below] += count
            if ratio(source, target) != 1:
                factors.append(_factor(source, target, count))
    for name, order in powers.items():
        unit = named(name)
        if order and not unit.dimension:
            powers[name] = 0
            if unit.scale != 1:
                factors.append(_factor(unit, ONE, order) if order > 0 else _factor(ONE, unit, -order))
    return factors, merged(powers.items())


def _unprefixed(left: Compound) -> tuple[list[Factor], Compound]:
    """Bring units to plain SI ones (1 A/1000 mA, 3600 s/1 h), and give what is then left."""
    factors, bare = [], []
    for name, order in left.factors:
        prefix, stem, _ = registry.parse_unit_name(name)[0]
        if name != "kilogram" and (prefix or stem in _COHERENT):
            unit, plain = named(name), named(_COHERENT.get(stem, stem))
            factors.append(_factor(unit, plain, order) if order > 0 else _factor(plain, unit, -order))
            name = plain.factors[0][0]
        bare.append((name, order))
    return factors, merged(bare)


def _remainder(left: Compound) -> list[Factor]:
    """Write one factor for units that cancel only as a whole, as in 1 kN/1000 kg·m/s²."""
    if math.isclose(left.scale, 1, rel_tol=1e-12):
        return []

    # The unit that makes the trouble goes alone on its side: the most derived one that is not coherent SI.
    def oddness(factor: tuple[str, float]) -> tuple[bool, float, bool]:
        unit = named(factor[0])
        coherent = math.isclose(unit.scale, 1000.0 ** dict(unit.dimension).get("[mass]", 0))
        return not coherent, sum(abs(order) for _, order in unit.dimension), factor[1] < 0

    name, order = max(left.factors, key=oddness)
    alone = merged([(name, abs(order))])
    rest = merged(factor for factor in left.factors if factor[0] != name)
    return [_factor(alone, power(rest, -1)) if order > 0 else _factor(rest, alone)]


@lru_cache(maxsize=4096)
def factors_between(source: Compound, target: Compound) -> tuple[Factor, ...]:
    """Give the fewest and plainest factors that turn a number of `source` into a number of `target`."""
    if math.isclose(ratio(source, target), 1, rel_tol=1e-12):
        return ()
    left = over(source, target)
    if cycle_correction(source.container, target.container) != 1:
        turns = merged((name, order) for name, order in left.factors if name.endswith("hertz"))
        rest = over(left, turns)
        from_hertz = turns.factors[0][1] > 0
        return (_factor(turns, power(rest, -1)) if from_hertz else _factor(rest, power(turns, -1)),)
    ways = []
    for first, start in (_paired(left), ([], left)):
        options = [[named(name), *map(read_unit, _PARTS.get(name, ()))] for name, _ in start.factors[:6]]
        for choice in product(*options):
            parts = zip(choice, start.factors, strict=False)
            expanded = [factor for unit, (_, order) in parts for factor in power(unit, order).factors]
            factors, rest = _paired(merged([*expanded, *start.factors[6:]]))
            ways.append(first + factors + _remainder(rest))
            prefixes, bare = _unprefixed(rest)
            ways.append(first + factors + prefixes + _remainder(bare))
    return tuple(min([_gathered(way) for way in ways], key=_effort))


def _gathered(factors: list[Factor]) -> list[Factor]:
    """Write a factor that comes twice as its square."""
    powers: dict[Factor, float] = {}
    for factor in factors:
        single = replace(factor, power=1)
        powers[single] = powers.get(single, 0) + factor.power
    return [replace(factor, power=order) for factor, order in powers.items()]


def _effort(factors: list[Factor]) -> float:
    """Score factors by how much thought a reader needs to accept them."""
    effort = 0.0
    for factor in factors:
        names = len(factor.above[1].factors) + len(factor.below[1].factors)
        effort += 1 + 1.2 * max(0, names - 2) + (0 if factor.exact or factor.pi else 1.2)
    return effort


@lru_cache(maxsize=4096)
def goes_without_saying(source: Compound, target: Compound) -> bool:
    """Tell whether a value may be rewritten in the other unit with no factor shown (4500 psi as 4.5 ksi)."""
    if source.reading or target.reading or is_ratio(source) or is_ratio(target):
        return True
    if source.system != target.system or source.angle != target.angle:
        return ratio(source, target) == 1
    if any(word in name for name, _ in source.factors + target.factors for word in _CALENDAR):
        return False
    return all(factor.exact and not factor.pi for factor in factors_between(source, target))
