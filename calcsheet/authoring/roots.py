"""Solving one relation for one unknown: its roots, the choice among them, and the lines that show it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.algebra.roots import as_function, distinct, real_roots
from calcsheet.algebra.translate import is_open
from calcsheet.authoring.comparisons import alike
from calcsheet.authoring.frame import Frame
from calcsheet.authoring.rearranging import Formula, formulas
from calcsheet.authoring.symbolic import kept, rebuilt
from calcsheet.authoring.tracing import Traced, is_real, typed
from calcsheet.authoring.unknowns import aside
from calcsheet.errors import AlgebraError, CalcsheetError
from calcsheet.model import blocks as b
from calcsheet.model import expression as e
from calcsheet.notation.relations import REVERSED
from calcsheet.units.compound import ONE, Amount, convertible
from calcsheet.units.spelling import unit_text

_PROBES = (0.731, 1.37, 2.93)


class Sought(Struct, frozen=True):
    """An unknown, and the values between which it must lie."""

    unknown: e.Unknown
    between: tuple[e.Expr, e.Expr] | None = None

    @property
    def name(self) -> str:
        return self.unknown.symbol.name

    @property
    def range(self) -> tuple[float, float]:
        low, high = (
            sorted(alike(self.unknown, end)[1] for end in self.between)
            if self.between
            else (-math.inf, math.inf)
        )
        return max(low, 0.0) if self.unknown.amount.size.is_positive else low, high

    def admits(self, size: float) -> bool:
        low, high = self.range
        slack = 1e-9 * abs(size)
        return low - slack <= size <= high + slack and not (
            self.unknown.amount.size.is_positive and size <= 0
        )

    def constant(self, size: float, digits: int) -> Traced:
        return kept(e.Constant(Amount(size, self.unknown.amount.unit), e.Precision(digits)))

    def listed(self, sizes: list[float]) -> str:
        nearest = sorted(sorted(sizes, key=abs)[:6])
        unit = unit_text(self.unknown.amount.unit)
        return ", ".join(f"{size:.4g} {unit}".strip() for size in nearest) + (", …" if len(sizes) > 6 else "")


def difference(left: e.Expr, right: e.Expr) -> Any:
    sizes = alike(left, right)
    return sizes[0] - sizes[1]


def _terms(side: e.Expr, unit: Any) -> list[Any]:
    if isinstance(side, e.Sum | e.Negative):
        return [size for part in e.parts(side) for size in _terms(part, unit)]
    return [side.amount.to(unit).size if convertible(side.amount.unit, unit) else side.amount.size]


def depends_on(left: e.Expr, right: e.Expr, unknown: Any) -> bool:
    """Tell whether an unknown matters to a relation by more than the noise of terms that cancel."""
    gap = difference(left, right)
    if unknown not in getattr(gap, "free_symbols", ()):
        return False
    terms = _terms(left, left.amount.unit) + _terms(right, left.amount.unit)
    symbols = [
        unknown,
        *{symbol for term in terms for symbol in getattr(term, "free_symbols", ())} - {unknown},
    ]
    moving = [as_function(term, symbols) for term in (gap, *terms)]
    others = [1.19] * (len(symbols) - 1)
    swings = [abs(function(_PROBES[2], *others) - function(_PROBES[0], *others)) for function in moving]
    return not swings[0] <= 1e-11 * max(swings[1:]) or not max(swings[1:])


def _size(formula: Formula, sought: Sought) -> float | None:
    amount, unit = formula.traced[0].amount, sought.unknown.amount.unit
    if not is_real(amount.size):
        return None
    return amount.to(unit).size if convertible(amount.unit, unit) else 0.0 if not amount.size else None


def _put_in(left: e.Expr, right: e.Expr, values: Mapping[Any, Traced]) -> tuple[e.Expr, e.Expr] | None:
    """Work both sides with values for the unknowns; None unless they then agree."""
    try:
        sides = rebuilt(left, values)[0], rebuilt(right, values)[0]
        sizes = alike(*sides)
    except (CalcsheetError, ArithmeticError):
        return None
    unit = sides[0].amount.unit
    scale = max(abs(size) for side in sides for size in _terms(side, unit))
    scale = max(
        [
            scale,
            *(
                abs(part.amount.size)
                for part in e.walk(sides[0])
                if not sizes[1] and is_real(part.amount.size)
            ),
        ]
    )
    return sides if abs(sizes[0] - sizes[1]) <= 1e-6 * scale else None


def confirm(frame: Frame, left: e.Expr, right: e.Expr, values: Mapping[Any, Traced]) -> None:
    """Put the roots back into a relation, and print that it holds."""
    sides = _put_in(left, right, values)
    if sides is None:
        raise AlgebraError(
            "the root that was found does not satisfy the relation", hint="narrow it down with between="
        )
    first, second = sides
    # The two differ only by the noise of solving, which must not be printed as a result.
    if isinstance(first, e.Name | e.Constant):
        first, second = second, first
    unit = frame.run.usage.shown(second if second.amount.unit is not ONE else first).unit
    agreed = second.amount if convertible(second.amount.unit, unit) else Amount(second.amount.size, unit)
    if not isinstance(first, e.Name | e.Constant):
        first = replace(
            first,
            amount=agreed.to(first.amount.unit) if convertible(agreed.unit, first.amount.unit) else agreed,
        )
        fact = b.Fact((first, second), ("=",), unit)
        frame.add(
            b.Reason((fact,), False, False, frame.site.place, frame.run.settings.words.back, confirms=True)
        )


def _direction(gap: Any, relation: str, sought: Sought, root: float) -> str:
    """Find on which side of its root an inequality holds."""
    function, nudge = as_function(gap, [sought.unknown.amount.size]), 1e-6 * abs(root) or 1e-9
    wanted = -1 if relation in "<≤" else 1
    below, above = (wanted * function(root + step) > 0 for step in (-nudge, nudge))
    if below == above:
        raise AlgebraError(
            f"the two sides touch at {sought.listed([root])} but do not cross, so it is no limit"
        )
    less = "<" if relation in "<>" else "≤"
    return less if below else REVERSED[less]


def _no_root(sought: Sought, roots: list[float]) -> AlgebraError:
    where = " in the range allowed" if sought.between or roots else ""
    hint = f"its roots are {sought.listed(roots)}" if roots else "check the signs and the givens"
    return AlgebraError(f"the relation has no real root for {sought.name}{where}", hint=hint)


def _show_choice(frame: Frame, sought: Sought, roots: list[float]) -> None:
    digits, symbol = frame.run.settings.digits, sought.unknown.symbol
    shown = [Amount(root, sought.unknown.amount.unit) for root in sorted(sorted(roots, key=abs)[:6])]
    mentions = tuple(
        b.Mention(f"x{index}=", amount, e.Precision(digits), symbol) for index, amount in enumerate(shown)
    )
    words = frame.run.settings.words
    listed = " {either} ".join(f"{{{mention.key}}}" for mention in mentions) + (
        ", …" if len(roots) > 6 else ""
    )
    fixed = tuple(b.Mention(key, Amount(getattr(words, key)), e.Precision()) for key in ("roots", "either"))
    frame.add(b.Prose(f"{{roots}}: {listed}", mentions + fixed, frame.site.place))


def _show_why(frame: Frame, sought: Sought, result: e.Expr) -> None:
    sides: tuple[e.Expr, ...] = (result, typed(0)[0])
    relations: tuple[str, ...] = (">",)
    if sought.between:
        low, high = sorted(sought.between, key=lambda end: alike(sought.unknown, end)[1])
        sides, relations = (low, result, high), ("≤", "≤")
    note = frame.run.settings.words.taken
    frame.add(b.Reason((b.Fact(sides, relations, result.amount.unit),), False, False, frame.site.place, note))


def rearranged(frame: Frame, left: e.Expr, right: e.Expr, unknown: e.Unknown) -> Traced | None:
    """Give an unknown in terms of other unknowns, where there is just one way to do so."""
    options = formulas(frame, left, right, unknown)
    periodic = any(
        isinstance(part, e.Call)
        and is_open(part)
        and part.function in ("sin", "cos", "tan")
        and unknown.amount.size in part.amount.size.free_symbols
        for side in (left, right)
        for part in e.walk(side)
    )
    return options[0].traced if len(options) == 1 and not periodic else None


def solved(
    frame: Frame,
    left: e.Expr,
    right: e.Expr,
    relation: str,
    sought: Sought,
    suits: Callable[[float], bool] = lambda _: True,
) -> tuple[Traced, Traced]:
    """Print the solution of a relation with one unknown. Gives its step, and the root with no rounding."""
    unknown, settings = sought.unknown, frame.run.settings
    dummy, gap = unknown.amount.size, difference(left, right)
    if not depends_on(left, right, dummy):
        raise AlgebraError(
            f"{sought.name} cancels out, so the relation holds for every value of it or for none",
            hint="see that the relations are independent of each other",
        )
    options = [
        (option, size)
        for option in formulas(frame, left, right, unknown)
        if (size := _size(option, sought)) is not None
    ]
    options = [
        (option, size) for option, size in options if _put_in(left, right, {dummy: sought.constant(size, 3)})
    ]
    roots = distinct([*real_roots(gap, dummy, *sought.range), *(size for _, size in options)])
    allowed = [root for root in roots if sought.admits(root) and suits(root)]
    if len(allowed) > 1 and relation != "=" and not sought.between and sum(root > 0 for root in allowed) == 1:
        # The limit on a span or a load is the positive one.
        allowed = [max(allowed)]
    if not allowed:
        raise _no_root(sought, roots)
    if len(allowed) > 1:
        raise AlgebraError(
            f"the relation has several roots for {sought.name}: {sought.listed(allowed)}",
            hint="pick one with between=(low, high), or declare the unknown with positive=True",
        )
    root = allowed[0]
    formula, root = next(
        ((option, size) for option, size in options if math.isclose(size, root, rel_tol=1e-6, abs_tol=1e-12)),
        (None, root),
    )
    if formula and formula.quadratic:
        frame.add(b.Equation((formula.quadratic, typed(0)[0]), ("=",), (), frame.site.place))
    if len(roots) > 1:
        _show_choice(frame, sought, roots)
    exact = sought.constant(root, settings.digits)
    traced = kept(e.Convert(exact[0].amount, formula.traced[0])) if formula else exact
    sign = "=" if relation == "=" else _direction(gap, relation, sought, root)
    result = aside(
        frame, unknown.symbol, traced, relation=sign, note="" if formula else settings.words.numerically
    )
    by_sign = len(roots) > 1 and root > 0 and sum(each > 0 for each in roots) == 1
    if by_sign or (sought.between and (len(roots) > 1 or not formula)):
        _show_why(frame, sought, result[0])
    return result, kept(e.Name(exact[0].amount, e.Precision(settings.digits), unknown.symbol))
