"""Set short lines side by side. One that is long, or has a note or a verdict, keeps a row of its own."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from calcsheet.model.settings import Words
from calcsheet.notation.sheet import Line
from calcsheet.publish.breaking import Brace, Strip
from calcsheet.publish.look import Look
from calcsheet.publish.workings import BOX, Beside, Working, workings

# In ems: the least space between neighbours, and how much more they get where there is room.
_GAP = 1.4
_AIR = 1.2
_STOPS = 4


def in_columns(lines: Sequence[Line], room: float, look: Look, words: Words) -> Iterator[Beside | Working]:
    """Set values in one row if they fit, and otherwise in even columns."""
    broken = [workings(line, room, look, words) for line in lines]
    widths = [_cell_width(each, room, look) for each in broken]
    if lines and all(widths) and sum(widths) <= room:
        air = min(_AIR * look.size, (room - sum(widths)) / len(widths))
        return _filled(broken, [wide + air for wide in widths], room)
    # The stops suit all but any that are much wider than the rest, which take two cells or three.
    usual = sorted(filter(None, widths))
    widest = max((wide for wide in usual if wide <= 1.3 * usual[len(usual) * 2 // 3]), default=room)
    count = max(1, min(6, int(room / widest)))
    stop = min(room / count, widest + _AIR * look.size)
    if usual and len(usual) == len(widths) and usual[-1] <= stop:
        # Three and three look better than five and one.
        count = math.ceil(len(usual) / math.ceil(len(usual) / count))
        room = count * stop
    return _filled(broken, [min(room, stop * math.ceil(wide / stop)) for wide in widths], room)


def in_rows(lines: Sequence[Line], room: float, look: Look, words: Words) -> Iterator[Beside | Working]:
    """Set a run of steps. Bare values share rows; in a compact style all short steps do, at fixed stops."""
    if look.compact:
        broken = [workings(line, room, look, words) for line in lines]
        stop = room / _STOPS
        yield from _filled(
            broken, [stop * math.ceil(_cell_width(b, room, look) / stop) for b in broken], room
        )
        return
    for bare, group in groupby(lines, _is_bare):
        run = list(group)
        if bare and len(run) > 1:
            yield from in_columns(run, room, look, words)
        else:
            yield from (working for line in run for working in workings(line, room, look, words))


def with_answers_abreast(
    rows: Iterable[Beside | Working], room: float, look: Look
) -> Iterator[Beside | Working]:
    """Put boxed answers that follow one another in one row."""
    cells: list[tuple[Strip, float]] = []
    for row in rows:
        short = isinstance(row, Working) and row.boxed and _is_plain(row)
        strip = row.strips[0] if short and isinstance(row, Working) else None
        wide = (1.05 * strip.width + BOX + _GAP) * look.size if strip else 0
        if cells and not (strip and sum(width for _, width in cells) + wide <= room):
            yield Beside(tuple(cells), boxed=True)
            cells = []
        if strip:
            cells.append((strip, wide))
        else:
            yield row
    if cells:
        yield Beside(tuple(cells), boxed=True)


def _is_bare(line: Line) -> bool:
    return not line.boxed and [member.role for member in line.members] in (
        ["symbol", "result"],
        ["side", "result"],
    )


def _is_plain(working: Working) -> bool:
    strip, *others = working.strips
    marked = working.aside or working.label or working.snug or working.verdict or strip.verdict
    continues = strip.ghost is not None or strip.hang
    return not (marked or others or continues or any(isinstance(item, Brace) for item in strip.items))


def _cell_width(broken: Sequence[Working], room: float, look: Look) -> float:
    """Give the points that a line needs beside others, or 0 if it must stand alone."""
    working, *others = broken
    wide = (working.strips[0].width * 1.03 + _GAP) * look.size
    return wide if _is_plain(working) and not (working.boxed or others) and wide <= 0.75 * room else 0


def _filled(
    broken: Sequence[Sequence[Working]], widths: Sequence[float], room: float
) -> Iterator[Beside | Working]:
    cells: list[tuple[Strip, float]] = []
    for each, wide in zip(broken, widths, strict=True):
        if cells and not (wide and sum(width for _, width in cells) + wide <= room + 0.01):
            yield Beside(tuple(cells))
            cells = []
        if wide:
            cells.append((each[0].strips[0], wide))
        else:
            yield from each
    if cells:
        yield Beside(tuple(cells))
