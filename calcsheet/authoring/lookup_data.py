"""A lookup table's columns, from Python data or from a file."""

from __future__ import annotations

import contextlib
import itertools
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import Struct

from calcsheet import limits
from calcsheet.authoring.tracing import is_real, snapshot, unit_words
from calcsheet.errors import CalcsheetError, ProblemError, UnitError
from calcsheet.model.tabular import (
    DOUBTFUL,
    Row,
    Table,
    decimal_marks,
    folded,
    read_table,
    widest_row,
    without_thousands_point,
)
from calcsheet.units.compound import ONE, Amount, Compound, convertible
from calcsheet.units.spelling import read_unit
from calcsheet.units.typed import read_typed

_HEADING = re.compile(r"(.*?)\s*(?:\((.*)\)|\[(.*)\]|, (.+))")
_NUMERIC = re.compile(r"[-+−–]? ?[.,]?\d")
_GAPS = ("", "-", "--", "–", "—", "n/a", "na", "#n/a")
_SHAPES = "give a dict such as {15: 1.16, 20: 1.08}, a list of pairs or of dict rows, or a CSV or xlsx file"


class Cell(NamedTuple):
    """What was written, and the amount if that is a number."""

    text: str
    amount: Amount | None = None

    @property
    def empty(self) -> bool:
        return self.amount is None and self.text.casefold() in _GAPS


class Columns(Struct, frozen=True):
    """Cells by heading. `fault` makes the error for the row of a given index."""

    cells: dict[str, tuple[Cell, ...]]
    fault: Callable[[int, str, str], CalcsheetError]


def _unit(spelt: str) -> Compound:
    return ONE if spelt.strip() in ("-", "–") else read_unit(spelt)


def _heading(text: str) -> tuple[str, Compound]:
    """Split "f_c (psi)" into a name and a unit. Brackets that hold no unit are a part of the name."""
    if len(text) <= limits.TYPED_CHARACTERS and (match := _HEADING.fullmatch(text)):
        with contextlib.suppress(UnitError):
            return match[1], _unit(match[2] or match[3] or match[4] or "")
    return text, ONE


def _with_unit(amount: Amount, unit: Compound) -> Amount:
    return Amount(amount.size, unit) if amount.unit is ONE else amount


def _python_cell(value: Any, unit: Compound) -> Cell:
    if value is None or isinstance(value, str | bool):
        return Cell("" if value is None else str(value))
    amount = snapshot(value)
    if not is_real(amount.size) or math.isnan(amount.size):
        raise ProblemError(f"a lookup table holds numbers, quantities and text, not {value!r}", hint=_SHAPES)
    return Cell(f"{amount.size:.12g}", _with_unit(amount, unit))


def _is_row(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1


def _python_rows(data: Any) -> tuple[list[str], list[list[Any]]]:
    if isinstance(data, Mapping):
        data = [
            {"": key, **value} if isinstance(value, Mapping) else (key, value) for key, value in data.items()
        ]
    rows = list(data) if isinstance(data, Iterable) else []
    if rows and all(isinstance(row, Mapping) for row in rows):
        heads = list(dict.fromkeys(head for row in rows for head in row))
        return list(map(str, heads)), [[row.get(head) for head in heads] for row in rows]
    if not rows or not all(map(_is_row, rows)) or len({len(row) for row in rows}) > 1:
        raise ProblemError("a lookup table needs rows, all of one length", hint=_SHAPES)
    rows = [list(row) for row in rows]
    words = [all(isinstance(cell, str) for cell in row) for row in rows]
    if words[0] and (len(rows[0]) > 2 or not any(words[1:])) and len(rows) > 1:
        return rows[0], rows[1:]
    if len(rows[0]) != 2:
        raise ProblemError(
            "rows that are not pairs need headings", hint='start with a row such as ("size", "d_b", "A_b")'
        )
    return ["", "value"], rows


def from_python(data: Any) -> Columns:
    heads, rows = _python_rows(data)
    cells = {
        name: tuple(_python_cell(row[at], unit) for row in rows)
        for at, (name, unit) in enumerate(map(_heading, heads))
    }
    if len(cells) < max(2, len(heads)):
        raise ProblemError("a lookup table needs keys and values, under different headings", hint=_SHAPES)
    return Columns(
        cells, lambda at, message, hint: ProblemError(f"row {at + 1} of the table: {message}", hint=hint)
    )


def _has_numbers(row: Row) -> bool:
    return any(_NUMERIC.match(cell) for cell in row.cells)


def _units_in(row: Row, above: Row) -> list[Compound] | None:
    """Read a row of units under the headings: "(psi), (in.)", or "psi, in." under a row as wide as the table."""
    bracketed = all(cell[0] in "([" for cell in row.cells if cell)
    if _has_numbers(row) or not (bracketed or len(above.cells) >= len(row.cells)):
        return None
    try:
        return [_unit(cell[1:-1] if bracketed else cell) for cell in row.cells]
    except UnitError:
        return None


def _find_header(rows: Sequence[Row]) -> int | None:
    """A title with a comma in it can be as wide as the header, which is the last row before the numbers."""
    at = widest_row(rows)
    if at is None:
        return None
    first = next((each for each in range(at, min(at + 6, len(rows))) if _has_numbers(rows[each])), at)
    wide = [each for each in range(at + 1, first) if len(rows[each].cells) >= len(rows[first].cells)]
    return next((each for each in reversed(wide) if not _units_in(rows[each], rows[each - 1])), at)


def _decimal_comma(table: Table, rows: Sequence[Row]) -> bool:
    """Go by the cells that can be read in only one way. Without those, 1,125 is clear only in plain CSV."""
    marks = decimal_marks(cell for row in rows for cell in row.cells)
    doubtful = ".," if marks or table.delimiter == ";" else "" if table.delimiter == "," else ","
    for row in rows if len(marks) != 1 else ():
        for cell in row.cells:
            if (match := DOUBTFUL.match(cell)) and match[1] in doubtful:
                raise table.fault(
                    row,
                    f"the {'comma' if match[1] == ',' else 'point'} of {cell!r} may mark decimals or thousands",
                    "say which the file has, with decimal_comma=True or decimal_comma=False",
                )
    return "," in marks


def _file_amount(text: str, unit: Compound, comma: bool) -> Amount:
    plain = without_thousands_point(text) if comma else text
    amount = _with_unit(read_typed(plain, decimal_comma=comma).amount, unit)
    if unit is not ONE and not convertible(amount.unit, unit):
        raise UnitError(f"{text!r} is not in a unit like {unit_words(unit)}")
    return amount


def _file_column(
    table: Table, rows: Sequence[Row], at: int, unit: Compound, comma: bool, labels: bool
) -> tuple[Cell, ...]:
    """Read a column. Among numbers, a cell that is not one is a slip, unless the column holds `labels`."""
    cells, slips = [], []
    for row in rows:
        cell = Cell(row.cell(at))
        try:
            if not cell.empty:
                cell = Cell(cell.text, _file_amount(cell.text, unit, comma))
        except UnitError as error:
            slips.append(table.fault(row, error.message, error.hint))
        cells.append(cell)
    numbers = sum(cell.amount is not None for cell in cells)
    if slips and (unit is not ONE or (numbers >= len(slips) and not labels)):
        raise slips[0]
    return tuple(Cell(cell.text) for cell in cells) if slips and not labels else tuple(cells)


def from_file(path: Path, decimal_comma: bool | None, key: str | None) -> Columns:
    table = read_table(path, _find_header, "a lookup table has a column of keys and one or more of values")
    heads, rows = list(map(_heading, table.header.cells)), list(table.rows)
    if len(heads) == 2 and _NUMERIC.match(table.header.cells[1]):
        heads, rows = [("key", ONE), ("value", ONE)], [table.header, *rows]
    elif len(rows) > 1 and _has_numbers(rows[1]) and (units := _units_in(rows[0], table.header)):
        table.check_width(rows.pop(0))
        pairs = itertools.zip_longest(heads, units)
        heads = [(name, own if unit in (None, ONE) else unit) for (name, own), unit in pairs]
    # A remark under the table is no row of it.
    while rows and len(rows[-1].cells) == 1 and " " in rows[-1].cells[0] and not _has_numbers(rows[-1]):
        rows.pop()
    if not rows:
        raise table.fault(table.header, "there are no rows under the header")
    for row in rows:
        table.check_width(row)
    comma = _decimal_comma(table, rows) if decimal_comma is None else decimal_comma
    cells: dict[str, tuple[Cell, ...]] = {}
    for at, (name, unit) in enumerate(heads):
        if name in cells:
            raise table.fault(table.header, f"two columns are headed {name!r}", "rename or remove one")
        if name or any(row.cell(at) for row in rows):
            labels = folded(name) == folded(key) if key else not cells
            cells[name] = _file_column(table, rows, at, unit, comma, labels)
    if len(cells) < 2:
        raise table.fault(table.header, "there is no column of values beside the keys")
    return Columns(cells, lambda at, message, hint: table.fault(rows[at], message, hint))
