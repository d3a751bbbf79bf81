"""What a PDF says, in every engine."""

import os
import shutil
import subprocess
import warnings
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from msgspec.structs import replace

from calcsheet import limits
from calcsheet.errors import CalcsheetWarning, LimitError, NotationError, Place, PublishError
from calcsheet.model.settings import Words
from calcsheet.notation import fonts
from calcsheet.notation.macros import SYMBOLS
from calcsheet.notation.penmath.strokes import LETTERS, OPERATORS, SIGNS
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Cases, Code, Display, Heading, Maths, Paragraph, Room, Run, Table
from calcsheet.notation.tree import Op, Raw, Text
from calcsheet.publish.glyphs import NATIVE
from calcsheet.publish.pdf import pdf_bytes
from calcsheet.publish.tex import tex_files
from calcsheet.publish.write import publish
from tests.publish.printed import (
    PAIRINGS,
    document,
    font_families,
    glyphs,
    line,
    pages,
    paragraph,
    require,
    sheet,
    squeezed,
)

TYPED = (
    r"""#3 $5 % & a_1 {x} \input{x} <b> <<c>> @d *e* ~ ^ -- --- "q" 'r' `s` |t| // ,, café Żółć λόγος Жук"""
)
STEP = line("M_u", r"\frac{w\ell^2}{8}", r"\frac{4\times 20^2}{8}", "200")


def text_of(made):
    return squeezed("".join(pages(pdf_bytes(made, "sheet"))))


@pytest.mark.parametrize(("style", "engine"), PAIRINGS)
def test_text_stays_text(need, style, engine):
    require(need, engine)
    places = (
        "title",
        "author",
        "chapter",
        "problem",
        "prose",
        "note",
        "caption",
        "head",
        "cell",
        "step",
        "code",
    )
    typed = {place: f"{place}{TYPED}" for place in places}
    body = (
        paragraph(typed["prose"]),
        line("x", "1", note=typed["note"]),
        Table(((Run(typed["head"]),),), (((Run(typed["cell"]),),),), ("left",), (Run(typed["caption"]),)),
        Heading("step", "1.", (Run(typed["step"], bold=True),)),
        Code(typed["code"]),
    )
    given = {place: typed[place] for place in ("title", "author", "chapter")}
    made = document(sheet(*body, title=typed["problem"]), book=True, style=style, engine=engine, **given)
    with warnings.catch_warnings():
        warnings.simplefilter("error", CalcsheetWarning)
        pdf = pdf_bytes(made, "name with spaces & é")
    text = squeezed("".join(pages(pdf)))
    assert [place for place in places if squeezed(typed[place]) not in text] == []
    reader = pypdfium2.PdfDocument(pdf)
    assert reader.get_metadata_value("Title") == typed["title"]
    assert squeezed(typed["problem"]) in squeezed([mark.get_title() for mark in reader.get_toc()][-1])


@pytest.mark.parametrize(("style", "engine"), PAIRINGS)
def test_every_symbol_prints_and_the_same_input_gives_the_same_bytes(need, style, engine):
    require(need, engine)
    symbols = Paragraph(
        tuple(span for name in SYMBOLS for span in (Maths(read_latex(f"a\\{name} b")), Run(" ")))
    )
    forms = Display(
        read_latex(
            r"\cancel{x}\boxed{y}\mathbb{R}\mathcal{L}\mathbf{v}\vec a\ddot b\sqrt[3]{c}|d|{x^2}^3 f''^2_c"
        )
    )
    marks = Paragraph(
        (Maths(Text("a_b 5% #1 & {c} é Ж")), Maths(Op("☃")), Run("".join(sorted(NATIVE - {"\xad"}))))
    )
    made = document(sheet(STEP, symbols, forms, marks), style=style, engine=engine)
    with warnings.catch_warnings():
        warnings.simplefilter("error", CalcsheetWarning)
        pdf = pdf_bytes(made, "sheet")
    assert "a_b5%#1&{c}éЖ☃" in squeezed("".join(pages(pdf)))
    assert pdf_bytes(made, "sheet") == pdf


@pytest.mark.parametrize("engine", ["embedded", "lualatex", "xelatex"])
def test_handwritten_maths_is_all_in_the_pen_and_its_brackets_grow(need, engine):
    require(need, engine)
    signs = " ".join(f"\\{name}" for name, sign in SYMBOLS.items() if sign in LETTERS | SIGNS | OPERATORS)
    tall = r"\left(\frac{\frac{a}{b}}{\frac{c}{d}}\right) \sqrt{f'_c} \bar y I l \lceil x \rceil"
    pdf = pdf_bytes(
        document(sheet(Display(read_latex(signs)), Display(read_latex(tall))), engine=engine), "pen"
    )
    assert font_families(pdf) == {"Kalam", "PenMath"}
    # The letters a and d are at the top and the foot of the fraction.
    boxes = {character: box for _, character, box in glyphs(pdf)}
    tallest = max(top - bottom for _, _, (_, bottom, _, top) in glyphs(pdf))
    assert tallest > 0.8 * (boxes["a"][3] - boxes["d"][1])


@pytest.mark.parametrize(("style", "engine"), [*PAIRINGS[:2], ("textbook", "pdflatex")])
def test_each_case_of_a_brace_has_a_row_of_its_own(need, style, engine):
    require(need, engine)
    cases = Cases("max", (line("7"), line("8", verdict="governs"), line("9")))
    pdf = pdf_bytes(document(sheet(line("x", cases, "5")), style=style, engine=engine), "cases")
    first, second, third = (box for _, character, box in glyphs(pdf) if character in "789")
    assert first[1] > second[3] > second[1] > third[3]
    assert first[0] == pytest.approx(third[0], abs=1.5)


def test_pdflatex_warns_that_it_cannot_use_the_authors_font(need, tmp_path):
    need("pdflatex")
    (tmp_path / "fonts").mkdir()
    shutil.copy(fonts.hand_folder() / "Kalam-Regular.ttf", tmp_path / "fonts")
    made = document(sheet(paragraph("aकb")), style="textbook", engine="pdflatex", templates=tmp_path)
    with pytest.warns(CalcsheetWarning, match=r"U\+0915.*pdflatex"):
        assert "a[U+0915]b" in text_of(made)


def test_threads_get_the_same_bytes():
    made = document(sheet(STEP))
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(pdf_bytes, [made] * 8, ["sheet"] * 8))) == 1


def test_the_handwriting_has_every_character_that_is_taken_to_be_native():
    with TTFont(fonts.hand_folder() / "Kalam-Light.ttf") as font:
        assert {c for c in NATIVE if ord(c) not in font.getBestCmap()} <= set("\n\t\r")


@pytest.mark.parametrize(("style", "engine"), [PAIRINGS[0], *PAIRINGS[3:]])
def test_a_character_that_no_font_has_is_named_on_the_page_and_in_a_warning(need, style, engine):
    require(need, engine)
    prose = Paragraph((Run("a中b\x07c"),), Place("beam.py", 7))
    with pytest.warns(CalcsheetWarning, match=r"beam\.py:7: no font has .*U\+4E2D"):
        assert "a[U+4E2D]b[U+0007]c" in text_of(document(sheet(prose), style=style, engine=engine))


@pytest.mark.parametrize("engine", ["embedded", "latex"])
def test_the_author_can_add_a_font(need, tmp_path, engine):
    require(need, engine)
    (tmp_path / "fonts").mkdir()
    with TTFont(fonts.hand_folder() / "Kalam-Regular.ttf") as font:
        font.save(tmp_path / "fonts" / "my font.ttf")
    made = document(sheet(paragraph("aकb")), style="textbook", engine=engine, templates=tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("error", CalcsheetWarning)
        assert "aकb" in text_of(made)


@pytest.mark.parametrize(("style", "engine"), [PAIRINGS[0], ("textbook", "pdflatex")])
def test_a_book_lists_its_problems_at_their_pages(need, style, engine):
    require(need, engine)
    sheets = [sheet(paragraph(f"Body{n}."), Room(25), id=f"2-{n}", title=f"Topic{n}") for n in range(5)]
    pdf = pdf_bytes(
        document(*sheets, book=True, chapter="Beams", title="Manual", style=style, engine=engine), "b"
    )
    printed = pages(pdf)
    starts = [next(at for at, page in enumerate(printed) if f"Body{n}." in page) for n in range(5)]
    assert len(set(starts)) > 2
    contents = squeezed(printed[1]).replace(".", "")
    assert all(f"Topic{n}{start + 1}" in contents for n, start in enumerate(starts))
    marks = [(mark.level, mark.get_dest().get_index()) for mark in pypdfium2.PdfDocument(pdf).get_toc()]
    assert marks == [(0, 2), *((1, start) for start in starts)]
    assert all("Beams" in page for page in printed[2:])


@pytest.mark.parametrize("engine", ["embedded", "pdflatex"])
def test_a_citation_links_to_its_page(need, engine):
    require(need, engine)
    cites = Paragraph((Run("Eq. 1", link="#a_é"), Run(" web", link="https://example.org/a_b?c=1&d=%20#e")))
    made = document(
        sheet(cites, Room(60), replace(STEP, label="a_é", number="(1)")), style="textbook", engine=engine
    )
    reader = pypdfium2.PdfDocument(pdf_bytes(made, "sheet"))
    _, _, (left, bottom, right, top) = next(
        glyph for glyph in glyphs(pdf_bytes(made, "sheet")) if glyph[1] == "E"
    )
    page = reader[0]
    link = pypdfium2.raw.FPDFLink_GetLinkAtPoint(page, (left + right) / 2, (bottom + top) / 2)
    assert pypdfium2.raw.FPDFDest_GetDestPageIndex(reader, pypdfium2.raw.FPDFLink_GetDest(reader, link)) == 1


@pytest.mark.parametrize("style", ["handwritten", "textbook"])
def test_homework_uses_only_the_words_of_its_settings(style):
    words = Words(**{field: f"Z{n}z" for n, field in enumerate(Words.__slots__)})
    body = line("x", Cases("max", (line("1", "1", verdict="governs"),)), "1", verdict="ng")
    problem = sheet(body, givens=(line("a", "1"),), find=(read_latex("x"),))
    text = text_of(document(problem, homework=True, student="Ada", style=style, words=words))
    wanted = (
        words.given,
        words.find,
        words.solution,
        words.governs,
        words.ng,
        f"{words.name}:Ada",
        words.date,
    )
    assert [word for word in wanted if word not in text] == []
    assert [
        field for field in Words.__slots__ if len(word := getattr(Words(), field)) > 3 and word in text
    ] == []


def test_a_worksheet_defines_with_colon_equals_and_leaves_out_the_substitution():
    assert "4×20" in text_of(document(sheet(STEP), style="textbook"))
    text = text_of(document(sheet(STEP), style="worksheet"))
    assert "≔" in text
    assert "=200" in text
    assert "4×20" not in text


@pytest.mark.parametrize(("style", "rows"), [("textbook", 3), ("worksheet", 2)])
def test_givens_sit_side_by_side_and_in_a_worksheet_short_steps_do_too(style, rows):
    problem = sheet(line("a", "x", "7"), line("b", "y", "7"), givens=(line("c", "7"), line("d", "7")))
    pdf = pdf_bytes(document(problem, style=style), "sheet")
    assert len({round(box[1]) for _, character, box in glyphs(pdf) if character == "7"}) == rows


@pytest.mark.parametrize("engine", ["embedded", "xelatex"])
def test_writing_stays_on_the_lines_of_ruled_paper(need, engine):
    require(need, engine)
    body = [block for _ in range(12) for block in (paragraph("Hence"), STEP, replace(STEP, boxed=True))]
    pdf = pdf_bytes(document(sheet(*body), background="ruled", engine=engine), "sheet")
    feet = [box[1] for _, character, box in glyphs(pdf) if character == "H"]
    assert len(feet) == 12
    assert max(abs((foot - feet[0] + 10) % 20 - 10) for foot in feet) < 1.5


@pytest.mark.parametrize(("paper", "size"), [("letter", (612, 792)), ("a4", (595, 842))])
@pytest.mark.parametrize("engine", ["embedded", "pdflatex"])
def test_paper_sizes(need, engine, paper, size):
    require(need, engine)
    pdf = pdf_bytes(document(style="textbook", engine=engine, paper=paper), "empty")
    assert tuple(map(round, pypdfium2.PdfDocument(pdf)[0].get_size())) == size


def test_two_manuals_compile_as_they_stand_in_one_folder(need, tmp_path):
    files = {}
    for name, text in (("one", "Жук"), ("two", "λόγος")):
        written = tex_files(document(sheet(paragraph(text)), style="textbook"), name)
        assert all(files.get(path, content) == content for path, content in written.items())
        files |= written
    for path, content in files.items():
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_bytes(content)
    command = [need("pdflatex"), "-interaction=batchmode", "-halt-on-error", "one.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert "Жук" in pages((tmp_path / "one.pdf").read_bytes())[0]


def raw(latex, name, **settings):
    return document(sheet(Display(Raw(name, latex), Place("beam.py", 12))), style="textbook", **settings)


def test_an_unknown_macro_is_refused_by_the_embedded_engine_and_passed_to_latex(need):
    with pytest.raises(NotationError, match=r"(?s)beam\.py:12: .*\\smash.*--engine latex"):
        pdf_bytes(raw(r"\smash{77}", "smash"), "sheet")
    need("pdflatex")
    assert "77" in text_of(raw(r"\smash{77}", "smash", engine="latex"))


def test_a_tex_error_names_the_authors_line(need, capsys):
    need("pdflatex")
    with pytest.raises(PublishError, match=r"beam\.py:12: pdflatex stopped .*the macro \\nosuch"):
        pdf_bytes(raw(r"\nosuch{1}", "nosuch", engine="latex"), "sheet")
    assert capsys.readouterr().out == ""


def test_shell_escape_is_off(need):
    need("pdflatex")
    assert "70707" in text_of(raw(r"707\the\pdfshellescape 7", "the", engine="pdflatex"))


def test_tex_is_stopped_at_the_limit(need, monkeypatch):
    need("pdflatex")
    monkeypatch.setattr(limits, "TEX_SECONDS", 1)
    with pytest.raises(LimitError, match="did not finish"):
        pdf_bytes(raw(r"\def\again{\again}\again", "def", engine="pdflatex"), "sheet")


def test_with_no_tex_the_message_names_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", os.devnull)
    assert shutil.which("lualatex") is None
    with pytest.raises(PublishError, match=r"(?s)cannot find lualatex.*texlive-luatex.*--engine embedded"):
        pdf_bytes(document(engine="latex"), "sheet")


def test_with_no_tex_the_source_is_still_written(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", os.devnull)
    with pytest.raises(PublishError):
        publish(document(sheet(STEP), engine="latex"), list, tmp_path, "beam", ["pdf"])
    assert r"\frac{w\ell^{2}}{8}" in (tmp_path / "beam.tex").read_text(encoding="utf-8").replace(" ", "")
    assert not (tmp_path / "beam.pdf").exists()


def test_pdflatex_refuses_handwriting():
    with pytest.raises(PublishError, match=r"(?s)pdflatex cannot.*lualatex"):
        pdf_bytes(document(engine="pdflatex"), "sheet")
