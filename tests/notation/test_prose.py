import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcsheet.errors import CalcsheetError, LimitError, NotationError, Place
from calcsheet.notation.prose import Field, fields, read_prose, read_spans
from calcsheet.notation.sheet import Cite, Code, Display, Items, Maths, Paragraph, Run, Table
from calcsheet.notation.tree import Script, Sym


@pytest.mark.parametrize(
    ("source", "spans"),
    [
        ("a **b** *c*", (Run("a "), Run("b", bold=True), Run(" "), Run("c", italic=True))),
        (
            "$a_b$ or $a_b$",
            (Maths(Script(Sym("a"), Sym("b"))), Run(" or "), Maths(Script(Sym("a"), Sym("b")))),
        ),
        ("costs $5 or $6", (Run("costs $5 or $6"),)),
        (r"\$a\$", (Run("$a$"),)),
        ("`$a$ {b}`", (Run("$a$ {b}", code=True),)),
        ("#3 & 5% slope_1 <b>", (Run("#3 & 5% slope_1 <b>"),)),
        ("{{a}}", (Run("{a}"),)),
        ("[@aci]", (Cite("aci"),)),
        ("[here](notes.html)", (Run("here", link="notes.html"),)),
    ],
)
def test_a_line_is_read_into_spans(source, spans):
    assert read_spans(source, {}) == spans


def test_placeholders_are_listed_once_and_not_from_maths_or_code():
    assert fields("{b} {b} {beam.h=:.1f} $x^{n}$ `{c}`") == (
        Field("b", "b", False, ""),
        Field("beam.h=:.1f", "beam.h", True, ".1f"),
    )


def test_a_value_takes_the_style_around_it_and_is_never_read_as_markdown():
    assert read_spans("**{name}**", {"name": (Run("*a* $b$"),)}) == (Run("*a* $b$", bold=True),)


def test_a_placeholder_with_no_value_stays_as_typed():
    assert read_spans("a {set}", {}) == (Run("a {set}"),)


def test_a_display_parts_its_paragraph():
    assert read_prose("So\nthat $$a$$ holds.", {}) == (
        Paragraph((Run("So that"),)),
        Display(Sym("a")),
        Paragraph((Run("holds."),)),
    )


def test_lists_tables_and_code_are_blocks():
    items, table, code = read_prose("3. a\n4. b\n\n| h | k |\n|--:|---|\n| $|a|$ | 2 |\n\n```\n$a$\n```", {})
    assert items == Items(((Paragraph((Run("a"),)),), (Paragraph((Run("b"),)),)), 3)
    assert isinstance(table, Table)
    assert (table.align, table.rows[0][1]) == (("right", "left"), (Run("2"),))
    assert code == Code("$a$")


def test_faulty_maths_is_placed_in_the_authors_file():
    with pytest.raises(NotationError, match=r"beam\.py:7: .*never closed"):
        read_prose(r"See $\frac{a$.", {}, Place("beam.py", 7))


def test_deep_nesting_is_refused_and_not_dropped():
    with pytest.raises(LimitError, match="nested"):
        read_prose("> " * 500 + "a", {})


PIECES = [*"$*_`[]()|{}\\\n#>-a ", "$$", "```", "{a}", "[@a]", "\n\n", "|-|\n", "1. ", "\ud800"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=20).map("".join))
def test_any_text_gives_blocks_with_no_gap_left_or_an_error_with_a_message(source):
    try:
        assert "ud800" not in repr(read_prose(source, {"a": (Run("1"),)}))
    except CalcsheetError as error:
        assert error.message
