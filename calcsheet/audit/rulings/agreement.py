"""Decide whether two worked members agree, to the digits that were printed."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Literal

from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.arithmetic.values import Digits, Value, over

_INCH, _POUND, _GRAVITY = 0.0254, 4.4482216152605, 9.80665
# The force and length in which authors work when they print no units.
_METRIC_SYSTEMS = ((1, 1), (1, 1e-3), (1e3, 1))
_US_SYSTEMS = tuple((force, length) for force in (_POUND, 1e3 * _POUND) for length in (_INCH, 12 * _INCH))
_ACCELERATION = (("[length]", 1), ("[time]", -2))
_COEFFICIENTS = frozenset({*range(1, 10), 12, 16, 24, 32, 48, 64, 384})


@dataclass(frozen=True, slots=True)
class Outcome:
    """`gives` is what the working comes to, in the unit of the result."""

    kind: Literal["agrees", "excused", "number", "dimension"]
    gives: complex
    note: str = ""


@dataclass(frozen=True, slots=True)
class Link:
    """A member that is worked out, and the one that it is said to equal."""

    working: Reading
    result: Reading
    about: bool = False

    @property
    def converted(self) -> complex:
        a, b = self.working.value, self.result.value
        return b.keyed + (a.size - b.size) / b.scale

    def fits(self, gives: complex, scale: float) -> bool:
        """Say whether a number rounds to the result. `scale` turns the working's play into that number's."""
        a, b = self.working.value, self.result.value
        likely, possible = a.likely / scale, a.possible / scale
        miss, size = abs(gives - b.keyed), abs(b.keyed)
        if miss <= 1e-9 * size:
            return True
        digits = self.result.result
        if digits is None:
            inexact = possible > 1e-9 * size or abs(gives.real - round(gives.real, 6)) > 0
            slack = min(b.possible / b.scale, 0.03 * size) + 0.004 * size * inexact
            return miss <= likely + max(slack, b.likely / b.scale, 0.02 * size * self.about)
        if not digits.size:
            return miss <= possible + (0 if digits.whole else digits.step / 2)
        if digits.figures == 0:
            near = 0.3 < (gives / b.keyed).real < 3.2
            return near if self.about else miss <= likely + 0.05 * size
        step = digits.step
        if digits.figures == 1 and digits.whole and not self.about and digits.size in range(10, 10**7):
            step /= 10  # 300 is taken to have two figures.
        if digits.figures <= 2:
            likely = max(likely, min(possible, 0.03 * size))
        elif possible > 1e-9 * size:
            likely = max(likely, step / 2)
        cut_short = digits.figures > 1 and 0 <= (gives / b.keyed).real * size - size < step * (1 - 1e-9)
        if cut_short and not gives.imag and (not digits.whole or digits.step <= 1):
            return True
        return miss <= max(
            min(step / 2, 0.2 * size if step > 1 else step) + likely, 0.01 * size * self.about
        ) * (1 + 1e-9)

    def fits_scaled(self, factor: float) -> bool:
        """Say whether the working fits once it is keyed in and multiplied by a factor."""
        a = self.working.value
        return self.fits(a.keyed * factor, a.scale / factor)


def compare(link: Link) -> Outcome:
    a, b = link.working.value, link.result.value
    if a.united and b.united:
        return _with_units(link)
    if not a.united and not b.united:
        return _outcome(link.fits_scaled(1), a.keyed)
    united, side = (a, link.working) if a.united else (b, link.result)
    if link.working.clash and a.united and not _has_spare_number(link.working) and not side.empirical:
        return Outcome("dimension", a.keyed, link.working.clash)
    if not united.dimension:
        return _pure_numbers(link)
    if link.fits_scaled(1):
        return Outcome("agrees", a.keyed)
    for system in _systems(united):
        gives = a.size / system if a.united else a.size * system / b.scale
        if link.fits(gives, system if a.united else b.scale / system):
            return Outcome("agrees", gives, "taking the numbers without units to be in consistent ones")
    plain = math.isclose(united.scale, 1) or math.isclose(united.scale, _POUND)
    return (
        _hidden_conversion(link, powers_of_ten=False) or Outcome("number", a.keyed)
        if not plain
        else Outcome("number", a.keyed)
    )


def _outcome(fits: bool, gives: complex) -> Outcome:
    return Outcome("agrees" if fits else "number", gives)


def _pure_numbers(link: Link) -> Outcome:
    """Compare a bare number with an angle, a percentage, or a ratio whose units cancel."""
    a, b = link.working.value, link.result.value
    if link.fits(link.converted, b.scale):
        return Outcome("agrees", link.converted)
    if a.united:
        keyed = not link.working.dimensioned or link.working.empirical or _converts(link)
        return (
            Outcome("agrees", a.keyed) if keyed and link.fits_scaled(1) else Outcome("number", link.converted)
        )
    # 12/30 is not 0.4 %, though 12/30 × 100 is 40 %.
    by_hundred = any(digits.size == 100 for digits in link.working.bare)
    ratio = b.scale == 0.01 and abs(a.keyed) < 1 and not by_hundred and len(link.working.operands) == 2
    return Outcome("number", link.converted) if ratio else _outcome(link.fits_scaled(1), a.keyed)


def _with_units(link: Link) -> Outcome:
    working, result = link.working, link.result
    a, b = working.value, result.value
    clash = working.clash or result.clash
    loose = working.empirical or result.empirical or working.labelled or result.labelled
    converted, keyed = link.fits(link.converted, b.scale), link.fits_scaled(1)
    if a.dimension == b.dimension and not clash:
        if converted or (keyed and (loose or _converts(link))):
            return Outcome("agrees", link.converted if converted else a.keyed)
        if keyed and _has_spare_number(working) and len(working.bare) * 2 > len(working.operands):
            return Outcome("excused", a.keyed, "the numbers agree, but too few have units to check those")
        return Outcome("number", link.converted)
    missing = over(Value(1, 1, b.dimension), Value(1, 1, a.dimension)).dimension
    by_gravity = not clash and missing in (
        _ACCELERATION,
        tuple((base, -order) for base, order in _ACCELERATION),
    )
    if keyed or converted:
        gives = a.keyed if keyed else link.converted
        weighs = by_gravity and any(_is_gravity(digits.size) for digits in working.bare)
        if loose or weighs or _has_spare_number(working) or _has_spare_number(result):
            return Outcome("agrees", gives, "in its numbers; not all of them have units")
        leads = working.operands and not working.operands[0].value.united
        if leads and missing == (("[length]", 1),) and len(working.bare) == 1 and not clash:
            return Outcome("excused", gives, "the units agree only if its first number is a length")
        return Outcome("dimension", gives, clash)
    for gravity in (_GRAVITY, 10) if by_gravity else ():
        factor = gravity if missing == _ACCELERATION else 1 / gravity
        if link.fits(link.converted * factor, b.scale / factor):
            return Outcome("agrees", link.converted * factor, "taking a mass for its weight")
    if loose or _has_spare_number(working):
        return _hidden_conversion(link, powers_of_ten=True) or Outcome("number", a.keyed)
    return Outcome("dimension", a.keyed, clash)


def _is_gravity(size: float) -> bool:
    return any(abs(size / known - 1) < 0.021 for known in (_GRAVITY, _GRAVITY / 1000, 100, 32.2, 386))


def _has_spare_number(reading: Reading) -> bool:
    """Say whether a bare number may be a quantity whose unit was left off, and not a mere coefficient."""

    def is_coefficient(digits: Digits, first: bool) -> bool:
        return (
            digits.size in _COEFFICIENTS
            or digits.size in (math.pi, 0.5)
            or (first and digits.figures < 3 and 0.1 <= digits.size < 3)
        )

    return reading.value.united and any(
        each.digits and not each.value.united and not is_coefficient(each.digits, index == 0)
        for index, each in enumerate(reading.operands)
    )


def _converts(link: Link) -> bool:
    """Say whether bare numbers in the working, such as 12 or 1000, are the conversion that its units need."""
    needed = link.working.value.scale / link.result.value.scale
    sizes = list(
        {digits.size for side in (link.working, link.result) for digits in side.bare if digits.size}
    )[:12]
    factors = [
        1.0,
        *sizes,
        *(1 / size for size in sizes),
        *(size**power for size in sizes if size < 1e4 for power in (2, -2, 3, -3) if size > 1e-4),
    ]
    return any(
        math.isclose(x * y, needed, rel_tol=2e-3) for x, y in combinations_with_replacement(factors, 2)
    )


def _systems(value: Value) -> Iterator[float]:
    """Give the size of this dimension's unit in each system that the printed unit may belong to."""
    orders = dict(value.dimension)
    mass, length = orders.get("[mass]", 0), orders.get("[length]", 0)
    decade = math.log10(value.scale)
    metric = abs(decade - round(decade)) < 1e-9
    yield from [1.0] * (not metric)
    for force, unit in _METRIC_SYSTEMS if metric else _US_SYSTEMS:
        # A smaller unit than the working's is a slip more often than a conversion, except for lengths.
        if (
            abs(mass) <= 2
            and abs(length) <= 8
            and (force in (1, _POUND) or force**mass * unit ** (length - mass) <= value.scale * 1.001)
        ):
            yield force**mass * unit ** (length - mass)


def _hidden_conversion(link: Link, *, powers_of_ten: bool) -> Outcome | None:
    factors = [10.0**power for power in range(-12, 13) if power and (powers_of_ten or power % 3 == 0)]
    for factor in (
        *factors,
        *((12, 1 / 12, 60, 1 / 60, 144, 1 / 144, 3600, 1 / 3600) if powers_of_ten else ()),
    ):
        if link.fits_scaled(factor):
            note = f"it agrees only with a factor of {max(factor, 1 / factor):g}, which units that are not printed may explain"
            return Outcome("excused", link.working.value.keyed, note)
    return None


def holds(left: Reading, relation: str, right: Reading) -> bool | None:
    """Say whether an inequality is true: None where its sides are of different dimensions."""
    a, b = left.value, right.value
    both = a.united and b.united
    if both and a.dimension != b.dimension:
        return None
    if both or not (a.dimension or b.dimension):
        pairs = [
            (a.size.real, b.size.real),
            *[(a.keyed.real, b.keyed.real)]
            * (
                not both
                and not left.dimensioned
                and not right.dimensioned
                and max(abs(a.keyed), abs(b.keyed)) > 1
                and min(abs(a.keyed), abs(b.keyed)) > 1
            ),
        ]
    else:
        pairs = [(a.keyed.real, b.keyed.real)]
    worked = sum(side.value.likely for side in (left, right) if side.result is None)
    for x, y in pairs:
        tied = math.isclose(x, y, rel_tol=1e-9)
        if relation == "≠":
            return not tied
        if tied:
            # Rounding can hide the difference, but not between two whole numbers.
            return relation in "≤≥≲≳≮≯" or bool(a.possible or b.possible or a.united)
        if (x < y) == (relation in "<≤≪≲≯≱") or abs(x - y) <= worked * abs(x / a.size if a.size else 1):
            return True
    return False
