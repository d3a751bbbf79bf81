"""Dimension lines, with their labels along them where there is room and beside them where there is not."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from calcsheet.figures.canvas import Canvas, beside
from calcsheet.figures.geometry import Point, between
from calcsheet.figures.pen import THIN
from calcsheet.notation.tree import Node

_TICK = 2.0
_OVERSHOOT = 3.0
_STAND_OFF = 2.5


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
    outer = "s" if away > 0 else "n"
    crowded = []
    for (start, end), node in zip(pairwise(ends), nodes, strict=True):
        label, middle = canvas.lettered(node), between(start, end, 0.5)
        if not canvas.fit(label, [beside(label, middle, "n")] if label.width < end[0] - start[0] else []):
            crowded.append((label, middle))
    for label, middle in crowded:
        if not canvas.fit(label, [beside(label, middle, outer, _OVERSHOOT + 2)]):
            canvas.lead(label, middle, outer)


def down(canvas: Canvas, one: Point, other: Point, x: float, node: Node) -> None:
    """Dimension the vertical distance between two features, on a line at `x`."""
    ends = (x, one[1]), (x, other[1])
    _ruled(canvas, ends)
    away = 1 if x > one[0] else -1
    for start, y in (one, other):
        canvas.guide((start + away * _STAND_OFF, y), (x + away * _OVERSHOOT, y))
    label, middle, outer = canvas.lettered(node), between(*ends, 0.5), "e" if away > 0 else "w"
    turned = label.turned()
    if label.width + 4 > abs(one[1] - other[1]) or not canvas.fit(turned, [beside(turned, middle, outer)]):
        level = beside(label, middle, outer, _OVERSHOOT + 2)
        canvas.place(label, middle, outer, [level])
