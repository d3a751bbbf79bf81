"""A concrete section with its bars. It is to scale, except where a part would be too small to see."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

from msgspec import Struct

from calcsheet.figures import dimensions
from calcsheet.figures.canvas import Canvas, beside
from calcsheet.figures.geometry import Point, between
from calcsheet.figures.lettering import value_node
from calcsheet.figures.pen import BOLD
from calcsheet.model.pictures import Layer, Section

_HEIGHT, _WIDTH = 96.0, 104.0
_LOWEST_TEE, _BROKEN_TEE = 58.0, 70.0
_COVER = 7.0
_PITCH = 6.5
_SMALLEST_BAR, _LARGEST_BAR = 1.6, 2.6
_LEAST_STEP = 4.0
_STUB = 16.0


class Shape(Struct, frozen=True):
    """A section as it is drawn, about x = 0. `levels` takes a depth from the compression face to its y."""

    section: Section
    web: float
    flange: float
    soffit: float
    height: float
    scale: float
    levels: dict[float, float]
    broken: bool

    def half_width(self, y: float) -> float:
        return self.flange if y <= self.soffit else self.web

    def outline(self, top: float, bottom: float) -> list[Point]:
        """Go round the concrete between two levels."""
        right = [(self.flange if top < self.soffit else self.web, top)]
        right += [(self.flange, self.soffit), (self.web, self.soffit)] if top < self.soffit < bottom else []
        right.append((self.half_width(bottom), bottom))
        return right + [(-x, y) for x, y in reversed(right)]

    def edge(self, y: float, side: int) -> Point:
        return side * self.half_width(y), y


def depth_of(section: Section) -> float:
    if section.h:
        return section.h.base
    assert section.d
    return max(section.d.base, section.flange[1].base if section.flange else 0) * 1.12


def shaped(section: Section, depths: Sequence[float] = (), widest: float = 140) -> Shape:
    """Choose the drawn sizes. Each of `depths` gets a level of its own, in its true order."""
    h, b, flipped = depth_of(section), section.b.base, section.tension == "top"
    scale = min(_HEIGHT / h, _WIDTH / b)
    b_f = section.flange[0].base if section.flange else 0
    # A wide flange makes the drawing smaller, up to a point; past that, a piece of it is left out.
    broken = b_f * min(scale, _LOWEST_TEE / h) > widest and b_f > 2 * b
    if b_f:
        scale = min(scale, _BROKEN_TEE / h if broken else widest / b_f)
    layers = section.tension_bars + section.compression_bars
    across, rows = _perimeter(section) if section.around else (0, 0)
    most = max([across, *(len(layer.diameters) for layer in layers)])
    web = max(b * scale, 24, 2 * _COVER + (most - 1) * 5) / 2
    upright = max(h * scale, 44, 2 * _COVER + (rows + len(layers) + 1) * _PITCH) / h

    marks = {0.0, h, *depths, *(value.base for value in (section.d, section.d_prime) if value)}
    thickness = section.flange[1].base if section.flange else 0.0
    soffit = h - thickness if flipped else thickness
    ordered = sorted(marks | {soffit})
    steps = []
    for above, below in pairwise(ordered):
        least = _LEAST_STEP if below - above > 1e-9 * h else 0
        steps.append(max((below - above) * upright, least))
    drawn = dict(zip(ordered, accumulate(steps, initial=0.0), strict=True))
    # Bars need their cover, however little of it the author left them.
    if section.d:
        short = _reach(section.tension_bars) + _COVER - 2 - (drawn[h] - drawn[section.d.base])
        drawn[h] += max(0, short)
    if section.d_prime:
        short = _reach(section.compression_bars) + _COVER - 2 - drawn[section.d_prime.base]
        drawn = {depth: y + max(0, short) * (depth > 0) for depth, y in drawn.items()}
    levels = {depth: drawn[h] - y if flipped else y for depth, y in drawn.items()}

    overhang = max((b_f - b) / 2 * scale, 4) if b_f > b * (1 + 1e-9) else 0
    flange = web + (0.36 * widest if broken else overhang)
    return Shape(section, web, flange, levels[soffit], drawn[h], scale, levels, broken)


def _reach(layers: Sequence[Layer]) -> float:
    """Give how far the centroid of some layers is drawn from the outermost one."""
    sized = all(all(layer.diameters) for layer in layers)
    areas = [sum(size**2 if sized else 1 for size in layer.diameters) for layer in layers]
    return _PITCH * sum(index * area for index, area in enumerate(areas)) / (sum(areas) or 1)


def _perimeter(section: Section) -> tuple[int, int]:
    """Share a column's bars out evenly: so many along the top and the bottom, so many more down each side."""
    assert section.around
    spaces, b = len(section.around.diameters) // 2, section.b.base
    along = min(max(round(spaces * b / (b + depth_of(section))), 1), spaces - 1)
    return along + 1, spaces - along - 1


def draw_concrete(canvas: Canvas, shape: Shape) -> list[tuple[Point, str]]:
    """Draw the outline and the bars. Give each labelled layer's last bar, and its label."""
    corners = shape.outline(0, shape.height)
    if shape.broken:
        _broken_outline(canvas, shape)
    else:
        canvas.outline(*corners, weight=BOLD - 0.2)
    section = shape.section
    inward = 1 if section.tension == "top" else -1
    tension_face = 0 if section.tension == "top" else shape.height
    named = []
    for layers, depth, face, way in (
        (section.tension_bars, section.d, tension_face, inward),
        (section.compression_bars, section.d_prime, shape.height - tension_face, -inward),
    ):
        first = shape.levels[depth.base] - way * _reach(layers) if depth else face + way * _COVER
        for index, layer in enumerate(layers):
            y = first + way * index * _PITCH
            spread = len(layer.diameters) > 3 and y < shape.soffit - 3.5 and section.tension == "top"
            half = (shape.flange - _STUB * shape.broken if spread else shape.web) - _COVER
            named.append((_row(canvas, shape, layer.diameters, half, y), layer.label))
    if section.around:
        named.append((_ring(canvas, shape, section.around), section.around.label))
    return [(bar, label) for bar, label in named if label]


def _broken_outline(canvas: Canvas, shape: Shape) -> None:
    """Draw a flange that is too wide for the page with a piece left out of each side."""
    cut, soffit, weight = shape.flange - _STUB, shape.soffit, BOLD - 0.2
    canvas.line((-cut, 0), (cut, 0), weight=weight)
    stem = [(cut, soffit), (shape.web, soffit), (shape.web, shape.height)]
    canvas.line(*stem, *((-x, y) for x, y in reversed(stem)), weight=weight)
    for side in (-1, 1):
        near, far = side * (cut + 3), side * shape.flange
        canvas.line((near, 0), (far, 0), (far, soffit), (near, soffit), weight=weight)
        for x in (side * cut, near):
            middle = soffit / 2
            zigzag = (x, middle - 2), (x + 1.5, middle - 1), (x - 1.5, middle + 1), (x, middle + 2)
            canvas.line((x, -2.5), *zigzag, (x, soffit + 2.5), weight=0.45)


def _row(canvas: Canvas, shape: Shape, diameters: Sequence[float], half: float, y: float) -> Point:
    """Draw bars evenly from -half to half, and give the right-hand edge of the last."""
    spaces = len(diameters) - 1
    largest = min(_LARGEST_BAR, 0.8 * half / spaces) if spaces else _LARGEST_BAR
    for index, diameter in enumerate(diameters):
        x, _ = between((-half, y), (half, y), index / spaces if spaces else 0.5)
        radius = min(largest, max(_SMALLEST_BAR, diameter * shape.scale / 2 or 2))
        canvas.circle((x, y), radius, solid=True)
    return x + radius, y


def _ring(canvas: Canvas, shape: Shape, bars: Layer) -> Point:
    along, down = _perimeter(shape.section)
    half, tie = shape.web - _COVER - 1, 4.3
    left, right, bottom = tie - shape.web, shape.web - tie, shape.height - tie
    canvas.outline((left, tie), (right, tie), (right, bottom), (left, bottom), weight=0.45)
    # The largest bars go to the corners.
    sizes = sorted(bars.diameters, reverse=True)
    corners, others = sizes[:4], iter(sizes[4:])
    for index in range(down + 2):
        y = _COVER + 1 + (shape.height - 2 * _COVER - 2) * index / (down + 1)
        if 0 < index <= down:
            row = [next(others), next(others)]
        else:
            row = [corners.pop(), *(next(others) for _ in range(along - 2)), corners.pop()]
        last = _row(canvas, shape, row, half, y)
    return last


def draw_widths(canvas: Canvas, shape: Shape) -> None:
    section, settings = shape.section, canvas.settings
    foot = [(-shape.web, shape.height), (shape.web, shape.height)]
    width = value_node(section.b, settings)
    narrow = canvas.lettered(width).width + 4 > 2 * shape.web
    dimensions.across(canvas, foot, shape.height + (8 if narrow else 16), [width])
    if section.flange:
        top = [(-shape.flange, 0.0), (shape.flange, 0.0)]
        dimensions.across(canvas, top, -9, [value_node(section.flange[0], settings)])


def draw_depths(canvas: Canvas, shape: Shape) -> None:
    """Dimension d and then h, down the left."""
    section, x = shape.section, -shape.flange - dimensions.OFFSET
    for value in filter(None, (section.d, section.h)):
        face, level = (shape.edge(shape.levels[depth], -1) for depth in (0, value.base))
        before = len(canvas.labels)
        dimensions.down(canvas, face, level, x, value_node(value, canvas.settings))
        x = min(x, canvas.labels[before][1].left) - 6


def draw_bar_labels(canvas: Canvas, shape: Shape, named: Sequence[tuple[Point, str]]) -> None:
    """Name the layers down the right, in their own order, each on a leader."""
    ordered = sorted(named, key=lambda pair: pair[0][1])
    labels = [canvas.lettered(content, 80) for _, content in ordered]
    levels = [bar[1] for bar, _ in ordered]
    rooms = [(above.height + below.height) / 2 + 3 for above, below in pairwise(labels)]
    # The labels of each face spread inward, away from the dimensions of the width.
    for index, room in enumerate(rooms):
        if ordered[index + 1][0][1] < shape.height / 3:
            levels[index + 1] = max(levels[index + 1], levels[index] + room)
    for index, room in reversed(list(enumerate(rooms))):
        levels[index] = min(levels[index], levels[index + 1] - room)
    for (bar, _), label, y in zip(ordered, labels, levels, strict=True):
        end = (shape.half_width(min(y, bar[1]) - label.height / 2 - 2) + 10, y)
        under = (bar[0] + 6, shape.soffit + 8)
        if canvas.fit(label, [beside(label, end, "e", 2)]):
            canvas.guide(bar, end)
        elif bar[1] < shape.soffit and canvas.fit(label, [beside(label, under, "se", 1)]):
            # The flange's thickness is dimensioned at its edge, so its bars are named below it.
            canvas.guide(bar, under)
        else:
            canvas.lead(label, bar, "e")


def draw_section(canvas: Canvas, section: Section) -> None:
    shape, settings = shaped(section), canvas.settings
    named = draw_concrete(canvas, shape)
    draw_depths(canvas, shape)
    draw_widths(canvas, shape)
    x = shape.flange + dimensions.OFFSET
    if section.d_prime:
        face, level = (shape.edge(shape.levels[depth], 1) for depth in (0, section.d_prime.base))
        dimensions.down(canvas, face, level, x, value_node(section.d_prime, settings))
        x = canvas.extent().right + 6
    if section.flange:
        top, soffit = shape.edge(0, 1), shape.edge(shape.soffit, 1)
        dimensions.down(canvas, top, soffit, x, value_node(section.flange[1], settings))
    draw_bar_labels(canvas, shape, named)
