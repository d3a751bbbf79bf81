import enum
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from calcsheet import CalcsheetError, CalcsheetWarning, classroom, load
from calcsheet.classroom import Student
from calcsheet.classroom.sheets import build_for_student


def span_of(assigned, student):
    return int(assigned.assignment.hands[student]["4-1"].givens["ell"].value)


def test_each_student_gets_a_sheet_and_a_key_with_their_own_numbers(course):
    assigned = course.assign([Student("0042", "Student One"), "0043", "0044"], seed="autumn")
    assert len({span_of(assigned, id) for id in ("0042", "0043", "0044")}) > 1
    ell = span_of(assigned, "0042")
    first, second, *_ = course.rows("key.csv")
    assert list(first.values()) == ["0042", "4-1", "M_u", f"{ell**2 / 4:g}", "kip*ft"]
    assert float(second["value"]) == pytest.approx(ell**2 / 3.2)
    assert course.rows("responses.csv")[0] == {
        "student": "0042",
        "problem": "4-1",
        "name": "M_u",
        "response": "",
    }
    sheet, key = (" ".join(course.pages(f"{kind}/0042.pdf")) for kind in ("sheets", "keys"))
    assert "Student One (0042)" in sheet and f"spans {ell} ft" in sheet
    assert "kip·ft" in key and "kip·ft" not in sheet
    own = [page for id in ("0042", "0043", "0044") for page in course.pages(f"sheets/{id}.pdf")]
    assert course.pages("sheets.pdf") == own


@pytest.mark.filterwarnings("ignore:nothing varies")
def test_students_who_share_their_numbers_are_counted(course):
    assert "2 of them have the same numbers" in str(course.assign(only=["1.10"], givens={"b": "1 ft"}))


def test_for_two_sided_printing_each_student_starts_a_leaf(course):
    course.assign(only=["4-1"], duplex=True)
    assert [bool(page) for page in course.pages("sheets.pdf")] == [True, False, True, False]


def test_a_late_student_changes_no_one_else_and_takes_the_seed_and_style_on_record(course):
    course.assign(seed="autumn")
    before = course.files()
    assigned = course.assign(["0001", "0043", "0042"], settings={})
    after = course.files()
    assert assigned.assignment.seed == "autumn"
    assert all(after[name] == before[name] for name in before if name.startswith(("sheets/", "keys/")))
    assert course.rows("responses.csv")[0]["student"] == "0001"


@pytest.mark.parametrize("replace", [False, True])
def test_the_problems_and_givens_that_were_chosen_are_remembered(course, replace):
    first = course.assign(only=["4-1"], givens={"w": "3 kip/ft"}).assignment
    again = course.assign(["0042", "0043", "0044"], replace=replace).assignment
    assert again.hands["0042"] == first.hands["0042"]
    assert list(again.hands["0044"]) == ["4-1"] and again.hands["0044"]["4-1"].givens["w"].value == "3"


def test_a_student_who_has_left_the_roster_can_still_be_marked(course):
    course.assign()
    with pytest.warns(CalcsheetWarning, match="stay on record.*0042"):
        course.assign(["0043"])
    assert {row["student"] for row in course.rows("key.csv")} == {"0042", "0043"}


def test_responses_and_marks_are_never_overwritten(course):
    course.assign()
    responses = (course.folder / "responses.csv").read_bytes().replace(b"M_u,", b"M_u,7 kip-ft", 1)
    (course.folder / "responses.csv").write_bytes(responses)
    (course.folder / "marks.csv").write_bytes(b"mine")
    with pytest.warns(CalcsheetWarning, match="responses.blank.csv"):
        course.assign(["0042", "0043", "0044"], seed="other", replace=True)
    files = course.files()
    assert (files["responses.csv"], files["marks.csv"]) == (responses, b"mine")
    assert course.rows("responses.blank.csv")[-1]["student"] == "0044"


@pytest.mark.parametrize(
    ("edit", "options", "message"),
    [
        ((), {"seed": "other"}, "its seed is ''"),
        ((), {"only": ["4-1"]}, "its problems are 4-1, 1.10"),
        ((), {"givens": {"w": "3 kip/ft"}}, "no --set"),
        ((), {"students": ["42", "43"]}, "'0042', whom the roster calls '42'"),
        (("w=2", "w=3"), {}, "the given w was 2 kip/ft, and is now 3 kip/ft"),
    ],
)
def test_numbers_that_were_handed_out_are_not_changed_unasked(course, edit, options, message):
    course.assign()
    before = course.files()
    if edit:
        course.edit(*edit)
    with pytest.raises(CalcsheetError, match=f"(?s){message}.*--replace"):
        course.assign(**options)
    assert course.files() == before


def test_replacing_keeps_the_old_record_and_no_old_sheet(course):
    course.assign()
    record = course.files()["assignment.json"]
    course.assign(["0043"], seed="other", replace=True)
    files = course.files()
    assert files["assignment.previous.json"] == record and "sheets/0042.pdf" not in files


def test_one_students_failure_loses_no_one_else(course):
    ids = ["a", "b", "c", "d"]
    spans = {id: span_of(each, id) for each in [course.assign(ids)] for id in ids}
    course.edit("M_u / 0.8", f"M_u * ft / (ell - {spans['a']} * ft)")
    assigned = course.assign(ids, replace=True)
    spared = [id for id in ids if spans[id] != spans["a"]]
    assert spared and [each.id for each in assigned.students] == spared
    assert "student a has no sheet: division by zero" in str(assigned.faults[0])
    assert f"ell = {spans['a']} ft" in str(assigned.faults[0])
    assert sorted(path.stem for path in (course.folder / "sheets").iterdir()) == spared


def test_a_requirement_that_nothing_meets_stops_everything(course):
    course.edit("    A = b**2", '    require(b > 5 * ft, "wide")\n    A = b**2')
    with pytest.raises(CalcsheetError, match=r"no draw of problem 1\.10 passes: all 31"):
        course.assign()
    assert not course.folder.exists()


def test_the_author_hears_of_what_is_amiss(course):
    course.edit("    A = b**2", "    require(b < 11 * inch)\n    A = b**2")
    course.edit("40 * inch, 1 * inch", "400 * inch, 1 * inch")
    course.edit("answer(M_u, M_n)", "x = unknown(ft)\n    V = w * x\n    answer(M_u, V)")
    course.edit("problem, require", "problem, require, unknown")
    with pytest.warns(CalcsheetWarning) as heard:
        course.assign(givens={"ell": "20 ft"})
    said = "\n".join(str(each.message) for each in heard)
    assert "nothing varies in problem 4-1" in said and "few draws of problem 1.10" in said
    assert "V of problem 4-1 is a formula" in said


def test_a_problem_that_is_random_by_itself_is_refused(course):
    course.edit("A = b**2", "import random\n    A = random.random() * b**2")
    with pytest.raises(CalcsheetError, match="other numbers when they were worked again"):
        course.assign()


def test_an_interrupted_run_can_be_run_again(course):
    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        course.assign(seed="autumn", done=interrupt)
    first = course.files()["sheets/0042.pdf"]
    with pytest.raises(CalcsheetError, match="unfinished"):
        course.grade("student\n")
    assert len(course.assign().students) == 2
    assert course.files()["sheets/0042.pdf"] == first


def test_students_text_stays_text_and_inside_the_folder(course):
    name = r"#x $a$ <b> \input{y} *z*"
    course.assign([Student("../../out", name), "=1+1", "@x"], only=["1.10"])
    assert sorted(path.name for path in course.root.iterdir()) == ["homework", "week4.py"]
    assert name in course.pages("sheets.pdf")[0]
    assert [row["student"] for row in course.rows("key.csv")] == ["../../out", "'=1+1", "'@x"]
    assert classroom.grade(course.folder, course.folder / "key.csv", feedback=False).totals["=1+1"] == 2


def test_any_executor_gives_the_same_files(course):
    course.assign()
    before = course.files()
    with ThreadPoolExecutor(2) as pool:
        course.assign(executor=pool, replace=True)
    assert all(course.files()[name] == before[name] for name in before if name != "sheets.pdf")


def test_a_process_that_dies_takes_only_its_student_with_it(course):
    ids = [f"s{number}" for number in range(16)]
    hands = course.assign(ids, only=["1.10"]).assignment.hands
    widths = {id: hands[id]["1.10"].givens["b"].value for id in ids}
    doomed = next(id for id in ids if list(widths.values()).count(widths[id]) == 1)
    course.edit("    A = b**2", f"    if b == {widths[doomed]} * inch:\n        os._exit(1)\n    A = b**2")
    course.edit("from calcsheet import", "import os\nfrom calcsheet import")
    # A choice of this kind cannot be sent to a process as it is.
    settings = {"style": enum.StrEnum("Style", ["textbook"]).textbook}
    assigned = course.assign(ids, only=["1.10"], replace=True, jobs=2, settings=settings)
    assert [fault.message for fault in assigned.faults] == [
        f"student {doomed} has no sheet: the process died"
    ]
    assert len(assigned.students) == 15


@pytest.mark.parametrize(("edition", "kind"), [("questions", "sheets"), ("solutions", "keys")])
def test_build_gives_the_same_sheet_as_assign(course, edition, kind):
    course.assign([Student("0042", "Student One")], seed="autumn")
    manual = load(course.file).with_settings(edition=edition, style="textbook")
    named = manual.with_settings(student="Student One")
    (elsewhere,) = build_for_student(named, "0042", "autumn", {}, course.root / "build", ["pdf"])
    (inside,) = build_for_student(manual, "0042", None, {}, course.folder, ["pdf"])
    assert elsewhere.read_bytes() == inside.read_bytes() == course.files()[f"{kind}/0042.pdf"]


def test_the_record_says_what_each_student_was_given(course):
    course.assign(["0042"], givens={"w": "3 kip/ft"})
    record = json.loads(course.files()["assignment.json"])
    assert (record["format"], record["fixed"]) == (1, {"w": "3 kip/ft"})
    assert record["students"][0]["problems"]["4-1"]["givens"]["w"] == {"value": "3", "unit": "kip/ft"}
