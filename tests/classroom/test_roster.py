import pytest

from calcsheet import CalcsheetError, CalcsheetWarning
from calcsheet.classroom import Student, read_roster

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (881)
,,,,,Manual Posting
    Points Possible,,,,,10.00
"One, Student",5001,0042,one,CE 331,9
"Student, Test",5009,,8f3a,CE 331,
"""


@pytest.fixture
def roster(tmp_path):
    def read(text, id_column=None):
        path = tmp_path / "roster.csv"
        path.write_text(text, encoding="utf-8")
        return [(student.id, student.name) for student in read_roster(path, id_column)]

    return read


@pytest.mark.parametrize(
    "text",
    [
        "id,name\n0042,Student One\n",
        "student,name\n0042,Student One\n",
        "Student,ID\nStudent One,0042\n",
        "Student\n\nNAME;Student_ID\n;\nStudent One; 0042\n",
        '"First name","Last name","ID number",Institution,"Email address"\nStudent,One,0042,,one@example.org\n',
        "First name\tSurname\tID number\tUsername\nStudent\tOne\t\t0042\n",
        'id,name\n="0042",Student One\n',
    ],
)
def test_the_usual_columns_are_found(roster, text):
    assert roster(text) == [("0042", "Student One")]


def test_a_canvas_export_gives_the_institutions_ids_and_says_what_it_left_out(roster):
    with pytest.warns(CalcsheetWarning, match=r"roster.csv:5: Canvas's test student"):
        assert roster(CANVAS) == [("0042", "One, Student")]


def test_another_column_can_be_chosen(roster):
    assert roster("id,badge\n1,A7\n", "Badge") == [("A7", "")]


def test_names_serve_where_there_are_no_ids(roster):
    assert roster("Name\nStudent One\n") == [("Student One", "Student One")]
    assert roster("First name,Last name\nStudent,One\n") == [("Student One", "Student One")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\nab1,One\nx,Two\nAB1,Three\n", r"row 4: duplicate student 'AB1', who is in row 2"),
        ("id,name,email\n1,One,a@example.org\n,Two,b@example.org\n", "row 3: the student has no id"),
        ("id,name\n1.23457E+11,One\n", "row 2: a spreadsheet has rounded"),
        ("id,name\n1,One, Student\n", "row 2: there are 3 cells"),
        ("id,name\n", "no students' ids"),
        ("0042\n0043\n", "no header was found"),
        ("id,ID\n1,2\n", "two columns are headed"),
    ],
)
def test_a_fault_names_its_row_and_cause(roster, text, message):
    with pytest.raises(CalcsheetError, match=message):
        roster(text)


def test_every_faulty_row_is_reported_at_once(roster):
    with pytest.raises(CalcsheetError, match=r"(?s)row 3.*row 4"):
        roster("id,name\n1,One\n1,Two\n,Three\n")


@pytest.mark.parametrize("id", ["0042", "a.b@example.org", "Student One", "élève-7"])
def test_a_plain_id_is_its_files_name(id):
    assert Student(id).pdf == f"{id}.pdf"


def test_any_other_id_gets_a_safe_name_of_its_own():
    ids = [
        "../x",
        "..\\x",
        "/etc/x",
        "C:x",
        "..",
        ".hidden",
        "-rf",
        "NUL",
        "con.a",
        "a?",
        "a*",
        "x.",
        "é" * 200,
    ]
    names = [Student(id).pdf for id in ids]
    assert len(set(names)) == len(ids)
    for name in names:
        assert not set(name) & set('/\\:*?"<>|') and name[0] not in ".-" and len(name.encode()) < 200
        assert name.partition(".")[0].lower() not in ("nul", "con")
