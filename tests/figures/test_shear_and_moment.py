from random import Random

import numpy
import pytest

from calcsheet import (
    couple,
    fixed,
    hinge,
    pin,
    point,
    roller,
    shear_moment,
    uniform,
    varying,
)
from calcsheet.errors import ProblemError
from calcsheet.figures.diagrams import key_values
from calcsheet.figures.statics import MOMENT, SHEAR, analysed
from calcsheet.units import N, ft, inch, kip, klf, kN, lb, m, mm, plf

L, w, P, C = 6, 10, 30, 12
UDL = uniform(w * N / m)
N_IN_BASE = (1 * N).to_root_units().magnitude

CLOSED_FORMS = {
    "uniform": ([UDL], "simple", [w * L / 2, -w * L / 2], [0, w * L**2 / 8, 0]),
    "point": ([point(P * N, 2 * m)], "simple", [P * 4 / L, -P * 2 / L], [0, P * 2 * 4 / L, 0]),
    "third points": ([point(P * N, 2 * m), point(P * N, 4 * m)], "simple", [P, 0, -P], [0, P * L / 3, 0]),
    "triangle": ([varying(0, w * N / m)], "simple", [w * L / 6, -w * L / 3], [0, w * L**2 / (9 * 3**0.5), 0]),
    "couple": ([couple(C * N * m, 2 * m)], "simple", [C / L], [0, C * 2 / L, -C * 4 / L, 0]),
    "cantilever": ([UDL, point(P * N, L * m)], "cantilever", [w * L + P, P], [-w * L**2 / 2 - P * L, 0]),
    "fixed at the right": ([varying(0, w * N / m)], [fixed(L * m)], [0, -w * L / 2], [0, -w * L**2 / 6]),
    # A 4 m span with a 2 m overhang: the left reaction is w (l² − a²) / 2l = 15.
    "overhang": ([UDL], [pin(0), roller(4 * m)], [15, -25, 20, 0], [0, 15**2 / (2 * w), -20, 0]),
    # The 4 m beyond the hinge is a simple span, which hangs 20 on a 2 m cantilever.
    "hinge": ([UDL], [fixed(0), hinge(2 * m), roller(L * m)], [40, 20, -20], [-60, 0, 20, 0]),
    "load on a support": ([point(P * N, 0)], "simple", [0], [0]),
    "load that reverses": (
        [varying(w * N / m, -w * N / m)],
        "simple",
        [w * L / 6, -w * L / 12, w * L / 6],
        [0, w * L**2 / (36 * 3**0.5), -w * L**2 / (36 * 3**0.5), 0],
    ),
}


@pytest.mark.parametrize("case", CLOSED_FORMS)
def test_key_values_are_the_closed_forms(subject, case):
    loads, supports, shears, moments = CLOSED_FORMS[case]
    beam = subject(shear_moment, L * m, *loads, supports=supports).beam
    shares = [spot.share for spot in beam.stations]
    for order, expected in ((SHEAR, shears), (MOMENT, moments)):
        found = [key.value / N_IN_BASE for key in key_values(analysed(beam), shares, order)]
        assert found == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(15))
def test_any_beam_agrees_with_a_free_body_of_small_forces(subject, seed):
    draw = Random(seed)
    left, right = sorted(draw.sample(range(11), 2))
    start, end = sorted(draw.sample(range(11), 2))
    first, last, force, turn = (draw.uniform(-20, 20) for _ in range(4))
    force_at, turn_at = draw.uniform(0, 10), draw.uniform(0, 10)
    loads = [varying(first * N / m, last * N / m, start * m, end * m), point(force * N, force_at * m)]
    loads.append(couple(turn * N * m, turn_at * m))
    beam = subject(shear_moment, 10 * m, *loads, supports=[pin(left * m), roller(right * m)]).beam

    slices = (numpy.arange(20_000) + 0.5) / 20_000
    xs = numpy.append(start + (end - start) * slices, force_at)
    ups = -numpy.append((first + (last - first) * slices) * (end - start) / 20_000, force)
    far = -(ups @ (xs - left) + turn) / (right - left)
    xs, ups = numpy.append(xs, [left, right]), numpy.append(ups, [-ups.sum() - far, far])
    for x in numpy.arange(0.25, 10, 0.5):
        moment = ups[xs < x] @ (x - xs[xs < x]) - turn * (turn_at < x)
        assert analysed(beam).at(x / 10, MOMENT) / N_IN_BASE == pytest.approx(moment, abs=0.01)
        assert analysed(beam).at(x / 10, SHEAR) / N_IN_BASE == pytest.approx(ups[xs < x].sum(), abs=0.01)


@pytest.mark.parametrize(
    ("span", "load", "keywords", "expected"),
    [
        (20 * ft, uniform(4.08 * klf), {}, ["40.8", "−40.8", "204", "(kip)", "(kip·ft)", "10ft"]),
        (6 * ft, uniform(30 * plf), {}, ["90", "135", "(lb)", "(lb·ft)"]),
        (4000 * mm, uniform(5 * kN / m), {}, ["−10", "(kN)", "(kN·m)"]),
        (
            20 * ft,
            point(2 * kip, 120 * inch),
            {"force_unit": lb, "moment_unit": "kip*in"},
            ["1000", "120", "(lb)"],
        ),
    ],
)
def test_the_diagrams_are_labelled_in_the_units_of_the_loads(subject, words, span, load, keywords, expected):
    text = words(subject(shear_moment, span, load, **keywords))
    assert [word for word in expected if word not in text] == []


@pytest.mark.parametrize(
    ("supports", "message"),
    [
        ([fixed(0), roller(6 * m)], "indeterminate"),
        ([pin(0), roller(3 * m), roller(6 * m)], "indeterminate"),
        ([pin(0)], "unstable"),
        ([], "unstable"),
        ([pin(0), hinge(3 * m), roller(6 * m)], "unstable"),
        ([fixed(0), roller(2 * m), hinge(3 * m)], "unstable"),
    ],
)
def test_a_beam_that_statics_cannot_solve_is_refused(subject, supports, message):
    with pytest.raises(ProblemError, match=message):
        subject(shear_moment, 6 * m, UDL, supports=supports)
