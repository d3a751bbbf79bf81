"""A problem as it looks on the page, in no particular format. Templates print this and nothing else.

Every `str` here is plain text, which each format must escape.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

from msgspec import Struct

from calcsheet.errors import Place
from calcsheet.model.settings import Words
from calcsheet.notation.tree import Fence, Func, Grid, Node, Op, Row, Space, Text, items_of


class Run(Struct, frozen=True):
    """A stretch of text. `link` is a URL, or "#label" for a numbered figure, table or equation."""

    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    link: str = ""


class Maths(Struct, frozen=True):
    node: Node


class Break(Struct, frozen=True):
    """A forced line break."""


class Cite(Struct, frozen=True):
    """`[@label]` in prose. Numbering turns it into a linked `Run` before any template sees it."""

    label: str


Span: TypeAlias = Run | Maths | Break | Cite
Spans: TypeAlias = tuple[Span, ...]

# A "symbol" is being defined by the members after it; a "side" is being compared.
Role = Literal["symbol", "formula", "substitution", "terms", "result", "side"]
Verdict = Literal["ok", "ng", "governs", "taken"]


class Cases(Struct, frozen=True):
    """A brace of worked lines, after the word max or min (or after nothing)."""

    function: str
    lines: tuple[Line, ...]


class Member(Struct, frozen=True):
    """One link of a chain, with the relation before it: "" for the first, else =, ≥, ⇒, or "," for a new clause."""

    relation: str
    maths: Node | Cases
    role: Role


class Line(Struct, frozen=True):
    """A chain such as symbol = formula = substitution = result. `verdict` names a field of `Words`."""

    members: tuple[Member, ...]
    verdict: Verdict | None = None
    note: str = ""
    boxed: bool = False
    label: str = ""
    number: str = ""
    place: Place | None = None


class Paragraph(Struct, frozen=True):
    spans: Spans
    place: Place | None = None


class Display(Struct, frozen=True):
    """`$$…$$` in prose."""

    node: Node
    place: Place | None = None


class Items(Struct, frozen=True):
    """A list: numbered from `start`, or with bullets where that is None."""

    items: tuple[tuple[Block, ...], ...]
    start: int | None = None


class Code(Struct, frozen=True):
    text: str


class Heading(Struct, frozen=True):
    """A part "(a)", a "Step 1.", a "Case 2" or a Markdown heading (no `mark`), with any words after it."""

    kind: Literal["part", "step", "case", "section"]
    mark: str
    spans: Spans = ()
    place: Place | None = None


class Inset(Struct, frozen=True):
    """A procedure's working, set in from the margin since its symbols are its own. It may run over pages."""

    blocks: tuple[Block, ...]


class Table(Struct, frozen=True):
    """A column's numbers come with equal decimals, so aligning them right aligns their points.

    `number` is the caption's whole lead, such as "Table 3", or empty.
    """

    head: tuple[Spans, ...]
    rows: tuple[tuple[Spans, ...], ...]
    align: tuple[Literal["left", "center", "right"], ...]
    caption: Spans = ()
    label: str = ""
    number: str = ""
    place: Place | None = None


class Figure(Struct, frozen=True):
    """A picture: `calcsheet.figures.draw(subject, settings)` gives its image. `number` is as for a table."""

    subject: object
    caption: Spans = ()
    label: str = ""
    number: str = ""
    place: Place | None = None


class Room(Struct, frozen=True):
    """Blank space for a student's working, so many lines high."""

    lines: int


Block: TypeAlias = Line | Paragraph | Display | Items | Code | Heading | Inset | Table | Figure | Room


class Sheet(Struct, frozen=True):
    """One problem. `find` holds the symbols asked for; `key` is the body of the short answer key."""

    id: str
    title: str
    statement: tuple[Block, ...]
    givens: tuple[Line, ...]
    find: tuple[Node, ...]
    body: tuple[Block, ...]
    key: tuple[Block, ...] = ()
    place: Place | None = None


def unbroken(line: Line, words: Words) -> Row:
    """Set a line's members as one row, for formats that do not break lines. Its own verdict is left out."""
    items: list[Node] = []
    for member in line.members:
        if member.relation == ",":
            items += (Op(","), Space(1))
        elif member.relation:
            items.append(Op(member.relation))
        if isinstance(member.maths, Cases):
            rows = tuple(
                (unbroken(case, words), Text(f"({getattr(words, case.verdict)})" if case.verdict else ""))
                for case in member.maths.lines
            )
            if member.maths.function:
                items.append(Func(member.maths.function))
            items.append(Fence(Grid(rows, "cases"), "{", ""))
        else:
            items += items_of(member.maths)
    return Row(tuple(items))
