"""What HTML, Markdown and Word share: the formats whose pages are made by the reader's program."""

from __future__ import annotations

import re
import warnings
from itertools import count

from msgspec.structs import replace

from calcsheet.errors import CalcsheetWarning
from calcsheet.model.settings import Words
from calcsheet.notation.sheet import Cases, Line, Maths, Member, Room, Run, Sheet, Span, Spans
from calcsheet.notation.text import to_text
from calcsheet.notation.tree import (
    Fence,
    Func,
    Grid,
    Node,
    Num,
    Op,
    Raw,
    Row,
    Script,
    Space,
    Sym,
    Text,
    Unit,
    items_of,
)
from calcsheet.publish.breaking import Brace, Strip
from calcsheet.publish.document import Chapter, Document
from calcsheet.publish.look import Look
from calcsheet.publish.search import place_of


def chapter_title(chapter: Chapter, words: Words) -> str:
    return f"{words.chapter} {chapter.number}. {chapter.title}" if chapter.number else chapter.title


def heads_solution(sheet: Sheet, document: Document, look: Look) -> bool:
    """Say whether the word Solution goes above this sheet's working."""
    worked = any(not isinstance(block, Room) for block in sheet.body)
    return worked and (document.homework or (look.solution_heading and bool(sheet.statement or sheet.givens)))


def particulars(document: Document) -> list[tuple[str, str]]:
    """Give who, for what course and when, each with the word that leads it on a homework sheet."""
    settings, words = document.settings, document.settings.words
    lead = document.homework
    entries = (
        (words.name if lead or settings.student else "", settings.student or settings.author),
        (words.course if lead else "", settings.course),
        ("", settings.author if settings.student and not lead else ""),
        (words.date if lead else "", settings.date),
    )
    return [(word, text) for word, text in entries if text]


def sheet_anchor(sheet: Sheet) -> str:
    return _anchor("problem", sheet.id)


def label_anchor(label: str) -> str:
    return _anchor("label", label.removeprefix("#"))


def _anchor(kind: str, name: str) -> str:
    return f"{kind}-" + re.sub(r"[^A-Za-z0-9.-]", lambda other: f"_{ord(other[0]):x}_", name)


def link_target(link: str) -> str:
    """Give where a link in prose leads, or nothing for a kind of address that could run a script."""
    if link.startswith("#"):
        return f"#{label_anchor(link)}"
    scheme = re.match(r"([^/?#]*):", link)
    return link if scheme is None or scheme[1].lower() in ("http", "https", "mailto", "ftp", "tel") else ""


def with_plain_amounts(spans: Spans, words: bool = True) -> Spans:
    """Write bare amounts such as 20 ft as text, which is in the font of its sentence and can be searched for.

    So too the `words` in maths, such as a column's head.
    """
    merged: list[Span] = []
    for span in spans:
        if isinstance(span, Maths) and (_is_amount(span.node) or (words and _is_words(span.node))):
            span = Run(to_text(span.node).replace(" ", "\N{NO-BREAK SPACE}"))
        last = merged[-1] if merged else None
        if isinstance(span, Run) and isinstance(last, Run) and replace(last, text=span.text) == span:
            merged[-1] = replace(last, text=last.text + span.text)
        else:
            merged.append(span)
    return tuple(merged)


def _is_amount(node: Node) -> bool:
    match items_of(node):
        case (Op("+" | "−"), *rest) if rest:
            return _is_amount(Row(tuple(rest)))
        case (Num(),) | (Unit(),) | (Num(), Unit()):
            return "^" not in to_text(node)
    return False


def _is_words(node: Node) -> bool:
    """The head of a column is a word, or a unit that is bare text with powers."""
    return all(map(_is_word, items_of(node))) and "^" not in to_text(node)


def _is_word(node: Node) -> bool:
    match node:
        case Text() | Script(Text(), None):
            return True
    return isinstance(node, Sym) and len(node.text) > 1


def links(line: Line) -> list[Member]:
    """Give the members that wrap as wholes. The far side of a check, "≥ M = 204 kip·ft", is one of them."""
    found: list[Member] = []
    for member in line.members:
        match found[1:], member:
            case [*_, Member(sign, symbol, "symbol" | "side") as last], Member("=", value, "result") if (
                sign != "=" and not isinstance(symbol, Cases) and not isinstance(value, Cases)
            ):
                found[-1] = replace(last, maths=Row((*items_of(symbol), Op("="), *items_of(value))))
            case _:
                found.append(member)
    return found


def strip_items(strip: Strip, words: Words) -> tuple[Node, ...]:
    """Give a broken line's row as plain maths, each brace being a fence round a grid, closed if more follows."""
    items: list[Node] = []
    for item in strip.items:
        if isinstance(item, Brace):
            rows = tuple((_case(case, words),) for case in item.strips)
            items += [Func(item.function)] * bool(item.function)
            items.append(Fence(Grid(rows, "cases"), "{", "" if item is strip.items[-1] else "}"))
        elif item != Text(""):
            items.append(item)
    return tuple(items)


def _case(strip: Strip, words: Words) -> Node:
    items = strip_items(strip, words)
    if strip.hang or strip.ghost:
        items = (Space(2), Text(""), *items)
    for remark in (strip.verdict and f"({getattr(words, strip.verdict)})", strip.note):
        items += (Space(1), Text(remark)) if remark else ()
    return Row(items)


def warn_of_unknown_macros(document: Document, format_name: str) -> None:
    """Warn, once for each macro, that only its source can be shown."""
    names: list[str] = []

    def is_new(part: object) -> bool:
        if isinstance(part, Raw) and part.name not in names:
            names.append(part.name)
            return True
        return False

    for known in count():
        place = place_of(document, is_new)
        if len(names) == known:
            return
        message = f"{format_name} cannot typeset {names[-1]}, so its source is shown as text"
        warnings.warn(CalcsheetWarning(f"{place}: {message}" if place else message), stacklevel=2)
