"""`calcsheet audit`: its inputs, its outputs and its exit status."""

import json
from pathlib import Path

import pytest

NOTES = "# Problem 1\n\n$$2 \\times 3 = 6$$\n\n$$4 \\times 5 = 25$$\n"
BROKEN = "@problem('9')\ndef broken(a=1 * ft):\n    b = a + 1 * kip\n"


def test_a_wrong_line_is_listed_for_editors_and_fails(write, run):
    status, text, _ = run("audit", write(NOTES, "notes.md"))
    finding, summary = text.splitlines()
    assert status == 1
    assert finding.startswith("notes.md:5: wrong: 4 × 5 gives 20")
    assert summary == "2 equations: 1 ok, 1 wrong, 0 doubtful, 0 unchecked"


def test_a_doubtful_line_fails_only_when_strict(write, beam, run):
    write(beam.replace("2 * ksi", "1 * ksi"))
    assert [run("audit", "sheet.py", *flags)[0] for flags in ([], ["--strict"])] == [0, 1]


def test_unchecked_lines_are_quoted_on_request_and_givens_are_only_counted(write, run):
    write("$b = 3$ m\n\n$$P(Z < 1.96) = 0.975$$\n", "notes.md")
    assert run("audit", "notes.md")[1] == "1 equation: 0 ok, 0 wrong, 0 doubtful, 1 unchecked; 1 given\n"
    listed, _ = run("audit", "notes.md", "--unchecked")[1].splitlines()
    assert listed.startswith("notes.md:3: unchecked: ")
    assert listed.endswith("(Z < 1.96) = 0.975")


def test_a_missing_input_is_always_listed_and_fails_when_strict(write, run):
    write("\\input{nope}\n$2 + 2 = 4$\n", "book.tex")
    status, text, _ = run("audit", "book.tex")
    assert (status, run("audit", "book.tex", "--strict")[0]) == (0, 1)
    assert text.startswith("book.tex:1: doubtful: nope is not a LaTeX file that can be found")


def test_a_folder_may_mix_manuals_files_and_documents_and_each_is_audited_once(write, beam, run):
    for name in ("course/loose.py", "course/book/part/inner.py"):
        write(beam, name)
    write("", "course/book/manual.toml")
    write(NOTES, "course/book/notes.md")
    data = json.loads(run("audit", "course", "course/loose.py", "--format", "json")[1])
    assert data["format"] == 1
    files = [Path(each["file"]).name for each in data["equations"]]
    assert files == ["loose.py"] * 5 + ["inner.py"] * 5 + ["notes.md"] * 2
    assert {"file", "line", "source", "verdict", "message"} <= data["equations"][0].keys()


def test_scripts_that_lie_beside_documents_are_not_run(write, run):
    write(NOTES, "paper/notes.md")
    write("open('ran', 'w').close()  # a problem", "paper/figures.py")
    assert "2 equations" in run("audit", "paper")[1]
    assert not Path("ran").exists()


def test_faults_are_reported_and_stop_nothing_else(write, beam, run):
    write(BROKEN + beam, "course/a.py")
    write("@problem\ndef oops(:\n", "course/b.py")
    Path("course/c.md").write_bytes(b"\x81\x00\x00\x00\x8d")
    status, text, errors = run("audit", "course")
    assert status == 1
    assert text == "5 equations: 5 ok, 0 wrong, 0 doubtful, 0 unchecked; 3 errors\n"
    assert all(place in errors for place in ("a.py:4: cannot add", "b.py:3: ", "c.md: is not text"))
    data = json.loads(run("audit", "course", "--format", "json")[1])
    assert [each["verdict"] for each in data["equations"] if each["kind"] == "error"] == ["wrong"] * 3


def test_what_a_problem_prints_stays_out_of_the_report(write, run):
    write("print('loading')\n@problem\ndef one(x=1 * ft):\n    print(x)\n    y = 2 * x\n    answer(y)")
    assert len(json.loads(run("audit", "sheet.py", "--format", "json")[1])["equations"]) == 1


def test_a_manual_of_questions_is_audited_with_its_working(write, beam, run):
    write(beam, "course/beam.py")
    write('edition = "questions"', "course/manual.toml")
    assert run("audit", "course/manual.toml")[1].startswith("5 equations: 5 ok")


def test_only_picks_problems(write, beam, run):
    write(BROKEN + beam)
    assert run("audit", "sheet.py", "--only", "4-1")[0] == 0
    assert "did you mean '4-1'" in run("audit", "sheet.py", "--only", "4-11")[2]


@pytest.mark.parametrize(
    ("name", "opening"), [("r.html", "<!DOCTYPE"), ("r.json", "{"), ("out/r.txt", "5 equations")]
)
def test_the_report_is_written_in_the_format_of_its_suffix(write, beam, run, name, opening):
    status, text, _ = run("audit", write(beam), "-o", name)
    assert (status, text.splitlines()[-1]) == (0, f"wrote {Path(name)}")
    assert Path(name).read_text(encoding="utf-8").startswith(opening)


def test_a_report_never_takes_the_place_of_an_input(write, run):
    write(NOTES, "paper/notes.md")
    assert run("audit", "paper", "-o", "paper/notes.md")[0] == 2
    assert Path("paper/notes.md").read_text(encoding="utf-8") == NOTES


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["note.md"], 1, "did you mean 'notes.md'"),
        (["scan.pdf"], 1, "scan.pdf: is not a kind of file that can be audited"),
        (["empty"], 1, "empty: has no problems or documents"),
        (["script.py"], 1, "script.py: has no problems"),
        (["notes.md", "--variants", "3"], 1, "need problems"),
        (["notes.md", "--variants", "0"], 2, "--variants"),
        (["notes.md", "--format", "pdf"], 2, "--format"),
        ([], 2, "PATH"),
    ],
)
def test_bad_input_gets_its_cause(write, run, arguments, status, cause):
    for name in ("notes.md", "scan.pdf", "script.py", "empty/data.csv"):
        write("", name)
    outcome = run("audit", *arguments)
    assert outcome[0] == status
    assert cause in outcome[2]
