from xml.etree import ElementTree

import pytest

from calcsheet.notation.mathml import to_mathml
from calcsheet.notation.omml import to_omml
from calcsheet.notation.reader import read_latex
from calcsheet.notation.tree import Op, Row, Sym, Text


def outline(xml):
    """Give the structure with its text, and without properties, spacing or wrappers."""

    def walk(element):
        tag = element.tag.rpartition("}")[2]
        inside = " ".join(filter(None, map(walk, element))) or (element.text or "").strip("\u200b\u2009")
        if tag.endswith("Pr"):
            return ""
        plain = ("math", "oMath", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mpadded", "r", "t", "e")
        return inside if tag in plain else f"{tag}[{inside}]"

    return walk(ElementTree.fromstring(xml))


@pytest.mark.parametrize(
    ("latex", "mathml", "omml"),
    [
        (r"\frac{a}{2}", "mfrac[a 2]", "f[num[a] den[2]]"),
        (r"x_i^2", "msubsup[x i 2]", "sSubSup[x sub[i] sup[2]]"),
        (r"f'_c", "msub[f ′ c]", "sSub[f ′ sub[c]]"),
        (r"\sqrt[3]{x}", "mroot[x 3]", "rad[deg[3] x]"),
        (r"\left(a - b\right)", "( a − b )", "( a − b )"),
        (r"\left(\frac{a}{b}\right)", "( mfrac[a b] )", "d[f[num[a] den[b]]]"),
        (r"\sum_{i}^{n} x + y", "munderover[∑ i n] x + y", "nary[sub[i] sup[n] x] + y"),
        (r"\int_0^L x", "msubsup[∫ 0 L] x", "nary[sub[0] sup[L] x]"),
        (r"\mathbb{R}", "ℝ", "ℝ"),
        (r"\begin{matrix}1\\2\end{matrix}", "mtable[mtr[mtd[1]] mtr[mtd[2]]]", "m[mr[1] mr[2]]"),
    ],
)
def test_structure(latex, mathml, omml):
    assert outline(to_mathml(read_latex(latex))) == mathml
    assert outline(to_omml(read_latex(latex))) == omml


@pytest.mark.parametrize("printer", [to_mathml, to_omml])
def test_text_is_not_markup(printer):
    assert outline(printer(Text("<b>&amp;"))) == "<b>&amp;"


def test_a_sign_is_binary_at_the_start_of_a_continued_row():
    signed = Row((Op("−"), Sym("x")))
    assert 'form="infix"' in to_mathml(signed, continued=True)
    assert 'form="infix"' not in to_mathml(signed)


def test_only_brackets_round_something_tall_grow():
    assert 'stretchy="true"' in to_mathml(read_latex(r"\left(\frac{a}{b}\right)"))
    assert 'stretchy="true"' not in to_mathml(read_latex(r"\left(a_b\right)"))
