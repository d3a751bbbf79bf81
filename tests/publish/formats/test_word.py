import io
import re
import zipfile

import docx
import pytest

from calcsheet.errors import CalcsheetWarning, PublishError
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Display, Maths, Paragraph, Run
from calcsheet.notation.tree import Frac, Num, Sym
from calcsheet.publish.word import word_files
from tests.publish import printed


def content(document):
    return word_files(document, "m")["m.docx"]


def opened(document):
    return docx.Document(io.BytesIO(content(document)))


def text_of(file):
    return "".join(file.element.xpath("//w:t/text()"))


def test_equations_tables_and_figures_are_native(sampler):
    file = opened(sampler(style="textbook"))
    assert "3.10\u2009in." in ["".join(part.itertext()).strip() for part in file.element.xpath("//m:num")]
    assert len(file.inline_shapes) == 1
    (table,) = (table for table in file.tables if table.style.name == "Ruled Table")
    assert [cell.text for cell in table.rows[2].cells] == ["No. 9", "1.00"]
    assert [p.text for p in file.paragraphs if p.style.name == "Heading 2"][1] == "Problem 4-2\u2003Slab"


def test_text_comes_out_as_typed(sampler, typed):
    file = opened(sampler(book=True, title=typed, author=typed))
    assert text_of(file).count(typed) == 9
    assert file.core_properties.title == typed
    assert typed in file.sections[0].header.paragraphs[0].text


def test_givens_are_led_by_their_word(sampler):
    assert re.search("Given.*Find", text_of(opened(sampler(style="textbook"))))
    assert re.search("Given.*Find.*Solution", text_of(opened(sampler(homework=True))))


def test_a_control_character_or_a_long_title_does_not_spoil_the_file(holding):
    assert "a\ufffdb" in text_of(opened(holding(Paragraph((Run("a\x0cb"),)), title="long \x01" * 80)))


def test_every_link_has_its_bookmark(sampler):
    body = opened(sampler(book=True)).element
    anchors = set(body.xpath("//w:hyperlink/@w:anchor"))
    assert len(anchors) == 5
    assert anchors <= set(body.xpath("//w:bookmarkStart/@w:name"))


def test_the_file_holds_no_time(sampler):
    with zipfile.ZipFile(io.BytesIO(content(sampler()))) as package:
        assert {entry.date_time[0] for entry in package.infolist()} == {1980}


def test_an_unknown_macro_is_shown_with_a_warning(holding):
    with pytest.warns(CalcsheetWarning, match="mystery"):
        file = opened(holding(Display(read_latex(r"\mystery{x}"))))
    assert file.element.xpath("//m:t/text()") == [r"\mystery{x}"]


def test_a_template_that_breaks_the_xml_is_named(sampler, tmp_path):
    (tmp_path / "word").mkdir()
    (tmp_path / "word" / "document.xml").write_text("{% block footer %}<w:p>{% endblock %}", "utf-8")
    with pytest.raises(PublishError, match=r"word/document\.xml"):
        content(sampler(templates=tmp_path))


def test_libreoffice_sets_every_equation_within_the_margins(sampler, converted):
    pdf = converted(content(sampler(book=True, style="textbook", paper="a4", title="Beams")))
    assert pdf[0].get_size() == pytest.approx((595, 842), abs=1)
    texts = [page.get_textpage() for page in pdf]
    pages = [text.get_text_range() for text in texts]
    # This is LibreOffice's mark for a formula that it cannot read.
    assert "¿" not in "".join(pages)
    assert "1201.5" in "".join(pages)
    assert max(text.get_charbox(n)[2] for text in texts for n in range(text.count_chars())) < 595 - 71
    slab = next(number for number, page in enumerate(pages, 1) if "Problem 4-2" in page)
    assert re.search(rf"4-2 Slab\.+ ?{slab}\b", pages[1])
    assert all("Beams" in page for page in pages)


def test_a_symbol_of_several_letters_is_in_the_font_of_the_maths():
    file = opened(printed.document(printed.sheet(Paragraph((Run("Find "), Maths(Sym("KE", True)))))))
    assert file.element.xpath("//m:r[m:t='KE']/w:rPr/w:rFonts/@w:ascii") == ["Cambria Math"]


def test_libreoffice_centres_a_number_with_a_decimal_comma_in_its_fraction(converted):
    made = printed.document(
        printed.sheet(Display(Frac(Num("8888888888", "8888888888"), Num("7,7", "7.7")))), style="textbook"
    )
    text = converted(content(made))[0].get_textpage()

    def middle(digit):
        boxes = [text.get_charbox(n) for n in range(text.count_chars()) if text.get_text_range(n, 1) == digit]
        return (boxes[0][0] + boxes[-1][2]) / 2

    assert middle("7") == pytest.approx(middle("8"), abs=3)
