import pytest

from calcsheet.notation.latex import escape_text, to_latex
from calcsheet.notation.tree import Fence, Frac, Func, Num, Op, Raw, Root, Row, Script, Sym, Text, Unit

X, TWO = Sym("x"), Num("2", "2")


@pytest.mark.parametrize(
    ("node", "latex"),
    [
        (Row((Sym("ϕ"), Script(Sym("M"), Sym("n")), Op("≥"), Sym("ε"))), r"\phi M_n \ge \varepsilon"),
        (Script(Sym("f"), Sym("c"), TWO, primes=1), "f'^{2}_c"),
        (Script(Script(X, sup=TWO), sup=TWO), "{x^{2}}^{2}"),
        (Num("57,000", "57000"), "57{,}000"),
        (Row((TWO, Unit(Script(Text("in."), sup=TWO)))), r"2\ \text{in.}^{2}"),
        (Row((TWO, Unit(Text("°"), tight=True))), r"2{}^{\circ}"),
        (Unit(Text("kip·ft")), r"\text{kip}{\cdot}\text{ft}"),
        (Row((TWO, Unit(Text("%")))), r"2\ {\%}"),
        (Fence(Row((Op("−"), TWO))), "(-2)"),
        (Row((X, Row((Op("−"), TWO)))), "x{-2}"),
        (Fence(Frac(X, TWO)), r"\left(\frac{x}{2}\right)"),
        (Fence(X, "⌈", "⌉"), r"\left\lceil x\right\rceil"),
        (Fence(X, "{", ""), r"\left\{x\right."),
        (Root(X, Fence(TWO, "[", "]")), r"\sqrt[{[2]}]{x}"),
        (Row((Func("sin"), X)), r"\sin x"),
        (Row((Func("stdev"), X)), r"\mathop{\text{stdev}}\nolimits x"),
        (Sym("metal"), r"\mathrm{metal}"),
        (Sym("Α"), r"\mathrm{A}"),
        (Text("a_b $5"), r"\text{a}{\_}\text{b }{\$}\text{5}"),
        (Row((Raw("foo", r"\foo"), X)), r"\foo x"),
    ],
)
def test_latex(node, latex):
    assert to_latex(node) == latex


def test_text_holds_no_command_and_no_ligature():
    assert escape_text(r"\input{x} 5% a--b") == r"\textbackslash{}input\{x\} 5\% a-\/-b"
