import io
import unicodedata

import numpy
import pypdfium2
import pytest
from PIL import Image

from calcsheet import problem
from calcsheet.figures import draw
from calcsheet.model.blocks import Picture
from calcsheet.model.settings import Settings


@pytest.fixture
def subject():
    """Call a picture's verb inside a problem, and give what it asks to have drawn."""

    def made(verb, *arguments, **keywords):
        @problem("1")
        def only_a_picture():
            verb(*arguments, **keywords)

        (picture,) = only_a_picture().record.blocks
        assert isinstance(picture, Picture)
        return picture.subject

    return made


@pytest.fixture
def words():
    """Read a picture's lettering back from its PDF, without spaces and with maths italics as plain letters."""

    def read(subject, **settings):
        page = pypdfium2.PdfDocument(draw(subject, Settings(**settings)).pdf())[0]
        return "".join(unicodedata.normalize("NFKC", page.get_textpage().get_text_range()).split())

    return read


@pytest.fixture
def pixels():
    return lambda png: numpy.asarray(Image.open(io.BytesIO(png)).convert("RGBA"))
