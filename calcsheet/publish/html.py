"""Print a document as one web page that needs no network and no script."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import groupby
from typing import TYPE_CHECKING, TypeAlias

from calcsheet.notation import fonts
from calcsheet.notation.mathml import UNKNOWN_MACRO
from calcsheet.notation.sheet import (
    Block,
    Break,
    Cases,
    Figure,
    Heading,
    Line,
    Maths,
    Member,
    Paragraph,
    Run,
    Span,
    Spans,
)
from calcsheet.notation.tree import Func, Node, Op, Row, Space, items_of
from calcsheet.publish import flowing
from calcsheet.publish.document import Document, Files
from calcsheet.publish.look import look_of
from calcsheet.publish.pictures import drawn
from calcsheet.publish.templating import Language, Verbatim, render
from calcsheet.publish.terminal import spans_text
from calcsheet.publish.webfonts import font_faces
from calcsheet.publish.widths import width
from calcsheet.publish.workings import styled
from calcsheet.publish.wrapping import wrapping

if TYPE_CHECKING:
    from calcsheet.figures import Image

Printed: TypeAlias = dict[tuple[Block, ...], str]

_SHORT = 13
_TOUCHES_NEXT = re.compile(r"[(\[“‘]{0,3}\Z")
_TOUCHES_LAST = re.compile(r"[.,;:!?)\]”’]{0,3}")


def html_files(document: Document, name: str) -> Files:
    return {f"{name}.html": html_page(document, name).encode("utf-8", "replace")}


def html_page(document: Document, name: str, printed: Printed | None = None) -> str:
    """Blocks that are in `printed` are not set again. It is left holding those of this page."""
    settings = document.settings
    printed = {} if printed is None else printed
    before = printed.copy()
    printed.clear()

    def reused(macro: Callable[[Sequence[Block]], str], blocks: tuple[Block, ...]) -> str:
        return printed.setdefault(blocks, before.get(blocks) or macro(blocks))

    page = render(
        "html/page.html",
        HTML,
        settings.templates,
        document=document,
        settings=settings,
        words=settings.words,
        name=name,
        look=look_of(settings),
        inks=fonts,
        reused=reused,
        particulars=flowing.particulars(document),
    )
    # Looking through a whole manual is slow, and `watch` would do it at every save.
    if UNKNOWN_MACRO in page:
        flowing.warn_of_unknown_macros(document, "HTML")
    return page


def _prose(spans: Spans) -> Verbatim:
    """A browser would break between maths and the bracket or full stop that touches it, so they are tied."""
    pieces = list(flowing.with_plain_amounts(spans))
    html = ["", *map(_span, pieces), ""]
    for index, span in enumerate(pieces, 1):
        if isinstance(span, Maths):
            lead = _TOUCHES_NEXT.search(html[index - 1])
            tail = _TOUCHES_LAST.match(html[index + 1])
            assert lead and tail
            if lead[0] or tail[0]:
                html[index - 1], html[index + 1] = lead.string[: lead.start()], tail.string[tail.end() :]
                html[index] = f'<span class="tied">{lead[0]}{html[index]}{tail[0]}</span>'
    return Verbatim("".join(html))


def _span(span: Span) -> str:
    match span:
        case Run(text, bold, italic, code, link):
            text = escape(text, quote=False)
            for tag, wanted in (("code", code), ("em", italic), ("strong", bold)):
                text = f"<{tag}>{text}</{tag}>" if wanted else text
            target = link and flowing.link_target(link)
            return f'<a href="{escape(target)}">{text}</a>' if target else text
        case Maths(node):
            return wrapping(node, display=False)
        case Break():
            return "<br>"
    return ""


def _run_in(blocks: Sequence[Block]) -> list[Block]:
    """Let a bare "(a)" open the paragraph after it."""
    joined: list[Block] = []
    for block in blocks:
        match joined[-1:], block:
            case [Heading(_, mark, ())], Paragraph(spans):
                joined[-1] = Paragraph((Run(mark, bold=True), Run(" "), *spans))
            case _:
                joined.append(block)
    return joined


def _grouped(blocks: Sequence[Block]) -> Iterator[Block | list[Block]]:
    """Gather neighbouring figures into a list, to be set side by side."""
    for are_figures, group in groupby(_run_in(blocks), lambda block: isinstance(block, Figure)):
        run = list(group)
        yield from [run] if are_figures else run


def _member_row(member: Member, comma: bool) -> Node:
    """Give a member with the relation before it, or up to its brace. A comma stays with the clause it ends."""
    relation = (Op(member.relation),) if member.relation not in ("", ",") else ()
    if isinstance(member.maths, Cases):
        return Row((*relation, Func(member.maths.function)) if member.maths.function else relation)
    return Row((*relation, *items_of(member.maths), *((Op(","), Space(0.8)) if comma else ())))


def _is_short(line: Line) -> bool:
    """Say whether a line may share a row with its neighbours."""
    if line.note or line.number or line.verdict:
        return False
    return (
        sum(_SHORT if isinstance(m.maths, Cases) else width(m.maths, False) + 1 for m in line.members)
        < _SHORT
    )


def _svg_url(image: Image) -> str:
    # As an image, an SVG can run no script and fetch nothing.
    return f"data:image/svg+xml;base64,{base64.b64encode(image.svg()).decode('ascii')}"


def _css_string(text: str) -> Verbatim:
    return Verbatim('"' + "".join(c if c.isalnum() or c == " " else f"\\{ord(c):x} " for c in text) + '"')


HTML = Language(
    "html",
    escape,
    filters={
        "kind": lambda block: type(block).__name__.lower(),
        "prose": _prose,
        "plain": spans_text,
        "maths": lambda node: Verbatim(wrapping(node, display=False)),
        "wrapping": lambda node: Verbatim(wrapping(node)),
        "links": flowing.links,
        "grouped": _grouped,
        "member_row": _member_row,
        "is_short": _is_short,
        "svg_url": _svg_url,
        "css_string": _css_string,
        "font_faces": lambda page, lettering: Verbatim(font_faces(page, lettering)),
        "styled": styled,
        "drawn": drawn,
        "anchor": flowing.sheet_anchor,
        "label_anchor": flowing.label_anchor,
        "chapter_title": flowing.chapter_title,
        "heads_solution": flowing.heads_solution,
    },
)
