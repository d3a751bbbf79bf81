import pytest

from calcsheet import CalcsheetError
from calcsheet.notation.sheet import Inset, Table
from calcsheet.units import inch
from tests.writing import lines, lines_of, solved

SECTION = """
    @procedure
    def modulus(b, h):
        I = b * h**3 / 12
        c = h / 2
        S = I / c
        return S

    @procedure
    def stress(M, b, h):
        S = modulus(b, h)
        f = M / S
        return f
"""
GIVENS = "b=6 * inch, h=10 * inch, M=100 * kip * inch"


def test_a_procedure_prints_its_steps_where_it_is_called():
    printed = lines("f = stress(M, b, h)", GIVENS, before=SECTION)
    assert [row.partition(" =")[0] for row in printed] == ["I", "c", "S", "f"]
    assert printed[-1].endswith("= 1 ksi")


def test_a_procedure_keeps_its_symbols_apart_from_the_callers():
    solution = solved("c = 3 * inch\nS_1 = modulus(h, b)\ny = 2 * c", GIVENS, before=SECTION)
    assert solution["y"] == 6 * inch
    assert solution["S_1"] == 60 * inch**3
    assert lines_of(solution)[1] == "b = h = 10 in., h = b = 6 in."


def test_a_procedure_works_in_a_loop():
    solution = solved("for n in (1, 2):\n    S = modulus(n * b, h)", GIVENS, before=SECTION)
    assert [step["value"] for step in solution.to_dict()["steps"] if step["name"] == "S"] == [100, 200]


def test_a_study_works_the_first_case_in_full_and_keeps_all_in_its_data():
    solution = solved("S = study(modulus, b=[b, 2 * b, 3 * b], h=h)\nanswer(S)", GIVENS, before=SECTION)
    printed = lines_of(solution)
    assert sum("b h³/12" in row for row in printed) == 1
    assert sum(row.startswith("c =") for row in printed) == 1
    assert [step["value"] for step in solution.to_dict()["steps"] if step["name"] == "c"] == [5, 5, 5]
    assert solution.to_dict()["answers"]["S"] == {"value": [100, 200, 300], "unit": "in**3"}
    assert [change.magnitude for change in solution["S"].change] == pytest.approx([0, 100, 200])
    assert sum(isinstance(block, Table) for block in solution.layout.sheet.body) == 1
    assert "+200.0" in str(solution)


def test_a_study_needs_lists_of_one_length():
    with pytest.raises(CalcsheetError, match="b has 2, h has 3"):
        solved("study(modulus, b=[b, b], h=[h, h, h])", GIVENS, before=SECTION)


def test_a_table_has_its_units_in_the_head_and_one_unit_in_a_column():
    page = str(solved("table(L=[1 * ft, 18 * inch], P=[1.5 * kip, 22.25 * kip])")).split()
    assert page[-10:-6] == ["L", "(ft)", "P", "(kip)"]
    assert page[-4:] == ["1.0", "1.50", "1.5", "22.25"]


@pytest.mark.parametrize(("own", "set_off"), [("c", True), ("e", False)])
def test_a_procedure_is_set_off_where_it_reuses_a_symbol(own, set_off):
    body = solved(f"{own} = 3 * inch\nS = modulus(b, h)", GIVENS, before=SECTION).layout.sheet.body
    assert any(isinstance(block, Inset) for block in body) is set_off


def test_a_check_shares_the_line_of_a_procedures_result():
    printed = lines("S = modulus(b, h)\ncheck(S > 90 * inch**3)", GIVENS, before=SECTION)
    assert printed[-1] == "S = I/c = 500 in.⁴/5 in. = 100 in.³ > 90 in.³"
