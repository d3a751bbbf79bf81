"""Who is in the class, from a plain list or from a learning platform's export."""

from __future__ import annotations

import hashlib
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from msgspec import Struct, field

from calcsheet import limits
from calcsheet.errors import CalcsheetError, CalcsheetWarning, InputError, ManyErrors
from calcsheet.model.tabular import Row, Table, folded, read_table

# Best first. In a Canvas export "ID" is Canvas's own number, and "Student" is the name.
ID_HEADINGS = (
    *("SIS User ID", "SIS ID", "Student ID", "Student number", "Student no", "ID number", "SID", "ID"),
    *("Matrikelnummer", "Roll number", "Roll no", "OrgDefinedId", "User ID", "NetID", "SIS Login ID"),
    *("Login ID", "Username", "Login", "Identifier", "Student", "Email address", "Email"),
)
NAME_HEADINGS = ("Name", "Full name", "Student name", "Student")
FIRST_NAMES = ("First name", "Given name", "Given names", "Forename", "First", "Vorname")
LAST_NAMES = ("Last name", "Surname", "Family name", "Last", "Nachname")
CANVAS_HEADINGS = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")

_TEST_STUDENTS = ("student, test", "test student")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)
_LONGEST_FILE_NAME = 60


class Student(Struct, frozen=True):
    """`columns` holds the roster's other ways to identify the student, by heading."""

    id: str
    name: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash(self.id)

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.name != self.id else self.id

    @property
    def pdf(self) -> str:
        """The name of the student's files: ID.pdf, unless the id would not be a safe name on every system."""
        stem = re.sub(r"[^\w .@+,'-]|^[-. ]|[. ]$|\.(?=\.)", "_", self.id)[:_LONGEST_FILE_NAME]
        if stem != self.id or _DEVICES.fullmatch(stem):
            digest = hashlib.sha256(self.id.encode(errors="replace")).hexdigest()[:10]
            stem = f"{stem[:40].replace('.', '_')}~{digest}"
        return f"{stem}.pdf"


def listed(students: Iterable[Student]) -> str:
    """Name a few students, for a message."""
    ids = [student.id for student in students]
    return ", ".join(ids[:5]) + (f" and {len(ids) - 5} more" if len(ids) > 5 else "")


def header_with(rows: Sequence[Row], headings: Iterable[str]) -> int | None:
    """Find the first row with one of these headings. A title of one word gives way to a wider row under it."""
    wanted = set(map(folded, headings))
    found = [at for at, row in enumerate(rows) if wanted & set(map(folded, row.cells))]
    wide = (at for at in found[:2] if len(rows[at].cells) > 1)
    return next(wide, found[0]) if found else None


def is_canvas_extra(table: Table, row: Row) -> bool:
    """Tell the rows that Canvas adds to its gradebook: the points possible, the posting policy, a test student."""
    if table.column(["SIS Login ID"]) is None:
        return False
    if row.cell(table.column(["Student"])).casefold() in _TEST_STUDENTS:
        message = f"{table.file}:{row.number}: Canvas's test student is left out"
        warnings.warn(message, CalcsheetWarning, stacklevel=2)
        return True
    known = (row.cell(table.column([heading])) for heading in CANVAS_HEADINGS)
    return all(folded(cell) in ("", "pointspossible") for cell in known)


def name_in(table: Table, row: Row) -> str:
    parts = [row.cell(table.column(headings)) for headings in (FIRST_NAMES, LAST_NAMES)]
    return " ".join(parts) if all(parts) else row.cell(table.column(NAME_HEADINGS)) or "".join(parts)


def _ids(table: Table, rows: Sequence[Row], headings: Sequence[str]) -> tuple[str, list[str]]:
    """Take the best column that is in use. A gap in it is a fault: another column would change every variant."""
    for heading in headings:
        at = table.column([heading])
        if at is not None and any(row.cell(at) for row in rows):
            ids = [name_in(table, row) if heading in LAST_NAMES else row.cell(at) for row in rows]
            return table.header.cells[at], ids
    raise table.fault(table.header, "there are no students' ids under this header")


def _id_fault(id: str) -> str:
    if not id.strip():
        return "the student has no id"
    if len(id) > limits.TYPED_CHARACTERS:
        return f"an id may have {limits.TYPED_CHARACTERS} characters"
    if re.fullmatch(r"\d[.,]\d+E\+\d+", id):
        return f"a spreadsheet has rounded the id to {id}"
    return "" if id.isprintable() else f"the id {id!r} holds a character that cannot be printed"


def read_roster(path: str | Path, id_column: str | None = None) -> list[Student]:
    """Read the students in a CSV or xlsx file. `id_column` is the heading of their ids, if it is unusual."""
    headings = (id_column,) if id_column else (*ID_HEADINGS, *NAME_HEADINGS, *LAST_NAMES)
    wanted = f"no column is headed {id_column!r}" if id_column else 'head the ids "id", or give --id-column'
    table = read_table(Path(path), lambda rows: header_with(rows, headings), wanted)
    rows = [row for row in table.rows if not is_canvas_extra(table, row)]
    under, ids = _ids(table, rows, headings)
    kept = {heading: table.column([heading]) for heading in (*CANVAS_HEADINGS, *ID_HEADINGS)}
    students, faults = [], []
    first: dict[str, Row] = {}
    for row, id in zip(rows, ids, strict=True):
        try:
            table.check_width(row)
            if fault := _id_fault(id):
                hint = f"mend it under {under!r}, or choose another column with --id-column"
                raise table.fault(row, fault, hint)
            if (earlier := first.setdefault(id.casefold(), row)) is not row:
                message = f"duplicate student {id!r}, who is in row {earlier.number} too"
                raise table.fault(row, message, "keep one row for each student")
        except CalcsheetError as error:
            faults.append(error)
        columns = {heading: row.cell(column) for heading, column in kept.items() if column is not None}
        students.append(Student(id, name_in(table, row)[: limits.TYPED_CHARACTERS], columns))
    ManyErrors.raise_any(faults)
    return students


def students_of(roster: str | Path | Iterable[Student | str]) -> list[Student]:
    """Take a roster's path, or students or their ids."""
    if isinstance(roster, str | Path):
        return read_roster(roster)
    students: dict[str, Student] = {}
    for each in roster:
        student = each if isinstance(each, Student) else Student(str(each))
        if student.id.casefold() in students:
            raise InputError(f"duplicate student {student.id!r}", hint="list each student once")
        if fault := _id_fault(student.id):
            raise InputError(fault)
        students[student.id.casefold()] = student
    if not students:
        raise InputError("the roster has no students")
    return list(students.values())
