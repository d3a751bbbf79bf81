"""How near a recomputed number must come to a printed one."""

from __future__ import annotations

from msgspec import Struct

from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.arithmetic.values import Digits

_NOISE = 1e-9
# The most that is put down to the rounding of numbers that look exact, as a share of the result.
_HIDDEN_ROUNDING = 0.02
# The most that is put down to any rounding of operands, however much of them cancels.
_CARRIED_ROUNDING = 0.1


class Link(Struct, frozen=True):
    """A member that is worked out, and the one that it is said to equal (or, with `about`, to be near)."""

    working: Reading
    result: Reading
    about: bool = False

    @property
    def converted(self) -> complex:
        """What the working comes to, in the unit of the result."""
        a, b = self.working.value, self.result.value
        # As a difference, since a thermometer's number and its size do not share a zero.
        return b.keyed + (a.size - b.size) / b.scale

    @property
    def unit(self) -> float:
        return self.result.value.scale

    def fits_converted(self) -> bool:
        return self.fits(self.converted, self.unit)

    def fits_keyed(self, factor: float = 1) -> bool:
        """Say whether the working fits once it is keyed in without its units, and multiplied by a factor."""
        a = self.working.value
        return not self.working.habits.get("thermometer") and self.fits(a.keyed * factor, a.scale / factor)

    def fits(self, gives: complex, scale: float) -> bool:
        """Say whether a number rounds to the result. `scale` turns the working's play into that number's."""
        a, printed, digits = self.working.value, self.result.value.keyed, self.result.result
        likely, possible = a.likely / scale, a.possible / scale
        miss = abs(gives - printed)
        if miss <= _NOISE * abs(printed):
            return True
        if digits is None:
            return miss <= likely + self._slack_of_working(gives, possible)
        if not digits.size:
            return miss <= possible + (0 if digits.whole else digits.step / 2)
        if digits.figures == 0:  # A bare power of ten.
            return 0.3 < (gives / printed).real < 3.2 if self.about else miss <= likely + 0.05 * digits.size
        if _is_cut_short(gives / printed * digits.size, digits):
            return True
        return miss <= self._slack_of_result(digits, likely, possible) * (1 + _NOISE)

    def _slack_of_result(self, digits: Digits, likely: float, possible: float) -> float:
        step = digits.step
        if digits.figures == 1 and step > 1 and not digits.exponent and not self.about:
            step /= 10  # 300 is taken to have two figures.
        if digits.figures <= 2:
            likely = max(likely, min(possible, _HIDDEN_ROUNDING * digits.size))
        elif possible > _NOISE * digits.size:
            likely = max(likely, step / 2)
        likely = min(likely, max(step / 2, _CARRIED_ROUNDING * digits.size))
        rounding = min(step / 2, 0.2 * digits.size) if step > 1 else step / 2
        return max(rounding + likely, 0.01 * digits.size * self.about)

    def _slack_of_working(self, gives: complex, possible: float) -> float:
        """Give the play of a member that is itself arithmetic, such as 24.1 + 48.3."""
        b = self.result.value
        size = abs(b.keyed)
        exact = possible <= _NOISE * size and gives.real == round(gives.real, 6)
        hidden = min(b.possible / b.scale, _HIDDEN_ROUNDING * size) + (0 if exact else 0.004 * size)
        return max(hidden, b.likely / b.scale, 0.02 * size * self.about)


def _is_cut_short(gives: complex, digits: Digits) -> bool:
    """Say whether the later digits were dropped without rounding, as 2.678 to 2.67."""
    if gives.imag or digits.figures < 2 or (digits.whole and digits.step > 1):
        return False
    return 0 <= gives.real - digits.size < digits.step * (1 - _NOISE)
