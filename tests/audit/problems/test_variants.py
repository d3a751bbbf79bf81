"""Trying a problem's draws before a class does."""

import json
import shlex

import pytest

from calcsheet.audit import audit


def test_each_answer_has_its_range(write, beam, run):
    data = json.loads(run("audit", write(beam), "--variants", 40, "--format", "json")[1])
    (trial,) = data["variants"]
    assert (trial["draws"], trial["different"], trial["errors"]) == (40, 3, 0)
    # σ = (w ℓ²/8) / 1152 in.³, at 10 ft and at 30 ft.
    assert trial["answers"]["sigma"] == {
        "low": pytest.approx(300 / 1152),
        "high": pytest.approx(2700 / 1152),
        "unit": "ksi",
        "low_givens": "ell = 10 ft",
        "high_givens": "ell = 30 ft",
    }
    assert (
        "    sigma: 0.2604 ksi to 2.344 ksi\n    A: always 288 in.²\n"
        in run("audit", "sheet.py", "--variants", 40)[1]
    )


def test_a_failed_check_comes_with_the_options_that_reproduce_it(write, beam, run):
    report = audit(write(beam), variants=40)
    (failed,) = report.having("doubtful")
    assert failed.line == 9
    assert failed.message.startswith(f"in {report.trials[0].failed} of 40 variants")
    assert failed.message.endswith("σ = 2.34 ksi > 2 ksi (with ell = 30 ft)")
    assert "N.G." in run("show", "sheet.py", *shlex.split(failed.source))[1]


def test_an_error_in_some_variants_names_their_givens_and_fails_the_audit(write, run):
    write('@problem(vary={"n": [1, 2, 3]})\ndef one(n=3):\n    q = 1 / (n - 2)\n    answer(q)')
    status, text, _ = run("audit", "sheet.py", "--variants", 30)
    assert status == 1
    assert text.startswith("sheet.py:4: wrong: in ")
    assert "(with n = 2)" in text
    assert "q: −1 to 1" in text


def test_rejected_draws_are_counted_and_left_out_of_the_range(write):
    report = audit(
        write('@problem(vary={"n": [1, 2, 3]})\ndef one(n=3):\n    require(n > 1)\n    answer(n)'),
        variants=30,
    )
    (trial,) = report.trials
    assert trial.rejected > 0
    assert str(trial.answers[0]) == "2 to 3"
    assert report.passes(strict=True)


def test_where_no_draw_passes_it_is_said_once(write):
    report = audit(
        write('@problem(vary={"n": [1, 2]})\ndef one(n=3):\n    require(n > 2)\n    answer(n)'), variants=30
    )
    (finding,) = report.having("wrong")
    assert finding.line == 4
    assert "all 2 were rejected" in finding.message
    assert report.trials[0].draws == 1


def test_it_says_so_when_there_is_nothing_to_vary(write):
    assert (
        audit(write("@problem\ndef one(n=3):\n    answer(n)"), variants=5)
        .summary()
        .endswith("no problem has vary")
    )
