"""Points, boxes and segments, in points with y running down the page."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def grown(self, by: float) -> Box:
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def meets(self, other: Box) -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def corners(self) -> tuple[Point, ...]:
        left, top, right, bottom = self
        return (left, top), (right, top), (right, bottom), (left, bottom)

    def nearest(self, point: Point) -> Point:
        return min(max(point[0], self.left), self.right), min(max(point[1], self.top), self.bottom)

    def cut(self, start: Point, end: Point) -> tuple[float, float] | None:
        """Give the shares of a segment at which it enters and leaves the box, if it does."""
        enters, leaves = 0.0, 1.0
        for origin, run, low, high in (
            (start[0], end[0] - start[0], self.left, self.right),
            (start[1], end[1] - start[1], self.top, self.bottom),
        ):
            if run:
                one, other = (low - origin) / run, (high - origin) / run
                enters, leaves = max(enters, min(one, other)), min(leaves, max(one, other))
            elif not low < origin < high:
                return None
        return (enters, leaves) if enters < leaves else None


def bounds(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def arc(centre: Point, radius: float, start: float = 0, end: float = 360, count: int = 18) -> list[Point]:
    """Follow a circle in `count` straight steps. Angles are in degrees, anticlockwise on the page."""
    angles = (math.radians(start + (end - start) * step / count) for step in range(count + 1))
    return [(centre[0] + radius * math.cos(angle), centre[1] - radius * math.sin(angle)) for angle in angles]


def outside(start: Point, end: Point, boxes: Iterable[Box]) -> Iterator[tuple[Point, Point]]:
    """Give the pieces of a segment that are in none of the boxes."""
    reached = 0.0
    for enters, leaves in [*sorted(filter(None, (box.cut(start, end) for box in boxes))), (1.0, 1.0)]:
        if enters > reached:
            yield between(start, end, reached), between(start, end, enters)
        reached = max(reached, leaves)


def spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """Give centres for things in a row, in order, that do not overlap and are as near as can be to those wanted."""
    packed = [end - size / 2 for end, size in zip(accumulate(sizes), sizes, strict=True)]
    # Things that touch move as one group, by the mean of what its members want.
    groups: list[list[float]] = []
    for centre, tight in zip(wanted, packed, strict=True):
        groups.append([centre - tight])
        while len(groups) > 1 and _mean(groups[-2]) > _mean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    shifts = [_mean(group) for group in groups for _ in group]
    return [tight + shift for tight, shift in zip(packed, shifts, strict=True)]


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def hatching(outline: Sequence[Point], pitch: float) -> Iterator[tuple[Point, Point]]:
    """Fill a polygon with lines that rise at 45°."""
    crossings: dict[int, list[Point]] = {}
    for start, end in zip(outline, [*outline[1:], outline[0]], strict=True):
        one, other = sum(start) / pitch, sum(end) / pitch
        for line in range(math.ceil(min(one, other)), math.ceil(max(one, other))):
            crossings.setdefault(line, []).append(between(start, end, (line - one) / (other - one)))
    for points in crossings.values():
        points.sort()
        yield from zip(points[::2], points[1::2], strict=True)
