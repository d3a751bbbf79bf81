import pytest

from calcsheet import CalcsheetError
from tests.writing import written

GIVENS = "f=4 * psi, b=2 * inch"


def fault(body, **more):
    with pytest.raises(CalcsheetError) as caught:
        written(body, GIVENS, **more)()
    return caught.value


def marked(error):
    source, marks = (row.partition("| ")[2] for row in error.excerpt.splitlines()[:2])
    return source[marks.index("^") : len(marks)]


@pytest.mark.parametrize(
    ("formula", "part", "cause"),
    [
        ("2 * (f + b)", "f + b", "cannot add f (psi) and b (in)"),
        ("1 + f / (b - b)", "f / (b - b)", "division by zero"),
        ("b * sqrt(1 - 2)", "sqrt(1 - 2)", "root of a negative"),
        ("(-8) ** (1 / 3) + 1", "(-8) ** (1 / 3)", "root of a negative"),
        ("1 + float('nan') * 2", "float('nan') * 2", "NaN"),
        ("2 * log(0)", "log(0)", "has no value"),
        ("2 * depth", "depth", "depth is not defined"),
        ("2 * b.to(psi)", "b.to(psi)", "cannot convert b (in) to psi"),
        ("sin(b)", "sin(b)", "bare number"),
        ("b^2", "b^2", "not a power"),
        ("max(f, b)", "max(f, b)", "cannot compare"),
        ("'é' and [1][3]", "[1][3]", "IndexError"),
    ],
)
def test_a_mistake_is_marked_in_its_line(formula, part, cause):
    error = fault(f"a = 1\ny = {formula}\nz = 3")
    assert (error.place.line, marked(error)) == (7, part)
    assert error.place.file.endswith(".py")
    assert cause in error.message
    assert error.hint


@pytest.mark.parametrize(
    ("body", "hint"),
    [
        ("span = 1\ny = spam", "did you mean 'span'"),
        ("y = 2 * g", "from calcsheet.units import g"),
        ("y = b / m\nm = 3", "hides the m"),
        ('"It is {spam}."', "braces"),
        ('"$\\frac{1}{2}$"', "put an r"),
        ("answer(2 * b)", "assign it first"),
        ("check(b)", "check("),
    ],
)
def test_a_hint_says_what_to_do(body, hint):
    assert hint in fault(body).hint


def test_a_mistake_in_a_procedure_points_into_it():
    error = fault("y = total(f, b)", before="@procedure\ndef total(p, q):\n    return p + q")
    assert (error.place.line, marked(error)) == (4, "p + q")


def test_a_mistake_in_our_own_procedure_points_at_its_call():
    error = fault("y = flexural_strength(b**2, f, f, -b, b)")
    assert error.place.line == 6
    assert "b must be more than zero" in error.message
