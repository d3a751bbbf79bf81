"""Habits from a calculator, which would give a wrong number here."""

import pytest

from calcsheet import CalcsheetError, CalcsheetWarning
from tests.writing import line, solved

GIVENS = "T=25 * degC, theta=30 * deg, r=2 * m, DeltaT=40 * degC, M=5 * kg"


@pytest.mark.parametrize(
    ("formula", "advice"),
    [
        ("T + 273.15", r"\.to\(K\)"),
        ("T + 273.15 * K", "counted twice"),
        ("273 * K + T", "counted twice"),
        ("T.to(K) - 273", "counted twice"),
        ("atan(3 / 4) * 180 / pi", "already has its unit"),
        ("theta * (pi / 180)", "already has its unit"),
        ("pi * r * theta / 180", "already has its unit"),
        ("theta / 360 * pi * r**2", r"360 \* deg"),
        ("DeltaT.to(K)", "hint: for a change"),
        ("DeltaT * r", "hint: for a change"),
        ("M * gram", "no weight"),
    ],
)
def test_a_conversion_that_would_count_twice_is_refused(formula, advice):
    with pytest.raises(CalcsheetError, match=advice):
        solved(f"y = {formula}", GIVENS)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("theta / (360 * deg)", 1 / 12),
        ("math.atan(1) * 180 / pi", 45),
        ("math.degrees(math.atan2(1, 1)) / 2", 22.5),
    ],
)
def test_a_conversion_that_is_needed_stands(formula, value):
    assert float(solved(f"y = {formula}", GIVENS)["y"]) == pytest.approx(value)


def test_an_angle_with_no_unit_is_shown_in_radians_and_a_large_one_gets_a_warning():
    with pytest.warns(CalcsheetWarning, match=r"py:6: .* 30 \* deg"):
        assert line("y = cos(theta)", "theta=30") == "y = cos(θ) = cos(30 rad) = 0.154"


@pytest.mark.parametrize("formula", ["9.81 * m / s**2", "2 * m", "m * (3 * m**2)"])
def test_a_variable_where_its_unit_seems_meant_gets_a_warning(formula):
    with pytest.warns(CalcsheetWarning, match="py:6: m here is the variable"):
        solved(f"y = {formula}", "m=5 * kg")


@pytest.mark.filterwarnings("error")
def test_a_variable_may_share_a_units_name():
    assert solved("E = 0.5 * m * v**2", "m=4 * kg, v=3 * m / s")["E"].m_as("J") == 18
