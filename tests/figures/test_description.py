import pytest

from calcsheet import beam, plot, point, section, shear_moment, stress_block, uniform
from calcsheet.figures import description
from calcsheet.model.settings import Settings
from calcsheet.units import kN, m, mm

LOADS = [uniform(2 * kN / m), point(5 * kN, 1 * m, "crane")]


@pytest.mark.parametrize(
    ("verb", "arguments", "text"),
    [
        (beam, (4 * m, LOADS), "4 m; 2 kN/m; crane"),
        (shear_moment, (4 * m, LOADS), "V(x), M(x); 4 m; 2 kN/m; crane"),
        (section, (300 * mm, 500 * mm, None, "3 φ20"), "b = 300 mm; h = 500 mm; 3 φ20"),
        (stress_block, (300 * mm, None, 450 * mm, 90 * mm), "c = 90 mm"),
        (plot, ([1 * m, 2 * m], [3 * kN, 4 * kN]), "(kN); (m)"),
    ],
)
def test_a_picture_is_described_by_its_values(subject, verb, arguments, text):
    assert description(subject(verb, *arguments), Settings()) == text
