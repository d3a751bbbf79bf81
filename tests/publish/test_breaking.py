"""Long lines break at their loosest joints, and lose nothing."""

from hypothesis import given
from hypothesis import strategies as st

from calcsheet.model.settings import Words
from calcsheet.notation import tree
from calcsheet.notation.latex import to_latex
from calcsheet.notation.sheet import Cases, Line, Member
from calcsheet.publish.breaking import break_line, break_maths
from tests.publish.printed import line, terms


def rows(chain, room):
    strips = break_line(chain, room, False, Words())
    return [to_latex(tree.Row(strip.items)).replace("{}", "").replace(" ", "") for strip in strips]


def test_a_line_that_fits_is_one_row():
    assert rows(line("x", "a+b", "1+2", "3"), 40) == ["x=a+b=1+2=3"]


def test_relations_break_before_sums():
    assert rows(line("x", "a+b+c", "100+200+300", "600"), 14) == ["x=a+b+c", "=100+200+300=600"]


def test_a_compared_value_stays_with_its_own_symbol():
    chain = line("x", "100+200", "300")
    limit = (Member("≥", tree.Sym("y"), "side"), Member("=", tree.Num("250000", "250000"), "result"))
    assert rows(Line(chain.members + limit), 13) == ["x=100+200=300", r"\gey=250000"]


def test_sums_break_before_products_and_the_result_gets_its_own_row():
    assert rows(line("x", r"1000\times2000+3000\times4000", "7"), 11) == [
        r"x=1000\times2000",
        r"+3000\times4000",
        "=7",
    ]


def test_a_bracket_opens_on_one_row_and_closes_on_another():
    assert rows(line("x", "2(10000+20000+30000)^2"), 11) == [
        r"x=2\left(10000\right.+20000",
        r"+\left.30000\right)^{2}",
    ]


def test_a_sign_stays_with_its_number():
    assert rows(line("x", "a+b+c", "-1000000+2"), 10)[1] == "={-1000000}+2"


def test_later_rows_hang_under_the_first_relation():
    chain = line("M_n", terms(6), "1")
    first, *later = break_line(chain, 25, False, Words())
    assert first.ghost is None
    assert [strip.ghost for strip in later] == [chain.members[0].maths] * len(later)
    assert later[0].hang > later[-1].hang == 0


def test_cases_break_inside_their_brace():
    (strip,) = break_line(
        line("x", Cases("max", (line(terms(6), "1", verdict="governs"),))), 30, False, Words()
    )
    brace = strip.items[-1]
    assert strip.width <= 30
    assert [inner.verdict for inner in brace.strips] == [None] * (len(brace.strips) - 1) + ["governs"]
    assert len(brace.strips) > 1


def marks(node):
    """Give the ink of a node in reading order."""
    inside = "".join(map(marks, tree.children(node)))
    if isinstance(node, tree.Fence):
        return node.left + inside + node.right
    if isinstance(node, tree.Frac):
        return f"<{marks(node.above)}|{marks(node.below)}>"
    return inside or getattr(node, "text", "")


def joined(parts, signs):
    return tree.Row(
        (
            parts[0],
            *(item for sign, part in zip(signs, parts[1:], strict=False) for item in (tree.Op(sign), part)),
        )
    )


NODES = st.recursive(
    st.integers(0, 10**7).map(lambda n: tree.Num(str(n), str(n))),
    lambda inner: st.one_of(
        st.builds(joined, st.lists(inner, min_size=2, max_size=6), st.text("+−×=,", min_size=5, max_size=5)),
        st.builds(tree.Fence, inner),
        st.builds(tree.Frac, inner, inner),
        st.builds(tree.Root, inner),
        st.builds(tree.Script, st.builds(tree.Fence, inner), st.none(), inner),
    ),
    max_leaves=40,
)


@given(NODES, st.floats(1, 40), st.booleans())
def test_breaking_keeps_every_mark_in_order(node, room, hand):
    chain = Line((Member("", tree.Sym("x"), "symbol"), Member("=", node, "result")))
    assert "".join(marks(tree.Row(s.items)) for s in break_line(chain, room, hand, Words())) == "x=" + marks(
        node
    )
    assert "".join(marks(tree.Row(s.items)) for s in break_maths(node, room, hand)) == marks(node)
