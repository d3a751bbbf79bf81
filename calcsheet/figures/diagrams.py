"""A beam's shear and moment diagrams, with their key values."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

from calcsheet.figures.beams import draw_distances, draw_loaded, roomy_length
from calcsheet.figures.canvas import Canvas, beside
from calcsheet.figures.lettering import value_node
from calcsheet.figures.pen import BOLD, Stroke
from calcsheet.figures.statics import MOMENT, SHEAR, Actions, analysed
from calcsheet.model.pictures import Beam, ShearMoment, Station, Value
from calcsheet.notation.amounts import unit_node
from calcsheet.notation.tree import Fence, Sym
from calcsheet.units.choice import chosen_unit
from calcsheet.units.compound import Amount, Compound, times
from calcsheet.units.spelling import read_unit

_HEIGHT = 58.0
_HEADROOM = 20.0


class Key(NamedTuple):
    """A value worth writing. `side` is -1 if it holds just left of its spot, 1 if just right, else 0."""

    share: float
    value: float
    side: int


def key_values(actions: Actions, shares: list[float], order: int) -> list[Key]:
    """List a diagram's values at its stations, on both sides of each jump, and at its peaks."""
    keys = []
    for start, end in pairwise(shares):
        first, last = actions.at(start, order), actions.at(end, order, before=True)
        peaks = [Key(share, actions.at(share, order), 0) for share in actions.turns(start, end, order)]
        keys += [Key(start, first, 1), *peaks, Key(end, last, -1)]
    merged: list[tuple[Key, Key]] = []
    for key in keys:
        # One label serves a stretch that is level, and a spot with no jump.
        if merged and math.isclose(merged[-1][0].value, key.value, rel_tol=1e-7):
            merged[-1] = (merged[-1][0], key)
        else:
            merged.append((key, key))
    return [
        one if one is other else Key((one.share + other.share) / 2, one.value, 0) for one, other in merged
    ]


def draw_diagrams(canvas: Canvas, subject: ShearMoment) -> None:
    beam, actions = subject.beam, analysed(subject.beam)
    shares = [spot.share for spot in beam.stations]
    peaks = [share for ends in pairwise(shares) for share in actions.turns(*ends, MOMENT)]
    stations = sorted([*beam.stations, *map(Station, peaks)], key=lambda spot: spot.share)
    length = roomy_length(canvas, beam, stations)
    top = 0.0
    if subject.with_beam:
        draw_loaded(canvas, beam, length)
        top = canvas.extent().bottom + _HEADROOM
    shears, moments = (key_values(actions, shares, order) for order in (SHEAR, MOMENT))
    force = subject.force or _force_unit(beam, max(abs(key.value) for key in shears))
    moment = subject.moment or _moment_unit(beam, force, max(abs(key.value) for key in moments))
    axes = []
    for order, keys, unit in ((SHEAR, shears, force), (MOMENT, moments, moment)):
        axes.append(_diagram(canvas, actions, order, shares, keys, unit, top, length))
        top = canvas.extent().bottom + _HEADROOM
    left = canvas.extent().left - 6
    for y, letter, unit in zip(axes, "VM", (force, moment), strict=True):
        name, units = canvas.lettered(Sym(letter)), canvas.lettered(Fence(unit_node(unit, canvas.settings)))
        for label, side in ((name, "n"), (units, "s")):
            canvas.put(label, beside(label, (left - units.width / 2, y), side, 1.5))
    bottom = canvas.extent().bottom
    for spot in stations:
        x = spot.share * length
        canvas.guide((x, axes[0]), (x, bottom), dash="1pt, 2.5pt")
    draw_distances(canvas, beam, stations, [(spot.share * length, bottom) for spot in stations])


def _diagram(
    canvas: Canvas,
    actions: Actions,
    order: int,
    shares: list[float],
    keys: list[Key],
    unit: Compound,
    top: float,
    length: float,
) -> float:
    """Draw one diagram from `top` down, and give the level of its axis."""
    high, low = max(0, *(key.value for key in keys)), min(0, *(key.value for key in keys))
    scale = (_HEIGHT if high and low else 0.75 * _HEIGHT) / (high - low or 1)
    axis = top + high * scale
    outline = [(0.0, axis)]
    for start, end in pairwise(shares):
        steps = math.ceil((end - start) * 60)
        values = [(start + (end - start) * step / steps, False) for step in range(steps)] + [(end, True)]
        outline += [(at * length, axis - actions.at(at, order, before=last) * scale) for at, last in values]
    outline.append((length, axis))
    canvas.shade(*outline)
    canvas.line((0, axis), (length, axis))
    canvas.add(Stroke(tuple(outline), BOLD - 0.1, steady=True))
    # The largest first, so that it is the small values that make way.
    for share, value, side in sorted(keys, key=lambda key: -abs(key.value)):
        if value or not (high or low):
            number = value_node(Value(Amount(value / unit.scale)), canvas.settings, computed=True)
            out, (own, other) = "n" if value >= 0 else "s", "we" if side < 0 else "ew"
            sides = [out, out + own, out + other, other, own]
            if side and 0 < share < 1:
                sides[:2] = sides[1::-1]
            canvas.place(canvas.lettered(number), (share * length, axis - value * scale), " ".join(sides))
    return axis


def _force_unit(beam: Beam, peak: float) -> Compound:
    """Take the unit of the first point load, or else the force in the unit of the first load of any kind."""
    span = beam.span.amount.unit
    forces = [load.size.amount.unit for load in beam.concentrated if load.kind == "force"]
    spread = [times(load.first.amount.unit, span) for load in beam.distributed]
    unit = [*forces, *spread, read_unit("kip" if span.system == "US" else "kN")][0]
    return chosen_unit(
        peak / unit.scale, unit, [one for one in forces if len(one.factors) == 1], unit.system or "SI"
    )


def _moment_unit(beam: Beam, force: Compound, peak: float) -> Compound:
    couples = [load.size.amount.unit for load in beam.concentrated if load.kind == "couple"]
    unit = times(force, beam.span.amount.unit)
    return chosen_unit(peak / unit.scale, unit, couples, force.system or "SI", "moment")
