"""What goes beside what, and where a page may end."""

from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Heading, Inset, Run, Table
from calcsheet.publish.layout import Layout
from calcsheet.publish.look import look_of
from tests.publish.printed import document, line, paragraph, sheet, terms

STEP = line("x", "a+b", "1+2", "3")
GIVENS = tuple(line(name, r"1200\text{ kip}") for name in "abcdef")


def laid_out(problem, abreast=True, style="textbook"):
    made = document(problem, style=style)
    return Layout(made, look_of(made.settings), str, abreast).sheet(problem)


def kinds(placed):
    return [item.block.kind for item in placed]


def table(columns, rows=3):
    cells = ((Run("1000.25"),),) * columns
    return Table(cells, (cells,) * rows, ("right",) * columns)


def test_answers_share_a_row_and_stay_with_the_step_before_them():
    step, answers, _ = laid_out(
        sheet(STEP, line("x", "3", boxed=True), line("y", "4", boxed=True), paragraph("Done."))
    )
    assert step.keep
    assert answers.block.boxed
    assert len(answers.block.cells) == 2


def test_an_answer_with_a_note_keeps_its_note_and_its_own_row():
    _, noted = laid_out(sheet(line("x", "3", boxed=True), line("y", "4", boxed=True, note="upward")))
    assert (noted.block.boxed, noted.block.note) == (True, "upward")


def test_givens_fill_their_rows_evenly():
    assert [len(item.block.cells) for item in laid_out(sheet(givens=GIVENS))] == [3, 3]


def test_a_bare_part_or_case_opens_what_follows_it():
    worked, said, case = laid_out(
        sheet(
            Heading("part", "(a)"),
            STEP,
            Heading("part", "(b)"),
            paragraph("In words."),
            Heading("case", "Case 1"),
            Inset((STEP,)),
        )
    )
    assert (worked.lead, case.lead) == ("(a)", "Case 1")
    assert (said.block.mark, said.block.spans) == ("(b)", (Run("In words."),))
    assert case.indent > worked.indent


def test_a_procedure_with_symbols_of_its_own_is_set_in_and_apart():
    before, first, second, after = laid_out(sheet(STEP, Inset((STEP, STEP)), STEP))
    assert first.indent == second.indent > before.indent == after.indent
    assert first.above == after.above > second.above


def test_a_part_whose_name_is_too_long_to_hang_keeps_its_line():
    assert kinds(laid_out(sheet(Heading("part", "(viii)"), STEP))) == ["part", "line"]


def test_words_are_nearer_to_the_working_that_they_lead_to():
    _, words, after = laid_out(sheet(STEP, paragraph("Next:"), STEP))
    assert words.above > after.above
    assert words.keep


def test_a_narrow_table_goes_beside_the_givens_where_the_engine_can_do_that():
    problem = sheet(statement=(paragraph("Ask."), table(2)), givens=GIVENS[:1], find=(read_latex("x"),))
    assert kinds(laid_out(problem)) == [
        "paragraph",
        "split",
        "beside",
        "paragraph",
        "split",
        "table",
        "split",
    ]
    assert kinds(laid_out(problem, abreast=False)) == ["paragraph", "table", "beside", "paragraph"]


def test_two_narrow_tables_share_a_row_but_wide_or_long_ones_do_not():
    assert kinds(laid_out(sheet(statement=(table(2), table(2))))) == ["split", "table"] * 2 + ["split"]
    assert kinds(laid_out(sheet(statement=(table(2), table(8))))) == ["table", "table"]
    assert kinds(laid_out(sheet(statement=(table(2, 40),), givens=GIVENS[:1]))) == ["table", "beside"]


def test_a_long_run_of_answers_may_run_over_a_page():
    placed = laid_out(sheet(*[line("x", terms(3), boxed=True, note="n")] * 60))
    # Twenty boxes of two lines each would fill most of a page.
    assert "k" * 20 not in "".join("k" if item.keep else " " for item in placed)


def test_the_values_that_open_a_case_stay_with_its_working():
    opening, *_ = laid_out(
        sheet(Heading("case", "Case 3"), Inset((line("L", "30"), STEP, STEP, STEP))), style="handwritten"
    )
    assert (opening.lead, opening.keep) == ("Case 3", True)


def test_givens_with_a_dot_in_their_unit_share_rows():
    givens = tuple(line(name, r"7.5\text{ kJ/(kg·K)}") for name in "abcd")
    assert set(kinds(laid_out(sheet(givens=givens)))) == {"beside"}
