"""The values and formulas that a problem has given its symbols."""

from __future__ import annotations

import cmath
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.audit.arithmetic import values
from calcsheet.audit.arithmetic.grammar import readings_of
from calcsheet.audit.arithmetic.measures import is_common
from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.arithmetic.values import Unreadable, Value
from calcsheet.audit.rulings.members import Member
from calcsheet.notation.scanner import number_at

# In a long section with no headings, a letter this many equations back has likely changed its meaning.
MEMORY = 60
_VALUES_KEPT = 8
_WAYS = 6
_WORD_AFTER = re.compile(r"(?:[ ~$-]|\\[, ]| ?× ?10\S*){0,3}([^\W\d]+|°)")
# Words with which prose changes a value without printing the new one.
_CHANGE = re.compile(
    r"\b(?:twice|doubl\w+|tripl\w+|halved|half as|instead|suppose|another|(?:in|de)creased|reduced|changed"
    r"|similarly|likewise)\b",
    re.IGNORECASE,
)
_NUMBER_START = re.compile(r"(?<![\w.,])[0-9]")


class Definition(Struct, frozen=True):
    """`index` is that of its finding. `moment` orders it among the numbers that the prose mentions.

    `others` are its readings with a unit in another sense, as lb for a mass. It is `worked` if it is not only stated.
    """

    reading: Reading
    index: int
    line: int
    part: int
    moment: int
    others: tuple[Reading, ...] = ()
    worked: bool = False


class Problem(Struct):
    """What is known so far within one problem. Part 0 is the statement, before any (a) or Case 1.

    `index` is that of the finding in hand. `results` are numbers that were rounded from some working.
    """

    name: str = ""
    part: int = 0
    index: int = 0
    moment: int = 0
    definitions: dict[str, list[Definition]] = field(default_factory=dict)
    formulas: dict[str, tuple[Member, int]] = field(default_factory=dict)
    results: set[float] = field(default_factory=set)
    mentions: dict[str, int] = field(default_factory=dict)
    last_mention: int = 0
    last_quantity: int = 0
    last_change: int = 0

    def mention(self, prose: str) -> None:
        """Note the numbers in prose or a table, since any of them may be a symbol's new value."""
        self.moment += 1
        if _CHANGE.search(prose):
            self.last_change = self.moment
        for found in _NUMBER_START.finditer(prose):
            if number := number_at(prose, found.start()):
                self.mentions[_figures(float(number[0].plain))] = self.last_mention = self.moment
                unit = _WORD_AFTER.match(prose, number[1])
                if prose.endswith(("\\SI{", "\\qty{"), 0, found.start()) or (unit and is_common(unit[1])):
                    self.last_quantity = self.moment

    def is_mentioned_since(self, number: float, definition: Definition) -> bool:
        return self.mentions.get(_figures(number), -1) > definition.moment

    def remember(self, side: list[Member], line: int, *, leads: bool) -> None:
        """Take note of members that are equal to each other. Those that `lead` a chain may redefine."""
        readings = next((member.numeric for member in side[::-1] if member.is_number), [])
        reading, others = next(iter(readings), None), tuple(filter(_is_other_unit, readings))
        worked = any(not member.name and not member.result for member in side)
        if reading and reading.result and len(side) > 2 and not _is_exact(side[-2], reading):
            self.results.add(reading.result.size)
            half = values.printed(reading.result, rounded=True).likely * reading.value.scale
            reading = replace(reading, value=replace(reading.value, likely=half, possible=half))
        for name in (member.name for member in side if member.name) if reading else ():
            assert reading is not None
            known = self.definitions.setdefault(name, [])
            known.append(Definition(reading, self.index, line, self.part, self.moment, others, worked))
            del known[1:-_VALUES_KEPT]
            self.formulas.pop(name, None)
        if leads and side[0].name and len(side) > 1 and not reading:
            self.definitions.pop(side[0].name, None)
            if side[-1].symbolic:
                self.formulas[side[0].name] = (side[-1], self.index)

    def sources(self, names: Iterable[str]) -> tuple[tuple[str, int], ...]:
        """Pair each known symbol with the index of the finding that last defined it."""
        return tuple(
            {name: self.definitions[name][-1].index for name in names if name in self.definitions}.items()
        )

    def current(self, name: str) -> list[Definition]:
        """Give the values that a symbol may have here, the latest first."""
        known = self.definitions.get(name, [])[::-1]
        return [each for each in known if each.part == self.part] or known

    def value(self, name: str, _place: int = 0, habits: Mapping[str, int] | None = None) -> Value:
        if name not in self.definitions:
            raise Unreadable(f"{name} has no value here")
        latest = self.definitions[name][-1]
        return next((each for each in latest.others if each.habits == habits), latest.reading).value

    def worked(self, member: Member) -> list[Reading]:
        """Work a formula out with the values that its symbols have here: no readings if one has none."""
        if member.name:
            return [
                each for known in self.current(member.name)[:1] for each in (known.reading, *known.others)
            ]
        if not any(self.definitions.keys() >= set(each.symbols) for each in member.symbolic):
            return []
        names = dict.fromkeys(name for each in member.symbolic for name in each.symbols)
        others = [
            each.habits
            for name in names
            for own in self.definitions.get(name, [])[-1:]
            for each in own.others
        ]
        ways = [None, *(habits for place, habits in enumerate(others) if habits not in others[:place])]
        found: list[Reading] = []
        for habits in ways[:_WAYS]:
            with suppress(Unreadable):
                found += readings_of(member.tokens, member.context, partial(self.value, habits=habits))
        return [each for each in found if each.symbols]

    def is_in_force(self, name: str) -> bool:
        """Say whether a symbol's value was given for this very part, or for the whole problem."""
        known = self.current(name)
        recent = self.index - known[0].index <= MEMORY and known[0].moment >= self.last_change
        return recent and any(each.part in (0, self.part) for each in known)

    def is_settled(self, name: str) -> bool:
        """Say whether a symbol has just one value, which no prose since could have changed."""
        known = self.current(name)
        single = len({each.reading.value.size for each in known}) == 1
        since = self.last_quantity if known[0].reading.value.dimension else self.last_mention
        return single and self.is_in_force(name) and known[0].moment >= since


def _is_other_unit(reading: Reading) -> bool:
    return len(reading.habits) == 1 and next(iter(reading.habits)).startswith(("unit ", "thermometer"))


def _is_exact(working: Member, result: Reading) -> bool:
    """Say whether a result is just what its working gives, with nothing rounded in either."""
    worked = working.numeric[0].value if working.numeric else None
    return bool(worked and not worked.likely and cmath.isclose(worked.keyed, result.value.keyed))


def _figures(number: float) -> str:
    return f"{number:.5e}".partition("e")[0]
