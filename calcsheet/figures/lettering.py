"""The labels of a picture: their notation, and the room that they take once Typst has set them."""

from __future__ import annotations

import warnings
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from calcsheet.errors import CalcsheetWarning
from calcsheet.figures.image import compiled, evaluated, families_in
from calcsheet.model.expression import Precision
from calcsheet.model.pictures import Value
from calcsheet.model.rounding import as_found
from calcsheet.model.settings import Settings
from calcsheet.notation import fonts
from calcsheet.notation.amounts import amount_node
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.tree import Fence, Node, Num, Op, Text, row
from calcsheet.notation.typst import preamble, string, to_typst
from calcsheet.units.compound import Amount

_STRUT = 1000
_WORD_SPACE = 3


class Face(NamedTuple):
    """Handwriting or type, and the author's folder of further fonts."""

    hand: bool
    own_fonts: Path | None = None


def face_of(settings: Settings) -> Face:
    folder = settings.templates and settings.templates / "fonts"
    return Face(settings.style == "handwritten", folder if folder and folder.is_dir() else None)


class Label(NamedTuple):
    """Typst markup, with the size of its ink. `depth` is the part of `height` below the baseline."""

    markup: str
    width: float
    height: float
    depth: float

    def turned(self) -> Label:
        """Turn it to read upward."""
        return Label(f"rotate(-90deg, reflow: true, {self.markup})", self.height, self.width, 0)

    def followed_by(self, other: Label) -> Label:
        """Set another label after this one, on the same baseline."""
        width, depth = self.width + _WORD_SPACE + other.width, max(self.depth, other.depth)
        height = depth + max(self.height - self.depth, other.height - other.depth)
        return Label(f"box({{{self.markup}; h({_WORD_SPACE}pt); {other.markup}}})", width, height, depth)


def text_rules(face: Face) -> str:
    size, ink, main = (9.5, fonts.PEN, fonts.HAND) if face.hand else (9, fonts.BLACK, fonts.SERIF)
    families = (main, *fonts.FALLBACKS, *(families_in(face.own_fonts) if face.own_fonts else ()))
    look = f'font: ({", ".join(map(string, families))}), size: {size}pt, fill: rgb("{ink}")'
    edges = 'top-edge: "bounds", bottom-edge: "bounds"'
    return f"{preamble(face.hand)}#set text({look}, {edges})\n#set par(leading: 0pt)\n"


@lru_cache(maxsize=8192)
def lettered(content: Node | str, face: Face, widest: float) -> Label:
    """Set maths on one line, or text on as many lines as keep it within `widest`."""
    if not isinstance(content, str):
        return _measured(f"box(${to_typst(content, face.hand)}$)", face)
    _warn_of_gaps(content, face)
    words = string(content)
    label = _measured(f"box({words})", face)
    if label.width <= widest:
        return label
    # A word that is wider than the box would stick out of it, so the box is as wide as any word.
    longest = max(_measured(f"box({string(word)})", face).width for word in content.split() or [" "])
    lines = f"{{set par(leading: 2.5pt); {words}}}"
    return _measured(f"box(width: {max(widest, longest + 0.1):.2f}pt, {lines})", face)


def _measured(markup: str, face: Face) -> Label:
    # Beside a tall strut, what the line gains in height is what the label has below its baseline.
    sizes = f"{{let it = {markup}; (measure(it), measure([#box(height: {_STRUT}pt)#it]))}}"
    alone, beside = evaluated(text_rules(face), sizes, own_fonts=face.own_fonts)
    width, height, line = (points(size) for size in (alone["width"], alone["height"], beside["height"]))
    return Label(markup, width, height, line - _STRUT)


def points(length: str) -> float:
    return float(length.removesuffix("pt"))


def _warn_of_gaps(text: str, face: Face) -> None:
    for character in dict.fromkeys(text):
        if not has_glyph(character, face):
            message = (
                f"no font has U+{ord(character):04X}, in a picture's label {text!r}; "
                "put a font that does in the folder 'fonts' of your templates"
            )
            warnings.warn(message, CalcsheetWarning, stacklevel=1)


@lru_cache(maxsize=4096)
def has_glyph(character: str, face: Face) -> bool:
    import typst

    if character.isascii():
        return True
    try:
        # Typst is silent about a missing glyph, except that PDF/A forbids one.
        source = f"{text_rules(face)}#text(fallback: false, {string(character)})"
        compiled(source, own_fonts=face.own_fonts, format="pdf", pdf_standards="a-2b")
    except typst.TypstError:
        return False
    return True


def value_node(value: Value, settings: Settings, *, computed: bool = False) -> Node:
    """Write "symbol = amount". A short number is written whole, unless it is known to be `computed`."""
    size = value.amount.size
    symbol = symbol_node(value.symbol) if value.symbol else None
    if not value.known:
        return multiple_node(abs(size), symbol or Text("?"), settings)
    precision = Precision(settings.digits) if computed else as_found(size, settings.digits, most=5)
    amount = amount_node(value.amount, value.precision or precision, settings)
    return row(symbol, Op("="), amount) if symbol else amount


def magnitude_node(value: Value, settings: Settings) -> Node:
    """Label an arrow, which shows the sign by its direction."""
    size, unit = value.amount
    if size >= 0 or not value.known:
        return value_node(value, settings)
    precision = value.precision and value.precision._replace(typed=value.precision.typed.lstrip("-"))
    amount = value_node(Value(Amount(-size, unit), precision=precision), settings)
    return row(Fence(symbol_node(value.symbol), "|", "|"), Op("="), amount) if value.symbol else amount


def multiple_node(factor: float, symbol: Node, settings: Settings) -> Node:
    """Write a multiple of a symbol: L, 2L/3 or 0.35L."""
    for below in (1, 2, 3, 4, 5, 6, 8):
        above = round(factor * below)
        if above and abs(factor * below - above) < 1e-7:
            items = [symbol] if above == 1 else [Num(str(above), str(above)), symbol]
            return row(*items) if below == 1 else row(*items, Op("/"), Num(str(below), str(below)))
    return row(value_node(Value(Amount(factor)), settings), symbol)
