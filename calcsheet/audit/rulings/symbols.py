"""The values that a problem has given its symbols, and whether a substitution keeps to them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from calcsheet.audit.arithmetic.grammar import work_out
from calcsheet.audit.arithmetic.readings import Operand, Reading
from calcsheet.audit.arithmetic.tokens import Tokens
from calcsheet.audit.arithmetic.values import Unreadable, Value
from calcsheet.audit.rulings.causes import amount, swaps
from calcsheet.notation.scanner import number_at

# In a long section with no headings, a letter this many equations back has likely changed its meaning.
_MEMORY = 60
_CONVERSIONS = (*(10.0**power for power in range(13)), 12, 144, 1728, 12_000, 60, 3600, 180 / math.pi)


@dataclass(frozen=True, slots=True)
class Definition:
    """`index` is that of its finding. `moment` orders it among the numbers that the prose mentions."""

    reading: Reading
    index: int
    line: int
    part: int
    moment: int


@dataclass(slots=True)
class Problem:
    """What is known so far within one problem. Part 0 is the statement, before any (a) or Case 1."""

    name: str = ""
    part: int = 0
    moment: int = 0
    definitions: dict[str, list[Definition]] = field(default_factory=dict)
    formulas: dict[str, tuple[Tokens, int]] = field(default_factory=dict)
    results: set[float] = field(default_factory=set)
    mentions: dict[str, int] = field(default_factory=dict)
    last_mention: int = 0

    def mention(self, prose: str) -> None:
        """Note the numbers in prose or a table, since any of them may be a symbol's new value."""
        self.moment += 1
        for found in re.finditer(r"(?<![\w.,])[0-9]", prose):
            if number := number_at(prose, found.start()):
                self.mentions[_figures(float(number[0].plain))] = self.last_mention = self.moment

    def define(self, name: str, reading: Reading, index: int, line: int) -> None:
        known = self.definitions.setdefault(name, [])
        known.append(Definition(reading, index, line, self.part, self.moment))
        del known[1:-8]
        self.formulas.pop(name, None)

    def current(self, name: str) -> list[Definition]:
        """Give the values that a symbol may have here, the latest first."""
        known = self.definitions.get(name, [])[::-1]
        return [each for each in known if each.part == self.part] or known

    def value(self, name: str, _: int = 0) -> Value:
        if name not in self.definitions:
            raise Unreadable(f"{name} has no value here")
        return self.definitions[name][-1].reading.value

    def is_settled(self, name: str, index: int) -> bool:
        """Say whether a symbol's value was given for this very part, or for the whole problem."""
        known = self.current(name)
        return any(each.part in (0, self.part) for each in known) and index - known[0].index <= _MEMORY

    def misfit(self, formula: Tokens, symbolic: Reading, substitution: Reading, index: int) -> str:
        """Say which symbol is replaced by a number that is not its value, if one is."""
        if symbolic.called or not any(name in self.definitions for name in symbolic.symbols):
            return ""
        complaints = []
        for placed in _placings(formula, symbolic, substitution):
            strays = [
                (name, operand) for name, operand in placed.values() if self._strays(name, operand, index)
            ]
            # b h may be substituted as h b.
            if not strays or self._same_with_own_values(formula, symbolic, placed):
                return ""
            complaints.append(self._complaint(*strays[0]))
        return complaints[0] if complaints else ""

    def _strays(self, name: str, operand: Operand, index: int) -> bool:
        known = self.current(name)
        if not known or operand.digits is None or any(_may_be(each.reading, operand) for each in known):
            return False
        if self.mentions.get(_figures(operand.digits.size), -1) > known[0].moment:
            return False
        swapped = any(
            math.isclose(other, abs(known[0].reading.value.keyed)) for other in swaps(operand.digits)
        )
        return swapped or self.is_settled(name, index)

    def _same_with_own_values(self, formula: Tokens, symbolic: Reading, placed: _Placing) -> bool:
        spare = [operand for _, operand in placed.values()]
        moved = dict(placed)
        for place, (name, operand) in placed.items():
            known = self.current(name)
            if known and not _may_be(known[0].reading, operand):
                match = next((other for other in spare if _may_be(known[0].reading, other)), None)
                if match is None:
                    return False
                # The two trade places.
                for other_place, (other_name, other) in moved.items():
                    if other is match:
                        moved[other_place] = (other_name, moved[place][1])
                        break
                moved[place] = (name, match)
        before, after = (_with(formula, symbolic, each) for each in (placed, moved))
        return bool(before and after and math.isclose(abs(before.value.size), abs(after.value.size)))

    def _complaint(self, name: str, operand: Operand) -> str:
        own = self.current(name)[0]
        assert operand.digits is not None
        used = f"{operand.digits.size:.12g} {operand.unit}".strip()
        message = f"{used} stands in for {name}, but line {own.line} has {name} = "
        message += amount(own.reading.value.keyed, own.reading, 12)
        for other in list(self.definitions)[-_MEMORY:]:
            if math.isclose(abs(self.value(other).size), abs(operand.value.size)):
                return f"{message}; {used} is {other}"
        return message


_Placing = dict[int, tuple[str, Operand]]


def _figures(number: float) -> str:
    return f"{number:.5e}".partition("e")[0]


def _may_be(own: Reading, operand: Operand) -> bool:
    """Say whether a substituted number is a symbol's value, rounded or in another unit."""
    a, b = own.value, operand.value
    assert operand.digits is not None
    if not a.size or not b.size or a.size.imag or own.labelled:
        return True
    slack = 1.01 * max(
        min(operand.digits.step / operand.digits.size, 0.1) / 2
        if operand.digits.figures > 1 or not operand.digits.whole
        else 0.02,
        a.likely / abs(a.size),
        1e-9,
    )

    def near(x: complex, y: complex) -> bool:
        return abs(abs(x) - abs(y)) <= slack * max(abs(x), abs(y))

    if a.dimension == (("[temperature]", 1),) and any(
        near(a.keyed + zero, b.keyed) for zero in (273, 273.15, -273.15, 460)
    ):
        return True
    if a.united and b.united:
        # With another dimension it is another quantity under the same letter.
        return a.dimension != b.dimension or near(a.size, b.size)
    return near(a.size, b.size) or any(
        near(a.keyed * k, b.keyed) or near(a.keyed, b.keyed * k) for k in _CONVERSIONS
    )


def _with(formula: Tokens, symbolic: Reading, placed: _Placing) -> Reading | None:
    try:
        reading = Reading(symbolic.context, lambda _, place: placed[place][1].value, symbolic.habits)
        return work_out(formula, reading)
    except (Unreadable, KeyError):
        return None


def _placings(formula: Tokens, symbolic: Reading, substitution: Reading) -> Iterator[_Placing]:
    """Match a formula's symbols with the numbers that replace them, in the order of the page.

    One stretch of extra numbers, such as a conversion factor, may lie anywhere. A match counts only if
    the formula, worked with those numbers, gives what the substitution gives.
    """
    slots, numbers = symbolic.operands, substitution.operands
    extra = len(numbers) - len(slots)
    if not 0 <= extra <= 8 or len(slots) > 40:
        return
    for start in range(len(slots), -1, -1) if extra else (0,):
        kept = numbers[:start] + numbers[start + extra :]
        pairs = list(zip(slots, kept, strict=True))
        if any(
            slot.digits and number.digits and slot.digits.size != number.digits.size for slot, number in pairs
        ):
            continue
        placed = {place: (slot.symbol, number) for place, (slot, number) in enumerate(pairs) if slot.symbol}
        reading = _with(formula, symbolic, placed)
        if reading and _is_same(reading.value, substitution.value, bool(extra)):
            yield placed


def _is_same(formula: Value, substitution: Value, converted: bool) -> bool:
    if math.isclose(abs(formula.size), abs(substitution.size), rel_tol=2e-3 if converted else 1e-9):
        return True
    if not converted or not substitution.keyed:
        return False
    ratio = abs(formula.keyed / substitution.keyed)
    return any(math.isclose(ratio, factor) or math.isclose(ratio * factor, 1) for factor in _CONVERSIONS)
