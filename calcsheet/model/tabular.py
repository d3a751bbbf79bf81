"""The one reader of tables, as people save them, and a writer whose cells no spreadsheet will run."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from msgspec import Struct

from calcsheet import limits
from calcsheet.errors import InputError, LimitError, Place
from calcsheet.model.files import decoded, read_bytes

# Where two fit equally well the earlier wins, since a comma may be a decimal mark.
_DELIMITERS = "\t;,|"
_SAMPLE = 200
_LONGEST_CELL = 5_000
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAINER = _INVISIBLE | _FULL_WIDTH
_FORMULA = re.compile(r"'*\s*[-=+@＝＋－＠]")
_PLAIN_NUMBER = re.compile(r"-\d+(\.\d+)?(e[-+]?\d+)?")
_SEPARATED = re.compile(r"[-+−]?(\d+(?: \d{3})*(?:[.,]\d+)+)(?![\d.,])")
# A number whose one mark may be for decimals or for thousands.
DOUBTFUL = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")


def _fault(file: str, number: int, message: str, hint: str) -> InputError:
    error = InputError(f"row {number}: {message}", hint=hint)
    # Set directly, since the file may not be text that can be quoted.
    error.place = Place(file, number)
    return error


class Row(NamedTuple):
    """Trimmed cells, without the empty ones at the end. `number` is the row's line in its file."""

    number: int
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table(Struct, frozen=True):
    """A header and the rows under it. A workbook has no `delimiter`."""

    file: str
    header: Row
    rows: tuple[Row, ...]
    delimiter: str = ""

    def fault(self, row: Row, message: str, hint: str = "") -> InputError:
        return _fault(self.file, row.number, message, hint)

    def column(self, names: Iterable[str]) -> int | None:
        """Find the column that has the first of these headings, however it is capitalised and spaced."""
        headings = _folded_row(self.header)
        for name in map(folded, names):
            if headings.count(name) > 1:
                heading = self.header.cells[headings.index(name)]
                raise self.fault(self.header, f"two columns are headed {heading!r}", "rename or remove one")
            if name in headings:
                return headings.index(name)
        return None

    def check_width(self, row: Row) -> None:
        if len(row.cells) > len(self.header.cells):
            hint = f"put quotes round a cell that holds {self.delimiter!r}" if self.delimiter else ""
            message = f"there are {len(row.cells)} cells, but only {len(self.header.cells)} headings"
            raise self.fault(row, message, hint or "give every column a heading")


def folded(heading: str) -> str:
    """Reduce a heading to its letters and digits, so that "Student ID" and "student_id" are the same."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", heading).casefold()))


@lru_cache(maxsize=16)
def _folded_row(row: Row) -> tuple[str, ...]:
    return tuple(map(folded, row.cells))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Give the decimal marks that these cells prove. 1,5 proves a comma, but 1,500 proves nothing."""
    marks = set()
    for cell in cells:
        if match := _SEPARATED.match(cell):
            *earlier, mark = re.findall("[.,]", match[1])
            if earlier:
                marks |= {mark} if mark not in earlier else set()
            elif not DOUBTFUL.match(cell):
                marks.add(mark)
    return marks


def without_thousands_point(cell: str) -> str:
    """Among decimal commas, 4.000 is four thousand."""
    match = DOUBTFUL.match(cell)
    return cell.replace(".", "", 1) if match and match[1] == "." else cell


def _tidy(cell: str) -> str:
    """Trim a cell, and take off the wrapping that kept a spreadsheet from changing it."""
    # One enormous cell must not cost the whole table, and is too long to be used anyway.
    cell = cell if len(cell) <= _LONGEST_CELL else f"{cell[:_LONGEST_CELL]}…"
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_PLAINER))
    cell = " ".join(cell.split())
    if cell.startswith("'") and (_FORMULA.match(cell) or cell[1:].isdecimal()):
        return cell[1:].lstrip()
    return cell[2:-1].strip() if cell.startswith('="') and re.fullmatch(r'="[^"]*"', cell) else cell


def _rows(records: Iterable[tuple[int, Sequence[str]]], file: str) -> Iterator[Row]:
    count = 0
    for number, record in records:
        cells = list(map(_tidy, record))
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (len(cells) == 1 and cells[0].startswith("```")):
            count += 1
            if count > limits.TABLE_ROWS:
                raise LimitError(f"a table may have {limits.TABLE_ROWS:,} rows", place=Place(file))
            yield Row(number, tuple(cells))


def _records(lines: list[str], delimiter: str, file: str) -> Iterator[tuple[int, list[str]]]:
    """Split lines into cells. A quote that is never closed must not swallow the rows after it."""
    at = 0
    while at < len(lines):
        if '"' not in lines[at]:
            yield at + 1, lines[at].split(delimiter)
            at += 1
            continue
        following = (lines[each] + "\n" for each in range(at, len(lines)))
        reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            record, taken = next(reader), reader.line_num
        except csv.Error:
            # Text after a closing quote is harmless, if the quote closes on its own line.
            if reader.line_num > 1 or lines[at].count('"') % 2:
                raise _fault(
                    file,
                    at + 1,
                    "a cell starts with a quote that is not closed",
                    'close it, and write "" for a quote inside a quoted cell',
                ) from None
            record, taken = next(csv.reader([lines[at]], delimiter=delimiter, skipinitialspace=True)), 1
        yield at + 1, record
        at += taken


# Gives the index of the header among a table's first rows, or None if there is none.
HeaderFinder = Callable[[Sequence[Row]], int | None]


def widest_row(rows: Sequence[Row]) -> int | None:
    """Take the first row that is as full as the table's usual row, since a title is not."""
    filled = [sum(map(bool, row.cells)) for row in rows]
    usual = Counter(count for count in filled if count > 1).most_common(1)
    return next(at for at, count in enumerate(filled) if count >= usual[0][0]) if usual else None


def _fit(lines: list[str], delimiter: str, find_header: HeaderFinder) -> tuple[bool, int]:
    """Rate a delimiter by whether it gives a header, and by how many rows then sit under that header."""
    rows: list[Row] = []
    try:
        for row in _rows(_records(lines, delimiter, ""), ""):
            rows.append(row)
            if len(rows) == _SAMPLE:
                break
    except InputError:
        pass  # If this is the delimiter, the full reading reports the fault.
    at = find_header(rows)
    if at is None:
        return False, sum(len(row.cells) > 1 for row in rows)
    width = len(rows[at].cells)
    return True, sum(1 < len(row.cells) <= width for row in rows[at:])


def _delimited(text: str, file: str, find_header: HeaderFinder) -> tuple[list[Row], str]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    lines = text.rstrip("\x1a").split("\n")
    if declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\s]*', lines[0], re.IGNORECASE):
        lines[0], delimiter = "", declared[1]
    else:
        present = [each for each in _DELIMITERS if each in text] or [","]
        delimiter = max(present, key=lambda each: _fit(lines, each, find_header))
    return list(_rows(_records(lines, delimiter, file), file)), delimiter


def _candidates(data: bytes, file: str, find_header: HeaderFinder) -> Iterator[tuple[list[Row], str]]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "is an old Excel workbook, or one with a password",
            hint="save it as .xlsx or CSV, with no password",
            place=Place(file),
        )
    if data.startswith(b"PK\x03\x04"):
        from calcsheet.model.workbook import worksheets

        for records in worksheets(data, file):
            yield list(_rows(records, file)), ""
    else:
        yield _delimited(decoded(data, file), file, find_header)


def parse_table(data: bytes, file: str, find_header: HeaderFinder = widest_row, wanted: str = "") -> Table:
    """Read CSV, or the first worksheet that has a header. `wanted` is the hint for a file that has none."""
    first: Row | None = None
    for rows, delimiter in _candidates(data, file, find_header):
        first = first or next(iter(rows), None)
        if (at := find_header(rows[:_SAMPLE])) is not None:
            header = rows[at]
            # Pasting two exports together repeats the header.
            body = tuple(row for row in rows[at + 1 :] if row.cells != header.cells)
            return Table(file, header, body, delimiter)
    if first is None:
        raise InputError("is empty", hint=wanted, place=Place(file))
    start = ", ".join(first.cells)[:80]
    raise _fault(file, first.number, f"no header was found; the table starts {start!r}", wanted)


def read_table(path: Path, find_header: HeaderFinder = widest_row, wanted: str = "") -> Table:
    return parse_table(read_bytes(path), str(path), find_header, wanted)


def _guarded(cell: object) -> str:
    text = str(cell)
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Write UTF-8 CSV. A cell that starts like a formula gets an apostrophe, which the reader takes off."""
    text = io.StringIO()
    plain = csv.writer(text)
    # Where the list separator is a semicolon, a spreadsheet would start a new cell at a bare one.
    quoted = csv.writer(text, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = list(map(_guarded, row))
        (quoted if any(";" in cell or "\t" in cell for cell in cells) else plain).writerow(cells)
    return text.getvalue().encode(errors="replace")
