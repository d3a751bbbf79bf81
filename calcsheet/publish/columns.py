"""Fit prose and tables to the width of the page."""

from typing import ClassVar, TypeAlias

from msgspec import Struct

from calcsheet.notation.sheet import Maths, Run, Span, Spans, Table
from calcsheet.notation.tree import Node
from calcsheet.publish.breaking import flowed
from calcsheet.publish.look import Look
from calcsheet.publish.widths import BOLD, longest_word, span_width, width

# The space at each side of a cell, and an allowance for the estimate's error, in ems.
_PADDING = 0.6
_SLACK = 0.35
_SMALLEST = 0.75
_SHORT = 12


class Wide(Struct, frozen=True):
    """Maths in prose that cannot be broken further, and is shrunk if it passes `room` points."""

    node: Node
    room: float


Fitted: TypeAlias = tuple[Span | Wide, ...]


class Columns(Struct, frozen=True):
    """A table with its size of type, and its columns' widths less the `padding` at each side, in points.

    One that is short stays `whole` on a page.
    """

    kind: ClassVar[str] = "table"
    head: tuple[Fitted, ...]
    rows: tuple[tuple[Fitted, ...], ...]
    align: tuple[str, ...]
    widths: tuple[float, ...]
    size: float
    padding: float
    whole: bool


def fitted(spans: Spans, room: float, size: float, hand: bool) -> Fitted:
    """Cut up any maths that is too long for a line of `room` points."""
    pieces: list[Span | Wide] = []
    for span in spans:
        if isinstance(span, Maths) and width(span.node, hand) * size > 0.8 * room:
            for n, node in enumerate(flowed(span.node, room / size, hand)):
                pieces += [Run(" "), Wide(node, room)] if n else [Wide(node, room)]
        else:
            pieces.append(span)
    return tuple(pieces)


def columns(table: Table, look: Look) -> Columns:
    """Give each column its natural width. A wide table gets smaller type and wrapped cells, in that order."""
    count = max(1, len(table.align), len(table.head), *map(len, table.rows))
    head, *rows = ((*cells, *[()] * (count - len(cells))) for cells in (table.head, *table.rows))
    natural, least = [], []
    for n in range(count):
        cells = [(head[n], BOLD), *((cells[n], 1.04) for cells in rows)]
        natural.append(_SLACK + max(k * sum(span_width(s, look.hand) for s in cell) for cell, k in cells))
        least.append(_SLACK + max(k * _unbreakable(cell, look.hand) for cell, k in cells))
    padding = 2 * _PADDING * count
    ems = look.width / look.size
    scale = min(1, ems / (sum(natural) + padding))
    if scale < _SMALLEST:
        scale = min(0.9, ems / (sum(least) + padding))
    widths = _shared(natural, least, ems / scale - padding)
    size = look.size * scale

    def fit(cells: tuple[Spans, ...]) -> tuple[Fitted, ...]:
        return tuple(
            cell if wide >= full else fitted(cell, wide * size, size, look.hand)
            for cell, wide, full in zip(cells, widths, natural, strict=True)
        )

    return Columns(
        fit(head) if any(head) else (),
        tuple(map(fit, rows)),
        (*table.align, *["left"] * (count - len(table.align))),
        tuple(wide * size for wide in widths),
        size,
        _PADDING * size,
        len(rows) <= _SHORT and widths == natural,
    )


def _unbreakable(cell: Spans, hand: bool) -> float:
    def least(span: Span) -> float:
        if isinstance(span, Run):
            return longest_word(span.text, hand) * (BOLD if span.bold or span.code else 1)
        return min(span_width(span, hand), 14)

    return max(map(least, cell), default=0)


def _shared(natural: list[float], least: list[float], room: float) -> list[float]:
    """Narrow the widest columns first, so that a column of long sentences does not squeeze the others."""
    if sum(natural) <= room + 1e-6:
        return natural

    def capped(cap: float) -> list[float]:
        return [max(low, min(full, cap)) for full, low in zip(natural, least, strict=True)]

    low, high = 0.0, max(natural)
    while high - low > 0.01:
        middle = (low + high) / 2
        low, high = (middle, high) if sum(capped(middle)) <= room else (low, middle)
    return capped(low)
