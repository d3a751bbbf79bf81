import unicodedata

import pytest

from calcsheet.notation import formula
from tests.writing import line, lines, result, solved

NUMBERS = "a=2, b=3, c=5, x=4, n=2"


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("a * (b + c)", "a (b + c) = 2 (3 + 5) = 16"),
        ("a - (b - c)", "a − (b − c) = 2 − (3 − 5) = 4"),
        ("a + (b * c)", "a + b c = 2 + 3 × 5 = 17"),
        ("a / (b * c)", "a/(b c) = 2/(3 × 5) = 0.133"),
        ("((a + b) * 2 + a) * 3", "((a + b) × 2 + a) × 3 = ((2 + 3) × 2 + 2) × 3 = 36"),
        ("log(x**2)", "ln(x²) = ln(4²) = 2.77"),
        ("log(x) ** 2", "(ln(x))² = (ln(4))² = 1.92"),
        ("2 ** (1 + n**2)", "2^(1 + n²) = 2^(1 + 2²) = 32"),
        ("exp(-a / (b * c))", "e^(−a/(b c)) = e^(−2/(3 × 5)) = 0.875"),
        ("x ** ((a + b) / -c)", "x^((a + b)/(−c)) = 4^((2 + 3)/(−5)) = 0.25"),
        ("a * tan(x * 15 * deg) ** 2", "a tan²(x × 15°) = 2 tan²(4 × 15°) = 6"),
        ("(a**b) ** c", "(a^b)^c = (2³)⁵ = 32,768"),
        ("-(a**2)", "−a² = −2² = −4"),
        ("(-a) ** 2", "(−a)² = (−2)² = 4"),
        ("a - -b", "a − (−b) = 2 − (−3) = 5"),
        ("c / (a / 2)", "c/(a/2) = 5/(2/2) = 5"),
        ("a / b * c / x", "a/b × c/x = 2/3 × 5/4 = 0.833"),
        ("c - a / 2", "c − a/2 = 5 − 2/2 = 4"),
        ("x / 0.85", "x/0.85 = 4/0.85 = 4.71"),
        ("1.4 * (a + b)", "1.4 (a + b) = 1.4 (2 + 3) = 7"),
        ("4 * (1 / 2)", "4 × 1/2 = 2"),
    ],
)
def test_a_formula_keeps_its_order_and_just_the_brackets_that_it_needs(formula, printed):
    assert line(f"y = {formula}", NUMBERS) == f"y = {printed}"


@pytest.mark.parametrize(
    ("body", "givens", "printed"),
    [
        ("A = L**2", "L=3 * ft", "A = L² = (3 ft)² = 9 ft²"),
        ("y = a + 2 * b", "a=5 * kip, b=-3 * kip", "y = a + 2 b = 5 kip + 2 (−3 kip) = −1 kip"),
        ("y = -Q", "Q=5 * kN", "y = −Q = −5 kN"),
        ("y = x**2", "x=-4 * mm", "y = x² = (−4 mm)² = 16 mm²"),
        ("r = L / d", "L=20 * ft, d=2 * inch", "r = L/d = 240 in./2 in. = 120"),
        (
            "y = show(a + 2 * a, terms=True)",
            "a=24 * kip",
            "y = a + 2 a = 24 kip + 2 × 24 kip = 24 kip + 48 kip = 72 kip",
        ),
        ("y = show(a / 7, members='formula result')", "a=24 * kip", "y = a/7 = 3.43 kip"),
        ("y = show(a / 7, digits=5, symbol='P_0')", "a=24 * kip", "P_0 = a/7 = 24 kip/7 = 3.4286 kip"),
        (
            "f = (A * f_y - C) / A",
            "A=8 * inch**2, f_y=60 * ksi, C=160 * kip",
            "f = (A f_y − C)/A = (8 in.² × 60 ksi − 160 kip)/8 in.² = 40 ksi",
        ),
        (
            "M = sum(P_i * x_i for P_i, x_i in zip(P, x))",
            "P=[2 * kip, 3 * kip], x=[4 * ft, 5 * ft]",
            "M = ∑ P_i x_i = 2 kip × 4 ft + 3 kip × 5 ft = 23 kip·ft",
        ),
    ],
)
def test_values_are_put_in_as_by_hand(body, givens, printed):
    assert line(body, givens) == printed


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("0.012 * mm / (100 * mm)", "1.20 × 10⁻⁴"),
        ("60 / 29_000", "0.00207"),
        ("29000 * ksi", "29,000 ksi"),
        ("499.8 * 2", "1000"),
        ("5.35 / 2", "2.68"),
        ("show(-0.0001, decimals=2)", "0.00"),
        ("4083.1 * psi * 1.0", "4080 psi"),
        ("434_800.1 * lb * 1.0", "435,000 lb"),
        ("3.9491e6 * psi * 1.0", "3.95 × 10⁶ psi"),
        ("0.90", "0.90"),
    ],
)
def test_numbers_are_rounded_and_written_as_by_hand(formula, printed):
    assert result(f"y = {formula}") == printed


def test_operands_gain_digits_where_they_cancel():
    printed = line("a = 500.2 * mm * 2\nb = 500.05 * mm * 2\nc = a - b")
    assert printed == "c = a − b = 1000.4 mm − 1000.1 mm = 0.300 mm"


def test_carried_rounding_uses_each_printed_result():
    body = "a = L / 3\nb = 3 * a"
    assert solved(body, "L=1 * m", options="rounding='carry'")["b"].magnitude == 0.999
    assert solved(body, "L=1 * m")["b"].magnitude == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "symbol"),
    [
        ("f_c_prime", "f′_c"),
        ("f_prime_c", "f′_c"),
        ("A_s_min", "A_{s,min}"),
        ("phiM_n", "ϕM_n"),
        ("DeltaT", "ΔT"),
        ("y_bar", "ȳ"),
        ("ell", "ℓ"),
        ("lambda_", "λ"),
        ("epsilon_t", "ε_t"),
        ("β_1", "β_1"),
        ("metal", "metal"),
        ("T_inf", "T_{∞}"),
        ("mdot", "ṁ"),
        ("pH", "pH"),
    ],
)
def test_a_name_becomes_its_symbol(name, symbol):
    assert unicodedata.normalize("NFC", line(f"{name} = 1")) == f"{symbol} = 1"


def test_symbols_can_be_given_in_latex():
    assert line("e_shu = 1", options=r"symbols={'e_shu': r'(\varepsilon_{sh})_u'}") == "(ε_sh)_u = 1"


def test_the_governing_case_is_marked():
    assert line("s_max = min([2 * ft, 18 * inch])") == "s_max = min{2 ft = 24 in.; 18 in. (governs)} = 18 in."


def test_a_count_is_rounded_up_after_its_units_cancel():
    assert result("n = ceil(20 * ft / (7 * inch))") == "35"
    assert result("n = ceil(3 * ft / (12 * inch))") == "3"
    assert result("d = round_up(12.2 * inch, 0.5 * inch)") == "12.5 in."


@pytest.mark.parametrize("root", ["sqrt", "math.sqrt", "np.sqrt", "root"])
def test_every_square_root_has_one_notation(root):
    assert (
        line(f"y = {root}(A)", "A=9 * ft**2", before="from math import sqrt as root")
        == "y = √A = √(9 ft²) = 3 ft"
    )


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        ("0.001", "e = 0.001 ≤ 0.002 ⇒ k = 1"),
        ("0.003", "0.002 < e = 0.003 < 0.005 ⇒ k = 2"),
        ("0.0142", "e = 0.0142 ≥ 0.005 ⇒ k = 3"),
    ],
)
def test_a_branch_gives_its_reason_and_only_the_way_taken(value, printed):
    body = "if e <= 0.002:\n    k = 1\nelif e < 0.005:\n    k = 2\nelse:\n    k = 3"
    assert lines(body, f"e={value}") == [printed]
    assert lines("k = 1 if e <= 0.002 else 2 if e < 0.005 else 3", f"e={value}") == [printed]


@pytest.mark.parametrize(
    ("condition", "ok", "printed"),
    [
        ("3 * kip <= -3 * kip", False, "3 kip > −3 kip"),
        ("0 * kip <= 0 * kip", True, "0 kip ≤ 0 kip"),
        ("3 * ft >= 36 * inch", True, "3 ft ≥ 36 in. = 3 ft"),
        ("1 < a < 3", True, "1 < a = 2 < 3"),
        ("1 < a < 2", False, "a = 2 ≥ 2"),
    ],
)
def test_a_check_prints_what_is_true(condition, ok, printed):
    assert lines(f"check({condition})", "a=2") == [printed]
    assert solved(f"check({condition})", "a=2").ok is ok


def test_a_near_miss_has_the_digits_that_show_it():
    body = "M_u = 2 * (102.2 * kip * ft)\nM_n = 2 * (102.1 * kip * ft)\ncheck(M_n >= M_u)"
    assert line(body).endswith("= 204.2 kip·ft < M_u = 204.4 kip·ft")
    assert not solved(body).ok


def test_halves_within_halves_are_not_built_again_at_each_level(monkeypatch):
    built, calls = formula._Writer.built, []
    monkeypatch.setattr(formula._Writer, "built", lambda *arguments: calls.append(1) or built(*arguments))
    assert lines("y = " + "(" * 20 + "x" + " / 2 + 1)" * 20, "x=2")[0].endswith("= 2")
    assert len(calls) < 1000
