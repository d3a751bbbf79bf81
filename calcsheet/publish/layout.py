"""Lay a sheet out for paper, as a flat list of blocks that both engines print one after another.

Everything that the engines might decide differently is settled here: indents, line breaks, column widths,
what sits side by side, and what must stay on a page with the block after it.
"""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.model.settings import Words
from calcsheet.notation import sheet as blocks
from calcsheet.notation.sheet import Block, Figure, Heading, Items, Line, Maths, Paragraph, Run, Sheet, Spans
from calcsheet.notation.tree import Node, Op, Row, Space
from calcsheet.publish.columns import columns, fitted
from calcsheet.publish.document import Document
from calcsheet.publish.exhibits import Exhibit, closing_exhibits, fits_column, side_by_side, split
from calcsheet.publish.look import Look
from calcsheet.publish.pacing import SET_OFF, paced
from calcsheet.publish.pictures import drawn
from calcsheet.publish.placed import GUTTER, Blank, Gallery, Listing, Placed, Prose
from calcsheet.publish.tabs import in_columns, in_rows, with_answers_abreast
from calcsheet.publish.widths import BOLD, text_width
from calcsheet.publish.workings import Working, displays

if TYPE_CHECKING:
    from calcsheet.figures import Image


class Layout(Struct, frozen=True):
    """`store` keeps an image in the form that the engine wants, and gives its path.

    An engine that can set things `abreast` gets boxed answers in a row, and the givens beside their figure.
    """

    document: Document
    look: Look
    store: Callable[[Image], str]
    abreast: bool = False

    @property
    def words(self) -> Words:
        return self.document.settings.words

    def sheet(self, sheet: Sheet) -> list[Placed]:
        question = self.question(sheet)
        body = list(self.blocks(sheet.body, 0))
        if all(isinstance(item.block, Blank) for item in body):
            question[-1:] = [replace(item, keep=True) for item in question[-1:]]
        elif self.document.homework or (self.look.solution_heading and question):
            # Where the answer is all in words, the heading opens its first paragraph.
            opens = isinstance(sheet.body[0], Paragraph) and not (sheet.givens or sheet.find)
            opening = body.pop(0) if opens and isinstance(body[0].block, Prose) else None
            spans = opening.block.spans if opening and isinstance(opening.block, Prose) else ()
            heading = Prose("section", spans, self.words.solution)
            body.insert(0, Placed(heading, keep=opening.keep if opening else True))
        else:
            body[0] = replace(body[0], above=2.5 if sheet.givens or sheet.find else 1)
        return paced([*question, *body], self.look)

    def question(self, sheet: Sheet) -> list[Placed]:
        """Give the statement, the givens and what to find. A short question is not parted over two pages."""
        statement = list(self.blocks(sheet.statement, 0, self.look.bold_statement))
        ruled = self.look.hand and self.document.settings.background == "ruled"
        exhibits = closing_exhibits(statement, self.look) if self.abreast and not ruled else []
        words = statement[: len(statement) - sum(len(each.placed) for each in exhibits)]
        shown = self.beside_givens(sheet, exhibits[0]) if len(exhibits) == 1 and sheet.givens else []
        if not shown:
            data = self.data(sheet)
            data[:1] = [replace(item, above=2) for item in data[:1]]
            shown = [*(side_by_side(exhibits, self.look) or statement[len(words) :]), *data]
        question = [*words, *shown]
        return [*(replace(item, keep=True) for item in question[:-1]), *question[-1:]]

    def beside_givens(self, sheet: Sheet, exhibit: Exhibit) -> list[Placed]:
        narrow = replace(self.look, right=self.look.right + exhibit.width + GUTTER)
        data = replace(self, look=narrow).data(sheet)
        return split(data, exhibit.placed, narrow.width, self.look) if fits_column(data, narrow) else []

    def data(self, sheet: Sheet) -> list[Placed]:
        """The words Given and Find hang beside their rows, or head them where they are long."""
        look, words = self.look, self.words
        ems = max(text_width(word, look.hand) for word in (words.given, words.find)) * BOLD + 1.2
        headed = ems > 9
        indent = look.indent if headed else max(ems * look.size, look.indent)
        givens = [Placed(row, indent) for row in in_columns(sheet.givens, look.width - indent, look, words)]
        find = [self.prose("paragraph", _listed(sheet.find), indent)] if sheet.find else []
        placed: list[Placed] = []
        for word, rows in ((words.given, givens), (words.find, find)):
            if rows and headed:
                placed += [Placed(Prose("section", (), word), keep=True), *rows]
            elif rows:
                placed += [replace(rows[0], lead=word), *rows[1:]]
        return placed

    def prose(self, kind: str, spans: Spans, indent: float, mark: str = "", label: str = "") -> Placed:
        room = self.look.width - indent
        return Placed(
            Prose(kind, fitted(spans, room, self.look.size * BOLD, self.look.hand), mark, label), indent
        )

    def blocks(self, source: Sequence[Block], indent: float, bold: bool = False) -> Iterator[Placed]:
        indent = min(indent, self.look.width / 3)
        for kind, group in groupby(source, type):
            run = list(group)
            if kind is Figure:
                yield from self.figures(block for block in run if isinstance(block, Figure))
            elif kind is Line:
                yield from self.lines([block for block in run if isinstance(block, Line)], indent)
            else:
                for block in run:
                    yield from self.block(block, indent, bold)

    def lines(self, lines: Sequence[Line], indent: float) -> Iterator[Placed]:
        inner = indent + self.look.indent
        room = self.look.width - inner
        rows = in_rows(lines, room, self.look, self.words)
        for row in with_answers_abreast(rows, room, self.look) if self.abreast else rows:
            yield Placed(row, inner, isinstance(row, Working) and row.tied)

    def block(self, block: Block, indent: float, bold: bool) -> Iterator[Placed]:
        look = self.look
        inner = indent + look.indent
        match block:
            case blocks.Display(node):
                yield from (Placed(working, indent) for working in displays(node, look.width - indent, look))
            case Paragraph(spans):
                yield replace(self.prose("paragraph", spans, indent), keep=_leads_on(spans), bold=bold)
            case Heading("section", mark, spans):
                bolder = tuple(replace(span, bold=True) if isinstance(span, Run) else span for span in spans)
                yield replace(self.prose("section", bolder, indent, mark), keep=True)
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
                captioned = bool(block.caption or block.number or block.label)
                if captioned:
                    caption = self.prose("caption", block.caption, 0, block.number, block.label)
                    yield replace(caption, keep=True, above=SET_OFF)
                if block.head or block.rows:
                    yield Placed(columns(block, look), above=1 if captioned else SET_OFF)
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
        row: list[Gallery] = []
        for figure in figures:
            image = drawn(figure, self.document.settings)
            path = self.store(image)
            scale = min(1, self.look.width / image.width, 0.7 * self.look.height / image.height)
            picture = Gallery(((path, scale * image.width),), scale * image.height, figure.label)
            captioned = bool(figure.caption or figure.number)
            alone = captioned or figure.label
            if row and (alone or _joined([*row, picture]).width > self.look.width):
                yield Placed(_joined(row), above=SET_OFF)
                row = []
            if alone:
                yield Placed(picture, keep=captioned, above=SET_OFF)
            else:
                row.append(picture)
            if captioned:
                yield self.prose("caption", figure.caption, 0, figure.number)
        if row:
            yield Placed(_joined(row), above=SET_OFF)


def _joined(row: Sequence[Gallery]) -> Gallery:
    return Gallery(
        tuple(picture for each in row for picture in each.pictures), max(each.height for each in row)
    )


def _leads_on(spans: Spans) -> bool:
    return bool(spans) and isinstance(spans[-1], Run) and spans[-1].text.rstrip().endswith((":", "："))


def _listed(symbols: Sequence[Node]) -> Spans:
    spaced = [Row((symbol, Op(","), Space(0.2))) for symbol in symbols[:-1]]
    return tuple(span for node in (*spaced, symbols[-1]) for span in (Run(" "), Maths(node)))[1:]
