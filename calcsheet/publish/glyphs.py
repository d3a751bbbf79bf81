"""Find a font for each character that the main fonts lack, and warn of those that no font has."""

import unicodedata
import warnings
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from msgspec import Struct

from calcsheet.errors import CalcsheetWarning, Place, PublishError
from calcsheet.model.settings import Settings
from calcsheet.notation.fonts import HAND_MATHS_FILE, SCRIPT_PRIMES, fallback_folder
from calcsheet.publish.document import Document
from calcsheet.publish.search import place_of

# What Kalam and Latin Modern both have, and pdflatex can reach.
NATIVE = frozenset(
    "\n\t\r"
    + "".join(map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)]))
    + "ĀāĂăĄąĆćČčĎďĐđĒēĖėĘęĚěĞğĪīİıĹĺĽľŁłŃńŇňŌōŐőŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŰűŸŹźŻżŽž–—‘’‚“”„†‡•…‰‹›€™"
)


class Loan(Struct, frozen=True):
    """Characters borrowed from one family, whose faces are regular, bold, italic and bold italic."""

    faces: tuple[Path, Path, Path, Path]
    characters: tuple[str, ...]


def own_fonts(settings: Settings) -> Path | None:
    """Give the author's folder of further fonts, if there is one."""
    folder = settings.templates / "fonts" if settings.templates else None
    return folder if folder and folder.is_dir() else None


def borrow(characters: Iterable[str], document: Document, hand: bool) -> tuple[list[Loan], list[str]]:
    """Share characters among the fallback fonts. Those left over are returned too, after a warning."""
    wanted = sorted(characters)
    loans = []
    for faces in _families(document.settings, hand) if wanted else ():
        found = [c for c in wanted if not is_control(c) and all(ord(c) in _coverage(face) for face in faces)]
        if found:
            loans.append(Loan(faces, tuple(found)))
            wanted = sorted(set(wanted) - set(found))
    if wanted:
        warn_missing(wanted, document)
    return loans, wanted


def warn_missing(characters: list[str], document: Document) -> None:
    names = ", ".join(f"U+{ord(c):04X} {unicodedata.name(c, '')}".rstrip() for c in characters[:5])
    more = f" and {len(characters) - 5} more" if len(characters) > 5 else ""
    place = place_of(document, lambda part: isinstance(part, str) and characters[0] in part)
    warnings.warn(
        f"{f'{place}: ' if place else ''}no font has {names}{more}; "
        "put a font that does in the folder 'fonts' of your templates (pdflatex cannot use it)",
        CalcsheetWarning,
        stacklevel=2,
    )


def is_control(character: str) -> bool:
    return unicodedata.category(character) in ("Cc", "Cs")


def stand_in(character: str) -> str:
    """Give what is printed for a character that no font has."""
    return f"[U+{ord(character):04X}]"


def _families(settings: Settings, hand: bool) -> list[tuple[Path, Path, Path, Path]]:
    regular, bold, italic, both, sans = (
        fallback_folder() / f"{name}.ttf"
        for name in ("STIXGeneral", "STIXGeneralBol", "STIXGeneralItalic", "STIXGeneralBolIta", "DejaVuSans")
    )
    folder = own_fonts(settings)
    own = (
        sorted(path for path in folder.iterdir() if path.suffix.lower() in (".ttf", ".otf")) if folder else []
    )
    plain = (HAND_MATHS_FILE, italic, regular, sans, *own) if hand else (regular, sans, *own)
    return [(regular, bold, italic, both)] * (not hand) + [(face, face, face, face) for face in plain]


@lru_cache(maxsize=32)
def _coverage(path: Path) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    try:
        with TTFont(path, lazy=True) as font:
            unfit = SCRIPT_PRIMES if path == HAND_MATHS_FILE else ""
            return frozenset(font.getBestCmap() or ()) - set(map(ord, unfit))
    except Exception as error:
        raise PublishError(f"this font cannot be read: {error}", place=Place(str(path))) from error
