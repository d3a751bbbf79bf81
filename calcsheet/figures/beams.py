"""A beam in elevation, with its supports, loads and dimensions. Its top edge is at y = 0."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from calcsheet.figures import dimensions
from calcsheet.figures.canvas import GAP, Canvas, beside
from calcsheet.figures.geometry import Box, Point, arc
from calcsheet.figures.lettering import Label, magnitude_node, multiple_node, value_node
from calcsheet.figures.pen import BOLD, PLAIN, THIN
from calcsheet.model.pictures import Beam, Concentrated, Distributed, Station, Support, Value
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.tree import Node, Text
from calcsheet.units.compound import Amount

_DEPTH = 5.0
_BAND = 13.0
_ARROW = 24.0
_WALL = 13.0
_COUPLE = 11.0
_LENGTHS = (176.0, 250.0, 330.0)
_BENEATH = {"pin": _DEPTH + 13, "roller": _DEPTH + 13, "fixed": _DEPTH + _WALL, "hinge": _DEPTH}


class _Band(NamedTuple):
    """A distributed load as it is drawn: its ends, the level that it stands on, and its height at each end."""

    load: Distributed
    left: float
    right: float
    base: float
    heights: tuple[float, float]
    top: float


def draw_beam(canvas: Canvas, beam: Beam) -> None:
    length = roomy_length(canvas, beam, beam.stations)
    draw_loaded(canvas, beam, length)
    beneath = {support.at.share: _BENEATH[support.kind] for support in beam.supports}
    features = [(spot.share * length, beneath.get(spot.share, _DEPTH)) for spot in beam.stations]
    draw_distances(canvas, beam, beam.stations, features)


def roomy_length(canvas: Canvas, beam: Beam, stations: Sequence[Station]) -> float:
    """Choose the shortest drawing in which the labels are likely to stand in their own places."""
    nodes = _distances(canvas, beam, stations)
    needs = [
        (canvas.lettered(node).width + 5) / max(end.share - start.share, 0.12)
        for (start, end), node in zip(pairwise(stations), nodes, strict=True)
    ]
    needs.append(62 * len({load.at.share for load in beam.concentrated}))
    return next((length for length in _LENGTHS if length >= max(needs)), _LENGTHS[-1])


def _distances(canvas: Canvas, beam: Beam, stations: Sequence[Station]) -> list[Node]:
    span, settings = beam.span, canvas.settings
    if len(stations) == 2:
        return [value_node(span, settings)]
    nodes = []
    for start, end in pairwise(stations):
        size = (end.share - start.share) * span.amount.size
        if start.share == 0 and end.distance:
            nodes.append(value_node(end.distance, settings))
        elif span.known:
            # Shares are rounded, which must not show in a distance.
            distance = Amount(round(size, 8 - math.ceil(math.log10(span.amount.size))), span.amount.unit)
            nodes.append(value_node(Value(distance), settings))
        else:
            nodes.append(
                multiple_node(size, symbol_node(span.symbol) if span.symbol else Text("?"), settings)
            )
    return nodes


def draw_distances(
    canvas: Canvas, beam: Beam, stations: Sequence[Station], features: Sequence[Point]
) -> None:
    """Dimension from station to station below all that is drawn, and then the whole span."""
    y = canvas.extent().bottom + 14
    dimensions.across(canvas, features, y, _distances(canvas, beam, stations))
    if len(stations) > 2:
        ends = [(features[0][0], y), (features[-1][0], y)]
        dimensions.across(canvas, ends, canvas.extent().bottom + 14, [value_node(beam.span, canvas.settings)])


def draw_loaded(canvas: Canvas, beam: Beam, length: float) -> None:
    hinges = sorted(support.at.share * length for support in beam.supports if support.kind == "hinge")
    for left, right in zip([0, *(x + 3 for x in hinges)], [*(x - 3 for x in hinges), length], strict=True):
        if left < right:
            canvas.outline(*Box(left, 0, right, _DEPTH).corners(), fill=0 if canvas.hand else 0.13)
    for support in beam.supports:
        _support(canvas, support, length)
    forces = [load for load in beam.concentrated if load.kind == "force"]
    couples = [load for load in beam.concentrated if load.kind == "couple"]
    bands = _stacked(canvas, beam.distributed, length)
    for band in bands:
        _band(canvas, band, [load.at.share * length for load in beam.concentrated])
    tails = list(_forces(canvas, forces, bands, length))
    rings = list(_couples(canvas, couples, length))
    for band in bands:
        _label_band(canvas, band)
    for load, tail in zip(forces, tails, strict=True):
        if label := _label(canvas, load.size, load.label):
            nudged = [beside(label, (tail[0] + by * label.width, tail[1]), "n") for by in (0, -0.4, 0.4)]
            canvas.place(label, tail, "n w e", nudged)
    for load, (x, y) in zip(couples, rings, strict=True):
        if label := _label(canvas, load.size, load.label):
            below = [beside(label, (x + by, _DEPTH), side) for by, side in ((10, "se"), (-10, "sw"))]
            if not canvas.fit(
                label, [*(beside(label, (x, y), side, 5) for side in ("n", "ne", "nw")), *below]
            ):
                canvas.lead(label, (x, y), "n")


def _label(canvas: Canvas, value: Value, text: str | None) -> Label | None:
    if text is None:
        return canvas.lettered(magnitude_node(value, canvas.settings))
    return canvas.lettered(text) if text.strip() else None


def _support(canvas: Canvas, support: Support, length: float) -> None:
    x, ground = support.at.share * length, _DEPTH + 9
    match support.kind:
        case "hinge":
            canvas.circle((x, _DEPTH / 2), 3)
            return
        case "fixed":
            _wall(canvas, x, support.at.share)
            return
        case "pin":
            canvas.outline((x, _DEPTH), (x + 5.5, ground), (x - 5.5, ground))
        case "roller":
            canvas.circle((x, _DEPTH + 4.5), 4.3)
    canvas.line((x - 9, ground), (x + 9, ground))
    for step in range(5):
        canvas.line((x - 6 + 3.6 * step, ground), (x - 9 + 3.6 * step, ground + 3.5), weight=THIN)


def _wall(canvas: Canvas, x: float, share: float) -> None:
    top, bottom = -_WALL, _DEPTH + _WALL
    canvas.line((x, top), (x, bottom), weight=BOLD)
    behind = 5 if share > 0.5 else -5
    for step in range(8):
        y = top + step * (bottom - top - 4) / 7
        canvas.line((x, y), (x + behind, y + 4), weight=THIN)


def _stacked(canvas: Canvas, loads: Sequence[Distributed], length: float) -> list[_Band]:
    """Stand each load on those before it that it overlaps, with room for their labels between."""
    values = [value for load in loads for value in (load.first, load.last)]
    heaviest = max((abs(value.base) for value in values if value.known), default=0)
    bands: list[_Band] = []
    for load in loads:
        left, right = load.start.share * length, load.end.share * length
        base = min((band.top for band in bands if band.left < right and left < band.right), default=0.0)
        ends = (load.first, load.last)
        # A heavier load is drawn taller, but not in proportion: a light one still needs its arrows.
        sizes = [value.base if value.known else math.copysign(heaviest or 1, value.base) for value in ends]
        sizes = [size if value.base else 0 for size, value in zip(sizes, ends, strict=True)]
        if not (load.first.known or load.last.known) and load.first.symbol == load.last.symbol:
            sizes = [value.base for value in ends]
        peak = max(map(abs, sizes)) or 1
        tall = (_BAND if sizes[0] == sizes[1] else 1.7 * _BAND) * (
            0.7 + 0.3 * min(1, peak / (heaviest or peak))
        )
        heights = (sizes[0] / peak * tall, sizes[1] / peak * tall)
        labels = [_label(canvas, value, load.label) for value in ends]
        room = max((label.height + 2 * GAP for label in labels if label), default=0)
        bands.append(_Band(load, left, right, base, heights, base - tall - room))
    return bands


def _band(canvas: Canvas, band: _Band, taken: Sequence[float]) -> None:
    first, last = band.heights
    edge = [(band.left, band.base - abs(first)), (band.right, band.base - abs(last))]
    if first * last < 0:
        edge.insert(1, (band.left + (band.right - band.left) * first / (first - last), band.base))
    canvas.line(*edge, weight=PLAIN - 0.15)
    if band.base:
        canvas.line((band.left, band.base), (band.right, band.base), weight=THIN)
    spaces = max(1, round((band.right - band.left) / 13))
    for step in range(spaces + 1):
        x = band.left + (band.right - band.left) * step / spaces
        height = first + (last - first) * step / spaces
        ends = (x, band.base - abs(height)), (x, band.base - 0.5)
        if 0 < step < spaces and any(abs(x - other) < 6.5 for other in taken):
            continue
        if abs(height) > 4.5:
            canvas.arrow(*(ends if height > 0 else ends[::-1]), weight=THIN, head=3.6)
        elif abs(height) > 1:
            canvas.line(*ends, weight=THIN)


def _label_band(canvas: Canvas, band: _Band) -> None:
    load, (first, last) = band.load, map(abs, band.heights)
    if load.first == load.last or load.label is not None:
        if label := _label(canvas, load.first, load.label):
            middle, y = (band.left + band.right) / 2, band.base - max(first, last)
            reach = int(
                max((band.right - band.left - label.width) / 2, min(label.width, band.right - band.left) / 2)
            )
            shifts = sorted(range(-(reach // 4) * 4, reach + 1, 4), key=abs)
            # Well clear of a point load's arrow if it can be, or it would seem to be that load's label.
            above = [beside(label, (middle + shift, y), "n") for shift in shifts]
            roomy = (
                box for box in above if canvas.is_free(box._replace(left=box.left - 6, right=box.right + 6))
            )
            ends = [beside(label, (band.right, y + 4), "e"), beside(label, (band.left, y + 4), "w")]
            if not (canvas.fit(label, roomy) or canvas.fit(label, above + ends)):
                canvas.lead(label, (middle, band.base - (first + last) / 2), "n")
        return
    peak = band.base - max(first, last)
    for value, x, height, sides in (
        (load.first, band.left, first, "ne n w"),
        (load.last, band.right, last, "nw n e"),
    ):
        if value.base and (label := _label(canvas, value, None)):
            near = [
                beside(label, (x, y), side) for y in (band.base - height, peak) for side in sides.split()[:2]
            ]
            canvas.place(label, (x, band.base - height), "n " + sides, near)


def _forces(
    canvas: Canvas, loads: Sequence[Concentrated], bands: Sequence[_Band], length: float
) -> Iterator[Point]:
    """Draw each force, and give the top of its arrow. Forces at one spot stand one above the other."""
    floors: dict[float, float] = {}
    for load in loads:
        x = load.at.share * length
        over = min((band.top - 5 for band in bands if band.left - 20 <= x <= band.right + 20), default=0)
        bottom = floors.get(x, -0.8)
        top = min(bottom - (_ARROW if x not in floors else 0.7 * _ARROW), over)
        ends = (x, top), (x, bottom)
        canvas.arrow(*(ends if load.size.amount.size >= 0 else ends[::-1]), weight=BOLD, head=6.5)
        label = _label(canvas, load.size, load.label)
        floors[x] = top - 2 * GAP - (label.height if label else 0)
        yield x, top


def _couples(canvas: Canvas, loads: Sequence[Concentrated], length: float) -> Iterator[Point]:
    """Draw each couple, and give the top of its arc. Couples at one spot go one round the other."""
    radii: dict[float, float] = {}
    for load in loads:
        x = load.at.share * length
        radius = radii[x] = radii.get(x, _COUPLE - 5) + 5
        ring = arc((x, _DEPTH / 2), radius, *((-110, 110) if load.at.share > 0.5 else (70, 290)))
        ring = ring if load.size.amount.size >= 0 else ring[::-1]
        canvas.line(*ring, weight=BOLD)
        canvas.head(ring[-4], ring[-1], 6, BOLD)
        canvas.circle((x, _DEPTH / 2), 1, solid=True)
        yield x, _DEPTH / 2 - radius
