import pypdfium2
import pytest

from calcsheet.errors import CalcsheetWarning, Place
from calcsheet.model.settings import Words
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Display, Maths, Paragraph, Run
from calcsheet.publish.html import html_files


@pytest.fixture
def opened(browser, tmp_path):
    page = browser.new_page()
    page.requests = []
    page.on("request", lambda request: page.requests.append(request.url))

    def open_(document, width=1000):
        ((name, content),) = html_files(document, "m").items()
        (tmp_path / name).write_bytes(content)
        page.set_viewport_size({"width": width, "height": 800})
        page.goto((tmp_path / name).as_uri())
        page.evaluate("document.fonts.ready")
        return page

    yield open_
    page.close()


@pytest.mark.parametrize("style", ["handwritten", "textbook", "worksheet"])
def test_nothing_passes_the_edge_of_a_phone(opened, sampler, past_the_margin, style):
    page = opened(sampler(book=True, style=style), width=340)
    assert past_the_margin(page) == []
    assert page.locator(".wide").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 340


def test_a_line_wraps_at_equals_before_plus(opened, sampler):
    starts = """line => {
        const pieces = [...line.querySelectorAll(".wraps math")], box = piece => piece.getBoundingClientRect();
        return pieces.filter((piece, n) => !n || box(piece).left < box(pieces[n - 1]).right - 2)
            .map(piece => piece.firstElementChild.textContent).join("");
    }"""
    line = opened(sampler(style="textbook"), width=760).locator(".line", has_text="7818")
    assert line.evaluate(starts) == "==+="


def test_the_page_is_whole_without_a_network(opened, sampler):
    page = opened(sampler(style="handwritten"))
    assert [url for url in page.requests if not url.startswith(("data:", "file:"))] == []
    assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"] * 4
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True]


def test_brackets_grow_round_a_fraction(opened, sampler):
    line = opened(sampler(style="textbook")).locator("#label-eq_3a_moment")
    bracket, fraction = (line.locator(part).first.bounding_box()["height"] for part in ("mo.large", "mfrac"))
    assert bracket > 0.85 * fraction > 20


def test_text_comes_out_as_typed(opened, sampler, typed):
    page = opened(sampler(book=True, title=typed, author=typed, course="</style><b>"))
    assert page.title() == typed
    assert page.inner_text("body").count(typed) == 9
    assert page.inner_text(".title-page").count("</style><b>") == 1


def test_contents_and_citations_lead_to_their_targets(opened, sampler):
    page = opened(sampler(book=True))
    links = "[...document.querySelectorAll('a[href^=\"#\"]')]"
    assert page.evaluate(f"{links}.map(a => !!document.getElementById(a.hash.slice(1)))") == [True] * 5


def test_a_link_cannot_run_a_script(opened, holding):
    page = opened(holding(Paragraph((Run("here", link="javascript:alert(1)"),))))
    assert page.locator("main a").count() == 0
    assert "here" in page.inner_text("main")


def test_homework_has_its_headings_in_the_manuals_words(opened, sampler):
    page = opened(sampler(homework=True, student="Ada", words=Words(given="Gegeben", name="Von")))
    assert page.locator("h4").all_inner_texts() == ["Gegeben", "Find", "Solution", "Solution"]
    assert page.inner_text(".banner") == "Von: Ada"


def test_printing_keeps_to_the_paper(opened, sampler):
    page = opened(sampler(book=True, style="textbook", paper="a4", title="Beams"))
    pdf = pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True))
    assert pdf[0].get_size() == pytest.approx((595, 842), abs=1.5)
    assert "Contents" in pdf[1].get_textpage().get_text_range()
    for sheet in pdf:
        text = sheet.get_textpage()
        assert max(text.get_charbox(index)[2] for index in range(text.count_chars())) < 595 - 48


def test_an_unknown_macro_is_shown_with_a_warning(holding):
    document = holding(Display(read_latex(r"\mystery{x}"), Place("beam.py", 7)))
    with pytest.warns(CalcsheetWarning, match=r"beam.py:7: .*mystery"):
        assert rb"\mystery{x}" in html_files(document, "m")["m.html"]


def test_an_author_can_replace_one_block(sampler, tmp_path):
    (tmp_path / "html").mkdir()
    (tmp_path / "html" / "page.html").write_text("{% block footer %}<p>Draft</p>{% endblock %}", "utf-8")
    page = html_files(sampler(templates=tmp_path), "m")["m.html"]
    assert b"<p>Draft</p>" in page
    assert b"Inside a procedure" in page


def test_a_stop_stays_on_the_line_of_its_maths(opened, holding):
    page = opened(holding(Paragraph((Run("word " * 5 + "("), Maths(read_latex("x + y")), Run(")?")))))
    last_row = """paragraph => {
        const range = document.createRange();
        range.selectNodeContents(paragraph);
        const maths = paragraph.querySelector("math").getBoundingClientRect();
        return [...range.getClientRects()].every(box => box.top < maths.bottom);
    }"""
    for width in range(200, 300, 4):
        page.set_viewport_size({"width": width, "height": 400})
        assert page.locator("main p").evaluate(last_row)


def test_both_brackets_of_a_wrapped_sum_grow(opened, holding):
    terms = " + ".join(["1234.5"] * 6)
    page = opened(holding(Display(read_latex(rf"2 \left(-{terms} + \frac{{1}}{{2}}\right)"))))
    left, right = (bracket.bounding_box()["height"] for bracket in page.locator("mo.large").all())
    assert left == pytest.approx(right, rel=0.15)
