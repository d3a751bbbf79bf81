from calcsheet.model.settings import Words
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
