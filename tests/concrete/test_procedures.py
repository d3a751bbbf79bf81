import pytest

from calcsheet import CalcsheetError, concrete
from calcsheet.units import MPa, ft, inch, kip, ksi, pcf, psi
from tests.writing import line, solved


def by_strain_compatibility(A_s, f_y, f_c, b_w, d, b_e, h_f):
    """Find φM_n in kip·in. by bisecting on the neutral axis, with no closed formula and no cases."""
    beta = min(0.85, max(0.65, 0.85 - 0.05 * (f_c - 4)))

    def forces(c):
        flange = min(beta * c, h_f)
        return [(0.85 * f_c * (b_e - b_w) * flange, flange / 2), (0.85 * f_c * b_w * beta * c, beta * c / 2)]

    low, high = 1e-6, d
    for _ in range(80):
        c = (low + high) / 2
        strain = 0.003 * (d - c) / c
        short = sum(force for force, _ in forces(c)) < A_s * min(f_y, 29_000 * strain)
        low, high = (c, high) if short else (low, c)
    phi = min(0.9, max(0.65, 0.65 + 0.25 * (strain - f_y / 29_000) / 0.003))
    return phi * sum(force * (d - depth) for force, depth in forces(c))


@pytest.mark.parametrize("A_s", [2, 4.5, 7, 10, 16])
@pytest.mark.parametrize(("f_c", "b_e", "h_f"), [(3, 12, 4), (5, 30, 3), (9, 16, 2), (3, 20, 11)])
def test_strength_agrees_with_strain_compatibility(A_s, f_c, b_e, h_f):
    arguments = f"{A_s} * inch**2, 60 * ksi, {f_c} * ksi, 12 * inch, 20 * inch"
    call = (
        f"flanged_strength({arguments}, {b_e} * inch, {h_f} * inch)"
        if b_e > 12
        else f"flexural_strength({arguments})"
    )
    strength = solved(f"M = {call}")["M"].m_as("kip*in")
    assert strength == pytest.approx(by_strain_compatibility(A_s, 60, f_c, 12, 20, b_e, h_f))


def test_strength_is_the_same_in_si():
    us = (2.37 * inch**2, 60 * ksi, 4500 * psi, 12 * inch, 21.5 * inch)
    si = [value.to(unit) for value, unit in zip(us, ("mm^2", "MPa", "MPa", "mm", "mm"), strict=True)]
    assert concrete.flexural_strength(*si).m_as("kip*ft") == pytest.approx(212.777, rel=1e-5)


@pytest.mark.parametrize(
    ("strength", "factor"), [(3000, 0.85), (4000, 0.85), (6000, 0.75), (8000, 0.65), (12_000, 0.65)]
)
def test_the_stress_block_factor(strength, factor):
    assert concrete.stress_block_factor(strength * psi) == pytest.approx(factor)


@pytest.mark.parametrize(
    ("strain", "spiral", "phi"),
    [
        (0.001, False, 0.65),
        (0.001, True, 0.75),
        (0.0035, False, 0.775),
        (0.0035, True, 0.825),
        (0.005, False, 0.9),
    ],
)
def test_the_strength_reduction_factor(strain, spiral, phi):
    assert concrete.strength_reduction_factor(strain, 0.002, spiral) == pytest.approx(phi)


def test_bars_are_worked_in_the_callers_line():
    assert line("A_s = steel_area('2 #9 + 1 No. 8')") == "A_s = 2 × 1.00 in.² + 0.79 in.² = 2.79 in.²"
    assert line("d_b = bar_diameter(9)") == "d_b = 1.128 in."
    assert concrete.steel_area("4 φ20").m_as("mm^2") == pytest.approx(1256.637)
    assert concrete.bar_area(11) == 1.56 * inch**2


@pytest.mark.parametrize("bars", ["3 No. 12", "4 x 25M", "three", "3"])
def test_bars_of_no_known_size_are_refused(bars):
    with pytest.raises(CalcsheetError):
        concrete.steel_area(bars)


@pytest.mark.parametrize(
    ("loads", "governing"),
    [
        ({"D": 10}, 14),
        ({"D": 10, "L": 1}, 14),
        ({"D": 10, "L": 5}, 20),
        ({"D": -10, "L": -5}, -20),
        ({"D": 10, "L": -50}, 14),
        ({"D": 10, "L": 5, "L_r": 2, "S": 10}, 33),
        ({"D": 10, "S": 10, "W": 8}, 32),
        ({"D": 10, "L": 5, "W": 20, "R": 2}, 38),
        ({"D": 10, "L": 5, "E": 20, "S": 5}, 38),
        ({"D": 10, "L": 5, "W": -20, "reverse": True}, -11),
    ],
)
def test_the_governing_load_combination(loads, governing):
    given = {name: size if size is True else size * kip for name, size in loads.items()}
    assert concrete.factored_load(**given).m_as("kip") == pytest.approx(governing)


def test_moduli():
    assert concrete.elastic_modulus(3600 * psi).m_as("ksi") == pytest.approx(3420)
    assert concrete.elastic_modulus(3600 * psi, 100 * pcf).m_as("ksi") == pytest.approx(1980)
    assert concrete.rupture_modulus((3600 * psi).to(MPa), 0.75).m_as("psi") == pytest.approx(337.5)


@pytest.mark.parametrize(("f_c", "f_y", "area"), [(3600, 60, 0.8), (6400, 60, 0.96), (6400, 100, 0.72)])
def test_minimum_steel(f_c, f_y, area):
    assert concrete.minimum_steel(f_c * psi, f_y * ksi, 12 * inch, 20 * inch).m_as("in^2") == pytest.approx(
        area
    )


@pytest.mark.parametrize(
    ("h_f", "s_w", "edge", "width"),
    [(6, 10, False, 72), (3, 10, False, 60), (6, 3, False, 48), (6, 10, True, 32)],
)
def test_effective_flange_width(h_f, s_w, edge, width):
    found = concrete.effective_flange_width(12 * inch, h_f * inch, 20 * ft, s_w * ft, edge)
    assert found.m_as("in") == pytest.approx(width)


@pytest.mark.parametrize(
    ("f_c", "record", "required"),
    [
        (2500, (), 3500),
        (4000, (), 5200),
        (6000, (), 7300),
        (4000, (300, 10), 5200),
        (4000, (400, 40), 4536),
        (4000, (1000, 17), 6128.24),
    ],
)
def test_required_mean_strength(f_c, record, required):
    given = (record[0] * psi, record[1]) if record else ()
    assert concrete.required_mean_strength(f_c * psi, *given).m_as("psi") == pytest.approx(required)
