"""Strokes as Typst curves: ruled in the typeset styles, and a little unsteady in the handwritten one."""

from __future__ import annotations

import math
from itertools import pairwise
from random import Random
from typing import NamedTuple

from calcsheet.figures.geometry import Point, between

HAIR, THIN, PLAIN, BOLD = 0.25, 0.45, 0.8, 1.2
_SHORTEST_BOWED = 7


class Stroke(NamedTuple):
    """A line through points. A `fill` is how opaque its inside is. A `steady` one shows data, and never wavers."""

    points: tuple[Point, ...]
    weight: float = PLAIN
    fill: float = 0
    dash: str = ""
    colour: str = ""
    steady: bool = False


def curve(stroke: Stroke, ink: str, tremor: Random | None) -> str:
    """Give the Typst code that draws a stroke. With no `tremor` it is drawn exactly."""
    colour = stroke.colour or ink
    steps = [f"M({_at(stroke.points[0])})"]
    for start, end in pairwise(stroke.points):
        length = math.dist(start, end)
        if tremor is None or stroke.steady or length < _SHORTEST_BOWED:
            steps.append(f"L({_at(end)})")
        else:
            steps += _bowed(start, end, length, tremor)
    options = ["stroke: none"]
    if stroke.weight:
        dash = f", dash: ({stroke.dash})" if stroke.dash else ""
        line = f'paint: rgb("{colour}"), thickness: {stroke.weight}pt, cap: "round", join: "round"{dash}'
        options = [f"stroke: ({line})"]
    if stroke.fill:
        options.append(f'fill: rgb("{colour}{round(255 * stroke.fill):02x}")')
    return f"place(curve({', '.join(options + steps)}))"


STEPS = "#let (M, L, C) = (curve.move, curve.line, curve.cubic)\n"


def _bowed(start: Point, end: Point, length: float, tremor: Random) -> list[str]:
    """Draw a straight line as a hand does: true at both ends, and off by less than a point between them."""
    across = ((start[1] - end[1]) / length, (end[0] - start[0]) / length)
    pieces = math.ceil(length / 55)
    reach = min(1.0, 0.25 + length / 45)

    def off(share: float, by: float) -> str:
        x, y = between(start, end, share / pieces)
        return _at((x + across[0] * by, y + across[1] * by))

    # Neighbouring pieces share a slope, so that the line has no kinks.
    slopes = [tremor.uniform(-reach, reach) for _ in range(pieces + 1)]
    return [
        f"C({off(piece + 1 / 3, slopes[piece])}, {off(piece + 2 / 3, -slopes[piece + 1])}, {off(piece + 1, 0)})"
        for piece in range(pieces)
    ]


def _at(point: Point) -> str:
    return f"({point[0]:.2f}pt, {point[1]:.2f}pt)"
