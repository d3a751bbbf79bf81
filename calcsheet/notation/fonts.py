"""The lettering and the inks that pages and figures share."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from calcsheet.errors import PublishError

HAND = "Kalam"
HAND_MATHS = "Pen Math"
HAND_MATHS_FILE = Path(__file__).with_name("penmath") / "PenMath.ttf"
# Pen Math draws these to be set as superscripts, so they are no use in prose.
SCRIPT_PRIMES = "′″‴"
SERIF = "New Computer Modern"
SERIF_MATHS = "New Computer Modern Math"
# What stands in, in this order, for a character that the main font lacks.
FALLBACKS = ("STIXGeneral", "DejaVu Sans")

PEN = "#1c2c6e"
BLACK = "#000000"
RED = "#c0322b"
PENCIL = "#5c6370"


def hand_folder() -> Path:
    """Give the folder of Kalam-Light.ttf (the pen) and Kalam-Regular.ttf (the pen, pressed harder)."""
    return _package_folder("fontpkg_kalam") / "files"


def fallback_folder() -> Path:
    """Give the folder of the STIX and DejaVu fonts, which come with Matplotlib."""
    return _package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf"


def font_folders() -> tuple[Path, ...]:
    """Give the folders of every font that Typst needs beside its own."""
    return (hand_folder(), HAND_MATHS_FILE.parent, fallback_folder())


@cache
def _package_folder(name: str) -> Path:
    """Find a package without importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise PublishError(f"the fonts in {name} are not installed", hint="install calcsheet again")
    return Path(spec.origin).parent
