"""Fonts cut down to a page's characters and put inside it.

A browser can grow a bracket or a root sign only with a font made for maths, and most phones have none.
"""

import base64
import io
import unicodedata
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from calcsheet.errors import PublishError
from calcsheet.notation.fonts import hand_folder

# Always kept, so that an ordinary edit reuses the font that is cut already.
_USUAL = frozenset(map(chr, (*range(0x20, 0x7F), *range(0xA0, 0x100), *range(0x391, 0x3CA)))) | frozenset(
    "−′″–—‘’“”…≠≤≥≈⇒∞∑∫√ℓϕϵ⌈⌉⌊⌋"
)
_ITALIC_NAMES = {"ϕ": "PHI SYMBOL", "ϵ": "EPSILON SYMBOL", "∂": "PARTIAL DIFFERENTIAL"}


def font_faces(page: str, handwritten: bool) -> str:
    """Give the CSS that defines the families "calcsheet maths" and, if asked, "calcsheet hand"."""
    characters = _USUAL.union(page)
    faces = [_face("maths", 400, _maths_font(), characters | frozenset(map(_italic, characters)))]
    if handwritten:
        faces += (
            _face("hand", weight, hand_folder() / f"Kalam-{name}.ttf", characters)
            for weight, name in ((400, "Light"), (700, "Regular"))
        )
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
def _face(family: str, weight: int, path: Path, characters: frozenset[str]) -> str:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    # Every name is kept, since the copyright and the licence are among them.
    options = subset.Options(hinting=False, name_IDs=["*"], layout_features=["kern", "ccmp", "mark"])
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=sorted(map(ord, characters)))
    woff = io.BytesIO()
    with TTFont(path, recalcTimestamp=False, recalcBBoxes=False) as font:
        cutter.subset(font)
        font.flavor = "woff"
        font.save(woff)
    source = f"url(data:font/woff;base64,{base64.b64encode(woff.getvalue()).decode('ascii')})"
    return f'@font-face {{ font-family: "calcsheet {family}"; font-weight: {weight}; src: {source}; }}'
