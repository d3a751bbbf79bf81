"""Work a formula from the values of its symbols, and hold it against the result of its substitution.

That finds what the substitution's own arithmetic cannot: a unit that bare numbers hide, and numbers that are
the right ones but are not put together as the formula says.
"""

import cmath
import math

from calcsheet.audit.arithmetic.readings import Operand, Reading
from calcsheet.audit.arithmetic.tokens import spelt
from calcsheet.audit.arithmetic.values import LENGTH, of_unit, over
from calcsheet.audit.rulings.agreement import has_spare_number
from calcsheet.audit.rulings.causes import amount, is_conversion, kind_of
from calcsheet.audit.rulings.equalities import best
from calcsheet.audit.rulings.members import Member, Ruling
from calcsheet.audit.rulings.rounding import Link
from calcsheet.audit.rulings.substitutions import may_be
from calcsheet.audit.rulings.symbols import Problem

# How far a result may be from its formula's, where the values were put in whole, and where they were rounded.
_SLACK, _SLACK_OF_ROUNDED = 0.02, 0.25


def against_formula(problem: Problem, formula: Member, substitution: Member, result: Member) -> Ruling | None:
    if not formula.symbolic or result.result is None or not all(result.result.letters.values()):
        return None
    readings = [each for each in problem.worked(formula) if not each.called]
    if not readings or not all(map(problem.is_in_force, readings[0].symbols)):
        return None
    known = [problem.current(name)[0].reading for name in readings[0].symbols]
    numbers = [each for each in substitution.numeric[0].operands if each.digits]
    # Only then is it sure that the values given above are those that the author had in mind.
    if not all(own.result and any(may_be(own, number) for number in numbers) for own in known):
        return None
    link, outcome = best(readings, result.numeric, about=False)
    a, b = link.working.value, link.result.value
    if link.working.empirical or not b.keyed:
        return None
    said = f"with the values given above, {spelt(formula.tokens)} is"
    if outcome.kind == "dimension" and not outcome.note and _has_all_units(link, known):
        return Ruling("doubtful", f"{said} {kind_of(a)}, but {spelt(result.tokens)} is {kind_of(b)}")
    meant = best(substitution.numeric, result.numeric, about=False)[0].working
    if outcome.kind == "number" and _differs(link, outcome.gives, known, meant):
        message = f"{said} {amount(outcome.gives, link.result)}, not {spelt(result.tokens)}"
        return Ruling("doubtful", message, amount(outcome.gives, link.result, 12))
    return None


def _has_all_units(link: Link, known: list[Reading]) -> bool:
    """Say whether no unit can be hiding: in a bare symbol, in the 5 of x = 5t², or in "for each metre"."""
    formula, first = link.working, link.working.operands[0].digits
    fitted = len(set(formula.symbols)) == 1 and any(each.size != math.pi for each in formula.bare)
    scaled = first and first.size not in (0.5, 1, 2, math.pi)
    per_length = (
        over(of_unit(1, link.result.value.dimension), of_unit(1, formula.value.dimension)).dimension == LENGTH
    )
    return not (fitted or scaled or per_length) and all(
        own.value.united and not own.labelled for own in known
    )


def _differs(link: Link, gives: complex, known: list[Reading], substitution: Reading) -> bool:
    formula, printed, numbers = link.working, link.result.value, substitution.operands
    whole = all(any(_is_copy(own, number) for number in numbers) for own in known)
    ratio = gives / printed.keyed
    # A quantity is often given by its size alone.
    if cmath.isclose(
        abs(ratio) if printed.dimension else ratio, 1, rel_tol=_SLACK if whole else _SLACK_OF_ROUNDED
    ):
        return False
    extra = len(numbers) > len(formula.operands)
    if _units_decide(formula, link.result):
        return not extra or is_conversion(abs(ratio))
    as_given = all(any(abs(own.value.keyed) == number.value.keyed for number in numbers) for own in known)
    if extra or not as_given or not substitution.value.keyed:
        return False
    keyed = formula.value.keyed / substitution.value.keyed
    return keyed.real < 0 or not is_conversion(abs(keyed), _SLACK)


def _units_decide(formula: Reading, result: Reading) -> bool:
    """Say whether a formula holds in any units, having no number that converts or is in some unit."""
    terms = [each for place, each in enumerate(formula.operands) if place in formula.terms]
    sums_bare = any(each.digits for each in terms) and any(each.value.dimension for each in terms)
    alike = formula.value.dimension == result.value.dimension and bool(result.value.dimension)
    return alike and not sums_bare and not has_spare_number(formula)


def _is_copy(own: Reading, number: Operand) -> bool:
    return bool(number.value.keyed) and is_conversion(abs(own.value.keyed / number.value.keyed), 1e-9)
