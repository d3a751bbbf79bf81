"""The author's own pictures: checked, made safe, and set at a size that fits the page.

An SVG or a Matplotlib figure becomes a PDF as it is taken in. From then on it is only shapes, so no format can
carry its scripts or depend on its fonts.
"""

from __future__ import annotations

import io
from functools import lru_cache
from typing import Any

from calcsheet import limits
from calcsheet.errors import InputError, LimitError
from calcsheet.figures.image import TALLEST, WIDEST, Image, compiled, evaluated, page
from calcsheet.figures.lettering import points
from calcsheet.figures.svg import self_contained
from calcsheet.model.pictures import Artwork

_SHOWN = '#place(image("attachment", width: 100%, height: 100%, fit: "stretch"))'
# Rasters that Typst cannot read, or that a PDF cannot hold as they are.
_CONVERTED = (b"GIF8", b"RIFF", b"BM", b"II*\0", b"MM\0*")
_SCREEN_DPI = 96


def draw_artwork(artwork: Artwork) -> Image:
    width, height = artwork.natural
    scale = min((artwork.width or width) / width, WIDEST / width, TALLEST / height)
    width, height = (max(round(size * scale, 2), 3) for size in artwork.natural)
    return Image(width, height, page(width, height) + _SHOWN, artwork.data)


def from_file(data: bytes, name: str) -> Artwork:
    """Take in a file by what it holds, whatever its name says."""
    if data.startswith((b"\x89PNG", b"\xff\xd8", *_CONVERTED)):
        return _raster(data)
    if data.startswith(b"%PDF"):
        return _vector(data)
    if b"<" in data[:200]:
        return _vector(self_contained(data, name))
    raise InputError("is not a PNG, JPEG, SVG or PDF picture" if data else "is empty")


def from_matplotlib(figure: Any) -> Artwork:
    saved = io.BytesIO()
    try:
        figure.savefig(
            saved, format="pdf", transparent=True, bbox_inches="tight", metadata={"CreationDate": None}
        )
    except (ValueError, RuntimeError) as error:
        raise InputError(f"Matplotlib cannot draw this figure: {str(error).strip()}") from None
    return _vector(saved.getvalue())


@lru_cache(maxsize=32)
def _raster(data: bytes) -> Artwork:
    from PIL import ExifTags, ImageOps, UnidentifiedImageError
    from PIL import Image as Raster

    too_large = LimitError(f"has more than the limit of {limits.PICTURE_PIXELS:,} pixels")
    try:
        with Raster.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "WEBP", "BMP", "TIFF")) as picture:
            if picture.width * picture.height > limits.PICTURE_PIXELS:
                raise too_large
            picture.load()
            dpi = float(picture.info.get("dpi", (0,))[0])
            on_its_side = picture.getexif().get(ExifTags.Base.Orientation, 1) in (5, 6, 7, 8)
            width, height = picture.size[::-1] if on_its_side else picture.size
            if data.startswith(_CONVERTED):
                saved = io.BytesIO()
                ImageOps.exif_transpose(picture).convert("RGBA").save(saved, "PNG")
                data = saved.getvalue()
    except (Raster.DecompressionBombError, Raster.DecompressionBombWarning):
        raise too_large from None
    except (OSError, SyntaxError, ValueError) as error:
        reason = "" if isinstance(error, UnidentifiedImageError) else f": {error}"
        raise InputError(f"is damaged{reason}") from None
    _set(data, 10, 10)
    per_pixel = 72 / (dpi if dpi >= 30 else _SCREEN_DPI)
    return Artwork(data, (width * per_pixel, height * per_pixel))


@lru_cache(maxsize=32)
def _vector(data: bytes) -> Artwork:
    try:
        size = evaluated("", 'measure(image("attachment"))', data)
    except RuntimeError as error:
        raise _damaged(error) from None
    width, height = points(size["width"]), points(size["height"])
    if min(width, height) <= 0:
        raise InputError("has no width or no height")
    scale = WIDEST / max(width, height)
    return Artwork(_set(data, max(width * scale, 3), max(height * scale, 3)), (width, height))


def _set(data: bytes, width: float, height: float) -> bytes:
    try:
        return compiled(page(width, height) + _SHOWN, data, format="pdf", pdf_tags=False)
    except RuntimeError as error:
        raise _damaged(error) from None


def _damaged(error: Exception) -> InputError:
    return InputError(f"is damaged: {str(error).removeprefix('failed to compile document: ')}")
