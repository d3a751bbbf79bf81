"""Fit lines of working to a style: which members it shows, where they break, and the room for notes."""

from collections.abc import Sequence
from typing import ClassVar

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.model.settings import Words
from calcsheet.notation.sheet import Cases, Line, Member, Verdict
from calcsheet.notation.tree import Grid, Node, Op, Raw, Sym, Text, children
from calcsheet.publish.breaking import Brace, Item, Strip, break_line, break_maths, verdict_width
from calcsheet.publish.look import Look
from calcsheet.publish.widths import longest_word, text_width

_LONG_LIST = 4
# A working does not run over a page, so one with more rows than this is printed as several.
_ROWS = 6
NOTE_SIZE = 0.85
BOX = 1.4


class Working(Struct, frozen=True):
    """Rows that stay together in `room` points, with `aside` points at their right for the note and the number.

    Measuring is slow, so a template checks the size only of a working that is `snug`.
    """

    kind: ClassVar[str] = "line"
    strips: tuple[Strip, ...]
    room: float
    snug: bool
    boxed: bool = False
    verdict: Verdict | None = None
    note: str = ""
    number: str = ""
    label: str = ""
    aside: float = 0
    centred: bool = False
    tied: bool = False


class Beside(Struct, frozen=True):
    """Short lines side by side, each with the width of its cell."""

    kind: ClassVar[str] = "beside"
    cells: tuple[tuple[Strip, float], ...]
    boxed: bool = False


def workings(line: Line, room: float, look: Look, words: Words) -> list[Working]:
    """Break a line to `room` points."""
    line = styled(line, look)
    if look.list_margin and any(_is_long_list(member.maths) for member in line.members):
        room = max(room - look.list_margin, room / 2)
    ems = room / look.size
    after = verdict_width(line.verdict, look.hand, words)
    if line.boxed:
        # The verdict stands outside the box, and so beside every row.
        ems, after = ems - after - BOX, 0
    number = 2.5 + text_width(line.number, look.hand) if line.number else 0
    note = 1.5 + NOTE_SIZE * 1.05 * text_width(line.note, look.hand) if line.note else 0
    word = 1.5 + NOTE_SIZE * 1.05 * longest_word(line.note, look.hand) if line.note else 0
    # A long note gets a wider column, so that it does not stretch the page.
    aside = number + min(note, max(word, ems * (0.22 if note < ems else 0.4)))
    strips = break_line(line, ems - aside, look.hand, words, after)
    clear: list[Working] = []
    if aside and not line.boxed and len(strips) > 1:
        *full, end = break_line(line, ems, look.hand, words, after)
        if not full and ems - end.width > number + max(word, 0.6 * note):
            # Two rows of a note are better than two of an equation.
            strips, aside = [end], ems - end.width
        else:
            # Only the last row need make way for the note, where that saves breaking the others.
            *full, end = break_line(line, ems, look.hand, words, after + aside)
            if full and end.width <= ems and _rows([*full, end]) < _rows(strips):
                clear, strips = _grouped(full, ems, look.size), [replace(end, width=end.width - aside)]
                clear[-1] = replace(clear[-1], tied=True)
    aside = max(aside, min(number + note, ems * 0.45, ems * 0.94 - max(s.width for s in strips)))
    *above, last = _grouped(strips, ems - aside, look.size)
    if line.boxed:
        last = replace(last, boxed=True, verdict=line.verdict, room=room - aside * look.size)
    else:
        last = replace(last, strips=(*last.strips[:-1], replace(last.strips[-1], verdict=line.verdict)))
    first, *rest = (*above, last)
    noted = replace(first, note=line.note, number=line.number, label=line.label, aside=aside * look.size)
    return [*clear, noted, *rest]


def displays(node: Node, room: float, look: Look) -> list[Working]:
    groups = _grouped(break_maths(node, room / look.size, look.hand), room / look.size, look.size)
    return [replace(group, centred=len(groups) == 1) for group in groups]


def _grouped(strips: Sequence[Strip], ems: float, size: float) -> list[Working]:
    groups: list[list[Strip]] = [[]]
    for strip in strips:
        if groups[-1] and _rows([*groups[-1], strip]) > _ROWS and (strip is not strips[-1] or strip.rows > 1):
            groups.append([])
        groups[-1].append(strip)
    return [
        Working(
            tuple(group), ems * size, any(s.width > 0.92 * ems or any(map(_unsure, s.items)) for s in group)
        )
        for group in groups
    ]


def _is_long_list(node: Node | Cases) -> bool:
    if isinstance(node, Cases):
        return False
    inside = list(children(node))
    return inside.count(Op(",")) >= _LONG_LIST or any(map(_is_long_list, inside))


def _rows(strips: Sequence[Strip]) -> int:
    return sum(strip.rows for strip in strips)


def _unsure(item: Item, depth: int = 0) -> bool:
    """Say whether an item may be far from its estimated width, or taller than a page."""
    if isinstance(item, Brace):
        return len(item.strips) > _ROWS or any(_unsure(inner) for row in item.strips for inner in row.items)
    if isinstance(item, Text | Sym):
        # The dot or the degree sign in a unit is no reason for doubt.
        return len(item.text) > 8 and sum(not character.isascii() for character in item.text) > 3
    inside = children(item)
    return depth > 12 or type(item) in (Grid, Raw) or any(_unsure(child, depth + 1) for child in inside)


def styled(line: Line, look: Look) -> Line:
    """A compact style writes := for a definition, and goes straight from the formula to the result."""
    if not look.compact:
        return line
    # A boxed symbol and value quotes a result; it defines nothing.
    quoted = line.boxed and all(m.role in ("symbol", "result", "side") for m in line.members)
    members: list[Member] = []
    for member in line.members:
        previous = members[-1].role if members else None
        if member.role in ("substitution", "terms") and previous == "formula" and member.relation == "=":
            continue
        if previous == "symbol" and member.relation == "=" and not quoted:
            member = replace(member, relation="≔")
        if isinstance(member.maths, Cases):
            cases = tuple(styled(case, look) for case in member.maths.lines)
            member = replace(member, maths=Cases(member.maths.function, cases))
        members.append(member)
    return replace(line, members=tuple(members))
