"""Judge an inequality between two members, under all their readings."""

import math
import re

from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.rulings.members import Ruling, pairs_of

_LESS, _OR_EQUAL = "<≤≪≲≯≱", "≤≥≲≳≮≯"


def inequality(left: list[Reading], relation: str, right: list[Reading], text: str, remark: str) -> Ruling:
    """`text` is the inequality as a message shows it, and `remark` is the maths after it."""
    verdicts = [_holds(a, relation, b) for a, b in pairs_of(left, right)]
    if any(verdicts):
        return Ruling("ok", f"{text} is true")
    # As in s = 14 ≤ 12 ⇒ use 12.
    bound = right[0].result
    if bound and any(float(number) == bound.size for number in re.findall(r"[0-9]+(?:\.[0-9]+)?", remark)):
        return Ruling("unchecked", f"{text} is false, but it seems to set a limit that is then used")
    sides = (left[0], right[0])
    if guess := left[0].guess or right[0].guess:
        return Ruling("unchecked", guess)
    if any(not all(side.letters.values()) or side.value.size.imag for side in sides):
        return Ruling("unchecked", "its letters may be symbols or units")
    if False in verdicts:
        a, b = (side.value for side in sides)
        far_apart = a.keyed and b.keyed and not 0.01 < abs(a.keyed / b.keyed) < 100
        if bool(a.dimension) != bool(b.dimension) and far_apart:
            return Ruling("unchecked", "only one side has a unit")
        return Ruling("wrong", f"{text} is false")
    if any(side.labelled or side.empirical or side.bare for side in sides):
        return Ruling("unchecked", "the units of its sides cannot be compared")
    return Ruling("wrong", f"wrong dimensions: {text} compares unlike quantities")


def _holds(left: Reading, relation: str, right: Reading) -> bool | None:
    """Say whether an inequality is true: None where its sides are of different dimensions."""
    a, b = left.value, right.value
    if a.united and b.united and a.dimension != b.dimension:
        return None
    # Arithmetic on rounded numbers may land just on the wrong side.
    play = sum(side.value.likely for side in (left, right) if side.result is None)
    for x, y in _numbers_compared(left, right):
        tied = math.isclose(x, y, rel_tol=1e-9)
        if relation == "≠":
            return not tied
        if tied:
            # Rounding can hide the difference, but not between two whole numbers.
            return relation in _OR_EQUAL or bool(a.possible or b.possible or a.united)
        if (x < y) == (relation in _LESS) or abs(x - y) <= play * abs(x / a.size if a.size else 1):
            return True
    return False


def _numbers_compared(left: Reading, right: Reading) -> list[tuple[float, float]]:
    a, b = left.value, right.value
    sizes, keyed = (a.size.real, b.size.real), (a.keyed.real, b.keyed.real)
    if a.united and b.united:
        return [sizes]
    if a.dimension or b.dimension:
        return [keyed]
    # In 40 % > 35, the sign may be meant for both.
    shared = not (left.dimensioned or right.dimensioned) and min(map(abs, keyed)) > 1
    return [sizes, keyed] if shared else [sizes]
