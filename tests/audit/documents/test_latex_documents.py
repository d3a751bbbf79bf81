from pathlib import Path

import pytest

from calcsheet import limits
from calcsheet.audit.documents import audit_document

SLIP = r"6 \times 7 = 48"


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{equation}\label{eq:a} SLIP \end{equation}",
        r"\begin{align*} x &= 6 \times 7 \nonumber \\[2pt] &= 48 \end{align*}",
        r"\begin{eqnarray} x & = & SLIP \end{eqnarray}",
        r"\begin{alignat}{2} x &= SLIP &\quad& \text{by (3)} \end{alignat}",
        r"\begin{multline} 6 \times {} \\ 7 = 48 \end{multline}",
        r"\begin{align} x &= 6 \times 7 \\ \intertext{and so} &= 48 \end{align}",
        r"\begin{IEEEeqnarray}{rCl} x &=& SLIP \end{IEEEeqnarray}",
        r"At 5\% it is $SLIP$.",
        r"It is $\SI{3}{m} \cdot \SI{4}{m} = 12$~\si{\metre}.",
        r"\newcommand{\by}[2][6]{#1 \times #2} $\by{7} = 48$",
        r"\def\six{6} \DeclareMathOperator{\cosine}{cos} $\six \cosine 60^\circ = 4$",
        r"\DeclareSIUnit{\kips}{kip} $\SI{6}{\kips} \times 7 = \SI{48}{\kips}$",
        r"\newcommand{\be}{\begin{equation}}\newcommand{\ee}{\end{equation}} \be SLIP \ee",
        r"\newcommand{\eq}[1]{\[#1\]}\newcommand{\work}[2]{#1: \eq{#2}} \work{Area}{SLIP}",
    ],
)
def test_maths_is_found_however_it_is_marked(verdicts, text):
    assert verdicts("Intro.\n" + text.replace("SLIP", SLIP), "a.tex") == [(2, "wrong")]


@pytest.mark.parametrize(
    "text",
    [
        "% $SLIP$",
        r"\verb|$SLIP$|",
        r"\begin{verbatim} $SLIP$ \end{verbatim}",
        r"\iffalse $SLIP$ \fi",
        r"\newcommand{\unused}{$SLIP$}",
        r"\end{document} $SLIP$",
    ],
)
def test_what_is_not_printed_is_passed_by(verdicts, text):
    assert verdicts(text.replace("SLIP", SLIP), "a.tex") == []


@pytest.mark.parametrize("heading", [r"\section{Next}", r"\begin{problem}", r"\question"])
def test_symbols_are_forgotten_at_a_new_problem(verdicts, heading):
    text = "$b = 3$ $h = 5$\nHEADING\n$A = b h = 3 \\cdot 6 = 18$"
    assert verdicts(text.replace("HEADING", ""), "a.tex") == [(3, "doubtful")]
    assert verdicts(text.replace("HEADING", heading), "a.tex") == [(3, "ok")]


def test_a_slip_in_a_file_that_is_taken_in_is_placed_there(audited):
    audited(r"\newcommand{\six}{6}", "own.sty.tex")
    audited("\n$\\six \\times 7 = 48$", "parts/one.tex")
    (finding,) = audited(r"\input{own.sty} \include{parts/one} \input{parts/one.tex}", "main.tex")
    assert (Path(finding.file).name, finding.line, finding.verdict) == ("one.tex", 2, "wrong")


def test_macros_come_from_a_package_beside_the_document(verdicts, tmp_path):
    (tmp_path / "own.sty").write_text(r"\newcommand{\six}{6}", encoding="utf-8")
    assert verdicts(r"\usepackage{amsmath,own} $\six \times 7 = 48$", "a.tex") == [(1, "wrong")]


def test_a_shared_file_is_audited_once_but_lends_its_macros_to_each_book(tmp_path):
    book = r"\input{shared} $\six + 1 = 7$"
    for name, text in {"shared.tex": r"\def\six{6} $1 + 2 = 3$", "a.tex": book, "b.tex": book}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    seen = set()
    found = [audit_document(tmp_path / name, seen) for name in ("a.tex", "b.tex", "shared.tex")]
    assert [[each.verdict for each in findings] for findings in found] == [["ok", "ok"], ["ok"], []]


def test_a_missing_file_and_a_cycle_are_reported(audited):
    audited(r"\input{a}", "b.tex")
    missing, cycle = audited(r"\input{absent} \input{b}", "a.tex")
    assert "absent is not a LaTeX file that can be found" in missing.message
    assert "takes itself in" in cycle.message


def test_files_taken_in_too_deeply_are_reported(audited, tmp_path):
    for depth in range(limits.INPUT_DEPTH + 5):
        (tmp_path / f"{depth}.tex").write_text(rf"\input{{{depth + 1}}}", encoding="utf-8")
    (finding,) = audited(r"\input{0}", "main.tex")
    assert f"more than {limits.INPUT_DEPTH} files deep" in finding.message


def test_other_files_outside_the_documents_folder_are_not_quoted(audited, tmp_path):
    (tmp_path / "private.txt").write_text("$1 + 1 = 2$", encoding="utf-8")
    (finding,) = audited(r"\input{../private.txt}", "book/main.tex")
    assert (finding.verdict, finding.source) == ("doubtful", r"\input{../private.txt}")
