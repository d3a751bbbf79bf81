"""A section at its nominal strength, beside its strains and its equivalent stress block."""

from __future__ import annotations

from calcsheet.figures import dimensions
from calcsheet.figures.canvas import Canvas, beside
from calcsheet.figures.geometry import Box
from calcsheet.figures.lettering import value_node
from calcsheet.figures.pen import BOLD, THIN
from calcsheet.figures.sections import (
    Shape,
    draw_bar_labels,
    draw_concrete,
    draw_depths,
    draw_widths,
    shaped,
)
from calcsheet.model.expression import Precision, Symbol
from calcsheet.model.pictures import StressBlock, Value
from calcsheet.notation.amounts import number_items
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.tree import Node, row

_STRAIN = 44.0
_STRESS = 24.0
_ARROW = 20.0
_APART = 14.0


def draw_stress_block(canvas: Canvas, subject: StressBlock) -> None:
    section = subject.section
    assert section.d
    shape = shaped(section, (subject.a.base, subject.c.base), widest=104)
    face, block, neutral, steel = (
        shape.levels[depth] for depth in (0, subject.a.base, subject.c.base, section.d.base)
    )
    canvas.shade(*shape.outline(*sorted((face, block))))
    half = shape.half_width(block)
    canvas.line((-half, block), (half, block), weight=THIN)
    named = draw_concrete(canvas, shape)
    draw_depths(canvas, shape)
    draw_widths(canvas, shape)
    draw_bar_labels(canvas, shape, named)

    # Strain is a straight line through the neutral axis, with compression to the right.
    out, back = ("n", "s") if face < steel else ("s", "n")
    squeezed = _STRAIN * (neutral - face) / (steel - face)
    c = _node(canvas, subject.c)
    stretch = canvas.lettered(_node(canvas, subject.epsilon_t))
    stretched = _STRAIN - squeezed
    x = canvas.extent().right + _APART + max(stretched, (stretch.width + stretched) / 2 - 6)
    zone = Box(0, min(face, neutral) - 8, x, max(face, neutral) + 8)
    edge = max([shape.flange, *(box.right for _, box in canvas.labels if box.meets(zone))])
    x = max(x, edge + _APART + dimensions.room(canvas, c, neutral - face))
    top, bottom = (x + squeezed, face), (x - stretched, steel)
    canvas.outline((x, face), top, bottom, (x, steel), weight=BOLD - 0.2)
    for corners in ((x, face), top, (x, neutral)), ((x, steel), bottom, (x, neutral)):
        canvas.shade(*corners)
    dimensions.down(canvas, (x, face), (x, neutral), x - dimensions.OFFSET, c)
    ultimate = canvas.lettered(_node(canvas, subject.epsilon_cu))
    middle = (x + squeezed / 2, face)
    canvas.place(ultimate, middle, out, [beside(ultimate, middle, out, gap) for gap in (4, 7)])
    canvas.place(stretch, (x - stretched / 2, steel), back)
    canvas.guide((-shape.half_width(neutral) - 3, neutral), (x + 12, neutral), dash="5pt, 2pt, 0.5pt, 2pt")

    _stresses(canvas, subject, shape, canvas.extent().right + _APART / 2)


def _stresses(canvas: Canvas, subject: StressBlock, shape: Shape, left: float) -> None:
    assert subject.section.d
    face, block, steel = (shape.levels[depth] for depth in (0, subject.a.base, subject.section.d.base))
    depth = _node(canvas, subject.a)
    x = left + dimensions.room(canvas, depth, block - face)
    corners = Box(x, face, x + _STRESS, block).corners()
    canvas.line((x, 0), (x, shape.height))
    canvas.shade(*corners)
    canvas.outline(*corners, weight=BOLD - 0.2)
    push = face + (block - face) * _centroid(subject)
    tail, tip = (x + _STRESS + _ARROW, push), (x + _STRESS + _ARROW, steel)
    canvas.arrow(tail, (x + _STRESS + 1, push), weight=BOLD, head=6)
    canvas.arrow((x, steel), tip, weight=BOLD, head=6)
    dimensions.down(canvas, (x, face), (x, block), x - dimensions.OFFSET, depth)
    factor = number_items(0.85, Precision(2), canvas.settings.decimal_comma)
    stress = canvas.lettered(row(*factor, symbol_node(Symbol("f_c_prime"))))
    middle, out = (x + _STRESS / 2, face), "n" if face < steel else "s"
    canvas.place(stress, middle, out, [beside(stress, middle, out, 4)])
    for force, point in ((subject.compression, tail), (subject.tension, tip)):
        canvas.place(canvas.lettered(_node(canvas, force)), point, "e")


def _centroid(subject: StressBlock) -> float:
    """Give the share of the block's depth at which its force acts, which is not a half in a flanged block."""
    section, a = subject.section, subject.a.base
    if section.flange is None or section.tension == "top" or a <= section.flange[1].base:
        return 0.5
    thickness = section.flange[1].base
    web, wings = section.b.base * a, (section.flange[0].base - section.b.base) * thickness
    return (web * a + wings * thickness) / (2 * a * (web + wings))


def _node(canvas: Canvas, value: Value) -> Node:
    if not value.known and value.symbol:
        return symbol_node(value.symbol)
    return value_node(value, canvas.settings, computed=True)
