"""An author's templates, laid over the built-in ones."""

import os
import re
from pathlib import Path

import pytest

from calcsheet.errors import InputError, PublishError
from calcsheet.publish.pdf import pdf_bytes
from calcsheet.publish.templating import ANGLES, BUILT_IN, Language, render
from calcsheet.publish.tex import tex_files
from tests.publish.printed import document, glyphs, line, pages, paragraph, sheet

SHOUT = Language("shout", str.upper, ANGLES)
PROBLEM = sheet(paragraph("Working"), line("x", "7"), title="Beam #1")


def write(folder, name, text):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(text, encoding="utf-8")


def test_values_are_escaped_once_and_markup_never(tmp_path):
    write(tmp_path, "a", "<% macro m(x) %>m<< x >><% endmacro %><< v >> << v|safe >> << m(v) >> << 'k&' >>")
    assert render("a", SHOUT, tmp_path, v="a<") == "A< a< mA< K&"


def test_a_file_of_blocks_replaces_just_those(tmp_path):
    write(tmp_path, "textbook/page.typ", "<% block problem_head %>#[Task: #<< sheet.title >>]<% endblock %>")
    write(tmp_path, "textbook/page.tex", "<% block problem_head %>Task: << sheet.title >><% endblock %>")
    made = document(PROBLEM, style="textbook", templates=tmp_path)
    (page,) = pages(pdf_bytes(made, "sheet"))
    assert "Task: Beam #1" in page
    assert "Working" in page
    assert rb"Task: Beam \#1" in tex_files(made, "sheet")["sheet.tex"]


def test_a_whole_template_is_replaced_and_read_again_when_it_changes(tmp_path):
    made = document(PROBLEM, style="textbook", templates=tmp_path)
    for stamp, word in enumerate(("first", "second")):
        write(tmp_path, "textbook/page.typ", word)
        os.utime(tmp_path / "textbook/page.typ", (stamp, stamp))
        assert pages(pdf_bytes(made, "sheet")) == [word]


def test_a_new_style_is_templates_alone(tmp_path):
    write(tmp_path, "wide/style.toml", "left = 200\ncompact = true")
    write(tmp_path, "wide/page.typ", '<% extends "page/base.typ" %>')
    pdf = pdf_bytes(document(PROBLEM, style="wide", templates=tmp_path), "sheet")
    assert "≔" in pages(pdf)[0]
    assert min(box[0] for _, _, box in glyphs(pdf)) == pytest.approx(200, abs=1.5)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "page.typ",
            "<% block preamble %>\n<< nothing >><% endblock %>",
            r"page\.typ:2: .*'nothing' is undefined",
        ),
        ("page.typ", "one\ntwo\n<% if %>", r"page\.typ:3: this template cannot be read"),
        ("page.typ", '<% include "gone" %>', r"page\.typ:1: there is no template gone"),
        ("page.typ", "<% block preamble %>#nothing<% endblock %>", r"unknown variable: nothing"),
        ("style.toml", "siz = 9", r"(?s)style\.toml: .*did you mean 'size'"),
        ("style.toml", "size = 'big'", "size must be a length"),
        ("style.toml", "left = 600", "no room"),
        ("style.toml", "size =", "cannot be read"),
    ],
)
def test_a_fault_names_its_file(tmp_path, name, text, message):
    write(tmp_path, f"textbook/{name}", text)
    with pytest.raises(PublishError, match=message):
        pdf_bytes(document(PROBLEM, style="textbook", templates=tmp_path), "sheet")


def test_a_fault_in_a_template_that_is_extended_names_that_one(tmp_path):
    write(tmp_path, "page/base.typ", "one\n<# never closed")
    with pytest.raises(PublishError, match=r"base\.typ:2: "):
        pdf_bytes(document(PROBLEM, style="textbook", templates=tmp_path), "sheet")


def test_a_block_can_build_on_the_built_in_one(tmp_path):
    write(tmp_path, "textbook/page.typ", "<% block problem_head %><< super() >>Graded<% endblock %>")
    (page,) = pages(pdf_bytes(document(PROBLEM, style="textbook", templates=tmp_path), "sheet"))
    assert page.index("Beam #1") < page.index("Graded") < page.index("Working")


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="nowhere"):
        pdf_bytes(document(PROBLEM, templates=tmp_path / "nowhere"), "sheet")


def test_every_block_is_documented():
    docs = (Path(__file__).parents[2] / "docs" / "styles.md").read_text(encoding="utf-8")
    sources = "".join(path.read_text(encoding="utf-8") for path in BUILT_IN.glob("*/*.t[ye][px]"))
    blocks = set(re.findall(r"<% block (\w+)", sources))
    assert "problem_head" in blocks
    assert {block for block in blocks if f"`{block}`" not in docs} == set()
