"""All that one audit found, as lines for a terminal and as JSON."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from msgspec import Struct

from calcsheet.audit.findings import Finding
from calcsheet.errors import CalcsheetError, Place
from calcsheet.notation.text import to_text
from calcsheet.units.spelling import unit_text

if TYPE_CHECKING:
    from calcsheet.audit.problems.changes import Change
    from calcsheet.audit.problems.variants import Trial

FORMAT = 1
_QUOTED = 70


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


class Report(Struct, frozen=True):
    """Each of the `faults` is among the findings too. `changes` and `trials` are None unless asked for."""

    findings: tuple[Finding, ...]
    faults: tuple[CalcsheetError, ...] = ()
    changes: tuple[Change, ...] | None = None
    trials: tuple[Trial, ...] | None = None

    def having(self, *verdicts: str) -> list[Finding]:
        """Give the findings with these verdicts."""
        return [finding for finding in self.findings if finding.numeric and finding.verdict in verdicts]

    def passes(self, *, strict: bool = False) -> bool:
        return not self.having("wrong", *["doubtful"] * strict)

    def summary(self) -> str:
        judged = [finding for finding in self.findings if finding.numeric]
        equations = Counter(each.verdict for each in judged if each.kind == "equation")
        remarks = Counter(each.verdict for each in judged if each.kind == "remark")
        stated, errors = (sum(each.kind == kind for each in judged) for kind in ("given", "error"))
        verdicts = ", ".join(f"{equations[each]} {each}" for each in ("ok", "wrong", "doubtful", "unchecked"))
        clauses = [f"{counted(equations.total(), 'equation')}: {verdicts}"]
        if stated:
            clauses.append(counted(stated, "given"))
        if remarks:
            verdicts = ", ".join(
                f"{remarks[each]} {each}" for each in ("ok", "wrong", "doubtful") if remarks[each]
            )
            clauses.append(f"{counted(remarks.total(), 'other finding')}: {verdicts}")
        if errors:
            clauses.append(counted(errors, "error"))
        if self.changes is not None:
            clauses.append(counted(len(self.changes), "change"))
        if self.trials == ():
            clauses.append("no problem has vary")
        elif self.trials:
            draws = counted(sum(trial.draws for trial in self.trials), "variant")
            clauses.append(f"{draws} of {counted(len(self.trials), 'problem')}")
        return "; ".join(clauses)

    def text(self, *, unchecked: bool = False, errors: bool = True) -> str:
        """List what needs a reviewer's eye, as `file:line: message`, and count the rest."""
        # A document's control characters must not reach the terminal.
        lines = (
            "".join(c if c.isprintable() else " " for c in line) for line in self._lines(unchecked, errors)
        )
        return "\n".join([*lines, self.summary()]) + "\n"

    def _lines(self, unchecked: bool, errors: bool) -> Iterator[str]:
        listed = self.having("wrong", "doubtful", *["unchecked"] * unchecked)
        listed = [finding for finding in listed if errors or finding.kind != "error"]
        listed = [finding for finding in listed if finding.kind != "given"]
        files = {file: rank for rank, file in enumerate(dict.fromkeys(each.file for each in listed))}
        for finding in sorted(listed, key=lambda each: (files[each.file], each.line)):
            word = "error" if finding.kind == "error" else finding.verdict
            quoted = _quoted(finding) if word == "unchecked" else ""
            yield f"{Place(finding.file, finding.line)}: {word}: {finding.message}{quoted}"
        for change in self.changes or ():
            yield f"{Place(change.file, change.line)}: changed: {change}"
        for trial in self.trials or ():
            yield f"{Place(trial.file, trial.line)}: variants of problem {trial.problem}: {trial}"
            yield from (f"    {spread.name}: {spread}" for spread in trial.answers)

    def to_dict(self) -> dict[str, Any]:
        keys = ("file", "line", "source", "verdict", "message", "kind", "problem", "value")
        data: dict[str, Any] = {
            "format": FORMAT,
            "equations": [_picked(finding, *keys) for finding in self.findings if finding.numeric],
        }
        if self.changes is not None:
            told = ("file", "line", "problem", "name", "change", "message")
            data["changes"] = [
                _picked(each, *told) | {"reaches": list(each.reaches)} for each in self.changes
            ]
        if self.trials is not None:
            data["variants"] = list(map(_trial_data, self.trials))
        return data

    def json(self) -> str:
        return json.dumps(self.to_dict(), indent=1) + "\n"


def _quoted(finding: Finding) -> str:
    text = " ".join((to_text(finding.node) if finding.node else finding.source).split())
    return f": {text[: _QUOTED - 1]}…" if len(text) > _QUOTED else f": {text}" * bool(text)


def _picked(record: object, *keys: str) -> dict[str, Any]:
    return {key: getattr(record, key) for key in keys}


def _trial_data(trial: Trial) -> dict[str, Any]:
    answers = {
        spread.name: {"low": spread.low.size, "high": spread.high.size, "unit": unit_text(spread.low.unit)}
        | _picked(spread, "low_givens", "high_givens")
        for spread in trial.answers
    }
    counts = ("draws", "different", "rejected", "errors", "failed")
    return _picked(trial, "file", "line", "problem", *counts) | {"answers": answers}
