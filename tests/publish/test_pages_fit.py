"""Nothing passes the margin, nothing is lost on the way, and no heading is left alone."""

import re
from pathlib import Path

import pytest

import calcsheet
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import (
    Cases,
    Code,
    Display,
    Heading,
    Inset,
    Items,
    Maths,
    Paragraph,
    Room,
    Run,
    Table,
)
from calcsheet.publish.look import look_of
from calcsheet.publish.pdf import pdf_bytes
from tests.publish.printed import (
    PAIRINGS,
    STYLES,
    document,
    glyphs,
    line,
    pages,
    paragraph,
    past_the_margin,
    require,
    sheet,
    squeezed,
    terms,
)

MANUALS = sorted(
    path for path in (Path(__file__).parents[2] / "problems").iterdir() if any(path.glob("*.py"))
)
SENTENCE = "The quick brown fox jumps over the lazy dog. "


def table(columns, rows, cell=lambda row, column: f"{row}{column}00.25", **rest):
    head = tuple((Run(f"Head{column}"),) for column in range(columns))
    body = tuple(tuple((Run(cell(row, column)),) for column in range(columns)) for row in range(rows))
    return Table(head, body, ("right",) * columns, **rest)


def awkward():
    nested = line("x", terms(9))
    for _ in range(30):
        nested = Inset((nested,))
    listed = paragraph(SENTENCE * 3)
    for _ in range(12):
        listed = Items(((paragraph("item"), listed),), 99)
    cases = tuple(line(terms(n % 9 + 1), "5", verdict="governs" if n == 8 else None) for n in range(40))
    return sheet(
        line("P", "a+b", terms(150), "1", verdict="ng", note=SENTENCE * 4, number="(12)"),
        line("P", f"1.2({terms(14)})^2", "2", boxed=True, verdict="ok", note="W" * 60),
        line("P", rf"\frac{{{terms(30)}}}{{\sqrt{{{terms(12)}}}}}", "3"),
        line("P", rf"\frac{{{terms(400)}}}{{2}}", "4"),
        line("P", "9" * 200),
        line("P", rf"e^{{{terms(20)}}}"),
        line("P", Cases("max", cases), "5", note="by the code"),
        Display(read_latex(f"y={terms(20)}")),
        Display(read_latex(rf"\begin{{aligned}}y&={terms(20)}\\&=7\end{{aligned}}")),
        Display(read_latex(rf"\begin{{matrix}}{'&'.join(['1000.5'] * 30)}\end{{matrix}}")),
        Paragraph((Run("W" * 200 + " and "), Maths(read_latex(f"({terms(20)})")), Run(" x" * 9, code=True))),
        Code("print(" + "x" * 300 + ")"),
        nested,
        listed,
        table(24, 3),
        table(3, 2, lambda row, column: SENTENCE * 6 if column else "M" * 90),
        Room(60),
        paragraph("Finis"),
        title=SENTENCE * 3,
        statement=(paragraph(SENTENCE * 30), *[table(2, 12, caption=(Run("Tall"),))] * 4),
        givens=(line("a", terms(12)), line("b", "1", note=SENTENCE * 2), line("c", "2")),
    )


@pytest.mark.parametrize(("style", "engine"), PAIRINGS)
def test_awkward_content_stays_inside_the_margins(need, style, engine):
    require(need, engine)
    long = dict.fromkeys(("title", "course", "author", "student", "date"), SENTENCE * 2)
    made = document(
        awkward(), book=True, chapter=SENTENCE * 2, style=style, engine=engine, paper="a4", **long
    )
    pdf = pdf_bytes(made, "awkward")
    assert past_the_margin(pdf, made.settings) == []
    text = squeezed("".join(pages(pdf)))
    assert "Finis" in text
    assert "499" in text  # The last of the 400 terms.


@pytest.mark.parametrize("engine", ["embedded", "latex"])
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("manual", MANUALS, ids=lambda path: path.name)
def test_every_example_manual_stays_inside_the_margins(need, manual, style, engine):
    require(need, engine)
    made = calcsheet.load(manual).document(style=style, engine=engine)
    pdf = pdf_bytes(made, manual.name)
    assert past_the_margin(pdf, made.settings) == []
    text = squeezed("".join(pages(pdf)))
    assert all(squeezed(each.id) in text for each in made.sheets)


@pytest.mark.parametrize(("style", "engine"), [*PAIRINGS[:2], ("textbook", "pdflatex")])
def test_no_heading_or_lead_in_ends_a_page(need, style, engine):
    require(need, engine)
    body = []
    for n in range(120):
        led = (
            table(2, 14 if n % 2 else 2, caption=(Run(f"Lead{n}"),))
            if n % 3 == 0
            else line("x", r"\frac{1}{2}")
        )
        body += [Heading("step", f"Lead{n}"), paragraph(f"Lead{n}:"), led, Room(n % 4)]
    printed = pages(pdf_bytes(document(sheet(*body), style=style, engine=engine), "leads"))
    assert len(printed) > 10
    assert [end[0] for page in printed if (end := re.search(r"Lead\d+:?\s*$", page))] == []


@pytest.mark.parametrize("engine", ["embedded", "pdflatex"])
def test_the_small_type_of_a_wide_table_ends_with_the_table(need, engine):
    require(need, engine)
    body = (paragraph("Z"), table(9, 2), paragraph("Z"), table(9, 14), paragraph("Z"))
    pdf = pdf_bytes(document(sheet(*body), style="textbook", engine=engine), "tables")
    heights = [box[3] - box[1] for _, character, box in glyphs(pdf) if character == "Z"]
    assert heights == pytest.approx([heights[0]] * 3, abs=0.05)


@pytest.mark.parametrize("engine", ["embedded", "pdflatex"])
def test_a_question_shares_its_page_with_its_heading_its_table_and_room_to_work(need, engine):
    require(need, engine)
    sheets = [
        sheet(
            Room(8 + n),
            id=f"Head{n}:",
            statement=(paragraph(f"Ask{n}."), table(2, n % 4 + 1, lambda *_, n=n: f"Cell{n}.")),
        )
        for n in range(16)
    ]
    made = document(*sheets, style="textbook", engine=engine)
    pdf = pdf_bytes(made, "questions")
    for page in pages(pdf):
        assert set(re.findall(r"Head(\d+):", page)) == set(re.findall(r"Cell(\d+)", page))
    look = look_of(made.settings)
    assert min(box[1] for _, _, box in glyphs(pdf)) > look.bottom + 8 * look.baseline


@pytest.mark.parametrize(("style", "engine"), [("handwritten", "embedded"), ("textbook", "pdflatex")])
def test_a_long_table_repeats_its_head_and_keeps_every_row(need, style, engine):
    require(need, engine)
    long = table(2, 150, lambda row, column: f"r{row}c{column}", caption=(Run("Readings"),))
    made = document(sheet(paragraph(SENTENCE * 12), long), style=style, engine=engine)
    printed = pages(pdf_bytes(made, "table"))
    assert len(printed) > 2
    assert [page.count("Head0") for page in printed] == [1] * len(printed)
    assert re.findall(r"r(\d+)c1", "".join(printed)) == [str(row) for row in range(150)]
