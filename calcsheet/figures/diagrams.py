"""A beam's shear and moment diagrams, with their key values."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

from calcsheet.figures.beams import draw_distances, draw_loaded, roomy_length
from calcsheet.figures.canvas import Canvas, beside
from calcsheet.figures.geometry import Box, Point
from calcsheet.figures.lettering import Label, value_node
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
# Where loads crowd together, a lesser value that would need a longer leader than this is left out.
_LONGEST_LEADER = 17.0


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
    axes, earlier = [], len(canvas.labels)
    for order, keys, unit in ((SHEAR, shears, force), (MOMENT, moments, moment)):
        axes.append(_diagram(canvas, actions, order, shares, keys, unit, top, length))
        top = canvas.extent().bottom + _HEADROOM
    left = min([0, *(box.left for _, box in canvas.labels[earlier:])]) - 6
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
    for key in sorted(keys, key=lambda key: -abs(key.value)):
        if key.value or not (high or low):
            # Nine figures, so that noise in the arithmetic does not turn 21 into 21.0.
            size = Value(Amount(float(f"{key.value / unit.scale:.9g}")))
            label = canvas.lettered(value_node(size, canvas.settings, computed=True))
            point = (key.share * length, axis - key.value * scale)
            out = "n" if key.value >= 0 else "s"
            others = [other.share * length for other in keys if other.value and other.share != key.share]
            if not canvas.fit(label, _own_places(label, key, point, out, others)):
                canvas.lead(
                    label, point, out, reach=math.inf if key.value in (high, low) else _LONGEST_LEADER
                )
    return axis


def _own_places(label: Label, key: Key, point: Point, out: str, others: list[float]) -> list[Box]:
    """List the places for a value where it could not be taken for that of a neighbouring spot."""
    own, other = ("w", "e") if key.side < 0 else ("e", "w")
    sides = [out + own, out] if key.side and 0 < key.share < 1 else [out, out + own]
    # Across a jump it would be read as the value on the far side, unless there is none.
    sides += [] if key.side and 0 < key.share < 1 else [out + other, other]
    x, y = point
    lifts = (0, 2.5, 5) if out == "s" else (0, -2.5, -5)
    places = [beside(label, (x, y + lift), side) for side in sides for lift in lifts]
    return [box for box in places if not any(box.left - 1 < x < box.right + 1 for x in others)]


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
