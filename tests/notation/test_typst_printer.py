"""Typst maths is judged by what it prints."""

import unicodedata

import pypdfium2
import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st

from calcsheet.errors import NotationError
from calcsheet.notation import tree
from calcsheet.notation.fonts import font_folders
from calcsheet.notation.reader import read_latex
from calcsheet.notation.typst import preamble, to_typst

FONTS = typst.Fonts(include_system_fonts=False, font_paths=[str(folder) for folder in font_folders()])


def printed(node, hand):
    source = f"{preamble(hand)}$ {to_typst(node, hand)} $"
    return pypdfium2.PdfDocument(typst.compile(source.encode(), font_paths=FONTS))[0].get_textpage()


def characters(text):
    return "".join(unicodedata.normalize("NFKC", text.get_text_range()).split())


@pytest.mark.parametrize("hand", [False, True])
@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        ("pi", "pi"),
        ("a/b", "a/b"),
        ("f(a,b;c)", "f(a,b;c)"),
        ("a<-b", "a<−b"),
        ("n!=3", "n!=3"),
        (r"\text{\#x \$ \_ // *a*}", "#x$_//*a*"),
        (r"\left[a\right)", "[a)"),
    ],
)
def test_nothing_is_read_as_typst_syntax(latex, expected, hand):
    assert characters(printed(read_latex(latex), hand)) == expected


def test_a_handwritten_subscript_drops_and_its_prime_stands_clear():
    text = printed(read_latex("f'_c"), True)
    box = {text.get_text_range(n, 1): text.get_charbox(n) for n in range(text.count_chars())}
    (prime,) = (edges for character, edges in box.items() if character.strip() not in ("f", "c", ""))
    assert box["c"][1] < box["f"][1] - 1
    assert prime[0] > box["f"][2]


def test_an_unknown_macro_is_named():
    with pytest.raises(NotationError, match=r"(?s)\\foo.*--engine latex"):
        to_typst(tree.Raw("foo", r"\foo{x}"), False)


MARKS = st.sampled_from([*"\"\\#$&_^/*,;:.()[]{}|'<>-+=@~`α∑′", "2", "a"])
NODES = st.recursive(
    st.one_of(
        *(MARKS.map(kind) for kind in (tree.Sym, tree.Op, tree.Text, tree.Func)), st.just(tree.Space(1))
    ),
    lambda inner: st.one_of(
        st.lists(inner, max_size=3).map(tuple).map(tree.Row),
        st.builds(tree.Frac, inner, inner),
        st.builds(tree.Unit, inner),
        st.builds(tree.Root, inner, st.none() | inner),
        st.builds(tree.Script, inner, st.none() | inner, st.none() | inner, st.integers(0, 2)),
        st.builds(tree.Fence, inner, st.sampled_from(["", "(", "{", "|"]), st.sampled_from(["", "]", "⟩"])),
        st.builds(tree.Accent, inner, st.sampled_from(tree.AccentKind.__args__)),
        st.builds(tree.Styled, inner, st.sampled_from(tree.StyleKind.__args__)),
        st.builds(
            tree.Grid,
            st.tuples(st.tuples(inner, inner), st.tuples(inner)),
            st.sampled_from(["matrix", "cases", "aligned"]),
        ),
    ),
    max_leaves=8,
)


@settings(max_examples=150)
@given(NODES, st.booleans())
def test_any_tree_compiles_and_leaves_its_neighbour_alone(node, hand):
    assert "777" in characters(printed(tree.Row((tree.Num("777", "777"), node)), hand))
