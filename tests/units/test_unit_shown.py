import subprocess
import sys

import pytest

from calcsheet import CalcsheetError
from tests.writing import line, lines, result, solved

MORE = "from calcsheet.units import V, kohm, uF"


@pytest.mark.parametrize(
    ("body", "givens", "shown"),
    [
        ("M = w * L**2 / 8", "w=5 * kN / m, L=4 * m", "10 kN·m"),
        ("y = w * L**2 / 8", "w=5 * kN / m, L=4 * m", "10 kN·m"),
        ("M = L * P", "P=5 * kip, L=4 * ft", "20 kip·ft"),
        ("a = A * f / (g * b)", "A=2 * inch**2, f=60 * ksi, g=4000 * psi, b=12 * inch", "2.5 in."),
        ("x = 0.25 * m + 0.5 * m", "", "0.75 m"),
        ("P = q * A", "q=40 * psf, A=250 * ft**2", "10,000 lb"),
        ("P = q * A", "q=40 * psf, A=250 * ft**2, Q=1 * kip", "10 kip"),
        ("P = 5 * percent * (200 * kip)", "", "10 kip"),
        ("r = 20 * ft / (2 * inch)", "", "120"),
        ("M = (P * L).to(lb * inch)", "P=5 * kip, L=4 * ft", "240,000 lb·in."),
        ("M = (P * L).to('kN*m')", "P=5 * kip, L=4 * ft", "27.1 kN·m"),
        ("E = M * v**2 / 2", "M=10 * kg, v=3 * m / s", "45 J"),
        ("E = M * v**2 / 2", "M=100 * lbm, v=30 * ft / s", "1400 ft·lb"),
        ("P = F * v", "F=1100 * lb, v=100 * ft / s", "200 hp"),
        ("f = M / S", "E=200 * GPa, M=100 * kN * m, S=2e6 * mm**3", "50 MPa"),
        ("R = t / k", "t=100 * mm, k=0.04 * W / (m * K)", "2.5 m²·K/W"),
        ("r = sqrt(I / A)", "I=160 * inch**4, A=10 * inch**2, L=14 * ft", "4 in."),
        ("v = d / t", "d=180 * km, t=3 * hour", "60 km/h"),
        ("E = P * t", "P=1.5 * kW, t=3 * hour", "4.5 kW·h"),
        ("E = h * f", "h=6.626e-34 * J * s, f=6e14 * Hz", "3.98 × 10⁻¹⁹ J"),
        ("n = f.to(rpm)", "f=3 * Hz", "180 rpm"),
        ("f = P / A", "P=50 * kN, A=250 * mm**2, E=200 * GPa, f_y=250 * MPa", "200 MPa"),
        ("d = alpha * (90 * degF - 40 * degF) * L", "alpha=6.5e-6 / degF, L=100 * ft", "0.39 in."),
        ("A = r * L", "r=500 * mm, L=3 * m", "1.5 m²"),
        ("A = r * L", "r=5 * mm, L=0.1 * m", "500 mm²"),
        ("F = P * (1 + i) ** 10", "P=1000 * USD, i=5 * percent", "1628.89 USD"),
        ("tau = R * C", "R=4.7 * kohm, C=10 * uF", "47 ms"),
        ("I = U / R", "U=12 * V, R=4 * kohm", "3 mA"),
        ("omega = 2 * pi * f", "f=50 * Hz", "314 rad/s"),
        ("f = (120 * rpm).to(Hz)", "", "2 Hz"),
        ("P = (T * n).to(kW)", "T=100 * N * m, n=1800 * rpm", "18.8 kW"),
        ("d = (alpha * (90 * degF - 40 * degF) * L).to(inch)", "alpha=6.5e-6 / degF, L=100 * ft", "0.39 in."),
        ("Q = M * c * (T - T_0)", "M=2 * kg, c=4186 * J / (kg * degC), T=80 * degC, T_0=20 * degC", "502 kJ"),
        ("T = T_0 + 9 * delta_degF", "T_0=20 * degC", "25 °C"),
        ("M = (T - T_0) * t", "T=20 * degC, T_0=-10 * degC, t=3 * day", "90 °C·day"),
    ],
)
def test_a_result_takes_the_unit_that_a_person_would_write(body, givens, shown):
    assert result(body, givens, before=MORE) == shown


def test_the_days_in_a_year_are_on_the_line():
    assert "365.25 days/1 yr" in line("t = (2 * yr - 7 * day).to(day)")


def test_the_unit_psi_and_the_symbol_psi_stay_apart():
    latex = solved("f_2 = psi * f", "psi=0.7, f=400 * psi").to_dict()["steps"][0]["latex"]
    assert r"\psi" in latex
    assert "{psi}" in latex


@pytest.mark.parametrize("strength", ["4 * ksi", "4000 * psi", "27.579029 * MPa"])
def test_an_empirical_root_is_right_in_any_unit(strength):
    solution = solved("E_c = 57_000 * sqrt(f_c_prime, psi)", f"f_c_prime={strength}")
    assert solution["E_c"].to("ksi").magnitude == pytest.approx(3604.9965)


def test_the_number_of_a_quantity_prints_as_its_symbol():
    assert line("k = (t / day) ** 0.6", "t=1067 * day") == "k = t^0.6 = 1067^0.6 = 65.6"


@pytest.mark.parametrize("use", ["E.to(ksi)", "E + 1 * ksi", "check(E > 3000 * ksi)", "max(E, 1 * psi)"])
def test_a_bare_root_of_a_stress_is_no_stress(use):
    with pytest.raises(CalcsheetError, match=r"sqrt\(f_c_prime, psi\)"):
        solved(f"E = 57_000 * sqrt(f)\ny = {use}", "f=4000 * psi")


@pytest.mark.parametrize("formula", ["2 * T", "T * L", "T + T", "L / T", "T**4"])
def test_a_temperature_reading_is_not_multiplied_or_added(formula):
    with pytest.raises(CalcsheetError, match=r"(?s)\.to\(K\).*delta_degC|delta_degC.*\.to\(K\)"):
        solved(f"y = {formula}", "T=20 * degC, L=1 * m")


@pytest.mark.parametrize("formula", ["(10 * rad / s).to(Hz)", "2 * pi * (120 * rpm)"])
def test_two_pi_is_neither_lost_nor_counted_twice(formula):
    with pytest.raises(CalcsheetError, match="2π"):
        solved(f"y = {formula}")


def test_a_quantity_of_another_registry_keeps_its_own_meaning():
    before = "import pint; stock = pint.UnitRegistry()"
    solution = solved("W = (M * g).to(N)", "M=10 * stock.lb, g=10 * m / s**2", before=before)
    assert solution["W"].magnitude == pytest.approx(45.359237)


def test_a_damaged_cache_of_units_does_not_matter(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    command = [
        sys.executable,
        "-c",
        "from calcsheet.units import ft, inch; print(round((ft * 1).m_as(inch)))",
    ]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "12\n"
    for file in tmp_path.rglob("*.pickle"):
        file.write_bytes(b"spoilt")
    assert subprocess.run(command, capture_output=True, text=True).stdout == "12\n"


def test_a_typed_ratio_keeps_both_its_units():
    assert (
        line("fall = L * (0.25 * inch / ft)", "L=40 * ft")
        == "fall = L × 0.25 in./ft = 40 ft × 0.25 in./ft = 10 in."
    )
    assert "2 × 3 mm/m" in line("i = n * 3 * mm / m", "n=2")


def test_each_odd_unit_gets_a_plain_factor_of_its_own():
    printed = line("E = M * v**2 / 2", "M=450 * gram, v=90 * km / hour")
    assert printed.endswith("× (1 kg/1000 g) × (1000 m/1 km)² × (1 h/3600 s)² = 141 J")


@pytest.mark.parametrize("unit", ["kN * m / m", "'kN*m/m'", "'kNm/m'"])
def test_a_moment_per_metre_is_not_turned_into_a_force(unit):
    body = f"M_o = (P * H / 3).to({unit})\nM_r = 2 * P * H\nR = P * H\nf = M_o / (H**2 / 6)"
    steps = solved(body, "P=75 * kN / m, H=5 * m").to_dict()["steps"]
    assert [(round(step["value"], 9), step["unit"]) for step in steps] == [
        (125, "kN*m/m"),
        (750, "kN*m/m"),
        (375, "kN"),
        (30, "kPa"),
    ]


def test_a_unit_with_a_fractional_power_is_written_as_a_fraction():
    assert line("k = 1.49 * ft ** (1 / 3) / s") == "k = 1.49 ft^(1/3)/s"


def test_a_concentration_is_in_moles_per_litre():
    assert lines("c = n / V", "n=0.1 * mol, V=250 * mL")[0].endswith("= 0.4 mol/L")
    assert lines("c = n / V", "n=5 * mol, V=2 * m**3")[0].endswith("= 2.5 mol/m³")


def test_a_kinetic_energy_in_us_units_is_in_foot_pounds():
    # 100 slug at 88 ft/s
    assert lines(
        "KE = m_c * v**2 / 2", "m_c=100 * units.slug, v=60 * mph", before="from calcsheet import units"
    )[0].endswith("= 387,000 ft·lb")


def test_a_long_way_is_not_given_in_the_small_unit_that_the_problem_uses():
    assert lines("d = v * t", "v=72 * km / hour, t=30 * minute, D=20 * mm")[0].endswith("= 36 km")
    assert lines("d = v * t", "v=30 * mph, t=1 * hour, D=2 * inch")[0].endswith("= 158,000 ft")
