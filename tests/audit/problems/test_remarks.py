"""What a reviewer should know of a problem besides its arithmetic, and what would be a false alarm."""

import textwrap

import pytest

from calcsheet.audit import audit


@pytest.fixture
def alarms(write):
    """Audit one problem, whose def is on line 3, and give each alarm's line and message."""

    def found(givens, body):
        source = f"@problem\ndef one({givens}):\n{textwrap.indent(textwrap.dedent(body).strip(), '    ')}\n"
        return [(each.line, each.message) for each in audit(write(source)).having("wrong", "doubtful")]

    return found


def test_a_failed_check_is_doubtful_and_not_wrong(write, beam):
    report = audit(write(beam.replace("2 * ksi", "1 * ksi")))
    (failed,) = report.having("doubtful")
    assert (failed.line, failed.message) == (9, "the check fails: σ = 1.04 ksi > 1 ksi")
    assert report.passes()
    assert not report.passes(strict=True)


@pytest.mark.parametrize(
    ("expected", "agrees"),
    [
        ("204 kip-ft", True),
        ("204.4 kip-ft", True),
        ("204.0 kip-ft", False),
        ("205 kip-ft", False),
        ("200 kip-ft", False),
        ("-204 kip-ft", False),
        ("2450 kip-in", True),
        ("2453 kip-in", True),
        ("2451 kip-in", False),
        ("204,000 lb-ft", True),
        ("2.0e2 kip-ft", True),
        ("277 kN-m", True),
    ],
)
def test_an_expectation_is_held_to_the_digits_written(write, expected, agrees):
    report = audit(
        write(f"@problem\ndef one(M=204.4 * kip * ft):\n    expect(M, {expected!r})\n    answer(M)")
    )
    (finding,) = report.having("ok", "wrong", "doubtful")
    assert (finding.line, finding.verdict) == (4, "ok" if agrees else "wrong")
    assert expected in finding.message


def test_unused_givens_are_named(alarms):
    body = '''
        """A post of {height}, named {name}."""
        early = 2 * ft
        y = x + early
        answer(y)
    '''
    assert alarms("x=1 * ft, idle=3 * kip, height=7 * ft, name='P1', sizes={}, early=9 * ft", body) == [
        (3, "the given idle is never used"),
        (3, "the given height is in the statement, but is never used in the working"),
        (3, "the given sizes is never used"),
        (3, "the given early is never used"),
    ]


def test_a_chain_that_leads_nowhere_is_reported_once_a_line(alarms):
    body = """
        for n in (1, 2):
            idle = n * x
        idler = 2 * idle
        y = 2 * x
        y = 3 * x
        answer(y)
    """
    assert alarms("x=1 * ft", body) == [
        (5, "idle leads to no answer or check"),
        (6, "idler leads to no answer or check"),
        (7, "y leads to no answer or check"),
    ]


@pytest.mark.parametrize(
    "body",
    [
        "y = 2 * x\ncheck(y > z)",
        "y = 2 * x\n'It is {y}.'\nanswer(z)",
        "y = 2 * x\nexpect(y, '2 ft')\nanswer(z)",
        "y = 2 * x\nrequire(y > z)\nanswer(z)",
        "y = 2 * x\n_y = 2 * y\nu = _y + z\nanswer(u)",
        "y = 2 * x\nif z > 9 * ft:\n    z = y\nanswer(z)",
        "if z > 9 * ft:\n    'Mind {x}.'\nanswer(z)",
        "y = 2 * x\nu = 1 if y > z else 2\nanswer(u)",
        "y = 2 * x\nu = sum(n * y + z for n in (1, 2))\nanswer(u)",
        "y = 2 * x\nu = unknown(ft)\nu = solve(u + y == z, u)\nanswer(u)",
        "for n in (1, 2):\n    y = n * x\nanswer(y, z)",
    ],
)
def test_what_is_put_to_any_use_raises_no_alarm(alarms, body):
    assert alarms("x=1 * ft, z=1.5 * ft", body) == []


def test_working_with_no_answer_gets_one_remark_and_an_essay_none(alarms):
    assert alarms("x=1 * ft", "y = 2 * x\nz = 2 * y") == [(2, "problem one has no answer or check")]
    assert alarms("", '"""Why is steel used?"""\n"Concrete cracks."') == []


def test_a_fractional_unit_power_is_reported_unless_it_is_asked_for(alarms):
    ((line, message),) = alarms("f_c=4000 * psi", "f_r = 7.5 * sqrt(f_c)\nanswer(f_r)")
    assert line == 4
    assert message.startswith("f_r has a fractional unit power")
    assert alarms("f=90 * MPa, a=0.04 * m", "K = (f * sqrt(a)).to(MPa * m**0.5)\nanswer(K)") == []


@pytest.mark.parametrize(
    ("statement", "repeated"),
    [
        ("It spans 20 ft.", ["ell"]),
        ("A 20-ft span of 60,000 psi steel.", ["ell", "f_y"]),
        ("It spans 240 in. at most.", ["ell"]),
        ("It spans 20 feet in all.", ["ell"]),
        ("It spans 20'-0\\\" clear.", ["ell"]),
        (r"Take $\\ell = 20\\,\\text{ft}$.", ["ell"]),
        ("Take $f_y = 60$ ksi.", ["f_y"]),
        ("Use Grade 60 steel and 3 bars.", ["f_y", "n"]),
        ("It spans {ell}, and the 20 ft is clear.", ["ell"]),
        ("It spans {ell} on each of 20 floors.", []),
        ("It carries 20 kip at 3 ft.", []),
        ("As in Problem 3, Fig. 20 and 3-20, or 20.3.1.", []),
        ("Use $3 x^3 + y_3 / 20$.", []),
        (r"Find:\n\n3. the moment", []),
    ],
)
def test_a_number_in_the_statement_that_repeats_a_given(alarms, statement, repeated):
    found = alarms("ell=20 * ft, f_y=60 * ksi, n=3", f'"{statement}"\nanswer(ell, f_y, n)')
    assert [message.rpartition("write ")[2] for _, message in found] == [f"{{{name}}}" for name in repeated]
