"""The tables that marking gives: every mark, each student's total, and what the class missed most."""

from __future__ import annotations

import codecs
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias, get_args

from msgspec import Struct

from calcsheet.classroom.marking import Mark, Verdict
from calcsheet.classroom.roster import CANVAS_HEADINGS, Student
from calcsheet.model.tabular import csv_bytes
from calcsheet.publish.document import Files

Marks: TypeAlias = Mapping[Student, Sequence[Mark]]

_VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
# An error that was only carried to a step is not a miss of it.
MISSES: tuple[Verdict, ...] = ("wrong", "blank", "unreadable")


class Tally(Struct, frozen=True):
    """How the class did on one answer, and the comment that most of them got, so many `times`."""

    problem: str
    name: str
    verdicts: Counter[Verdict]
    commonest: str
    times: int

    @property
    def missed(self) -> int:
        return sum(self.verdicts[verdict] for verdict in MISSES)


def points_text(points: float) -> str:
    return f"{points:.10g}"


def total(marks: Sequence[Mark]) -> tuple[float, float]:
    """Give the points earned, and the points possible."""
    return math.fsum(mark.points for mark in marks), math.fsum(mark.answer.points for mark in marks)


def handed_in(marks: Marks) -> Marks:
    """Leave out the students who gave no response at all."""
    return {student: own for student, own in marks.items() if any(mark.verdict != "blank" for mark in own)}


def tallies(marks: Marks) -> list[Tally]:
    """Count each answer's verdicts among the students who handed something in, the most missed first."""
    by_question: dict[tuple[str, str], list[Mark]] = {}
    for own in handed_in(marks).values():
        for mark in own:
            by_question.setdefault((mark.problem, mark.name), []).append(mark)
    found = []
    for (problem, name), each in by_question.items():
        comments = Counter(mark.comment for mark in each if mark.verdict == "wrong").most_common(1)
        shared = comments[0] if comments and comments[0][1] > 1 else ("", 0)
        found.append(Tally(problem, name, Counter(mark.verdict for mark in each), *shared))
    return sorted(found, key=lambda tally: -tally.missed / tally.verdicts.total())


def _typable(comment: str) -> str:
    """Spell a comment's units as they are typed, since a spreadsheet may garble kg/m³ and kip·ft."""
    raised = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: "^" + unicodedata.normalize("NFKC", power[0]), comment)
    return raised.replace("·", "-").replace("−", "-")


def _with_names(rows: Iterable[Iterable[object]]) -> bytes:
    """Excel garbles accented names unless the file is marked as UTF-8."""
    data = csv_bytes(rows)
    return data if data.isascii() else codecs.BOM_UTF8 + data


def _totals(marks: Marks) -> bytes:
    rows: list[Sequence[object]] = [("student", "name", "email", "points", "possible", "percent")]
    for student, own in marks.items():
        earned, possible = total(own)
        email = student.columns.get("Email address") or student.columns.get("Email", "")
        percent = f"{100 * earned / possible:.1f}" if possible else ""
        rows.append((student.id, student.name, email, points_text(earned), points_text(possible), percent))
    return _with_names(rows)


def _canvas(marks: Marks, title: str) -> bytes:
    """Canvas imports only a table that starts with the columns of its own export."""
    most = max(total(own)[1] for own in marks.values())
    rows: list[Sequence[object]] = [
        (*CANVAS_HEADINGS, title),
        ("Points Possible", "", "", "", "", points_text(most)),
    ]
    for student, own in marks.items():
        rows.append(
            (*(student.columns.get(each, "") for each in CANVAS_HEADINGS), points_text(total(own)[0]))
        )
    return _with_names(rows)


def report_files(marks: Marks, title: str) -> Files:
    every = (
        (student.id, mark.problem, mark.name, mark.verdict, points_text(mark.points), _typable(mark.comment))
        for student, own in marks.items()
        for mark in own
    )
    summary = (
        (
            each.problem,
            each.name,
            each.missed,
            *(each.verdicts[verdict] for verdict in _VERDICTS),
            _typable(each.commonest),
            each.times or "",
        )
        for each in tallies(marks)
    )
    files = {
        "marks.csv": csv_bytes([("student", "problem", "name", "verdict", "points", "comment"), *every]),
        "totals.csv": _totals(marks),
        "summary.csv": csv_bytes(
            [("problem", "name", "missed", *_VERDICTS, "commonest comment", "times"), *summary]
        ),
    }
    if any("SIS Login ID" in student.columns for student in marks):
        files["totals.canvas.csv"] = _canvas(marks, title)
    return files
