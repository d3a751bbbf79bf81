"""One problem's marks. A wrong answer is put back into the problem, so that it costs the student only once."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy

from calcsheet.authoring.draws import Variant
from calcsheet.authoring.problem import Problem
from calcsheet.classroom.responses import Response
from calcsheet.classroom.sheets import marked_answers
from calcsheet.classroom.values import is_text, items, read_like
from calcsheet.errors import CalcsheetError, UnitError
from calcsheet.model.blocks import Answer
from calcsheet.model.settings import Settings
from calcsheet.model.tabular import folded, without_thousands_point
from calcsheet.units.compound import KELVIN, ONE, Amount, convertible, is_ratio, named, power
from calcsheet.units.spelling import unit_text

Verdict = Literal["right", "follow-through", "wrong", "blank", "unreadable"]

_NOISE = 1e-9
_SLIPS = {
    12: "check feet against inches",
    144: "check square feet against square inches",
    1728: "check cubic feet against cubic inches",
    1000: "check kips against pounds, or a prefix such as kilo or milli",
    1_000_000: "check a prefix such as mega, or square millimetres against square metres",
    100: "check per cent, or centimetres against metres",
}
_TRUTHS = {
    True: ("yes", "y", "true", "ok", "okay", "adequate"),
    False: ("no", "n", "false", "ng", "notok", "nogood", "inadequate"),
}


@dataclass(frozen=True, slots=True)
class Mark:
    """The verdict on one response. In a follow-through, the student's own `causes` lead to `followed`."""

    problem: str
    name: str
    answer: Answer
    response: str
    verdict: Verdict
    comment: str = ""
    causes: tuple[str, ...] = ()
    followed: Amount | None = None

    @property
    def points(self) -> float:
        return self.answer.points if self.verdict in ("right", "follow-through") else 0


def _same_words(response: str, key: str | bool, settings: Settings) -> bool:
    if isinstance(key, bool):
        words = settings.words
        own = (words.yes, words.ok) if key else (words.no, words.ng)
        return folded(response) in (*_TRUTHS[key], *map(folded, own))
    # Signs, and marks between digits, tell one text from another. Case, spaces and other marks do not.
    plain = (
        re.sub(r"\s|(?<!\d)[.,]|[.,](?!\d)|(?<=[^\W\d])-(?=\w)", "", each.casefold())
        for each in (response, key)
    )
    return len({each.replace("×", "x") for each in plain}) == 1


def _suits(response: Amount, key: Amount) -> bool:
    """A bare 0 suits any unit but a temperature's. A bare number is in radians, but nothing else is an angle."""
    if response.unit is ONE:
        return not key.unit.dimension or (not response.size and not key.size and not key.unit.reading)
    angular = not key.unit.dimension and bool(response.unit.angle) != bool(key.unit.angle)
    return convertible(response.unit, key.unit) and not (
        angular and is_ratio(key.unit) != is_ratio(response.unit)
    )


def _size(response: Amount, key: Amount) -> Any:
    return response.size if response.unit is ONE and key.unit.dimension else response.to(key.unit).size


def _within(size: Any, key: Amount, tolerance: float | Amount) -> bool:
    allowed = (
        tolerance.to(power(key.unit, 1)).size if isinstance(tolerance, Amount) else tolerance * abs(key.size)
    )
    return bool(size == key.size or abs(size - key.size) <= allowed + _NOISE * max(abs(key.size), allowed))


def _agrees(response: Sequence[Amount], answer: Answer, settings: Settings, factor: float = 1) -> bool:
    """Tell whether a response is the answer, or is `factor` times the answer."""
    keys = list(items(answer.amount))
    return len(keys) == len(response) and all(
        _same_words(str(own.size), key.size, settings)
        if is_text(key)
        else not is_text(own)
        and _suits(own, key)
        and _within(_size(own, key) / factor, key, answer.tolerance)
        for own, key in zip(response, keys, strict=True)
    )


def _distance(response: Sequence[Amount], answer: Answer) -> float:
    """Give how many factors of e a response is from the answer."""
    pairs = zip(response, items(answer.amount), strict=True)
    sizes = [(_size(own, key), key.size) for own, key in pairs if not is_text(key) and _suits(own, key)]
    return sum(abs(math.log(abs(own)) - math.log(abs(key))) for own, key in sizes if own and key)


def _read(text: str, answer: Answer, decimal_comma: bool) -> list[Amount]:
    """1,5 can be read in only one way. 2,553 has thousands, unless decimal commas are in use and it fits so."""
    key = answer.amount
    if key.unit is KELVIN and re.match("(?i:delta|Δ)", answer.name):
        key = Amount(key.size, named("delta_degC"))
    readings, faults = [], []
    for comma in (False, True):
        try:
            readings.append(
                read_like(without_thousands_point(text) if comma else text, key, decimal_comma=comma)
            )
        except UnitError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    return min(readings, key=lambda each: _distance(each, answer)) if decimal_comma else readings[0]


def _in_key_units(response: Sequence[Amount], answer: Answer) -> list[Amount]:
    """Take bare numbers to be in the answer's unit."""
    pairs = zip(response, items(answer.amount), strict=True)
    return [Amount(own.size, key.unit) if own.unit is ONE else own for own, key in pairs]


def _comment(response: Sequence[Amount], answers: Sequence[Answer], settings: Settings) -> str:
    """Name the likely slip, against the key or against what the student's earlier answers lead to."""
    pairs = [
        (own, key) for own, key in zip(response, items(answers[0].amount), strict=True) if not is_text(key)
    ]
    if not pairs:
        return "This is not the answer."
    assumed = _in_key_units(response, answers[0])
    fits = any(_agrees(assumed, answer, settings) for answer in answers)
    for own, key in pairs:
        if own.unit is ONE and key.unit is not ONE and (key.unit.dimension or fits):
            return "The unit is missing" + (
                f"; in {unit_text(key.unit)} the number is right." if fits else "."
            )
        if not _suits(own, key):
            wanted = f"a unit like {unit_text(key.unit)}" if key.unit is not ONE else "a bare number"
            return f"The dimension is wrong: {unit_text(own.unit)} is given where {wanted} is wanted."
    for answer in answers:
        if _agrees(response, answer, settings, -1):
            return "The sign is wrong."
        for factor, advice in _SLIPS.items():
            for scale, way in ((factor, "large"), (1 / factor, "small")):
                # A loose tolerance would find a factor in anything.
                if _agrees(response, answer, settings, scale) and not _agrees(
                    response, answer, settings, 2 * scale
                ):
                    return f"Too {way} by a factor of {factor}: {advice}."
    own, key = pairs[0]
    error = (_size(own, key) - key.size) / abs(key.size) if key.size and len(response) == 1 else None
    if not isinstance(error, float) or key.unit.reading or abs(error) < 0.001 or not -0.995 < error < 9:
        return "Outside the tolerance."
    percent = 100 * abs(error)
    return f"Too {'high' if error > 0 else 'low'} by {percent:.{'2g' if percent < 10 else '0f'}} %."


def _carriable(response: Sequence[Amount], answer: Answer, settings: Settings) -> Amount | None:
    """Give a response in the shape and the unit of the value that it stands in for."""
    size, unit = answer.amount
    keys = list(items(answer.amount))
    if answer.slot is None:
        return None
    if isinstance(size, bool):
        return next(
            (Amount(truth) for truth in _TRUTHS if _same_words(response[0].size, truth, settings)), None
        )
    if isinstance(size, str):
        return response[0]
    pairs = list(zip(_in_key_units(response, answer) if unit.dimension else response, keys, strict=True))
    if any(is_text(key) or key.unit is not unit or not _suits(own, key) for own, key in pairs):
        return None
    sizes = [_size(own, key) for own, key in pairs]
    if isinstance(size, numpy.ndarray):
        return Amount(numpy.reshape(sizes, size.shape), unit)
    if isinstance(size, tuple):
        return Amount(tuple(sizes), unit) if len(sizes) == len(size) else None
    return Amount(int(sizes[0]) if type(size) is int and sizes[0] == round(sizes[0]) else sizes[0], unit)


@dataclass(frozen=True, slots=True)
class _Marker:
    """It marks in the order of the working, and keeps each response that a later answer may have used."""

    problem: Problem
    variant: Variant
    decimal_comma: bool
    wrong: dict[str, tuple[Answer, Amount]]
    right: dict[str, tuple[Answer, Amount]]

    def _rerun(
        self, name: str, answer: Answer, earlier: Mapping[str, tuple[Answer, Amount]]
    ) -> Answer | None:
        """Give the answer that earlier responses lead to, if that is not the key's."""
        carried = {
            each.slot: amount for each, amount in earlier.values() if each.slot and each.slot != answer.slot
        }
        if not carried:
            return None
        try:
            again = marked_answers(self.problem.solve(self.variant.givens, carried=carried)).get(name)
        except CalcsheetError:
            return None  # The student's values lead nowhere: a root of a negative number, say.
        return again if again and list(items(again.amount)) != list(items(answer.amount)) else None

    def _followed(self, name: str, answer: Answer) -> list[Answer]:
        """Rerun with the wrong responses, and then with the right ones too, as the student rounded them."""
        first = self._rerun(name, answer, self.wrong)
        second = self._rerun(name, answer, self.right | self.wrong) if first and self.right else None
        return [each for each in (first, second) if each is not None]

    def _causes(self, name: str, answer: Answer) -> tuple[str, ...]:
        """Name the wrong responses that this answer depends on."""
        own = [each for each in self.wrong if self._rerun(name, answer, {each: self.wrong[each]})]
        return tuple(own or self.wrong)

    def mark(self, name: str, answer: Answer, response: Response | None) -> Mark:
        marked = partial(Mark, self.problem.id, name, answer, response.text if response else "")
        if response is None:
            return marked("blank")
        if response.conflict:
            return marked("unreadable", f"Not marked, since {response.conflict}.")
        try:
            read = _read(response.text, answer, self.decimal_comma)
        except UnitError as fault:
            return marked("unreadable", f"{fault.message[0].upper()}{fault.message[1:]}.")
        settings = self.variant.solution.record.settings
        right = _agrees(read, answer, settings)
        followed = [] if right else self._followed(name, answer)
        if right:
            mark = marked("right")
        elif fit := next((each for each in followed if _agrees(read, each, settings)), None):
            causes = self._causes(name, answer)
            mark = marked("follow-through", f"Right, given your {' and '.join(causes)}.", causes, fit.amount)
        else:
            mark = marked("wrong", _comment(read, [answer, *followed], settings))
        if (amount := _carriable(read, answer, settings)) is not None and not (right and is_text(amount)):
            (self.right if right else self.wrong)[name] = answer, amount
        return mark


def mark_problem(
    problem: Problem, variant: Variant, responses: Mapping[str, Response], *, decimal_comma: bool = False
) -> list[Mark]:
    """Mark a student's responses to one problem, which are keyed by the answers' names."""
    answers = marked_answers(variant.solution)
    marker = _Marker(problem, variant, decimal_comma or problem.settings.decimal_comma, {}, {})
    # Answers may be boxed in another order than they were worked. A hidden step has no place in that order.
    order, latest = {}, 0
    for name, answer in answers.items():
        order[name] = answer.origin or latest
        latest = max(latest, order[name])
    marks = {
        name: marker.mark(name, answers[name], responses.get(name))
        for name in sorted(order, key=order.__getitem__)
    }
    return [marks[name] for name in answers]
