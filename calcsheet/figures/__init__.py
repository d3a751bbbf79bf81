"""Plots and sketches, drawn once for every format."""

from functools import lru_cache

from msgspec.structs import replace

from calcsheet.errors import PublishError
from calcsheet.figures.artwork import draw_artwork
from calcsheet.figures.beams import draw_beam
from calcsheet.figures.canvas import Canvas
from calcsheet.figures.description import description
from calcsheet.figures.diagrams import draw_diagrams
from calcsheet.figures.image import Image
from calcsheet.figures.plots import draw_plot
from calcsheet.figures.sections import draw_section
from calcsheet.figures.stress_blocks import draw_stress_block
from calcsheet.model.pictures import Artwork, Beam, Plot, Section, ShearMoment, StressBlock
from calcsheet.model.settings import Settings

__all__ = ["Image", "description", "draw"]


def draw(subject: object, settings: Settings) -> Image:
    """Draw one of the subjects in `model.pictures`."""
    if isinstance(subject, Artwork):
        return draw_artwork(subject)
    # Only what shows in a picture is kept, so that the sheets of a class share the sketches that they have in common.
    look = Settings(
        style="handwritten" if settings.style == "handwritten" else "textbook",
        templates=settings.templates,
        digits=settings.digits,
        decimal_comma=settings.decimal_comma,
        unit_joiner=settings.unit_joiner,
        foot_inch_marks=settings.foot_inch_marks,
        spellings=settings.spellings,
    )
    return _image(subject, look)


@lru_cache(maxsize=512)
def _image(subject: object, settings: Settings) -> Image:
    return replace(drawn(subject, settings).image(), description=description(subject, settings))


def drawn(subject: object, settings: Settings) -> Canvas:
    canvas = Canvas(settings)
    match subject:
        case Beam():
            draw_beam(canvas, subject)
        case ShearMoment():
            draw_diagrams(canvas, subject)
        case Section():
            draw_section(canvas, subject)
        case StressBlock():
            draw_stress_block(canvas, subject)
        case Plot():
            draw_plot(canvas, subject)
        case _:
            raise PublishError(f"a {type(subject).__name__} cannot be drawn")
    return canvas
