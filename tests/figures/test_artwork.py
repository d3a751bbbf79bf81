import base64
import io
import re

import pytest
from PIL import ExifTags, Image

from calcsheet import CalcsheetError, CalcsheetWarning, figure, load
from calcsheet.figures import draw
from calcsheet.model.settings import Settings
from calcsheet.units import inch


def raster(kind, size=(200, 100), **options):
    saved = io.BytesIO()
    Image.new("RGB", size, "red").save(saved, kind, **options)
    return saved.getvalue()


def svg(inside="", head=""):
    root = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="200" height="100"'
    return f'{head}<svg {root}><rect width="200" height="100" fill="red"/>{inside}</svg>'.encode()


@pytest.fixture
def shown(subject, tmp_path):
    def image(data, name="pier.svg", **keywords):
        (tmp_path / name).write_bytes(data)
        return draw(subject(figure, tmp_path / name, **keywords), Settings())

    return image


GOOD = {
    "png": raster("PNG"),
    "jpeg": raster("JPEG"),
    "gif": raster("GIF"),
    "webp": raster("WEBP", lossless=True),
    "tiff": raster("TIFF", dpi=(96, 96)),
    "svg with colours for dark screens": svg(
        '<rect width="200" height="100" style="fill: light-dark(rgb(255, 0, 0), var(--dark, #121212))"/>'
    ),
    "svg": svg(),
    "svg with no namespace": b'<svg width="200" height="100"><rect width="200" height="100" fill="red"/></svg>',
    "svg in UTF-16": svg().decode().encode("utf-16"),
    "svg with entities": svg(
        '<rect width="9" height="9" fill="&ink;"/>', '<!DOCTYPE svg [<!ENTITY ink "red">]>'
    ),
}


@pytest.mark.parametrize("kind", GOOD)
def test_a_file_is_shown_at_its_own_size_whatever_its_name(shown, pixels, kind):
    image = shown(GOOD[kind], "pier é.dat")
    assert (image.width, image.height) == (150, 75)
    assert pixels(image.png())[100, 300] == pytest.approx((255, 0, 0, 255), abs=2)
    assert image.pdf().startswith(b"%PDF") and image.svg().startswith(b"<svg")


@pytest.mark.parametrize(("width", "points"), [(2 * inch, 144), (0.5, 210), (20 * inch, 420)])
def test_the_width_is_a_length_or_a_share(shown, width, points):
    image = shown(svg(), width=width)
    assert (image.width, image.height) == (points, points / 2)


def test_a_tall_picture_fits_on_a_page(shown):
    image = shown(raster("PNG", (1000, 4000)))
    assert (image.width, image.height) == (140, 560)


def test_a_photograph_taken_on_its_side_is_upright(shown, pixels):
    photograph, exif, saved = Image.new("L", (200, 100), 0), Image.Exif(), io.BytesIO()
    photograph.paste(255, (0, 0, 100, 100))
    exif[ExifTags.Base.Orientation] = 6
    photograph.save(saved, "JPEG", exif=exif, dpi=(96, 96))
    image = shown(saved.getvalue())
    assert (image.width, image.height) == (75, 150)
    # A quarter turn clockwise brings the white left half to the top.
    assert list(pixels(image.png())[(50, -50), -50, 0] > 128) == [True, False]


def unpacked(data):
    inner = re.findall(rb"data:image/svg\+xml;base64,([^\"]*)", data)
    return data + b"".join(unpacked(base64.b64decode(part)) for part in inner)


def test_an_svg_keeps_its_shapes_but_no_scripts_links_or_fonts(shown):
    inside = (
        "<script>marker()</script><style>@import 'marker.css';</style>"
        '<a xlink:href="marker.html"><circle r="5" onclick="marker()"/></a>'
        '<switch><foreignObject><p xmlns="http://www.w3.org/1999/xhtml">marker</p></foreignObject>'
        '<text x="9" y="50" font-family="Marker Felt">pier</text></switch>'
    )
    image = shown(svg(inside))
    out = unpacked(image.svg()).lower()
    assert b"#ff0000" in out
    assert not any(word in out for word in (b"marker", b"script", b"<text", b"foreignobject"))
    assert image.png() != shown(svg()).png()


@pytest.mark.parametrize(
    ("inside", "message"),
    [("<text>梁</text>", "U.6881"), ("<foreignObject><p>Pier</p></foreignObject>", "HTML.*'Pier'")],
)
def test_text_that_cannot_be_drawn_is_not_lost_in_silence(shown, inside, message):
    with pytest.warns(CalcsheetWarning, match=f"pier.svg has text .*{message}"):
        shown(svg(inside))


FAULTS = {
    "is empty": b"",
    "is not a PNG": b"a note, not a picture",
    "JPEG, SVG or PDF": b"<html></html>",
    "is damaged: ": raster("PNG", (900, 900))[:400],
    "is damaged: image file is truncated": raster("JPEG", (900, 900))[:2000],
    "is damaged": b"%PDF-1.7 and no more",
    "not well-formed": svg()[:-4],
    "refers to another file, 'pier.png'": svg('<image xlink:href="pier.png" width="9" height="9"/>'),
    "refers to another file, 'parts.svg#bolt'": svg('<use href="parts.svg#bolt"/>'),
    "undefined entity": svg("<text>&notes;</text>", '<!DOCTYPE svg [<!ENTITY notes SYSTEM "notes.txt">]>'),
    "nested more than": svg("<g>" * 500 + "</g>" * 500),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_faulty_file_is_refused_by_name(shown, message):
    with pytest.raises(CalcsheetError, match=f"pier.svg .*{message}"):
        shown(FAULTS[message])


def test_a_path_starts_from_the_problems_file_and_a_missing_one_is_shown_on_its_line(tmp_path):
    source = 'from calcsheet import figure, problem\n@problem("1")\ndef pier():\n    figure("pier.png")\n'
    (tmp_path / "piers.py").write_text(source, encoding="utf-8")
    with pytest.raises(CalcsheetError, match=r"piers.py:4: the picture .*pier.png cannot be read"):
        load(tmp_path / "piers.py")["1"]()
    (tmp_path / "pier.png").write_bytes(raster("PNG"))
    assert load(tmp_path / "piers.py")["1"]().files == (tmp_path / "pier.png",)


def test_a_matplotlib_figure_is_taken_as_it_is_then_and_always_alike(subject, words):
    from matplotlib.figure import Figure

    def made():
        axes = Figure((3, 2)).subplots()
        axes.set_title("Creep")
        taken = subject(figure, axes)
        axes.set_title("Later")
        return taken

    assert made() == made()
    assert "Creep" in words(made())


def test_anything_else_is_refused(subject):
    with pytest.raises(CalcsheetError, match="path or a Matplotlib figure"):
        subject(figure, 3)
