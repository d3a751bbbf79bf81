"""Fill in a style's page template. This is the part that Typst and LaTeX share."""

from __future__ import annotations

import hashlib
import math
import re
import unicodedata
from collections.abc import Callable
from typing import TYPE_CHECKING

from calcsheet.notation import fonts
from calcsheet.publish.document import Document, Files
from calcsheet.publish.heads import Heads, phrase
from calcsheet.publish.layout import Layout
from calcsheet.publish.look import Look
from calcsheet.publish.templating import Language, render
from calcsheet.publish.widths import text_width

if TYPE_CHECKING:
    from calcsheet.figures import Image


def fill(
    document: Document,
    name: str,
    look: Look,
    language: Language,
    encode: Callable[[Image], tuple[str, bytes]],
    **values: object,
) -> tuple[str, Files]:
    """Give the source of the document, and the pictures that it names."""
    settings = document.settings
    pictures: Files = {}

    def store(image: Image) -> str:
        suffix, content = encode(image)
        # Named for its content, so that manuals can share a folder.
        path = f"figures/{hashlib.sha256(content).hexdigest()[:12]}.{suffix.lstrip('.')}"
        pictures[path] = content
        return path

    def size_for(text: str, room: float, lines: int = 1) -> float:
        """Give the size of type at which text fits a box so wide, and so many normal lines high."""
        wide = 1.1 * text_width(text, look.hand) * look.size
        if wide <= room:
            return look.size
        scale = room / wide if lines == 1 else math.sqrt(0.7 * lines * room / wide)
        return look.size * min(1, scale)

    tag = re.fullmatch(r"([A-Za-z]{2,3})(?:[-_].*)?", settings.language)
    source = render(
        f"{settings.style}/page.{language.name}",
        language,
        settings.templates,
        document=document,
        settings=settings,
        words=settings.words,
        heads=Heads(document, name),
        language=tag[1].lower() if tag else "en",
        look=look,
        inks={"ink": fonts.PEN if look.hand else fonts.BLACK, "red": fonts.RED, "pencil": fonts.PENCIL},
        lay_out=Layout(document, look, store, abreast=True).sheet,
        size_for=size_for,
        phrase=phrase,
        **values,
    )
    return unicodedata.normalize("NFC", source), pictures
