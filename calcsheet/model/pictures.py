"""What a picture shows. A subject is small frozen data; `calcsheet.figures` draws it when it is published."""

from __future__ import annotations

from typing import Literal, NamedTuple

from msgspec import Struct

from calcsheet.model.expression import Precision, Symbol
from calcsheet.units.compound import ONE, Amount, Compound


class Value(NamedTuple):
    """An amount and its symbol. One that is not `known` is so many times its symbol: 2P has the size 2.

    `precision` is that with which the problem prints it, if it does.
    """

    amount: Amount
    symbol: Symbol | None = None
    known: bool = True
    precision: Precision | None = None

    @property
    def base(self) -> float:
        """The size in SI base units, in which values of one dimension can be compared."""
        return float(self.amount.size * self.amount.unit.scale)


class Station(NamedTuple):
    """A spot on a beam: its `share` of the span, and its distance from the left end if the author gave one."""

    share: float
    distance: Value | None = None


class Support(Struct, frozen=True):
    """A hinge is not a support, but like one it decides what the reactions are."""

    kind: Literal["pin", "roller", "fixed", "hinge"]
    at: Station


class Concentrated(Struct, frozen=True):
    """A force, positive downward, or a couple, positive anticlockwise. `label` is text in place of its value."""

    kind: Literal["force", "couple"]
    size: Value
    at: Station
    label: str | None = None


class Distributed(Struct, frozen=True):
    """A load per length, positive downward, that runs straight from `first` to `last`."""

    first: Value
    last: Value
    start: Station
    end: Station
    label: str | None = None


class Beam(Struct, frozen=True):
    span: Value
    supports: tuple[Support, ...]
    concentrated: tuple[Concentrated, ...] = ()
    distributed: tuple[Distributed, ...] = ()

    @property
    def stations(self) -> tuple[Station, ...]:
        """The ends and every spot where something acts or changes, from left to right, once each."""
        spots = [Station(0.0), Station(1.0), *(support.at for support in self.supports)]
        spots += [load.at for load in self.concentrated]
        spots += [end for load in self.distributed for end in (load.start, load.end)]
        return tuple(spot for _, spot in sorted({spot.share: spot for spot in reversed(spots)}.items()))


class ShearMoment(Struct, frozen=True):
    """The diagrams of a determinate beam, in the units `force` and `moment` where the author chose them."""

    beam: Beam
    with_beam: bool = False
    force: Compound | None = None
    moment: Compound | None = None


class Layer(NamedTuple):
    """A row of bars: their diameters in metres from left to right (0 where not given), and what to call it."""

    diameters: tuple[float, ...]
    label: str = ""


class Section(Struct, frozen=True):
    """A rectangle, or a T with its flange on top. Each face's layers run from that face inward."""

    b: Value
    h: Value | None
    d: Value | None
    flange: tuple[Value, Value] | None = None
    tension: Literal["bottom", "top"] = "bottom"
    tension_bars: tuple[Layer, ...] = ()
    compression_bars: tuple[Layer, ...] = ()
    around: Layer | None = None
    d_prime: Value | None = None


class StressBlock(Struct, frozen=True):
    """A section at its nominal strength. What the author left out is not `known`, and is drawn to fit."""

    section: Section
    c: Value
    a: Value
    epsilon_t: Value
    epsilon_cu: Value
    compression: Value
    tension: Value


class Axis(NamedTuple):
    unit: Compound = ONE
    symbol: Symbol | None = None
    label: str = ""
    log: bool = False


class Curve(NamedTuple):
    """Numbers in the units of the plot's axes. Its `name` is text, a symbol or a value."""

    xs: tuple[float, ...]
    ys: tuple[float, ...]
    name: str | Symbol | Value | None = None
    line: bool = True
    marked: bool = False


class Spot(NamedTuple):
    """A point that a plot picks out. With no `label` it is labelled by its coordinates."""

    x: float
    y: float
    label: str | None = None


class Plot(Struct, frozen=True):
    x: Axis
    y: Axis
    curves: tuple[Curve, ...]
    spots: tuple[Spot, ...] = ()
    width: float | None = None
    equal: bool = False


class Artwork(Struct, frozen=True):
    """The author's own picture, checked, as PNG, JPEG or PDF. Its sizes are in points."""

    data: bytes
    natural: tuple[float, float]
    width: float | None = None
