"""Plots and sketches, drawn once for every format."""

from calcsheet.errors import PublishError
from calcsheet.figures.image import Image
from calcsheet.model.settings import Settings

__all__ = ["Image", "draw"]


def draw(subject: object, settings: Settings) -> Image:
    """Draw one of the subjects in `model.pictures`."""
    raise PublishError(f"a {type(subject).__name__} cannot be drawn")
