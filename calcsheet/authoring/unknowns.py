"""`unknown`, and how a value that holds unknowns is shown: 135 lb·ft + (1.5 ft) P."""

from __future__ import annotations

from typing import Any

from msgspec.structs import replace

from calcsheet.authoring import operators
from calcsheet.authoring.calls import verb
from calcsheet.authoring.comparisons import Relation
from calcsheet.authoring.frame import Binding, Frame, current
from calcsheet.authoring.steps import record
from calcsheet.authoring.tracing import Traced, is_algebra, revived, typed
from calcsheet.errors import AlgebraError
from calcsheet.model import expression as e
from calcsheet.model.blocks import Equation
from calcsheet.units.choice import tidied
from calcsheet.units.compound import ONE, Amount, joined, over, power


@verb
def unknown(unit: Any = None, *, positive: bool = False) -> Traced:
    """A quantity that is yet to be found. Later steps carry it along, until `solve` finds it."""
    from calcsheet.algebra.translate import new_unknown

    frame = current("unknown")
    amount = Amount(
        new_unknown(positive=positive), ONE if unit is None or unit == 1 else operators.unit_from(unit)
    )
    frame.run.unknowns[amount.size] = expr = e.Unknown(amount, e.Symbol(""))
    return expr, joined(*amount)


def folded(frame: Frame, expr: e.Expr) -> Traced:
    """Stand a known part's value in its place."""
    if isinstance(expr, e.Constant | e.Pi):
        return expr, revived(expr.amount)
    amount = frame.run.usage.shown(expr)
    precision = (
        expr.precision
        if isinstance(expr, e.Name) and amount is expr.amount
        else e.Precision(frame.run.settings.digits)
    )
    return e.Constant(amount, precision), revived(amount)


def _polynomial(frame: Frame, amount: Amount) -> e.Expr | None:
    from calcsheet.algebra.translate import terms_of
    from calcsheet.authoring.symbolic import kept, product, signed_sum

    unknowns, terms = frame.run.unknowns, terms_of(amount.size)
    if (
        terms is None
        or amount.unit.reading
        or any(unknowns[each].amount.unit.reading for each in amount.size.free_symbols)
    ):
        return None
    if any(order < 0 or not order.is_integer() for _, powers in terms for order in powers.values()):
        return None
    written = []
    for number, powers in terms:
        unit, factors = amount.unit, []
        for base, order in powers.items():
            unit = over(unit, power(unknowns[base].amount.unit, order))
            factors.append(
                kept(unknowns[base])
                if order == 1
                else operators.power(kept(unknowns[base]), typed(int(order)))
            )
        size = Amount(abs(number), unit)
        if powers:
            plain = tidied(unit, amount.unit.system or "SI") if unit.dimension else ONE
            size = size.to(plain)
        is_one = factors and size.unit is ONE and abs(size.size - 1) < 1e-14
        coefficient = kept(e.Constant(size, e.Precision(frame.run.settings.digits)))
        written.append((-1 if number < 0 else 1, product(factors if is_one else [coefficient, *factors])))
    return (
        signed_sum(written)[0]
        if any(number for number, _ in terms)
        else e.Constant(Amount(0, amount.unit), e.Precision())
    )


def form_of(frame: Frame, expr: e.Expr, amount: Amount) -> e.Expr:
    """Write an expression with its known parts worked out: as a polynomial if it is one, else as it stands."""
    from calcsheet.authoring.symbolic import from_sympy, kept, rebuilt

    unknowns = frame.run.unknowns
    if not is_algebra(amount.size):
        return folded(frame, expr)[0]
    if not amount.size.free_symbols <= unknowns.keys():
        raise AlgebraError(
            "this value holds a SymPy symbol that is not one of the problem's unknowns",
            hint="x = unknown(ft)",
        )
    if isinstance(expr, e.Unknown):
        return expr
    if (polynomial := _polynomial(frame, amount)) is not None:
        return polynomial
    if not isinstance(expr, e.Constant):
        return rebuilt(expr, {}, lambda part: folded(frame, part))[0]
    # Plain code made this value, so its magnitude is all that there is to go by.
    numbers = {dummy: operators.number_in(kept(each), each.amount.unit) for dummy, each in unknowns.items()}
    bare = from_sympy(amount.size, numbers)
    return bare[0] if amount.unit is ONE else operators.multiply(bare, operators.unit_leaf(amount.unit))[0]


def state(frame: Frame, comparison: e.Comparison, note: str = "") -> None:
    """Print a relation, unless that has been done."""
    if not any(isinstance(block, Equation) and block.sides is comparison.sides for block in frame.blocks):
        # A polynomial can be written in any unit, so the unit is taken from a side that is none.
        opened = (side for side in comparison.sides if is_algebra(side.amount.size))
        unit = frame.run.usage.shown(
            min(opened, key=lambda side: bool(side.amount.size.is_polynomial()))
        ).unit
        named = any(isinstance(part, e.Name) for side in comparison.sides for part in e.walk(side))
        forms = []
        for side in comparison.sides if named else ():
            amount = (
                side.amount.to(unit)
                if side.amount.unit.dimension == unit.dimension and not unit.reading
                else side.amount
            )
            if is_algebra(amount.size):
                forms.append(
                    side.form if isinstance(side, e.Name) and side.form else form_of(frame, side, amount)
                )
            else:
                forms.append(
                    folded(frame, side if amount.unit is side.amount.unit else e.Convert(amount, side))[0]
                )
        frame.add(Equation(comparison.sides, comparison.relations, tuple(forms), frame.site.place, note))


def introduced(frame: Frame, symbol: e.Symbol, traced: Traced) -> Traced:
    """Give a new unknown its name, or print a relation that is being kept for later."""
    expr, value = traced
    if isinstance(value, Relation):
        state(frame, value.comparison, frame.site.note)
    elif isinstance(expr, e.Unknown) and not expr.symbol.name:
        shown = frame.display.symbol if frame.display else ""
        frame.run.unknowns[expr.amount.size] = expr = replace(
            expr, symbol=symbol._replace(latex=shown or symbol.latex)
        )
        frame.run.usage.note(expr.amount.unit)
    return expr, value


def aside(frame: Frame, symbol: e.Symbol, traced: Traced, **more: Any) -> Traced:
    """Print a step in the middle of a statement, which then stands on that step."""
    touched, display, frame.display = list(frame.touched), frame.display, None
    result, origins = record(frame, symbol.name, symbol, traced, **{"note": "", **more})
    frame.touched, frame.display = [*touched, *origins], display
    return result


def settled(frame: Frame, name: str, binding: Binding) -> Traced:
    """Give a value that held unknowns. If they have all been found since, work it out first."""
    from calcsheet.authoring.symbolic import rebuilt

    expr, solved = binding.traced[0], frame.run.solved
    if not expr.amount.size.free_symbols <= solved.keys():
        return binding.traced
    traced = rebuilt(expr, solved)
    if isinstance(expr, e.Name):
        frame.touched += [
            part.origin for part in e.walk(traced[0]) if isinstance(part, e.Name) and part.origin
        ]
        traced = aside(frame, expr.symbol, operators.convert(traced, expr.amount.unit))
    origin = traced[0].origin if isinstance(traced[0], e.Name) else None
    frame.known[name] = binding._replace(traced=traced, origins=(origin,) if origin else binding.origins)
    return traced
