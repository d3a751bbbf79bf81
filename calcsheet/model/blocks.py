"""What a problem did, in order: its steps, checks, answers, prose, tables and pictures."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from calcsheet.errors import Place
from calcsheet.model.expression import Expr, Precision, Symbol
from calcsheet.model.settings import Settings
from calcsheet.units.compound import Amount, Compound

MEMBERS = ("symbol", "formula", "substitution", "result")

# Which assignment this is: a name, and how many times that name had been assigned before.
Slot: TypeAlias = tuple[str, int]


@dataclass(frozen=True, slots=True)
class Display:
    """What `show` can change about one step."""

    digits: int | None = None
    decimals: int | None = None
    symbol: str = ""
    members: tuple[str, ...] = MEMBERS
    terms: bool = False
    label: str = ""


@dataclass(frozen=True, slots=True)
class Step:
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


@dataclass(frozen=True, slots=True)
class Fact:
    """A chain of relations that is true, and the unit in which its sides are shown."""

    sides: tuple[Expr, ...]
    relations: tuple[str, ...]
    unit: Compound


@dataclass(frozen=True, slots=True)
class Check:
    """The facts say why: those of a failed `a >= b` say that a < b."""

    facts: tuple[Fact, ...]
    ok: bool
    place: Place
    note: str = ""
    uses: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Reason:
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


@dataclass(frozen=True, slots=True)
class Equation:
    """A relation that holds unknowns, and the `forms` of its sides with the known parts worked out."""

    sides: tuple[Expr, ...]
    relations: tuple[str, ...]
    forms: tuple[Expr, ...]
    place: Place
    note: str = ""


@dataclass(frozen=True, slots=True)
class Answer:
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


@dataclass(frozen=True, slots=True)
class Expectation:
    """A value that the author expects, as typed. It is never printed."""

    name: str
    amount: Amount
    typed: str
    place: Place


@dataclass(frozen=True, slots=True)
class Mention:
    """A value in prose, for the placeholder `{key}`. With a `symbol` it is written symbol = value."""

    key: str
    amount: Amount
    precision: Precision
    symbol: Symbol | None = None
    form: Expr | None = None


@dataclass(frozen=True, slots=True)
class Prose:
    source: str
    mentions: tuple[Mention, ...]
    place: Place


@dataclass(frozen=True, slots=True)
class Division:
    """The start of a part, a numbered step or a study's case."""

    kind: Literal["part", "step", "case"]
    mark: str
    words: Prose


@dataclass(frozen=True, slots=True)
class Column:
    """A table's column, headed by a symbol or by plain text. Its cells are numbers in `unit`, text or None."""

    head: Symbol | str
    cells: tuple[object, ...]
    unit: Compound
    precision: Precision
    change: bool = False


@dataclass(frozen=True, slots=True)
class Tabulation:
    columns: tuple[Column, ...]
    place: Place
    caption: str = ""
    label: str = ""
    statement: bool = False


@dataclass(frozen=True, slots=True)
class Picture:
    """A plot, sketch or image. One in the `statement` belongs to the question, so it gives no answer away."""

    subject: object
    place: Place
    caption: str = ""
    label: str = ""
    statement: bool = False


@dataclass(frozen=True, slots=True)
class Group:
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


@dataclass(frozen=True, slots=True)
class Record:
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
