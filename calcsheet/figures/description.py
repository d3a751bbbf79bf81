"""What a picture shows, as a line of text: for the terminal, and for readers who cannot see the picture.

It holds symbols, values and the author's own labels, and so is in no language.
"""

from collections.abc import Iterator

from calcsheet.figures.lettering import value_node
from calcsheet.model.pictures import Axis, Beam, Plot, Section, ShearMoment, StressBlock, Value
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import unit_node
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.text import to_text
from calcsheet.units.compound import ONE


def description(subject: object, settings: Settings) -> str:
    def text(part: Value | Axis | str) -> str:
        match part:
            case Value():
                return to_text(value_node(part, settings))
            case Axis(unit, symbol, label):
                units = "" if unit is ONE else f"({to_text(unit_node(unit, settings))})"
                return " ".join(filter(None, (label, symbol and to_text(symbol_node(symbol)), units)))
        return part.strip()

    return "; ".join(filter(None, (text(part) for part in _parts(subject) if part is not None)))


def _parts(subject: object) -> Iterator[Value | Axis | str | None]:
    match subject:
        case Beam(span, _, concentrated, distributed):
            yield span
            for spread in distributed:
                ends = dict.fromkeys(end for end in (spread.first, spread.last) if end.amount.size)
                yield from ends if spread.label is None else [spread.label]
            yield from (load.size if load.label is None else load.label for load in concentrated)
        case ShearMoment(beam):
            yield "V(x), M(x)"
            yield from _parts(beam)
        case Section(b, h, d, flange):
            yield from (b, h, d, *(flange or ()))
            layers = (*subject.tension_bars, *subject.compression_bars, subject.around)
            yield from (layer.label for layer in layers if layer)
        case StressBlock(_, c, a, epsilon_t):
            yield from (value for value in (c, a, epsilon_t) if value.known)
        case Plot(x, y):
            yield from (y, x)
