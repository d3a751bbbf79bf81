"""The example manuals, against answers that were worked out apart from calcsheet."""

import cmath
import math
from functools import cache
from pathlib import Path

import pytest

from calcsheet import load
from calcsheet.authoring.draws import draw
from tests.writing import miskeyed

PROBLEMS = Path(__file__).parent.parent / "problems"
COUNTS = {"beams": 13, "materials_and_flexure": 16, "loads_and_columns": 12, "sampler": 8}


def buckling_resistance():
    squash = 7810 * 355
    slenderness = math.sqrt(squash / (math.pi**2 * 210_000 * 2003e4 / 4500**2))
    phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    return squash / (phi + math.sqrt(phi**2 - slenderness**2)) / 1000


def friction_factor():
    reynolds, factor = 0.08 / (math.pi * 0.1 * 1e-6), 0.02
    for _ in range(50):
        factor = (2 * math.log10(0.0026 / 3.7 + 2.51 / (reynolds * math.sqrt(factor)))) ** -2
    return factor


FLUX = 25 / (1 / 7.7 + 0.013 / 0.25 + 0.1 / 0.038 + 0.11 / 0.77 + 1 / 25)
CURRENT = 230 / (40 + 20j * math.pi + 100 / (1j * math.pi))
SIN_75 = math.sin(math.radians(75))

ANSWERS = {
    "beams": {
        "1-7": {"R": (6.1, "kip"), "M_max": (15.25, "kip*ft")},
        "1-8": {"E_c": (3372.2, "ksi"), "f_r": (443.71, "psi")},
        "1-9": {"P_max": (608.35, "lbf")},
        "1-10": {"ell_max": (5.377, "ft")},
        "2-1": {
            "a.M_R": ([458.62, 530.62, 602.62, 674.62], "kip*ft"),
            "b.M_R": ([458.25, 529.24, 600.26, 670.13], "kip*ft"),
        },
        "2-2": {
            "a.M_R": ([602.62, 608.29, 612.71, 616.24], "kip*ft"),
            "b.M_R": ([600.26, 604.8, 614.3, 619.92], "kip*ft"),
        },
        "2-3": {
            "a.M_R": ([0.9 * area * 5 * (36 - area * 60 / 95.2) for area in (1.76, 2.4, 3.16, 4)], "kip*ft")
        },
    },
    "materials_and_flexure": {
        "3-2": {"f_c1": (4083, "psi"), "f_c2": (4038.5, "psi")},
        "3-3": {"M": (180, "delta_degC*day")},
        "3-5": {"sigma_1": (7788, "psi")},
        "3-8": {
            "a.epsilon_sht": (489.23e-6, ""),
            "b.Delta_ell": (0.094331, "in"),
            "c.epsilon_sht": (443.55e-6, ""),
            "c.Delta_ell": (0.072505, "in"),
        },
        "4-1": {"M_u": (204, "kip*ft"), "phiM_n": (212.78, "kip*ft")},
        "4-2": {"M_u": (-266.55, "kip*ft"), "phiM_n": (300.88, "kip*ft")},
        "4-3": {"phiM_n": ([167.48, 250.45, 218.54, 171.05, 256.58, 171.05], "kip*ft")},
        "4-4": {"P_L": (4.7719, "kip")},
        "4-5": {"phiM_n": (390.40, "kip*ft"), "A_s_min": (0.8061, "in**2")},
        "4-6": {"phiM_n": (358.92, "kip*ft"), "A_s_min": (0.65407, "in**2")},
        "4-7": {
            "phiM_n": (277.78, "kip*ft"),
            "b.A_s_min": (0.78486, "in**2"),
            "c.A_s_min": (1.5697, "in**2"),
        },
        "4-8": {"b_e": (73.5, "in")},
    },
    "loads_and_columns": {
        "1.1": {"q_s": (162, "psf"), "w_s": (3.122, "klf")},
        "1.2": {"P_u": (86.444, "kip")},
        "1.3": {"q_u": (214.4, "psf"), "w_u": (4.1164, "klf")},
        "1.4": {"q_u": (328, "psf"), "w_u": (7.133, "klf")},
        "1.5": {"q_u": (354.8, "psf"), "w_u": (7.296, "klf")},
        "1.6": {"q_u": (144.2, "psf"), "w_u": (2.8748, "klf")},
        "2.1": {
            "a.f_cr_prime": (6200, "psi"),
            "b.f_cr_prime": (5909.2, "psi"),
            "c.f_cr_prime": (5758.2, "psi"),
        },
        "2.2": {"f_bar": (4456, "psi"), "f_3_min": (4206.7, "psi"), "f_cr_prime": (4828.1, "psi")},
        "2.3": {
            "a.f_cr_prime": (13_900, "psi"),
            "b.f_cr_prime": (13_446, "psi"),
            "c.f_cr_prime": (13_273, "psi"),
        },
        "3.1": {
            "P_e": (434.8, "kip"),
            "P_y1": (1182, "kip"),
            "P_y2": (1396.2, "kip"),
            "P_n1": (1307.6, "kip"),
            "P_n2": (1427.6, "kip"),
        },
        "3.2": {"P_e": (489.66, "kip"), "P_n1": (1544.8, "kip"), "P_n2": (1794.4, "kip")},
        "3.3": {"P_n": (2220.7, "kip")},
    },
    "sampler": {
        "S1": {"T_1": (0.7848 * 0.5**0.5 / SIN_75, "kN"), "T_2": (0.7848 * 0.75**0.5 / SIN_75, "kN")},
        "S2": {"R_A": (31, "kN"), "R_B": (56, "kN"), "M_max": (31**2 / 24, "kN*m")},
        "S3": {"N_b_Rd": (buckling_resistance(), "kN")},
        "S4": {"f": (friction_factor(), "")},
        "S5": {"F": (9.81 * 2.5 * 9 / 2, "kN"), "y_p": (2, "m")},
        "S6": {"q": (FLUX, "W/m**2"), "T_s": (20 - FLUX / 7.7, "degC")},
        "S7": {"t_1": (7800 * 460 * 0.02 / 210 * math.log(425 / 75) / 60, "min")},
        "S8": {
            "I": (abs(CURRENT), "A"),
            "phi": (-math.degrees(cmath.phase(CURRENT)), "deg"),
            "P": (230 * CURRENT.real, "W"),
        },
    },
}


@cache
def manual(name):
    return load(PROBLEMS / name)


@pytest.mark.parametrize(
    ("name", "id"), [(name, id) for name, problems in ANSWERS.items() for id in problems]
)
def test_the_answers(name, id):
    answers = manual(name)[id]().to_dict()["answers"]
    for key, (value, unit) in ANSWERS[name][id].items():
        assert answers[key] == {"value": pytest.approx(value, rel=1e-4), "unit": unit}


def test_results_on_the_way_to_an_answer():
    assert manual("materials_and_flexure")["4-8"]()["ell_n"].m_as("in") == pytest.approx(246)
    assert manual("loads_and_columns")["3.1"]()["r_n2"].m_as("%") == pytest.approx(25.217, rel=1e-4)


@pytest.mark.parametrize("name", COUNTS)
def test_every_printed_line_can_be_keyed_again_also_in_variants(name):
    assert len(manual(name)) == COUNTS[name]
    for problem in manual(name):
        variants = [draw(problem, "seed", student).solution for student in "abc" if problem.vary]
        assert [miss for solution in (problem(), *variants) for miss in miskeyed(solution)] == []
