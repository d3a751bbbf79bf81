"""Curves on a pair of axes. The frame's top left corner is at (0, 0)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from calcsheet.figures.canvas import Canvas, beside
from calcsheet.figures.geometry import Box, Point, arc
from calcsheet.figures.lettering import Label, value_node
from calcsheet.figures.pen import BOLD, HAIR, THIN, Stroke
from calcsheet.figures.scales import Scale, linear, logarithmic
from calcsheet.model.expression import Symbol
from calcsheet.model.pictures import Axis, Curve, Plot, Value
from calcsheet.notation import fonts
from calcsheet.notation.amounts import list_mark, unit_node
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.tree import Fence, Node, Space, row
from calcsheet.units.compound import ONE, Amount

_WIDTH = 310.0
_BESIDE_FRAME = 46.0
_TALLEST = 230.0
_TICK = 3.0
_SAMPLE = 20.0
_GRID = "#c9cdd4"
# Dashes and markers differ as well as colours, since sheets are photocopied.
_COLOURS = ("", fonts.RED, "#1d7a4b", "#b36b00", "#7a3e9d", "#12799c", fonts.PENCIL)
_DASHES = ("", "5pt, 3pt", "0.5pt, 2.5pt", "7pt, 2.5pt, 0.5pt, 2.5pt", "2.5pt, 2.5pt")
_MARKERS = ((12, 0, 2.0), (4, 45, 2.6), (3, 90, 2.9), (4, 0, 2.6), (3, 270, 2.9), (5, 90, 2.4))


def draw_plot(canvas: Canvas, plot: Plot) -> None:
    width = max((plot.width or _WIDTH) - _BESIDE_FRAME, 80)
    frame = Box(0, 0, width, max(0.6 * width, 80))
    xs = [x for curve in plot.curves for x in curve.xs] + [spot.x for spot in plot.spots]
    ys = [y for curve in plot.curves for y in curve.ys] + [spot.y for spot in plot.spots]
    across = (logarithmic if plot.x.log else linear)(xs, max(3, round(frame.right / 34)))
    up = (logarithmic if plot.y.log else linear)(ys, max(3, round(frame.bottom / 22)))
    if plot.equal:
        shape = (up.ticks[-1] - up.ticks[0]) / (across.ticks[-1] - across.ticks[0])
        frame = Box(0, 0, min(width, _TALLEST / shape), min(width * shape, _TALLEST))

    def on_page(x: float, y: float) -> Point:
        return across.share(x) * frame.right, (1 - up.share(y)) * frame.bottom

    _axes(canvas, plot, frame, across, up)
    for index, curve in enumerate(plot.curves):
        points = _thinned(map(on_page, curve.xs, curve.ys))
        _curve(canvas, index, curve, points, points)
    for x, y, _ in plot.spots:
        canvas.circle(on_page(x, y), 2.2, solid=True)
    for x, y, text in plot.spots:
        if text is None or text.strip():
            label = canvas.lettered(_coordinates(canvas, x, y) if text is None else text)
            near = [
                beside(label, on_page(x, y), side, 4.5)
                for side in ("ne", "se", "nw", "sw", "n", "s", "e", "w")
            ]
            inside = [
                box for box in near if box.left > 0 and box.right < frame.right and box.bottom < frame.bottom
            ]
            canvas.place(label, on_page(x, y), "n", inside + near)
    _legend(canvas, plot.curves, frame)


def _coordinates(canvas: Canvas, x: float, y: float) -> Node:
    one, other = (value_node(Value(Amount(size)), canvas.settings) for size in (x, y))
    return Fence(row(one, list_mark(canvas.settings), other))


def _thinned(points: Iterable[Point]) -> list[Point]:
    """Drop the points that are too near the last one for print to show them."""
    kept: list[Point] = []
    for point in points:
        if not kept or math.dist(kept[-1], point) > 0.2:
            kept.append(point)
    return kept


def _curve(canvas: Canvas, index: int, curve: Curve, line: Sequence[Point], marks: Sequence[Point]) -> None:
    colour = _COLOURS[index % len(_COLOURS)]
    if curve.line and len(line) > 1:
        canvas.add(Stroke(tuple(line), BOLD, dash=_DASHES[index % len(_DASHES)], colour=colour, steady=True))
    if curve.marked or len(line) == 1:
        sides, turn, radius = _MARKERS[index % len(_MARKERS)]
        for centre in marks:
            corners = tuple(arc(centre, radius, turn, turn + 360, sides))
            canvas.add(Stroke(corners, THIN, fill=1, colour=colour))


def _axes(canvas: Canvas, plot: Plot, frame: Box, across: Scale, up: Scale) -> None:
    comma, bottom = canvas.settings.decimal_comma, frame.bottom
    canvas.line((0, -4), (0, bottom), (frame.right + 4, bottom))
    for scale, is_across in ((across, True), (up, False)):
        labels = [canvas.lettered(scale.node(tick, comma)) for tick in scale.ticks]
        room = frame.right / (len(labels) - 1)
        stride = math.ceil((max(label.width for label in labels) + 7) / room) if is_across else 1
        first = scale.ticks.index(0) % stride if 0 in scale.ticks else 0
        for index, tick in enumerate([*scale.ticks, *scale.minor()]):
            reach = _TICK if index < len(labels) else _TICK / 2
            x, y = (
                (scale.share(tick) * frame.right, bottom)
                if is_across
                else (0, (1 - scale.share(tick)) * bottom)
            )
            far, tip = ((x, 0.0), (x, y + reach)) if is_across else ((frame.right, y), (-reach, y))
            canvas.line((x, y), tip, weight=THIN)
            # Handwriting is on a pad with a grid of its own, which a second one would fight.
            if index and not tick:
                canvas.guide((x, y), far)
            elif index and not canvas.hand:
                canvas.guides.append(Stroke(((x, y), far), HAIR, colour=_GRID))
            if index < len(labels) and index % stride == first:
                canvas.put(labels[index], beside(labels[index], tip, "s" if is_across else "w", 2.5))
    extent = canvas.extent()
    _title(canvas, plot.x, (frame.right / 2, extent.bottom + 5), frame.right, turned=False)
    _title(canvas, plot.y, (extent.left - 5, bottom / 2), bottom, turned=True)


def _title(canvas: Canvas, axis: Axis, point: Point, room: float, *, turned: bool) -> None:
    """Write "Stress, f_c (ksi)", or as much of it as there is."""
    maths: list[Node] = [symbol_node(axis.symbol)] if axis.symbol else []
    if axis.unit is not ONE:
        maths += [*([Space(0.3)] if maths else []), Fence(unit_node(axis.unit, canvas.settings))]
    labels = [canvas.lettered(axis.label + "," * bool(axis.symbol), room)] if axis.label.strip() else []
    labels += [canvas.lettered(row(*maths))] if maths else []
    if labels:
        label = labels[0].followed_by(labels[1]) if len(labels) > 1 else labels[0]
        label = label.turned() if turned else label
        canvas.put(label, beside(label, point, "w" if turned else "s", 0))


def _legend(canvas: Canvas, curves: Sequence[Curve], frame: Box) -> None:
    """Put the key in a corner or on an edge that the curves leave empty, or else beside the frame."""
    entries = [(index, curve, _name(canvas, curve.name)) for index, curve in enumerate(curves) if curve.name]
    if not entries:
        return
    rows = [max(label.height + 5, 12) for _, _, label in entries]
    whole = Label("", _SAMPLE + 5 + max(label.width for _, _, label in entries), sum(rows), 0)
    inner = frame.grown(-7)
    spare = (inner.right - inner.left - whole.width, inner.bottom - inner.top - whole.height)
    shares = [
        (x, y)
        for x, y in ((1, 0), (0, 0), (1, 1), (0, 1), (0.5, 0), (0.5, 1), (1, 0.5), (0, 0.5), (0.5, 0.5))
    ]
    places = [
        beside(whole, (inner.left + x * spare[0], inner.top + y * spare[1]), "se", 0) for x, y in shares
    ]
    free = (box for box in places if min(spare) > 0 and canvas.is_free(box.grown(3)))
    box = next(free, beside(whole, (canvas.extent().right + 6, 0), "se", 0))
    canvas.cleared.append(box.grown(2))
    tops = [box.top + sum(rows[:count]) for count in range(len(rows) + 1)]
    for (index, curve, label), (top, bottom) in zip(entries, pairwise(tops), strict=True):
        y = (top + bottom) / 2
        _curve(canvas, index, curve, [(box.left, y), (box.left + _SAMPLE, y)], [(box.left + _SAMPLE / 2, y)])
        canvas.put(label, beside(label, (box.left + _SAMPLE, y), "e", 5))


def _name(canvas: Canvas, name: str | Symbol | Value) -> Label:
    match name:
        case Symbol():
            return canvas.lettered(symbol_node(name))
        case Value():
            return canvas.lettered(value_node(name, canvas.settings))
    return canvas.lettered(name, 110)
