"""What the students answered, from a table with one response or one student to a row."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from msgspec import Struct, field

from calcsheet.classroom import roster
from calcsheet.classroom.record import Assignment
from calcsheet.classroom.roster import Student
from calcsheet.errors import CalcsheetError, CalcsheetWarning, UnitError, nearest
from calcsheet.model.tabular import Row, Table, decimal_marks, folded, read_table
from calcsheet.units.spelling import read_unit

T = TypeVar("T")
# A problem's id, and the name of one of its answers.
Question: TypeAlias = tuple[str, str]

_PROBLEM = ("problem", "problem id", "question", "exercise")
_NAME = ("answer name", "quantity", "symbol", "variable", "answer", "name")
_RESPONSE = ("response", "answer", "value")
_UNIT = ("unit", "units")
_PEOPLE = (*roster.ID_HEADINGS, *roster.NAME_HEADINGS, *roster.FIRST_NAMES, *roster.LAST_NAMES)
_NOT_ANSWERS = frozenset(map(folded, (*_PEOPLE, *roster.CANVAS_HEADINGS, *_PROBLEM, "timestamp")))
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_BRACKETED = re.compile(r"(.+?) ?[(\[]([^\[\]]+)[)\]]")
_WANTED = "head the columns student, problem, name, response; or student, then such as '4-1 phiM_n'"


class Response(NamedTuple):
    """`conflict` says that the student has another response to the same question, and where."""

    text: str
    row: int
    conflict: str = ""


class Responses(Struct, frozen=True):
    """Responses by the student's id, the students who may write decimal commas, and the rows of no use."""

    given: dict[str, dict[Question, Response]]
    decimal_commas: set[str]
    faults: list[CalcsheetError]


class _Index(Struct, Generic[T]):
    """Finds a thing by its spelling: exactly, or else in ever looser forms, while only one thing fits."""

    forms: Sequence[Callable[[str], str]]
    known: dict[tuple[int, str], set[T]] = field(default_factory=dict)

    def add(self, thing: T, spellings: Iterable[str]) -> None:
        for spelling in filter(None, spellings):
            for at, form in enumerate(self.forms):
                self.known.setdefault((at, form(spelling)), set()).add(thing)

    def matches(self, spelling: str) -> set[T]:
        found = (self.known.get((at, form(spelling))) for at, form in enumerate(self.forms))
        return next(filter(None, found), set())

    def find(self, spelling: str) -> T | None:
        found = self.matches(spelling)
        return next(iter(found)) if len(found) == 1 else None


def _without_zeros(id: str) -> str:
    """A spreadsheet takes 0042 for the number 42, and some programs write that 42.0."""
    return re.sub(r"^0+(?=\d+(?:\.0+)?$)|(?<=^\d)\.0+$|(?<=\d\d)\.0+$", "", id.casefold())


def _name_words(name: str) -> str:
    return " ".join(sorted(re.findall(r"\w+", name.casefold())))


def _as_number(id: str) -> str:
    """A spreadsheet saves the problem 1.10 as 1.1, or as 1,1."""
    return re.sub(r"^(\d+)[.,](\d+?)0*$", r"\1.\2", id.casefold())


def _without_title(id: str) -> str:
    return re.sub(r"^(?:problem|prob|question|[pq])\b\.? ?", "", id.casefold()).replace("–", "-")


def _undated(text: str) -> list[str]:
    """Give the ids that a spreadsheet may have turned into this date: 4-1 becomes 1-Apr, or 2026-04-01."""
    text = text.casefold()
    for number, month in enumerate(_MONTHS, 1):
        text = re.sub(rf"\b{month}\b", str(number), text)
    match = re.fullmatch(r"(?:\d{4}-)?(\d\d?)[-/.] ?(\d\d?)(?:[-/.](?:\d\d|\d{4}))?", text)
    if match is None:
        return []
    first, second = (int(part) for part in match.groups())
    return [f"{a}{mark}{b}" for mark in "-./" for a, b in ((first, second), (second, first))]


def _tokens(heading: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?i)\b(?:problem|question)\b", "", heading)))


class _Reader:
    """It knows the assignment's students and questions by every spelling that they may come in."""

    def __init__(self, table: Table, assignment: Assignment) -> None:
        self.table, self.assignment = table, assignment
        self.faults: list[CalcsheetError] = []
        self.given: dict[str, dict[Question, Response]] = {each.id: {} for each in assignment.students}
        self.ids = _Index[Student]((str, str.casefold, _without_zeros))
        self.aliases = _Index[Student]((str.casefold, _without_zeros, _name_words))
        for student in assignment.students:
            self.ids.add(student, [student.id])
            others = (value for heading, value in student.columns.items() if heading != "Section")
            self.aliases.add(student, [student.name, *others])
        self.questions = list(dict.fromkeys(row[1:3] for row in assignment.rows()))
        self.problems = _Index[str]((str, str.casefold, _without_title, _as_number))
        self.names = {id: _Index[str]((str, _tokens, folded)) for id in assignment.problems}
        for id in assignment.problems:
            self.problems.add(id, [id])
        for id, name in self.questions:
            self.names[id].add(name, [name])
        self.id_columns = [
            at for heading in roster.ID_HEADINGS if (at := table.column([heading])) is not None
        ]

    def student(self, row: Row, by_name: bool) -> Student:
        """Go by the row's ids. A name counts only where there is no id, since two people may share one."""
        cells = [cell for cell in map(row.cell, self.id_columns) if cell]
        cells = cells or list(filter(None, [roster.name_in(self.table, row) if by_name else ""]))
        if not cells:
            raise self.table.fault(row, "there is no student's id", "fill it in")
        for index in (self.ids, self.aliases):
            if found := next(filter(None, map(index.find, cells)), None):
                return found
        if several := self.ids.matches(cells[0]) or self.aliases.matches(cells[0]):
            ids = " or ".join(sorted(each.id for each in several))
            raise self.table.fault(row, f"the student {cells[0]!r} may be {ids}", "write the id in full")
        raise self.table.fault(
            row,
            f"unknown student {cells[0]!r:.80}",
            "mend the id; or, for a late student, add them to the roster and assign again",
        )

    def problem(self, row: Row, text: str) -> str:
        dated = {id for id in _undated(text) if id in self.names}
        found = self.problems.matches(text) or dated
        if len(found) != 1:
            message = f"may be {' or '.join(sorted(found))}" if found else "was not assigned"
            hint = f"the problems are {', '.join(self.names)}; in a spreadsheet, keep this column as text"
            raise self.table.fault(row, f"the problem {text!r:.80} {message}", hint)
        return next(iter(found))

    def name(self, row: Row, student: Student, problem: str, text: str) -> str:
        own = list(self.assignment.hands[student.id][problem].answers)
        name = own[0] if not text and len(own) == 1 else self.names[problem].find(text)
        if name is None or name not in own:
            hint = nearest(text[:80], own) or f"it asks for {', '.join(own) or 'nothing'}"
            raise self.table.fault(row, f"problem {problem} does not ask {student.id} for {text!r:.80}", hint)
        return name

    def take(self, row: Row, student: Student, question: Question, text: str) -> Response | None:
        """Keep a response. Gives the one that the student already had to that question."""
        earlier = self.given[student.id].get(question)
        if earlier is None:
            self.given[student.id][question] = Response(text, row.number)
        elif earlier.text != text:
            conflict = f"rows {earlier.row} and {row.number} give different responses"
            self.given[student.id][question] = earlier._replace(conflict=conflict)
        return earlier

    def read(self, answers: Callable[[Row, Student], Iterable[tuple[Question, str]]], by_name: bool) -> None:
        """Take every row's answers. A row that cannot be placed is reported, and the others still count."""
        for row in self.table.rows:
            if roster.is_canvas_extra(self.table, row):
                continue
            try:
                student = self.student(row, by_name)
                found = [(question, text) for question, text in answers(row, student) if text]
                repeats = [
                    (each, text)
                    for question, text in found
                    if (each := self.take(row, student, question, text))
                ]
                self._report(row, student, repeats)
            except CalcsheetError as fault:
                self.faults.append(fault)

    def _report(self, row: Row, student: Student, repeats: Sequence[tuple[Response, str]]) -> None:
        if differing := [earlier for earlier, text in repeats if earlier.text != text]:
            message = f"duplicate student {student.id!r}, who gave another response in row {differing[0].row}"
            raise self.table.fault(row, message, "keep the one that counts; until then neither is marked")
        if repeats:
            message = (
                f"duplicate student {student.id!r}: this repeats row {repeats[0][0].row}, and counts once"
            )
            warnings.warn(str(self.table.fault(row, message)), CalcsheetWarning, stacklevel=2)


def _with_unit(text: str, unit: str) -> str:
    """Give a bare number the unit of its column."""
    return (
        f"{text} {unit}"
        if unit and re.search(r"[\dj]$", text) and not re.search(r"[^\W\deEj]|[$€£]", text)
        else text
    )


def _one_to_a_row(reader: _Reader, problem_at: int, response_at: int) -> None:
    table = reader.table
    name_at = table.column(heading for heading in _NAME if table.column([heading]) != response_at)
    unit_at = table.column(_UNIT)

    def answers(row: Row, student: Student) -> Iterator[tuple[Question, str]]:
        text = row.cell(response_at)
        # Someone who types 2,553 into the last column in a text editor does not think to quote it.
        spilt = ",".join(row.cells[response_at:])
        if (
            table.delimiter == ","
            and response_at == len(table.header.cells) - 1
            and not re.search(r"\D,|,\D", spilt)
        ):
            text = spilt
        else:
            table.check_width(row)
        problem = reader.problem(row, row.cell(problem_at))
        name = reader.name(row, student, problem, row.cell(name_at))
        yield (problem, name), _with_unit(text, row.cell(unit_at))

    reader.read(answers, by_name=False)


def _headings(questions: Sequence[Question]) -> _Index[Question]:
    """Know each question as "4-1 a" or "a (4-1)", and by its name or its problem alone where that is enough."""
    index = _Index[Question]((str, _tokens, lambda heading: folded(_tokens(heading))))
    for problem, name in questions:
        index.add((problem, name), [f"{problem} {name}", f"{name} {problem}", name, problem])
    return index


def _question_columns(table: Table, questions: Sequence[Question]) -> dict[int, tuple[Question, str]]:
    """Find the columns that are headed by these questions, and the unit that each heading gives."""
    index, columns = _headings(questions), {}
    for at, heading in enumerate(table.header.cells):
        unit = ""
        if not index.matches(heading) and (match := _BRACKETED.fullmatch(heading)):
            try:
                read_unit(match[2])
                heading, unit = match.groups()
            except UnitError:
                continue
        found = (
            index.matches(heading) if folded(heading) and heading.casefold() not in _NOT_ANSWERS else set()
        )
        if len(found) > 1:
            choices = " or ".join(repr(" ".join(each)) for each in sorted(found))
            raise table.fault(table.header, f"the heading {heading!r} may mean {choices}", "write it in full")
        if found:
            columns[at] = next(iter(found)), unit
    return columns


def _across(reader: _Reader, problem_at: int | None) -> None:
    """Read a table with a column for each answer. With a column of problems, a row holds one problem."""
    table, questions = reader.table, reader.questions
    groups = {id: [each for each in questions if each[0] == id] for id in reader.names}
    columns = {
        id: _question_columns(table, own)
        for id, own in ({"": questions} if problem_at is None else groups).items()
    }
    used = {at for each in columns.values() for at in each}
    if not used:
        example = " ".join(questions[0]) if questions else "4-1 phiM_n"
        hint = (
            f"head the columns student, problem, name, response; or give each answer one, such as {example!r}"
        )
        raise table.fault(table.header, "no column is headed by an answer of this assignment", hint)
    unused = [
        repr(heading) if heading else f"column {at + 1}"
        for at, heading in enumerate(table.header.cells)
        if at not in used and folded(heading) not in _NOT_ANSWERS and any(row.cell(at) for row in table.rows)
    ]
    if unused:
        message = f"these columns name no answer, and are not marked: {', '.join(unused)}"
        warnings.warn(str(table.fault(table.header, message)), CalcsheetWarning, stacklevel=2)

    def answers(row: Row, student: Student) -> Iterator[tuple[Question, str]]:
        table.check_width(row)
        own = columns["" if problem_at is None else reader.problem(row, row.cell(problem_at))]
        for at, (question, unit) in own.items():
            yield question, _with_unit(row.cell(at), unit)

    reader.read(answers, by_name=True)


def _summed_up(faults: Sequence[CalcsheetError]) -> list[CalcsheetError]:
    """Report once what is wrong with many rows, such as all those of an unknown student."""
    alike: dict[str, list[CalcsheetError]] = {}
    for fault in faults:
        alike.setdefault(fault.message.partition(": ")[2], []).append(fault)
    for first, *others in alike.values():
        rows = [str(each.place.line) for each in others if each.place]
        more = f" and {len(rows) - 10} more" if len(rows) > 10 else ""
        first.message += f" (also in row{'s' * (len(rows) > 1)} {', '.join(rows[:10])}{more})" if rows else ""
    return [each[0] for each in alike.values()]


def read_responses(path: Path, assignment: Assignment) -> Responses:
    table = read_table(path, lambda rows: roster.header_with(rows, _PEOPLE), _WANTED)
    reader = _Reader(table, assignment)
    problem_at, response_at = table.column(_PROBLEM), table.column(_RESPONSE)
    if problem_at is not None and response_at is not None:
        _one_to_a_row(reader, problem_at, response_at)
    else:
        _across(reader, problem_at)
    marks = {id: decimal_marks(each.text for each in own.values()) for id, own in reader.given.items()}
    proven = set().union(*marks.values())
    everyone = proven == {","} or (table.delimiter == ";" and proven != {"."})
    commas = {id for id, own in marks.items() if everyone or "," in own}
    return Responses(reader.given, commas, _summed_up(reader.faults))
