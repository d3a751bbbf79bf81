"""The verbs that sketch a beam and its diagrams, and the loads and supports that they take."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

from msgspec import Struct

from calcsheet.authoring import frame
from calcsheet.authoring.picture_arguments import (
    Kind,
    is_unknown,
    length_of,
    spoken,
    symbol_of,
    text_of,
    unit_for,
    value_of,
    within_limit,
)
from calcsheet.errors import ProblemError, nearest
from calcsheet.figures.statics import analysed
from calcsheet.model.pictures import Beam, Concentrated, Distributed, ShearMoment, Station, Support, Value
from calcsheet.units.compound import Amount, split

_LEFT, _RIGHT = Station(0.0), Station(1.0)
_SUPPORTS = {
    "simple": (Support("pin", _LEFT), Support("roller", _RIGHT)),
    "cantilever": (Support("fixed", _LEFT),),
}


class Position(Struct, frozen=True):
    """A distance from the left end, which means something only once the span is known."""

    amount: Amount
    value: Value


class PointLoad(Struct, frozen=True):
    kind: Literal["force", "couple"]
    size: Value
    at: Position
    label: str | None


class SpreadLoad(Struct, frozen=True):
    first: Value
    last: Value
    start: Position | None
    end: Position | None
    label: str | None


class Bearing(Struct, frozen=True):
    kind: Literal["pin", "roller", "fixed", "hinge"]
    at: Position


def uniform(
    w: Any, start: Any = None, end: Any = None, label: str | None = None, *, symbol: str | None = None
) -> SpreadLoad:
    """A load per length, downward, from `start` to `end` or over the whole span."""
    size = _size(w, "force per length", "a uniform load", symbol)
    return SpreadLoad(size, size, *_ends(start, end), _label(label))


def varying(
    w_start: Any, w_end: Any, start: Any = None, end: Any = None, label: str | None = None
) -> SpreadLoad:
    """A load per length, downward, that changes linearly from `w_start` at `start` to `w_end` at `end`."""
    first, last = (_size(w, "force per length", "a varying load", None) for w in (w_start, w_end))
    return SpreadLoad(first, last, *_ends(start, end), _label(label))


def point(P: Any, at: Any, label: str | None = None, *, symbol: str | None = None) -> PointLoad:
    """A force, downward, at a distance from the left end."""
    return PointLoad("force", _size(P, "force", "a point load", symbol), _position(at), _label(label))


def couple(M: Any, at: Any, label: str | None = None, *, symbol: str | None = None) -> PointLoad:
    """A couple, anticlockwise, at a distance from the left end."""
    return PointLoad("couple", _size(M, "moment", "a couple", symbol), _position(at), _label(label))


def pin(at: Any) -> Bearing:
    """A pinned support, at a distance from the left end."""
    return Bearing("pin", _position(at))


def roller(at: Any) -> Bearing:
    """A roller, at a distance from the left end."""
    return Bearing("roller", _position(at))


def fixed(at: Any) -> Bearing:
    """A fixed support, at a distance from the left end."""
    return Bearing("fixed", _position(at))


def hinge(at: Any) -> Bearing:
    """A hinge within the beam, where the moment is zero. It goes in the list of supports."""
    return Bearing("hinge", _position(at))


def beam(
    span: Any,
    *loads: PointLoad | SpreadLoad,
    supports: str | Sequence[Bearing] = "simple",
    caption: str = "",
    label: str = "",
    statement: bool | None = None,
) -> None:
    """Sketch a beam of the overall length `span`, with its supports, loads and dimensions."""
    frame.add_picture(_beam(span, loads, supports), caption=caption, label=label, statement=statement)


def shear_moment(
    span: Any,
    *loads: PointLoad | SpreadLoad,
    supports: str | Sequence[Bearing] = "simple",
    with_beam: bool = False,
    force_unit: Any = None,
    moment_unit: Any = None,
    caption: str = "",
    label: str = "",
    statement: bool | None = False,
) -> None:
    """Draw the shear and moment diagrams of a statically determinate beam, under the beam if `with_beam`."""
    loaded = _beam(span, loads, supports)
    values = [loaded.span, *(load.size for load in loaded.concentrated)]
    values += [end for load in loaded.distributed for end in (load.first, load.last)]
    if not all(value.known for value in values):
        raise ProblemError(
            "shear and moment diagrams need numbers, but a load or the span holds an unknown",
            hint="solve for it first, and draw the diagrams with the result",
        )
    analysed(loaded)  # Now, while a fault can still be shown on the author's line.
    force = None if force_unit is None else unit_for(force_unit, "force", "force_unit")
    moment = None if moment_unit is None else unit_for(moment_unit, "moment", "moment_unit")
    subject = ShearMoment(loaded, bool(with_beam), force, moment)
    frame.add_picture(subject, caption=caption, label=label, statement=statement)


def _size(given: Any, kind: Kind, what: str, symbol: str | None) -> Value:
    value = value_of(given, kind, what, unknown=True)
    return value if symbol is None else value._replace(symbol=symbol_of(symbol, "symbol"))


def _label(label: str | None) -> str | None:
    return None if label is None else text_of(label, "a load's label")


def _position(at: Any) -> Position:
    return Position(split(at), value_of(at, "length", "a position on a beam", unknown=True))


def _ends(start: Any, end: Any) -> tuple[Position | None, Position | None]:
    return None if start is None else _position(start), None if end is None else _position(end)


def _beam(span: Any, loads: Sequence[Any], supports: Any) -> Beam:
    length = Position(split(span), length_of(span, "the span", unknown=True))
    listed = [load for item in loads for load in (item if isinstance(item, list | tuple) else [item])]
    within_limit(len(listed), "loads")
    concentrated, distributed = [], []
    for load in listed:
        match load:
            case PointLoad(kind, size, at, label):
                concentrated.append(Concentrated(kind, size, _station(at, length, f"a {kind}"), label))
            case SpreadLoad(first, last, start, end, label):
                left = _station(start, length, "the start of a load") if start else _LEFT
                right = _station(end, length, "the end of a load") if end else _RIGHT
                if right.share - left.share < 1e-6:
                    raise ProblemError("a distributed load must end to the right of where it starts")
                if first != last and right.share - left.share < 1e-3:
                    raise ProblemError(
                        "a varying load must cover at least a thousandth of the span", hint="use point(P, at)"
                    )
                distributed.append(Distributed(first, last, left, right, label))
            case Bearing(support):
                raise ProblemError(f"{support}() is not a load", hint=f"write supports=[{support}(…), …]")
            case _:
                raise ProblemError(
                    f"{load!s:.40} is not a load",
                    hint="write uniform(w), point(P, at), couple(M, at) or varying(…)",
                )
    loaded = Beam(length.value, _supports(supports, length), tuple(concentrated), tuple(distributed))
    hinges = {support.at.share for support in loaded.supports if support.kind == "hinge"}
    turned = {load.at.share for load in concentrated if load.kind == "couple"}
    turned |= {support.at.share for support in loaded.supports if support.kind == "fixed"}
    if hinges & (turned | {0, 1}):
        raise ProblemError("a hinge cannot be at an end of the beam, at a fixed support or under a couple")
    return loaded


def _supports(supports: Any, span: Position) -> tuple[Support, ...]:
    if isinstance(supports, str) and supports in _SUPPORTS:
        return _SUPPORTS[supports]
    listed = [supports] if isinstance(supports, Bearing) else supports
    if not isinstance(listed, list | tuple) or not all(isinstance(item, Bearing) for item in listed):
        raise ProblemError(
            'supports must be "simple", "cantilever", or a list of pin(x), roller(x), fixed(x) and hinge(x)',
            hint=nearest(supports, _SUPPORTS) if isinstance(supports, str) else "",
        )
    within_limit(len(listed), "supports")
    placed = tuple(Support(item.kind, _station(item.at, span, f"{item.kind}()")) for item in listed)
    if len({(support.at.share, support.kind == "hinge") for support in placed}) < len(placed):
        raise ProblemError("two supports are at the same spot")
    return placed


def _station(at: Position, span: Position, what: str) -> Station:
    if not at.value.amount.size:
        return _LEFT
    if at.value.known and span.value.known:
        share = at.value.base / span.value.base
    else:
        share = at.amount.to(span.amount.unit).size / span.amount.size
        share = share.cancel() if is_unknown(share) else share
        if is_unknown(share):
            raise ProblemError(
                f"{what} cannot be placed: its position is not a fixed share of the span",
                hint="with an unknown span L, give positions such as L / 2",
            )
    # Rounded, so that 36 in. and 3 ft are one spot.
    share = round(float(share), 12)
    if not 0 <= share <= 1:
        where = f"at {spoken(at.value)}" if at.value.known else f"at {share:g} times the span"
        whole = f", which runs from 0 to {spoken(span.value)}" if span.value.known else ""
        raise ProblemError(
            f"{what} {where} is off the beam{whole}", hint="the span is the beam's whole length"
        )
    return Station(share, at.value if at.value.known else None)
