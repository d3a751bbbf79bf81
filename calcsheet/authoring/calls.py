"""Calls, attributes and subscripts in a traced body, and the way a function asks for traced arguments."""

from __future__ import annotations

import functools
import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from types import ModuleType
from typing import Any

from calcsheet.authoring.frame import CURRENT, Frame
from calcsheet.authoring.operators import convert, number_in, unit_from
from calcsheet.authoring.tracing import (
    UNPRINTABLE,
    Stream,
    Traced,
    is_algebra,
    is_number,
    leaf,
    listing,
    plain,
    revived,
)
from calcsheet.model import expression as e
from calcsheet.notation.symbols import symbol_node
from calcsheet.units.compound import Amount, Quantity, joined

# A handler gets traced arguments. It gives a traced result, or None to have the function called as it is.
Handler = Callable[..., Traced | None]
HANDLERS: dict[Any, Handler] = {}
# The same for attributes and methods of numbers, such as `.T`, which get the number first.
MEMBERS: dict[str, Handler] = {}

_CONVERSIONS = ("to_base_units", "to_compact", "to_reduced_units", "to_root_units")

NOTHING: Traced = (e.Constant(UNPRINTABLE, e.Precision()), None)


class Traceable(ABC):
    """A callable object that prints its own working."""

    @abstractmethod
    def traced(self, *args: Traced, **keywords: Traced) -> Traced: ...

    def __call__(self, /, *args: Any, **keywords: Any) -> Any:
        return self.traced(*map(found, args), **{name: found(value) for name, value in keywords.items()})[1]


def found(value: Any) -> Traced:
    """Trace a value that comes from plain code, as the variable that holds it if there is one."""
    frame = CURRENT.get()
    if frame is not None and not isinstance(value, int | str | None):
        for name, binding in reversed(frame.known.items()):
            if binding.value is value:
                return frame.name(name, value)
    if isinstance(value, Iterator):
        return stream(map(leaf, value))
    return leaf(value)


def verb(function: Callable[..., Traced | None]) -> Callable[..., Any]:
    """Make a public function of one whose parameters annotated `Traced` want their expressions."""
    parameters = inspect.signature(function).parameters.values()
    wanted = {each.name: "Traced" in str(each.annotation) for each in parameters}
    leading = [wanted[each.name] for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    rest = any(wanted[each.name] for each in parameters if each.kind == each.VAR_POSITIONAL)
    other = any(wanted[each.name] for each in parameters if each.kind == each.VAR_KEYWORD)

    def handler(*args: Traced, **keywords: Traced) -> Traced:
        taken = [
            arg if (leading[at] if at < len(leading) else rest) else plain(arg) for at, arg in enumerate(args)
        ]
        named = {name: arg if wanted.get(name, other) else plain(arg) for name, arg in keywords.items()}
        return function(*taken, **named) or NOTHING

    @functools.wraps(function)
    def public(*args: Any, **keywords: Any) -> Any:
        return handler(*map(found, args), **{name: found(value) for name, value in keywords.items()})[1]

    HANDLERS[public] = handler
    return public


def opaque(frame: Frame, name: str, arguments: Iterable[Traced], value: Any, owner: str = "") -> Traced:
    """Trace the result of a function whose inside is not typeset."""
    constant, value = leaf(value)
    amount = constant.amount
    if amount.size is None or isinstance(amount.size, bool | str) or is_algebra(amount.size):
        return frame.named("_", value)
    usage, unit = frame.run.usage, amount.unit
    if is_number(amount.size) and len(unit.factors) > 1 and unit not in usage.units.get(unit.dimension, ()):
        amount = usage.shown(constant, settled=False)
        value = revived(amount, value)
    exprs = tuple(expr for expr, _ in arguments)
    precision = e.Precision(frame.run.settings.digits, exact=type(amount.size) is int)
    if (
        not name
        or name.startswith("_")
        or any(expr.amount.size is None or is_algebra(expr.amount.size) for expr in exprs)
    ):
        return e.Constant(amount, precision), value
    symbol = frame.symbol(name, *([owner] if owner and not owner.startswith("_") else []))
    return (e.Opaque(amount, precision, symbol, exprs) if exprs else e.Name(amount, precision, symbol)), value


def _as_shown(frame: Frame, argument: Traced) -> Traced:
    """Give plain code a result in the unit that it is printed in, or round(2 ft / 5 in.) would round 0.4 ft/in."""
    expr = argument[0]
    if (
        len(expr.amount.unit.factors) < 2
        or type(argument[1]) is not Quantity
        or not is_number(expr.amount.size)
    ):
        return argument
    shown = frame.run.usage.shown(expr)
    return argument if shown.unit is expr.amount.unit else (e.Convert(shown, expr), joined(*shown))


def call(frame: Frame, function: Any, name: str, owner: str, /, *args: Traced, **keywords: Traced) -> Traced:
    handler: Handler | None = function.traced if isinstance(function, Traceable) else None
    if handler is None and type(function).__hash__ is not None and not inspect.ismethod(function):
        handler = HANDLERS.get(function)
    if handler is not None and (result := handler(*args, **keywords)) is not None:
        return result
    args = tuple(_as_shown(frame, arg) for arg in args)
    keywords = {key: _as_shown(frame, arg) for key, arg in keywords.items()}
    value = function(*map(plain, args), **{key: plain(arg) for key, arg in keywords.items()})
    if getattr(function, "__module__", "") == "calcsheet.units.typed":
        return leaf(value)
    return opaque(frame, name, (*args, *keywords.values()), value, owner)


def method(
    frame: Frame, holder: Traced, name: str, owner: str, /, *args: Traced, **keywords: Traced
) -> Traced:
    """Trace `holder.name(…)`."""
    value = holder[1]
    if is_number(holder[0].amount.size) and not keywords:
        if name in ("to", "m_as") and len(args) == 1:
            unit = unit_from(args[0][1])
            if name == "to":
                return convert(holder, unit)
            expr = number_in(holder, unit)[0]
            return expr, expr.amount.size
        if name in _CONVERSIONS and type(value) is Quantity and not args:
            return convert(holder, unit_from(getattr(value, name)().units))
        if (
            name in MEMBERS
            and callable(getattr(value, name, None))
            and (result := MEMBERS[name](holder, *args))
        ):
            return result
    return call(
        frame, getattr(value, name), name, "" if isinstance(value, ModuleType) else owner, *args, **keywords
    )


def attribute(frame: Frame, holder: Traced, name: str, owner: str) -> Traced:
    """Trace `holder.name`: `beam.b` is b with beam below it."""
    expr, value = holder
    if is_number(expr.amount.size):
        if name in ("magnitude", "m") and type(value) is Quantity:
            expr, value = _as_shown(frame, holder)
            return e.NumberIn(Amount(expr.amount.size), expr, expr.amount.unit), value.magnitude
        if name in MEMBERS and not callable(getattr(value, name, len)) and (result := MEMBERS[name](holder)):
            return result
    member = getattr(value, name)
    if isinstance(value, ModuleType) or not owner or owner.startswith("_"):
        return frame.named(name, member)
    return frame.named(name, member, owner)


def item(frame: Frame, name: str, holder: Any, index: Any, spelt: str) -> Traced:
    """Trace `holder[index]`, as a subscript: the index as it is `spelt` in a comprehension, else its value."""
    value = holder[index]
    indexes = index if isinstance(index, tuple) else (index,)
    if not name or not all(isinstance(each, int | str) for each in indexes):
        return frame.named("_", value)
    if spelt:
        return frame.named(name, value, spelt)
    from_end = isinstance(holder, list | tuple) and isinstance(index, int) and index < 0
    return frame.named(name, value, *map(str, (len(holder) + index,) if from_end else indexes))


def stream(items: Iterable[Traced]) -> Traced:
    return NOTHING[0], Stream(iter(items))


def spread(values: Iterable[Any]) -> Iterator[Traced]:
    return map(leaf, values)


def spread_keywords(values: Mapping[str, Any]) -> dict[str, Traced]:
    return {name: found(value) for name, value in values.items()}


def shape(expr: e.Expr) -> object:
    """Give what an expression's formula depends on, to tell whether the items of a comprehension share one."""
    if isinstance(expr, e.Name | e.Unknown):
        return symbol_node(expr.symbol)
    if isinstance(expr, e.Constant):
        return repr(expr.amount)
    own = (getattr(expr, name, None) for name in ("signs", "function", "symbol"))
    return (type(expr), *own, *map(shape, e.parts(expr)))


def pattern_of(items: list[Traced]) -> e.Expr | None:
    first = shape(items[0][0]) if items else None
    same = (
        items
        and not isinstance(items[0][0], e.Constant)
        and all(shape(expr) == first for expr, _ in items[1:])
    )
    return items[0][0] if same else None


def comprehension(items: list[Traced]) -> Traced:
    return listing(items, list, pattern_of(items))
