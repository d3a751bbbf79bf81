from calcsheet.model.settings import Words
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Maths, Paragraph, Run, Table
from calcsheet.publish.terminal import terminal_text


def test_a_chain_is_one_line_where_it_fits(sampler):
    lines = terminal_text(sampler(), width=140).splitlines()
    chain = (
        "M_n = A_s f_y (d − a/2) = 2.37 in.² × 60 ksi × (21.5 in. − 3.10 in./2) × (1 ft/12 in.) = 236 kip·ft"
    )
    assert f"    {chain}   (1)" in lines


def test_long_chains_break_at_equals_and_then_at_plus(sampler):
    lines = terminal_text(sampler(), width=72).splitlines()
    start = next(index for index, line in enumerate(lines) if line.startswith("    P = "))
    end = next(index for index, line in enumerate(lines) if "7818 kip" in line)
    assert {line.split()[0] for line in lines[start + 1 : end + 1]} == {"=", "+"}
    assert max(map(len, lines[start : end + 1])) <= 72
    assert " ".join(lines[start : end + 1]).count("01.5 kip") == 12


def test_every_block_is_printed_with_the_manuals_words(sampler, typed):
    text = terminal_text(sampler(book=True, words=Words(problem="Aufgabe", governs="maßgebend")), width=200)
    for wanted in (f"Aufgabe 4-1  {typed}", "(maßgebend)", "│ Inside a procedure:", "2. Second", "• inner"):
        assert wanted in text
    for wanted in (
        f"Table 1. {typed}",
        f"[Figure 1. {typed}: y; x]",
        'print("x")',
        "(a) Strength",
        "t = 8   ◀",
    ):
        assert wanted in text


def test_the_givens_share_a_row(sampler):
    assert "Given:  b = 12 in.    f′_c = 4500 psi    ℓ = 20 ft\nFind:   ϕM_n\n" in terminal_text(sampler())


def test_prose_is_not_broken_inside_a_value(holding):
    paragraph = Paragraph((Run("x" * 33 + " "), Maths(read_latex("f_y = 60")), Run(".")))
    assert terminal_text(holding(paragraph), width=40).endswith("x\nf_y = 60.")


def test_a_wide_table_wraps_its_words(holding):
    table = Table(((Run("Load on the slab"),),) * 2, (((Run("125"),),) * 2,), ("right", "right"))
    assert terminal_text(holding(table), width=24).splitlines()[2:] == [
        "      Load on    Load on",
        "     the slab   the slab",
        "    ─────────  ─────────",
        "          125        125",
    ]


def test_text_cannot_give_the_terminal_orders(holding):
    assert terminal_text(holding(Paragraph((Run("a\x1b[2Jb"),)))).endswith("a\ufffd[2Jb")
