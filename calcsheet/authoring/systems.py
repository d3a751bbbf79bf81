"""Solving several equations as it is done by hand: take one unknown out at a time, then work back."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

from calcsheet.algebra.roots import common_roots
from calcsheet.algebra.translate import is_open
from calcsheet.authoring.frame import Frame
from calcsheet.authoring.roots import Sought, confirm, depends_on, difference, rearranged, solved
from calcsheet.authoring.symbolic import kept, rebuilt
from calcsheet.authoring.tracing import Traced, snapshot
from calcsheet.authoring.unknowns import aside, state
from calcsheet.errors import AlgebraError
from calcsheet.model import expression as e
from calcsheet.units.compound import Amount

Sides: TypeAlias = tuple[e.Expr, e.Expr]
# For each unknown, its printed step and its value with no rounding.
Found: TypeAlias = dict[Any, tuple[Traced, Traced]]
# Whether sizes for the unknowns that are left also suit those that were taken out.
Suits: TypeAlias = Callable[[dict[Any, float]], bool]


def _with(sides: Sides, values: dict[Any, Traced]) -> Sides:
    return rebuilt(sides[0], values)[0], rebuilt(sides[1], values)[0]


def _restated(frame: Frame, old: Sides, values: dict[Any, Traced]) -> Sides:
    """Put values into an equation, and print what it has become."""
    new = _with(old, values)
    if any(
        symbol in values for side in old for symbol in getattr(side.amount.size, "free_symbols", ())
    ) and any(map(is_open, new)):
        state(frame, e.Comparison(Amount(None), new, ("=",)))
    return new


def _in_unit(traced: Traced, sought: Sought) -> Traced:
    amount, unit = traced[0].amount, sought.unknown.amount.unit
    return kept(
        e.Convert(amount.to(unit) if amount.unit.dimension == unit.dimension else Amount(0, unit), traced[0])
    )


def _numerically(frame: Frame, equations: list[Sides], sought: list[Sought], suits: Suits) -> Found:
    dummies, settings = [each.unknown.amount.size for each in sought], frame.run.settings
    roots = common_roots(
        [difference(*sides) for sides in equations], dummies, [each.range for each in sought]
    )
    roots = [
        root
        for root in roots
        if all(map(Sought.admits, sought, root)) and suits(dict(zip(dummies, root, strict=True)))
    ]
    names = ", ".join(each.name for each in sought)
    if len(roots) != 1:
        listed = "; ".join(
            ", ".join(each.listed([size]) for each, size in zip(sought, root, strict=True))
            for root in roots[:4]
        )
        message = (
            f"the equations have several solutions for {names}: {listed}"
            if roots
            else f"no solution was found for {names}"
        )
        raise AlgebraError(message, hint="give each unknown a range: between=[(low, high), (low, high)]")
    found: Found = {}
    for each, dummy, size in zip(sought, dummies, roots[0], strict=True):
        value = each.constant(size, settings.digits)
        exact = e.Name(value[0].amount, e.Precision(settings.digits), each.unknown.symbol)
        found[dummy] = aside(frame, each.unknown.symbol, value, note=settings.words.numerically), kept(exact)
    return found


def _eliminated(frame: Frame, equations: list[Sides], sought: list[Sought], suits: Suits) -> Found:
    if not sought:
        return {}
    held = [[each for each in sought if depends_on(*sides, each.unknown.amount.size)] for sides in equations]
    for index in sorted(range(len(equations)), key=lambda index: len(held[index])):
        sides, others = equations[index], equations[:index] + equations[index + 1 :]
        if not held[index]:
            raise AlgebraError(
                f"the equations do not settle {', '.join(each.name for each in sought)}",
                hint="one of them repeats or contradicts the others",
            )
        for each in held[index]:
            rest = [other for other in sought if other is not each]
            if len(held[index]) == 1:
                return _alone(frame, sides, others, each, rest, suits)
            if (formula := rearranged(frame, *sides, each.unknown)) is not None and is_open(formula[0]):
                return _substituted(frame, others, each, rest, formula, suits)
    return _numerically(frame, equations, sought, suits)


def _alone(
    frame: Frame, sides: Sides, others: list[Sides], taken: Sought, rest: list[Sought], suits: Suits
) -> Found:
    """Solve an equation that has one unknown, and put its value into the others."""
    dummy = taken.unknown.amount.size
    # Any other unknown here has cancelled, so its value makes no difference.
    idle = {other.unknown.amount.size: other.constant(1.0, 3) for other in rest}
    pair = solved(frame, *_with(sides, idle), "=", taken, lambda size: bool(rest) or suits({dummy: size}))
    known = {dummy: pair[1][0].amount.size}
    remaining = [_with(other, {dummy: pair[0]}) for other in others]
    return {dummy: pair} | _eliminated(frame, remaining, rest, lambda sizes: suits(sizes | known))


def _substituted(
    frame: Frame, others: list[Sides], taken: Sought, rest: list[Sought], formula: Traced, suits: Suits
) -> Found:
    """Put one unknown's formula into the other equations, solve those, and come back for it."""
    dummy, symbol = taken.unknown.amount.size, taken.unknown.symbol
    stated = aside(frame, symbol, _in_unit(formula, taken))
    form = rebuilt(stated[0], {})

    def suits_too(sizes: dict[Any, float]) -> bool:
        size = snapshot(stated[0].amount.size.xreplace(sizes)).size
        return isinstance(size, int | float) and taken.admits(size) and suits(sizes | {dummy: size})

    found = _eliminated(frame, [_restated(frame, sides, {dummy: form}) for sides in others], rest, suits_too)
    printed, exact = (
        _in_unit(rebuilt(form[0], {key: pair[which] for key, pair in found.items()}), taken)
        for which in (0, 1)
    )
    precise = e.Name(exact[0].amount, e.Precision(frame.run.settings.digits), symbol)
    return found | {dummy: (aside(frame, symbol, printed), kept(precise))}


def solved_system(frame: Frame, comparisons: list[e.Comparison], sought: list[Sought]) -> list[Traced]:
    """Print the solution of the relations, put it back into them, and give each unknown's step."""
    equations = [_with((each.sides[0], each.sides[1]), {}) for each in comparisons]
    dummies = [each.unknown.amount.size for each in sought]
    free = {
        symbol for sides in equations for symbol in getattr(difference(*sides), "free_symbols", ())
    } - set(dummies)
    if free:
        formula = (
            rearranged(frame, *equations[0], sought[0].unknown)
            if [each.relations for each in comparisons] == [("=",)]
            else None
        )
        if formula is None:
            names = ", ".join(sorted(frame.run.unknowns[symbol].symbol.name for symbol in free))
            raise AlgebraError(
                f"this cannot be solved while {names} is unknown too",
                hint="solve them together: solve([eq1, eq2], x, y)",
            )
        return [aside(frame, sought[0].unknown.symbol, _in_unit(formula, sought[0]))]
    if len(sought) == 1:
        found = {dummies[0]: solved(frame, *equations[0], comparisons[0].relations[0], sought[0])}
    else:
        found = _eliminated(frame, equations, sought, lambda _: True)
    # Rounded results that are carried on would no longer meet the relations exactly.
    if len(sought) == 1 or frame.run.settings.rounding != "carry":
        for sides in equations:
            confirm(frame, *sides, {dummy: exact for dummy, (_, exact) in found.items()})
    return [found[dummy][0] for dummy in dummies]
