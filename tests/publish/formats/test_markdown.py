import re
from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from calcsheet import quantity
from calcsheet.model.expression import Precision
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import amount_node
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Display, Maths, Paragraph, Run, Table
from calcsheet.publish.markdown import markdown_files, notebook_markdown
from calcsheet.units.compound import split

# Like GitHub, this reads the Markdown first, with no thought for maths.
GITHUB = MarkdownIt().enable(["table", "strikethrough"])


class Rendered(HTMLParser):
    def __init__(self, markdown):
        super().__init__()
        self.text, self.tags = "", []
        self.feed(GITHUB.render(markdown))
        self.close()

    def handle_data(self, data):
        self.text += data

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)


def markdown(document):
    return markdown_files(document, "m")["m.md"].decode()


def test_text_comes_out_as_typed(sampler, typed):
    page = Rendered(markdown(sampler(book=True, title=typed, author=typed)))
    # Title, author, contents, heading, note, paragraph, two captions and a cell.
    assert page.text.count(typed) == 9
    assert "b" not in page.tags


@given(st.text(r"ab1 #$%&_{}\<>@*[]()!|~`+-=.é", min_size=1), st.booleans(), st.booleans(), st.booleans())
def test_any_text_survives_beside_other_text(holding, text, bold, italic, in_table):
    spans = (Run(text, bold, italic), Run("x"), Run(text))
    page = Rendered(markdown(holding(Table((spans,), (), ("left",)) if in_table else Paragraph(spans))))
    assert page.text.strip().removeprefix("Problem 1").strip() == f"{text}x{text}".strip()


@pytest.mark.parametrize("style", ["textbook", "worksheet"])
def test_reading_the_markdown_first_does_not_harm_the_maths(sampler, style):
    source = markdown(sampler(style=style))
    tokens = MarkdownIt().enable("table").use(dollarmath_plugin).parse(source)
    found = [t for token in tokens for t in (token, *(token.children or ())) if t.type.startswith("math")]
    shown = " ".join(Rendered(source).text.split())
    assert len(found) > 15
    for token in found:
        assert " ".join(re.sub("(?m)^> ?", "", token.content).strip("`").split()) in shown


def test_percent_takes_githubs_form_only_in_a_file(holding):
    document = holding(Display(read_latex(r"5\%")))
    assert "```math\n5" in markdown(document)
    assert "$$\n5" in notebook_markdown(document)


def test_prices_do_not_pair_up_as_maths(holding):
    source = markdown(holding(Paragraph((Run("$5 or $6 for "), Maths(read_latex("x")), Run("th")))))
    assert source.count(r"<span>\$</span>") == 2
    assert "$x$<!-- -->th" in source


def test_figures_are_files_beside_it_and_links_lead_somewhere(sampler):
    files = markdown_files(sampler(book=True), "m")
    source = files.pop("m.md").decode()
    assert re.findall(r"\]\((figures/.*?)\)", source) == list(files)
    assert all(b"<svg" in content for content in files.values())
    targets = set(re.findall(r"\]\(#(.*?)\)", source))
    assert len(targets) == 5
    assert targets <= set(re.findall(r'<a id="(.*?)">', source))


def test_an_unknown_macro_passes_through(holding):
    assert r"\mystery{x}" in markdown(holding(Display(read_latex(r"\mystery{x} + 1"))))


def test_a_worksheet_defines_and_leaves_out_the_substitution(sampler):
    source = markdown(sampler(style="worksheet"))
    assert ":=" in source
    assert "2.37" not in source
    assert "2.37" in markdown(sampler(style="textbook"))


def test_a_bare_amount_in_prose_is_plain_text(holding):
    area = amount_node(split(quantity("2.37 in^2")), Precision(3), Settings())
    source = markdown(holding(Paragraph((Run("Use "), Maths(area), Run(" for "), Maths(read_latex("A_s"))))))
    assert "Use 2.37\N{NO-BREAK SPACE}in.² for $A_s$" in source


def test_taking_the_maths_out_first_as_jupyter_does_leaves_no_markdown_in_it(sampler):
    displays = re.findall(r"(?s)\$\$(.*?)\$\$", notebook_markdown(sampler()))
    assert any("-(-3)" in latex for latex in displays)
    assert not any("\n>" in latex for latex in displays)
