"""A student's feedback sheet: each response beside the answer, with its verdict and comment."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from msgspec.structs import replace

from calcsheet.classroom.marking import Mark
from calcsheet.classroom.reports import points_text, total
from calcsheet.classroom.roster import Student
from calcsheet.classroom.sheets import ProblemSet, settings_for
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import amount_node
from calcsheet.notation.sheet import Block, Items, Maths, Paragraph, Run, Sheet, Spans, Table
from calcsheet.notation.symbols import symbol_node
from calcsheet.publish.compose import compose
from calcsheet.publish.pdf import pdf_bytes

_HEAD = ("", "Your response", "Answer", "Verdict", "Points")
_LONGEST_RESPONSE = 60


def _printable(text: str, most: int) -> str:
    text = "".join(character if character.isprintable() else "?" for character in text)
    return text if len(text) <= most else f"{text[: most - 1]}…"


def _asked(mark: Mark) -> Spans:
    part = (Run(f"({mark.answer.part}) "),) if mark.answer.part else ()
    return (*part, Maths(symbol_node(mark.answer.symbol)))


def _row(mark: Mark, settings: Settings) -> tuple[Spans, ...]:
    answer = mark.answer
    return (
        _asked(mark),
        (Run(_printable(mark.response, _LONGEST_RESPONSE) or "–"),),
        (Maths(amount_node(answer.amount, answer.precision, settings)),),
        (Run(mark.verdict, bold=mark.verdict in ("wrong", "unreadable")),),
        (Run(f"{points_text(mark.points)} / {points_text(answer.points)}"),),
    )


def _remark(mark: Mark, marks: Sequence[Mark], settings: Settings) -> Paragraph:
    if mark.followed is None:
        return Paragraph((*_asked(mark), Run(f": {_printable(mark.comment, 5 * _LONGEST_RESPONSE)}")))
    causes = (each for each in marks if each.name in mark.causes)
    _, *named = (span for each in causes for span in (Run(" and "), *_asked(each)))
    value = amount_node(mark.followed, mark.answer.precision._replace(typed="", exact=False), settings)
    return Paragraph(
        (
            *_asked(mark),
            Run(": Your own "),
            *named,
            Run(" would give "),
            Maths(value),
            Run(", so this step is right."),
        )
    )


def _blocks(marks: Sequence[Mark], settings: Settings) -> tuple[Block, ...]:
    table = Table(
        tuple((Run(heading),) for heading in _HEAD),
        tuple(_row(mark, settings) for mark in marks),
        ("left", "left", "left", "left", "right"),
    )
    remarks = tuple((_remark(mark, marks, settings),) for mark in marks if mark.comment)
    return (table, Items(remarks)) if remarks else (table,)


def feedback_pdf(problems: ProblemSet, student: Student, marks: Sequence[Mark]) -> bytes:
    manual = problems.manual
    earned, possible = map(points_text, total(marks))
    # The running head has a place for the edition's name, which the date would take.
    words = replace(manual.settings.words, solutions=f"{earned} of {possible} points")
    settings = settings_for(manual, student, edition="solutions", date="", words=words)
    sheets = [
        Sheet(id, manual[id].title, (), (), (), _blocks(list(own), settings))
        for id, own in itertools.groupby(marks, lambda mark: mark.problem)
    ]
    closing = Paragraph((Run(f"Total: {earned} of {possible} points", bold=True),))
    sheets[-1] = replace(sheets[-1], body=(*sheets[-1].body, closing))
    return pdf_bytes(compose([("", sheets)], settings), manual.name)
