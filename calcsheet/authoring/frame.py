"""The state of a running problem: its blocks so far, and what each of its names stands for."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple

import numpy
from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet import limits
from calcsheet.authoring.comparisons import truths
from calcsheet.authoring.results import Usage, is_settled
from calcsheet.authoring.tracing import Traced, is_algebra, is_number, is_real, leaf, snapshot
from calcsheet.errors import LimitError, Place, ProblemError
from calcsheet.model import blocks as b
from calcsheet.model import expression as e
from calcsheet.model.rounding import as_found
from calcsheet.model.settings import Settings
from calcsheet.units.compound import ONE, Amount, Quantity, Unit, split

_PI = (e.Pi(Amount(math.pi)), math.pi)
_WORKING = (b.Step, b.Check, b.Reason, b.Equation, b.Answer, b.Prose, b.Division, b.Group)


class Site(Struct, frozen=True):
    """A statement in the source: its margin note, the names that it assigns, and whether it is private."""

    place: Place
    note: str = ""
    targets: tuple[str, ...] = ()
    hidden: bool = False


class Binding(NamedTuple):
    """What a name was last given: the Python object, its trace, and the steps that it stands on."""

    value: Any
    traced: Traced
    origins: tuple[int, ...] = ()
    slot: b.Slot | None = None


class Run(Struct):
    """What a problem shares with the procedures that it calls."""

    settings: Settings
    carried: Mapping[b.Slot, Amount] = field(default_factory=dict)
    usage: Usage = field(default_factory=Usage)
    serial: int = 0
    blocks: int = 0
    turns: int = 0
    hidden: int = 0
    part: str = ""
    answers_branch: bool = False
    assigned: dict[str, int] = field(default_factory=dict)
    consumed: set[int] = field(default_factory=set)
    expectations: list[b.Expectation] = field(default_factory=list)
    unknowns: dict[Any, e.Unknown] = field(default_factory=dict)
    found: set[Any] = field(default_factory=set)
    solved: dict[Any, Traced] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)


class Frame(Struct):
    """One call of a problem or a procedure."""

    run: Run
    site: Site
    symbols: Mapping[str, str] = field(default_factory=dict)
    scope: Mapping[str, Any] = field(default_factory=dict)
    caller: Frame | None = None
    blocks: list[b.Block] = field(default_factory=list)
    known: dict[str, Binding] = field(default_factory=dict)
    touched: list[int] = field(default_factory=list)
    display: b.Display | None = None
    # A procedure's result, and what is printed for it if it is assigned whole.
    returned: tuple[Traced, Traced] | None = None
    # A result that a check or a study has printed, so that assigning it says nothing new.
    told: Traced | None = None
    # An interpolation, and the figures of the table that it was made in.
    figures: tuple[e.Expr, int] | None = None

    @property
    def printing(self) -> bool:
        return not (self.run.hidden or self.site.hidden) and (self.caller is None or self.caller.printing)

    def at(self, site: Site) -> None:
        """Start a statement."""
        self.site, self.display, self.returned = site, None, None
        if self.touched:
            self.run.consumed.update(self.uses())

    def turn(self) -> None:
        self.run.turns += 1
        if self.run.turns > limits.LOOP_TURNS:
            raise LimitError(
                f"a problem's loops may turn {limits.LOOP_TURNS:,} times",
                hint="see that the loop ends; a long computation can go in a plain function",
            )

    def turned(self, item: Traced) -> Traced:
        """Count an item of a comprehension as a turn of a loop."""
        self.turn()
        return item

    def uses(self) -> tuple[int, ...]:
        """Hand over the steps that this statement has read."""
        touched, self.touched = self.touched, []
        return tuple(dict.fromkeys(touched) if len(touched) > 1 else touched)

    def add(self, block: b.Block) -> None:
        if self.printing:
            self.run.blocks += 1
            if self.run.blocks > limits.STEPS:
                raise LimitError(
                    f"a problem may print {limits.STEPS:,} steps",
                    hint="see that the loop ends; `with hidden():` keeps a long one off the page",
                )
            self.blocks.append(block)

    def symbol(self, name: str, *index: str) -> e.Symbol:
        return e.Symbol(name, self.symbols.get(name, ""), index)

    def touch(self, name: str, value: Any) -> Any:
        """Note that a name was read, where only a part of its value is wanted."""
        if (binding := self.known.get(name)) is not None:
            self.touched += binding.origins
        return value

    def name(self, name: str, value: Any) -> Traced:
        """Trace the reading of a name."""
        binding = self.known.get(name)
        if binding is not None and binding.value is value:
            self.touched += binding.origins
            size = binding.traced[0].amount.size
            if (
                size is (value._magnitude if type(value) is Quantity else value)
                and type(size) is not numpy.ndarray
            ):
                if not (self.run.solved and is_algebra(size)):
                    return binding.traced
                from calcsheet.authoring.unknowns import settled

                return settled(self, name, binding)
            if size is None or binding.traced[1] is not value or _same(binding.traced[0].amount, value):
                return binding.traced
        if type(value) is not Unit:
            return self.named(name, value)
        traced = e.Constant(split(value), as_found(1, self.run.settings.digits)), value
        self.known[name] = Binding(value, traced)
        return traced

    def named(self, name: str, value: Any, *index: str) -> Traced:
        """Trace a value that has a name but no step: a constant of the module, an attribute, an item."""
        if type(value) is float and value == math.pi and name.lower() in ("pi", "π"):
            return _PI
        constant, value = leaf(value)
        assert isinstance(constant, e.Constant)
        size = constant.amount.size
        if is_algebra(size):
            from calcsheet.authoring.unknowns import form_of

            return form_of(self, constant, constant.amount), value
        precision = constant.precision._replace(digits=self.run.settings.digits)
        if type(value) is Unit or size is None or name.startswith("_"):
            return replace(constant, precision=precision), value
        return e.Name(constant.amount, precision, self.symbol(name, *index)), value

    def facts(self, condition: e.Expr) -> tuple[b.Fact, ...]:
        """Give the true statements behind a condition, each with the unit to show it in."""
        facts = []
        last = self.blocks[-1] if self.blocks else None
        for sides, relations in truths(condition):

            def rank(side: e.Expr) -> int:
                if isinstance(side, e.Name):
                    return 0 if isinstance(last, b.Step) and side.origin == last.serial else 2
                bare_zero = side.amount.unit is ONE and not side.amount.size
                return 5 if bare_zero else 4 if isinstance(side, e.Constant) else 1 if is_settled(side) else 3

            facts.append(b.Fact(sides, relations, self.run.usage.shown(min(sides, key=rank)).unit))
        return tuple(facts)

    def branch(self, condition: Traced, leads: tuple[bool, bool], follows: bool = False) -> bool:
        """Take a branch, and print why. `leads` says, for false and for true, whether a step comes straight after."""
        taken = bool(condition[1])
        if self.printing and (facts := self.facts(condition[0])):
            uses = tuple(self.touched)
            note = "" if self.site.targets else self.site.note
            self.add(b.Reason(facts, leads[taken], follows, self.site.place, note, uses))
        return taken

    def in_statement(self, statement: bool | None) -> bool:
        """A picture or table belongs to the question unless some working has come before it."""
        if statement is not None:
            return statement
        return self.caller is None and not any(isinstance(block, _WORKING) for block in self.blocks)


def _same(amount: Amount, value: Any) -> bool:
    """Tell whether a list or an array still holds what it was given."""
    now = snapshot(value)
    if is_real(now.size) and is_real(amount.size):
        return now == amount
    if is_number(now.size) and is_number(amount.size):
        return now.unit is amount.unit and bool(numpy.array_equal(now.size, amount.size))
    return now.unit is amount.unit and repr(now.size) == repr(amount.size)


CURRENT: ContextVar[Frame | None] = ContextVar("frame", default=None)


def current(verb: str = "this") -> Frame:
    frame = CURRENT.get()
    if frame is None:
        raise ProblemError(f"{verb} works only inside a problem", hint="put it in a function marked @problem")
    return frame


def add_picture(
    subject: object, *, caption: str = "", label: str = "", statement: bool | None = None
) -> None:
    frame = current("a picture")
    frame.add(b.Picture(subject, frame.site.place, str(caption), str(label), frame.in_statement(statement)))


def name_of(value: Any) -> e.Symbol | None:
    """Find the symbol of the variable that holds this very object."""
    frame = CURRENT.get()
    if frame is None or isinstance(value, int | str | None):
        return None
    for binding in reversed(frame.known.values()):
        if binding.value is value and isinstance(binding.traced[0], e.Name | e.Unknown):
            return binding.traced[0].symbol
    return None


def beside(path: str | Path) -> Path:
    """Find a file from the problem's own folder, and note that the problem depends on it."""
    frame = CURRENT.get()
    if frame is None:
        return Path(path)
    found = Path(frame.site.place.file).parent / path
    frame.run.files.append(found)
    return found
