"""Judge an equality between two members, under all their readings."""

from __future__ import annotations

import math

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.audit.arithmetic.grammar import probe, work_out
from calcsheet.audit.arithmetic.readings import SIGNS, Reading
from calcsheet.audit.arithmetic.tokens import spelt
from calcsheet.audit.arithmetic.values import Unreadable
from calcsheet.audit.rulings.agreement import Outcome, compare
from calcsheet.audit.rulings.causes import amount, explain, figure, in_base_units, is_conversion
from calcsheet.audit.rulings.doubts import doubt
from calcsheet.audit.rulings.members import Member, Ruling, pairs_of
from calcsheet.audit.rulings.rounding import Link

_RANK = {"agrees": 0, "doubted": 1, "excused": 2, "number": 3, "dimension": 4}
# Readings that a reviewer should be told of, since the page does not show them.
_TOLD = {"natural log": "taking log as the natural logarithm", "radians": "taking angles in radians"}
_PROBES = (0.013, 1, 870)


class Position(Struct, frozen=True):
    """Whether a link's sign is ≈, and whether the link begins and ends its chain."""

    about: bool
    first: bool
    last: bool


def best(workings: list[Reading], results: list[Reading], about: bool) -> tuple[Link, Outcome]:
    """Give the readings under which two members agree, or else those under which they come nearest."""
    tried: list[tuple[Link, Outcome]] = []
    for working, result in pairs_of(workings, results):
        link = Link(working, result, about)
        try:
            outcome = compare(link)
            if outcome.kind == "agrees" and (reason := doubt(link, outcome.gives)):
                outcome = Outcome("doubted", outcome.gives, reason)
        except (ArithmeticError, ValueError):
            outcome = Outcome("excused", 0, "its numbers are out of range")
        if outcome.kind == "agrees":
            return link, outcome
        if not tried or outcome.kind == "doubted" or _is_rival(link, outcome, tried[0][0]):
            tried.append((link, outcome))
    unpaired = (
        Link(workings[0], results[0], about),
        Outcome("excused", 0, "its units can be read in two ways"),
    )
    return min(tried, key=lambda each: _RANK[each[1].kind], default=unpaired)


def _is_rival(link: Link, outcome: Outcome, plainest: Link) -> bool:
    """Say whether a reading under which the line still fails may be judged in place of the plainest."""
    a, b = plainest.working.value, plainest.result.value
    if a.dimension and a.dimension == b.dimension and not plainest.working.clash:
        return False
    return outcome.kind != "number" or not link.working.habits.get("empirical")


def confirmed(link: Link, outcome: Outcome) -> Ruling:
    notes = [outcome.note, *(note for habit, note in _TOLD.items() if link.working.habits.get(habit))]
    message = ", ".join(filter(None, [f"recomputed as {amount(outcome.gives, link.result)}", *notes]))
    return Ruling("ok", message, amount(outcome.gives, link.result, 12))


def equality(left: Member, right: Member, position: Position) -> Ruling | None:
    """Judge two numeric members: None if they disagree but may hold symbols instead of units."""
    working, result = (right, left) if left.result and not right.result else (left, right)
    link, outcome = _with_both_signs(working.numeric, result.numeric, position.about)
    if outcome.kind == "agrees":
        return confirmed(link, outcome)
    if not position.last and (running := _running(left, right, position.about)):
        return running
    if _may_be_symbols(link, position):
        return None
    if outcome.kind == "doubted":
        return Ruling("doubtful", outcome.note, amount(outcome.gives, link.result, 12))
    if excuse := outcome.note if outcome.kind == "excused" else _excuse(link, outcome, position):
        return Ruling("unchecked", excuse)
    value = amount(outcome.gives, link.result, 12) if outcome.kind == "number" else ""
    if outcome.kind == "number" and (either := _on_two_scales(working, result, link, outcome)):
        return either
    if outcome.kind == "dimension" and not outcome.note:
        value = in_base_units(link.working.value)
    return Ruling("wrong", explain(link, outcome, working.tokens, result.tokens), value)


def _on_two_scales(working: Member, result: Member, link: Link, outcome: Outcome) -> Ruling | None:
    """A temperature that is restated wrongly may have been a reading or a difference, so give both."""
    sides = [[each for each in side.numeric if each.habits.get("thermometer")] for side in (working, result)]
    if not (working.result and any(sides)):
        return None
    reading = best(sides[0] or working.numeric, sides[1] or result.numeric, link.about)[1].gives
    message = (
        f"{spelt(working.tokens)} is {amount(reading, link.result)}, "
        f"or {amount(outcome.gives, link.result)} as a difference, not {spelt(result.tokens)}"
    )
    return Ruling("wrong", message, amount(reading, link.result, 12))


def _with_both_signs(workings: list[Reading], results: list[Reading], about: bool) -> tuple[Link, Outcome]:
    """Where both members have a ±, both signs must work; uncertainties that are combined need not."""
    if not (workings[0].plus_minus == results[0].plus_minus == 1):
        return best(workings, results, about)
    found = []
    for way in (0, 1):
        sides = [[each for each in side if each.habits.get(SIGNS, 0) == way] for side in (workings, results)]
        found += [best(sides[0], sides[1], about)] if all(sides) else []
    return max(found, key=lambda each: _RANK[each[1].kind]) if found else best(workings, results, about)


def _running(left: Member, right: Member, about: bool) -> Ruling | None:
    """Allow 3 × 4 = 12 + 5 = 17, where each = only says what comes next on the calculator."""
    reading = right.numeric[0]
    if right.result or left.result or right.tokens[0].kind != "number":
        return None
    operands = reading.operands[:1]
    lead = Reading(reading.context, reading.lookup, value=operands[0].value, operands=operands)
    link, outcome = best(left.numeric, [lead], about)
    return confirmed(link, outcome) if outcome.kind == "agrees" else None


def _may_be_symbols(link: Link, position: Position) -> bool:
    """Italic letters prove a line wrong only where something bears out that they are units."""
    working, result = link.working, link.result
    unsure = [word for side in (working, result) for word, sure in side.letters.items() if not sure]
    digits, symbols = result.result, working.context.symbols
    if not unsure or digits is None:
        return bool(unsure)
    a, b = working.value, result.value
    letters = {*working.letters, *result.letters}
    if a.dimension and a.dimension == b.dimension and not working.clash:
        # Symbols would hardly multiply out to the right dimension, but 2m + 3m = 10m may be any equation.
        telling = not position.first or len(letters) > 1 or not working.letters
        if telling and (not working.letters or not all(word in symbols for word in letters)):
            return False
    # What is left is arithmetic with a letter after its result, as in F = 3 × 4 = 13N.
    closes = position.last and not working.letters and not working.result
    return not closes or any(word in symbols for word in unsure) or (position.first and digits.whole)


def _excuse(link: Link, outcome: Outcome, position: Position) -> str:
    """Give the reason, if there is one, why a disagreement need not be a slip."""
    working, result = link.working, link.result
    a, b, digits = working.value, result.value, result.result
    interval = working.plus_minus == result.plus_minus == 1
    if guess := working.guess or ("" if interval else result.guess):
        return guess
    if bool(a.size.imag) != bool(b.size.imag) or (
        a.size.imag and position.first and len(working.operands) < 3
    ):
        return "i or j may be a symbol, and not the imaginary unit"
    if result.labelled and a.dimension != b.dimension and a.united:
        return "a unit is not known"
    if digits is None:
        return ""
    if digits.whole and (link.about or result.labelled) and outcome.kind == "number":
        rounded = working.result and b.keyed and 0.87 < abs(outcome.gives / b.keyed) < 1.1
        if rounded or abs(outcome.gives - b.keyed) < 1:
            return "the result seems to be a chosen round number"
    if working.result:
        return _restatement(link, position)
    return (
        "its numbers may be binary or Boolean" if digits.size in (0, 1, 10) and _is_of_bits(working) else ""
    )


def _is_of_bits(reading: Reading) -> bool:
    return not reading.worked and all(
        each.digits and each.digits.whole and each.digits.size in (0, 1) and not each.value.united
        for each in reading.operands
    )


def _restatement(link: Link, position: Position) -> str:
    """Give the reason why one number may be set equal to another that it is not."""
    a, b = link.working.value, link.result.value
    if link.working.counted:
        return "its words may be symbols"
    if position.first and not a.united and not b.united:
        return "two different numbers are set equal, with no arithmetic"
    units = " ".join(side.operands[0].unit for side in (link.working, link.result)).lower()
    if any(word in units for word in ("psig", "barg", "gauge", "gage", "abs")):
        return "a gauge pressure differs from an absolute one by that of the air"
    if units.count("rms") == 1:
        return "an rms value differs from a peak one by the shape of the wave"
    if a.dimension != b.dimension:
        bridged = "[substance]" in dict(a.dimension + b.dimension)
        scale = position.first or a.keyed == 1 or bridged or a.united != b.united
    else:
        scale = position.first and a.keyed == 1 and abs(b.size) > 150 * abs(a.size) and b.scale > a.scale
    return "it sets unlike quantities equal, as a scale or an equivalence does" if scale else ""


def identity(left: Member, right: Member, position: Position) -> Ruling | None:
    """Judge members with symbols in them, by trying small and large values for those."""
    pairs = list(pairs_of(*((member.symbolic or member.numeric)[:4] for member in (left, right))))
    trials = [_probed(left, right, pair) for pair in pairs] or [[]]
    try:
        if any(
            links and all(link.fits_keyed() or link.fits_converted() for link in links) for links in trials
        ):
            return Ruling("ok", "recomputed with trial values for its symbols")
        return _coefficient_slip(left, right, trials[0]) if trials[0] and not position.first else None
    except (ArithmeticError, ValueError):
        return None


def _probed(left: Member, right: Member, pair: tuple[Reading, Reading]) -> list[Link]:
    def worked(member: Member, reading: Reading, size: float) -> Reading:
        return work_out(member.tokens, Reading(member.context, probe(size), reading.habits))

    try:
        return [
            Link(worked(left, pair[0], size), replace(worked(right, pair[1], size), worked=True))
            for size in _PROBES
        ]
    except Unreadable:
        return []


def _coefficient_slip(left: Member, right: Member, links: list[Link]) -> Ruling | None:
    """Find that numbers were gathered into the wrong coefficient, as in M = 2.1 ℓ²/8 = 0.362 ℓ²."""
    working, result = links[1].working, links[1].result
    numbers = [[each.digits for each in side.operands if each.digits] for side in (working, result)]
    cancelled = not result.symbols and "d" not in working.symbols  # Not a derivative.
    if (
        len(numbers[0]) + working.worked < 2
        or len(numbers[1]) != 1
        or working.called
        or result.called
        or working.guess
    ):
        return None
    if set(working.symbols) != set(result.symbols) and not cancelled:
        return None
    ratios = [(link.working.value.keyed / link.result.value.keyed).real for link in links]
    if not all(math.isclose(ratio, ratios[0], rel_tol=1e-6) for ratio in ratios) or is_conversion(ratios[0]):
        return None
    if working.value.scale != result.value.scale or abs(ratios[0] - 1) < 0.03:
        return None
    gives, printed = figure(ratios[0] * numbers[1][0].size), figure(numbers[1][0].size, 12)
    return Ruling("wrong", f"{spelt(left.tokens)} gives {gives} where {spelt(right.tokens)} has {printed}")
