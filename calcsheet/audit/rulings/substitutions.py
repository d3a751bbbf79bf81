"""Whether the numbers put into a formula are the values that its problem gave those symbols."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

from msgspec.structs import replace

from calcsheet.audit.arithmetic.grammar import work_out
from calcsheet.audit.arithmetic.measures import meanings
from calcsheet.audit.arithmetic.readings import Operand, Reading
from calcsheet.audit.arithmetic.tokens import spelt
from calcsheet.audit.arithmetic.values import TEMPERATURE, Digits, Unreadable, Value
from calcsheet.audit.rulings.causes import amount, is_conversion, swaps
from calcsheet.audit.rulings.equalities import Position, best, confirmed
from calcsheet.audit.rulings.members import Member, Ruling
from calcsheet.audit.rulings.symbols import MEMORY, Problem

_MOST_OPERANDS, _MOST_EXTRA = 40, 8
_USUAL_UNITS = (
    "ft",
    "in",
    "lb",
    "kip",
    "psi",
    "atm",
    "torr",
    "L",
    "gal",
    "eV",
    "cal",
    "min",
    "h",
    "yr",
    "hp",
)
_THERMOMETER_ZEROS = (273, 273.15, -273.15, 460)
# A symbol and the number put in for it, by the symbol's place among the formula's operands.
_Placing: TypeAlias = dict[int, tuple[str, Operand]]


def from_symbols(problem: Problem, formula: Member, result: Member, position: Position) -> Ruling | None:
    """Judge a formula that goes straight to its result, with the values of its symbols."""
    readings = [each for each in problem.worked(formula) if not each.called]
    if not readings:
        return None
    link, outcome = best(readings, result.numeric, position.about)
    if outcome.kind == "agrees":
        ruling = confirmed(link, outcome)
        return replace(ruling, message=f"{ruling.message}, from the values of its symbols")
    # With nothing before the formula, or zero after it, it is an equation to be solved.
    stated = not position.first and link.result.value.size and all(link.result.letters.values())
    if outcome.kind != "number" or not stated or not all(map(problem.is_settled, link.working.symbols)):
        return None
    gives = amount(outcome.gives, link.result)
    message = f"with the values given above, {spelt(formula.tokens)} is {gives}, not {spelt(result.tokens)}"
    return Ruling("doubtful", message, amount(outcome.gives, link.result, 12))


def misfit(problem: Problem, formula: Member, substitution: Member) -> Ruling | None:
    """Say which symbol is replaced by a number that is not its value, if one is."""
    symbolic = formula.formula
    if not symbolic or symbolic.called or not any(name in problem.definitions for name in symbolic.symbols):
        return None
    complaint = None
    for placed in _placings(formula, symbolic, substitution.numeric[0]):
        strays = [pair for pair in placed.values() if _strays(problem, *pair)]
        if not strays or _is_reordered(problem, formula, symbolic, placed):
            return None
        # Where several values differ and none is another symbol's, it is a new case and not a slip.
        if len({name for name, _ in strays}) == 1 or any(_owner(problem, operand) for _, operand in strays):
            complaint = complaint or Ruling("doubtful", _complaint(problem, *strays[0]))
    return complaint


def _placings(formula: Member, symbolic: Reading, substitution: Reading) -> Iterator[_Placing]:
    """Match a formula's symbols with the numbers that replace them, in the order of the page.

    One stretch of extra numbers, such as a conversion factor, may lie anywhere. A match counts only if
    the formula, worked with those numbers, gives what the substitution gives.
    """
    slots, numbers = symbolic.operands, substitution.operands
    extra = len(numbers) - len(slots)
    if not 0 <= extra <= _MOST_EXTRA or len(slots) > _MOST_OPERANDS:
        return
    for start in range(len(slots), -1, -1) if extra else (0,):
        pairs = list(zip(slots, numbers[:start] + numbers[start + extra :], strict=True))
        if any(
            slot.digits and number.digits and slot.digits.size != number.digits.size for slot, number in pairs
        ):
            continue
        placed = {place: (slot.symbol, number) for place, (slot, number) in enumerate(pairs) if slot.symbol}
        value = _worked(formula, symbolic, placed)
        if value and _is_same(value, substitution.value, converted=bool(extra)):
            yield placed


def _worked(formula: Member, symbolic: Reading, placed: _Placing) -> Value | None:
    reading = Reading(symbolic.context, lambda _, place: placed[place][1].value, symbolic.habits)
    try:
        return work_out(formula.tokens, reading).value
    except (Unreadable, KeyError):
        return None


def _is_same(formula: Value, substitution: Value, *, converted: bool) -> bool:
    if math.isclose(abs(formula.size), abs(substitution.size), rel_tol=2e-3 if converted else 1e-9):
        return True
    return (
        converted
        and bool(substitution.keyed)
        and is_conversion(abs(formula.keyed / substitution.keyed), 1e-9)
    )


def _strays(problem: Problem, name: str, operand: Operand) -> bool:
    known, digits = problem.current(name), operand.digits
    if not known or digits is None or any(may_be(each.reading, operand) for each in known):
        return False
    if problem.is_mentioned_since(digits.size, known[0]):
        return False
    own = known[0].reading.value
    # A plain number that is nowhere near a quantity is another thing under the same letter.
    if (
        bool(own.dimension) != bool(operand.value.dimension)
        and not 1e-3 < digits.size / abs(own.keyed or 1) < 1e3
    ):
        return False
    swapped = any(math.isclose(other, abs(own.keyed)) for other in swaps(digits))
    return problem.is_in_force(name) or swapped or (digits.figures >= 3 and bool(_owner(problem, operand)))


def may_be(own: Reading, operand: Operand) -> bool:
    """Say whether a substituted number is a symbol's value, rounded or in another unit."""
    a, b = own.value, operand.value
    if not a.size or not b.size or a.size.imag or own.labelled or operand.digits is None:
        return True
    slack = 1.01 * max(_rounding(operand.digits), a.likely / abs(a.size), 1e-9)

    def near(x: complex, y: complex) -> bool:
        return abs(abs(x) - abs(y)) <= slack * max(abs(x), abs(y))

    if a.dimension == TEMPERATURE and any(near(a.keyed + zero, b.keyed) for zero in _THERMOMETER_ZEROS):
        return True
    if a.united and b.united:
        # With another dimension it is another quantity under the same letter.
        return a.dimension != b.dimension or near(a.size, b.size)
    units = (each for word in _USUAL_UNITS for each in meanings(word) if each.dimension == a.dimension)
    if a.united and any(near(a.size / unit.scale, b.keyed) for unit in units):
        return True
    return near(a.size, b.size) or (bool(b.keyed) and is_conversion(abs(a.keyed / b.keyed), slack))


def _rounding(digits: Digits) -> float:
    """Give the share by which a substituted number may have been rounded."""
    if digits.whole and digits.figures <= 1:
        return 0.02
    return min(digits.step / digits.size, 0.1) / 2 if digits.size else 0


def _is_reordered(problem: Problem, formula: Member, symbolic: Reading, placed: _Placing) -> bool:
    """Say whether the right numbers are only in another order that makes no odds, as h b for b h."""
    moved = dict(placed)
    for place, (name, _) in placed.items():
        known = problem.current(name)
        if not known or may_be(known[0].reading, moved[place][1]):
            continue
        other = next((each for each in moved if may_be(known[0].reading, moved[each][1])), None)
        if other is None:
            return False
        moved[place], moved[other] = (name, moved[other][1]), (moved[other][0], moved[place][1])
    before, after = (_worked(formula, symbolic, each) for each in (placed, moved))
    return bool(before and after and math.isclose(abs(before.size), abs(after.size)))


def _complaint(problem: Problem, name: str, operand: Operand) -> str:
    own = problem.current(name)[0]
    assert operand.digits is not None
    used = f"{operand.digits.size:.12g} {operand.unit}".strip()
    given = amount(own.reading.value.keyed, own.reading, 12)
    message = f"{used} stands in for {name}, but line {own.line} has {name} = {given}"
    return f"{message}; {used} is {other}" if (other := _owner(problem, operand)) else message


def _owner(problem: Problem, operand: Operand) -> str:
    """Give the symbol whose value this is, if any."""
    for name in islice(reversed(problem.definitions), MEMORY):
        own, used = problem.value(name), operand.value
        if math.isclose(abs(own.size), abs(used.size)) if used.united else own.keyed == used.keyed:
            return name
    return ""
