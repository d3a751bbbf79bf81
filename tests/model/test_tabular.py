import csv
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcsheet import CalcsheetError, limits
from calcsheet.model.files import decoded
from calcsheet.model.tabular import csv_bytes, decimal_marks, parse_table

CLEAN = [("id", "name", "span"), ("0042", "Élève, One", "18'-6\""), ("7", "Two; B", "1,5")]


def cells(data):
    table = parse_table(data.encode() if isinstance(data, str) else data, "t.csv")
    return [row.cells for row in (table.header, *table.rows)]


def saved(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def workbook(*sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row, 1):
                value, style = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.cell(number, column, value).number_format = style
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("ending", ["\r\n", "\n", "\r"])
def test_a_table_is_the_same_however_it_was_saved(encoding, delimiter, ending):
    rows = [("Class list", "", ""), (), CLEAN[0], ("", "", ""), *CLEAN[1:], ()]
    assert cells(saved(rows, delimiter=delimiter, lineterminator=ending).encode(encoding)) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "n;k\n15;1,16\n",
        "sep=;\nn;k\n15;1,16\n",
        "Factors, by count\nn\tk\n15\t1,16\n",
        ' n , k ,,\n\u200b15\u00a0, "1,16" ,,\n\x1a',
        'n;k\nn;k\n\'15;"1,16"',
    ],
)
def test_what_is_round_the_cells_is_dropped(text):
    assert cells(text) == [("n", "k"), ("15", "1,16")]


def test_rows_keep_the_numbers_of_their_lines():
    table = parse_table(b'Title\n\na,b\n1,"two\nlines"\n\n3,18\'-6"\n', "t.csv")
    assert list(table.rows) == [(4, ("1", "two lines")), (7, ("3", "18'-6\""))]


def test_a_workbook_gives_what_its_author_sees():
    rows = [
        ["Title"],
        [],
        ["a", "b", "c"],
        [(42, "0000"), (0.05, "0%"), 0.1 + 0.2],
        [7.0, "=1+1", (3, '0 "kip"')],
    ]
    assert cells(workbook([["Notes"]], rows))[1:] == [("0042", "5 %", "0.3"), ("7", "=1+1", "3 kip")]


def zipped(name, data):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr(name, data)
    return archive.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"just words\n", "row 1: no header"),
        (b'a,b\n1,"open\n2,3\n', "row 2: a cell starts with a quote that is not closed"),
        (b'a,b\n1,"open\n2,"3"\n', "row 2: a cell starts with a quote"),
        (b"\xd0\xcf\x11\xe0 and so on", "old Excel workbook"),
        (zipped("content.xml", "<a/>"), "not an xlsx workbook"),
        (workbook([["a", "b"]])[:-200], "is damaged"),
        (b"\x81\x8d\x00\x90\x9d", "is not text"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_cannot_be_read_says_why(data, message):
    with pytest.raises(CalcsheetError, match=message):
        cells(data)


def test_one_enormous_cell_does_not_cost_the_table():
    assert cells('a,b\n1,"' + "9," * 500_000 + '"\n2,3\n')[-1] == ("2", "3")


def test_a_table_has_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 300)
    with pytest.raises(CalcsheetError, match="may have 300 rows"):
        cells("a,b\n" + "1,2\n" * 300)


@pytest.mark.parametrize(
    ("cell", "marks"),
    [
        *((cell, {","}) for cell in ("1,5 m", "0,500", "1234,567", "1.234,5")),
        *((cell, {"."}) for cell in ("-2.5", "1,234.5 psi")),
        *((cell, set()) for cell in ("1,500", "1.500", "1,234,567", "12", "a,1")),
    ],
)
def test_only_some_numbers_prove_a_decimal_mark(cell, marks):
    assert decimal_marks([cell]) == marks


def test_a_cell_that_starts_like_a_formula_is_written_as_text():
    row = ["=1+1", "+1", "-1+A1", "@x", "\t=1", "-2.5", "-1e-07", "plain"]
    (written,) = csv.reader(io.StringIO(csv_bytes([row]).decode()))
    assert written == ["'=1+1", "'+1", "'-1+A1", "'@x", "'\t=1", "-2.5", "-1e-07", "plain"]


CELLS = st.text("ab1=+-@'\",;|é", min_size=1, max_size=6)


@given(st.lists(st.tuples(CELLS, CELLS, CELLS), max_size=5))
def test_what_is_written_is_read_back(rows):
    table = [("one", "two", "three"), *rows]
    assert cells(csv_bytes(table)) == table


@given(st.binary(max_size=60) | st.text('a1,;\t"\n\r =\0', max_size=60).map(str.encode))
def test_any_bytes_give_a_table_or_a_message(data):
    try:
        assert all(row and row[-1] for row in cells(data))
    except CalcsheetError as error:
        assert str(error).startswith("t.csv")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Иванов", "cp1251"), ("Παππάς", "cp1253"), ("王小明", "gbk")]
)
def test_another_script_in_a_code_page_is_refused_and_not_garbled(name, encoding):
    with pytest.raises(CalcsheetError, match=r"(?s)class.csv:2.*save it as UTF-8"):
        decoded(f"id,name\n1,{name}\n".encode(encoding), "class.csv")


def test_accents_side_by_side_are_still_windows_1252():
    text = "Jääskeläinen, créée, Conceição, «Été», ±½°"
    assert decoded(text.encode("cp1252"), "class.csv") == text
