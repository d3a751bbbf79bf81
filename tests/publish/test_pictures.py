"""The author's own pictures on each kind of paper."""

import io

import pytest
from PIL import Image

from calcsheet.figures.artwork import from_file
from calcsheet.model.settings import Settings
from calcsheet.notation.sheet import Figure
from calcsheet.publish.pictures import drawn


@pytest.mark.parametrize(
    ("alpha", "settings", "framed"),
    [
        (255, {}, True),
        (0, {}, False),
        (255, {"background": "plain"}, False),
        (255, {"style": "textbook"}, False),
    ],
)
def test_only_a_picture_that_hides_the_papers_lines_is_framed(alpha, settings, framed):
    saved = io.BytesIO()
    Image.new("RGBA", (96, 96), (255, 255, 255, alpha)).save(saved, "PNG")
    image = drawn(Figure(from_file(saved.getvalue(), "white.png")), Settings(**settings))
    red, _, _, opacity = Image.open(io.BytesIO(image.png())).convert("RGBA").getpixel((0, 100))
    assert (opacity == 255 and red < 200) == framed
