"""Markdown with LaTeX maths, read into a sheet's blocks.

Maths, placeholders and citations are lifted out first and leave a numbered gap, so Markdown never sees
them, and a value is put in only after parsing, so it is never read as Markdown.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from calcsheet import limits
from calcsheet.errors import CalcsheetError, LimitError, Place
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import (
    Block,
    Break,
    Cite,
    Code,
    Display,
    Heading,
    Inset,
    Items,
    Maths,
    Paragraph,
    Run,
    Span,
    Spans,
    Table,
)

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode

# A dollar opens maths if no space follows it, and closes it if no space precedes and no digit follows, so
# prices are left alone. With spaces inside the dollars, it takes a macro, a script or = to make it maths.
_INSIDE = r"(?:\\text\{[^{}]*\}|\\.|[^$\\\n]|\n(?![ \t]*\n))"
INLINE_MATHS = (
    rf"\$(?P<inline>(?!\s){_INSIDE}++(?<!\s)(?=\$(?!\d))|(?=[^$\n]*[\\=^_])(?=\s){_INSIDE}++)\$(?!\d)"
)
FENCED_CODE = r"^[ \t]*(?P<fence>`{3,}+|~{3,}+)[^`\n]*\n(?:.*?^[ \t]*(?P=fence)[`~]*[ \t]*$|.*)"
CODE_SPAN = r"(?<!`)(?P<ticks>`++)(?:[^`\n]|\n(?![ \t]*\n)|(?!(?P=ticks)(?!`))`++)*+(?P=ticks)"

_NAME = r"[^\W\d]\w*"
# No Markdown entity can spell a lone surrogate, so no text can pass for a gap.
_GAP = "\ud800"
_LIFTED = re.compile(
    rf"""{FENCED_CODE}|{CODE_SPAN}|\\[^{_GAP}]|\$\$(?P<display>(?:\\.|[^$\\]|\$(?!\$))++)\$\$|{INLINE_MATHS}
    |(?P<literal>\{{\{{|\}}\}}|{_GAP})|\[@(?P<cite>[\w:.-]+)\]
    |\{{(?P<key>(?P<path>{_NAME}(?:\.{_NAME}|\[(?:-?\d+|'[^'{{}}\n]*'|"[^"{{}}\n]*")\])*)
       (?P<named>=)?(?::(?P<spec>[^\s{{}}][^{{}}\n]*))?)\}}""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_GAPS = re.compile(f"{_GAP}([0-9]+){_GAP}")
_INLINE_MARKUP = re.compile(r"[\\*`\[<&\r\0]|(?<![^\W_])_|  \n")
_BLOCK_MARKUP = re.compile(r"^[ \t]*(?:[-+#>=~]|\d+[.)](?!\S))|\|", re.MULTILINE)
_PLAIN = Run("")


class Field(Struct, frozen=True):
    """A placeholder such as {ell=:.1f}: all that is between the braces, the name, the =, and the format."""

    key: str
    path: str
    named: bool
    spec: str


class _Slot(Run, frozen=True):
    """A run that waits for a value. Its text is the field's key."""


_Lifted: TypeAlias = tuple[re.Match[str], ...]


@lru_cache(maxsize=4096)
def fields(source: str) -> tuple[Field, ...]:
    """List the placeholders outside maths and code, each once."""
    found = (match for match in _lift(source)[1] if match["key"])
    return tuple(dict.fromkeys(Field(m["key"], m["path"], bool(m["named"]), m["spec"] or "") for m in found))


def read_prose(source: str, fill: Mapping[str, Spans], place: Place | None = None) -> tuple[Block, ...]:
    """Read Markdown, with `fill[field.key]` for each placeholder. One that `fill` lacks stays as typed."""
    try:
        return _filled_blocks(_parse(source), fill, place)
    except CalcsheetError as error:
        raise error.at(place) if place else error from None


def read_spans(source: str, fill: Mapping[str, Spans]) -> Spans:
    """Read one line, such as a heading, in which nothing starts a list or a table."""
    return _filled(_parse_line(source), fill)


@lru_cache(maxsize=4096)
def _lift(source: str) -> tuple[str, _Lifted]:
    lifted: list[re.Match[str]] = []

    def gap(match: re.Match[str]) -> str:
        if match.lastgroup in (None, "fence", "ticks"):
            return match[0].replace(_GAP, "\ufffd")
        lifted.append(match)
        return f"{_GAP}{len(lifted) - 1}{_GAP}"

    return _LIFTED.sub(gap, source), tuple(lifted)


@cache
def _markdown() -> MarkdownIt:
    from markdown_it import MarkdownIt

    class Parser(MarkdownIt):
        def normalizeLink(self, url: str) -> str:
            return url if _GAP in url else super().normalizeLink(url)

        def normalizeLinkText(self, link: str) -> str:
            return link

    # In a docstring, indentation is layout and never means code.
    parser = Parser("commonmark", {"html": False, "maxNesting": limits.NESTING})
    return parser.enable("table").disable(["code", "image", "hr", "reference"])


def _tree(text: str, *, inline: bool) -> SyntaxTreeNode:
    from markdown_it.tree import SyntaxTreeNode

    tokens = _markdown().parseInline(text) if inline else _markdown().parse(text)
    # Past its limit the parser drops text without a word.
    levels = (part.level for token in tokens for part in (token, *(token.children or ())))
    if max(levels, default=0) >= limits.NESTING - 1:
        raise LimitError(f"the prose is nested more than {limits.NESTING} deep")
    return SyntaxTreeNode(tokens)


@lru_cache(maxsize=4096)
def _parse(source: str) -> tuple[Block, ...]:
    text, lifted = _lift(source)
    if _INLINE_MARKUP.search(text) or _BLOCK_MARKUP.search(text):
        return _blocks(_tree(text, inline=False), lifted)
    paragraphs = (re.sub(r"[ \t]*\n[ \t]*", " ", part.strip()) for part in re.split(r"\n\s*\n", text))
    return tuple(block for part in paragraphs for block in _paragraphs(_restored(part, lifted, _PLAIN)))


@lru_cache(maxsize=4096)
def _parse_line(source: str) -> Spans:
    text, lifted = _lift(source)
    text = re.sub(r"\s*\n\s*", " ", text.strip())
    if _INLINE_MARKUP.search(text):
        return _in_line(_inline(_tree(text, inline=True), lifted, _PLAIN))
    return _in_line(_restored(text, lifted, _PLAIN))


def _blocks(parent: SyntaxTreeNode, lifted: _Lifted) -> tuple[Block, ...]:
    blocks: list[Block] = []
    for node in parent.children:
        match node.type:
            case "paragraph":
                blocks += _paragraphs(_inline(node, lifted, _PLAIN))
            case "heading":
                blocks.append(Heading("section", "", _in_line(_inline(node, lifted, _PLAIN))))
            case "bullet_list" | "ordered_list":
                start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
                blocks.append(Items(tuple(_blocks(item, lifted) for item in node.children), start))
            case "blockquote":
                blocks.append(Inset(_blocks(node, lifted)))
            case "fence":
                blocks.append(Code(_as_typed(node.content, lifted).rstrip("\n")))
            case "table":
                rows = [row.children for section in node.children for row in section.children]
                head, *body = (tuple(_in_line(_inline(c, lifted, _PLAIN)) for c in row) for row in rows)
                blocks.append(Table(head, tuple(body), tuple(map(_alignment, rows[0]))))
    return tuple(blocks)


def _alignment(cell: SyntaxTreeNode) -> Literal["left", "center", "right"]:
    style = str(cell.attrs.get("style"))
    return "right" if "right" in style else "center" if "center" in style else "left"


def _inline(parent: SyntaxTreeNode, lifted: _Lifted, style: Run) -> Iterator[Span | Display]:
    for node in parent.children:
        match node.type:
            case "text":
                yield from _restored(node.content, lifted, style)
            case "softbreak":
                yield replace(style, text=" ")
            case "hardbreak":
                yield Break()
            case "code_inline":
                yield replace(style, text=_as_typed(node.content, lifted), code=True)
            case "strong":
                yield from _inline(node, lifted, replace(style, bold=True))
            case "em":
                yield from _inline(node, lifted, replace(style, italic=True))
            case "link":
                yield from _inline(
                    node, lifted, replace(style, link=_as_typed(str(node.attrs["href"]), lifted))
                )
            case _:
                yield from _inline(node, lifted, style)


def _as_typed(text: str, lifted: _Lifted) -> str:
    return _GAPS.sub(lambda gap: lifted[int(gap[1])][0], text)


def _restored(text: str, lifted: _Lifted, style: Run) -> Iterator[Span | Display]:
    for index, part in enumerate(_GAPS.split(text)):
        if index % 2 == 0:
            if part:
                yield replace(style, text=part)
            continue
        match = lifted[int(part)]
        if match["key"]:
            yield _Slot(match["key"], style.bold, style.italic, link=style.link)
        elif match["cite"]:
            yield Cite(match["cite"])
        elif match["literal"]:
            yield replace(style, text=match["literal"][0].replace(_GAP, "\ufffd"))
        elif match["inline"]:
            yield Maths(read_latex(match["inline"]))
        else:
            yield Display(read_latex(match["display"]))


def _in_line(pieces: Iterable[Span | Display]) -> Spans:
    return _merged(Maths(piece.node) if isinstance(piece, Display) else piece for piece in pieces)


def _paragraphs(pieces: Iterable[Span | Display]) -> Iterator[Block]:
    """Part a paragraph at its displays."""
    waiting: list[Span] = []
    for piece in (*pieces, None):
        if piece is not None and not isinstance(piece, Display):
            waiting.append(piece)
            continue
        spans = list(_merged(waiting))
        for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
            if spans and type(run := spans[end]) is Run and not run.code:
                spans[end] = replace(run, text=strip(run.text))
        if kept := _merged(spans):
            yield Paragraph(kept)
        waiting.clear()
        if piece is not None:
            yield piece


def _merged(spans: Iterable[Span]) -> Spans:
    kept: list[Span] = []
    for span in spans:
        if type(span) is Run:
            if not span.text:
                continue
            last = kept[-1] if kept else None
            style = (span.bold, span.italic, span.code, span.link)
            if type(last) is Run and (last.bold, last.italic, last.code, last.link) == style:
                kept[-1] = Run(last.text + span.text, *style)
                continue
        kept.append(span)
    return tuple(kept)


def _filled(spans: Spans, fill: Mapping[str, Spans]) -> Spans:
    if _Slot not in map(type, spans):
        return spans
    filled: list[Span] = []
    for span in spans:
        if not isinstance(span, _Slot):
            filled.append(span)
            continue
        for part in fill[span.text] if span.text in fill else (Run(f"{{{span.text}}}"),):
            if isinstance(part, Run):
                bold, italic = part.bold or span.bold, part.italic or span.italic
                part = Run(part.text, bold, italic, part.code, part.link or span.link)
            filled.append(part)
    return _merged(filled)


def _filled_blocks(
    blocks: tuple[Block, ...], fill: Mapping[str, Spans], place: Place | None
) -> tuple[Block, ...]:
    filled: list[Block] = []
    for block in blocks:
        match block:
            case Paragraph(spans):
                block = Paragraph(_filled(spans, fill), place)
            case Display(node):
                block = Display(node, place)
            case Heading(kind, mark, spans):
                block = Heading(kind, mark, _filled(spans, fill), place)
            case Items(items, start):
                block = Items(tuple(_filled_blocks(item, fill, place) for item in items), start)
            case Inset(inner):
                block = Inset(_filled_blocks(inner, fill, place))
            case Table(head, rows, align):
                head, *body = (tuple(_filled(cell, fill) for cell in cells) for cells in (head, *rows))
                block = Table(head, tuple(body), align, place=place)
        filled.append(block)
    return tuple(filled)
