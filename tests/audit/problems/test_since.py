"""Changes since an earlier build, and the answers that they reach."""

import json
from pathlib import Path

import pytest

from calcsheet.audit import audit


@pytest.fixture
def changes(write, run):
    def between(old, new):
        assert run("build", write(old), "--format", "json")[0] == 0
        return audit(write(new), since="build/sheet.json").changes

    return between


def gist(changes):
    return [(each.line, each.name, each.change, each.reaches) for each in changes]


def test_an_edited_formula_is_followed_to_its_answers_and_no_others(changes, beam):
    found = changes(beam, beam.replace("/ 8", "/ 10"))
    assert gist(found) == [
        (5, "M", "formula", ("sigma",)),
        (7, "sigma", "value", ("sigma",)),
        (10, "sigma", "value", ()),
    ]
    assert found[0].message.endswith("/10; its value was 100 kip·ft, is now 80 kip·ft")


def test_an_edited_given_is_listed_with_what_it_moves(changes, beam):
    found = changes(beam, beam.replace("b=12", "b=10"))
    assert str(found[0]) == "the given b was 12 in., is now 10 in.; it reaches sigma, A"
    assert [each.line for each in found] == [3, 6, 7, 8, 10, 10]


def test_a_new_formula_with_the_old_value_is_still_a_change(changes, beam):
    assert gist(changes(beam, beam.replace("A = b * h", "A = h * b"))) == [(8, "A", "formula", ("A",))]


def test_moved_lines_new_notes_and_other_units_are_no_change(changes, beam):
    moved = beam.replace("    A = b * h  # 8\n", "").replace("    M =", "    A = b * h  # area\n\n    M =")
    assert changes(beam, moved.replace("ell=20 * ft", "ell=240 * inch")) == ()


def test_a_tiny_change_is_written_to_enough_figures(changes, beam):
    assert "was 20 ft, is now 20.0001 ft" in changes(beam, beam.replace("ell=20", "ell=20.0001"))[0].message


def test_steps_and_problems_that_come_and_go(changes, beam):
    renamed = beam.replace("S =", "Z =").replace("M / S", "M / Z")
    extra = "\n@problem({!r})\ndef extra(x=1 * ft):\n    answer(x)\n"
    assert [each.message for each in changes(beam + extra.format("a"), renamed + extra.format("b"))] == [
        "Z is new",
        "the formula of sigma was M/S, is now M/Z; its value is the same",
        "S is gone",
        "problem b is new",
        "problem a is gone",
    ]


def test_a_change_reaches_an_answer_through_a_branch_and_a_procedure(changes):
    source = """
        @procedure
        def doubled(u, v):
            other = 3 * v
            twice = 2 * u
            return twice

        @problem
        def one(x=1 * ft, y=1 * ft, z=1 * ft):
            if x > 2 * ft:
                first = 5
                k = 2
            else:
                first = 5
                k = 1
            d = doubled(y, z)
            answer(k, d)
    """
    found = changes(source, source.replace("=1 * ft", "=3 * ft"))
    assert [(each.name, each.reaches) for each in found[:3]] == [("x", ("k",)), ("y", ("d",)), ("z", ())]


def test_changes_are_in_the_text_and_the_json_and_do_not_fail_the_audit(changes, beam, run):
    changes(beam, beam.replace("/ 8", "/ 10"))
    status, text, _ = run("audit", "sheet.py", "--since", "build", "--strict")
    assert status == 0
    assert "sheet.py:7: changed: sigma was 1.042 ksi, is now 0.8333 ksi; it reaches sigma\n" in text
    data = json.loads(run("audit", "sheet.py", "--since", "build/sheet.json", "--format", "json")[1])
    assert data["changes"][0]["reaches"] == ["sigma"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("{", "is not JSON"),
        ("[]", "lists no problems"),
        ('{"format": 1, "equations": []}', "lists no problems"),
        ('{"format": 2, "problems": []}', "not a build in format 1"),
        (
            '{"format": 1, "problems": [{"id": "1", "givens": {}, "steps": [3], "answers": {}}]}',
            "not a build",
        ),
        (
            '{"format": 1, "problems": [{"id": "1", "givens": {}, "steps": [], "answers": {}}]}',
            "has no steps",
        ),
    ],
)
def test_what_is_not_a_build_is_refused(write, beam, run, content, cause):
    Path("old.json").write_text(content, encoding="utf-8")
    status, _, errors = run("audit", write(beam), "--since", "old.json")
    assert status == 1
    assert errors.startswith("old.json")
    assert cause in errors
