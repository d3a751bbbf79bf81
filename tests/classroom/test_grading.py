import json
import shutil

import pytest

from calcsheet import CalcsheetError, CalcsheetWarning, classroom
from calcsheet.classroom import Student

# With a 20 ft span M_u is 100 kip·ft and M_n is 125 kip·ft. The plate's area is 144 in.².
FIXED = {"ell": "20 ft", "b": "12 in"}
RETURNED = """student,M_u,M_n,A
0042,100 k-ft,"1,500 kip-in",1 ft2
0043,1200 k-ft,1500 k-ft,=A1
0044,1200 k-ft,,144 in2
"""
# Format 1, as the first release wrote it. Every later release must open it.
FORMAT_1 = """{"format": 1, "sources": ["../week4.py", "/gone/week4.py"], "seed": "autumn",
 "fixed": {"w": "4 kip/ft"}, "settings": {"style": "textbook"}, "problems": {"4-1": "00"},
 "students": [{"id": "0042", "name": "Student One", "columns": {"ID": "0042"}, "problems": {"4-1": {
  "givens": {"ell": {"value": "20", "unit": "ft"}, "w": {"value": "4", "unit": "kip/ft"}},
  "answers": {"M_u": {"value": "200", "unit": "kip*ft"}, "M_n": {"value": "250", "unit": "kip*ft"}}}}}]}
"""

pytestmark = pytest.mark.filterwarnings("ignore:nothing varies")


@pytest.fixture
def assigned(course):
    course.assign([Student("0042", "Élève One"), Student("0043", "=Two"), "0044"], givens=FIXED)
    return course


def test_marks_totals_and_the_summary_are_written(assigned):
    graded = assigned.grade(RETURNED)
    marks = assigned.rows("marks.csv")
    assert list(marks[0]) == ["student", "problem", "name", "verdict", "points", "comment"]
    assert [(row["verdict"], row["points"]) for row in marks] == [
        *(("right", "1"), ("right", "1"), ("right", "2")),
        *(("wrong", "0"), ("follow-through", "1"), ("unreadable", "0")),
        *(("wrong", "0"), ("blank", "0"), ("right", "2")),
    ]
    assert [list(row.values()) for row in assigned.rows("totals.csv")] == [
        ["0042", "Élève One", "", "4", "4", "100.0"],
        ["0043", "'=Two", "", "1", "4", "25.0"],
        ["0044", "", "", "2", "4", "50.0"],
    ]
    worst = assigned.rows("summary.csv")[0]
    assert (worst["name"], worst["missed"]) == ("M_u", "2") and "factor of 12" in worst["commonest comment"]
    assert "the mean is 2.3 of 4 points" in str(graded) and not graded.faults


def test_the_summary_counts_only_those_who_responded_and_says_how_many_shared_a_comment(course):
    course.assign(["1", "2", "3", "4", "5"], only=["4-1"], givens={"ell": "20 ft"})
    with pytest.warns(CalcsheetWarning, match="no responses from 5"):
        graded = course.grade("student,M_u\n1,100\n2,100\n3,50 kip-ft\n4,100 kip-ft\n")
    assert "the mean is 0.2 of 2 points among the 4 who responded" in str(graded)
    assert '3 of 4: 3 wrong; 2 were told "The unit is missing; in kip·ft' in str(graded)
    row = course.rows("summary.csv")[1]
    assert (row["missed"], row["times"]) == ("3", "2") and "in kip-ft" in row["commonest comment"]


def test_feedback_shows_each_response_as_text_beside_the_answer(assigned):
    assigned.grade(RETURNED.replace("=A1", "#x $a$ <b>\x07"), feedback=True)
    (page,) = assigned.pages("feedback/0043.pdf")
    for words in (
        "=Two (0043)",
        "1200 k-ft 100 kip·ft wrong",
        "factor of 12",
        "would give 1500 kip·ft",
        "#x $a$ <b>?",
        "Total: 1 of 4",
    ):
        assert words in page


def test_a_canvas_roster_gets_totals_in_canvas_columns(course):
    roster = course.root / "canvas.csv"
    roster.write_text(
        'Student,ID,SIS User ID,SIS Login ID,Section\n"One, A",5001,0042,one,CE 1\n', encoding="utf-8"
    )
    course.assign(roster, givens=FIXED)
    course.grade("SIS Login ID,A\none,144 in2\n")
    assert course.files()["totals.canvas.csv"].decode().splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,homework",
        "Points Possible,,,,,4",
        '"One, A",5001,0042,one,CE 1,2',
    ]


def test_an_unknown_student_and_a_silent_one_are_both_reported(assigned):
    with pytest.warns(CalcsheetWarning, match="no responses from 0044"):
        graded = assigned.grade(RETURNED.replace("0044", "0099"))
    assert "row 4: unknown student '0099'" in str(graded.faults[0])
    assert graded.totals == {"0042": 4, "0043": 1, "0044": 0}


def test_marks_that_were_changed_by_hand_are_kept(assigned):
    (assigned.folder / "marks.csv").write_bytes(b"mine")
    assigned.grade(RETURNED)
    assigned.grade(RETURNED)
    assert assigned.files()["marks.previous.csv"] == b"mine"


def test_responses_are_never_overwritten_by_a_report(assigned):
    (assigned.folder / "summary.csv").write_text(RETURNED, encoding="utf-8")
    with pytest.raises(CalcsheetError, match="would be overwritten"):
        classroom.grade(assigned.folder, assigned.folder / "summary.csv")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("/ 0.8", "/ 0.9", "the answer M_n was"),
        ("w=2", "w=3", "the given w was 2 kip/ft"),
        ("grid(18 * ft, 26 * ft", "grid(28 * ft, 36 * ft", "the given ell was"),
        ("answer(M_u, M_n)", "answer(M_u)", "no longer has the answer M_n"),
        ("answer(M_u, M_n)", "answer(M_u, M_n, w)", "now asks for w"),
        ('"4-1"', '"4-2"', "has no problem '4-1'"),
        ("/ 0.8", "/ 0", "division by zero"),
    ],
)
def test_problems_that_have_changed_are_not_marked_against(course, old, new, cause):
    course.assign(["0042"])
    course.edit(old, new)
    with pytest.raises(CalcsheetError, match=f"have changed since they were assigned.*{cause}"):
        course.grade("student,M_u\n0042,1 kip-ft\n")
    assert "marks.csv" not in course.files()


def test_an_edit_that_keeps_the_numbers_is_noted_and_its_tolerance_counts(assigned):
    assigned.edit("points=2", "points=3, tolerance=0.1")
    assigned.edit("M_u / 0.8", "(M_u / 0.8).to(kip * inch)")
    with pytest.warns(CalcsheetWarning, match="has changed since it was assigned"):
        assert assigned.grade(RETURNED.replace("144 in2", "150 in2")).totals["0044"] == 3


def test_the_folder_and_the_problems_can_move(assigned, tmp_path_factory):
    returned = assigned.root / "returned.csv"
    returned.write_text(RETURNED, encoding="utf-8")
    alone = shutil.copytree(assigned.folder, tmp_path_factory.mktemp("alone") / "homework")
    together = shutil.copytree(assigned.root, tmp_path_factory.mktemp("together") / "course")
    assert classroom.grade(alone, returned, feedback=False).totals["0042"] == 4
    assigned.file.unlink()
    assert classroom.grade(together / "homework", returned, feedback=False).totals["0042"] == 4
    with pytest.raises(CalcsheetError, match="--problems"):
        classroom.grade(alone, returned)
    assert (
        classroom.grade(alone, returned, problems=together / "week4.py", feedback=False).totals["0042"] == 4
    )


@pytest.mark.filterwarnings("ignore:the file of problem")
def test_a_record_of_the_first_format_is_marked(course):
    course.folder.mkdir()
    (course.folder / "assignment.json").write_text(FORMAT_1, encoding="utf-8")
    assert course.grade("student,M_u,M_n\n0042,200 kip-ft,1 kip-ft\n").totals == {"0042": 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "is not an assignment"),
        (FORMAT_1[:100], "is damaged"),
        ("[]", "is damaged"),
        (FORMAT_1.replace('"seed"', '"other"'), "is damaged: 'seed' is missing"),
        (FORMAT_1.replace('"0042", "name"', '42, "name"'), "is damaged"),
        (json.dumps({"format": 2}), "(?s)is in format 2.*upgrade"),
    ],
)
def test_a_record_that_cannot_be_used_says_why(course, text, message):
    course.folder.mkdir()
    if text:
        (course.folder / "assignment.json").write_text(text, encoding="utf-8")
    with pytest.raises(CalcsheetError, match=message):
        course.grade(RETURNED)
