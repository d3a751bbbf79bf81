"""The fragment behind `Solution.latex()`."""

import re
import subprocess

import pytest
from msgspec.structs import replace

from calcsheet.model.settings import Settings
from calcsheet.notation.sheet import Cases, Code, Heading, Inset, Items, Member, Room, Run, Table
from calcsheet.notation.tree import Num, Sym
from calcsheet.publish.fragment import fragment
from tests.publish.printed import line, pages, paragraph, sheet, squeezed, terms


def test_steps_share_one_display_and_line_up_at_their_first_relation():
    problem = sheet(
        paragraph("50% so:"), line("x", "a+b", "1+2", "3"), line("y", "4", verdict="ok"), id="4-1"
    )
    assert fragment(problem, Settings()) == (
        "\\textbf{Problem 4-1}\n\n"
        "50\\% so:\n"
        "\\begin{align*}\n"
        "x &= a + b = 1 + 2 = 3 \\\\\n"
        "y &= 4 \\quad \\text{(o.k.)}\n"
        "\\end{align*}\n"
    )


def test_its_macros_are_all_known_to_katex_and_mathjax():
    table = Table(((Run("h"),),), (((Run("5%"),),),), ("left",), (Run("Loads", italic=True),))
    cases = Cases("min", (line("a", "1", verdict="governs"), line("2")))
    problem = sheet(
        paragraph("Hooke's law"),
        Items(((paragraph("one"),),)),
        table,
        Code("x = 1"),
        line("x", cases, boxed=True),
    )
    known = "begin boxed bullet end hline left min quad right text textbf textit texttt"
    assert set(re.findall(r"\\([A-Za-z]+)", fragment(problem, Settings()))) == set(known.split())


def test_it_compiles_with_amsmath_alone_and_fits_an_article(need, tmp_path):
    problem = sheet(
        Heading("part", "(a)", (Run("R&D"),)),
        line("P", "a+b", terms(12), "1234", boxed=True, note="5% of #2", number="(1)"),
        line("w", Cases("max", (line("a", "1"), line(terms(8), "2", verdict="governs"))), "2"),
        Inset((line(r"\phi M_n", "7", boxed=True, verdict="ng"),)),
        Items(((paragraph("[one]"),),), 3),
        Table(((Run("h"),),), (((Run("[cell]"),),),), ("left",), (Run("Loads"),), number="Table 1"),
        Code("x_1 = {}"),
        Room(1),
        givens=(line("a", "1", note="span"),),
    )
    body = fragment(problem, Settings())
    source = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "a.tex").write_text(source, encoding="utf-8")
    command = [need("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    log = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout
    assert b"Overfull" not in log
    text = squeezed(pages((tmp_path / "a.pdf").read_bytes())[0])
    assert [
        word for word in ("R&D", "1234", "governs", "N.G.", "3.[one]", "[cell]") if word not in text
    ] == []


@pytest.mark.parametrize("count", range(1, 12))
def test_the_value_of_a_limit_never_starts_a_row_as_if_it_were_the_result(count):
    first = line("x", terms(count), "14", verdict="ok")
    limit = (Member("≥", Sym("y"), "side"), Member("=", Num("2.07", "2.07"), "result"))
    assert r"\ge y = 2.07" in fragment(sheet(replace(first, members=first.members + limit)), Settings())


@pytest.mark.parametrize(("own", "other"), [(2, 12), (12, 4), (12, 12)])
def test_the_working_of_a_limit_is_set_in_though_a_member_is_split(own, other):
    first, (symbol, *rest) = line("x", terms(own), "14"), line("y", terms(other), "207").members
    whole = replace(first, members=(*first.members, replace(symbol, relation="≥"), *rest))
    assert "&=" not in fragment(sheet(whole), Settings()).partition(r"\ge y")[2]
