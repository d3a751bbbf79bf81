"""Decide whether two worked members agree, allowing for the units that authors leave off."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import Literal

from msgspec import Struct

from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.arithmetic.values import ENERGY, LENGTH, Digits, Value, of_unit, over
from calcsheet.audit.rulings.rounding import Link
from calcsheet.units.compound import Factors

_INCH, _POUND, _GRAVITY = 0.0254, 4.4482216152605, 9.80665
# The force and length in which authors work when they print no units.
_METRIC_SYSTEMS = ((1, 1), (1, 1e-3), (1e3, 1))
_US_SYSTEMS = tuple((force, length) for force in (_POUND, 1e3 * _POUND) for length in (_INCH, 12 * _INCH))
_GRAVITY_POWERS: dict[Factors, int] = {
    (("[length]", 1), ("[time]", -2)): 1,
    (("[length]", -1), ("[time]", 2)): -1,
}
_COEFFICIENTS = frozenset({*range(1, 10), 12, 16, 24, 32, 48, 64, 384, math.pi, 0.5})
_THOUSANDS = tuple(1e3**power for power in range(-4, 5) if power)
_ANY_CONVERSION = (
    *(10.0**power for power in range(-12, 13) if power),
    *(size**power for size in (12.0, 144.0, 60.0, 3600.0) for power in (1, -1)),
)
_PRESSURE = (("[length]", -1), ("[mass]", 1), ("[time]", -2))
_UNWIELDY = 10_000
_DEGREE = math.pi / 180


class Outcome(Struct, frozen=True):
    """`gives` is what the working comes to, in the unit of the result."""

    kind: Literal["agrees", "doubted", "excused", "number", "dimension"]
    gives: complex
    note: str = ""


def compare(link: Link) -> Outcome:
    a, b = link.working.value, link.result.value
    if not a.united and not b.united:
        return _without_units(link)
    if a.united and b.united:
        outcome = _alike(link) if a.dimension == b.dimension and not _clash(link) else _unlike(link)
    elif link.working.clash and not has_spare_number(link.working) and not link.working.empirical:
        return Outcome("dimension", a.keyed, link.working.clash)
    else:
        outcome = _one_side_bare(link) if a.dimension or b.dimension else _pure_numbers(link)
    return outcome if outcome.kind != "number" else _same_direction(link) or outcome


def _without_units(link: Link) -> Outcome:
    working, digits = link.working, link.result.result
    if link.fits_keyed():
        return Outcome("agrees", working.value.keyed)
    # Strains are often summed in thousandths, with the power of ten on the result alone.
    shared = len(working.bare) > 4 and not any(each.exponent for each in working.bare)
    if shared and digits and digits.exponent % 3 == 0 and link.fits_keyed(10.0**digits.exponent):
        return Outcome("excused", working.value.keyed, "the result's power of ten is not in the working")
    return _same_direction(link) or Outcome("number", working.value.keyed)


def _clash(link: Link) -> str:
    return link.working.clash or link.result.clash


def _is_loose(link: Link) -> bool:
    return any(side.empirical or side.labelled for side in (link.working, link.result))


def _same_direction(link: Link) -> Outcome | None:
    """Allow 390° = 30°, and an inverse tangent that is put in its quadrant."""
    a, b = link.working.value, link.result.value
    if a.dimension or b.dimension or not (link.working.tangent or math.isclose(b.scale, _DEGREE)):
        return None
    period = (math.pi if link.working.tangent else 2 * math.pi) / b.scale
    gives = link.converted if a.united else a.keyed
    turns = round((b.keyed - gives).real / period)
    gives += period * turns
    fits = abs(b.keyed) <= 2.01 * math.pi / b.scale and link.fits(gives, b.scale if a.united else 1)
    return Outcome("agrees", gives, "as a direction") if fits else None


def _one_side_bare(link: Link) -> Outcome:
    a, b = link.working.value, link.result.value
    if link.fits_keyed():
        return Outcome("agrees", a.keyed)
    if found := _in_consistent_units(link):
        return found
    scale = a.scale if a.united else b.scale
    prefixed = not (math.isclose(scale, 1) or math.isclose(scale, _POUND))
    excuse = _hidden_conversion(link, _THOUSANDS) if prefixed and not _is_inflated(link) else None
    return excuse or Outcome("number", a.keyed)


def _is_inflated(link: Link) -> bool:
    """Say whether the result is larger than a conversion would make it: 7000 kN or 300,000 mm, not 36,000 psi."""
    a, b = link.working.value, link.result.value
    if not b.united or b.dimension == _PRESSURE or _is_area(b) or abs(b.keyed) < abs(a.keyed):
        return False
    return b.scale >= 1000 or _mantissa(link) >= _UNWIELDY


def _mantissa(link: Link) -> float:
    digits = link.result.result
    return digits.size / 10.0**digits.exponent if digits else 1


def _is_area(value: Value) -> bool:
    """Say whether this is an area, a volume or a section's property, whose numbers run large."""
    return len(value.dimension) == 1 and dict(value.dimension).get("[length]", 0) >= 2


def _in_consistent_units(link: Link) -> Outcome | None:
    """Allow 5380 × 235 = 1264 kN, where the numbers without units are in newtons and millimetres."""
    a, b = link.working.value, link.result.value
    if b.united and not _is_area(b) and not 0.1 <= _mantissa(link) < _UNWIELDY:
        return None
    for system in _systems(b if b.united else a):
        factor = system / b.scale if b.united else a.scale / system
        gives = a.keyed * factor if b.united else a.size / system
        if link.fits(gives, a.scale / factor):
            return Outcome("agrees", gives, "taking the numbers without units to be in consistent ones")
    return None


def _pure_numbers(link: Link) -> Outcome:
    """Compare a bare number with an angle, a percentage, or a ratio whose units cancel."""
    working, a, b = link.working, link.working.value, link.result.value
    if link.fits_converted():
        return Outcome("agrees", link.converted)
    if a.united:
        may_key = not working.dimensioned or working.empirical or _converts(link)
        return (
            Outcome("agrees", a.keyed) if may_key and link.fits_keyed() else Outcome("number", link.converted)
        )
    # 12/30 is not 0.4 %, though 12/30 × 100 is 40 %.
    by_hundred = any(digits.size == 100 for digits in working.bare)
    if b.scale == 0.01 and abs(a.keyed) < 1 and not by_hundred and len(working.operands) == 2:
        return Outcome("number", link.converted)
    return Outcome("agrees", a.keyed) if link.fits_keyed() else Outcome("number", _nearer(link))


def _nearer(link: Link) -> complex:
    """Give the working as keyed or as converted, whichever its author more likely meant."""
    printed = abs(link.result.value.keyed)
    return min(
        (link.working.value.keyed, link.converted),
        key=lambda gives: abs(math.log(abs(gives) / printed)) if gives and printed else 0,
    )


def _alike(link: Link) -> Outcome:
    working = link.working
    if link.fits_converted():
        return Outcome("agrees", link.converted)
    if link.fits_keyed():
        if _is_loose(link) or _converts(link):
            return Outcome("agrees", working.value.keyed)
        if has_spare_number(working) and len(working.bare) * 2 > len(working.operands):
            return Outcome(
                "excused", working.value.keyed, "the numbers agree, but too few have units to check those"
            )
    return Outcome("number", _nearer(link) if _is_loose(link) or _converts(link) else link.converted)


def _unlike(link: Link) -> Outcome:
    """Compare members whose dimensions differ, which is a slip only if no unit was left off."""
    working, clash = link.working, _clash(link)
    a, b = working.value, link.result.value
    missing = over(of_unit(1, b.dimension), of_unit(1, a.dimension)).dimension
    by_gravity = 0 if clash else _GRAVITY_POWERS.get(missing, 0)
    if not clash and _only_moles_differ(link, missing) and link.fits_converted():
        return Outcome("agrees", link.converted, "taking moles as a count")
    incomplete = _is_loose(link) or has_spare_number(working)
    if (keyed := link.fits_keyed()) or link.fits_converted():
        gives = a.keyed if keyed else link.converted
        weighs = by_gravity and any(_is_gravity(digits.size) for digits in working.bare)
        if incomplete or weighs or has_spare_number(link.result):
            return Outcome("agrees", gives, "in its numbers; not all of them have units")
        if missing == LENGTH and not clash and _is_one_multiple(working):
            return Outcome("excused", gives, "the units agree only if its number without a unit is a length")
        return Outcome("dimension", gives, clash)
    # A pound that is read as a mass must not then be weighed with g = 10.
    as_written = not any(name.startswith("unit ") for side in (working, link.result) for name in side.habits)
    for factor in (_GRAVITY**by_gravity, 10.0**by_gravity) if by_gravity and as_written else ():
        if link.fits(link.converted * factor, b.scale / factor):
            return Outcome("agrees", link.converted * factor, "taking a mass for its weight")
    if incomplete:
        return (
            _in_consistent_units(link)
            or _hidden_conversion(link, _ANY_CONVERSION)
            or Outcome("number", a.keyed)
        )
    return Outcome("dimension", a.keyed, clash)


def _is_one_multiple(reading: Reading) -> bool:
    """Say whether this is one bare number and quantities of one kind, as in 6 × (5 m + 5 m)."""
    kinds = {each.value.dimension for each in reading.operands if each.value.united}
    return len(reading.bare) == 1 and kinds == {reading.value.dimension}


def _only_moles_differ(link: Link, missing: Factors) -> bool:
    """Allow what chemists do: kJ for kJ/mol, and Avogadro's number with any unit or none."""
    if [base for base, _ in missing] != ["[substance]"]:
        return False
    avogadro = any(
        each.digits and abs(each.digits.size / 6.02e23 - 1) < 0.005 for each in link.working.operands
    )
    orders = dict(link.result.value.dimension)
    return avogadro or all(orders.get(base) == order for base, order in ENERGY)


def _is_gravity(size: float) -> bool:
    return any(abs(size / known - 1) < 0.021 for known in (_GRAVITY, _GRAVITY / 1000, 100, 32.2, 386))


def has_spare_number(reading: Reading) -> bool:
    """Say whether a bare number may be a quantity whose unit was left off, and not a mere coefficient."""
    bare = reading.bare
    measured = len(reading.operands) - len(bare)

    def is_coefficient(digits: Digits) -> bool:
        factor = digits.figures < 3 and 0.1 <= digits.size < 3
        return digits.size in _COEFFICIENTS or (
            factor and (measured > 1 + bool(reading.clash) or digits is reading.operands[0].digits)
        )

    return reading.value.united and (len(bare) > max(2, 2 * measured) or not all(map(is_coefficient, bare)))


def _converts(link: Link) -> bool:
    """Say whether bare numbers in the working, such as 12 or 1000, are the conversion that its units need."""
    needed = [link.working.value.scale / link.result.value.scale, *link.working.mixed]
    bare = (digits.size for side in (link.working, link.result) for digits in side.bare if digits.size)
    factors = [1.0]
    for size in list(dict.fromkeys(bare))[:12]:
        factors += [size**power for power in ((1, -1, 2, -2, 3, -3) if 1e-4 < size < 1e4 else (1, -1))]
    products = [x * y for x, y in combinations_with_replacement(factors, 2)]
    return all(any(math.isclose(product, ratio, rel_tol=2e-3) for product in products) for ratio in needed)


def _systems(value: Value) -> Iterator[float]:
    """Give the size of this dimension's unit in each system that the printed unit may belong to."""
    orders = dict(value.dimension)
    mass, length = orders.get("[mass]", 0), orders.get("[length]", 0)
    decade = math.log10(value.scale)
    metric = abs(decade - round(decade)) < 1e-9
    if not metric:
        yield 1
    if abs(mass) > 2 or abs(length) > 8:
        return
    for force, unit in _METRIC_SYSTEMS if metric else _US_SYSTEMS:
        size = force**mass * unit ** (length - mass)
        # Working in kN for a result in N is a slip more often than a conversion.
        if force in (1, _POUND) or size <= value.scale * 1.001:
            yield size


def _hidden_conversion(link: Link, factors: tuple[float, ...]) -> Outcome | None:
    for factor in factors:
        if link.fits_keyed(factor):
            size = max(factor, 1 / factor)
            note = (
                f"it agrees only with a factor of {size:,.0f}, which units that are not printed may explain"
            )
            return Outcome("excused", link.working.value.keyed, note)
    return None
