import pytest
from hypothesis import given
from hypothesis import strategies as st


@pytest.mark.parametrize(
    ("latex", "verdict"),
    [
        ("2/3 = 0.667", "ok"),
        ("2/3 = 0.666", "ok"),  # Cut short.
        ("2/3 = 0.67", "ok"),
        ("2/3 = 0.669", "wrong"),
        (r"5\text{ kN} + 300\text{ N} = 305\text{ kN}", "wrong"),
        (r"5\text{ ft} + 6\text{ in.}/12 = 5.5\text{ ft}", "ok"),
        (r"10\text{ A} \times 0.0012 = 120\text{ mA}", "wrong"),
        (r"10 \times 0.7 = 7000\text{ kN}", "wrong"),
        (r"a = 1 + 2 = 3 \\ b = 3 \times 4 = 13", "wrong"),  # An exact result has no play.
        (r"\frac{900\text{ lb ft}}{1.5\text{ ft}} = 612\text{ lb}", "wrong"),
        ("4820 - 737 = 4080", "ok"),
        ("4820 - 737 = 4095", "wrong"),
        (r"3.10/0.825 = 3.755", "ok"),  # Carried from 3.098.
        (r"3.10/0.825 = 3.80", "wrong"),
        (r"12 \times 12 = 145", "wrong"),
        (r"9.81 - 9.6 = 0.27", "wrong"),
        (r"2^{10} \approx 10^3", "ok"),
        (r"2^{10} \approx 10^5", "wrong"),
        (r"12.3 - 4.1 - 8.2 = 0", "ok"),
        (r"12.3 - 4.1 - 7.2 = 0", "wrong"),
        (r"(2 \times 10^{-19}\text{ C})(3 \times 10^5\text{ N/C}) = 7.50 \times 10^{-14}\text{ N}", "wrong"),
    ],
)
def test_a_result_is_judged_by_its_printed_digits(judged, latex, verdict):
    assert judged(latex).verdict == verdict


@given(st.lists(st.floats(1, 900), min_size=3, max_size=3), st.integers(3, 5))
def test_a_result_from_unrounded_values_is_ok_and_one_a_tenth_larger_is_not(judged, numbers, figures):
    a, b, c = (f"{number:#.{figures + 1}g}" for number in numbers)
    exact = numbers[0] * numbers[1] / numbers[2]
    working = rf"\frac{{{a} \times {b}}}{{{c}}} = "
    assert judged(f"{working}{exact:.{figures - 1}e}").verdict == "ok"
    assert judged(f"{working}{1.1 * exact:.{figures - 1}e}").verdict == "wrong"


@pytest.mark.parametrize(
    ("latex", "gives", "cause"),
    [
        (r"50\text{ kip} \times 24\text{ in.} = 1200\text{ kip-ft}", "100 kip-ft", "factor of 12"),
        (r"40\text{ N} \times 50 = 2000\text{ kN}", "2 kN", "factor of 1000"),
        (r"600/2 = 300000\text{ mm}", "300 mm", "factor of 1000"),
        (r"(18 + 273)\text{ K} = 291000\text{ K}", "291 K", "factor of 1000"),
        (r"3.2 \times 1.5 = 48", "4.8", "power of ten"),
        (r"14 - 39 = 25", "-25", "sign"),
        (r"118 \times 2 = 263", "236", "swapped"),
        (r"2 \times 1709 = 2158", "3418", "1079 for 1709"),
        (r"10\sin 30^\circ = -9.88", "5", "degrees and radians"),
        (r"\arctan 1 = 0.785^\circ", "45°", "degrees and radians"),
    ],
)
def test_a_slip_is_told_with_what_the_line_gives_and_the_cause(judged, latex, gives, cause):
    finding = judged(latex)
    assert finding.verdict == "wrong"
    assert f"gives {gives}, not" in finding.message
    assert cause in finding.message


@pytest.mark.parametrize(
    "latex",
    [
        r"3\text{ m} \times 4\text{ m} = 12\text{ m}",
        r"3\text{ m} + 4\text{ s} = 7\text{ m}",
        r"\frac{2\text{ kN/m} \times (4\text{ m})^2}{8} = 4\text{ kN}",
        r"0.9 \times 200\text{ kip-ft} = 180\text{ kip}",
        r"\frac{2\,in^2 \times 60\,ksi}{0.85 \times 4\,ksi \times 12\,in} = 2.94\,in^2",
        r"2\text{ mol} \times 18\text{ g/mol} = 36\text{ g/mol}",
        r"1.2 \times 2\text{ kN/m} + 1.6 \times 3\text{ kN/m} = 7.2\text{ kN}",
        r"5\text{ m} > 3\text{ kg}",
    ],
)
def test_wrong_dimensions_are_wrong_though_the_numbers_agree(judged, latex):
    finding = judged(latex)
    assert (finding.verdict, finding.message[:16]) == ("wrong", "wrong dimensions")


def test_the_recomputed_value_is_kept_in_full(judged):
    assert judged(r"x = \frac{10\text{ m}}{3} = 3.33\text{ m}").value == "3.33333333333 m"
