"""Make PenMath.ttf, an OpenType maths font, from the strokes."""

import io
import unicodedata
from collections.abc import Iterator

from fontTools.fontBuilder import FontBuilder
from fontTools.otlLib.builder import buildMathTable
from fontTools.pens.ttGlyphPen import TTGlyphPen
from msgspec import Struct
from msgspec.structs import replace

from calcsheet.notation import fonts
from calcsheet.notation.penmath import strokes
from calcsheet.notation.penmath.outlines import NIB, Path, outline, paths

_SLANT = 0.2
_AXIS = 10 * strokes.AXIS
_RULE = NIB - 4
# In hundredths of an em. The tallest is all that a font's coordinates can hold.
_HEIGHTS = [90 * 1.085**n for n in range(44)]
_DISPLAY = {"∑": 1.3, "∏": 1.3, "∫": 1.9}
_MATHS_ITALIC = [*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C)]
_CONSTANTS = {
    "ScriptPercentScaleDown": 74,
    "ScriptScriptPercentScaleDown": 58,
    "DelimitedSubFormulaMinHeight": 1300,
    "DisplayOperatorMinHeight": 1130,
    "AxisHeight": _AXIS,
    "AccentBaseHeight": 500,
    "FlattenedAccentBaseHeight": 700,
    "SubscriptShiftDown": 210,
    "SubscriptTopMax": 400,
    "SubscriptBaselineDropMin": 100,
    "SuperscriptShiftUp": 420,
    "SuperscriptShiftUpCramped": 370,
    "SuperscriptBottomMin": 130,
    "SuperscriptBaselineDropMax": 350,
    "SubSuperscriptGapMin": 150,
    "SuperscriptBottomMaxWithSubscript": 440,
    "SpaceAfterScript": 50,
    "UpperLimitGapMin": 150,
    "UpperLimitBaselineRiseMin": 200,
    "LowerLimitGapMin": 150,
    "LowerLimitBaselineDropMin": 620,
    "StackTopShiftUp": 480,
    "StackTopDisplayStyleShiftUp": 720,
    "StackBottomShiftDown": 340,
    "StackBottomDisplayStyleShiftDown": 650,
    "StackGapMin": 150,
    "StackDisplayStyleGapMin": 300,
    "FractionNumeratorShiftUp": 480,
    "FractionNumeratorDisplayStyleShiftUp": 700,
    "FractionDenominatorShiftDown": 340,
    "FractionDenominatorDisplayStyleShiftDown": 660,
    "FractionNumeratorGapMin": 60,
    "FractionNumDisplayStyleGapMin": 110,
    "FractionDenominatorGapMin": 60,
    "FractionDenomDisplayStyleGapMin": 130,
    "FractionRuleThickness": _RULE,
    "OverbarVerticalGap": 130,
    "OverbarRuleThickness": _RULE,
    "OverbarExtraAscender": 50,
    "UnderbarVerticalGap": 130,
    "UnderbarRuleThickness": _RULE,
    "UnderbarExtraDescender": 50,
    "RadicalVerticalGap": 120,
    "RadicalDisplayStyleVerticalGap": 140,
    "RadicalRuleThickness": _RULE,
    "RadicalExtraAscender": 50,
    "RadicalKernBeforeDegree": 200,
    "RadicalKernAfterDegree": -360,
    "RadicalDegreeBottomRaisePercent": 62,
}


class _Glyph(Struct, frozen=True):
    contours: list[Path]
    advance: float

    @property
    def centre(self) -> int:
        across = [point.real for contour in self.contours for point in contour]
        return round((min(across) + max(across)) / 2)

    @property
    def height(self) -> int:
        levels = [point.imag for contour in self.contours for point in contour]
        return round(max(levels) - min(levels))


def _drawn(lines: list[Path], slant: float, left: float, right: float) -> _Glyph:
    """Ink the lines with so much space at each side, leaning about the axis."""
    across = [point.real for line in lines for point in line]
    moved = ([p + left - min(across) + slant * (p.imag - _AXIS) for p in line] for line in lines)
    return _Glyph([outline(line) for line in moved], left + max(across) - min(across) + right)


def _scaled(lines: list[Path], factor: float) -> list[Path]:
    return [[(point - 1j * _AXIS) * factor + 1j * _AXIS for point in line] for line in lines]


def _bracket(stroke: str, height: float, closing: bool) -> _Glyph:
    drawn = [[-point.conjugate() if closing else point for point in line] for line in paths(stroke)]
    lines = [[point + 1j * (_AXIS - 5 * height) for point in line] for line in drawn]
    # Tall brackets stand straighter, or they would lean into what they hold.
    outside, inside = (100, 70) if height < 130 else (140, 90)
    return _drawn(lines, 1100 / height**2, *((inside, outside - 20) if closing else (outside, inside)))


def _radical(height: float) -> _Glyph:
    # TeX wants the sign to hang from the baseline, with only the rule's thickness above.
    drop = 10 * height - NIB / 2
    lines = [[point + 100 - 1j * drop for point in line] for line in paths(strokes.radical(height))]
    return _Glyph([outline(line, taper=False) for line in lines], lines[-1][-1].real)


def _characters() -> Iterator[tuple[str, list[_Glyph]]]:
    """Give each character's glyphs, from the smallest up."""
    for character, stroke in strokes.LETTERS.items():
        yield character, [_drawn(paths(stroke), _SLANT, *((90, 75) if character.isupper() else (75, 60)))]
    for character, stroke in strokes.SIGNS.items():
        yield (
            character,
            [_drawn(paths(stroke), _SLANT, *((260, 50) if character in fonts.SCRIPT_PRIMES else (90, 90)))],
        )
    for character, stroke in strokes.ACCENTS.items():
        # A combining mark has no width: it reaches back over the letter before it.
        yield character, [replace(_drawn(paths(stroke), 0, -400, 0), advance=0)]
    for character, stroke in strokes.OPERATORS.items():
        sizes = (1, _DISPLAY[character])
        yield character, [_drawn(_scaled(paths(stroke), size), 0.12, 90, 90) for size in sizes]
    for pair, shape in strokes.BRACKETS.items():
        for closing, character in enumerate(pair):
            yield character, [_bracket(shape(height), height, bool(closing)) for height in _HEIGHTS]
    yield "√", list(map(_radical, _HEIGHTS))


def _outlined(glyph: _Glyph) -> object:
    pen = TTGlyphPen(None)
    for contour in glyph.contours:
        # With no point on it, a TrueType contour is a smooth curve that keeps close to its points.
        pen.qCurveTo(*((round(point.real), round(point.imag)) for point in contour), None)
        pen.closePath()
    return pen.glyph()


def font_bytes() -> bytes:
    glyphs = {".notdef": _Glyph([], 500), "space": _Glyph([], 300)}
    codes, variants = {ord(" "): "space"}, {}
    for character, sizes in _characters():
        name = codes[ord(character)] = f"uni{ord(character):04X}"
        named = {f"{name}.v{n}" if n else name: glyph for n, glyph in enumerate(sizes)}
        glyphs |= named
        if len(sizes) > 1:
            variants[name] = [(variant, glyph.height) for variant, glyph in named.items()]
    for code in _MATHS_ITALIC:
        plain = unicodedata.decomposition(chr(code)).removeprefix("<font> ")
        if plain and int(plain, 16) in codes:
            codes[code] = codes[int(plain, 16)]

    builder = FontBuilder(1000)
    builder.updateHead(
        created=0x7C25B080, modified=0x7C25B080
    )  # The start of 1970: the same bytes each time.
    builder.font.recalcTimestamp = False
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(codes)
    builder.setupGlyf({name: _outlined(glyph) for name, glyph in glyphs.items()})
    inked = builder.font["glyf"]
    builder.setupHorizontalMetrics(
        {name: (round(glyph.advance), getattr(inked[name], "xMin", 0)) for name, glyph in glyphs.items()}
    )
    builder.setupHorizontalHeader(ascent=800, descent=-250)
    family, postscript = fonts.HAND_MATHS, fonts.HAND_MATHS_FILE.stem
    builder.setupNameTable(
        {"familyName": family, "styleName": "Regular", "fullName": family, "psName": postscript}
    )
    builder.setupOS2(
        sTypoAscender=800,
        sTypoDescender=-250,
        usWinAscent=800,
        usWinDescent=250,
        sxHeight=500,
        sCapHeight=700,
        fsType=0,
    )
    builder.setupPost()
    accents = [codes[ord(character)] for character in strokes.ACCENTS]
    buildMathTable(
        builder.font,
        constants=_CONSTANTS,
        italicsCorrections={"uni222B": 150, "uni222B.v1": 350},
        # Left of centre, which puts a mark to the right: over the top of a letter that leans.
        topAccentAttachments={name: glyphs[name].centre - 80 for name in accents},
        extendedShapes={variant for sizes in variants.values() for variant, _ in sizes[1:]},
        vertGlyphVariants=variants,
    )
    stream = io.BytesIO()
    builder.save(stream)
    return stream.getvalue()


if __name__ == "__main__":
    fonts.HAND_MATHS_FILE.write_bytes(font_bytes())
