"""The cells of an xlsx workbook, as the text that its author sees."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, TypeAlias

from calcsheet import limits
from calcsheet.errors import CalcsheetError, InputError, LimitError, Place

Records: TypeAlias = list[tuple[int, list[str]]]

_MOST_CELLS = 25 * limits.TABLE_ROWS
# A workbook is XML, which is several times the size of the same table as text.
_MOST_UNPACKED = 4 * limits.DOCUMENT_BYTES


def _number(value: float, style: str) -> str:
    """Write every digit, with the leading zeros, per cent sign or unit that the cell's format adds."""
    if re.fullmatch("0{2,}", style) and value == int(value):
        return f"{int(value):0{len(style)}d}"
    if re.fullmatch(r"[0#.,]+ ?%", style):
        return f"{value * 100:.15g} %"
    text = str(value) if isinstance(value, int) else f"{value:.15g}"
    # A fourth decimal shows that the point of 1.125 does not mark thousands.
    text += "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else ""
    unit = re.fullmatch(r'[0#.,]+[\\ ]*"([^"]+)"', style)
    return f"{text} {unit[1]}" if unit else text


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, cell.number_format or "")
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(getattr(value, "text", value))


def _records(values: Any, formulas: Any, file: str) -> Records:
    # The size that a sheet declares for itself is often wrong.
    values.reset_dimensions()
    formulas.reset_dimensions()
    records, count = [], 0
    for number, (row, typed) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        count += len(row) + 1
        if count > _MOST_CELLS:
            raise LimitError(f"a worksheet may have {_MOST_CELLS:,} cells", place=Place(file))
        # A formula that was never worked out is given as its text, so that it is not taken for a blank.
        cells = [
            _text(formula if cell.value is None and cell.data_type == "n" else cell)
            for cell, formula in zip(row, typed, strict=True)
        ]
        if any(cells):
            records.append((number, cells))
    return records


def worksheets(data: bytes, file: str) -> Iterator[Records]:
    """Give the numbered rows of each worksheet that is not hidden."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED:
                raise LimitError(f"unpacks to more than {_MOST_UNPACKED // 1_000_000} MB", place=Place(file))
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=worked, keep_links=False)
                for worked in (True, False)
            )
        for sheet, typed in zip(values.worksheets, formulas.worksheets, strict=True):
            if sheet.sheet_state == "visible":
                with warnings.catch_warnings(action="ignore"):
                    records = _records(sheet, typed, file)
                yield records
    except CalcsheetError:
        raise
    except Exception as error:  # A damaged archive makes openpyxl raise almost anything.
        raise InputError(
            "is not an xlsx workbook, or is damaged", hint="save it again as .xlsx or CSV", place=Place(file)
        ) from error
