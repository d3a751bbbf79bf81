"""Numbers, citations and editions."""

import pytest
from msgspec.structs import replace

from calcsheet.errors import CalcsheetWarning, ProblemError
from calcsheet.model.settings import Settings
from calcsheet.notation.sheet import Cite, Paragraph, Room, Run, Table
from calcsheet.publish.compose import compose
from calcsheet.publish.pdf import pdf_bytes
from calcsheet.publish.tex import tex_files
from tests.publish.printed import line, pages, paragraph, sheet, squeezed

LOADS = Table((), (), (), (Run("Loads"),), label="loads")


def cites(label):
    return Paragraph((Cite(label),))


@pytest.mark.parametrize(
    ("ids", "numbers"),
    [
        ([["3-1", "3-2"], ["4.1"]], ["3", "4"]),
        ([["3-1", "4-2"], ["5-1"]], ["1", "2"]),
        ([["4-1"], ["3-1"]], ["1", "2"]),
        ([["S1"], ["S2"]], ["1", "2"]),
        ([[], ["4-1"]], ["4"]),
        ([[], ["S2"]], ["2"]),
    ],
)
def test_a_chapter_takes_its_number_from_its_problems_where_they_agree(ids, numbers):
    chapters = [("Title", [sheet(id=id) for id in chapter]) for chapter in ids]
    assert [chapter.number for chapter in compose(chapters, Settings()).chapters] == numbers


def test_a_citation_means_its_own_problems_label_first():
    sheets = [sheet(LOADS, cites("loads"), id=id) for id in ("4-1", "4-2")]
    made = compose([("Beams", sheets)], Settings())
    assert [each.body[1].spans[0].text for each in made.sheets] == ["Table 4.1", "Table 4.2"]


def test_a_citation_of_nothing_offers_the_nearest_label():
    with pytest.raises(ProblemError, match=r"(?s)'lods'.*'loads'"):
        compose([("", [sheet(LOADS, cites("lods"))])], Settings())


@pytest.mark.parametrize(
    ("edition", "counts"), [("solutions", (1, 1, 1)), ("questions", (1, 0, 0)), ("answers", (0, 0, 1))]
)
def test_each_edition_prints_its_own_parts_once(edition, counts):
    problem = sheet(paragraph("Reasoning"), line("x", "7531", boxed=True), statement=(paragraph("Asking"),))
    made = compose([("", [replace(problem, key=(line("x", "7531"),))])], Settings(edition=edition))
    for text in (squeezed("".join(pages(pdf_bytes(made, "a")))), tex_files(made, "a")["a.tex"].decode()):
        assert tuple(map(text.count, ("Asking", "Reasoning", "7531"))) == counts


def test_a_longer_problem_gets_more_room_to_work():
    sheets = [sheet(*[line("x", "1")] * count) for count in (1, 10, 500)]
    made = compose([("", sheets)], Settings(edition="questions"))
    assert [each.body for each in made.sheets] == [(Room(6),), (Room(12),), (Room(24),)]


def test_short_questions_share_a_page():
    steps = [*[line("x", "1")] * 6, line("x", "1", boxed=True)]
    sheets = [
        sheet(*steps, id=id, statement=(paragraph("Find x."),), givens=(line("a", "2"),)) for id in "1234"
    ]
    assert len(pages(pdf_bytes(compose([("", sheets)], Settings(edition="questions")), "q"))) == 2


def test_a_question_may_not_cite_what_only_the_solution_shows():
    chapters = [("", [sheet(LOADS, statement=(cites("loads"),))])]
    assert compose(chapters, Settings()).sheets[0].statement[0].spans[0].text == "Table 1"
    with pytest.raises(ProblemError, match=r"(?s)cites 'loads'.*statement=True"):
        compose(chapters, Settings(edition="questions"))


def test_a_question_that_cites_a_problem_which_is_left_out_is_warned_of():
    with pytest.warns(CalcsheetWarning, match="problem 1 cites 'loads'"):
        compose([("", [sheet(statement=(cites("loads"),))])], Settings(edition="questions"), whole=False)


@pytest.mark.parametrize(("count", "contents"), [(10, False), (41, True)])
def test_only_a_long_answer_key_has_a_title_page_and_contents(count, contents):
    sheets = [replace(sheet(id=str(id)), key=(line("x", "1"),)) for id in range(count)]
    made = compose([("", sheets)], Settings(edition="answers", date="May"), book=True)
    texts = pages(pdf_bytes(made, "key"))
    assert ("Contents" in "".join(texts)) == contents
    assert "Answers" in texts[0]


def test_the_chapters_of_an_answer_key_share_a_page():
    chapters = [(title, [replace(sheet(), key=(line("x", "1"),))]) for title in ("Beams", "Columns")]
    assert len(pages(pdf_bytes(compose(chapters, Settings(edition="answers")), "key"))) == 1
