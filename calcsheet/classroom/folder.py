"""The files that `assign` keeps in an assignment's folder. None that holds an instructor's work is touched."""

from __future__ import annotations

import contextlib
import io
import os
import re
import warnings
from collections.abc import Iterable
from pathlib import Path

from calcsheet.classroom import record
from calcsheet.classroom.record import Assignment
from calcsheet.classroom.roster import Student
from calcsheet.errors import CalcsheetWarning
from calcsheet.model.files import read_bytes
from calcsheet.model.tabular import csv_bytes
from calcsheet.publish.write import write_files

MERGED = "sheets.pdf"
RESPONSES = "responses.csv"

_KEY = "key.csv"
_RESPONSE_HEADINGS = ("student", "problem", "name", "response")


def sources(problems: Path, folder: Path) -> tuple[str, ...]:
    """Give two ways back to the problems: for when they move with the folder, and for when they do not."""
    try:
        return Path(os.path.relpath(problems, folder.resolve())).as_posix(), problems.as_posix()
    except ValueError:  # They are on different drives.
        return (problems.as_posix(),)


def write_record(folder: Path, assignment: Assignment) -> None:
    write_files(folder, {record.FILE: record.record_bytes(assignment)})


def _is_untouched(responses: bytes) -> bool:
    """Tell a file of responses that is still as we wrote it, with the fourth cell of every row empty."""
    header, *rows = responses.splitlines(keepends=True) or [b""]
    blank = re.compile(rb'(?:(?:[^",]*|"(?:[^"]|"")*"),){3}(?:"")?\r\n')
    return header == csv_bytes([_RESPONSE_HEADINGS]) and all(map(blank.fullmatch, rows))


def write_tables(folder: Path, assignment: Assignment, earlier: Assignment | None) -> None:
    """Write the key and the blank responses, which go beside responses that are in use, never over them."""
    rows = assignment.rows()
    key = [(*row[:3], *row[3]) for row in rows]
    files = {_KEY: csv_bytes([("student", "problem", "name", "value", "unit"), *key])}
    responses, blank = folder / RESPONSES, csv_bytes([_RESPONSE_HEADINGS, *((*row[:3], "") for row in rows)])
    if not responses.exists() or _is_untouched(read_bytes(responses)):
        files[RESPONSES] = blank
    elif earlier is None or {row[:3] for row in rows} - {row[:3] for row in earlier.rows()}:
        files["responses.blank.csv"] = blank
        message = (
            f"{responses} is in use and is left as it is; responses.blank.csv has a row for every answer"
        )
        warnings.warn(message, CalcsheetWarning, stacklevel=3)
    write_files(folder, files)


def retire(folder: Path, earlier: Assignment) -> None:
    """Keep the old record, and remove what was made from it, so that none of that is handed out by mistake."""
    if earlier.students:
        write_files(folder, {"assignment.previous.json": read_bytes(folder / record.FILE)})
    own = (f"{kind}/{student.pdf}" for student in earlier.students for kind in ("sheets", "keys"))
    for name in (MERGED, _KEY, *own):
        with contextlib.suppress(OSError):
            (folder / name).unlink()


def write_merged(folder: Path, students: Iterable[Student], duplex: bool) -> None:
    import pypdfium2

    buffer = io.BytesIO()
    with contextlib.closing(pypdfium2.PdfDocument.new()) as merged:
        for student in students:
            with contextlib.closing(
                pypdfium2.PdfDocument(read_bytes(folder / "sheets" / student.pdf))
            ) as sheet:
                merged.import_pages(sheet)
                if duplex and len(sheet) % 2:
                    merged.new_page(*sheet.get_page_size(0)).close()
        merged.save(buffer)
    write_files(folder, {MERGED: buffer.getvalue()})
