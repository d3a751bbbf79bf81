"""A member of a chain with all its readings, and what is ruled of a link between two members."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice, product

from msgspec import Struct

from calcsheet.audit.arithmetic.grammar import probe, readings_of
from calcsheet.audit.arithmetic.readings import Context, Reading
from calcsheet.audit.arithmetic.tokens import Tokens, has_number, walk
from calcsheet.audit.arithmetic.values import Unreadable
from calcsheet.audit.findings import Verdict

_MOST_PAIRS = 400
_MASS_OR_FORCE = frozenset(f"unit {word}" for word in ("lb", "lbs", "oz", "t", "ton", "tons", "g"))


class Ruling(Struct, frozen=True):
    verdict: Verdict
    message: str
    value: str = ""


class Member:
    """`numeric` are its readings as plain arithmetic, and `symbolic` those that hold symbols.

    `name` is the symbol that it is, if it is one; `fault` is why it has no readings, if it has none.
    """

    def __init__(self, tokens: Tokens, context: Context, name: str) -> None:
        self.tokens = tokens
        self.context = context
        self.name = name
        self.fault = ""
        try:
            readings = [] if self.name else readings_of(tokens, context, probe(1))
        except Unreadable as fault:
            readings, self.fault = [], str(fault)
        self.numeric = [each for each in readings if each.operands and not each.symbols]
        self.symbolic = [each for each in readings if each.symbols]

    @cached_property
    def has_number(self) -> bool:
        return has_number(self.tokens) or bool(self.numeric)

    @property
    def is_number(self) -> bool:
        """Whether it is arithmetic, and not more likely a formula with letters that resemble units."""
        if not self.numeric:
            return False
        return all(self.numeric[0].letters.values()) or all(each.habits for each in self.symbolic)

    @property
    def result(self) -> Reading | None:
        """Its plainest reading, if that is one number with no arithmetic."""
        return self.numeric[0] if self.numeric and self.numeric[0].result else None

    @property
    def is_datum(self) -> bool:
        """Whether it is a list of numbers or a label, such as 4 No. 9, with no arithmetic in it."""
        tokens = list(walk(self.tokens))
        listed = any(token.is_sign(",;") for token in tokens) and self.tokens[0].kind == "group"
        plain = not any(
            token.kind in ("fraction", "root", "other") or token.is_sign("+×") for token in tokens
        )
        groups = sum(token.kind == "group" and has_number((token,)) for token in tokens)
        return plain and ((listed and groups == 1) or all(token.prose for token in tokens))

    @property
    def formula(self) -> Reading | None:
        """Its plainest reading with symbols in which no doubtful letter is taken for a unit."""
        sure = (each for each in self.symbolic if all(each.letters.values()))
        return next(sure, self.symbolic[0] if self.symbolic else None)


def pairs_of(left: list[Reading], right: list[Reading]) -> Iterator[tuple[Reading, Reading]]:
    """Pair readings, leaving out those in which one word is two different units."""
    return islice((pair for pair in product(left, right) if _is_consistent(*pair)), _MOST_PAIRS)


def _is_consistent(a: Reading, b: Reading) -> bool:
    if len(a.turns | b.turns) > 1 and a.result and b.result:
        return False  # 60 Hz is not 60 rad/s.
    units = (name for name in a.asked.keys() & b.asked.keys() - _MASS_OR_FORCE if name.startswith("unit "))
    return all(a.habits.get(name) == b.habits.get(name) for name in units)
