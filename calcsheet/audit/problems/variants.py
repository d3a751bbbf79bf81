"""`--variants`: try a problem's draws before a class does."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.audit.findings import Finding, error, remark
from calcsheet.audit.problems.amounts import written
from calcsheet.audit.problems.solutions import failure, filed_under
from calcsheet.authoring.draws import Variant, draw, givens_text
from calcsheet.authoring.problem import Problem
from calcsheet.authoring.tracing import is_real
from calcsheet.errors import CalcsheetError, Place
from calcsheet.model.blocks import Check, flattened, keyed_answers
from calcsheet.units.compound import Amount, convertible

SEED = "audit"


class Spread(Struct, frozen=True):
    """The least and the greatest value of one answer, in one unit, and the givens that led to each."""

    name: str
    low: Amount
    high: Amount
    low_givens: str
    high_givens: str

    def __str__(self) -> str:
        low, high = written(self.low, 4), written(self.high, 4)
        return f"always {low}" if low == high else f"{low} to {high}"


class Trial(Struct, frozen=True):
    """What came of a problem's draws. `failed` counts those with a failed check, and `rejected` the redraws."""

    file: str
    line: int
    problem: str
    draws: int
    different: int
    rejected: int
    errors: int
    failed: int
    answers: tuple[Spread, ...]

    def __str__(self) -> str:
        return (
            f"{self.draws} drawn, {self.different} different, {self.rejected} rejected and drawn again, "
            f"{self.errors} with an error, {self.failed} with a failed check"
        )


class _Tally(Struct):
    """`faults` has the first finding at each spot, and how many draws met one there."""

    faults: dict[tuple[str, int, str], tuple[Finding, int]] = field(default_factory=dict)
    spreads: dict[str, Spread] = field(default_factory=dict)
    seen: set[str] = field(default_factory=set)
    rejected: int = 0
    errors: int = 0
    failed: int = 0

    def fault(self, finding: Finding) -> None:
        spot = finding.file, finding.line, finding.verdict
        first, count = self.faults.get(spot, (finding, 0))
        self.faults[spot] = first, count + 1

    def variant(self, variant: Variant) -> None:
        record, givens = variant.solution.record, givens_text(variant.givens)
        self.seen.add(givens)
        self.rejected += variant.rejected
        failed: dict[Place, Check] = {
            block.place: block
            for block in flattened(record.blocks)
            if isinstance(block, Check) and not block.ok
        }
        self.failed += bool(failed)
        for place, check in failed.items():
            message = f"{failure(check, record.settings)} (with {givens})"
            self.fault(remark(place, message, source=_options(variant.givens)))
        for name, answer in keyed_answers(record).items():
            if is_real(answer.amount.size):
                self._spread(name, answer.amount, givens)

    def _spread(self, name: str, amount: Amount, givens: str) -> None:
        spread = self.spreads.setdefault(name, Spread(name, amount, amount, givens, givens))
        if convertible(amount.unit, spread.low.unit):
            amount = amount.to(spread.low.unit)
            if amount.size < spread.low.size:
                self.spreads[name] = replace(spread, low=amount, low_givens=givens)
            elif amount.size > spread.high.size:
                self.spreads[name] = replace(spread, high=amount, high_givens=givens)

    def findings(self, problem: Problem, draws: int) -> Iterator[Finding]:
        for first, count in self.faults.values():
            message = f"in {count} of {draws} variants of problem {problem.id}, {first.message}"
            yield filed_under(problem, replace(first, message=message))


def _options(givens: Mapping[str, Any]) -> str:
    """Write the options that make `show` or `build` work this variant."""
    pairs = (givens_text({name: value}).replace(" = ", "=", 1) for name, value in givens.items())
    return shlex.join(word for pair in pairs for word in ("--set", pair))


def tried(problem: Problem, count: int, done: Callable[[], None]) -> tuple[Trial, list[Finding]]:
    """Work and lay out the variants of students 1 to `count`."""
    tally, draws = _Tally(), 0
    for draws in range(1, count + 1):
        variant = None
        try:
            variant = draw(problem, SEED, str(draws))
            variant.solution.layout  # noqa: B018
            tally.variant(variant)
        except CalcsheetError as fault:
            fault.message += f" (with {givens_text(variant.givens)})" if variant else ""
            tally.errors += 1
            tally.fault(replace(error(fault, problem.body.place), kind="remark"))
            # A fault that names no givens is that no draw passes, which is slow to learn and true for all.
            if " (with " not in fault.message:
                break
        done()
    place = problem.body.place
    trial = Trial(
        place.file,
        place.line,
        problem.id,
        draws,
        len(tally.seen),
        tally.rejected,
        tally.errors,
        tally.failed,
        tuple(tally.spreads.values()),
    )
    return trial, list(tally.findings(problem, draws))
