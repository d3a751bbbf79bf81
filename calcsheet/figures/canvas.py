"""A drawing in the making, which keeps its labels clear of its lines and of each other.

Draw the strokes first, then the labels. A label takes the first of its offered places that is free, or else
the nearest free one, with a leader. Guides (extension lines, leaders, a grid) may come at any time, since
they are broken wherever they would cross a label. The picture is as large as what is on it, so nothing is cut off.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise
from random import Random

from calcsheet.figures.geometry import Box, Point, arc, between, bounds, hatching, outside
from calcsheet.figures.image import TALLEST, WIDEST, Image, page
from calcsheet.figures.lettering import Label, face_of, lettered, text_rules
from calcsheet.figures.pen import HAIR, PLAIN, STEPS, THIN, Stroke, curve
from calcsheet.model.settings import Settings
from calcsheet.notation import fonts
from calcsheet.notation.tree import Node

GAP = 3.0
_CLEARANCE = 1.5
_MARGIN = 2.5
_CHUNK = 32


def beside(label: Label, point: Point, side: str, gap: float = GAP) -> Box:
    """Give a label's box on one side of a point: "n", "se" and so on, or "" to centre it there."""
    x, y = point
    left = x + gap if "e" in side else x - gap - label.width if "w" in side else x - label.width / 2
    top = y + gap if "s" in side else y - gap - label.height if "n" in side else y - label.height / 2
    return Box(left, top, left + label.width, top + label.height)


class Canvas:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.face = face_of(settings)
        self.hand = self.face.hand
        self.strokes: list[Stroke] = []
        self.guides: list[Stroke] = []
        self.labels: list[tuple[Label, Box]] = []
        self.cleared: list[Box] = []
        self._obstacles: list[tuple[Box, Sequence[Point]]] = []

    def add(self, stroke: Stroke) -> None:
        self.strokes.append(stroke)
        self._avoid(stroke.points)

    def line(self, *points: Point, weight: float = PLAIN) -> None:
        self.add(Stroke(points, weight))

    def outline(self, *points: Point, weight: float = PLAIN, fill: float = 0) -> None:
        self.add(Stroke((*points, points[0]), weight, fill))

    def circle(self, centre: Point, radius: float, *, solid: bool = False) -> None:
        self.add(Stroke(tuple(arc(centre, radius)), THIN if solid else PLAIN, fill=solid))

    def guide(self, start: Point, end: Point, *, dash: str = "") -> None:
        self.guides.append(Stroke((start, end), THIN if dash else HAIR + 0.1, dash=dash))
        self._avoid((start, end))

    def shade(self, *outline: Point) -> None:
        """Hatch an area by hand, or tint it in print. Either way labels keep out of it."""
        for ends in hatching(outline, 5):
            self._avoid(ends)
            if self.hand:
                self.strokes.append(Stroke(ends, HAIR))
        if not self.hand:
            self.strokes.append(Stroke(outline, 0, fill=0.13))

    def arrow(self, *points: Point, weight: float = PLAIN, head: float = 5) -> None:
        """Draw a line with a head at its last point."""
        self.line(*points, weight=weight)
        self.head(points[-2], points[-1], head, weight)

    def head(self, tail: Point, tip: Point, size: float, weight: float) -> None:
        x, y = between(tip, tail, size / math.dist(tip, tail))
        spread = 0.38 if self.hand else 0.27
        across, down = (y - tip[1]) * spread, (tip[0] - x) * spread
        barbs = (x + across, y + down), tip, (x - across, y - down)
        if self.hand:
            self.line(*barbs, weight=weight)
        else:
            self.outline(*barbs, weight=HAIR, fill=1)

    def lettered(self, content: Node | str, widest: float = 130) -> Label:
        return lettered(content, self.face, widest)

    def is_free(self, box: Box) -> bool:
        near = box.grown(_CLEARANCE)
        # Labels side by side need more than a word space between them, or they read as one.
        apart = Box(near.left - GAP, near.top, near.right + GAP, near.bottom)
        if any(apart.meets(other) for _, other in self.labels):
            return False
        return not any(
            near.cut(start, end)
            for extent, points in self._obstacles
            if near.meets(extent)
            for start, end in pairwise(points)
        )

    def put(self, label: Label, box: Box) -> None:
        """Write a label in a place that is known to be free."""
        self.labels.append((label, box))

    def fit(self, label: Label, places: Iterable[Box]) -> Box | None:
        """Write a label in the first of these places that is free, if any is."""
        box = next(filter(self.is_free, places), None)
        if box is not None:
            self.put(label, box)
        return box

    def place(self, label: Label, point: Point, sides: str, places: Iterable[Box] = ()) -> None:
        """Write the label of a point: in one of `places`, on one of its `sides`, or further off on a leader."""
        wanted = sides.split()
        if not self.fit(label, [*places, *(beside(label, point, side) for side in wanted)]):
            self.lead(label, point, wanted[0])

    def lead(self, label: Label, point: Point, side: str, reach: float = math.inf) -> None:
        """Write a label on a leader, as near its point and as much to that side as there is room, within `reach`."""
        for distance, box in _ever_further(label, point, side):
            if distance > reach:
                return
            end = box.grown(_CLEARANCE).nearest(point)
            # A leader that passes behind another label is a last resort.
            if self.is_free(box) and (
                distance > 90 or not any(other.grown(1).cut(point, end) for _, other in self.labels)
            ):
                self.put(label, box)
                self.guide(point, end)
                return

    def extent(self) -> Box:
        boxes = [box for box, _ in self._obstacles] + [box for _, box in self.labels]
        return bounds(corner for box in boxes for corner in (box[:2], box[2:]))

    def visible(self) -> list[Stroke]:
        """Give every stroke as it is drawn, with the guides broken at labels and at the areas that are `cleared`."""
        boxes = [box.grown(_CLEARANCE - 0.05) for _, box in self.labels] + self.cleared
        pieces = [
            guide._replace(points=piece)
            for guide in self.guides
            for piece in outside(guide.points[0], guide.points[1], boxes)
        ]
        return pieces + self.strokes

    def image(self) -> Image:
        left, top, right, bottom = self.extent().grown(_MARGIN)
        scale = min(1, WIDEST / (right - left), TALLEST / (bottom - top))
        width, height = round((right - left) * scale, 2), round((bottom - top) * scale, 2)
        ink, tremor = (fonts.PEN, Random(len(self.strokes))) if self.hand else (fonts.BLACK, None)
        marks = [curve(stroke, ink, tremor) for stroke in self.visible()]
        marks += [
            f"place(dx: {box.left:.2f}pt, dy: {box.top:.2f}pt, {label.markup})" for label, box in self.labels
        ]
        # The block is roomy, so that no label is broken at the edge of the page.
        body = "block(width: 9999pt, height: 9999pt, {\n" + "\n".join(marks) + "\n})"
        moved = f"place(dx: {-left * scale:.2f}pt, dy: {-top * scale:.2f}pt"
        drawing = f"#{moved}, scale({scale:.4%}, origin: top + left, {body}))"
        source = page(width, height) + text_rules(self.face) + STEPS + drawing
        return Image(width, height, source, own_fonts=self.face.own_fonts)

    def _avoid(self, points: Sequence[Point]) -> None:
        # A long curve is kept in pieces, so that a test against it looks only at those nearby.
        for start in range(0, len(points) - 1, _CHUNK):
            piece = points[start : start + _CHUNK + 1]
            self._obstacles.append((bounds(piece).grown(0.01), piece))


def _ever_further(label: Label, point: Point, side: str) -> Iterator[tuple[float, Box]]:
    heading = math.atan2(("s" in side) - ("n" in side), ("e" in side) - ("w" in side))
    for ring in count(1):
        # Straying from the side that was asked for counts as distance.
        for turn, lag in (
            (0, 0),
            (0.5, 0),
            (-0.5, 0),
            (1, 0),
            (-1, 0),
            (1.5, 3),
            (-1.5, 3),
            (2.4, 6),
            (-2.4, 6),
        ):
            if ring > lag:
                distance = 4 + 6 * (ring - lag)
                across, down = math.cos(heading + turn), math.sin(heading + turn)
                towards = (
                    "s" * (down > 0.3) + "n" * (down < -0.3) + "e" * (across > 0.3) + "w" * (across < -0.3)
                )
                yield (
                    distance,
                    beside(label, (point[0] + distance * across, point[1] + distance * down), towards, 0),
                )
