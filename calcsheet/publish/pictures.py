"""A figure's image, as it goes on the page of any format."""

from __future__ import annotations

import io
from functools import lru_cache
from typing import TYPE_CHECKING

from msgspec.structs import replace

from calcsheet.errors import CalcsheetError
from calcsheet.model.settings import Settings
from calcsheet.notation.sheet import Figure

if TYPE_CHECKING:
    from calcsheet.figures import Image

# Half of the stroke falls outside the picture, and is cut off.
_FRAME = "\n#place(rect(width: 100%, height: 100%, stroke: 1.2pt + luma(55%)))"


def drawn(figure: Figure, settings: Settings) -> Image:
    """A picture that hides the paper's lines gets a thin frame, so that it looks pasted on."""
    from calcsheet.figures import draw

    try:
        image = draw(figure.subject, settings)
    except CalcsheetError as error:
        raise error.at(figure.place) if figure.place else error from None
    lined = settings.style == "handwritten" and settings.background != "plain"
    return replace(image, source=image.source + _FRAME) if lined and _is_opaque(image.attachment) else image


@lru_cache(maxsize=32)
def _is_opaque(data: bytes) -> bool:
    if not data.startswith((b"\x89PNG", b"\xff\xd8")):
        return False
    from PIL import Image as Raster

    with Raster.open(io.BytesIO(data)) as picture:
        return picture.convert("RGBA").getchannel("A").getextrema() == (255, 255)
