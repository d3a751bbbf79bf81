import json

import pytest

from calcsheet.audit.documents import documents_in
from calcsheet.errors import InputError

SLIP = r"6 \times 7 = 48"


@pytest.mark.parametrize(
    "text",
    [
        "So $SLIP$.",
        "So \\(SLIP\\).",
        "So $`SLIP`$.",
        "So {math}`SLIP`.",
        "$$SLIP$$ {#eq-area}",
        "\\[SLIP\\]",
        "\\begin{align} SLIP \\end{align}",
        "It costs $5 or $6, and $SLIP$.",
        "| a | $SLIP$ |",
        "So 6 × 7 = 48 kN in all.",
        "F = 6*7 = 48 kN",
        "F<sub>1</sub> = 2<sup>3</sup> x 6 = 54",
        "It is $6 * 7 = $48.",
        "So $6 \\times 7$ = 48 kN.",
        "So $3\\text{ m} \\times 4\\text{ m} = 12$ m in all.",
    ],
)
def test_maths_is_found_however_it_is_marked(verdicts, text):
    assert verdicts("Intro.\n\n" + text.replace("SLIP", SLIP)) == [(3, "wrong")]


@pytest.mark.parametrize(
    "text",
    [
        "```math\nSLIP\n```",
        "```{math}\nSLIP\n```",
        "```{note}\n$SLIP$\n```",
        "> > $$\n> > 6 \\times 7\n> > = 48\n> > $$",
        "$\\newcommand{\\by}[2]{#1 \\times #2}$\n$\\by{6}{7} = 48$",
    ],
)
def test_maths_is_found_in_blocks(verdicts, text):
    assert verdicts(text.replace("SLIP", SLIP)) == [(2, "wrong")]


@pytest.mark.parametrize(
    "text",
    [
        "```python\nx = '$SLIP$'\n```",
        "```{r}\n6 * 7 = 48\n```",
        "Type `$SLIP$`.",
        "<!-- $SLIP$ -->",
        "Half of 6 + 8 = 7.",
        "Then x + 6 * 7 = 48.",
        "See pages 10-12 = 3 pages.",
    ],
)
def test_code_comments_and_parts_of_sentences_are_passed_by(verdicts, text):
    assert verdicts(text.replace("SLIP", SLIP)) == []


def test_a_chain_carries_on_in_the_next_display(verdicts):
    assert verdicts("$$x = 6 \\times 7$$\n\nwhich is\n\n$$= 48$$") == [(1, "wrong")]


def test_a_chain_carries_on_down_its_own_column(verdicts):
    table = "| $P = 2 + 3$ | $Q = 4 + 5$ |\n| $= 5$ kN | $= 5$ kN |\n"
    assert verdicts(table)[2:] == [(2, "ok"), (2, "wrong")]


def test_chains_side_by_side_in_an_alignment_are_kept_apart(verdicts):
    text = "\\begin{align} a &= 1 + 2 & b &= 3 \\cdot 4 \\\\ &= 3 & &= 13 \\end{align}"
    assert verdicts(text) == [(1, "ok"), (1, "wrong")]


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("We need $5 \\le 3$, which is false.", "unchecked"),
        ("Is $2 + 2 = 5$?", "unchecked"),
        ("$s = 14 \\le 12 \\Rightarrow \\text{use } 12$", "unchecked"),
        ("$V = 30 < 20 \\Rightarrow \\text{no stirrups}$", "wrong"),
    ],
)
def test_a_false_relation_is_no_slip_where_the_text_says_so(verdicts, text, verdict):
    assert verdicts(text) == [(1, verdict)]


def test_each_row_of_a_display_has_its_own_line_and_source(audited):
    findings = audited("$$\n\\begin{aligned}\na &= 1 + 1 = 2 \\\\\nb &= 2 + 2 = 5\n\\end{aligned}\n$$")
    assert [(each.line, each.source) for each in findings] == [(3, "a &= 1 + 1 = 2"), (4, "b &= 2 + 2 = 5")]


def test_maths_that_cannot_be_read_is_unchecked_and_the_rest_is_audited(audited):
    broken, sound = audited("$$\\frac{1}{2 = 3$$\n\n$$1 + 2 = 3$$")
    assert (broken.verdict, sound.verdict) == ("unchecked", "ok")
    assert "never closed" in broken.message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_make_no_difference(verdicts, encoding, newline):
    text = "# Größe\n\n$$3 m² × 2 = 6 m²$$\n\n$$\n8 · \\cos 60° = 5\n$$\n".replace("\n", newline)
    assert verdicts(text.encode(encoding)) == [(3, "ok"), (6, "wrong")]


@pytest.mark.parametrize("name", ["a.qmd", "a.Rmd", "a.txt", "A.MD"])
def test_markdowns_kin_are_read(verdicts, name):
    assert verdicts(f"${SLIP}$", name) == [(1, "wrong")]


def test_a_notebooks_text_cells_are_read_and_its_code_is_not_run(verdicts, tmp_path):
    trace = tmp_path / "ran"
    cells = [
        {"cell_type": "code", "source": [f"open({str(trace)!r}, 'w')  # $1 + 1 = 3$"], "outputs": []},
        {"cell_type": "markdown", "source": ["Intro\n", f"$${SLIP}$$"]},
    ]
    text = json.dumps({"cells": cells, "nbformat": 4}, indent=1)
    line = next(number for number, row in enumerate(text.splitlines(), 1) if "= 48" in row)
    assert verdicts(text, "a.ipynb") == [(line, "wrong")]
    assert not trace.exists()


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        ("{", "a.ipynb", "not a Jupyter notebook"),
        ('{"cells": [3]}', "a.ipynb", "not a Jupyter notebook"),
        ("x", "a.docx", "not a kind of file"),
        (b"\x89PNG\x00\x00\x00\x00\x81", "a.md", "not text"),
    ],
)
def test_a_file_that_cannot_be_audited_is_refused_by_name(audited, content, name, cause):
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        audited(content, name)


def test_a_folder_lists_main_files_first_and_no_hidden_ones(tmp_path):
    (tmp_path / ".git").mkdir()
    for name, text in {"a.tex": "", "z.tex": "\\documentclass{book}", "b.png": "", ".git/c.md": ""}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert [path.name for path in documents_in(tmp_path)] == ["z.tex", "a.tex"]
