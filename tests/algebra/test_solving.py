import math

import pytest

from calcsheet import CalcsheetError, limits
from tests.writing import lines, solved


def test_an_unknown_is_carried_with_the_known_parts_worked_out():
    body = "P = unknown(lb)\nM_max = w * ell**2 / 8 + P * ell / 4\nP_max = solve(M_max <= M_R, P)"
    printed = lines(body, "w=30 * lb / ft, ell=6 * ft, M_R=1047 * lb * ft")
    assert printed[0].endswith("= 135 lb·ft + (1.5 ft) P")
    assert printed[1] == "M_max ≤ M_R ⇒ 135 lb·ft + (1.5 ft) P ≤ 1047 lb·ft"
    assert printed[2] == "P ≤ (M_R − 135 lb·ft)/1.5 ft = (1047 lb·ft − 135 lb·ft)/1.5 ft = 608 lb"
    assert printed[3].startswith("135 lb·ft + 1.5 ft × 608 lb")


@pytest.mark.parametrize(
    ("unit", "relation", "more", "root"),
    [
        ("m", "x**2 == 4 * m**2", ", between=(0 * m, 9 * m)", 2),
        ("m, positive=True", "x**2 + x * (1 * m) == 6 * m**2", "", 2),
        ("mm", "x * (2 * kN) == 3 * kN * m", "", 1500),
        ("deg", "sin(x) == 0.5", ", between=(0 * deg, 90 * deg)", 30),
        ("", "1000 * 1.05**x == 2000", "", math.log(2) / math.log(1.05)),
        ("", "cos(x) == x", "", 0.7390851332),
        ("", "x**5 - x - 1 == 0", "", 1.1673039783),
        ("degC", "2 * (80 * degC - x) == 3 * (x - 20 * degC)", "", 44),
        # Colebrook's equation at Re = 10⁵ in a smooth pipe, as on Moody's chart.
        ("", "1 / sqrt(x) == -2 * log10(2.51 / (1e5 * sqrt(x)))", "", 0.01798977),
    ],
)
def test_solve_finds_the_root(unit, relation, more, root):
    found = solved(f"x = unknown({unit})\nx = solve({relation}, x{more})")["x"]
    assert getattr(found, "magnitude", found) == pytest.approx(root, rel=1e-6)


@pytest.mark.parametrize(
    ("relation", "limit"),
    [("9 * kip - x <= 5 * kip", "x ≥"), ("2 * x < 8 * kip", "x <"), ("8 * kip**2 / x <= 2 * kip", "x ≥")],
)
def test_an_inequality_turns_where_it_must(relation, limit):
    printed = lines(f"x = unknown(kip)\ny = solve({relation}, x)")
    assert any(row.startswith(limit) and row.endswith("= 4 kip") for row in printed)


def test_the_root_that_is_taken_is_named_with_its_reason():
    page = str(solved("x = unknown(m)\nx = solve(x**2 == A, x, between=(0 * m, 9 * m))", "A=4 * m**2"))
    assert "x = −2 m or x = 2 m" in page
    assert "0 m ≤ x = 2 m ≤ 9 m" in page


def test_a_system_is_solved_across_units():
    body = "x, y = unknown(kN), unknown(kN)\nx, y = solve([x + y == P, x * a == y * b], x, y)"
    solution = solved(body, "P=10 * kN, a=2 * m, b=3000 * mm")
    assert [solution[name].m_as("kN") for name in "xy"] == pytest.approx([6, 4])


def test_a_system_with_no_closed_form_is_solved_numerically():
    body = """
        x, y = unknown(), unknown()
        x, y = solve([x * exp(x) + y * exp(y) == 2 * exp(1), x + sin(x) == y + sin(y)], x, y, between=(0, 3))
    """
    solution = solved(body)
    assert [solution["x"], solution["y"]] == pytest.approx([1, 1])


def test_a_value_that_held_an_unknown_is_known_once_it_is_found():
    solution = solved(
        "P = unknown(kip)\nM = P * L\nP = solve(M == 6 * kip * ft, P)\nV = M / (1 * ft)", "L=3 * ft"
    )
    assert solution["V"].m_as("kip") == pytest.approx(6)


@pytest.mark.parametrize(
    ("relation", "cause"),
    [
        ("x**2 == 4 * m**2", "several roots for x: -2 m, 2 m"),
        ("x**2 == -4 * m**2", "no real root"),
        ("x - x == 1 * m", "no unknown|not in the relation|cancels"),
        ("x == 4 * kN", "cannot compare"),
        ("sin(x / m) == 0.5", "several roots"),
    ],
)
def test_no_root_or_several_is_an_error(relation, cause):
    with pytest.raises(CalcsheetError, match=cause):
        solved(f"x = unknown(m)\nx = solve({relation}, x)")


def test_solving_stops_at_its_time_limit(monkeypatch):
    monkeypatch.setattr(limits, "SOLVE_SECONDS", 0)
    with pytest.raises(CalcsheetError, match="no root was found in 0 s"):
        solved("x = unknown()\nx = solve(cos(x) == x, x)")


def test_calculus_shows_its_working_in_the_authors_symbols():
    body = "x = unknown(m)\nM = R * x - w * x**2 / 2\nV = diff(M, x)\nA = integrate(M, x, 0, L)\nM_1 = at(M, x, L / 2)"
    givens = "R=12 * kN, w=6 * kN / m, L=4 * m"
    _, shear, area, middle = lines(body, givens)
    assert shear == "V = dM/dx = R − w x = 12 kN − (6 kN/m) x"
    assert "[R x²/2 − w x³/6]" in area
    assert area.endswith("= 32 kN·m²")
    assert middle.endswith("= 12 kN·m")


def test_a_symbol_that_has_changed_since_is_not_printed_for_its_old_value():
    printed = lines("x = unknown(m)\nM = R * x\nR = 2 * R\nV = diff(M, x)", "R=12 * kN")
    assert printed[-1] == "V = dM/dx = 12 kN"


def test_an_integral_with_no_formula_is_found_numerically():
    solution = solved("x = unknown()\nI = integrate(exp(-(x**2)), x, 0, 1)")
    assert solution["I"] == pytest.approx(math.sqrt(math.pi) / 2 * math.erf(1))


def test_an_integral_across_a_pole_is_refused():
    with pytest.raises(CalcsheetError, match="does not converge"):
        solved("x = unknown()\nI = integrate(1 / x**2, x, -1, 1)")
