import openpyxl
import pytest

from calcsheet import CalcsheetError, Lookup, load
from calcsheet.units import K, deg, degC, degF, inch, ksi, psi
from tests.writing import lines, lines_of, solved

FACTORS = {15: 1.16, 20: 1.08, 25: 1.03, 30: 1.0}
BARS = [("size", "d_b (in)", "A_b (in^2)"), (8, 1.0, 0.79), (9, 1.128, 1.0)]


def tables(mode):
    return f"F = Lookup({FACTORS}, {mode!r}, name='Table 5')\nBARS = Lookup({BARS})"


@pytest.fixture
def saved(tmp_path):
    def table(text, mode="exact", encoding="utf-8", **options):
        (tmp_path / "t.csv").write_text(text, encoding=encoding)
        return Lookup(tmp_path / "t.csv", mode, **options)

    return table


def test_an_interpolation_is_worked_and_can_be_keyed():
    (step,) = solved("k = F(n)  # few tests", "n=17", before=tables("linear")).to_dict()["steps"]
    assert step["arithmetic"] == "1.16+(17-15)/(20-15)*(1.08-1.16)"
    assert (step["value"], step["note"]) == (pytest.approx(1.128), "few tests; Table 5")


def test_a_step_shows_the_rows_that_it_lies_between():
    assert lines("k = F(n)", "n=17", before=tables("step")) == ["15 ≤ n = 17 < 20 ⇒ k = 1.16"]


def test_a_row_keeps_its_tables_digits_and_unit():
    (line,) = lines("d_b = BARS(size, 'd_b')", "size=9, ell=20 * ft", before=tables("step"))
    assert line.replace(" (", "(") == "d_b = d_b(size) = d_b(9) = 1.128 in."


@pytest.mark.parametrize(("mode", "value"), [("step", 464), ("linear", 451.2)])
def test_a_lookup_inside_a_formula_keeps_the_calculator_promise(mode, value):
    solution = solved("f = F(n) * s", "n=17, s=400 * psi", before=tables(mode))
    assert solution["f"].m_as(psi) == pytest.approx(value)
    assert solution.to_dict()["steps"][0]["arithmetic"]


@pytest.mark.parametrize("key", ["4.5 * ksi", "31.0264078 * MPa"])
def test_a_key_may_be_in_any_unit_of_its_kind(key):
    before = "B = Lookup({4000 * psi: 0.85, 8 * ksi: 0.65}, 'linear')"
    assert solved("beta = B(f)", f"f={key}", before=before)["beta"] == pytest.approx(0.825)


def test_temperatures_are_readings_as_keys_and_as_values():
    table = Lookup({20 * degC: 50 * degF, 30 * degC: 70 * degF}, "linear")
    assert [table(key).m_as(degF) for key in (77 * degF, 298.15 * K)] == pytest.approx([60, 60])


def test_the_ends_and_the_rows_forgive_conversion_noise():
    table = Lookup({0.1 * 3 * ksi: 1, 0.7 * ksi: 2}, "step")
    assert [table(key) for key in (300 * psi, 699 * psi, 700 * psi)] == [1, 1, 2]


def test_a_last_step_can_be_left_open():
    before = "T = Lookup({0: 1, 10: 2, math.inf: 2}, 'step')"
    assert lines("k = T(n)", "n=99", before=before) == ["10 ≤ n = 99 ⇒ k = 2"]


@pytest.mark.parametrize(
    "rows",
    [
        BARS,
        BARS[:1] + BARS[:0:-1],
        {8: {"d_b": 1 * inch}, 9: {"d_b": 1.128 * inch}},
        [{"size": 9, "d_b (in.)": 1.128}],
        [("size", "d_b [in]"), (9, 1.128)],
    ],
)
def test_rows_come_in_several_shapes(rows):
    assert Lookup(rows)(9, column="d_b") == 1.128 * inch


def test_keys_and_values_may_be_text():
    assert Lookup({"A36": 36 * ksi, "A992": 50 * ksi})(" a992") == 50 * ksi
    assert Lookup([("a", "low"), ("b", "high")])("a") == "low"
    assert Lookup(BARS, key="A_b")(0.79 * inch**2, "size") == 8


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: Lookup(FACTORS, "linear", "Table 5")(31),
            "31 is out of the range of Table 5, which is 15 to 30",
        ),
        (lambda: Lookup(FACTORS, "step")(14.9), "out of the range"),
        (lambda: Lookup(FACTORS, "step")(30.1), "out of the range"),
        (lambda: Lookup(FACTORS)(17), "(?s)no row for 17.*15, 20, 25, 30"),
        (lambda: Lookup({"A992": 1})("A922"), "did you mean 'A992'"),
        (lambda: Lookup(FACTORS)(15 * inch), "the keys of the table have no unit"),
        (lambda: Lookup({0 * deg: 0, 90 * deg: 1}, "linear")(1), "the keys of the table have deg"),
        (lambda: Lookup(FACTORS)([15, 20]), "is one number or a text"),
        (lambda: Lookup(FACTORS, "linear")(float("nan")), "not a number"),
        (lambda: Lookup(FACTORS)(), "takes a key"),
        (lambda: Lookup(BARS)(8), "(?s)several columns.*'d_b', 'A_b'"),
        (lambda: Lookup(BARS)(8, "A_s"), "no column 'A_s'"),
        (lambda: Lookup(FACTORS, "linaer"), "did you mean 'linear'"),
        (lambda: Lookup([(1000 * psi, 1), (1 * ksi, 2)]), "row 2 of the table: the key 1 is there twice"),
        (lambda: Lookup({"a": 1, "b": 2}, "step"), "is not a number"),
        (lambda: Lookup({1: "a", 2: "b"}, "linear")(1.5), "can be interpolated"),
        (lambda: Lookup({1: 1, 2: None}, "linear")(1.5), "there is no value for the key 2"),
        (lambda: Lookup([(1, 2), (3,)]), "all of one length"),
        (lambda: Lookup([(1, 2, 3)]), "need headings"),
        (lambda: Lookup({}), "needs rows"),
        (lambda: Lookup("nowhere.csv"), "nowhere.csv: cannot be read"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises(CalcsheetError, match=message):
        call()


@pytest.mark.parametrize(
    "text",
    [
        "f_c (psi),E_c (ksi)\n3000,3122.5\n4000,3605\n",
        "Moduli, by strength\n\nf_c [psi],E_c [ksi]\n3000,3122.5\n,\n4000,3605\n\nFrom our own tests\n",
        "f_c (psi);E_c (ksi)\n3000;3122,5\n4000;3605\n",
        'f_c (psi),E_c (ksi)\n"3,000","3,122.5"\n"4,000","3,605"\n',
        "f_c\tE_c\n(psi)\t(ksi)\n3000\t3122.5\n4000\t3605\n",
        "f_c,E_c\npsi,ksi\n3000,3122.5\n4000,3605\n",
        "f_c (psi);E_c (ksi)\n3.000;3.122,5\n4.000;3.605\n",
        "```\nf_c（psi）,E_c（ksi）\n３０００,3122.5\n4000,3605\n```\n",
        "f_c,E_c\n3 ksi,3122.5 ksi\n4000 psi,3.605e6 psi\n",
        "3000 psi,3122.5 ksi\n4000 psi,3605 ksi\n",
    ],
)
def test_a_file_is_read_as_it_was_saved(saved, text):
    assert saved(text, "linear", "utf-16")(3.5 * ksi).m_as(ksi) == pytest.approx(3363.75)


def test_a_workbook_is_read_too(tmp_path):
    book = openpyxl.Workbook()
    for row in BARS:
        book.active.append(row)
    book.save(tmp_path / "bars.xlsx")
    assert Lookup(tmp_path / "bars.xlsx")(9, "d_b") == 1.128 * inch


def test_a_files_keys_may_be_labels_that_look_like_numbers(saved):
    table = saved("shape,w (plf)\nW8x10,10\n2x4,1.3\n8A,5\n12,7\n")
    assert [table(key).magnitude for key in ("w8x10", "2x4", "8A", 12, "12")] == [10, 1.3, 5, 7, 7]


def test_a_doubtful_comma_is_asked_about(saved):
    text = "n;k\n1;1,125\n2;2,250\n"
    with pytest.raises(CalcsheetError, match="row 2: the comma of '1,125' may mark decimals or thousands"):
        saved(text)
    assert [saved(text, decimal_comma=comma)(1) for comma in (True, False)] == [1.125, 1125]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n,k\n15,1.16\n20,1.o8\n25,1.03\n", "t.csv:3: row 3"),
        ("n,k (psi)\n15,1\n20,2 ft\n", "row 3: '2 ft' is not in a unit like psi"),
        ("n,k\n15,1,16\n20,1\n25,1\n", "row 2: there are 3 cells"),
        ("n,k\n15,1\n15,2\n", "row 3: the key 15 is there twice"),
        ("n,k\n15,1\n,2\n", "row 3: there is no key"),
        ("n,k,k\n15,1,2\n", "two columns are headed 'k'"),
        ("n;k\n1;4.000\n", "row 2: the point of '4.000' may mark"),
        ("n,k\n", "no rows under the header"),
    ],
)
def test_a_fault_in_a_file_names_its_row(saved, text, message):
    with pytest.raises(CalcsheetError, match=message):
        saved(text)


def test_a_file_is_found_beside_the_problem_which_then_depends_on_it(tmp_path):
    (tmp_path / "k.csv").write_text("n,k\n1,0.5\n", encoding="utf-8")
    source = "from calcsheet import *\nK = Lookup('k.csv')\n@problem\ndef one(n=1):\n    x = 4 * K(n)\n"
    (tmp_path / "one.py").write_text(source, encoding="utf-8")
    solution = load(tmp_path / "one.py")["one"]()
    assert lines_of(solution)[0].endswith("= 4 × 0.5 = 2")
    assert solution.files == (tmp_path / "k.csv",)
