"""Print a document as Markdown whose maths GitHub, KaTeX and MathJax all accept."""

from __future__ import annotations

import base64
import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.model.settings import Settings
from calcsheet.notation.latex import to_latex
from calcsheet.notation.sheet import (
    Block,
    Code,
    Display,
    Figure,
    Heading,
    Inset,
    Items,
    Line,
    Maths,
    Paragraph,
    Room,
    Run,
    Spans,
    Table,
)
from calcsheet.notation.tree import RELATIONS, Node, Op, Row, Space, Styled, Text
from calcsheet.publish import flowing
from calcsheet.publish.breaking import break_line
from calcsheet.publish.document import Document, Files
from calcsheet.publish.look import Look, look_of
from calcsheet.publish.markdown_inline import display_maths, escape, inline
from calcsheet.publish.pictures import drawn
from calcsheet.publish.templating import Language, Verbatim, render
from calcsheet.publish.terminal import spans_text
from calcsheet.publish.widths import text_width, width
from calcsheet.publish.workings import styled

if TYPE_CHECKING:
    from calcsheet.figures import Image

# GitHub's column and a notebook's output are about this many ems of maths wide.
_ROOM = 40
_HEAD = 6
# A note with anything else in it is safe only outside the maths.
_PLAIN_NOTE = re.compile(r"[A-Za-z0-9 .,;:'()/=+-]{1,40}")
_RULES = {"left": ":--", "center": ":-:", "right": "--:"}

MARKDOWN = Language(
    "markdown",
    escape,
    filters={
        "anchor": lambda sheet: Verbatim(flowing.sheet_anchor(sheet)),
        "chapter_title": flowing.chapter_title,
        "heads_solution": flowing.heads_solution,
    },
)


def markdown_files(document: Document, name: str) -> Files:
    pictures: Files = {}

    def store(image: Image) -> str:
        svg = image.svg()
        # Named for its content, so that manuals can share a folder.
        path = f"figures/{hashlib.sha256(svg).hexdigest()[:12]}.svg"
        pictures[path] = svg
        return path

    text = _page(document, name, store, github=True)
    return {f"{name}.md": text.encode("utf-8", "replace"), **pictures}


def notebook_markdown(document: Document) -> str:
    """Give Markdown that stands alone, with its pictures inside it and none of GitHub's own syntax."""

    def store(image: Image) -> str:
        return f"data:image/png;base64,{base64.b64encode(image.png()).decode('ascii')}"

    return _page(document, "", store, github=False)


def _page(document: Document, name: str, store: Callable[[Image], str], github: bool) -> str:
    settings = document.settings
    printer = _Printer(settings, look_of(settings), store, github)
    text = render(
        "markdown/page.md",
        MARKDOWN,
        settings.templates,
        document=document,
        settings=settings,
        words=settings.words,
        name=name,
        look=printer.look,
        particulars=flowing.particulars(document) if github else (),
        title=(settings.title or (name if document.book else "")) if github else "",
        blocks=lambda blocks: Verbatim(printer.blocks(blocks)),
        givens=lambda lines: Verbatim(printer.givens(lines)),
        maths=lambda node: Verbatim(printer.prose((Maths(node),))),
    )
    return text.strip() + "\n"


class _Printer(Struct, frozen=True):
    settings: Settings
    look: Look
    store: Callable[[Image], str]
    github: bool
    quoted: bool = False

    def display(self, *lines: str) -> str:
        return display_maths(lines, self.github, self.quoted)

    def prose(self, spans: Spans) -> str:
        return inline(spans, self.github)

    def blocks(self, blocks: Sequence[Block]) -> str:
        parts: list[str] = []
        for is_line, group in groupby(blocks, lambda block: isinstance(block, Line)):
            run = list(group)
            if is_line:
                parts += self.lines([block for block in run if isinstance(block, Line)])
                continue
            for before, block in zip([None, *run], run, strict=False):
                # Two lists in a row would be read as one.
                parts += ["<!-- -->"] if isinstance(block, Items) and isinstance(before, Items) else []
                parts.append(self.block(block))
        return "\n\n".join(filter(None, parts))

    def block(self, block: Block) -> str:
        match block:
            case Line():
                return "\n\n".join(self.lines([block]))
            case Paragraph(spans):
                return self.prose(spans)
            case Display(node):
                return self.display(to_latex(node))
            case Items(items, start):
                marks = ["- " if start is None else f"{start + index}. " for index in range(len(items))]
                texts = [self.blocks(item) for item in items]
                between = "\n\n" if any("\n" in text for text in texts) else "\n"
                return between.join(map(_hung, marks, texts))
            case Code(text):
                fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
                return f"{fence}\n{text}\n{fence}"
            case Heading("section", mark, spans):
                return "#### " + self.prose((Run(mark and f"{mark} "), *spans))
            case Heading(_, mark, spans):
                return self.prose((Run(mark, bold=True), Run(" "), *spans))
            case Inset(blocks):
                inside = replace(self, quoted=True).blocks(blocks)
                return "\n".join(f"> {text}".rstrip() for text in inside.split("\n"))
            case Table():
                return "\n\n".join(
                    filter(None, (_target(block.label), self.caption(block), self.table(block)))
                )
            case Figure():
                return "\n\n".join(
                    filter(None, (_target(block.label), self.figure(block), self.caption(block)))
                )
            case Room(lines):
                return "<br>" * lines + "&nbsp;"

    def givens(self, lines: Sequence[Line]) -> str:
        """Run the givens on in one paragraph, which wraps; one with a note has a line to itself."""
        if any(line.boxed or line.verdict or line.number or line.label for line in lines):
            return f"\n\n{self.blocks(lines)}"
        paragraphs = []
        for noted, group in groupby(lines, lambda line: bool(line.note)):
            texts = []
            for line in group:
                (strip,) = break_line(styled(line, self.look), 1e6, False, self.settings.words)
                note = (Run("\N{EM SPACE}"), Run(line.note, italic=True)) if noted else ()
                texts.append(self.prose((Maths(Row(flowing.strip_items(strip, self.settings.words))), *note)))
            paragraphs.append(("\n\n" if noted else ", &ensp; ").join(texts))
        return "\n\n".join(paragraphs)

    def lines(self, lines: Sequence[Line]) -> Iterator[str]:
        """Set neighbouring lines as one display, aligned at their first relations."""
        rows: list[tuple[str, str]] = []

        def flushed() -> Iterator[str]:
            if len(rows) == 1:
                yield self.display(" ".join(rows[0]).strip())
            elif rows:
                *above, last = (f"{head} &{rest}".lstrip() for head, rest in rows)
                body = [*(rf"{text} \\" for text in above), last]
                yield self.display(r"\begin{aligned}", *body, r"\end{aligned}")
            rows.clear()

        for line in lines:
            inside = bool(_PLAIN_NOTE.fullmatch(line.note))
            own = self.rows(line, line.note if inside else "")
            alone = not own[0][0]
            if alone or line.label:
                yield from flushed()
                yield _target(line.label)
            rows += own
            if alone or (line.note and not inside):
                yield from flushed()
                yield "" if inside else self.prose((Run(line.note, italic=True),))
        yield from flushed()

    def rows(self, line: Line, note: str) -> list[tuple[str, str]]:
        """Break a line, and give each row's LaTeX on the two sides of the point of alignment."""
        words = self.settings.words
        remarks = [line.verdict and f"({getattr(words, line.verdict)})", note, line.number]
        after = tuple(node for text in remarks if text for node in (Space(1), Text(text)))
        room = _ROOM - sum(1 + text_width(text, False) for text in remarks if text)
        strips = break_line(styled(line, self.look), max(room, _ROOM / 2), False, words)
        rows = [flowing.strip_items(strip, words) for strip in strips]
        head: tuple[Node, ...] = ()
        if line.boxed:
            rows[-1] = (Styled(Row(rows[-1]), "boxed"),)
        at = next((n for n, item in enumerate(rows[0]) if isinstance(item, Op) and item.text in RELATIONS), 0)
        if width(Row(rows[0][:at]), False) <= _HEAD:
            head, rows[0] = rows[0][:at], rows[0][at:]
        rows[-1] += after
        texts = [
            (r"\quad " if index and not (strip.ghost and head and not strip.hang) else "")
            + _carried(items, index)
            for index, (strip, items) in enumerate(zip(strips, rows, strict=True))
        ]
        return [(to_latex(Row(head)) if head and not index else "", text) for index, text in enumerate(texts)]

    def caption(self, block: Table | Figure) -> str:
        lead = block.number + ("." if block.number and block.caption else "")
        return self.prose((Run(lead, bold=True), Run(" "), *block.caption))

    def table(self, table: Table) -> str:
        def line(cells: Sequence[Spans]) -> str:
            texts = [inline(cell, self.github, cell=True) for cell in cells]
            return f"| {' | '.join(texts + [''] * (len(table.align) - len(texts)))} |"

        rule = f"| {' | '.join(_RULES[side] for side in table.align)} |"
        return "\n".join([line(table.head), rule, *map(line, table.rows)]) if table.align else ""

    def figure(self, figure: Figure) -> str:
        image = drawn(figure, self.settings)
        words = image.description or spans_text(figure.caption) or figure.number or self.settings.words.figure
        if self.github:
            return f"![{escape(words)}]({self.store(image)})"
        # The picture is finer than a screen, so it must be told its size. Its ink needs a pale ground.
        words = re.sub(r"[^\w ]", lambda other: f"&#{ord(other[0])};", words)
        size = f'width="{round(image.width * 4 / 3)}" style="background-color:white"'
        return f'<img src="{self.store(image)}" alt="{words}" {size}>'


def _carried(items: tuple[Node, ...], index: int) -> str:
    """An empty group before a continued row's sign keeps it from being set as unary."""
    text = to_latex(Row(items))
    return "{}" + text if index and text.startswith(("+", "-", r"\times", r"\pm")) else text


def _target(label: str) -> str:
    return f'<a id="{flowing.label_anchor(label)}"></a>' if label else ""


def _hung(mark: str, text: str) -> str:
    return mark + re.sub(r"\n(?=.)", "\n" + " " * len(mark), text)
