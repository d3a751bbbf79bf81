"""The comment on a wrong response: the slip that most likely led to it."""

from __future__ import annotations

import math
from collections.abc import Sequence

from calcsheet.classroom.comparing import agrees, in_key_units, size_like, suits
from calcsheet.classroom.values import is_text, items
from calcsheet.model.blocks import Answer
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import unit_node
from calcsheet.notation.text import to_text
from calcsheet.units.compound import ONE, Amount, Compound, named, over

_SLIPS = {
    12: "check feet against inches",
    144: "check square feet against square inches",
    1728: "check cubic feet against cubic inches",
    1000: "check kips against pounds, or a prefix such as kilo or milli",
    1_000_000: "check a prefix such as mega, or square millimetres against square metres",
    100: "check per cent, or centimetres against metres",
}


def _spelt(unit: Compound, settings: Settings) -> str:
    return to_text(unit_node(unit, settings)).strip()


def _unit_slip(response: Sequence[Amount], answers: Sequence[Answer], settings: Settings) -> str:
    def fits(amounts: Sequence[Amount]) -> bool:
        return any(agrees(amounts, answer, settings) for answer in answers)

    bare_fits = fits(in_key_units(response, answers[0]))
    for own, key in zip(response, items(answers[0].amount), strict=True):
        if is_text(key):
            continue
        given, wanted = _spelt(own.unit, settings), _spelt(key.unit, settings)
        if own.unit is ONE and key.unit is not ONE and (key.unit.dimension or bare_fits):
            return "The unit is missing" + (f"; in {wanted} the number is right." if bare_fits else ".")
        if not suits(own, key):
            length = named("foot" if own.unit.system == "US" else "meter")
            if own.unit.dimension and key.unit.dimension and fits([Amount(own.size, over(own.unit, length))]):
                per = _spelt(length, settings)
                return f"The number is right, but it is for each {per} of length: write {given}/{per}."
            wanted = f"a unit like {wanted}" if key.unit is not ONE else "a bare number"
            return f"The dimension is wrong: {given} is given where {wanted} is wanted."
    return ""


def _factor_slip(response: Sequence[Amount], answer: Answer, settings: Settings) -> str:
    if agrees(response, answer, settings, -1):
        return "The sign is wrong."
    for factor, advice in _SLIPS.items():
        for scale, way in ((factor, "large"), (1 / factor, "small")):
            # A loose tolerance would find a factor in anything.
            if agrees(response, answer, settings, scale) and not agrees(
                response, answer, settings, 2 * scale
            ):
                return f"Too {way} by a factor of {factor}: {advice}."
    return ""


def _percent(error: float, tolerance: float | Amount) -> str:
    """Give digits enough to show that the error is more than is allowed."""
    allowed = 0 if isinstance(tolerance, Amount) else 100 * tolerance
    roundings = (float(f"{100 * error:.{digits}g}") for digits in range(3 if error >= 1 else 2, 10))
    return f"{next((each for each in roundings if each > allowed + 1e-9), 100 * error):.9g}"


def _miss(own: Amount, key: Amount, tolerance: float | Amount) -> str:
    size = size_like(own, key)
    if key.unit.reading or isinstance(size, complex) or isinstance(key.size, complex):
        return ""
    if not key.size:
        return "The answer is zero."
    if not size:
        return "The answer is not zero."
    ratio = size / key.size
    if ratio < 0:
        return "The sign is wrong, and so is the size."
    if not 0.1 < ratio < 10:
        way, factor = ("large", ratio) if ratio > 1 else ("small", key.size / size)
        about = f" by a factor of about {float(f'{factor:.2g}'):.0f}" if factor < 1e6 else " by far"
        return f"Too {way}{about}." if math.isfinite(factor) else ""
    return f"Too {'high' if size > key.size else 'low'} by {_percent(abs(ratio - 1), tolerance)} %."


def slip(response: Sequence[Amount], answers: Sequence[Answer], settings: Settings) -> str:
    """Name the likely slip, against the key (the first answer) or what the student's earlier answers lead to."""
    keys = list(items(answers[0].amount))
    if all(map(is_text, keys)):
        return "This is not the answer."
    return (
        _unit_slip(response, answers, settings)
        or next(filter(None, (_factor_slip(response, answer, settings) for answer in answers)), "")
        or (_miss(response[0], keys[0], answers[0].tolerance) if len(keys) == 1 else "")
        or "Outside the tolerance."
    )
