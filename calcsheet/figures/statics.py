"""Shear and moment in a statically determinate beam.

The moment is a sum of Macaulay terms k⟨x − a⟩ⁿ, with x as a share of the span and everything else in SI
base units. Sagging is positive, and the shear is the moment's slope.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

from calcsheet.errors import ProblemError
from calcsheet.model.pictures import Beam

MOMENT, SHEAR, LOAD = 0, 1, 2
_NOISE = 1e-9


class Term(NamedTuple):
    factor: float
    start: float
    power: int


class Actions(NamedTuple):
    span: float
    terms: tuple[Term, ...]

    def at(self, share: float, order: int, *, before: bool = False) -> float:
        """Give the moment or one of its derivatives, just after a spot or just `before` it."""
        parts = [
            factor * math.perm(power, order) * (share - start) ** (power - order)
            for factor, start, power in self.terms
            if power >= order and (start < share or (start == share and not before))
        ]
        total = math.fsum(parts)
        return total / self.span**order if abs(total) > 1e-10 * sum(map(abs, parts)) else 0.0

    def turns(self, start: float, end: float, order: int) -> list[float]:
        """Find where the moment or the shear peaks between two neighbouring stations."""
        edges = [start, *(self.turns(start, end, SHEAR) if order == MOMENT else ()), end]
        found = []
        for low, high in pairwise(edges):
            first = self.at(low, order + 1)
            if first * self.at(high, order + 1, before=True) >= 0:
                continue
            for _ in range(45):
                middle = (low + high) / 2
                low, high = (middle, high) if self.at(middle, order + 1) * first > 0 else (low, middle)
            found.append(round(low, 12))
        return [share for share in found if start + _NOISE < share < end - _NOISE]


def analysed(beam: Beam) -> Actions:
    """Find the reactions, from equilibrium and from there being no moment at a hinge."""
    span = beam.span.base
    loads = tuple(_load_terms(beam))
    hinges = [support.at.share for support in beam.supports if support.kind == "hinge"]
    reactions = [Term(1, support.at.share, 1) for support in beam.supports if support.kind != "hinge"]
    reactions += [Term(1, support.at.share, 0) for support in beam.supports if support.kind == "fixed"]
    conditions = [(1.0, SHEAR), (1.0, MOMENT), *((share, MOMENT) for share in hinges)]
    if len(reactions) > len(conditions):
        raise ProblemError(
            f"this beam is statically indeterminate: it has {len(reactions)} reactions, and statics gives "
            f"{len(conditions)} equations",
            hint="work its diagrams out in the problem, and draw them with plot()",
        )
    columns = [*(Actions(1, (term,)) for term in reactions), Actions(1, loads)]
    sizes = _solved([[column.at(*condition) for column in columns] for condition in conditions])
    if sizes is None:
        raise ProblemError(
            "this beam is unstable: its supports cannot hold it",
            hint="it needs one fixed support or two others, and one more reaction for each hinge",
        )
    return Actions(span, loads + tuple(t._replace(factor=-k) for t, k in zip(reactions, sizes, strict=True)))


def _load_terms(beam: Beam) -> list[Term]:
    span = beam.span.base
    terms = [
        Term(-load.size.base * span, load.at.share, 1)
        if load.kind == "force"
        else Term(-load.size.base, load.at.share, 0)
        for load in beam.concentrated
    ]
    for load in beam.distributed:
        first, last = load.first.base * span**2, load.last.base * span**2
        start, end = load.start.share, load.end.share
        slope = (last - first) / (end - start)
        terms += [Term(-first / 2, start, 2), Term(last / 2, end, 2)]
        terms += [Term(-slope / 6, start, 3), Term(slope / 6, end, 3)] if slope else []
    return terms


def _solved(rows: list[list[float]]) -> list[float] | None:
    """Solve a few linear equations, each ending in its right-hand side, if they have just one solution."""
    size = len(rows)
    if len(rows[0]) != size + 1:
        return None
    for column in range(size):
        best = max((abs(rows[index][column]), index) for index in range(column, size))[1]
        rows[column], rows[best] = rows[best], rows[column]
        if abs(rows[column][column]) < _NOISE / 10:
            return None
        pivot = [cell / rows[column][column] for cell in rows[column]]
        rows = [[cell - row[column] * by for cell, by in zip(row, pivot, strict=True)] for row in rows]
        rows[column] = pivot
    return [row[-1] for row in rows]
