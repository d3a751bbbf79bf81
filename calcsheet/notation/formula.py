"""From an expression to notation, with symbols or with values. Every bracket on a page is decided here."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import numpy
from msgspec import Struct, field

from calcsheet.model import expression as e
from calcsheet.model.functions import TRIGONOMETRIC
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import (
    MINUS,
    PLUS,
    TIMES,
    amount_items,
    amount_node,
    list_mark,
    numeral,
    unit_node,
)
from calcsheet.notation.calculator import Gains, precision_of
from calcsheet.notation.substitution import Value, is_value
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
    items_of,
    row,
)
from calcsheet.units.compound import ONE, Amount
from calcsheet.units.factors import Factor

# How firmly a piece of notation holds together.
SUM, SERIES, PRODUCT, FRACTION, ATOM = range(5)

# The least binding that may stand in each position without brackets.
_NEEDS = {
    "added": SUM,
    "subtracted": SERIES,
    "summand": PRODUCT,
    "factor": PRODUCT,
    "base": ATOM,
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

Built: TypeAlias = tuple[tuple[Node, ...], int]


def _edge(node: Node, side: int) -> Node:
    """Give the first (0) or last (-1) thing that the eye meets."""
    while True:
        if type(node) is Row and node.items:
            node = node.items[side]
        elif type(node) is Script and side == 0:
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
        return (Script(node.base, node.sub, exponent),), FRACTION
    return (Script(Fence(node) if isinstance(node, Script | Row) else node, sup=exponent),), FRACTION


@lru_cache(maxsize=2048)
def _touches(left: Node, right: Node, values: bool) -> bool:
    """Tell whether two factors can stand side by side and still read as a product."""
    first = _edge(right, 0)
    if type(first) in (Num, Text, Op):
        return False
    last = _edge(left, -1)
    if type(last) in (Unit, Text) or (type(left) is Row and type(left.items[0]) is Num):
        return False
    if is_word(left) or is_word(right):
        return False
    if type(first) is Frac:
        return not values and type(last) not in (Num, Frac)
    if not values or type(first) is Sym:
        return True
    lead = left.base if type(left) is Script and type(left.base) is Sym else left
    return type(lead) in (Num, Sym) and type(first) in (Fence, Root, Func)


@lru_cache(maxsize=512)
def _factor(factor: Factor, precision: e.Precision, settings: Settings) -> Built:
    sides = []
    for size, unit in (factor.above, factor.below):
        amount = Amount(round(size) if size == round(size) else size, unit)
        *number, name = amount_items(amount, precision, settings)
        if factor.pi and unit.scale == 1:
            number = [_PI] if size == 1 else [*number, _PI]
        sides.append(row(*number, name))
    if factor.below[1] is ONE and factor.below[0] == factor.power == 1:
        return (sides[0],), PRODUCT
    fence = Fence(Frac(*sides))
    if factor.power == 1:
        return (fence,), ATOM
    return _raised(((fence,), ATOM), numeral(f"{factor.power:.10g}", settings.decimal_comma))


class _Writer(Struct):
    """It writes variables as their `values` or as their symbols. A `bare` one leaves the units out."""

    settings: Settings
    values: bool
    gains: Gains
    bare: bool = False
    # A quotient may be built with a slash and then stacked, which would double the work at each level of nesting.
    tried: dict[int, tuple[e.Quotient, Built]] = field(default_factory=dict)

    def node(self, expr: e.Expr) -> Node:
        items = self.built(expr)[0]
        return items[0] if len(items) == 1 else Row(items)

    def _name(self, expr: e.Name) -> Built:
        return self._operand(expr) if self.values else ((symbol_node(expr.symbol),), ATOM)

    def _operand(self, expr: Value) -> Built:
        amount, precision = expr.amount, precision_of(expr, self.gains) if self.gains else expr.precision
        node = amount_node(Amount(amount.size) if self.bare else amount, precision, self.settings)
        if type(node) is not Row:
            return (node,), ATOM
        is_sum = type(amount.size) is complex and any(item in (PLUS, MINUS) for item in node.items[1:])
        return (node,), SUM if is_sum else PRODUCT

    def listed(self, exprs: tuple[e.Expr, ...], left: str = "(", right: str = ")") -> Fence:
        items: list[Node] = []
        for expr in exprs:
            items += (list_mark(self.settings), _THIN) if items else ()
            items.append(self.node(expr))
        return Fence(row(*items), left, right)

    def _sum(self, expr: e.Sum, slashed: bool = False) -> Built:
        written = self._slashed if slashed else self.built
        items = list(written(expr.terms[0])[0])
        for sign, term in zip(expr.signs[1:], expr.terms[1:], strict=True):
            items.append(PLUS if sign > 0 else MINUS)
            items += _placed(written(term), "added" if sign > 0 else "subtracted")
        return tuple(items), SUM

    def _product(self, expr: e.Product) -> Built:
        items: list[Node] = []
        arrays = False
        for factor in expr.factors:
            built, is_array = self.built(factor), type(factor.amount.size) is numpy.ndarray
            if items:
                written = _placed(built, "factor")
                unknown = type(factor.base if type(factor) is e.Power else factor) is e.Unknown
                if unknown and len(items) == 1 and type(_edge(items[0], -1)) is Unit:
                    items = [Fence(items[0])]  # (1.5 ft) P
                if arrays and is_array:
                    items.append(Op("∘"))
                elif type(factor) is e.Conversion or not _touches(items[-1], written[0], self.values):
                    items.append(TIMES)
            else:
                own_sign = not self.values or isinstance(factor, (e.Negative, e.Constant))
                written = built[0] if own_sign and built[1] >= PRODUCT else _placed(built, "factor")
            arrays |= is_array
            items += written
        return tuple(items), PRODUCT

    def _storey(self, expr: e.Expr) -> Node:
        """Write one side of a fraction. A half or a quarter in it takes a slash, as a stacked one would be tiny."""
        if type(expr) is e.Sum:
            return row(*self._sum(expr, slashed=True)[0])
        return row(*self._slashed(expr)[0])

    def _slashed(self, expr: e.Expr) -> Built:
        if type(expr) is not e.Quotient or type(expr.below) is not e.Constant:
            return self.built(expr)
        if id(expr) not in self.tried:
            (above, top), (below, _) = self.built(expr.above), self.built(expr.below)
            clear = top >= PRODUCT and type(below[0]) is Num and not any(type(item) is Frac for item in above)
            self.tried[id(expr)] = expr, ((*above, Op("/"), *below), PRODUCT) if clear else self.built(expr)
        return self.tried[id(expr)][1]

    def _quotient(self, expr: e.Quotient) -> Built:
        factors = expr.above.factors if type(expr.above) is e.Product else ()
        if (
            len(factors) > 1
            and type(factors[0]) is e.Quotient
            and not any(type(each) is e.Quotient for each in factors[1:])
        ):
            # a / b * c / d is two fractions side by side, not one of three storeys.
            rest = factors[1] if len(factors) == 2 else e.Product(expr.above.amount, factors[1:])
            return self._product(
                e.Product(expr.amount, (factors[0], e.Quotient(expr.amount, rest, expr.below)))
            )
        return (Frac(self._storey(expr.above), self._storey(expr.below)),), FRACTION

    def _exponent(self, expr: e.Expr) -> Node:
        """Write a quotient with a slash where that is clear, since a stacked one would be tiny."""
        if type(expr) is e.Negative and type(expr.operand) is e.Quotient:
            items = items_of(self._exponent(expr.operand))
            return Row((MINUS, *_placed((items, PRODUCT), "subtracted")))
        plain = (e.Name, e.Unknown, e.Constant, e.Pi, e.Product, e.Sum, e.Negative, e.NumberIn)
        if type(expr) is not e.Quotient or not all(
            isinstance(part, plain)
            and not (part.amount.unit.factors and (self.values or type(part) is e.Constant))
            for side in (expr.above, expr.below)
            for part in e.walk(side)
        ):
            return self.node(expr)
        above, below = self.built(expr.above), self.built(expr.below)
        signed = above[1] == PRODUCT and type(expr.above) is e.Negative
        return Row((*(above[0] if signed else _placed(above, "factor")), Op("/"), *_placed(below, "base")))

    def _power(self, expr: e.Power) -> Built:
        base, exponent = self.built(expr.base), self._exponent(expr.exponent)
        trigonometric = type(expr.base) is e.Call and expr.base.function.removesuffix("°") in TRIGONOMETRIC
        if trigonometric and type(exponent) is Num and exponent.plain.isdigit():
            function, argument = base[0]
            return (Script(function, sup=exponent), argument), PRODUCT  # tan²(x)
        return _raised(base, exponent)

    def _call(self, expr: e.Call) -> Built:
        name, arguments = expr.function.removesuffix("°"), expr.arguments
        if name in ("sqrt", "cbrt"):
            return (Root(self.node(arguments[0]), numeral("3") if name == "cbrt" else None),), FRACTION
        if name in _FENCES:
            lead = (Func("det"),) if name == "det" else ()
            fence = Fence(self.node(arguments[0]), *("()" if lead else _FENCES[name]))
            return (*lead, fence), PRODUCT if lead else ATOM
        if name == "exp":
            return (Script(Sym("e", upright=True), sup=self._exponent(arguments[0])),), FRACTION
        if name in ("inv", "transpose"):
            exponent = Row((MINUS, numeral("1"))) if name == "inv" else Sym("T", upright=True)
            return _raised(self.built(arguments[0]), exponent)
        if name == "conjugate":
            return (Accent(self.node(arguments[0]), "overline"),), ATOM
        if name in ("matmul", "cross"):
            left, right = (self.built(argument) for argument in arguments)
            # Neither product may be regrouped with its neighbours.
            left, right = ((items, SUM if len(items) > 1 else binding) for items, binding in (left, right))
            sign = TIMES if name == "cross" else Op("·")
            return (*_placed(left, "factor"), sign, *_placed(right, "factor")), SERIES
        function: Node = Func(_NAMES.get(name, name), degrees=name != expr.function)
        if name in ("log10", "log2"):
            function = Script(Func("log"), sub=numeral(name[3:]))
        return (function, self.listed(arguments)), PRODUCT

    def _conversion(self, expr: e.Conversion) -> Built:
        return _factor(expr.factor, precision_of(expr, self.gains), self.settings)

    def _calculus(self, expr: e.Calculus) -> Built:
        variable, operand = self.node(expr.variable), self.built(expr.operand)
        if expr.kind == "integral":
            sign: Node = Op("∫")
            if expr.bounds:
                sign = Script(sign, self.node(expr.bounds[0]), self.node(expr.bounds[1]))
            return (sign, *_placed(operand, "summand"), _THIN, Row((_D, variable))), SERIES
        order = numeral(str(expr.order))
        d: Node = _D if expr.order == 1 else Script(_D, sup=order)
        below = Row((_D, variable if expr.order == 1 else _raised(((variable,), ATOM), order)[0][0]))
        if isinstance(expr.operand, (e.Name, e.Unknown)):
            return (Frac(Row((d, *operand[0])), below),), FRACTION
        return (Frac(d, below), Fence(row(*operand[0]))), SERIES

    def built(self, expr: e.Expr) -> Built:
        if write := _WRITERS.get(type(expr)):
            return write(self, expr)
        if self.values and is_value(expr):
            return self._operand(expr)
        match expr:
            case e.Unknown():
                return (symbol_node(expr.symbol),), ATOM
            case e.Negative():
                return (MINUS, *_placed(self.built(expr.operand), "subtracted")), PRODUCT
            case e.Pi():
                return (_PI,), ATOM
            case e.Convert():
                return self.built(expr.operand)
            case e.NumberIn():
                if not self.values or any(type(part) is e.Conversion for part in e.walk(expr.operand)):
                    return self.built(expr.operand)
                return _Writer(self.settings, True, self.gains, bare=True).built(expr.operand)
            case e.Extreme():
                return (Func(expr.function), self.listed(expr.cases)), PRODUCT
            case e.Series():
                return (Op("∑"), *_placed(self.built(expr.pattern), "summand")), SERIES
            case e.Opaque():
                return (symbol_node(expr.symbol), self.listed(expr.arguments)), PRODUCT
            case e.Listing():
                if expr.pattern is not None:
                    return self.built(expr.pattern)
                return (self.listed(expr.items, "[", "]"),), ATOM
        return self._operand(e.Constant(expr.amount, e.Precision()))

    def _with_unit(self, expr: e.WithUnit) -> Built:
        built = self.built(expr.operand)
        if self.bare or (expr.empirical and not self.values):
            return built
        items, binding = built
        if binding < PRODUCT or isinstance(_edge(items[-1], -1), Unit):
            items = (Fence(row(*items)),)
        return (*items[:-1], Row((items[-1], unit_node(expr.amount.unit, self.settings)))), PRODUCT


# A dict dispatches much faster than `match`.
_WRITERS: dict[type, Callable[[_Writer, Any], Built]] = {
    e.Name: _Writer._name,
    e.Constant: _Writer._operand,
    e.Product: _Writer._product,
    e.Quotient: _Writer._quotient,
    e.Sum: _Writer._sum,
    e.Power: _Writer._power,
    e.Conversion: _Writer._conversion,
    e.Call: _Writer._call,
    e.WithUnit: _Writer._with_unit,
    e.Calculus: _Writer._calculus,
}


def with_symbols(expr: e.Expr, settings: Settings, gains: Gains | None = None) -> Node:
    return _Writer(settings, False, gains or {}).node(expr)


def with_values(expr: e.Expr, gains: Gains, settings: Settings) -> Node:
    return _Writer(settings, True, gains).node(expr)


def with_arguments(function: e.Symbol, values: tuple[e.Expr, ...], settings: Settings) -> Node:
    return Row((symbol_node(function), _Writer(settings, True, {}).listed(values)))
