"""Each printed line is recomputed from its own numbers, whatever the first evaluation said."""

from pathlib import Path

import pytest

from calcsheet.audit import audit
from calcsheet.audit.problems import printed
from calcsheet.notation import working
from calcsheet.units.compound import Amount

EXAMPLES = Path(__file__).parents[3] / "problems"


def test_sound_steps_are_ok_and_carry_their_full_values(write, beam):
    report = audit(write(beam))
    assert [(each.line, each.value) for each in report.having("ok")] == [
        (5, "100 kip·ft"),
        (6, "1152 in.³"),
        (7, "1.04166666667 ksi"),
        (8, "288 in.²"),
        (9, ""),
    ]
    assert report.summary() == "5 equations: 5 ok, 0 wrong, 0 doubtful, 0 unchecked"


@pytest.mark.parametrize(
    ("sound", "spoiled", "line"),
    [
        (r"= 288\ ", r"= 298\ ", 8),
        (r"= 288\ \text{in.}^{2}", r"= 288\ \text{in.}^{3}", 8),
        (r"= 288\ \text{in.}^{2}", r"= 288\ \text{ft}^{2}", 8),
        (r"(20\ \text{ft})^{2}", r"(21\ \text{ft})^{2}", 5),
        (r"(20\ \text{ft})^{2}", r"20\ \text{ft}^{2}", 5),
        (r"\le", ">", 9),
    ],
)
def test_a_corrupted_printed_line_is_caught(write, beam, monkeypatch, sound, spoiled, line):
    to_latex = printed.to_latex
    monkeypatch.setattr(printed, "to_latex", lambda node: to_latex(node).replace(sound, spoiled))
    assert [each.line for each in audit(write(beam)).having("wrong")] == [line]


def test_a_printer_that_misstates_every_result_is_caught(write, beam, monkeypatch):
    amount_node = working.amount_node
    monkeypatch.setattr(
        working,
        "amount_node",
        lambda amount, *rest: amount_node(Amount(amount.size * 1.05, amount.unit), *rest),
    )
    assert [each.line for each in audit(write(beam)).having("wrong")] == [5, 6, 7, 8]


@pytest.mark.parametrize(
    "formula",
    [
        "2 * N",
        "max(1.4 * N, 1.2 * N + 3 * kip, N)",
        "2 * min(N, 3 * kip)",
        "[2 * each for each in (N, 2 * kip)]",
        "sum(2 * each for each in (N, 2 * kip))",
        "57_000 * sqrt(f_c, psi)",
        "(70 * degF).to(degC)",
        "5 * percent * N",
        "(N / (3 * inch) ** 2).to(MPa)",
    ],
)
def test_each_kind_of_step_is_recomputed(write, formula):
    report = audit(write(f"@problem\ndef one(N=5 * kip, f_c=4 * ksi):\n    x = {formula}\n    answer(x)"))
    assert [each.verdict for each in report.findings if each.kind == "equation"] == ["ok"]


def test_a_result_is_held_to_one_unit_of_its_last_figure(write, monkeypatch):
    # 1.2 × 4000 is 4800: another author's 4900 might be rounding, but we print three figures.
    write("@problem\ndef one(f=4000 * psi):\n    g = 1.2 * f\n    answer(g)")
    to_latex, verdicts = printed.to_latex, []
    for result in ("4810", "4820", "4900"):
        monkeypatch.setattr(printed, "to_latex", lambda node, new=result: to_latex(node).replace("4800", new))
        verdicts.append(audit("sheet.py").passes())
    assert verdicts == [True, False, False]


@pytest.mark.parametrize(
    "setting", ["digits = 2", "digits = 6", 'rounding = "carry"', "decimal_comma = true"]
)
def test_other_settings_raise_no_false_alarm(write, setting):
    write(setting, "course/manual.toml")
    source = """
        @problem
        def one(k=1.215, f=4000 * psi, A=12 * inch**2, P=1545 * kip):
            g = k * f
            f_y = 40 * ksi + g / 7
            r = (A * f_y / P).to(percent)
            answer(r)
    """
    write(source, "course/one.py")
    assert audit("course").summary() == "3 equations: 3 ok, 0 wrong, 0 doubtful, 0 unchecked"


def test_a_value_that_is_only_stated_is_never_ok(write):
    report = audit(write("@problem\ndef one():\n    x = 3 * ft\n    y = x\n    answer(y)"))
    assert [each.line for each in report.having("unchecked")] == [4, 5]
    assert not report.having("ok")


def test_a_plain_function_is_unchecked_with_that_reason(write):
    source = "def half(x):\n    return x / 2\n@problem\ndef one(x=3 * ft):\n    y = half(x)\n    answer(y)"
    (finding,) = audit(write(source)).having("ok", "unchecked")
    assert finding.message == "its value comes from a table or a Python function"


def test_a_slip_typed_into_prose_is_found_at_its_line(write):
    source = r'''
        @problem
        def one(x=7 * ft):
            r"""
            A span of {x}.
            Note that $2 \times 3 = 7$."""
            answer(x)
    '''
    assert [(each.line, each.verdict) for each in audit(write(source)).having("wrong", "doubtful")] == [
        (6, "wrong")
    ]


def test_the_examples_have_nothing_wrong_and_nearly_every_step_is_recomputed():
    report = audit(EXAMPLES, variants=3)
    assert report.having("wrong") == []
    assert [each for each in report.having("doubtful") if "the check fails" not in each.message] == []
    worked = [each.verdict for each in report.findings if each.numeric and each.kind == "equation"]
    assert len(worked) > 400
    assert worked.count("unchecked") < 0.06 * len(worked)
