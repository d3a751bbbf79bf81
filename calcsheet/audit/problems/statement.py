"""Numbers typed into a statement that repeat a given, and so would go stale when that given changes."""

from __future__ import annotations

import linecache
import math
import re
from collections.abc import Iterator

from calcsheet.audit.findings import Finding, remark
from calcsheet.audit.problems.amounts import written
from calcsheet.authoring.tracing import is_real
from calcsheet.errors import Place, UnitError
from calcsheet.model.blocks import Record, Step
from calcsheet.notation.prose import fields
from calcsheet.units.compound import ONE, Amount, convertible
from calcsheet.units.typed import read_typed

_NUMBER = re.compile(r"(?<![\w.,^/{#])(?<![\w^][-–])\d+(?:(?:,|\{,\})\d{3})*(?:[.,]\d+)?(?!\d|[-–.]\d)")
_REFERENCE = re.compile(
    r"(?:problem|example|exercise|fig(?:ure)?|table|eq(?:uation)?|section|chapter|case|part|step|method|type"
    r"|ACI|ASCE|EN|§)s?\.?[ ~(]*$",
    re.IGNORECASE,
)
_MARKUP = re.compile(r"\\(?:text|mathrm|rm)\b|\\[,;:! ]|[${}~]")
_LONGEST_UNIT = 3


def _quantity(number: str, after: str, decimal_comma: bool) -> Amount | None:
    """Read a number with the most of the words after it that make a unit."""
    tail = _MARKUP.sub(" ", after[:60].replace(r"\%", "%").replace(r"^\circ", "°"))
    tail = re.sub(r"\s*\^\s*", "^", tail).removeprefix("-")
    ends = [found.end() for found in re.finditer(r"[^\s,;:)-]+", tail)][: 2 * _LONGEST_UNIT]
    for end in (*reversed(ends), 0):
        unit = tail[:end].rstrip(".?!")
        if unit.strip() == "bars":
            continue  # Of steel, far more often than of pressure.
        # In "12 in. at a time" the later words are units too, to anyone who wants them to be.
        if re.search(r"[a-z.]\s+[a-z]", unit, re.IGNORECASE) and not re.search(r"\b(sq|cu|per)\b", unit):
            continue
        try:
            return read_typed(f"{number.replace('{,}', ',')} {unit}", decimal_comma=decimal_comma).amount
        except UnitError:
            continue
    return None


def _repeats(typed: Amount, given: Step, is_shown: bool) -> bool:
    size, unit = given.amount
    if not is_real(size) or not size:
        return False
    if typed.unit is not ONE:
        return convertible(typed.unit, unit) and math.isclose(abs(typed.to(unit).size), abs(size))
    # A bare number may be anything, so it counts only where the statement has no other word for the given.
    telling = unit is ONE or abs(size) >= 10 or size != int(size)
    return telling and not is_shown and math.isclose(typed.size, abs(size))


def first_line(place: Place) -> int:
    """Find where the words of some prose begin: on the line after its quotes, if those stand alone."""
    opening = linecache.getline(place.file, place.line)
    return place.line + bool(re.fullmatch(r"""\s*[rR]?("{3}|'{3})\s*""", opening))


def stale_numbers(record: Record) -> Iterator[Finding]:
    source = record.statement.source
    shown = {re.split(r"\W", field.path)[0] for field in fields(source)}
    for field in fields(source):
        source = source.replace(f"{{{field.key}}}", "…")
    for found in _NUMBER.finditer(source):
        before, after = source[: found.start()], source[found.end() :]
        in_maths = len(re.findall(r"(?<!\\)\$+", before)) % 2 == 1
        is_value = bool(re.search(r"(?:[=$]|\\approx)\s*-?$", before[-20:]))
        is_coefficient = bool(re.match(r"\s*(?:[A-Za-z(/^*+-]|\\(?!text|mathrm|rm|[,;:! %]))", after))
        is_item = not before.rpartition("\n")[2].strip() and after[:2] in (". ", ") ")
        if _REFERENCE.search(before[-20:]) or is_item or (in_maths and (is_coefficient or not is_value)):
            continue
        typed = _quantity(found[0], after, record.settings.decimal_comma)
        alike = [each for each in record.givens if typed and _repeats(typed, each, each.name in shown)]
        if typed and alike:
            name = min(alike, key=lambda given: given.name in shown).name
            message = (
                f"the {written(typed)} typed in the statement repeats the given {name}, and would go stale in a "
                f"variant; write {{{name}}}"
            )
            start = record.statement.place
            yield remark(Place(start.file, first_line(start) + before.count("\n")), message)
