"""Pen Math, the font that we draw ourselves."""

import io
from itertools import pairwise

import pytest
from fontTools.ttLib import TTFont

from calcsheet.notation.fonts import HAND_MATHS_FILE
from calcsheet.notation.penmath.build import font_bytes


@pytest.fixture(scope="module")
def font():
    with TTFont(HAND_MATHS_FILE) as opened:
        yield opened


def points(font, name):
    return list(font["glyf"][name].getCoordinates(font["glyf"])[0])


def test_the_font_that_we_ship_is_the_one_that_the_strokes_make(font):
    fresh = TTFont(io.BytesIO(font_bytes()))
    assert fresh.getBestCmap() == font.getBestCmap()
    assert fresh["MATH"].compile(fresh) == font["MATH"].compile(font)
    for name in font.getGlyphOrder():
        # Another machine may round a coordinate the other way.
        new, old = ([value for point in points(each, name) for value in point] for each in (fresh, font))
        assert new == pytest.approx(old, abs=1), name


def test_it_has_the_greek_alphabet(font):
    alphabet = {*range(ord("α"), ord("ω") + 1), *range(ord("Α"), ord("Ω") + 1)} - {0x3A2}
    assert alphabet <= set(font.getBestCmap())


def test_a_root_or_a_bracket_has_a_size_near_any_height(font):
    variants = font["MATH"].table.MathVariants
    sizes = dict(zip(variants.VertGlyphCoverage.glyphs, variants.VertGlyphConstruction, strict=True))
    for character in "()[]{}|⌈⌉⌊⌋√":
        heights = [
            size.AdvanceMeasurement
            for size in sizes[font.getBestCmap()[ord(character)]].MathGlyphVariantRecord
        ]
        assert heights[0] < 1000 < 25_000 < heights[-1]
        assert all(1 < taller / shorter < 1.1 for shorter, taller in pairwise(heights))


@pytest.mark.parametrize(("pair", "at_top"), [("⌈⌉", True), ("⌊⌋", False)])
def test_a_ceiling_has_both_arms_at_the_top_and_a_floor_at_the_foot(font, pair, at_top):
    for character in pair:
        levels = [y for _, y in points(font, font.getBestCmap()[ord(character)])]
        assert (sum(levels) / len(levels) > (min(levels) + max(levels)) / 2) == at_top
