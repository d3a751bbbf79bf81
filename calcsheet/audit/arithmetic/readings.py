"""The ways that one member may be read.

Notation is ambiguous: is `lb` a force, is `sin 30` in degrees, is the `m` of `3m` a metre? At each such
point the grammar asks its `Reading` which habit the author has. Every combination that is asked about is
tried, plainest first, and a line is wrong only if it fails under all of them.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Container, Iterator, Mapping

from msgspec import Struct, field

from calcsheet.audit.arithmetic.values import ZERO, Digits, Value

_MOST_READINGS = 48
# Tokens to be worked through for one member, over all its readings.
_EFFORT = 20_000
SIGNS = "plus or minus"


class Context(Struct, frozen=True):
    """What the rest of the document says about how to read a member."""

    symbols: Container[str] = ()
    results: Container[float] = ()
    decimal_comma: bool = False
    # The chain is about pH or decibels, where log is never the natural one.
    common_log: bool = False


class Operand(Struct, frozen=True):
    """A number with its unit, or a symbol, in the order of the page."""

    value: Value
    digits: Digits | None = None
    symbol: str = ""
    unit: str = ""
    # A unit after its bracket is meant for it too, as in (0.36 + 2.16) W.
    covered: bool = False


class Reading(Struct):
    """One set of habits, and all that was noticed while a member was worked out with them."""

    context: Context
    lookup: Callable[[str, int], Value]
    habits: Mapping[str, int] = field(default_factory=dict)
    # Numbers to try in place of the printed ones, by their place among the operands.
    instead: Mapping[int, float] = field(default_factory=dict)
    asked: dict[str, int] = field(default_factory=dict)
    value: Value = ZERO
    operands: list[Operand] = field(default_factory=list)
    # Italic words that were taken for units, and whether spacing or brackets bore that out.
    letters: dict[str, bool] = field(default_factory=dict)
    # The ratios between the units of terms that it adds, as 12 for feet and inches.
    mixed: set[float] = field(default_factory=set)
    # The places among the operands of those that are whole terms of a sum.
    terms: set[int] = field(default_factory=set)
    # Whether its units of rotation are taken as an "angle", as a "count" of turns, or as both.
    turns: set[str] = field(default_factory=set)
    # Why its own dimensions do not fit together, if they do not.
    clash: str = ""
    # Why this reading can confirm a line but never prove it wrong, if so.
    guess: str = ""
    # A quantity stands where a pure number belongs, as in √(4800 psi).
    empirical: bool = False
    # It has a word that is a label, or an unusual unit.
    labelled: bool = False
    # It has a word straight after a number that is no unit: what is counted, or a spelt-out symbol.
    counted: bool = False
    dimensioned: bool = False
    # A symbol is followed by a bracket that may be its argument.
    called: bool = False
    # A function or a power is applied.
    worked: bool = False
    # It takes an inverse tangent, whose quadrant the author may know better.
    tangent: bool = False
    plus_minus: int = 0

    def habit(self, name: str, ways: int = 2) -> int:
        self.asked[name] = max(ways, self.asked.get(name, 0))
        return min(self.habits.get(name, 0), ways - 1)

    def sign(self, ways: int = 2) -> int:
        """Say which way a ± is taken: 0 for plus."""
        self.plus_minus += 1
        return self.habit(SIGNS, ways)

    @property
    def symbols(self) -> list[str]:
        return [operand.symbol for operand in self.operands if operand.symbol]

    @property
    def bare(self) -> list[Digits]:
        return [
            each.digits for each in self.operands if each.digits and not (each.value.united or each.covered)
        ]

    @property
    def result(self) -> Digits | None:
        """The one number that the member is, if it holds no arithmetic."""
        digits = self.operands[0].digits if len(self.operands) == 1 and not self.worked else None
        return digits if digits and abs(abs(self.value.keyed) - digits.size) <= 1e-9 * digits.size else None


def each_reading(context: Context, lookup: Callable[[str, int], Value], length: int) -> Iterator[Reading]:
    """Give readings to be used one by one: what is asked of each decides which come after it."""
    waiting: deque[dict[str, int]] = deque([{}])
    seen: set[frozenset[tuple[str, int]]] = set()
    for _ in range(min(_MOST_READINGS, 4 + _EFFORT // (length + 1))):
        if not waiting:
            return
        reading = Reading(context, lookup, waiting.popleft())
        yield reading
        for name, ways in reading.asked.items():
            for way in range(1, ways if name not in reading.habits else 0):
                habits = {**reading.habits, name: way}
                if (key := frozenset(habits.items())) not in seen and len(seen) < _MOST_READINGS:
                    seen.add(key)
                    waiting.append(habits)
