"""Judge one link of a chain: an equality or an inequality between two members, under all their readings."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, product

from calcsheet.audit.arithmetic.grammar import name_of, probe, readings_of, work_out
from calcsheet.audit.arithmetic.readings import Context, Reading
from calcsheet.audit.arithmetic.tokens import Tokens, has_number
from calcsheet.audit.arithmetic.values import Unreadable
from calcsheet.audit.findings import Verdict
from calcsheet.audit.rulings.agreement import Link, Outcome, compare, holds
from calcsheet.audit.rulings.causes import amount, explain

_MOST_PAIRS = 400
_RANK = {"agrees": 0, "excused": 1, "number": 2, "dimension": 3}
_ADMITTED = re.compile(
    r"\b(n\.? ?g|not|no|nok|fails?|false|unsafe|use|take|say|adopt|niet|nicht|non|kies|contradiction|impossible)\b|[✗✘?]",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Ruling:
    verdict: Verdict
    message: str
    value: str = ""


class Member:
    """A member with its readings: those that are plain arithmetic, and those that hold symbols."""

    def __init__(self, tokens: Tokens, context: Context) -> None:
        self.tokens = tokens
        self.context = context
        self.name = name_of(tokens)
        self.fault = ""
        readings = []
        try:
            readings = [] if self.name else readings_of(tokens, context, probe(1))
        except Unreadable as fault:
            self.fault = str(fault)
        self.numeric = [each for each in readings if each.operands and not each.symbols]
        self.symbolic = [each for each in readings if each.symbols]

    @cached_property
    def has_number(self) -> bool:
        return has_number(self.tokens)

    @property
    def result(self) -> Reading | None:
        return self.numeric[0] if self.numeric and self.numeric[0].result else None


def best(workings: list[Reading], results: list[Reading], about: bool) -> tuple[Link, Outcome]:
    """Give the readings under which two members agree, or else those under which they come nearest."""
    found: tuple[Link, Outcome] | None = None
    for working, result in islice(product(workings, results), _MOST_PAIRS):
        link = Link(working, result, about)
        try:
            outcome = compare(link)
        except (ArithmeticError, ValueError):
            outcome = Outcome("excused", 0, "its numbers are out of range")
        if found is None or _RANK[outcome.kind] < _RANK[found[1].kind]:
            # Another reading is preferred for the message only where the plain one makes no sense.
            if found is None or outcome.kind != "number" or not link.working.habits.get("empirical"):
                found = (link, outcome)
        if outcome.kind == "agrees":
            break
    assert found is not None
    return found


def confirmed(link: Link, outcome: Outcome) -> Ruling:
    message = f"recomputed as {amount(outcome.gives, link.result)}" + f", {outcome.note}" * bool(outcome.note)
    return Ruling("ok", message, amount(outcome.gives, link.result, 12))


def equality(left: Member, right: Member, *, about: bool, first: bool, last: bool) -> Ruling:
    """Judge two numeric members. `first` and `last` say whether they begin and end their chain."""
    turned = bool(left.result and not right.result)
    working, result = (right, left) if turned else (left, right)
    link, outcome = best(working.numeric, result.numeric, about)
    if outcome.kind == "agrees":
        return confirmed(link, outcome)
    if not last and (running := _running(left, right, about)):
        return running
    if excuse := outcome.note * (outcome.kind == "excused") or _excuse(link, outcome, first, last):
        return Ruling("unchecked", excuse)
    value = amount(outcome.gives, link.result, 12) if outcome.kind == "number" else ""
    return Ruling("wrong", explain(link, outcome, working.tokens, result.tokens), value)


def _running(left: Member, right: Member, about: bool) -> Ruling | None:
    """Allow 3 × 4 = 12 + 5 = 17, where each = only says what comes next on the calculator."""
    reading = right.numeric[0]
    if right.result or left.result or right.tokens[0].kind != "number":
        return None
    lead = Reading(
        reading.context, reading.lookup, value=reading.operands[0].value, operands=reading.operands[:1]
    )
    link, outcome = best(left.numeric, [lead], about)
    return confirmed(link, outcome) if outcome.kind == "agrees" else None


def _excuse(link: Link, outcome: Outcome, first: bool, last: bool) -> str:
    """Give the reason, if there is one, why a disagreement need not be a slip."""
    working, result = link.working, link.result
    a, b = working.value, result.value
    if bool(a.size.imag) != bool(b.size.imag):
        return "only one side is complex"
    if doubt := _letters(link, first, last):
        return doubt
    if result.labelled and a.dimension != b.dimension and a.united:
        return "a unit is not known"
    digits, ratio = result.result, abs(outcome.gives / b.keyed) if b.keyed else math.inf
    if digits and digits.whole and (link.about or result.labelled) and outcome.kind == "number":
        if abs(outcome.gives - b.keyed) < 1 or (working.result and 0.87 < ratio < 1.1):
            return "the result seems to be a chosen round number"
    if working.result and digits:
        if first and not a.united and not b.united:
            return "two different numbers are set equal, with no arithmetic"
        bridged = "[substance]" in dict(a.dimension + b.dimension)
        if a.dimension != b.dimension and (first or a.keyed == 1 or bridged or a.united != b.united):
            return "it sets unlike quantities equal, as a scale or an equivalence does"
    return ""


def _letters(link: Link, first: bool, last: bool) -> str:
    """Italic letters prove a line wrong only where something bears out that they are units."""
    working, result = link.working, link.result
    a, b = working.value, result.value
    letters = [word for side in (working, result) for word, sure in side.letters.items() if not sure]
    if not letters:
        return ""
    known = any(word in working.context.symbols for word in letters)
    alike = bool(a.dimension) and a.dimension == b.dimension and not working.clash
    if alike and (not first or set(working.letters) != set(result.letters) or len(working.letters) > 1):
        if result.result and not all(
            word in working.context.symbols for word in (*working.letters, *result.letters) if working.letters
        ):
            return ""
        if result.result and not working.letters:
            return ""
    digits = result.result
    if (
        not known
        and not working.letters
        and last
        and digits
        and (not first or not digits.whole)
        and not working.result
    ):
        return ""
    if not known and alike and digits and not first:
        return ""
    return f"{letters[0]} may be a symbol or a unit"


def identity(left: Member, right: Member) -> Ruling | None:
    """Confirm that two members with symbols in them are one expression, at small and large values alike."""
    sides = [(member.symbolic or member.numeric)[:4] for member in (left, right)]
    for pair in product(*sides):
        try:
            for size in (0.013, 1, 870):
                a, b = (
                    work_out(member.tokens, Reading(member.context, probe(size), reading.habits))
                    for member, reading in zip((left, right), pair, strict=True)
                )
                link = Link(a, replace(b, worked=True))
                if not (link.fits_scaled(1) or link.fits(link.converted, b.value.scale)):
                    break
            else:
                return Ruling("ok", "both sides are the same expression")
        except (Unreadable, ArithmeticError, ValueError):
            continue
    return None


def inequality(left: list[Reading], relation: str, right: list[Reading], text: str, remark: str) -> Ruling:
    verdicts = [holds(a, relation, b) for a, b in islice(product(left, right), _MOST_PAIRS)]
    if any(verdicts):
        return Ruling("ok", f"{text} is true")
    if _ADMITTED.search(remark):
        return Ruling("unchecked", f"{text} is false, as the text seems to say")
    a, b = left[0], right[0]
    if (
        any(not sure for side in (a, b) for sure in side.letters.values())
        or a.value.size.imag
        or b.value.size.imag
    ):
        return Ruling("unchecked", "its letters may be symbols or units")
    if False in verdicts:
        if bool(a.value.dimension) != bool(b.value.dimension) and b.value.size and a.value.size:
            if not 0.01 < abs(a.value.keyed / (b.value.keyed or 1)) < 100:
                return Ruling("unchecked", "only one side has a unit")
        return Ruling("wrong", f"{text} is false")
    if any(side.labelled or side.empirical or side.bare for side in (a, b)):
        return Ruling("unchecked", "the units of its sides cannot be compared")
    return Ruling("wrong", f"wrong dimensions: {text} compares unlike quantities")
