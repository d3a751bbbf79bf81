"""From an expression to notation, with symbols or with values. Every bracket on a page is decided here."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias

from calcsheet.model import expression as e
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import MINUS, PLUS, TIMES, amount_items, list_mark, numeral, unit_node
from calcsheet.notation.calculator import Gains, precision_of
from calcsheet.notation.substitution import VALUES
from calcsheet.notation.symbols import is_word, symbol_node
from calcsheet.notation.tree import (
    Accent,
    Fence,
    Frac,
    Func,
    Node,
    Num,
    Op,
    Root,
    Row,
    Script,
    Space,
    Sym,
    Text,
    Unit,
    row,
)
from calcsheet.units.compound import ONE, Amount


class Binding(IntEnum):
    """How firmly a piece of notation holds together."""

    SUM = 1
    SERIES = 2
    PRODUCT = 3
    FRACTION = 4
    ATOM = 5


# The least binding that may stand in each position without brackets.
_NEEDS = {
    "added": Binding.SUM,
    "subtracted": Binding.SERIES,
    "summand": Binding.PRODUCT,
    "factor": Binding.PRODUCT,
    "base": Binding.ATOM,
}
_FENCES = {"abs": "||", "det": "||", "norm": "‖‖", "ceil": "⌈⌉", "floor": "⌊⌋"}
_NAMES = {
    "log": "ln",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "real": "Re",
    "imag": "Im",
    "phase": "arg",
}
_PI, _D, _THIN = Sym("π"), Sym("d", upright=True), Space(0.17)

Built: TypeAlias = tuple[tuple[Node, ...], Binding]


def _edge(node: Node, side: int) -> Node:
    """Give the first (0) or last (-1) thing that the eye meets."""
    while True:
        if isinstance(node, Row) and node.items:
            node = node.items[side]
        elif isinstance(node, Script) and side == 0:
            node = node.base
        else:
            return node


def _placed(built: Built, position: str) -> tuple[Node, ...]:
    items, binding = built
    if binding < _NEEDS[position] or _edge(items[0], 0) is MINUS:
        return (Fence(row(*items)),)
    return items


def _raised(base: Built, exponent: Node) -> Built:
    items = _placed(base, "base")
    node = items[0]
    if isinstance(node, Script) and node.sup is None and not node.primes:
        return (Script(node.base, node.sub, exponent),), Binding.FRACTION
    return (Script(Fence(node) if isinstance(node, Script | Row) else node, sup=exponent),), Binding.FRACTION


def _is_array(expr: e.Expr) -> bool:
    return bool(getattr(expr.amount.size, "ndim", 0))


@dataclass(frozen=True, slots=True)
class _Writer:
    """It writes variables as their `values` or as their symbols. A `bare` one leaves the units out."""

    settings: Settings
    values: bool
    gains: Gains
    bare: bool = False

    def node(self, expr: e.Expr) -> Node:
        return row(*self.built(expr)[0])

    def _value(self, amount: Amount, precision: e.Precision) -> Built:
        items = amount_items(Amount(amount.size) if self.bare else amount, precision, self.settings)
        if len(items) == 1:
            return items, Binding.ATOM
        is_sum = isinstance(amount.size, complex) and any(item in (PLUS, MINUS) for item in items[1:])
        return (Row(items),), Binding.SUM if is_sum else Binding.PRODUCT

    def listed(self, exprs: tuple[e.Expr, ...], left: str = "(", right: str = ")") -> Fence:
        items: list[Node] = []
        for expr in exprs:
            items += (list_mark(self.settings), _THIN) if items else ()
            items.append(self.node(expr))
        return Fence(row(*items), left, right)

    def _sum(self, expr: e.Sum) -> Built:
        items = list(self.built(expr.terms[0])[0])
        for sign, term in zip(expr.signs[1:], expr.terms[1:], strict=True):
            items.append(PLUS if sign > 0 else MINUS)
            items += _placed(self.built(term), "added" if sign > 0 else "subtracted")
        return tuple(items), Binding.SUM

    def _touches(self, left: Node, right: Node) -> bool:
        """Tell whether two factors can stand side by side and still read as a product."""
        first, last = _edge(right, 0), _edge(left, -1)
        if (
            isinstance(first, Num | Text | Op)
            or isinstance(last, Unit | Text)
            or is_word(left)
            or is_word(right)
        ):
            return False
        if isinstance(left, Row) and isinstance(left.items[0], Num):
            return False
        if isinstance(first, Frac):
            return not self.values and not isinstance(last, Num | Frac)
        if not self.values or isinstance(first, Sym):
            return True
        return isinstance(
            _edge(left, 0) if isinstance(left, Script) and isinstance(left.base, Sym) else left, Num | Sym
        ) and isinstance(first, Fence | Root | Func)

    def _product(self, expr: e.Product) -> Built:
        items: list[Node] = []
        arrays = False
        for factor in expr.factors:
            built = self.built(factor)
            own_sign = not items and (not self.values or isinstance(factor, e.Negative | e.Constant))
            written = built[0] if own_sign and built[1] >= Binding.PRODUCT else _placed(built, "factor")
            if items:
                unknown = isinstance(factor.base if isinstance(factor, e.Power) else factor, e.Unknown)
                if unknown and len(items) == 1 and isinstance(_edge(items[0], -1), Unit):
                    items = [Fence(items[0])]  # (1.5 ft) P
                if arrays and _is_array(factor):
                    items.append(Op("∘"))
                elif isinstance(factor, e.Conversion) or not self._touches(items[-1], written[0]):
                    items.append(TIMES)
            arrays |= _is_array(factor)
            items += written
        return tuple(items), Binding.PRODUCT

    def _exponent(self, expr: e.Expr) -> Node:
        if isinstance(expr, e.Quotient):
            (above, top), (below, bottom) = self.built(expr.above), self.built(expr.below)
            if top is bottom is Binding.ATOM:
                return Row((*above, Op("/"), *below))
        return self.node(expr)

    def _call(self, expr: e.Call) -> Built:
        name, arguments = expr.function.removesuffix("°"), expr.arguments
        if name in ("sqrt", "cbrt"):
            return (
                Root(self.node(arguments[0]), numeral("3") if name == "cbrt" else None),
            ), Binding.FRACTION
        if name in _FENCES:
            lead = (Func("det"),) if name == "det" else ()
            fence = Fence(self.node(arguments[0]), *("()" if lead else _FENCES[name]))
            return (*lead, fence), Binding.PRODUCT if lead else Binding.ATOM
        if name == "exp":
            return (Script(Sym("e", upright=True), sup=self._exponent(arguments[0])),), Binding.FRACTION
        if name in ("inv", "transpose"):
            exponent = Row((MINUS, numeral("1"))) if name == "inv" else Sym("T", upright=True)
            return _raised(self.built(arguments[0]), exponent)
        if name == "conjugate":
            return (Accent(self.node(arguments[0]), "overline"),), Binding.ATOM
        if name in ("matmul", "cross"):
            left, right = (self.built(argument) for argument in arguments)
            # Neither product may be regrouped with its neighbours.
            left, right = (
                (items, Binding.SUM if len(items) > 1 else binding) for items, binding in (left, right)
            )
            sign = TIMES if name == "cross" else Op("·")
            return (*_placed(left, "factor"), sign, *_placed(right, "factor")), Binding.SERIES
        function: Node = Func(_NAMES.get(name, name), degrees=name != expr.function)
        if name in ("log10", "log2"):
            function = Script(Func("log"), sub=numeral(name[3:]))
        return (function, self.listed(arguments)), Binding.PRODUCT

    def _conversion(self, expr: e.Conversion) -> Built:
        factor, precision = expr.factor, precision_of(expr, self.gains)
        sides = []
        for size, unit in (factor.above, factor.below):
            amount = Amount(round(size) if size == round(size) else size, unit)
            *number, name = amount_items(amount, precision, self.settings)
            if factor.pi and unit.scale == 1:
                number = [_PI] if size == 1 else [*number, _PI]
            sides.append(row(*number, name))
        if factor.below[1] is ONE and factor.below[0] == factor.power == 1:
            return (sides[0],), Binding.PRODUCT
        fence = Fence(Frac(*sides))
        if factor.power == 1:
            return (fence,), Binding.ATOM
        return _raised(((fence,), Binding.ATOM), numeral(f"{factor.power:.10g}", self.settings.decimal_comma))

    def _calculus(self, expr: e.Calculus) -> Built:
        variable, operand = self.node(expr.variable), self.built(expr.operand)
        if expr.kind == "integral":
            sign: Node = Op("∫")
            if expr.bounds:
                sign = Script(sign, self.node(expr.bounds[0]), self.node(expr.bounds[1]))
            return (sign, *_placed(operand, "summand"), _THIN, Row((_D, variable))), Binding.SERIES
        order = numeral(str(expr.order))
        d: Node = _D if expr.order == 1 else Script(_D, sup=order)
        below = Row((_D, variable if expr.order == 1 else _raised(((variable,), Binding.ATOM), order)[0][0]))
        if isinstance(expr.operand, e.Name | e.Unknown):
            return (Frac(Row((d, *operand[0])), below),), Binding.FRACTION
        return (Frac(d, below), Fence(row(*operand[0]))), Binding.SERIES

    def built(self, expr: e.Expr) -> Built:
        if self.values and isinstance(expr, VALUES):
            return self._value(expr.amount, precision_of(expr, self.gains))
        match expr:
            case e.Name() | e.Unknown():
                return (symbol_node(expr.symbol),), Binding.ATOM
            case e.Constant():
                return self._value(expr.amount, precision_of(expr, self.gains))
            case e.Product():
                return self._product(expr)
            case e.Quotient():
                return (Frac(self.node(expr.above), self.node(expr.below)),), Binding.FRACTION
            case e.Sum():
                return self._sum(expr)
            case e.Power():
                return _raised(self.built(expr.base), self._exponent(expr.exponent))
            case e.Conversion():
                return self._conversion(expr)
            case e.Negative():
                return (MINUS, *_placed(self.built(expr.operand), "subtracted")), Binding.PRODUCT
            case e.Pi():
                return (_PI,), Binding.ATOM
            case e.Call():
                return self._call(expr)
            case e.Convert():
                return self.built(expr.operand)
            case e.NumberIn():
                if not self.values or any(isinstance(part, e.Conversion) for part in e.walk(expr.operand)):
                    return self.built(expr.operand)
                return _Writer(self.settings, True, self.gains, bare=True).built(expr.operand)
            case e.WithUnit():
                return self._with_unit(expr)
            case e.Extreme():
                return (Func(expr.function), self.listed(expr.cases)), Binding.PRODUCT
            case e.Series():
                return (Op("∑"), *_placed(self.built(expr.pattern), "summand")), Binding.SERIES
            case e.Opaque():
                return (symbol_node(expr.symbol), self.listed(expr.arguments)), Binding.PRODUCT
            case e.Listing():
                if expr.pattern is not None:
                    return self.built(expr.pattern)
                return (self.listed(expr.items, "[", "]"),), Binding.ATOM
            case e.Calculus():
                return self._calculus(expr)
        return self._value(expr.amount, e.Precision())

    def _with_unit(self, expr: e.WithUnit) -> Built:
        built = self.built(expr.operand)
        if self.bare or (expr.empirical and not self.values):
            return built
        items, binding = built
        if binding < Binding.PRODUCT or isinstance(_edge(items[-1], -1), Unit):
            items = (Fence(row(*items)),)
        return (*items[:-1], Row((items[-1], unit_node(expr.amount.unit, self.settings)))), Binding.PRODUCT


def with_symbols(expr: e.Expr, settings: Settings, gains: Gains | None = None) -> Node:
    return _Writer(settings, False, gains or {}).node(expr)


def with_values(expr: e.Expr, gains: Gains, settings: Settings) -> Node:
    return _Writer(settings, True, gains).node(expr)


def with_arguments(function: e.Symbol, values: tuple[e.Expr, ...], settings: Settings) -> Node:
    return Row((symbol_node(function), _Writer(settings, True, {}).listed(values)))
