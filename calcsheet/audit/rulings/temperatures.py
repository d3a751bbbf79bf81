"""A reading in °C or °F that stands where an absolute temperature belongs.

Such a number is most often a difference, so it is doubted only where the rest of its line shows otherwise.
"""

import math
import re
from itertools import pairwise

from calcsheet.audit.arithmetic.readings import Operand, Reading
from calcsheet.audit.arithmetic.tokens import spelt
from calcsheet.audit.arithmetic.values import ENERGY, TEMPERATURE
from calcsheet.audit.rulings.causes import amount
from calcsheet.audit.rulings.equalities import best
from calcsheet.audit.rulings.members import Member, Ruling
from calcsheet.audit.rulings.rounding import Link
from calcsheet.audit.rulings.symbols import Problem

_NAME = re.compile(r"T′?(?:_(?!.*(?:ris|dif|drop|lm|rang|chang|gap|err|tol|Δ)).+)?")
_DIFFERENCE = re.compile(r"[Δδ]|\bdT")
_DEGREES = re.compile(r"\[?° ?[CF]\]?")
# The gas constant in its usual units, that of air, and those of Boltzmann and Stefan.
_OF_ABSOLUTE = (
    8.314,
    8314,
    8.314e-3,
    0.08206,
    0.08314,
    62.36,
    1545,
    287,
    0.287,
    1.381e-23,
    8.617e-5,
    5.67e-8,
)


def misread_thermometer(problem: Problem, side: list[Member]) -> Ruling | None:
    """Judge members that are equal to each other."""
    if any(_DIFFERENCE.search(spelt(member.tokens)) for member in side):
        return None
    named = [name for member in side if member.formula for name in member.formula.symbols]
    known = {name: problem.current(name)[0].reading for name in named if name in problem.definitions}
    given = [own for name, own in known.items() if _NAME.fullmatch(name) and _is_degrees(own.operands[0])]
    for member in side:
        if member.is_number and not member.result and (lone := _as_absolute(member.numeric[0], given, side)):
            shown = f"{lone.value.keyed.real:g} {lone.unit}".strip()
            return Ruling(
                "doubtful", f"{shown} is a thermometer's reading, but it is used as an absolute temperature"
            )
    return _restated(side)


def _is_degrees(operand: Operand) -> bool:
    return bool(_DEGREES.fullmatch(operand.unit))


def _as_absolute(reading: Reading, given: list[Reading], side: list[Member]) -> Operand | None:
    def is_given(operand: Operand) -> bool:
        return operand.value.dimension in ((), TEMPERATURE) and any(
            abs(own.value.keyed) == operand.value.keyed for own in given
        )

    operands = reading.operands
    alone = [each for place, each in enumerate(operands) if place not in reading.terms]
    readings = [each for each in alone if _is_degrees(each) or is_given(each)]
    if not readings or _works_as_readings(side):
        return None
    sizes = [each.digits.size for each in operands if each.digits]
    if any(
        math.isclose(size + zero, other, abs_tol=0.7)
        for size in sizes
        for other in sizes
        for zero in (273, 460)
    ):
        return None
    constant = any(math.isclose(size, each, rel_tol=1.5e-3) for size in sizes for each in _OF_ABSOLUTE)
    # Heat and work, as in nR ΔT, take a difference.
    heat = not given and side[-1].result and side[-1].result.value.dimension == ENERGY
    carnot = len(operands) == 3 and operands[0].value.size == 1 and 0 in reading.terms
    ratio = len(readings) == 2 and (carnot or (len(given) == 2 and not reading.terms and len(operands) < 6))
    mixed = ratio and side[-1].result and side[-1].result.value.dimension == TEMPERATURE
    return readings[0] if (constant and not heat) or (ratio and not mixed and _divides(side)) else None


def _divides(side: list[Member]) -> bool:
    """Say whether there is a division, and no weighted sum as in a mixture's heat."""
    text = " ".join(spelt(member.tokens) for member in side)
    return "/" in text and "+" not in text


def _works_as_readings(side: list[Member]) -> bool:
    """Say whether the result shows that its author did convert the degrees, without printing that."""
    working, result = side[max(0, len(side) - 2)], side[-1]
    if not (working.numeric and result.numeric):
        return False
    link, outcome = best(working.numeric, result.numeric, about=False)
    return outcome.kind == "agrees" and bool(link.working.habits.get("thermometer"))


def _restated(side: list[Member]) -> Ruling | None:
    """Doubt T = 25 °C = 25 K, which holds only of a difference."""
    if not _NAME.fullmatch(side[0].name) or any(" − " in spelt(member.tokens) for member in side):
        return None
    for left, right in pairwise(side):
        if not (left.result and right.result and left.result.value.dimension == TEMPERATURE):
            continue
        link = Link(_on_a_thermometer(left), _on_a_thermometer(right))
        as_difference = Link(left.result, right.result).fits_converted()
        if link.result.value.dimension == TEMPERATURE and as_difference and not link.fits_converted():
            gives = amount(link.converted, link.result)
            message = f"{spelt(left.tokens)} is {gives}; only as a difference is it {spelt(right.tokens)}"
            return Ruling("doubtful", message, amount(link.converted, link.result, 12))
    return None


def _on_a_thermometer(member: Member) -> Reading:
    return next((each for each in member.numeric if each.habits.get("thermometer")), member.numeric[0])
