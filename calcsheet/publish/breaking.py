"""Break a long line of maths into rows.

A stretch that does not fit moves whole to the next row if it fits there. Otherwise it is cut at its loosest
joints: between clauses, at ≥, at =, at + and −, at ×, and at last inside its widest bracket. A fraction or
a root that is too wide has its contents stacked. What is still too wide is left for the template to shrink.
Widths are in ems.
"""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from enum import IntEnum
from itertools import groupby, pairwise
from typing import TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.model.settings import Words
from calcsheet.notation.sheet import Cases, Line, Verdict
from calcsheet.notation.tree import (
    RELATIONS,
    Fence,
    Frac,
    Func,
    Grid,
    Node,
    Op,
    Root,
    Row,
    Script,
    Space,
    Styled,
    Text,
    Unit,
    items_of,
    row,
)
from calcsheet.publish.widths import text_width, width

_HANG = 1.3
_NARROWEST = 8
_BRACE_ROWS = 12
# Something for a sign at the start of a continued row to follow, so that it is not read as unary.
_CONTINUED = Text("")
_CLAUSE_GAP = Space(1)


# From the loosest to the tightest. In "a = 1 ≥ b = 2" each value stays with its own symbol.
_Joint = IntEnum("_Joint", ["CLAUSE", "COMPARISON", "EQUALS", "SUM", "PRODUCT", "UNMARKED"])


class Brace(Struct, frozen=True):
    """The broken form of `Cases`. It is `closed` where the chain goes on, so that no case runs into that."""

    function: str
    strips: tuple[Strip, ...]
    closed: bool = False


Item: TypeAlias = Node | Brace


class Strip(Struct, frozen=True):
    """One printed row. It starts with a blank as wide as `ghost`, and then `hang` ems more."""

    items: tuple[Item, ...]
    width: float
    ghost: Node | None = None
    hang: float = 0
    verdict: Verdict | None = None
    note: str = ""

    @property
    def rows(self) -> int:
        braces = [item for item in self.items if isinstance(item, Brace)]
        return max((sum(strip.rows for strip in brace.strips) for brace in braces), default=1)

    @property
    def parts(self) -> list[Item]:
        """Give the braces, and the stretches of maths between them as one node each."""
        parts: list[Item] = []
        for is_brace, group in groupby(self.items, lambda item: isinstance(item, Brace)):
            items = list(group)
            if parts and isinstance(brace := parts[-1], Brace):
                parts[-1] = replace(brace, closed=True)
            parts += items if is_brace else [Row(((_CONTINUED,) if parts else ()) + _nodes(items))]
        return parts


def break_line(line: Line, room: float, hand: bool, words: Words, after: float = 0) -> list[Strip]:
    """Break a chain so that its later rows hang under its first relation. The last keeps `after` ems free."""
    first = line.members[0].maths if line.members else Text("")
    chained = len(line.members) > 1 and line.members[1].relation != ","
    setter = _Setter(room, hand, first if chained and not isinstance(first, Cases) else None)
    items: list[Item] = []
    for member in line.members:
        if member.relation:
            items += (Op(","), _CLAUSE_GAP) if member.relation == "," else (Op(member.relation),)
        if isinstance(member.maths, Cases):
            items += _braces(member.maths, room - setter.margin, hand, words)
        else:
            stretch = items_of(member.maths)
            # A leading sign stays in a row with what it signs, or it would be taken for a joint.
            signed = items and len(stretch) > 1 and stretch[0] in (Op("−"), Op("+"))
            items += (Row(stretch[:2]), *stretch[2:]) if signed else stretch
    *above, last = setter.strips([*items, Space(after)])
    return [*above, replace(last, items=last.items[:-1])]


def break_maths(node: Node, room: float, hand: bool) -> list[Strip]:
    """Break an equation that the author wrote."""
    if (
        isinstance(node, Grid)
        and node.kind == "aligned"
        and (width(node, hand) > room or len(node.rows) > 12)
    ):
        head = node.rows[0][0] if len(node.rows[0]) > 1 else None
        strips = []
        for cells in node.rows:
            items = [item for cell in cells for item in items_of(cell) if item != Text("")]
            setter = _Setter(room, hand, head)
            if len(cells) > 1 and not width(cells[0], hand):
                setter.start_row(0)
            strips += setter.strips(items)
        return strips
    items = list(items_of(node))
    at = next((n for n, item in enumerate(items) if _is_relation(item)), 0)
    return _Setter(room, hand, row(*items[:at]) if at else None).strips(items)


def flowed(node: Node, room: float, hand: bool) -> list[Node]:
    """Break maths into rows that do not hang."""
    return [Row(_nodes(strip.items)) for strip in _Setter(room, hand, None).strips(items_of(node))]


def verdict_width(verdict: Verdict | None, hand: bool, words: Words) -> float:
    return 1.4 + 1.15 * text_width(getattr(words, verdict), hand) if verdict else 0


def _nodes(items: Sequence[Item]) -> tuple[Node, ...]:
    return tuple(item for item in items if not isinstance(item, Brace))


def _is_relation(item: Item) -> bool:
    return isinstance(item, Op) and item.text in RELATIONS


def _braces(cases: Cases, room: float, hand: bool, words: Words) -> list[Brace]:
    """A brace cannot run over a page, so a long one is continued in another."""
    room -= 3 + text_width(cases.function, hand)
    strips: list[Strip] = []
    for case in cases.lines:
        after = verdict_width(case.verdict, hand, words) + (
            1 + text_width(case.note, hand) if case.note else 0
        )
        *above, last = break_line(case, max(room, _NARROWEST), hand, words, after)
        strips += [*above, replace(last, verdict=case.verdict, note=case.note)]
    starts = range(0, len(strips), _BRACE_ROWS)
    return [Brace("" if n else cases.function, tuple(strips[n : n + _BRACE_ROWS])) for n in starts]


def _joint(before: Item, item: Item) -> _Joint | None:
    """Say how tightly two neighbours hold together, or None where they must not be parted."""
    if isinstance(item, Brace) and isinstance(before, Brace):
        return _Joint.CLAUSE
    if isinstance(item, Space):
        return None
    if before is _CLAUSE_GAP or item == Op("⇒"):
        return _Joint.CLAUSE
    if isinstance(item, Op) and _is_relation(item):
        return None if _is_relation(before) else _Joint.EQUALS if item.text in "=≔" else _Joint.COMPARISON
    if before in (Op(","), Op(";")) or isinstance(before, Space):
        return None if isinstance(item, Unit) else _Joint.PRODUCT
    if isinstance(before, Op | Func) or isinstance(item, Unit) or before is _CONTINUED:
        return None
    if isinstance(item, Op):
        return _Joint.SUM if item.text in "+−-±∓" else _Joint.PRODUCT if item.text in "×·÷/" else None
    return _Joint.UNMARKED


def _cut(items: Sequence[Item], tightest: _Joint = _Joint.PRODUCT) -> list[Sequence[Item]]:
    """Cut at all the loosest joints, if they are no tighter than `tightest`."""
    joints = {n: joint for n, pair in enumerate(pairwise(items), 1) if (joint := _joint(*pair))}
    loosest = min([*joints.values(), tightest])
    edges = [0, *(n for n, joint in joints.items() if joint is loosest), len(items)]
    return [items[start:end] for start, end in pairwise(edges)]


class _Setter:
    """Fills rows, one after another."""

    def __init__(self, room: float, hand: bool, head: Node | None) -> None:
        self.room, self.hand = room, hand
        short = head is not None and width(head, hand) < room / 5
        self.ghost = head if short else None
        self.margin = width(head, hand) if head is not None and short else _HANG
        self.done: list[Strip] = []
        self.row = Strip((), 0)
        self.hang = 0.0

    def strips(self, items: Sequence[Item]) -> list[Strip]:
        self.put(items, 0)
        return [*self.done, self.row]

    def measure(self, items: Sequence[Item]) -> float:
        return sum([self.measure_brace(i) if isinstance(i, Brace) else width(i, self.hand) for i in items])

    def measure_brace(self, brace: Brace) -> float:
        return 2 + text_width(brace.function, self.hand) + max(strip.width for strip in brace.strips)

    def start_row(self, hang: float) -> None:
        if self.row.items:
            self.done.append(self.row)
        self.hang = hang
        self.row = Strip((), self.margin + hang, self.ghost, hang + (_HANG if self.ghost is None else 0))

    def add(self, items: Sequence[Item], wide: float) -> None:
        continued = not self.row.items and self.row.width and items and isinstance(items[0], Op)
        added = (_CONTINUED, *items) if continued else tuple(items)
        self.row = replace(self.row, items=self.row.items + added, width=self.row.width + wide)

    def put(self, items: Sequence[Item], hang: float) -> None:
        wide = self.measure(items)
        fresh = self.room - self.margin - hang
        braces = sum(isinstance(item, Brace) and len(item.strips) == _BRACE_ROWS for item in items)
        if wide <= self.room - self.row.width and not braces:
            return self.add(items, wide)
        # Nothing is gained by leaving a row that has barely begun.
        if self.row.width - self.margin - hang > (
            0.01 if wide <= fresh or _is_relation(items[0]) else self.room / 4
        ):
            self.start_row(hang)
            if wide <= fresh and not braces:
                return self.add(items, wide)
        parts = _cut(items)
        if len(parts) == 1:
            if opened := self.opened(items, self.room - self.row.width):
                return self.put(opened, hang)
            parts = _cut(items, _Joint.UNMARKED)
        if len(parts) == 1:
            return self.add(items, wide)
        self.put(parts[0], hang)
        for before, part in pairwise(parts):
            loose = (_joint(before[-1], part[0]) or _Joint.UNMARKED) <= _Joint.EQUALS
            if isinstance(before[-1], Brace) and isinstance(part[0], Brace):
                self.start_row(_HANG)
            elif loose and self.hang > hang:
                self.start_row(hang)  # A result is not left at the tail of a broken sum.
            self.put(part, hang if loose else min(hang + _HANG, 3 * _HANG))
        return None

    def opened(self, items: Sequence[Item], room: float) -> list[Item]:
        """Open up the widest item so that it can be cut or is narrower; give nothing if neither can be done."""
        at = max(range(len(items)), key=lambda n: self.measure(items[n : n + 1]), default=0)
        if not items or isinstance(item := items[at], Brace):
            return []
        rest = self.measure(items) - width(item, self.hand)
        inner = _unwrapped(item) or [_stacked(item, room - min(rest, room / 3), self.hand)]
        return [] if inner == [item] else [*items[:at], *inner, *items[at + 1 :]]


def _unwrapped(node: Node) -> list[Node]:
    """Give the same marks as a run of items with joints, each bracket riding on its nearest term."""
    match node:
        case Row(items):
            return list(items)
        case Text(text) if len(text) > 12:
            return list(map(Text, textwrap.wrap(text, 12, drop_whitespace=False)))
        case Script(Fence() as base) if pieces := _unwrapped(base):
            return [*pieces[:-1], replace(node, base=pieces[-1])]
        case Fence(body, left, right):
            inside = list(items_of(body))
            if len(inside) == 1:
                inside = _unwrapped(inside[0])
            parts = [_nodes(part) for part in _cut(inside)]
            if len(parts) == 1 and inside:
                # A factor before a bracket, as in 2(a + b), has its joints further in.
                parts = [_nodes(part) for part in _cut([*inside[:-1], *_unwrapped(inside[-1])])]
            if len(parts) > 1:
                first, *middle, last = parts
                sign = last[:1] if isinstance(last[0], Op) else ()
                return [
                    *([Fence(row(*first), left, "")] if left else first),
                    *(item for part in middle for item in part),
                    *([*sign, Fence(row(*last[len(sign) :]), "", right)] if right else last),
                ]
    return []


def _stacked(node: Node, room: float, hand: bool) -> Node:
    """Narrow something that must stay in one piece, by stacking what it holds."""

    def stack(body: Node) -> Node:
        if room < _NARROWEST or isinstance(body, Grid) or width(body, hand) <= room - 2.5:
            return body
        rows = flowed(body, room - 2.5, hand)
        return Grid(tuple((cells,) for cells in rows), "cases")

    match node:
        case Frac(above, below):
            return Frac(stack(above), stack(below))
        case Root() | Fence() | Styled():
            return replace(node, body=stack(node.body))
        case Script(base):
            return replace(node, base=_stacked(base, room - 1, hand))
    return node
