"""The fonts that go beside a .tex file.

A character that the main font lacks stays in the source as typed, and the preamble says which font to borrow
it from. pdflatex knows only fonts of 256 characters, so for it each loan gets an encoding and metrics as well.
"""

import hashlib
import re
import struct
from collections.abc import Sequence
from pathlib import Path

from calcsheet.notation.fonts import HAND_MATHS_FILE, fallback_folder, hand_folder
from calcsheet.publish.document import Document, Files
from calcsheet.publish.glyphs import NATIVE, Loan, borrow, is_control, stand_in
from calcsheet.publish.templating import BUILT_IN

# Where the template wants the declarations, which are known only once all its text is.
BORROWED = "%% borrowed characters\n"
_SHAPES = (("m", "n"), ("b", "n"), ("m", "it"), ("b", "it"))
_FIRST_SLOT, _SLOTS = 33, 220
_IN_KALAM = frozenset("ĢģĮįĶķĻļŅņŖŗŲųȘșȚț")


def hand_files() -> Files:
    kalam = hand_folder()
    paths = (
        kalam / "Kalam-Light.ttf",
        kalam / "Kalam-Regular.ttf",
        HAND_MATHS_FILE,
        BUILT_IN / "handwritten" / "handwriting.tex",
    )
    files = {f"fonts/{path.name}": path.read_bytes() for path in paths}
    return files | {"fonts/LICENSE_KALAM": (kalam.parent / "LICENSE").read_bytes()}


def with_borrowed_fonts(source: str, document: Document, hand: bool) -> tuple[str, Files]:
    """Declare each character that needs another font, and give the files of those fonts."""
    loans, missing = borrow(set(source) - NATIVE - (_IN_KALAM if hand else frozenset()), document, hand)
    if controls := {ord(character): stand_in(character) for character in missing if is_control(character)}:
        source = source.translate(controls)
    lines = [rf"\Borrow{{{c}}}{{{ord(c):04X}}}{{{stand_in(c)}}}" for c in missing if ord(c) not in controls]
    files: Files = {}
    for loan in loans:
        for start in range(0, len(loan.characters), _SLOTS):
            lines += _declare(Loan(loan.faces, loan.characters[start : start + _SLOTS]), files, hand)
    return source.replace(BORROWED, "".join(f"{line}\n" for line in lines), 1), files


def _declare(loan: Loan, files: Files, hand: bool) -> list[str]:
    """Give the preamble's lines for one loan, and add what they name to `files`."""
    family = "loan" + hashlib.sha256(f"{loan.faces[0].name}{loan.characters}".encode()).hexdigest()[:8]
    paths = {face: _copy(face, files) for face in loan.faces}
    lines = [rf"\DeclareFontFamily{{U}}{{{family}}}{{}}"]
    metrics = {face: f"{family}-{n}" for n, face in enumerate(paths)}
    # pdflatex cannot set handwriting, and refuses many of today's fonts, so it gets only those known to suit it.
    narrow = not hand and all(face.parent == fallback_folder() for face in paths)
    if narrow:
        names = [".notdef"] * 256
        names[_FIRST_SLOT : _FIRST_SLOT + len(loan.characters)] = [
            f"uni{ord(c):04X}" for c in loan.characters
        ]
        files[f"fonts/{family}.enc"] = f"/{family} [\n{''.join(f'/{n} ' for n in names)}\n] def\n".encode()
        for face, name in metrics.items():
            files[f"fonts/{name}.tfm"], postscript = _metrics(face, loan.characters)
            lines.append(
                rf"\ifPDFTeX\pdfmapline{{+{name} {postscript} <./fonts/{family}.enc <./{paths[face]}}}\fi"
            )
    for (series, shape), face in zip(_SHAPES, loan.faces, strict=True):
        lines.append(
            rf"\LoanShape{{{family}}}{{{series}}}{{{shape}}}{{./{paths[face]}}}{{./fonts/{metrics[face]}}}"
        )
    for slot, character in enumerate(loan.characters, _FIRST_SLOT):
        code = f"{ord(character):04X}"
        # pdfTeX finds only the characters of the basic plane by their names.
        reach = rf"\char{slot} " if narrow and len(code) == 4 else r"\NoLoan"
        lines.append(rf"\Borrow{{{character}}}{{{code}}}{{\Loan{{{family}}}{{{code}}}{{{reach}}}}}")
    return lines


def _copy(face: Path, files: Files) -> str:
    content = face.read_bytes()
    if face == HAND_MATHS_FILE:
        path = f"fonts/{face.name}"
    elif face.parent == fallback_folder():
        path = f"fonts/{face.name}"
        licence = "LICENSE_STIX" if face.name.startswith("STIX") else "LICENSE_DEJAVU"
        if (face.parent / licence).is_file():
            files[f"fonts/{licence}"] = (face.parent / licence).read_bytes()
    else:
        stem = re.sub("[^A-Za-z0-9]", "", face.stem)
        path = f"fonts/{stem}-{hashlib.sha256(content).hexdigest()[:8]}{face.suffix.lower()}"
    files[path] = content
    return path


def _metrics(face: Path, characters: Sequence[str]) -> tuple[bytes, str]:
    """Give a TFM file with a width for each character and one height and depth, and the font's own name."""
    from fontTools.ttLib import TTFont

    with TTFont(face, lazy=True) as font:
        glyphs, em = font.getBestCmap(), font["head"].unitsPerEm
        widths = [font["hmtx"][glyphs[ord(character)]][0] / em for character in characters]
        postscript = font["name"].getDebugName(6)

    def fixed(*values: float) -> bytes:
        return b"".join(struct.pack(">i", round(value * 2**20)) for value in values)

    count = len(characters)
    body = (
        fixed(0, 10)  # The checksum and the design size.
        + b"".join(bytes((n + 1, 0x11, 0, 0)) for n in range(count))
        + fixed(0, *widths)
        + fixed(0, 0.7, 0, 0.2, 0)  # The tables of heights, depths and italic corrections.
        + fixed(0, 0.33, 0.16, 0.11, 0.45, 1, 0.11)  # Slant, spaces, x-height and em.
    )
    sizes = (6 + len(body) // 4, 2, _FIRST_SLOT, _FIRST_SLOT + count - 1, count + 1, 2, 2, 1, 0, 0, 0, 7)
    return struct.pack(">12H", *sizes) + body, postscript
