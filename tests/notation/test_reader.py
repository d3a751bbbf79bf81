import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcsheet.errors import CalcsheetError, LimitError, NotationError
from calcsheet.notation.reader import Reader, read_latex
from calcsheet.notation.text import to_text
from calcsheet.notation.tree import (
    Accent,
    Fence,
    Frac,
    Func,
    Grid,
    Num,
    Op,
    Raw,
    Root,
    Script,
    Space,
    Sym,
    Text,
    Unit,
    row,
)

A, B, ONE, TWO = Sym("a"), Sym("b"), Num("1", "1"), Num("2", "2")


@pytest.mark.parametrize(
    ("latex", "node"),
    [
        (r"a-\phi", row(A, Op("−"), Sym("ϕ"))),
        (r"\frac12", Frac(ONE, TWO)),
        (r"{a \over b}", Frac(A, B)),
        (r"\sqrt[2]{a}", Root(A, TWO)),
        ("a'_b", Script(A, B, primes=1)),
        (r"a_b^{\prime 2}", Script(A, B, TWO, 1)),
        ("a²", Script(A, sup=TWO)),
        ("a^12", row(Script(A, sup=ONE), TWO)),
        ("(a)^2", Script(Fence(A), sup=TWO)),
        (r"\left[a\right.", Fence(A, "[", "")),
        (r"\bigl(a\bigr]", Fence(A, "(", "]")),
        ("(a|b)", Fence(row(A, Op("|"), B))),
        ("a)", row(A, Op(")"))),
        (r"2^\circ", row(TWO, Unit(Text("°"), tight=True))),
        (r"\mathrm{kN}", Sym("kN", upright=True)),
        (r"\text{if $a$ \& caf\'e}", row(Text("if "), A, Text(" & café"))),
        (r"\operatorname{erf}", Func("erf")),
        (r"\bar a", Accent(A, "bar")),
        (r"\not=", Op("≠")),
        (r"\hspace{2em}", Space(2)),
        ("\\color{red}\\displaystyle a \\label{x} % b\n", A),
        ("2%", row(TWO, Text("%"))),
        (r"\odd[x]{a}{b}", Raw("odd", r"\odd[x]{a}{b}")),
        (r"\begin{cases} 1 & a \\ 2 & b \\ \end{cases}", Fence(Grid(((ONE, A), (TWO, B)), "cases"), "{", "")),
    ],
)
def test_latex_is_read_as_it_looks(latex, node):
    assert read_latex(latex) == node


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        ("57,000", "57000"),
        ("1{,}234.5", "1234.5"),
        (r"60\,000", "60000"),
        ("0{,}85", "0.85"),
        ("1.234,5", "1234.5"),
        ("1,50,000", "150000"),
        (".5", ".5"),
    ],
)
def test_a_number_is_one_node_however_its_digits_are_grouped(latex, plain):
    assert read_latex(latex).plain == plain


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"\SI{2.5e3}{\kilo\newton\per\metre\squared}", "2.5 × 10³ kN·m⁻²"),
        (r"\qty{4}{kg.m/s^2}", "4 kg·m/s²"),
        (r"\si{\cubic\milli\metre}", "mm³"),
        (r"\ang{30;15}", "30° 15′"),
        (r"\SI{9.8 \pm 0.1}{m}", "(9.8 ± 0.1) m"),
    ],
)
def test_siunitx_is_read_as_it_prints(latex, text):
    assert to_text(read_latex(latex)).strip() == text


def test_both_spellings_of_a_binomial_agree():
    assert read_latex(r"{a \choose b}") == read_latex(r"\binom{a}{b}")


@pytest.mark.parametrize(
    ("latex", "cause"),
    [
        (r"\frac{a", "never closed, at character 6"),
        ("a}", "closes nothing"),
        (r"\left(a", "never closed"),
        (r"\left x", "needs a bracket"),
        ("a^1^2", "double superscript"),
        (r"\frac{a}", "lacks an argument"),
        (r"\begin{cases} a \end{matrix}", "never closed"),
        ("a\\", "backslash"),
    ],
)
def test_faulty_latex_is_refused_with_its_cause(latex, cause):
    with pytest.raises(NotationError, match=cause):
        read_latex(latex)


@pytest.mark.parametrize("opening", ["{", "(", r"\sqrt", r"\left(", r"\text{$", "a^{", r"\begin{matrix}"])
def test_deep_nesting_is_refused(opening):
    with pytest.raises(LimitError, match="nested"):
        read_latex(opening * 5000)


def test_the_rows_of_a_grid_know_their_source_and_line():
    reader = Reader("a &= 1 \\\\\n\n b &= 2")
    grid = reader.read()
    rows = reader.rows(10)
    assert [rows[id(cells)] for cells in grid.rows] == [("a &= 1", 10), ("b &= 2", 12)]


PIECES = r"""a 1 . , { } ( ) | ^ _ ' & $ % \\ \ \frac \sqrt [ ] \left \right \text \over \begin \end {cases} \SI
\num \rm \not \hspace ² \bf \'""".split()  # noqa: SIM905


@settings(max_examples=1000)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=14).map("".join))
def test_any_source_gives_a_tree_that_prints_or_an_error_with_a_message(source):
    try:
        assert isinstance(to_text(read_latex(source)), str)
    except CalcsheetError as error:
        assert error.message
