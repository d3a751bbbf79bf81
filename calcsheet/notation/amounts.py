"""Numbers and units as they are written."""

from __future__ import annotations

import re
from decimal import Decimal
from functools import lru_cache
from typing import Any

from calcsheet.model.expression import Precision
from calcsheet.model.rounding import Rounded, rounded
from calcsheet.model.settings import Settings
from calcsheet.notation.tree import (
    Fence,
    Grid,
    Node,
    Num,
    Op,
    Row,
    Script,
    Space,
    Sym,
    Text,
    Unit,
    items_of,
    row,
)
from calcsheet.units.compound import ONE, Amount, Compound
from calcsheet.units.spelling import COUNTED, printed_name, unit_names

MINUS, PLUS, TIMES, COMMA = Op("−"), Op("+"), Op("×"), Op(",")
_TEN = Num("10", "10")
_MARKS = {"foot": "′", "inch": "″"}
_LONGEST_LIST = 40


@lru_cache(maxsize=8192)
def numeral(plain: str, decimal_comma: bool = False) -> Num:
    """Group thousands from 10,000 up."""
    whole, point, fraction = plain.partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", "\u202f" if decimal_comma else ",")
    return Num(whole + ("," if decimal_comma and point else point) + fraction, plain)


def _signed(power: float) -> Node:
    """Write the exponent of a unit or of ten: 2, −3, 1/3."""
    below = next((below for below in range(1, 13) if abs(power * below - round(power * below)) < 1e-6), 1)
    above = numeral(f"{abs(power * below):.4g}")
    digits = (above, Op("/"), numeral(str(below))) if below > 1 else (above,)
    return row(*((MINUS, *digits) if power < 0 else digits))


def _written_out(digits: str, last: int) -> str:
    if last >= 0:
        return digits + "0" * last if digits != "0" else digits
    digits = digits.rjust(1 - last, "0")
    return f"{digits[:last]}.{digits[last:]}"


def _items(negative: bool, plain: str, exponent: int | None, decimal_comma: bool) -> tuple[Node, ...]:
    items: tuple[Node, ...] = (numeral(plain, decimal_comma),)
    if exponent is not None:
        items += (TIMES, Script(_TEN, sup=_signed(exponent)))
    return (MINUS, *items) if negative else items


def figure_items(figure: Rounded, decimal_comma: bool = False, *, fixed: bool = False) -> tuple[Node, ...]:
    """Write a rounded number: out in full from 0.001 to below a million, else with a power of ten."""
    lead = figure.lead
    whole = figure.last == 0 and lead < 12
    if fixed or whole or -3 <= lead < 6 or not figure.value:
        return _items(figure.negative, _written_out(figure.digits, figure.last), None, decimal_comma)
    return _items(figure.negative, _written_out(figure.digits, figure.last - lead), lead, decimal_comma)


def shown_text(figure: Rounded) -> str:
    """Give just the significant digits, as Python reads them: 3.10, 4.08e3."""
    sign = "-" if figure.negative else ""
    if figure.last <= 0 and figure.lead >= -3:
        return sign + _written_out(figure.digits, figure.last)
    return f"{sign}{_written_out(figure.digits, 1 - len(figure.digits))}e{figure.lead}"


@lru_cache(maxsize=4096)
def _typed_items(typed: str, decimal_comma: bool) -> tuple[Node, ...]:
    mantissa, _, exponent = typed.lstrip("-").partition("e")
    plain = re.sub(r"^0*(?=\d)|\.$", "", f"0{mantissa}")
    negative = typed.startswith("-") and bool(Decimal(plain))
    return _items(negative, plain, int(exponent) if exponent else None, decimal_comma)


def number_items(size: float, precision: Precision, decimal_comma: bool = False) -> tuple[Node, ...]:
    if precision.typed:
        return _typed_items(precision.typed, decimal_comma)
    if abs(size) == float("inf"):
        return (MINUS, Sym("∞")) if size < 0 else (Sym("∞"),)
    return figure_items(rounded(size, precision), decimal_comma, fixed=precision.decimals is not None)


@lru_cache(maxsize=4096)
def _unit(
    unit: Compound, plural: bool, joiner: str, marks: bool, spellings: tuple[tuple[str, str], ...]
) -> Unit:
    own = {names[0]: text for word, text in spellings if len(names := unit_names(word)) == 1}
    alone = len(unit.factors) == 1 and unit.factors[0][1] == 1
    if alone and marks and unit.factors[0][0] in _MARKS:
        return Unit(Text(_MARKS[unit.factors[0][0]]), tight=True)

    def spelt(factors: list[tuple[str, float]]) -> list[Node]:
        nodes: list[Node] = []
        for name, order in factors:
            word = own.get(name) or own.get(name.removeprefix("delta_")) or printed_name(name)
            if name not in own:
                word = "deg" if word == "°" and not alone else word
                word += (
                    "s" if plural and name in COUNTED and name == unit.factors[0][0] and order == 1 else ""
                )
            nodes += [Text(joiner)] if nodes else []
            nodes.append(Text(word) if order == 1 else Script(Text(word), sup=_signed(order)))
        return nodes

    above = [factor for factor in unit.factors if factor[1] > 0]
    below = [(name, -order) for name, order in unit.factors if order < 0]
    if not above or not below:
        nodes = spelt(list(unit.factors))
    elif len(below) == 1:
        nodes = [*spelt(above), Text("/"), *spelt(below)]
    else:
        nodes = [*spelt(above), Text("/("), *spelt(below), Text(")")]
    joined: list[Node] = []
    for node in nodes:
        if joined and isinstance(node, Text) and isinstance(joined[-1], Text):
            joined[-1] = Text(joined[-1].text + node.text)
        else:
            joined.append(node)
    return Unit(row(*joined), tight=joined == [Text("°")])


def unit_node(unit: Compound, settings: Settings, *, plural: bool = True) -> Unit:
    return _unit(unit, plural, settings.unit_joiner, settings.foot_inch_marks, settings.spellings)


def list_mark(settings: Settings) -> Op:
    return Op(";") if settings.decimal_comma else COMMA


def _size_items(size: Any, precision: Precision, settings: Settings) -> tuple[Node, ...]:
    if isinstance(size, bool):
        return (Text(settings.words.yes if size else settings.words.no),)
    if isinstance(size, int | float):
        return number_items(size, precision, settings.decimal_comma)
    if isinstance(size, Amount):
        return amount_items(size, precision, settings)
    precision = precision._replace(typed="")
    if isinstance(size, complex):
        imaginary = number_items(abs(size.imag), precision, settings.decimal_comma)
        imaginary = (Sym("j"),) if abs(size.imag) == 1 else (*imaginary, Sym("j"))
        if not size.real:
            return (MINUS, *imaginary) if size.imag < 0 else imaginary
        real = number_items(size.real, precision, settings.decimal_comma)
        return (*real, MINUS if size.imag < 0 else PLUS, *imaginary)
    if hasattr(size, "tolist"):
        size = size.tolist()
        if not isinstance(size, list):
            return _size_items(size, precision, settings)
    if not isinstance(size, tuple | list):
        return (Text(str(size)),)
    if size and all(isinstance(item, tuple | list) and not isinstance(item, Amount) for item in size):
        cells = tuple(tuple(row(*_size_items(cell, precision, settings)) for cell in item) for item in size)
        return (Fence(Grid(cells), "[", "]"),)
    items: list[Node] = []
    shown = size if len(size) <= _LONGEST_LIST else [*size[:10], ..., *size[-3:]]
    for item in shown:
        items += (list_mark(settings), Space(0.17)) if items else ()
        items += (Op("…"),) if item is ... else _size_items(item, precision, settings)
    return (Fence(Row(tuple(items)), "[", "]"),)


@lru_cache(maxsize=4096, typed=True)
def _real_node(size: float, unit: Compound, precision: Precision, settings: Settings) -> Node:
    items = number_items(size, precision, settings.decimal_comma)
    return row(*items) if unit is ONE else Row((*items, unit_node(unit, settings, plural=size != 1)))


def amount_node(amount: Amount, precision: Precision, settings: Settings) -> Node:
    """Write a value with its unit: a number, a complex number, a list, a matrix or text."""
    size, unit = amount
    if type(size) is float or type(size) is int:
        return _real_node(size, unit, precision, settings)
    items = _size_items(size, precision, settings)
    if unit is ONE:
        return row(*items)
    if isinstance(size, complex) and size.real:
        items = (Fence(Row(items)),)
    return Row((*items, unit_node(unit, settings)))


def amount_items(amount: Amount, precision: Precision, settings: Settings) -> tuple[Node, ...]:
    return items_of(amount_node(amount, precision, settings))
