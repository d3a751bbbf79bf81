"""What a problem did, in order: its steps, checks, answers, prose, tables and pictures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, TypeAlias

from msgspec import Struct

from calcsheet.errors import Place
from calcsheet.model.expression import Expr, Precision, Symbol
from calcsheet.model.settings import Settings
from calcsheet.units.compound import Amount, Compound

MEMBERS = ("symbol", "formula", "substitution", "result")

# Which assignment this is: a name, and how many times that name had been assigned before.
Slot: TypeAlias = tuple[str, int]


class Display(Struct, frozen=True):
    """What `show` can change about one step."""

    digits: int | None = None
    decimals: int | None = None
    symbol: str = ""
    members: tuple[str, ...] = MEMBERS
    terms: bool = False
    label: str = ""


class Step(Struct, frozen=True):
    """symbol = expression = amount. A given is a step too. `uses` holds the serials of the steps that it read.

    A result that still holds unknowns has a `form`, with the known parts worked out. `relation` is ≤ or ≥
    where an inequality was solved.
    """

    serial: int
    name: str
    symbol: Symbol | None
    expr: Expr
    amount: Amount
    precision: Precision
    place: Place
    note: str = ""
    display: Display = Display()
    uses: tuple[int, ...] = ()
    form: Expr | None = None
    relation: str = "="
    taken: bool = False


class Fact(Struct, frozen=True):
    """A chain of relations that is true, and the unit in which its sides are shown."""

    sides: tuple[Expr, ...]
    relations: tuple[str, ...]
    unit: Compound


class Check(Struct, frozen=True):
    """The facts say why: those of a failed `a >= b` say that a < b."""

    facts: tuple[Fact, ...]
    ok: bool
    place: Place
    note: str = ""
    uses: tuple[int, ...] = ()


class Reason(Struct, frozen=True):
    """Why a branch was taken. It `leads` to the block after it, and `follows` on from the reason before it.

    One that `confirms` shows a root put back into its equation.
    """

    facts: tuple[Fact, ...]
    leads: bool
    follows: bool
    place: Place
    note: str = ""
    uses: tuple[int, ...] = ()
    confirms: bool = False


class Equation(Struct, frozen=True):
    """A relation that holds unknowns, and the `forms` of its sides with the known parts worked out."""

    sides: tuple[Expr, ...]
    relations: tuple[str, ...]
    forms: tuple[Expr, ...]
    place: Place
    note: str = ""


class Answer(Struct, frozen=True):
    """A boxed result. `tolerance` is a fraction of the answer, or an amount either side of it."""

    name: str
    symbol: Symbol
    amount: Amount
    precision: Precision
    place: Place
    part: str = ""
    note: str = ""
    origin: int | None = None
    slot: Slot | None = None
    uses: tuple[int, ...] = ()
    tolerance: float | Amount = 0.01
    points: float = 1
    form: Expr | None = None


class Expectation(Struct, frozen=True):
    """A value that the author expects, as typed. It is never printed."""

    name: str
    amount: Amount
    typed: str
    place: Place


class Mention(Struct, frozen=True):
    """A value in prose, for the placeholder `{key}`. With a `symbol` it is written symbol = value."""

    key: str
    amount: Amount
    precision: Precision
    symbol: Symbol | None = None
    form: Expr | None = None


class Prose(Struct, frozen=True):
    source: str
    mentions: tuple[Mention, ...]
    place: Place


class Division(Struct, frozen=True):
    """The start of a part, a numbered step or a study's case."""

    kind: Literal["part", "step", "case"]
    mark: str
    words: Prose


class Column(Struct, frozen=True):
    """A table's column, headed by a symbol or by plain text. Its cells are numbers in `unit`, text or None."""

    head: Symbol | str
    cells: tuple[object, ...]
    unit: Compound
    precision: Precision
    change: bool = False


class Tabulation(Struct, frozen=True):
    columns: tuple[Column, ...]
    place: Place
    caption: str = ""
    label: str = ""
    statement: bool = False


class Picture(Struct, frozen=True):
    """A plot, sketch or image. One in the `statement` belongs to the question, so it gives no answer away."""

    subject: object
    place: Place
    caption: str = ""
    label: str = ""
    statement: bool = False


class Group(Struct, frozen=True):
    """One call of a procedure. Where it repeats an earlier call it is printed briefly, as what differs.

    The first so many blocks are its `arguments`.
    """

    name: str
    blocks: tuple[Block, ...]
    arguments: int = 0
    repeats: Group | None = None


Block: TypeAlias = (
    Step | Check | Reason | Equation | Answer | Expectation | Prose | Division | Tabulation | Picture | Group
)


class Record(Struct, frozen=True):
    """All that one run of a problem computed. `consumed` holds steps that prose, pictures or plain code read.

    Where `answers_branch`, even the names of the answers tell how the working went.
    """

    id: str
    title: str
    place: Place
    statement: Prose
    givens: tuple[Step, ...]
    blocks: tuple[Block, ...]
    settings: Settings
    consumed: frozenset[int] = frozenset()
    answers_branch: bool = False


def flattened(blocks: tuple[Block, ...]) -> Iterator[Block]:
    """Visit blocks in order, those of procedures included."""
    for block in blocks:
        if isinstance(block, Group):
            yield from flattened(block.blocks)
        else:
            yield block


def keyed_answers(record: Record) -> dict[str, Answer]:
    """Key the answers by name: "a.P" where several parts answer P, and "P.2" for a repeat within a part."""
    answers = [block for block in flattened(record.blocks) if isinstance(block, Answer)]
    parts: dict[str, set[str]] = {}
    for answer in answers:
        parts.setdefault(answer.name, set()).add(answer.part)
    keyed: dict[str, Answer] = {}
    counts: dict[str, int] = {}
    for answer in answers:
        key = f"{answer.part}.{answer.name}" if answer.part and len(parts[answer.name]) > 1 else answer.name
        counts[key] = counts.get(key, 0) + 1
        keyed[key if counts[key] == 1 else f"{key}.{counts[key]}"] = answer
    return keyed
