"""A student's variant of a problem, drawn by hashing, so that it is the same everywhere and for ever."""

from __future__ import annotations

import hashlib
import itertools
import json
import math
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from msgspec import Struct

from calcsheet import limits
from calcsheet.authoring.problem import Problem
from calcsheet.authoring.solution import Solution
from calcsheet.authoring.tracing import is_real, snapshot
from calcsheet.authoring.verbs import RejectedError
from calcsheet.errors import CalcsheetError, ProblemError
from calcsheet.units.spelling import unit_text

# A slow problem is given up sooner than a quick one, but not before so many draws.
_FAIR_TRIAL = 100


class NoDrawError(ProblemError):
    """`require` rejects all or nearly all the draws of a problem."""


class Variant(Struct, frozen=True):
    """The givens that were drawn or fixed, their solution, and how many draws were rejected first."""

    givens: dict[str, Any]
    solution: Solution
    rejected: int = 0


def _index(count: int, *words: object) -> int:
    # Sheets that have been handed out rest on this recipe: it must never change.
    digest = hashlib.sha256(json.dumps(words, separators=(",", ":")).encode("ascii")).digest()
    return int.from_bytes(digest, "big") % count


def _draws(counts: Mapping[str, int], *words: str) -> Iterator[tuple[int, ...]]:
    """Give every combination of choices once, in the order that the words decide."""
    seen: set[tuple[int, ...]] = set()
    turns = itertools.count()
    while len(seen) < math.prod(counts.values()):
        turn = next(turns)
        choice = tuple(_index(count, *words, name, turn) for name, count in counts.items())
        if choice not in seen:
            seen.add(choice)
            yield choice


def givens_text(givens: Mapping[str, Any]) -> str:
    """Write givens for a message: ell = 20 ft, n = 3."""

    def written(value: Any) -> str:
        size, unit = snapshot(value)
        return f"{size:.10g} {unit_text(unit)}".strip() if is_real(size) else str(value)

    return ", ".join(f"{name} = {written(value)}" for name, value in givens.items())


def _hopeless(problem: Problem, rejections: list[RejectedError], possible: int) -> NoDrawError:
    commonest = Counter(each.place for each in rejections).most_common(1)[0][0]
    rejection = next(each for each in rejections if each.place == commonest)
    tried = (
        f"no draw of problem {problem.id} passes: all {possible:,} were rejected"
        if len(rejections) == possible
        else f"few or no draws of problem {problem.id} pass: {len(rejections):,} in a row were rejected"
    )
    return NoDrawError(
        f"{tried}, most of them because {rejection.message}",
        hint="loosen the requirement, or change the values in vary",
        place=commonest,
    )


def draw(problem: Problem, seed: str, student: str, fixed: Mapping[str, Any] | None = None) -> Variant:
    """Draw the givens in `vary` until `require` accepts them. Givens that are `fixed` are not drawn."""
    fixed = dict(fixed or {})
    counts = {name: len(values) for name, values in problem.vary.items() if name not in fixed}
    rejections: list[RejectedError] = []
    deadline = time.thread_time() + limits.SOLVE_SECONDS
    for choice in itertools.islice(_draws(counts, str(seed), str(student), problem.id), limits.DRAWS):
        givens = {name: problem.vary[name][at] for name, at in zip(counts, choice, strict=True)} | fixed
        try:
            return Variant(givens, problem.solve(givens), len(rejections))
        except RejectedError as rejection:
            if not counts:
                raise
            rejections.append(rejection.with_traceback(None))
            if time.thread_time() > deadline and len(rejections) >= _FAIR_TRIAL:
                break
        except CalcsheetError as fault:
            fault.message += f" (with {givens_text(givens)})" if givens else ""
            raise
    raise _hopeless(problem, rejections, math.prod(counts.values()))
