"""`study`: one procedure over several cases, and a table of what changed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from calcsheet.authoring.calls import found, verb
from calcsheet.authoring.frame import Frame, current
from calcsheet.authoring.procedure import Procedure
from calcsheet.authoring.tables import column
from calcsheet.authoring.tracing import Traced, is_real, snapshot
from calcsheet.errors import ProblemError
from calcsheet.model import expression as e
from calcsheet.model.blocks import Column, Division, Group, Prose, Tabulation
from calcsheet.units.compound import ONE, PERCENT, Amount, convertible, joined


class Study(list[Any]):
    """The result of each case, in order. `change` has each one's change from the first, in per cent."""

    change: list[Any]


def _changes(values: Sequence[Any]) -> list[float | None]:
    """Give per cent changes from the first value, where there is such a thing."""
    first, *others = map(snapshot, values)
    if not is_real(first.size) or not first.size or first.unit.reading:
        return [None] * len(values)
    sizes = [
        each.to(first.unit).size if is_real(each.size) and convertible(each.unit, first.unit) else None
        for each in others
    ]
    return [0.0, *(None if size is None else 100 * (size - first.size) / abs(first.size) for size in sizes)]


def _with_change(
    frame: Frame, symbol: e.Symbol, values: Sequence[Any], precision: e.Precision | None
) -> list[Column]:
    own = column(
        frame,
        symbol,
        values,
        precision.digits if precision else None,
        precision.decimals if precision else None,
    )
    changes = _changes(values)
    if changes[0] is None:
        return [own]
    return [own, Column(symbol, (None, *changes[1:]), PERCENT, e.Precision(decimals=1), change=True)]


def _cases(
    arguments: dict[str, Traced], cases: Sequence[Mapping[str, Any]] | None
) -> list[dict[str, Traced]]:
    if cases is not None:
        if not cases or not all(isinstance(case, Mapping) for case in cases):
            raise ProblemError("cases must be a list of dicts", hint='cases=[{}, {"d": 33 * inch}]')
        return [arguments | {name: found(value) for name, value in case.items()} for case in cases]
    varied: dict[str, list[Traced]] = {}
    for name, (expr, value) in arguments.items():
        if isinstance(value, list | range):
            own = isinstance(expr, e.Listing) and expr.pattern is None
            varied[name] = list(zip(e.parts(expr), value, strict=True)) if own else list(map(found, value))
    counts = {len(values) for values in varied.values()}
    if len(counts) != 1 or 0 in counts:
        lengths = ", ".join(f"{name} has {len(values)}" for name, values in varied.items())
        raise ProblemError(
            f"a study needs lists of one length{lengths and ': '}{lengths}",
            hint="give each argument that varies as a list: d=[28 * inch, 32 * inch]",
        )
    return [
        arguments | {name: values[index] for name, values in varied.items()} for index in range(counts.pop())
    ]


@verb
def study(
    procedure: Any, /, *, cases: Any = None, caption: str = "", label: str = "", **arguments: Traced
) -> Traced:
    """Work a procedure in full for the first case and briefly for the others, then tabulate the changes.

    Arguments that are lists vary together. Or give `cases`, a list of dicts of what each case changes.
    """
    frame = current("study")
    if not isinstance(procedure, Procedure):
        raise ProblemError("study needs a procedure first", hint="mark the function with @procedure")
    every = _cases(arguments, cases)
    touched, reached = list(frame.touched), []
    first: Group | None = None
    results: list[Traced] = []
    for number, case in enumerate(every, 1):
        frame.touched = list(touched)
        frame.add(Division("case", str(number), Prose("", (), frame.site.place)))
        group, result = procedure.worked(frame, (), case)
        frame.add(replace(group, repeats=first))
        first = first or group
        results.append(result)
        reached += frame.touched

    columns = [
        Column(frame.run.settings.words.case, tuple(map(str, range(1, len(every) + 1))), ONE, e.Precision())
    ]
    defaults = {name: each.default for name, each in procedure.body.signature.parameters.items()}
    inputs = {
        name: [case[name][1] if name in case else defaults.get(name) for case in every]
        for case in every
        for name in case
    }
    varied = {
        name: values
        for name, values in inputs.items()
        if len({repr(snapshot(value)) for value in values}) > 1
    }
    for name, values in varied.items():
        symbol = e.Symbol(name, procedure.symbols.get(name, ""))
        columns += _with_change(frame, symbol, values, None)[: 2 if len(varied) == 1 else 1]
    lead = results[0][0]
    several = isinstance(lead, e.Listing) and isinstance(results[0][1], tuple)
    for index, expr in enumerate(e.parts(lead) if several else (lead,)):
        values = [value[index] if several else value for _, value in results]
        if expr.amount.size is not None:
            symbol = getattr(expr, "symbol", e.Symbol(procedure.name))
            precision = getattr(expr, "precision", None)
            columns += _with_change(
                frame, symbol, values, precision if precision and not precision.exact else None
            )
    frame.add(Tabulation(tuple(columns), frame.site.place, str(caption), str(label)))
    frame.run.consumed.update(reached)
    frame.touched = reached

    outcome = Study(value for _, value in results)
    changes = _changes([value[0] if several else value for value in outcome])
    outcome.change = [None if change is None else joined(*Amount(change, PERCENT)) for change in changes]
    precision = getattr(lead, "precision", e.Precision(frame.run.settings.digits))
    frame.told = e.Constant(snapshot(outcome), precision._replace(typed="", exact=False)), outcome
    return frame.told
