"""Take a response as its writer most likely meant it."""

from __future__ import annotations

import contextlib
import math
import re
from typing import NamedTuple

from calcsheet import limits
from calcsheet.classroom.comparing import all_suit, distance, size_like
from calcsheet.classroom.respelling import in_usual_units, recased, without_markup, without_remark
from calcsheet.classroom.values import is_text, items, read_like
from calcsheet.errors import UnitError
from calcsheet.model.blocks import Answer
from calcsheet.model.settings import Settings
from calcsheet.model.tabular import without_thousands_point
from calcsheet.units.compound import KELVIN, Amount, named

_DECIMAL_COMMA = re.compile(r"\d,(?!\d{3}(?!\d))\d|(?<![\d.,])0,\d")


class Reading(NamedTuple):
    """A response's items, and any `remark` after them, such as "down"."""

    amounts: list[Amount]
    remark: str = ""


def _by_commas(text: str, answer: Answer, decimal_comma: bool) -> list[Amount]:
    """1,5 can be read in only one way. 2,553 has thousands, unless decimal commas are in use and it fits so."""
    key = answer.amount
    if key.unit is KELVIN and re.match("(?i:delta|Δ)", answer.name):
        key = Amount(key.size, named("delta_degC"))
    readings, faults = [], []
    for comma in (False, True):
        try:
            readings.append(
                read_like(without_thousands_point(text) if comma else text, key, decimal_comma=comma)
            )
        except UnitError as fault:
            faults.append(fault)
    if not readings:
        # With a comma that can only mark decimals, the fault of the other reading would blame that comma.
        raise faults[bool(_DECIMAL_COMMA.search(text))]
    return min(readings, key=lambda each: distance(each, answer)) if decimal_comma else readings[0]


def _in_another_case(text: str, answer: Answer, decimal_comma: bool) -> list[Amount] | None:
    """Find the one value of the right dimension that the text gives with its letters in other cases."""
    found = []
    for spelling in recased(text):
        with contextlib.suppress(UnitError):
            if all_suit(read := _by_commas(spelling, answer, decimal_comma), answer.amount):
                found.append(read)
    alike = all(
        is_text(key) or math.isclose(abs(size_like(own, key)), abs(size_like(first, key)))
        for other in found[1:]
        for own, first, key in zip(other, found[0], items(answer.amount), strict=True)
    )
    return found[0] if found and alike else None


def read_response(text: str, answer: Answer, settings: Settings, decimal_comma: bool) -> Reading:
    """Read a response as it is typed. Only if that does not suit the answer are other readings tried."""
    if all(map(is_text, items(answer.amount))) or len(text) > limits.TYPED_CHARACTERS:
        return Reading(_by_commas(text, answer, decimal_comma))
    text = in_usual_units(without_markup(text), settings.spellings)
    with contextlib.suppress(UnitError):
        if all_suit(read := _by_commas(text, answer, decimal_comma), answer.amount):
            return Reading(read)
    value, remark = without_remark(text)
    with contextlib.suppress(UnitError):
        if all_suit(read := _by_commas(value, answer, decimal_comma), answer.amount):
            return Reading(read, remark)
    recast = _in_another_case(value, answer, decimal_comma)
    return Reading(recast or _by_commas(value, answer, decimal_comma), remark)
