import datetime

import openpyxl
import pytest

from calcsheet import CalcsheetError, CalcsheetWarning
from calcsheet.classroom import Assignment, Student
from calcsheet.classroom.record import Dealt
from calcsheet.classroom.responses import read_responses
from calcsheet.classroom.values import Written

HEAD = "student,problem,name,response\n"
ASKED = {"4-1": ["M_u", "a", "A"], "1.10": ["P"]}
STUDENTS = (
    Student("0042", "Student One", {"Email": "one@example.org"}),
    Student("x7", "Student Two"),
    Student("007", "Student Two"),
    Student("07"),
)
HAND = {id: Dealt({}, dict.fromkeys(names, Written("1", ""))) for id, names in ASKED.items()}
ASSIGNMENT = Assignment(
    (), "", {}, {}, dict.fromkeys(ASKED, ""), STUDENTS, {each.id: HAND for each in STUDENTS}
)
CLEAN = {("0042", "4-1", "M_u"): "204 kip-ft", ("0042", "1.10", "P"): "3 kip"}


def texts(responses):
    return {(id, *asked): each.text for id, own in responses.given.items() for asked, each in own.items()}


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        (tmp_path / "r.csv").write_text(text, encoding="utf-8")
        return read_responses(tmp_path / "r.csv", ASSIGNMENT)

    return from_text


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "0042,4-1,M_u,204 kip-ft\n0042,1.10,P,3 kip\nx7,4-1,a,\n",
        "Week 4\n\nRESPONSE;Name;Problem;Student ID\n204 kip-ft;Mu;4-1;0042\n;;;\n3 kip;p;Problem 1.10;0042\n",
        HEAD + "42,1-Apr,M_u,204 kip-ft\n42.0,1.1,,3 kip\n",
        HEAD + "0042,4/1/2027,M_u,204 kip-ft\n0042,1.10,P,\nONE@example.org,1.10,P,3 kip\n",
        "student,problem,name,value,unit\n0042,4-1,M_u,204,kip-ft\n0042,1.10,P,3,kip\n",
        "student,name,question,answer,response\n0042,One,4-1,M_u,204 kip-ft\n0042,One,1.10,P,3 kip\n",
        "student,problem,name,answer\n0042,4-1,M_u,204 kip-ft\n0042,1.10,P,3 kip\n",
        "student,4-1 M_u,4-1 a,1.10 P\n0042,204 kip-ft,,3 kip\n",
        "ID,Name,4-1.M_u,1.10:P\n0042,Someone Else,204 kip-ft,3 kip\n",
        "Timestamp,Email Address,M_u (4-1),Problem 1.10\nMonday,one@example.org,204 kip-ft,3 kip\n",
        "Last name,First name,M_u (kip-ft),P [kN]\nOne,Student,204,3 kip\n",
        "student,problem,M_u,P\n0042,4-1,204 kip-ft,\n0042,1.10,,3 kip\n",
    ],
)
def test_every_shape_gives_the_same_responses(read, text):
    responses = read(text)
    assert (texts(responses), responses.faults) == (CLEAN, [])


def test_a_workbook_whose_ids_became_numbers_and_dates_is_read(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(HEAD.strip().split(","))
    book.active.append([42, datetime.date(2027, 4, 1), "M_u", "204 kip-ft"])
    book.active.append([42, 1.1, "P", "3 kip"])
    book.save(tmp_path / "r.xlsx")
    assert texts(read_responses(tmp_path / "r.xlsx", ASSIGNMENT)) == CLEAN


def test_names_that_differ_only_in_case_are_kept_apart(read):
    found = texts(read("student,4-1 A,4-1 a\nx7,big,small\n"))
    assert found == {("x7", "4-1", "A"): "big", ("x7", "4-1", "a"): "small"}


def test_thousands_that_were_not_quoted_are_put_together_again(read):
    assert list(texts(read(HEAD + "x7,4-1,M_u,2,553 kip-in\n")).values()) == ["2,553 kip-in"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("99,4-1,a,1", "row 2: unknown student '99'"),
        ("7,4-1,a,1", "row 2: the student '7' may be 007 or 07"),
        ("Student Two,4-1,a,1", "row 2: the student 'Student Two' may be 007 or x7"),
        (",4-1,a,1", "row 2: there is no student's id"),
        ("x7,4-9,a,1", "row 2: the problem '4-9' was not assigned"),
        ("x7,4-1,V_u,1", "row 2: problem 4-1 does not ask x7 for 'V_u'"),
        ("x7,4-1,a,1 in,late", "row 2: there are 5 cells"),
    ],
)
def test_a_row_that_cannot_be_placed_is_reported_and_the_rest_count(read, row, message):
    responses = read(f"{HEAD}{row}\n0042,4-1,M_u,204 kip-ft\n0042,1.10,P,3 kip\n")
    assert texts(responses) == CLEAN
    assert [message in fault.message for fault in responses.faults] == [True]


def test_an_unknown_student_is_reported_once(read):
    (fault,) = read(HEAD + "99,4-1,a,1\n99,4-1,A,1\n99,1.10,P,1\n").faults
    assert fault.message == "row 2: unknown student '99' (also in rows 3, 4)"


def test_responses_that_disagree_are_reported_and_neither_counts(read):
    responses = read("student,M_u,P\nx7,1 kip-ft,2 kip\nX7,5 kip-ft,2 kip\n")
    assert "row 3: duplicate student 'x7'" in responses.faults[0].message
    assert [bool(each.conflict) for each in responses.given["x7"].values()] == [True, False]


def test_a_row_that_is_repeated_counts_once_with_a_warning(read):
    with pytest.warns(CalcsheetWarning, match="row 3: duplicate student 'x7'"):
        assert not read(HEAD + "x7,4-1,a,1 in\n" * 2).faults


def test_a_column_that_is_not_marked_is_named(read):
    with pytest.warns(CalcsheetWarning, match="not marked: '4-2 M_u'"):
        read("student,4-1 M_u,4-2 M_u\nx7,1,2\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student,4-1\nx7,1\n", "the heading '4-1' may mean"),
        ("student,mark\nx7,1\n", "no column is headed by"),
    ],
)
def test_headings_that_name_no_one_answer_are_refused(read, text, message):
    with pytest.raises(CalcsheetError, match=message):
        read(text)


def test_one_students_decimal_commas_do_not_change_how_another_is_read(read):
    assert read(HEAD + 'x7,4-1,a,"1,5 in"\n0042,4-1,a,2.5 in\n').decimal_commas == {"x7"}
    assert "0042" in read("student;a\n0042;3,098 in\n").decimal_commas
