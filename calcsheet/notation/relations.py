"""Comparisons as they are printed: true as they stand, with enough figures to see it."""

from __future__ import annotations

import operator

from msgspec.structs import replace

from calcsheet.model.blocks import Block, Equation, Fact, Reason
from calcsheet.model.expression import Constant, Expr, Name, Precision
from calcsheet.model.rounding import MOST_DIGITS, as_found, gained, rounded_size
from calcsheet.model.settings import Settings
from calcsheet.notation.formula import with_symbols, with_values
from calcsheet.notation.sheet import Line, Member
from calcsheet.notation.substitution import is_value
from calcsheet.notation.working import chained, look_alike, worked
from calcsheet.units.compound import Amount, convertible

REVERSED = {"<": ">", "≤": "≥", "=": "=", "≠": "≠", "≥": "≤", ">": "<"}
_HOLDS = {
    "<": operator.lt,
    "≤": operator.le,
    "=": operator.eq,
    "≠": operator.ne,
    "≥": operator.ge,
    ">": operator.gt,
}


def _side(side: Expr, fact: Fact, settings: Settings) -> tuple[Amount, Precision]:
    amount = side.amount.to(fact.unit) if convertible(side.amount.unit, fact.unit) else side.amount
    if not is_value(side):
        return amount, Precision(settings.digits, exact=type(amount.size) is int and not amount.unit.factors)
    if amount.size is side.amount.size:
        return amount, side.precision
    return amount, as_found(amount.size, settings.digits) if side.precision.exact else Precision(
        side.precision.digits
    )


def shown_sides(fact: Fact, settings: Settings) -> list[tuple[Amount, Precision]]:
    """Give each side's value in the fact's unit, to the fewest figures at which the relation can be seen."""
    sides = [_side(side, fact, settings) for side in fact.sides]
    for extra in range(MOST_DIGITS):
        finer = [(amount, gained(precision, extra)) for amount, precision in sides]
        # A rounded side is held against the others at its own figures: 204 < 204.4 would prove nothing.
        rough = next((precision for _, precision in finer if not precision.exact), None)
        printed = [rounded_size(amount.size, precision) for amount, precision in finer]
        alike = [rounded_size(amount.size, rough) for amount, _ in finer] if rough else printed
        links = list(enumerate(fact.relations))
        if all(_HOLDS[relation](*sizes[at : at + 2]) for sizes in (printed, alike) for at, relation in links):
            return finer
    return sides


def side_members(
    side: Expr, shown: tuple[Amount, Precision], relation: str, settings: Settings
) -> tuple[tuple[Line, ...], tuple[Member, ...]]:
    """Work one side of a relation; the lines that must come before it are given first."""
    working = worked(side, *shown, settings, silently=isinstance(side, Name | Constant))
    first, *rest = chained(working.members, relation)
    return working.before, (Member(relation, first.maths, "side"), *rest)


def fact_members(
    facts: tuple[Fact, ...], settings: Settings, *, briefly: bool = False
) -> tuple[tuple[Line, ...], tuple[Member, ...]]:
    """Set facts in one chain, as clauses with commas between them. `briefly` leaves out the formulas."""
    before: list[Line] = []
    members: list[Member] = []
    for fact in facts:
        relations = ("," if members else "", *fact.relations)
        for side, shown, relation in zip(fact.sides, shown_sides(fact, settings), relations, strict=True):
            lines, worked_side = side_members(side, shown, relation, settings)
            before += lines
            if briefly and len(worked_side) > 2:
                worked_side = chained(worked_side[1:], relation)
            repeats = worked_side[-1].maths == members[-1].maths if members else False
            if relation == "=" and (
                repeats or (briefly and isinstance(side, Constant) and not side.amount.size)
            ):
                worked_side = worked_side[:-1]
            members += worked_side
    return tuple(before), tuple(members)


def _narrowed(first: Fact, second: Fact) -> Fact | None:
    """Say two bounds on one value as one fact: a range, or the tighter of them."""
    if not (len(first.sides) == len(second.sides) == 2 and first.unit is second.unit):
        return None
    (value, old), (same, new), (was,), (now,) = first.sides, second.sides, first.relations, second.relations
    if value is not same or not isinstance(value, Name) or not {was, now} <= set("<≤≥>"):
        return None
    if (was in "<≤") != (now in "<≤"):
        low, high = ((old, was), (new, now))[:: 1 if now in "<≤" else -1]
        return Fact((low[0], value, high[0]), (REVERSED[low[1]], high[1]), first.unit)
    alike = convertible(new.amount.unit, old.amount.unit)
    return second if alike and _HOLDS[was](new.amount.to(old.amount.unit).size, old.amount.size) else None


def with_ranges(blocks: tuple[Block, ...]) -> tuple[Block, ...]:
    """Run the reasons of an if and its elif together, where they bound the same value."""
    kept: list[Block] = []
    for block in blocks:
        last = kept[-1] if kept else None
        if (
            isinstance(block, Reason)
            and isinstance(last, Reason)
            and block.follows
            and not last.note
            and len(last.facts) == len(block.facts) == 1
            and (fact := _narrowed(last.facts[0], block.facts[0]))
        ):
            kept[-1] = replace(block, facts=(fact,), follows=last.follows)
        else:
            kept.append(block)
    return tuple(kept)


def equation_line(equation: Equation, settings: Settings) -> Line:
    """Write a relation among unknowns with its symbols, and again with what is known put in."""
    stated = [with_symbols(side, settings) for side in equation.sides]
    known = [with_values(form, {}, settings) for form in equation.forms]
    members = [Member(*pair, "side") for pair in zip(("", *equation.relations), stated, strict=True)]
    if known and not all(map(look_alike, known, stated)):
        members += [Member(*pair, "side") for pair in zip(("⇒", *equation.relations), known, strict=True)]
    return Line(tuple(members), note=equation.note, place=equation.place)
