"""Lay a sheet out for paper, as a flat list of blocks that both engines print one after another.

Everything that the engines might decide differently is settled here: indents, line breaks, column widths,
what sits side by side, and what must stay on a page with the block after it.
"""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING, ClassVar

from calcsheet.errors import CalcsheetError
from calcsheet.notation import sheet as blocks
from calcsheet.notation.sheet import Block, Figure, Heading, Items, Line, Maths, Paragraph, Run, Sheet, Spans
from calcsheet.publish.columns import Columns, Fitted, columns, fitted
from calcsheet.publish.document import Document
from calcsheet.publish.look import Look
from calcsheet.publish.widths import BOLD, span_width, text_width
from calcsheet.publish.workings import Beside, Working, displays, side_by_side, workings

if TYPE_CHECKING:
    from calcsheet.figures import Image

_FIGURE_GAP = 14


@dataclass(frozen=True, slots=True)
class Prose:
    """A paragraph, heading or caption. `mark` is a heading's "(a)" or a caption's "Table 3"."""

    kind: str
    spans: Fitted
    mark: str = ""
    label: str = ""


@dataclass(frozen=True, slots=True)
class Listing:
    kind: ClassVar[str] = "code"
    lines: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Gallery:
    """Pictures side by side: the path and the width of each."""

    kind: ClassVar[str] = "figure"
    pictures: tuple[tuple[str, float], ...]
    label: str = ""


@dataclass(frozen=True, slots=True)
class Blank:
    kind: ClassVar[str] = "room"
    lines: int


@dataclass(frozen=True, slots=True)
class Placed:
    """A block, set in by `indent` points, with a list's `marker` or a `lead` word hanging in that indent."""

    block: Prose | Working | Beside | Listing | Columns | Gallery | Blank
    indent: float = 0
    keep: bool = False
    marker: str = ""
    lead: str = ""
    bold: bool = False
    # The height that must be free on the page for this block and the start of the table that it is tied to.
    need: float = 0


@dataclass(frozen=True, slots=True)
class Layout:
    """`store` keeps an image in the form that the engine wants, and gives its path."""

    document: Document
    look: Look
    store: Callable[[Image], str]

    def sheet(self, sheet: Sheet) -> list[Placed]:
        words = self.document.settings.words
        placed = list(self.blocks(sheet.statement, 0, self.look.bold_statement))
        if sheet.givens:
            indent = self.lead_indent()
            rows = side_by_side(sheet.givens, self.look.width - indent, self.look, words)
            placed += self.led(words.given, [Placed(row, indent) for row in rows])
        if sheet.find:
            spans = tuple(span for node in sheet.find for span in (Run(",  "), Maths(node)))[1:]
            placed += self.led(words.find, [self.prose("paragraph", spans, self.lead_indent())])
        worked = any(not isinstance(block, blocks.Room) for block in sheet.body)
        if worked and (self.document.homework or (self.look.solution_heading and placed)):
            placed.append(Placed(Prose("section", (), words.solution), keep=True))
        placed += self.blocks(sheet.body, 0)
        if placed:
            placed[-1] = replace(placed[-1], keep=False)
        return self.tied_to_tables(placed)

    def tied_to_tables(self, placed: list[Placed]) -> list[Placed]:
        """LaTeX's long tables choose their own page, whatever is tied to them, so ask for the room first."""
        for end, item in enumerate(placed):
            if isinstance(item.block, Columns):
                start, lines = end, 5.0
                while start and placed[start - 1].keep:
                    start -= 1
                    block = placed[start].block
                    spans = block.spans if isinstance(block, Prose) else ()
                    ems = sum(
                        span_width(span, self.look.hand) for span in spans if isinstance(span, Run | Maths)
                    )
                    lines += 2 + ems * BOLD * self.look.size / self.look.width
                if start < end:
                    placed[start] = replace(
                        placed[start], need=min(lines * self.look.baseline, self.look.height / 2)
                    )
        return placed

    def lead_indent(self) -> float:
        """Give the indent after the words Given and Find, which are headings instead where they are long."""
        words = self.document.settings.words
        ems = max(text_width(word, self.look.hand) for word in (words.given, words.find)) * BOLD + 1.2
        return (
            self.look.indent
            if self.document.homework or ems > 9
            else max(ems * self.look.size, self.look.indent + 1)
        )

    def led(self, word: str, rows: list[Placed]) -> list[Placed]:
        if rows[0].indent == self.look.indent:
            return [Placed(Prose("section", (), word), keep=True), *rows]
        return [replace(rows[0], lead=word), *rows[1:]]

    def prose(self, kind: str, spans: Spans, indent: float, mark: str = "", label: str = "") -> Placed:
        room = self.look.width - indent
        return Placed(
            Prose(kind, fitted(spans, room, self.look.size * BOLD, self.look.hand), mark, label), indent
        )

    def blocks(self, source: Sequence[Block], indent: float, bold: bool = False) -> Iterator[Placed]:
        indent = min(indent, self.look.width / 3)
        for kind, group in groupby(_run_in(source), type):
            run = list(group)
            if kind is Figure:
                yield from self.figures(block for block in run if isinstance(block, Figure))
            elif kind is Line and self.look.compact:
                lines = [block for block in run if isinstance(block, Line)]
                inner = indent + self.look.indent
                for row in side_by_side(
                    lines, self.look.width - inner, self.look, self.document.settings.words
                ):
                    yield Placed(row, inner, isinstance(row, Working) and row.tied)
            else:
                for block in run:
                    yield from self.block(block, indent, bold)

    def block(self, block: Block, indent: float, bold: bool) -> Iterator[Placed]:
        look = self.look
        inner = indent + look.indent
        match block:
            case Line():
                for working in workings(block, look.width - inner, look, self.document.settings.words):
                    yield Placed(working, inner, working.tied)
            case blocks.Display(node):
                yield from (Placed(working, indent) for working in displays(node, look.width - indent, look))
            case Paragraph(spans):
                yield replace(self.prose("paragraph", spans, indent), keep=_leads_on(spans), bold=bold)
            case Heading(kind, mark, spans):
                yield replace(self.prose(kind, spans, indent, mark), keep=True, bold=bold)
            case Items():
                yield from self.items(block, indent, bold)
            case blocks.Inset(inside):
                yield from self.blocks(inside, inner, bold)
            case blocks.Code(text):
                letters = int((look.width - inner) / (0.56 * look.size))
                rows = text.expandtabs(4).splitlines()
                wrapped = (textwrap.wrap(row, letters, drop_whitespace=False) or [""] for row in rows)
                yield Placed(Listing(tuple(row for parts in wrapped for row in parts)), inner)
            case blocks.Table():
                if block.caption or block.number or block.label:
                    yield replace(
                        self.prose("caption", block.caption, 0, block.number, block.label), keep=True
                    )
                if block.head or block.rows:
                    yield Placed(columns(block, look))
            case blocks.Room(lines):
                yield Placed(Blank(lines))

    def items(self, items: Items, indent: float, bold: bool) -> Iterator[Placed]:
        markers = ["•" if items.start is None else f"{items.start + n}." for n in range(len(items.items))]
        widest = max((text_width(marker, self.look.hand) for marker in markers), default=0)
        inner = min(indent + (BOLD * widest + 1) * self.look.size, self.look.width / 3)
        for marker, item in zip(markers, items.items, strict=True):
            rows = list(self.blocks(item, inner, bold))
            if not item or not isinstance(item[0], Paragraph):
                rows.insert(0, replace(self.prose("paragraph", (), inner), keep=bool(item)))
            yield replace(rows[0], marker=marker)
            yield from rows[1:]

    def figures(self, figures: Iterable[Figure]) -> Iterator[Placed]:
        from calcsheet.figures import draw

        row: list[tuple[str, float]] = []
        for figure in figures:
            try:
                image = draw(figure.subject, self.document.settings)
                path = self.store(image)
            except CalcsheetError as error:
                raise error.at(figure.place) if figure.place else error from None
            wide = min(image.width, self.look.width, image.width * 0.7 * self.look.height / image.height)
            captioned = bool(figure.caption or figure.number)
            alone = captioned or figure.label
            if row and (alone or sum(w + _FIGURE_GAP for _, w in row) + wide > self.look.width):
                yield Placed(Gallery(tuple(row)))
                row = []
            if alone:
                yield Placed(Gallery(((path, wide),), figure.label), keep=captioned)
            else:
                row.append((path, wide))
            if captioned:
                yield self.prose("caption", figure.caption, 0, figure.number)
        if row:
            yield Placed(Gallery(tuple(row)))


def _leads_on(spans: Spans) -> bool:
    return bool(spans) and isinstance(spans[-1], Run) and spans[-1].text.rstrip().endswith((":", "："))


def _run_in(source: Sequence[Block]) -> list[Block]:
    """Let a bare "(a)" open the paragraph after it, rather than stand on a line of its own."""
    joined: list[Block] = []
    for block in source:
        last = joined[-1] if joined else None
        if isinstance(block, Paragraph) and isinstance(last, Heading) and last.mark and not last.spans:
            joined[-1] = replace(last, spans=block.spans)
        else:
            joined.append(block)
    return joined
