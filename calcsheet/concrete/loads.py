"""Load combinations, written into the caller's own line with the caller's symbols."""

from __future__ import annotations

from functools import reduce

from calcsheet.authoring.calls import HANDLERS, verb
from calcsheet.authoring.comparisons import alike
from calcsheet.authoring.operators import add, multiply
from calcsheet.authoring.tracing import Traced, described, is_real, literal
from calcsheet.errors import ProblemError

# ACI 318-19, Table 5.3.1: the primary load, then the factor on each load. "roof" is the worst of L_r, S and R.
_COMBINATIONS = (
    ("D", {"D": "1.4"}),
    ("L", {"D": "1.2", "L": "1.6", "roof": "0.5"}),
    ("roof", {"D": "1.2", "roof": "1.6", "L": "1.0"}),
    ("roof", {"D": "1.2", "roof": "1.6", "W": "0.5"}),
    ("W", {"D": "1.2", "W": "1.0", "L": "1.0", "roof": "0.5"}),
    ("E", {"D": "1.2", "E": "1.0", "L": "1.0", "S": "0.2"}),
)
_AGAINST_DEAD_LOAD = (("W", {"D": "0.9", "W": "1.0"}), ("E", {"D": "0.9", "E": "1.0"}))


@verb
def factored_load(
    D: Traced,
    L: Traced | None = None,
    *,
    L_r: Traced | None = None,
    S: Traced | None = None,
    R: Traced | None = None,
    W: Traced | None = None,
    E: Traced | None = None,
    reverse: bool = False,
) -> Traced | None:
    """The governing combination of ACI 318-19, Table 5.3.1, of loads or of their effects.

    It is the worst in the dead load's direction, or with `reverse` the worst against it. A variable load
    that would relieve the member is left out (5.3.2).
    """
    given = {"D": D, "L": L, "L_r": L_r, "S": S, "R": R, "W": W, "E": E}
    loads = {name: load for name, load in given.items() if load is not None and load[1] is not None}
    for expr, _ in loads.values():
        if not is_real(expr.amount.size):
            raise ProblemError(f"a load must be one known value, which {described(expr)} is not")
    sizes = {name: alike(D[0], load[0], "cannot combine {} with {}")[1] for name, load in loads.items()}
    leading = next((size for size in sizes.values() if size), 1)
    sense = (1 if leading > 0 else -1) * (-1 if reverse else 1)
    acting = {name: load for name, load in loads.items() if name == "D" or sizes[name] * sense > 0}
    if roofs := [name for name in ("L_r", "S", "R") if name in acting]:
        acting["roof"] = acting[max(roofs, key=lambda name: abs(sizes[name]))]
    combinations = dict.fromkeys(
        tuple((name, factor) for name, factor in factors.items() if name in acting)
        for primary, factors in (*_COMBINATIONS, *(_AGAINST_DEAD_LOAD if reverse else ()))
        if primary in acting
    )
    cases = [
        reduce(add, (multiply(literal(factor), acting[name]) for name, factor in terms))
        for terms in combinations
        if not any(len(terms) > 1 and set(terms) < set(other) for other in combinations)
    ]
    return cases[0] if len(cases) == 1 else HANDLERS[max if sense > 0 else min](*cases)
