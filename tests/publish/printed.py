"""Sheets built by hand, and ways to read a PDF back."""

import ctypes

import pypdfium2

from calcsheet.model.settings import Settings
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Cases, Line, Member, Paragraph, Run, Sheet
from calcsheet.publish.document import Chapter, Document
from calcsheet.publish.look import look_of

STYLES = ("handwritten", "textbook", "worksheet")
# Each style in the embedded engine, and each TeX engine in one style.
PAIRINGS = [
    *((style, "embedded") for style in STYLES),
    ("handwritten", "lualatex"),
    ("textbook", "pdflatex"),
    ("worksheet", "xelatex"),
]


def line(*members, **rest):
    """Make symbol = formula = substitution = result from LaTeX, leaving out the middle if fewer are given."""
    roles = [*["symbol", "formula", "substitution"][: len(members) - 1], "result"]
    return Line(
        tuple(
            Member("=" if n else "", maths if isinstance(maths, Cases) else read_latex(maths), role)
            for n, (maths, role) in enumerate(zip(members, roles, strict=True))
        ),
        **rest,
    )


def terms(count):
    return "+".join(rf"1.{n}\times {100 + n}\text{{ kip}}" for n in range(count))


def paragraph(text):
    return Paragraph((Run(text),))


def sheet(*body, id="1", title="", givens=(), find=(), statement=()):
    return Sheet(id, title, statement, givens, find, body)


def document(*sheets, book=False, homework=False, chapter="", **settings):
    return Document(Settings(**settings), (Chapter(chapter, sheets, "1"),), book, homework)


def require(need, engine):
    if engine != "embedded":
        need("lualatex" if engine == "latex" else engine)


def pages(pdf):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)]


def squeezed(text):
    """Drop the spaces, which a PDF only implies."""
    return "".join(text.replace("\u200b", "").replace("\ufffe", "-").replace("\x02", "-").split())


def glyphs(pdf):
    """Give each glyph's page, character and box: left, bottom, right and top."""
    for number, page in enumerate(pypdfium2.PdfDocument(pdf)):
        text = page.get_textpage()
        for index in range(text.count_chars()):
            character = chr(pypdfium2.raw.FPDFText_GetUnicode(text, index))
            left, bottom, right, top = text.get_charbox(index)
            if not character.isspace() and right > left:
                yield number, character, (left, bottom, right, top)


def font_families(pdf):
    names = set()
    for page in pypdfium2.PdfDocument(pdf):
        text = page.get_textpage()
        for index in range(text.count_chars()):
            name = ctypes.create_string_buffer(200)
            pypdfium2.raw.FPDFText_GetFontInfo(text, index, name, len(name), None)
            names.add(name.value.decode().split("+")[-1].split("-")[0])
    return names - {""}


def past_the_margin(pdf, settings):
    """Give the glyphs outside the text block and the running head. A slanted letter may lean out a little."""
    look = look_of(settings)
    return [
        (number + 1, character, round(left), round(bottom))
        for number, character, (left, bottom, right, top) in glyphs(pdf)
        if left < look.left - 4
        or right > look.paper_width - look.right + 2.5
        or bottom < look.bottom - 7
        or top > look.paper_height - 20
    ]
