from collections import Counter

import pytest

from calcsheet import CalcsheetError
from calcsheet.authoring.draws import NoDrawError, draw
from tests.writing import written

GIVENS = "n=1, m=1"


def varied(vary, body="x = n + m"):
    return written(body, GIVENS, options=f"vary={vary}")


def drawn(problem, seed="autumn", count=20):
    return [draw(problem, seed, f"s{number}").givens for number in range(count)]


def test_the_recipe_never_changes():
    # printf '["autumn","0042","1","n",0]' | sha256sum, and that number modulo 1000.
    assert draw(varied("{'n': range(1000)}"), "autumn", "0042").givens == {"n": 493}


def test_the_seed_and_the_student_decide_the_draw():
    problem = varied("{'n': range(1000)}")
    assert drawn(problem) == drawn(problem) != drawn(problem, "spring")


def test_varying_another_given_leaves_the_first_as_it_was():
    both = drawn(varied("{'m': range(50), 'n': range(50)}"))
    assert [{"n": each["n"]} for each in both] == drawn(varied("{'n': range(50)}"))


def test_every_combination_is_about_as_likely():
    counts = Counter(tuple(each.values()) for each in drawn(varied("{'n': [1, 2], 'm': [1, 2]}"), count=400))
    assert len(counts) == 4 and all(70 < count < 130 for count in counts.values())


def test_the_solution_follows_the_givens_and_fixed_ones_are_not_drawn():
    variant = draw(varied("{'n': range(9), 'm': range(9)}"), "", "a", {"m": "100"})
    assert variant.solution["x"] == variant.givens["n"] + 100


def test_the_only_draw_that_passes_is_always_found():
    problem = varied("{'n': range(10), 'm': range(10)}", "require(n * m == 49)")
    assert drawn(problem, count=3) == [{"n": 7, "m": 7}] * 3


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ("range(5)", "no draw of problem 1 passes: all 5"),
        ("range(10**9)", "few or no draws of problem 1 pass"),
    ],
)
def test_a_requirement_that_is_hardly_ever_met_is_named(values, message):
    problem = varied(f"{{'n': {values}}}", "require(n > 0)\nrequire(n < 0, 'n must be negative')")
    with pytest.raises(NoDrawError, match=f":7: {message}.*n must be negative"):
        draw(problem, "", "a")


def test_a_fault_in_a_draw_is_not_a_rejection_and_names_the_givens():
    with pytest.raises(CalcsheetError, match=r"division by zero.*\(with n = 3\)"):
        draw(varied("{'n': [3]}", "x = m / (n - 3)"), "", "a")
