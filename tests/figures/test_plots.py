import math

import numpy
import pytest

from calcsheet import CalcsheetError, plot, problem, procedure
from calcsheet.figures.scales import linear, logarithmic
from calcsheet.model.blocks import Picture
from calcsheet.units import day, degC, degF, ft, inch, kip, kN, ksi, m, psi


def test_mixed_units_are_brought_to_the_first(subject):
    (curve,) = subject(plot, [0, 1 * ft, 18 * inch], [0, 2 * ksi, 3000 * psi]).curves
    assert (curve.xs, curve.ys) == ((0, 1, 1.5), (0, 2, 3))


def test_temperatures_are_converted_as_readings(subject):
    assert subject(plot, [0 * degC, 212 * degF], [1, 2]).curves[0].xs == (0, 100)


def test_an_array_can_be_shown_in_another_unit(subject):
    drawn = subject(plot, numpy.array([1, 2]) * ft, numpy.array([1, 2]) * ksi, xunit=inch, yunit="psi")
    assert drawn.curves[0][:2] == ((12, 24), (1000, 2000))


def test_a_function_is_sampled_from_end_to_end_in_a_tidy_unit(subject, words):
    drawn = subject(plot, (0, 20 * ft), lambda x: 2 * kip / ft * x * (240 * inch - x) / 2, samples=5)
    assert drawn.curves[0].xs == (0, 5, 10, 15, 20)
    assert drawn.curves[0].ys == pytest.approx((0, 75, 100, 75, 0))
    assert "(kip·ft)" in words(drawn)


def test_a_logarithmic_axis_is_sampled_by_decades(subject):
    assert subject(plot, (1, 1000), math.log10, xlog=True, samples=4).curves[0].ys == pytest.approx(
        (0, 1, 2, 3)
    )


def test_a_curve_can_bring_its_own_x(subject):
    curves = subject(plot, [1, 2], [3, 4], ([5, 6, 7], [8, 9, 0])).curves
    assert [curve.xs for curve in curves] == [(1, 2), (5, 6, 7)]


def test_axes_and_curves_are_named_unasked(words):
    @problem("1")
    def gain():
        t = [7 * day, 28 * day]
        f_a = [3 * ksi, 4 * ksi]
        f_b = [2 * ksi, 5 * ksi]
        plot(t, f_a)
        plot(t, f_a, f_b, ylabel="Strength & more", points={"test": (14 * day, 3500 * psi)})

    one, two = (block for block in gain().record.blocks if isinstance(block, Picture))
    assert "t(days)" in words(one.subject) and "fa(ksi)" in words(one.subject)
    assert all(part in words(two.subject) for part in ("Strength&more(ksi)", "fa", "fb", "test"))
    assert two.subject.spots[0][:2] == (14, 3.5)
    assert not one.statement


def test_a_plotted_procedure_prints_no_steps():
    @procedure
    def M(x):
        y = 2 * kN * x
        return y

    @problem("1")
    def moments():
        plot((0 * m, 3 * m), M)

    (picture,) = moments().record.blocks
    assert picture.subject.curves[0].ys[-1] == pytest.approx(6)


@pytest.mark.parametrize(
    ("values", "ticks"),
    [
        ([0.3, 9.2], (0, 2, 4, 6, 8, 10)),
        ([0.1, 0.1 + 0.2], (0.1, 0.15, 0.2, 0.25, 0.3)),
        ([-12, 31], (-20, -10, 0, 10, 20, 30, 40)),
        ([4, 4], (0, 1, 2, 3, 4, 5)),
        ([-4, -4], (-5, -4, -3, -2, -1, 0)),
        ([0, 0], (0, 0.2, 0.4, 0.6, 0.8, 1)),
    ],
)
def test_ticks_are_round_and_cover_the_values(values, ticks):
    assert linear(values, 5).ticks == ticks


def test_logarithmic_ticks_are_whole_decades():
    assert logarithmic([0.02, 100], 5).ticks == (0.01, 0.1, 1, 10, 100)


def test_ticks_have_a_decimal_comma_where_the_manual_does(subject, words):
    text = words(subject(plot, [0, 1], [0, 1]), decimal_comma=True)
    assert "0,4" in text and "." not in text


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (([1, 2],), {}, "needs values"),
        (([1, 2, 3], [1, 2]), {}, "x has 3 values, but y has 2"),
        (([], []), {}, "x is empty"),
        ((3 * ft, [1]), {}, "a list or an array"),
        (([1, 2], [1, math.nan]), {}, "value 2 of y is nan"),
        (([1, 2], [1, None]), {}, "value 2 of y must be one real number"),
        (([1, 2], [1, 2j]), {}, "one real number"),
        (([1, 2], numpy.ones((2, 2))), {}, "one real number"),
        (([1, 2], [1 * ft, 2 * kip]), {}, "y axis is in ft, but a value on it is in kip"),
        (([1, 2], [1 * ft, 2]), {}, "has no unit"),
        (([1, 2], [1 * ft, 2 * ft]), {"yunit": kip}, "y axis is in kip"),
        (((0, 1), lambda x: 1 / x), {}, "fails at x = 0"),
        (((0, 1), lambda x: None), {}, "function at x = 0 must be one real number"),
        (((1, 1), math.sin), {}, "are the same"),
        (((0, 1), math.sin), {"samples": 1}, "samples must be"),
        (([0, 1], [1, 2]), {"xlog": True}, "cannot show 0"),
        (([1, 2], [1, 2]), {"labels": ["a", "b"]}, "2 labels for 1 curves"),
        (([1, 2], [1, 2]), {"points": 50}, "points must be"),
        (([1, 2], [1, 2]), {"width": 300}, "width must be"),
        ((range(10**9), [1]), {}, "limit"),
    ],
)
def test_bad_input_is_refused(subject, arguments, keywords, message):
    with pytest.raises(CalcsheetError, match=message):
        subject(plot, *arguments, **keywords)
