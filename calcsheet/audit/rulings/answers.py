"""Answers that stand apart from their working: a second root, the root of an equation, a result said again."""

import cmath
import math

from msgspec.structs import replace

from calcsheet.audit.arithmetic import values
from calcsheet.audit.arithmetic.functions import FUNCTIONS
from calcsheet.audit.arithmetic.grammar import readings_of, work_out
from calcsheet.audit.arithmetic.readings import SIGNS, Operand, Reading
from calcsheet.audit.arithmetic.tokens import count_of, spelt
from calcsheet.audit.arithmetic.values import Unreadable, Value
from calcsheet.audit.rulings.causes import amount, explain, swaps
from calcsheet.audit.rulings.equalities import best
from calcsheet.audit.rulings.members import Member, Ruling, pairs_of
from calcsheet.audit.rulings.rounding import Link
from calcsheet.audit.rulings.symbols import Problem

_MOST_STEPS, _MOST_TOKENS = 12, 80


def second_root(working: Member, first: Member, second: Member) -> Ruling | None:
    """Judge the −4 of (−3 ± 5)/2 = 1 or −4, by the sign that the first root did not take."""
    if not (working.numeric and working.numeric[0].plus_minus == 1 and first.result and second.result):
        return None
    taken, outcome = best(working.numeric, first.numeric, about=False)
    way = taken.working.habits.get(SIGNS, 0)
    others = [each for each in working.numeric if each.habits.get(SIGNS, 0) == 1 - way]
    if outcome.kind != "agrees" or not others:
        return None
    link, outcome = best(others, second.numeric, about=False)
    # The root that is kept is often said again.
    if outcome.kind != "number" or best(first.numeric, second.numeric, about=False)[1].kind == "agrees":
        return None
    message = f"with its other sign, {explain(link, outcome, working.tokens, second.tokens)}"
    return Ruling("wrong", message, amount(outcome.gives, link.result, 12))


def miscopied(worked: Reading, line: int, said: Member, *, named: bool) -> Ruling | None:
    """Doubt an answer that is not what was just worked out. One that is not `named` may be another thing."""
    own, new = worked.result, said.result
    if own is None or new is None or new.result is None or worked.value.dimension != new.value.dimension:
        return None
    digits = new.result
    if best([worked], said.numeric, about=False)[1].kind != "number" or digits.size == own.size:
        return None
    same_unit = worked.value.scale == new.value.scale
    swapped = same_unit and own.figures > 2 and any(math.isclose(digits.size, each) for each in swaps(own))
    # A size that is chosen, as 14 in. for 13.2 in., has fewer figures.
    precise = named and same_unit and digits.figures >= max(3, own.figures)
    decades = math.log10(digits.size / own.size) if digits.size and own.size else 0.5
    shifted = named and same_unit and own.figures > 1 and math.isclose(decades, round(decades))
    if not (swapped or shifted or (precise and not _is_chosen(digits))):
        return None
    message = f"{spelt(said.tokens)} is not the {amount(worked.value.keyed, worked, 12)} of line {line}"
    return Ruling("doubtful", message + "; two digits seem to be swapped" * swapped)


def _is_chosen(digits: values.Digits) -> bool:
    return round(digits.size / digits.step) % 5 == 0


def put_back(
    problem: Problem, sides: list[Member], name: str, answer: Member, *, implied: bool
) -> Ruling | None:
    """Judge an equation by the answer that follows it, which an arrow may say is `implied`."""
    assert answer.result is not None
    # With a symbol alone on one side, it defines that symbol, and what follows is only the next value.
    defines = any(side.name and side.tokens[0].text not in FUNCTIONS for side in sides)
    if defines or sum(count_of(side.tokens) for side in sides) > _MOST_TOKENS:
        return None
    tried = []
    for united in (False, True):
        equation = _Equation(problem, sides, name, answer.result.value, united=united)
        for pair in equation.readings():
            if root := equation.root(pair):
                link, outcome = best([root], answer.numeric, about=False)
                if outcome.kind == "agrees":
                    gives = amount(outcome.gives, link.result)
                    return Ruling("ok", f"solved again, it gives {name} = {gives}")
                tried.append((pair, link, outcome))
    if not tried or any(outcome.kind != "number" for _, _, outcome in tried):
        return None
    pair, link, outcome = tried[0]
    others = {symbol for side in pair for symbol in side.symbols} - {name}
    unsure = any(
        side.guess or (side.called and not implied) or not all(side.letters.values()) for side in pair
    )
    if unsure or _is_explained(link, outcome.gives, answer) or not all(map(problem.is_settled, others)):
        return None
    stated = " = ".join(spelt(side.tokens) for side in sides)
    message = f"{stated} gives {name} = {amount(outcome.gives, link.result)}, not {spelt(answer.tokens)}"
    # An equation with powers or functions may have other roots.
    plain = implied and not others and not any(side.worked for side in pair)
    return Ruling("wrong" if plain and _is_plain_slip(link, outcome.gives) else "doubtful", message)


def _is_explained(link: Link, root: complex, answer: Member) -> bool:
    """Say whether an answer is its root rounded to a whole number, or has an arrow or a (C) for its sign."""
    digits, printed = link.result.result, link.result.value.keyed
    if digits and digits.whole and abs(root - printed) < 0.999 * digits.step:
        return True
    marked = answer.tokens[-1].kind == "group" or answer.tokens[-1].is_sign("↑↓↗↘↙↖↺↻↶↷")
    return marked and link.fits(-root, link.working.value.scale)


def _is_plain_slip(link: Link, root: complex) -> bool:
    """Say whether neither other units, a direction nor a chosen size could lie between a root and the answer."""
    digits, printed = link.result.result, link.result.value
    chosen = (
        printed.united and digits and digits.whole and not cmath.isclose(root, round(root.real), rel_tol=1e-6)
    )
    ratio = (printed.keyed / root).real if root else 1
    return not chosen and (
        not printed.united or (0.2 < ratio < 5 and printed.dimension != values.TEMPERATURE)
    )


class _Equation:
    """Two sides with one unknown, whose symbols have their units only if `united`."""

    def __init__(
        self, problem: Problem, sides: list[Member], name: str, answer: Value, *, united: bool
    ) -> None:
        self.problem, self.sides, self.name, self.united = problem, sides, name, united
        self.answer = answer
        self.trial = answer.keyed

    def _lookup(self, name: str, _place: int) -> Value:
        if name != self.name:
            known = self.problem.value(name)
            return known if self.united else values.number_in(known)
        number = values.pure(self.trial)
        return values.in_unit_of(number, self.answer) if self.united and self.answer.united else number

    def readings(self) -> list[tuple[Reading, Reading]]:
        try:
            left, right = (readings_of(side.tokens, side.context, self._lookup)[:3] for side in self.sides)
        except Unreadable:
            return []
        return [pair for pair in pairs_of(left, right) if self._is_sound(*pair)]

    def _is_sound(self, left: Reading, right: Reading) -> bool:
        a, b = left.value, right.value
        if self.name not in left.symbols + right.symbols or left.clash or right.clash:
            return False
        if not self.united:
            return True
        printed = any(each.value.united for side in (left, right) for each in side.operands if each.digits)
        several = len({*left.symbols, *right.symbols}) > 1
        return (printed or several or not self.answer.dimension) and (
            a.dimension == b.dimension or not b.size
        )

    def _residue(self, pair: tuple[Reading, Reading], trial: complex) -> Value:
        self.trial = trial
        left, right = (
            work_out(side.tokens, Reading(side.context, self._lookup, each.habits)).value
            for side, each in zip(self.sides, pair, strict=True)
        )
        if not self.united:
            left, right = values.number_in(left), values.number_in(right)
        return values.plus(left, values.negated(right))

    def root(self, pair: tuple[Reading, Reading]) -> Reading | None:
        """Find the root nearest the answer by Newton's method, with the play that rounding gives it."""
        root = self.answer.keyed
        try:
            for _ in range(_MOST_STEPS):
                nudge = 1e-6 * (abs(root) or 1)
                here, near = self._residue(pair, root), self._residue(pair, root + nudge)
                slope = (near.size - here.size) / nudge
                root -= (step := here.size / slope)
                if abs(step) < 1e-3 * nudge:
                    value = values.pure(root, here.likely / abs(slope), here.possible / abs(slope))
                    if self.united and self.answer.united:
                        value = values.in_unit_of(value, self.answer)
                    return replace(pair[0], value=value, operands=[Operand(value)], habits={}, worked=True)
        except (Unreadable, ArithmeticError):
            pass
        return None
