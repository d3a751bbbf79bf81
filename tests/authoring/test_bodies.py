"""Ordinary Python in a problem's body: it computes as Python does, and prints with the values of that moment."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from calcsheet import CalcsheetError
from calcsheet.units import ft, kip
from tests.writing import line, lines, lines_of, solved, written


def test_each_step_has_the_values_of_its_own_moment():
    body = """
        x = 1
        x = x + 1
        x += 1
        a, b = 2 * x, 3 * x
        a, b = b, a
        y = (
            a
            + b
        )
    """
    assert lines(body)[1:] == [
        "x = x + 1 = 1 + 1 = 2",
        "x = x + 1 = 2 + 1 = 3",
        "a = 2 x = 2 × 3 = 6",
        "b = 3 x = 3 × 3 = 9",
        "a = b = 9",
        "b = 6",
        "y = a + b = 9 + 6 = 15",
    ]


def test_a_comment_that_ends_a_step_is_its_note():
    body = "# private\na = 1  # by def, see 5.3\nb = 2  # noqa: E501\nc = 3  # type: ignore\nd = 4  # mine  # noqa"
    assert [step["note"] for step in solved(body).to_dict()["steps"]] == ["by def, see 5.3", "", "", "mine"]


def test_private_steps_are_computed_and_not_printed():
    body = "_a = 2 * L\nwith hidden():\n    b = _a + L\n_long = b > L\nif _long:\n    c = 2 * b"
    assert lines(body, "L=1 * ft") == ["c = 2 b = 2 × 3 ft = 6 ft"]


def test_attributes_items_and_keyword_arguments_are_substituted():
    before = """
        from types import SimpleNamespace
        girder = SimpleNamespace(b=2 * ft, h=3 * ft)
        def area(b, h): return b * h
    """
    first, second = lines("A = girder.b * girder.h\nB = area(b=girder.b, h=2 * girder.h)", before=before)
    assert first == "A = b_girder h_girder = 2 ft × 3 ft = 6 ft²"
    assert second.endswith("(2 ft, 2 × 3 ft) = 12 ft²")


def test_each_expression_is_evaluated_once():
    before = "calls = []\ndef counted(x):\n    calls.append(x)\n    return x"
    solution = solved(
        "y = counted(1) + max(counted(2), counted(3))\ncheck(counted(4) > 0)\nn = len(calls)", before=before
    )
    assert (solution["y"], solution["n"]) == (4, 4)


def test_loops_helpers_and_numpy_work():
    body = """
        def twice(x):
            return 2 * x
        total = 0 * ft
        for i in range(3):
            total += twice(L) * i
        xs = np.linspace(0, 1, 5) * L
        top = (xs**2).max()
        try:
            q = L / 0
        except ZeroDivisionError:
            q = 7
        if (n := L * 2) > L:
            v = n + L
    """
    solution = solved(body, "L=3 * ft")
    assert [solution[name] for name in ("total", "top", "q", "v")] == [18 * ft, 9 * ft**2, 7, 9 * ft]


def test_a_list_that_a_problem_changes_is_fresh_for_the_next_run():
    problem = written("P.append(1)\nn = len(P)", "P=[1, 2]")
    assert problem()["n"] == problem()["n"] == 3


def test_a_check_gives_its_outcome_and_prints_once():
    solution = solved("fits = check(L < 2 * ft)\nanswer(fits)", "L=3 * ft")
    assert solution.answers == {"fits": False}
    assert lines_of(solution) == ["L = 3 ft ≥ 2 ft", "fits = no"]


def test_a_comparison_can_be_an_answer():
    assert solved("fits = L > 2 * ft\nanswer(fits)", "L=3 * ft").answers == {"fits": True}


def test_a_name_answered_in_several_parts_is_keyed_by_part():
    body = "part('a')\nP = 1 * kip\nQ = 2 * P\nanswer(P, Q)\npart('b')\nP = 3 * kip\nanswer(P)"
    assert solved(body).answers == {"a.P": 1 * kip, "Q": 2 * kip, "b.P": 3 * kip}


def test_prose_holds_values_and_leaves_maths_alone():
    body = r"""
        r"Span {ell}, or {ell=}, or {ell:in}; $\frac{ell}{2}$; {{braces}}."
        text("Depths of {d}. The last is {d[2]}.")
    """
    page = " ".join(str(solved(body, "ell=20 * ft, d=[1 * inch, 2 * inch, 3 * inch]")).split())
    assert "Span 20 ft, or ℓ = 20 ft, or 240 in.;" in page
    assert "{braces}" in page
    assert page.endswith("Depths of 1, 2 and 3 in. The last is 3 in.")


def test_steps_are_numbered_afresh_in_each_part():
    page = str(solved("part('a')\nstep('One')\nstep('Two')\npart('b')\nstep('Again')"))
    assert [row.strip() for row in page.splitlines() if "Step" in row] == [
        "Step 1. One",
        "Step 2. Two",
        "Step 1. Again",
    ]


def test_givens_are_replaced_by_quantities_or_by_text():
    problem = written("M = P * L", "P=2 * kip, L=3 * ft")
    assert problem(L=4 * ft)["M"] == problem(L="48 in")["M"] == 8 * kip * ft
    with pytest.raises(CalcsheetError, match="L of problem 1 is in ft"):
        problem(L=4 * kip)
    with pytest.raises(CalcsheetError, match="no given named 'Q'"):
        problem(Q=1)


def test_problems_solved_in_several_threads_keep_their_own_steps():
    problem = written("for i in range(40):\n    y = L * i\nanswer(y)", "L=1 * ft")
    with ThreadPoolExecutor(8) as pool:
        solutions = list(pool.map(lambda n: problem(L=n * ft), range(1, 33)))
    for n, solution in enumerate(solutions, 1):
        assert [step["value"] for step in solution.to_dict()["steps"]] == [n * i for i in range(40)]


def test_vectors_matrices_and_complex_numbers_have_units():
    body = """
        M = cross(vector(1 * m, 0 * m, 2 * m), F)
        R = norm(F)
        u = (inv(matrix([[2, -1], [-1, 2]]) * kN / mm) @ vector(1 * kN, 4 * kN)).to(mm)
        Y = 25 / ((3 + 4j) * ohm)
    """
    solution = solved(body, "F=vector(3 * kN, 4 * kN, 0 * kN)")
    assert list(solution["M"].m_as("kN*m")) == [-8, 6, 4]
    assert solution["R"].m_as("kN") == 5
    assert list(solution["u"].magnitude) == pytest.approx([2, 3])
    assert solution["Y"].m_as("1/ohm") == pytest.approx(3 - 4j)


def test_statistics_are_those_of_a_sample():
    givens = "x=[n * psi for n in (2, 4, 4, 4, 5, 5, 7, 9)]"
    assert line("x_bar = mean(x)", givens).endswith("= 5 psi")
    assert solved("s_x = stdev(x)", givens)["s_x"].magnitude == pytest.approx((32 / 7) ** 0.5)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("round(L / s)", 5),
        ("np.round(L / s)", 5),
        ("(L / s).magnitude", 4.8),
        ("round(P * L / s**3).m_as(ksi)", 10),
    ],
)
def test_plain_code_gets_a_result_in_its_printed_unit(formula, value):
    assert solved(f"n = {formula}", "L=2 * ft, s=5 * inch, P=50 * kip, f=1 * ksi")["n"] == pytest.approx(
        value
    )


def test_a_vector_of_variables_goes_into_numpy():
    body = "K = matrix([[2 * k, -k], [-k, 2 * k]])\nF = vector(P, 4 * P)\nu = np.linalg.solve(K, F).to(mm)"
    assert list(solved(body, "k=1 * kN / mm, P=1 * kN")["u"].magnitude) == pytest.approx([2, 3])


def test_an_interpolation_keeps_the_figures_of_its_table():
    before = "steam = Lookup({300: 3051.6, 350: 3158.2}, mode='linear')"
    assert line("h = steam(320)", before=before).endswith("= 3094.2")


def test_a_question_does_not_name_an_answer_that_depends_on_a_branch(tmp_path):
    body = "if P > R:\n    excess = P - R\n    answer(excess)\nelse:\n    answer(P)"
    solution = solved(body, "P=90 * kN, R=50 * kN")
    assert "excess" in solution.save(tmp_path / "a.md").read_text(encoding="utf-8")
    assert "excess" not in solution.save(tmp_path / "a.md", edition="questions").read_text(encoding="utf-8")


def test_a_lookup_names_its_column_and_can_be_printed():
    before = (
        "W = Lookup([('shape', 'Z_x (in^3)', 'I_x (in^4)'), ('W18x35', 66.5, 510), ('W21x44', 95.4, 843)])"
    )
    solution = solved("table(W)\nI_x = W('W18x35', 'I_x')", before=before)
    assert lines_of(solution) == ["I_x = I_x (W18x35) = 510 in.⁴"]
    assert "W21x44 95.4 843" in " ".join(str(solution).split())


def test_a_formula_is_left_out_where_the_line_above_has_changed_its_symbol():
    assert lines("x, y = x + y, x - y", "x=5, y=2") == ["x = x + y = 5 + 2 = 7", "y = 5 − 2 = 3"]


def test_a_reason_says_each_thing_once():
    body = "if 20 < n < 40:\n    k = 1\nelif n >= 40 and d > 1:\n    k = 2"
    assert lines(body, "n=50, d=6") == ["n = 50 ≥ 40, d = 6 > 1 ⇒ k = 2"]
