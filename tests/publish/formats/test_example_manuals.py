"""The example manuals, from their problems to each format whose pages the reader's program makes."""

import html
import io
import os
import re
import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path

import docx
import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from rich.cells import cell_len

from calcsheet import load
from calcsheet.notation.reader import read_latex
from calcsheet.notation.tree import Raw, children
from calcsheet.publish.html import html_page
from calcsheet.publish.markdown import markdown_files
from calcsheet.publish.terminal import terminal_text
from calcsheet.publish.word import word_files

PROBLEMS = Path(__file__).parents[3] / "problems"
MANUALS = sorted(path.parent.name for path in PROBLEMS.glob("*/manual.toml"))
STYLES = ["handwritten", "textbook", "worksheet"]

pytestmark = pytest.mark.filterwarnings("error::calcsheet.CalcsheetWarning")
every_manual = pytest.mark.parametrize("name", MANUALS)
every_style = pytest.mark.parametrize("style", STYLES)


@cache
def document(name, style=None):
    return load(PROBLEMS / name).document(**{"style": style} if style else {})


def ids(name):
    return [problem.id for problem in load(PROBLEMS / name)]


@every_manual
@every_style
def test_the_web_page_fits_a_phone_and_a_desk(browser, past_the_margin, name, style):
    page = browser.new_page()
    page.set_content(html_page(document(name, style), name))
    page.evaluate("document.fonts.ready")
    assert page.locator("h3 .id").all_inner_texts() == [f"Problem {id}" for id in ids(name)]
    for width in (360, 1200):
        page.set_viewport_size({"width": width, "height": 800})
        assert past_the_margin(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") == width
    page.close()


def is_known(node):
    return not isinstance(node, Raw) and all(map(is_known, children(node)))


@every_manual
@every_style
def test_the_markdown_has_every_problem_and_only_maths_that_can_be_read_back(name, style):
    source = markdown_files(document(name, style), name)[f"{name}.md"].decode()
    assert re.findall(r"(?m)^### Problem ([^:\n]+)", source) == ids(name)
    tokens = MarkdownIt().enable("table").use(dollarmath_plugin).parse(re.sub(r"(?m)^(> ?)+", "", source))
    parts = [part for token in tokens for part in (token, *(token.children or ()))]
    maths = [part.content.strip("`") for part in parts if part.type.startswith("math") or part.info == "math"]
    assert len(maths) > 50
    assert [latex for latex in maths if not is_known(read_latex(latex))] == []
    assert not any("$" in part.content for part in parts if part.type == "text")


@every_manual
@every_style
def test_the_word_file_has_every_problem_with_native_equations(name, style):
    with zipfile.ZipFile(io.BytesIO(word_files(document(name, style), name)[f"{name}.docx"])) as package:
        xml = package.read("word/document.xml").decode()
    assert re.findall(r">Problem ([^< ]+)</w:t>", xml) == ids(name)
    assert xml.count("<m:oMath>") > 50


@every_manual
def test_libreoffice_reads_every_equation_and_keeps_it_within_the_margin(converted, name):
    content = word_files(document(name), name)[f"{name}.docx"]
    file = docx.Document(io.BytesIO(content))
    edge = file.sections[0].page_width.pt - file.sections[0].right_margin.pt
    for page in converted(content):
        text = page.get_textpage()
        assert "¿" not in text.get_text_range()
        assert max(text.get_charbox(n)[2] for n in range(text.count_chars())) < edge + 2


@every_manual
def test_the_terminal_keeps_to_eighty_columns(name):
    lines = terminal_text(document(name), 80).splitlines()
    assert [line for line in lines if cell_len(line) > 80] == []


SECRET = '''
from calcsheet import answer, beam, check, part, plot, problem, shear_moment, table, uniform
from calcsheet.units import kN, m

@problem("1", title="Beam")
def only(w=12.3 * kN / m, L=7.1 * m):
    """Find the moment in a span of {L}."""
    beam(L, uniform(w))
    part("a", "Secret part")
    "Secret prose."
    M = w * L**2 / 8  # secret note
    check(M <= 91.7 * kN * m)
    shear_moment(L, uniform(w), caption="Secret diagram")
    table(M=[M, 2 * M], caption="Secret table")
    answer(M)
'''


def contents(folder):
    """Give the text of every file, and of every file packed in one, less fonts and pictures."""
    texts = {}
    for file in filter(Path.is_file, folder.rglob("*")):
        if file.suffix == ".docx":
            with zipfile.ZipFile(file) as package:
                parts = {name: package.read(name) for name in package.namelist()}
            text = "".join(data.decode() for name, data in parts.items() if name.endswith(".xml"))
            texts[file.name] = text + "picture" * sum("/media/" in name for name in parts)
        elif file.suffix != ".svg":
            text = file.read_text("utf-8")
            pictures = len(re.findall(r"<img |!\[", text))
            texts[file.name] = html.unescape(re.sub(r"base64,[\w+/=]*", "", text)) + "picture" * pictures
    return texts


@pytest.fixture
def built(tmp_path):
    def build(edition):
        (tmp_path / "sheet.py").write_text(SECRET, encoding="utf-8")
        manual = load(tmp_path / "sheet.py").with_settings(edition=edition)
        manual.build(tmp_path / edition, ["html", "md", "docx"])
        return contents(tmp_path / edition) | {"terminal": terminal_text(manual.document())}

    return build


def test_the_questions_hold_no_trace_of_an_answer(built, tmp_path):
    # 12.3 × 7.1² / 8 = 77.5, and each reaction is 43.7.
    traces = re.compile(r"77\.5|91\.7|43\.7|[Ss]ecret|o\.k\.")
    solutions, questions = built("solutions"), built("questions")
    assert len(questions) == 4
    for name, text in questions.items():
        assert traces.search(solutions[name]), name
        assert "12.3" in text, name
        assert traces.findall(text) == [], name
    assert all(questions[f"sheet.{kind}"].endswith("picture") for kind in ("html", "md", "docx"))
    assert not any(text.endswith("picture" * 2) for text in questions.values())
    assert len(list((tmp_path / "questions" / "figures").iterdir())) == 1


def test_the_answers_hold_the_result_and_no_working(built):
    for name, text in built("answers").items():
        assert "77.5" in text, name
        assert not re.search(r"12\.3|Secret prose", text), name


def test_another_process_writes_the_same_bytes(tmp_path):
    def files(folder):
        return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.*")}

    command = [sys.executable, "-m", "calcsheet", "build", PROBLEMS / "sampler", "--format", "html,md,docx"]
    environment = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    done = subprocess.run(
        [*command, "-o", tmp_path / "there"], env=environment, capture_output=True, check=True
    )
    load(PROBLEMS / "sampler").build(tmp_path / "here", ["html", "md", "docx"])
    assert done.stderr == b""
    assert len(files(tmp_path / "here")) > 3
    assert files(tmp_path / "here") == files(tmp_path / "there")
