import ast
import operator

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcsheet.notation.reader import read_latex
from calcsheet.notation.text import to_text
from calcsheet.notation.tree import Fence, Frac, Num, Op, Row, Script, Text, Unit, row


def number(text):
    return Num(text, text)


def amount(size, unit):
    return row(number(size), Unit(Text(unit)))


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"A_s f_y \left(d - \frac{a}{2}\right)", "A_s f_y (d − a/2)"),
        (r"\Delta T + 0.9 M_n", "ΔT + 0.9 M_n"),
        (r"f'_c + A_{s,min}", "f′_c + A_{s,min}"),
        (r"\frac{a + b}{c d}", "(a + b)/(c d)"),
        (r"\frac{\frac{a}{b}}{\frac{c}{d}}", "(a/b)/(c/d)"),
        (r"\frac{1}{\omega C} + \sqrt{\rho g}", "1/(ω C) + √(ρ g)"),
        (r"\frac{1}{\phi b}", "1/(ϕb)"),
        (r"\frac{a}{b} c", "(a/b) c"),
        (r"4 \frac{1}{2}", "4 (1/2)"),
        (r"\frac{\sin x}{2} + \sin \frac{x}{2}", "(sin x)/2 + sin (x/2)"),
        (r"2^{1 + n^2}", "2^(1 + n²)"),
        (r"t^{0.6} + 10^{-4}", "t^0.6 + 10⁻⁴"),
        (r"{x^2}^3", "(x²)³"),
        (r"\sqrt{f'_c}", "√f′_c"),
        (r"\sqrt{f'_c} b d", "√(f′_c) b d"),
        (r"\sqrt{x^2} + \sqrt[3]{a + b} + \sqrt[5]{y}", "√(x²) + ∛(a + b) + y^(1/5)"),
        (r"a = -b - (-c)", "a = −b − (−c)"),
        (r"\max(a, -b)", "max(a, −b)"),
        (r"\frac{\mathrm{d}M}{\mathrm{d}x} + \frac{\mathrm{d}^2 y}{\mathrm{d}x^2}", "dM/dx + d²y/dx²"),
        (r"\int M \, \mathrm{d}x + b d x", "∫ M dx + b d x"),
        (r"\bar{y}", "y\u0304"),
        (r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}", "[1, 2; 3, 4]"),
    ],
)
def test_maths_reads_one_way(latex, text):
    assert to_text(read_latex(latex)) == text


def test_a_quantity_needs_no_brackets_unless_its_unit_has_a_slash():
    assert to_text(Fence(Frac(amount("1", "ft"), amount("12", "in.")))) == "(1 ft/12 in.)"
    assert to_text(Frac(amount("4", "kip/ft"), amount("2", "kip/ft"))) == "(4 kip/ft)/(2 kip/ft)"
    assert to_text(Frac(number("1"), amount("12", "in."))) == "1/(12 in.)"
    assert to_text(row(number("30"), Unit(Text("°"), tight=True))) == "30°"


def worked(parts):
    """Pair a tree, which groups by position alone, with the syntax that it stands for."""

    def combine(sign, kind, left, right):
        (a, x), (b, y) = left, right
        if sign == "/":
            node = Frac(a, b)
        elif sign == "^":
            node = Script(a, sup=b)
        else:
            fenced = [Fence(side) if isinstance(side, Row) else side for side in (a, b)]
            node = row(fenced[0], Op(sign), fenced[1])
        return node, ast.BinOp(x, kind(), y)

    kinds = [("+", ast.Add), ("−", ast.Sub), ("×", ast.Mult), ("/", ast.Div), ("^", ast.Pow)]
    return st.builds(lambda pair, a, b: combine(*pair, a, b), st.sampled_from(kinds), parts, parts)


def value(syntax):
    if isinstance(syntax, ast.Constant):
        return complex(syntax.value)
    name = {"Mult": "mul", "Div": "truediv"}.get(kind := type(syntax.op).__name__, kind.lower())
    return getattr(operator, name)(value(syntax.left), value(syntax.right))


LEAVES = st.sampled_from(["1.1", "0.7", "1.3"]).map(lambda text: (number(text), ast.Constant(float(text))))


@given(st.recursive(LEAVES, worked, max_leaves=7))
def test_the_line_has_the_value_of_the_page(pair):
    node, syntax = pair
    python = to_text(node).replace("−", "-").replace("×", "*").replace("^", "**")
    try:
        expected = value(syntax)
    except ArithmeticError:
        return
    assert value(ast.parse(python, mode="eval").body) == pytest.approx(expected)
