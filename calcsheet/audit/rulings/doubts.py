"""Readings under which a line agrees, but which its author is unlikely to have meant."""

import math
import re

from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.rulings.causes import amount
from calcsheet.audit.rulings.rounding import Link

# Numbers that show an author to be converting between turns and angles.
_OF_A_TURN = (math.pi, 2 * math.pi, math.pi / 30, 30 / math.pi, 180 / math.pi, 180, 360)
_TORQUE = re.compile(r"\[?(?:k?N|lbf?|kip)\W*(?:m|mm|ft|in)\b|\[?(?:ft|in)\W*(?:lb|kip)")
# A miss of this many of the result's last figures, and this share of it, is more than rounding explains.
_FIGURES_MISSED, _SHARE_MISSED = 50, 0.01


def doubt(link: Link, gives: complex) -> str:
    """Say why an agreement is not to be trusted, if it is not."""
    return _lost_turn(link) or _false_precision(link, gives)


def _lost_turn(link: Link) -> str:
    working, result = link.working, link.result
    turns = working.turns | result.turns
    sizes = (each.digits.size for side in (working, result) for each in side.operands if each.digits)
    if not turns or any(math.isclose(size, each, rel_tol=5e-3) for size in sizes for each in _OF_A_TURN):
        return ""
    if {"count", "angle"} <= turns:
        return "it agrees only if a turn is one radian; a factor of 2π seems to be missing"
    in_rpm = any(each.unit.startswith(("rpm", "rev")) for each in working.operands)
    if "count" in working.turns and in_rpm and any(_TORQUE.match(each.unit) for each in working.operands):
        return "a torque is multiplied by turns, not radians; a factor of 2π seems to be missing"
    hertz = working.habits.get("unit Hz") or result.habits.get("unit Hz")
    if hertz and not (working.turns and result.turns) and not _has_angle(working):
        return "it agrees only with a factor of 2π that is not printed"
    return ""


def _has_angle(reading: Reading) -> bool:
    return any(re.search("rad|rpm|rev", each.unit) for each in reading.operands)


def _false_precision(link: Link, gives: complex) -> str:
    """A result with many more figures than rounded operands could give claims that they are exact."""
    digits, working = link.result.result, link.working
    if digits is None or link.about or working.result or digits.figures < 4:
        return ""
    miss = abs(gives - link.result.value.keyed)
    if miss < max(_FIGURES_MISSED * digits.step, _SHARE_MISSED * digits.size):
        return ""
    if any(each.digits and each.digits.size in working.context.results for each in working.operands):
        return ""
    return (
        f"its numbers give {amount(gives, link.result)}, not {amount(link.result.value.keyed, link.result)};"
        " only much rounding of them would explain that"
    )
