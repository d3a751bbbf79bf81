"""`@procedure`: a reusable chain of steps, printed wherever it is called."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any, overload

from msgspec.structs import replace

from calcsheet.authoring.body import Body
from calcsheet.authoring.calls import NOTHING, Traceable, opaque
from calcsheet.authoring.faults import located
from calcsheet.authoring.frame import CURRENT, Frame, Run, Site
from calcsheet.authoring.problem import checked_symbols
from calcsheet.authoring.steps import assign, record
from calcsheet.authoring.tracing import Traced, is_algebra, is_number, leaf, listing, plain
from calcsheet.errors import ProblemError
from calcsheet.model import expression as e
from calcsheet.model.blocks import Group
from calcsheet.model.settings import Settings


class Procedure(Traceable):
    """Its names are its own. Outside a problem it computes without printing."""

    def __init__(self, function: Callable[..., Any], symbols: Mapping[str, str] | None) -> None:
        self.body = Body(function)
        self.symbols = checked_symbols(symbols)
        self.name: str = function.__name__
        functools.update_wrapper(self, function, updated=())

    def _arguments(self, args: tuple[Traced, ...], keywords: dict[str, Traced]) -> dict[str, Traced]:
        body = self.body
        try:
            bound: dict[str, Any] = dict(body.signature.bind(*args, **keywords).arguments)
        except TypeError as error:
            raise ProblemError(
                f"{self.name}: {error}", hint=f"it takes {', '.join(body.signature.parameters)}"
            ) from None
        for name, parameter in body.signature.parameters.items():
            if parameter.kind is parameter.VAR_POSITIONAL:
                bound[name] = listing(list(bound.get(name, ())), tuple)
            elif parameter.kind is parameter.VAR_KEYWORD:
                bound[name] = leaf({key: plain(value) for key, value in bound.get(name, {}).items()})
            elif name not in bound:
                bound[name] = body.argument(name, parameter.default)
        return {name: bound[name] for name in body.signature.parameters}

    def worked(
        self, caller: Frame, args: tuple[Traced, ...], keywords: dict[str, Traced]
    ) -> tuple[Group, Traced]:
        """Run the procedure in a frame of its own, and give its steps and its result."""
        frame = Frame(
            caller.run, Site(caller.site.place), self.symbols, self.body.function.__globals__, caller
        )
        touched = tuple(caller.touched)
        values = {}
        for name, traced in self._arguments(args, keywords).items():
            expr = traced[0]
            frame.touched = [] if isinstance(expr, e.Constant) and expr.precision.typed else list(touched)
            # Words and switches steer a procedure; they are not part of its working.
            frame.site = Site(caller.site.place, hidden=isinstance(expr.amount.size, str | bool))
            values[name] = assign(frame, name, (expr, plain(traced)))
        arguments = len(frame.blocks)
        result = self._named(frame, self.body.run(frame, values) or NOTHING)
        caller.touched = [*frame.uses(), *(touched if not frame.blocks else ())]
        return Group(self.name, tuple(frame.blocks), arguments), result

    def _named(self, frame: Frame, result: Traced) -> Traced:
        """Print a result that is still a formula, under the procedure's own name."""
        if frame.returned is not None and result is frame.returned[0]:
            result = frame.returned[1]
        expr = result[0]
        if isinstance(expr, e.Listing) and isinstance(result[1], tuple):
            items = zip(expr.items, result[1], strict=True)
            return listing(
                [item if isinstance(item[0], e.Name) else self._step(frame, "", item) for item in items],
                tuple,
            )
        if (
            isinstance(expr, e.Name | e.Unknown)
            or expr.amount.size is None
            or isinstance(expr.amount.size, bool)
        ):
            return result
        return self._step(frame, self.name, result)

    def _step(self, frame: Frame, name: str, result: Traced) -> Traced:
        if result[0].amount.size is None:
            return result
        touched = list(frame.touched)
        result, origins = record(frame, name, frame.symbol(name) if name else None, result)
        frame.touched = [*origins, *(touched if not name else ())]
        return result

    def traced(self, /, *args: Traced, **keywords: Traced) -> Traced:
        caller = CURRENT.get()
        if caller is None:
            with located(self.body.place):
                return self.worked(Frame(Run(Settings(), hidden=1), Site(self.body.place)), args, keywords)[1]
        group, result = self.worked(caller, args, keywords)
        if group.blocks:
            caller.add(group)
        whole = outside(caller, result)
        if not is_number(result[0].amount.size) or is_algebra(result[0].amount.size):
            return whole
        # Inside a longer formula the result is the call, since its symbol may mean something else there.
        inline = opaque(caller, self.name, (*args, *keywords.values()), result[1])
        caller.returned = inline, whole
        return inline


def outside(caller: Frame, result: Traced) -> Traced:
    """Keep a result's symbol only where the caller has no other use for it."""
    expr, value = result
    if isinstance(expr, e.Listing):
        items = tuple(outside(caller, (item, None))[0] for item in expr.items)
        return replace(expr, items=items), value
    if (
        isinstance(expr, e.Name)
        and expr.symbol.name in caller.known
        and expr.symbol.name not in caller.site.targets
    ):
        return expr.form or e.Constant(expr.amount, expr.precision), value
    return result


@overload
def procedure(function: Callable[..., Any], /) -> Procedure: ...
@overload
def procedure(*, symbols: Mapping[str, str]) -> Callable[[Callable[..., Any]], Procedure]: ...
def procedure(function: Any = None, /, *, symbols: Mapping[str, str] | None = None) -> Any:
    """Mark a function whose steps print where it is called. Its docstring is not printed."""
    return Procedure(function, symbols) if function else lambda later: Procedure(later, symbols)
