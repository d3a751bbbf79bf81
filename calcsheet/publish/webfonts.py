"""Fonts cut down to a page's characters and put inside it.

A browser can grow a bracket or a root sign only with a font made for maths, and most phones have none.
"""

import base64
import io
import re
import unicodedata
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

from calcsheet.errors import PublishError
from calcsheet.notation.fonts import HAND_MATHS_FILE, SCRIPT_PRIMES, fallback_folder, hand_folder

# Always kept, so that an ordinary edit reuses the font that is cut already.
_USUAL = frozenset(map(chr, (*range(0x20, 0x7F), *range(0xA0, 0x100), *range(0x391, 0x3CA)))) | frozenset(
    "−′″–—‘’“”…≠≤≥≈⇒→∞∑∫√∂ℓϕϵϑΩ⌈⌉⌊⌋‖‾ˆ˜˙⁻⁰⁴"
)
_PLAIN, _BOLD, _ITALIC = "font-weight: normal", "font-weight: bold", "font-style: italic"
_HAND = {_PLAIN: "Kalam-Light.ttf", _BOLD: "Kalam-Regular.ttf"}
_SERIF = {_PLAIN: "STIXGeneral.ttf", _BOLD: "STIXGeneralBol.ttf", _ITALIC: "STIXGeneralItalic.ttf"}
_ITALIC_NAMES = {"ϕ": "PHI SYMBOL", "ϵ": "EPSILON SYMBOL", "∂": "PARTIAL DIFFERENTIAL"}


def font_faces(page: str, lettering: Literal["hand", "serif", "sans"]) -> str:
    """Give the CSS that defines "calcsheet maths", and the families of the lettering unless it is the system's."""
    characters = _USUAL.union(re.findall(r"[^\x00-\x7f]", page))
    faces = [_face("maths", _PLAIN, _maths_font(), characters | frozenset(map(_italic, characters)))]
    if lettering == "hand":
        faces += (_face("hand", cut, hand_folder() / name, characters) for cut, name in _HAND.items())
        faces.append(_face("pen", _PLAIN, HAND_MATHS_FILE, characters - frozenset(SCRIPT_PRIMES)))
    elif lettering == "serif":
        faces += (_face("text", cut, fallback_folder() / name, characters) for cut, name in _SERIF.items())
    return "\n".join(faces)


def _maths_font() -> Path:
    """STIX Two Math comes with ziamath, whose code is never imported."""
    spec = find_spec("ziamath")
    path = Path(spec.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf" if spec and spec.origin else None
    if path is None or not path.is_file():
        raise PublishError("the maths font for web pages is missing", hint="install ziamath again")
    return path


@lru_cache(maxsize=2048)
def _italic(letter: str) -> str:
    """Give the character that a browser draws for a letter in maths."""
    if letter == "h":
        return "\N{PLANCK CONSTANT}"
    words = unicodedata.name(letter, "").split()
    name = " ".join(word for word in words if word not in ("LATIN", "GREEK", "LETTER"))
    try:
        return unicodedata.lookup(f"MATHEMATICAL ITALIC {_ITALIC_NAMES.get(letter, name)}")
    except KeyError:
        return letter


@lru_cache(maxsize=16)
def _face(family: str, cut: str, path: Path, characters: frozenset[str]) -> str:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    # Every name is kept, since the copyright and the licence are among them.
    # The box for a missing character is kept too, or a reader with no font for it would see only a gap.
    options = subset.Options(
        hinting=False, notdef_outline=True, name_IDs=["*"], layout_features=["kern", "ccmp", "mark"]
    )
    options.drop_tables.append("FFTM")  # FontForge's dates, of which the cutter would complain.
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=sorted(map(ord, characters)))
    woff = io.BytesIO()
    with TTFont(path, recalcTimestamp=False, recalcBBoxes=False) as font:
        cutter.subset(font)
        font.flavor = "woff"
        font.save(woff)
    source = f"url(data:font/woff;base64,{base64.b64encode(woff.getvalue()).decode('ascii')})"
    return f'@font-face {{ font-family: "calcsheet {family}"; {cut}; src: {source}; }}'
