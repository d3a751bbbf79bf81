"""`solve`: one relation, or a system taken apart by substitution as it is by hand."""

from __future__ import annotations

from typing import Any

from msgspec.structs import replace

from calcsheet.authoring.calls import found, verb
from calcsheet.authoring.comparisons import Relation, alike
from calcsheet.authoring.frame import Frame, current
from calcsheet.authoring.tracing import Traced, described, is_algebra, is_real, listing, snapshot
from calcsheet.authoring.unknowns import state
from calcsheet.errors import AlgebraError
from calcsheet.model import expression as e


def _relations(traced: Traced) -> list[e.Comparison]:
    value = traced[1]
    relations = list(value) if isinstance(value, list | tuple) else [value]
    for each in relations:
        if isinstance(each, bool):
            raise AlgebraError(
                "this relation has no unknown in it", hint="declare one first: P = unknown(lb)"
            )
        if not isinstance(each, Relation):
            raise AlgebraError(
                "solve needs a relation, or a list of them",
                hint="write it with ==, <= or >=: solve(C == T, c)",
            )
        if len(each.comparison.relations) > 1 or each.comparison.relations[0] == "≠":
            raise AlgebraError(
                "solve takes one ==, <= or >= in each relation", hint="solve each link of a chain by itself"
            )
    if not relations:
        raise AlgebraError("solve needs at least one relation")
    return [each.comparison for each in relations]


def unknown_in(frame: Frame, value: Any) -> e.Unknown:
    size = snapshot(value).size
    if not is_algebra(size) or size not in frame.run.unknowns:
        raise AlgebraError(
            f"{value} is not an unknown" if not is_algebra(size) else "this is an expression, not an unknown",
            hint="declare one first: P = unknown(lb)",
        )
    return frame.run.unknowns[size]


def _ends(between: Traced, unknown: e.Unknown) -> tuple[e.Expr, e.Expr] | None:
    expr, value = between
    if value is None:
        return None
    if isinstance(value, list | tuple):
        ends = expr.items if isinstance(expr, e.Listing) else tuple(found(end)[0] for end in value)
        if len(ends) == 2 and all(is_real(end.amount.size) for end in ends):
            for end in ends:
                alike(unknown, end, "{} cannot lie between values such as {}")
            return ends[0], ends[1]
    raise AlgebraError(
        "between needs the two ends of a range",
        hint="between=(0 * inch, d); in a system, a list of such pairs",
    )


def _ranges(between: Traced | None, unknowns: list[e.Unknown]) -> list[tuple[e.Expr, e.Expr] | None]:
    if between is None or between[1] is None:
        return [None] * len(unknowns)
    expr, value = between
    if isinstance(value, list | tuple) and all(
        each is None or isinstance(each, list | tuple) for each in value
    ):
        if len(value) != len(unknowns):
            raise AlgebraError(
                f"between has {len(value)} ranges for {len(unknowns)} unknowns",
                hint="write None for no range",
            )
        pairs = zip(expr.items, value, strict=True) if isinstance(expr, e.Listing) else map(found, value)
        return [_ends(pair, unknown) for pair, unknown in zip(pairs, unknowns, strict=True)]
    return [_ends(between, unknown) for unknown in unknowns]


@verb
def solve(relations: Traced, *unknowns: Any, between: Traced | None = None) -> Traced:
    """Solve an equation, an inequality or a list of equations, showing the working and putting the root back.

    Where there are several roots, `between=(low, high)` picks one. An inequality gives its limit.
    """
    frame = current("solve")
    comparisons = _relations(relations)
    from calcsheet.authoring.roots import Sought
    from calcsheet.authoring.systems import solved_system

    present = {
        symbol
        for each in comparisons
        for side in each.sides
        for symbol in getattr(side.amount.size, "free_symbols", ())
    }
    named = [each for value in unknowns for each in (value if isinstance(value, list | tuple) else [value])]
    wanted = [unknown_in(frame, value) for value in named] or [
        each for dummy, each in frame.run.unknowns.items() if dummy in present
    ]
    for each in wanted:
        if each.amount.size not in present:
            raise AlgebraError(
                f"{described(each)} is not in the relation", hint="solve for an unknown that it holds"
            )
    if len({each.amount.size for each in wanted}) != len(comparisons) or len(wanted) != len(comparisons):
        names = ", ".join(each.symbol.name for each in wanted)
        raise AlgebraError(
            f"{len(comparisons)} relation(s) cannot give {names}", hint="give as many relations as unknowns"
        )
    if len(comparisons) > 1 and any(each.relations != ("=",) for each in comparisons):
        raise AlgebraError("a system is made of equations", hint="solve an inequality by itself")
    for index, comparison in enumerate(comparisons):
        state(frame, comparison, "" if index else frame.site.note)
    frame.site = replace(frame.site, note="")
    sought = [Sought(each, ends) for each, ends in zip(wanted, _ranges(between, wanted), strict=True)]
    results = solved_system(frame, comparisons, sought)
    frame.run.found.update(each.amount.size for each in wanted)
    if len(results) > 1 or (isinstance(relations[1], list | tuple) and len(named) != len(unknowns)):
        return listing(results, tuple)
    expr, value = results[0]
    if comparisons[0].relations != ("=",) and isinstance(expr, e.Name):
        # The line above says P ≤ 608 lb, so it would be wrong to go on with P_max = P.
        return expr.form or e.Constant(expr.amount, expr.precision), value
    return expr, value
