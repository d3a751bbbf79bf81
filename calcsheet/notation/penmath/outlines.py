"""Turn the path of a pen into the outline of its ink. Points are complex numbers, in thousandths of an em."""

import cmath
import math
from itertools import pairwise

# The width of Kalam Light's stroke.
NIB = 54

Path = list[complex]


def paths(strokes: str) -> list[Path]:
    """Read strokes as `strokes.py` writes them, and give points along the curve of each."""
    pairs = ([point.split(",") for point in stroke.split()] for stroke in strokes.split("|"))
    return [_smoothed([10 * complex(float(x), float(y)) for x, y in stroke]) for stroke in pairs]


def outline(path: Path, taper: bool = True) -> Path:
    """Go clockwise round a stroke with a round nib, which presses a little less at the ends."""
    headings = _headings(path)
    radii = [
        NIB / 2 * (min(1, 0.84 + min(abs(point - path[0]), abs(point - path[-1])) / 900) if taper else 1)
        for point in path
    ]
    side = list(zip(path, headings, radii, strict=True))
    back = [(point, -heading, radius) for point, heading, radius in reversed(side)]
    points = []
    for way in (side, back):
        points += [point + 1j * heading * radius for point, heading, radius in way]
        end, heading, radius = way[-1]
        points += [end + heading * cmath.rect(1.08 * radius, turn * math.pi / 8) for turn in (3, 1, -1, -3)]
    return points


def _unit(vector: complex) -> complex:
    return vector / abs(vector)


def _headings(points: Path) -> Path:
    """Give the direction at each point of the circle through it and its neighbours."""
    chords = [after - before for before, after in pairwise(points)]
    if len(chords) == 1:
        return [_unit(chords[0])] * 2
    inner = [_unit(_unit(a) * abs(b) + _unit(b) * abs(a)) for a, b in pairwise(chords)]
    return [_unit(chords[0]) ** 2 / inner[0], *inner, _unit(chords[-1]) ** 2 / inner[-1]]


def _smoothed(points: Path) -> Path:
    curve = points[:1]
    for (start, leaving), (end, arriving) in pairwise(zip(points, _headings(points), strict=True)):
        bend = abs(cmath.phase(arriving / leaving))
        # Handles of this length make a cubic curve follow a circle.
        reach = abs(end - start) / (3 * math.cos(bend / 4) ** 2)
        first, second = start + reach * leaving, end - reach * arriving
        count = 2 + round(3 * bend)
        for t in (step / count for step in range(1, count + 1)):
            s = 1 - t
            curve.append(s**3 * start + 3 * s * t * (s * first + t * second) + t**3 * end)
    return curve
