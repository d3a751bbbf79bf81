"""A finished picture. It is one page of Typst, from which every format is made when it is asked for."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from msgspec import Struct

from calcsheet.notation.fonts import font_folders

WIDEST, TALLEST = 420.0, 560.0
_PNG_PPI = 300


class Image(Struct, frozen=True):
    """`width` and `height` are in points. `source` may refer to `attachment` as the file "attachment".

    `own_fonts` is a folder of the author's, for characters that our fonts lack. `description` stands in for the
    picture where it cannot be seen.
    """

    width: float
    height: float
    source: str
    attachment: bytes = b""
    own_fonts: Path | None = None
    description: str = ""

    def pdf(self) -> bytes:
        return _rendered(self, "pdf")

    def png(self) -> bytes:
        return _rendered(self, "png")

    def svg(self) -> bytes:
        """Give an SVG whose lettering is outlines, so that it needs no font."""
        return _rendered(self, "svg")

    def for_typst(self) -> tuple[str, bytes]:
        return ".pdf", self.pdf()

    def for_latex(self) -> tuple[str, bytes]:
        return ".pdf", self.pdf()


def page(width: float, height: float) -> str:
    return f"#set page(width: {width:.2f}pt, height: {height:.2f}pt, margin: 0pt, fill: none)\n"


@lru_cache(maxsize=256)
def _rendered(image: Image, kind: str) -> bytes:
    return compiled(
        image.source, image.attachment, image.own_fonts, format=kind, ppi=_PNG_PPI, pdf_tags=False
    )


def compiled(source: str, attachment: bytes = b"", own_fonts: Path | None = None, **options: Any) -> bytes:
    with _compiler(source, attachment, own_fonts) as compiler:
        result: bytes = compiler.compile(timestamp=0, **options)
    return result


def evaluated(rules: str, expression: str, attachment: bytes = b"", own_fonts: Path | None = None) -> Any:
    """Ask Typst for a value that depends on layout, such as the size of a label."""
    with _compiler(f"{rules}\n#context [#metadata({expression})<value>]", attachment, own_fonts) as compiler:
        return json.loads(compiler.query("<value>", field="value", one=True))


@contextmanager
def _compiler(source: str, attachment: bytes, own_fonts: Path | None) -> Iterator[Any]:
    import typst

    if not attachment:
        yield typst.Compiler(source.encode(), font_paths=_fonts(own_fonts), ignore_system_fonts=True)
        return
    # Typst takes only text from memory. The folder is also all that an SVG's links could reach.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "attachment").write_bytes(attachment)
        yield typst.Compiler(
            source.encode(), root=folder, font_paths=_fonts(own_fonts), ignore_system_fonts=True
        )


@cache
def _fonts(own: Path | None) -> Any:
    import typst

    folders = [str(folder) for folder in (*font_folders(), own) if folder]
    return typst.Fonts(include_system_fonts=False, font_paths=[*folders])


@cache
def families_in(folder: Path) -> tuple[str, ...]:
    import typst

    return tuple(typst.Fonts(False, False, [str(folder)]).families())
