"""Dimension lines, with their labels along them where there is room and beside them where there is not."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from calcsheet.figures.canvas import Canvas, beside
from calcsheet.figures.geometry import Point, between, spread
from calcsheet.figures.lettering import Label
from calcsheet.figures.pen import THIN
from calcsheet.notation.tree import Node

OFFSET = 9.0
_TICK = 2.0
_OVERSHOOT = 3.0
_STAND_OFF = 2.5
_FURTHEST_SHIFT = 16.0


def _ruled(canvas: Canvas, ends: Sequence[Point]) -> None:
    canvas.line(ends[0], ends[-1], weight=THIN)
    for x, y in ends:
        canvas.line((x - _TICK, y + _TICK), (x + _TICK, y - _TICK))


def across(canvas: Canvas, features: Sequence[Point], y: float, nodes: Sequence[Node]) -> None:
    """Dimension the horizontal distances between features, on one line at `y`."""
    ends = [(x, y) for x, _ in features]
    _ruled(canvas, ends)
    away = 1 if y > features[0][1] else -1
    for x, level in features:
        canvas.guide((x, level + away * _STAND_OFF), (x, y + away * _OVERSHOOT))
    crowded = []
    for (start, end), node in zip(pairwise(ends), nodes, strict=True):
        label, middle = canvas.lettered(node), between(start, end, 0.5)
        if not canvas.fit(label, [beside(label, middle, "n")] if label.width < end[0] - start[0] else []):
            crowded.append((label, middle))
    if crowded:
        _fanned(canvas, [label for label, _ in crowded], [middle for _, middle in crowded], away)


def _fanned(canvas: Canvas, labels: list[Label], middles: list[Point], away: int) -> None:
    """Set labels in a row beyond the line, in order: on leaders if they must move, and on end if far."""
    wanted = [x for x, _ in middles]
    centres = spread(wanted, [label.width + 6 for label in labels])
    if max(abs(centre - x) for centre, x in zip(centres, wanted, strict=True)) > _FURTHEST_SHIFT:
        labels = [label.turned() for label in labels]
        centres = spread(wanted, [label.width + 5 for label in labels])
    moved = any(abs(centre - x) > 0.5 for centre, x in zip(centres, wanted, strict=True))
    outer = "s" if away > 0 else "n"
    leaders = []
    for label, centre, middle in zip(labels, centres, middles, strict=True):
        end = (centre, middle[1] + away * (_OVERSHOOT + 7 * moved))
        if not canvas.fit(label, [beside(label, end, outer, 2)]):
            canvas.lead(label, middle, outer)
        elif moved:
            leaders.append((middle, end))
    for ends in leaders:
        canvas.guide(*ends)


def room(canvas: Canvas, node: Node, length: float) -> float:
    """Give the width that a vertical dimension takes beside its features."""
    label = canvas.lettered(node)
    return OFFSET + _OVERSHOOT + 2 + (label.height if _lies_along(label, length) else label.width)


def _lies_along(label: Label, length: float) -> bool:
    # A lone letter reads better upright.
    return 18 < label.width + 8 <= abs(length)


def down(canvas: Canvas, one: Point, other: Point, x: float, node: Node) -> None:
    """Dimension the vertical distance between two features, on a line at `x`."""
    ends = (x, one[1]), (x, other[1])
    _ruled(canvas, ends)
    away = 1 if x > one[0] else -1
    for start, y in (one, other):
        canvas.guide((start + away * _STAND_OFF, y), (x + away * _OVERSHOOT, y))
    label, middle, outer = canvas.lettered(node), between(*ends, 0.5), "e" if away > 0 else "w"
    turned = label.turned()
    if not (_lies_along(label, one[1] - other[1]) and canvas.fit(turned, [beside(turned, middle, outer)])):
        level = beside(label, middle, outer, _OVERSHOOT + 2)
        canvas.place(label, middle, outer, [level])
