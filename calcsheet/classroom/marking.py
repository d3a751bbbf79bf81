"""One problem's marks. Earlier responses are put back into the problem, so that an error costs only once."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Literal, NamedTuple

import numpy
from msgspec import Struct

from calcsheet.authoring.draws import Variant
from calcsheet.authoring.problem import Problem
from calcsheet.classroom.comparing import agrees, distance, in_key_units, size_like, suits
from calcsheet.classroom.reading import read_response
from calcsheet.classroom.responses import Response
from calcsheet.classroom.sheets import marked_answers
from calcsheet.classroom.slips import slip
from calcsheet.classroom.values import is_text, items
from calcsheet.classroom.wording import says, truth_of
from calcsheet.errors import CalcsheetError, UnitError
from calcsheet.model.blocks import Answer, Slot
from calcsheet.model.settings import Settings
from calcsheet.units.compound import Amount

Verdict = Literal["right", "follow-through", "wrong", "blank", "unreadable"]


class Mark(Struct, frozen=True):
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


def _carriable(response: Sequence[Amount], answer: Answer, settings: Settings) -> Amount | None:
    """Give a response in the shape and the unit of the value that it stands in for."""
    size, unit = answer.amount
    keys = list(items(answer.amount))
    if isinstance(size, bool):
        truth = truth_of(response[0].size, settings.words)
        return None if truth is None else Amount(truth)
    if isinstance(size, str):
        return response[0]
    # For an answer in per cent or degrees, a bare number may be in that unit or in none.
    assumed = in_key_units(response, answer)
    meant = assumed if unit.dimension else min(assumed, response, key=lambda each: distance(each, answer))
    pairs = list(zip(meant, keys, strict=True))
    if any(is_text(key) or key.unit is not unit or not suits(own, key) for own, key in pairs):
        return None
    sizes = [size_like(own, key) for own, key in pairs]
    if isinstance(size, numpy.ndarray):
        return Amount(numpy.reshape(sizes, size.shape), unit)
    if isinstance(size, tuple):
        return Amount(tuple(sizes), unit) if len(sizes) == len(size) else None
    return Amount(int(sizes[0]) if type(size) is int and sizes[0] == round(sizes[0]) else sizes[0], unit)


def _is_all(amount: Amount, number: int) -> bool:
    return not amount.unit.reading and all(
        not is_text(each) and each.size == number for each in items(amount)
    )


def _needs_a_reader(response: Sequence[Amount], answer: Answer, settings: Settings) -> bool:
    pairs = zip(response, items(answer.amount), strict=False)
    return any(is_text(key) and says(str(own.size), key.size, settings.words) is None for own, key in pairs)


class _Earlier(NamedTuple):
    """A response that a later answer may have used. It is `off` if its number is not the key's."""

    slot: Slot
    amount: Amount
    off: bool


class _Marker(Struct, frozen=True):
    """It marks in the order of the working, and keeps each response that a later answer may have used."""

    problem: Problem
    variant: Variant
    decimal_comma: bool
    earlier: dict[str, _Earlier]

    def _rerun(self, name: str, used: Sequence[str]) -> Answer | None:
        """Give the answer that these earlier responses lead to."""
        carried = {self.earlier[each].slot: self.earlier[each].amount for each in used}
        try:
            solution = self.problem.solve(self.variant.givens, carried=carried)
        except CalcsheetError:
            return None  # The student's values lead nowhere: a root of a negative number, say.
        return marked_answers(solution).get(name)

    def _followed(self, name: str, answer: Answer) -> Iterator[tuple[list[str], Answer]]:
        """Rerun with the wrong responses. A right one may have been used as it was rounded, or in full."""
        usable = [each for each, earlier in self.earlier.items() if earlier.slot != answer.slot]
        wrong = [each for each in usable if self.earlier[each].off]
        trials = [wrong, usable, *([each for each in usable if each in (*wrong, one)] for one in usable)]
        for used in map(list, dict.fromkeys(map(tuple, filter(None, trials)))):
            again = self._rerun(name, used)
            if again and not _same(again, answer) and not self._is_trivial(again, used):
                yield used, again

    def _is_trivial(self, followed: Answer, used: Sequence[str]) -> bool:
        """It takes no work to get a 0, or a 1 from a 1."""
        ones = any(self.earlier[each].off and _is_all(self.earlier[each].amount, 1) for each in used)
        return _is_all(followed.amount, 0) or (ones and _is_all(followed.amount, 1))

    def _causes(self, name: str, used: Sequence[str], followed: Answer) -> tuple[str, ...]:
        """Name the responses without which this answer would differ: the wrong ones, if there are any."""
        needed = [
            each
            for each in used
            if not _same(self._rerun(name, [other for other in used if other != each]), followed)
        ] or list(used)
        return tuple([each for each in needed if self.earlier[each].off] or needed)

    def _keep(self, name: str, answer: Answer, read: Sequence[Amount], settings: Settings) -> None:
        amount = _carriable(read, answer, settings)
        if amount is None or answer.slot is None:
            return
        off = not agrees(list(items(amount)), answer, settings)
        # A wrong zero would make all that follows it easy.
        if not (_is_all(amount, 0) if off else is_text(amount)):
            self.earlier[name] = _Earlier(answer.slot, amount, off)

    def _verdict(
        self, name: str, answer: Answer, text: str, read: Sequence[Amount], settings: Settings
    ) -> Mark:
        marked = partial(Mark, self.problem.id, name, answer, text)
        if agrees(read, answer, settings):
            return marked("right")
        possible = [answer]
        for used, followed in self._followed(name, answer):
            if agrees(read, followed, settings):
                causes = self._causes(name, used, followed)
                return marked(
                    "follow-through", f"Right, given your {' and '.join(causes)}.", causes, followed.amount
                )
            possible.append(followed)
        if any(_needs_a_reader(read, each, settings) for each in possible):
            return marked("unreadable", "Not marked: these words need the instructor's eye.")
        return marked("wrong", slip(read, possible, settings))

    def mark(self, name: str, answer: Answer, response: Response | None) -> Mark:
        marked = partial(Mark, self.problem.id, name, answer, response.text if response else "")
        if response is None:
            return marked("blank")
        if response.conflict:
            return marked("unreadable", f"Not marked, since {response.conflict}.")
        settings = self.variant.solution.record.settings
        try:
            read, remark = read_response(response.text, answer, settings, self.decimal_comma)
        except UnitError as fault:
            return marked("unreadable", f"{fault.message[0].upper()}{fault.message[1:]}.")
        mark = self._verdict(name, answer, response.text, read, settings)
        if mark.verdict != "unreadable":
            self._keep(name, answer, read, settings)
        if remark and mark.verdict == "right":
            return marked("right", f"The remark {remark!r} was not marked.")
        return mark


def _same(one: Answer | None, other: Answer) -> bool:
    return one is not None and list(items(one.amount)) == list(items(other.amount))


def mark_problem(
    problem: Problem, variant: Variant, responses: Mapping[str, Response], *, decimal_comma: bool = False
) -> list[Mark]:
    """Mark a student's responses to one problem, which are keyed by the answers' names."""
    answers = marked_answers(variant.solution)
    marker = _Marker(problem, variant, decimal_comma or problem.settings.decimal_comma, {})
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
