"""`assignment.json`: what each student was given. Every later release must open what this one writes."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from msgspec import Struct
from msgspec.structs import asdict

from calcsheet.classroom.roster import Student
from calcsheet.classroom.values import Written
from calcsheet.errors import InputError, Place
from calcsheet.model.files import read_text

FILE = "assignment.json"
FORMAT = 1

T = TypeVar("T")


class Dealt(Struct, frozen=True):
    """One student's numbers for one problem."""

    givens: Mapping[str, Written]
    answers: Mapping[str, Written]


# One student's numbers, by the problem's id.
Hand: TypeAlias = Mapping[str, Dealt]


class Assignment(Struct, frozen=True):
    """`sources` are the problems' path from the folder, then in full. `problems` has each one's file's digest.

    `fixed` holds the givens that were set for everyone, and `hands` the numbers by the student's id. `only`
    is empty unless the problems were picked by their ids.
    """

    sources: tuple[str, ...]
    seed: str
    fixed: Mapping[str, str]
    settings: Mapping[str, Any]
    problems: Mapping[str, str]
    students: tuple[Student, ...]
    hands: Mapping[str, Hand]
    only: tuple[str, ...] = ()

    def rows(self) -> list[tuple[str, str, str, Written]]:
        """List every answer: its student, problem, name and value."""
        return [
            (student.id, problem, name, value)
            for student in self.students
            for problem, dealt in self.hands[student.id].items()
            for name, value in dealt.answers.items()
        ]


def record_bytes(assignment: Assignment) -> bytes:
    def dealt_data(dealt: Dealt) -> dict[str, Any]:
        return {
            "givens": {name: value._asdict() for name, value in dealt.givens.items()},
            "answers": {name: value._asdict() for name, value in dealt.answers.items()},
        }

    head = {
        "format": FORMAT,
        "sources": assignment.sources,
        "seed": assignment.seed,
        "only": assignment.only,
        "fixed": assignment.fixed,
        "settings": assignment.settings,
        "problems": assignment.problems,
    }
    students = (
        asdict(student)
        | {"problems": {id: dealt_data(each) for id, each in assignment.hands[student.id].items()}}
        for student in assignment.students
    )
    # A line for each student keeps a large class small, and lets a search show one student's numbers.
    lines = ",\n  ".join(json.dumps(student, ensure_ascii=False) for student in students)
    text = json.dumps(head, indent=1, ensure_ascii=False).removesuffix("\n}")
    return f'{text},\n "students": [\n  {lines}\n ]\n}}\n'.encode(errors="backslashreplace")


def _is(kind: type[T], value: Any) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r:.40} is not a {kind.__name__}")
    return value


def _texts(table: Any) -> dict[str, str]:
    return {name: _is(str, value) for name, value in _is(dict, table).items()}


def _values(table: Any) -> dict[str, Written]:
    return {
        name: Written(_is(str, each["value"]), _is(str, each["unit"]))
        for name, each in _is(dict, table).items()
    }


def _assignment(data: dict[str, Any]) -> Assignment:
    problems = _texts(data["problems"])
    students, hands = [], {}
    for each in _is(list, data["students"]):
        students.append(Student(_is(str, each["id"]), _is(str, each["name"]), _texts(each["columns"])))
        own = each["problems"]
        hands[each["id"]] = {
            id: Dealt(_values(own[id]["givens"]), _values(own[id]["answers"])) for id in problems
        }
    sources = tuple(_is(str, source) for source in _is(list, data["sources"]))
    settings = _is(dict, data["settings"])
    only = tuple(_is(str, id) for id in _is(list, data.get("only", list(problems))))
    return Assignment(
        sources,
        _is(str, data["seed"]),
        _texts(data["fixed"]),
        settings,
        problems,
        tuple(students),
        hands,
        only,
    )


def open_assignment(folder: str | Path) -> Assignment:
    """Read the record in a folder that `assign` wrote."""
    path = Path(folder) / FILE
    if not path.is_file():
        raise InputError(
            f"is not an assignment: it has no {FILE}",
            hint="give the folder that calcsheet assign wrote",
            place=Place(str(folder)),
        )
    try:
        data = json.loads(read_text(path))
        if _is(int, data["format"]) > FORMAT:
            raise InputError(
                f"is in format {data['format']}, and this calcsheet reads formats up to {FORMAT}",
                hint="upgrade calcsheet",
                place=Place(str(path)),
            )
        return _assignment(data)
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise InputError(
            f"is damaged: {f'{error} is missing' if isinstance(error, KeyError) else error}",
            hint="restore it, or remove it and assign again with the same problems and seed",
            place=Place(str(path)),
        ) from None
