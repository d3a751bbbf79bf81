"""Print a document as one web page that needs no network and no script."""

from __future__ import annotations

import base64
from html import escape
from typing import TYPE_CHECKING

from calcsheet.notation import fonts
from calcsheet.notation.sheet import Break, Cases, Line, Maths, Member, Run, Span, Spans
from calcsheet.notation.tree import Func, Node, Op, Row, Space, items_of
from calcsheet.publish import flowing
from calcsheet.publish.document import Document, Files
from calcsheet.publish.look import look_of
from calcsheet.publish.templating import Language, Verbatim, render
from calcsheet.publish.terminal import spans_text
from calcsheet.publish.webfonts import font_faces
from calcsheet.publish.widths import width
from calcsheet.publish.wrapping import wrapping

if TYPE_CHECKING:
    from calcsheet.figures import Image

_SHORT = 13


def html_files(document: Document, name: str) -> Files:
    return {f"{name}.html": html_page(document, name).encode("utf-8", "replace")}


def html_page(document: Document, name: str) -> str:
    settings = document.settings
    flowing.warn_of_unknown_macros(document, "HTML")
    return render(
        "html/page.html",
        HTML,
        settings.templates,
        document=document,
        settings=settings,
        words=settings.words,
        name=name,
        look=look_of(settings),
        inks=fonts,
        particulars=flowing.particulars(document),
    )


def _prose(spans: Spans) -> Verbatim:
    return Verbatim("".join(map(_span, spans)))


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


def _member_row(member: Member, comma: bool) -> Node:
    """Give a member with the relation before it, or up to its brace. A comma stays with the clause it ends."""
    relation = (Op(member.relation),) if member.relation not in ("", ",") else ()
    if isinstance(member.maths, Cases):
        return Row((*relation, Func(member.maths.function)) if member.maths.function else relation)
    return Row((*relation, *items_of(member.maths), *((Op(","), Space(0.8)) if comma else ())))


def _is_short(line: Line) -> bool:
    """Say whether a line may share a row with its neighbours."""
    if line.note or line.number or line.boxed or line.verdict:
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
        "member_row": _member_row,
        "is_short": _is_short,
        "svg_url": _svg_url,
        "css_string": _css_string,
        "font_faces": lambda page, hand: Verbatim(font_faces(page, hand)),
        "styled": flowing.styled,
        "drawn": flowing.drawn,
        "anchor": flowing.sheet_anchor,
        "label_anchor": flowing.label_anchor,
        "chapter_title": flowing.chapter_title,
        "heads_solution": flowing.heads_solution,
    },
)
