"""One whole audit: every document and problem at some paths. A fault in one never stops the rest."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.audit.documents import audit_document
from calcsheet.audit.findings import Finding, concatenated, error
from calcsheet.audit.paths import inputs_at, is_program, manual_at
from calcsheet.audit.report import Report
from calcsheet.errors import CalcsheetError, InputError, ManyErrors, Place, nearest

if TYPE_CHECKING:
    from calcsheet.audit.problems.changes import Build, Change, Data
    from calcsheet.audit.problems.variants import Trial
    from calcsheet.authoring.manual import Manual
    from calcsheet.authoring.problem import Problem

# Given a title and an amount of work, it gives a function to call as each piece is done.
Progress: TypeAlias = Callable[[str, int], AbstractContextManager[Callable[[], None]]]


def _silent(_title: str, _total: int) -> AbstractContextManager[Callable[[], None]]:
    return nullcontext(lambda: None)


def audit(
    *paths: str | Path,
    since: Iterable[str | Path] = (),
    variants: int = 0,
    only: Sequence[str] = (),
    progress: Progress = _silent,
) -> Report:
    """Audit documents, files of problems, and folders of both. Problems are programs, and they are run.

    `since` names earlier JSON builds to compare with, `variants` is how many draws to try of each problem
    that has `vary`, and `only` picks problems by id.
    """
    inputs = _inputs(paths)
    survey = _Survey(_builds([since] if isinstance(since, str | Path) else since), variants)
    # What a problem prints must not get into the report.
    with redirect_stdout(sys.stderr):
        manuals = [manual_at(path) for path in inputs if is_program(path)]
        documents = [path for path in inputs if not is_program(path) and not only]
        _see_that_options_apply(manuals, only, bool(survey.builds or variants))
        problems = [(manual, each) for manual in manuals for each in manual if not only or each.id in only]
        work = len(documents) + sum(1 + variants * bool(problem.vary) for _, problem in problems)
        with progress("auditing", work) as done:
            for manual in manuals:
                survey.manual(manual, is_asked_for=manual.path in map(Path, paths))
            for manual, problem in problems:
                survey.problem(manual, problem, done)
                done()
            for path in documents:
                survey.document(path)
                done()
    if not only and not survey.faults:
        survey.removed_problems(manuals)
    return Report(
        tuple(concatenated(survey.findings)),
        tuple(survey.faults),
        tuple(survey.changes) if survey.builds else None,
        tuple(survey.trials) if variants else None,
    )


def _inputs(paths: Iterable[str | Path]) -> list[Path]:
    found: dict[Path, Path] = {}
    faults = []
    for path in paths:
        try:
            for each in inputs_at(Path(path)):
                found.setdefault(each.resolve(), each)
        except CalcsheetError as fault:
            faults.append(fault)
    ManyErrors.raise_any(faults)
    return list(found.values())


def _builds(paths: Iterable[str | Path]) -> list[Build]:
    if not (files := list(map(Path, paths))):
        return []
    from calcsheet.audit.problems.changes import read_build

    return [read_build(file) for path in files for file in sorted(path.glob("*.json")) or [path]]


def _see_that_options_apply(manuals: Sequence[Manual], only: Sequence[str], needs_problems: bool) -> None:
    if needs_problems and not manuals:
        raise InputError("--since and --variants need problems, and these paths hold only documents")
    ids = [problem.id for manual in manuals for problem in manual]
    for wanted in only:
        if wanted not in ids and not any(manual.faults for manual in manuals):
            raise InputError(f"there is no problem {wanted!r}", hint=nearest(wanted, ids))


class _Survey(Struct):
    builds: list[Build]
    variants: int
    findings: list[list[Finding]] = field(default_factory=list)
    faults: list[CalcsheetError] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    trials: list[Trial] = field(default_factory=list)
    taken_in: set[Path] = field(default_factory=set)

    def fault(self, fault: CalcsheetError, place: Place) -> None:
        self.faults.append(fault.at(place))
        self.findings.append([error(fault, place)])

    def document(self, path: Path) -> None:
        try:
            self.findings.append(audit_document(path, self.taken_in))
        except CalcsheetError as fault:
            self.fault(fault, Place(str(path)))

    def manual(self, manual: Manual, *, is_asked_for: bool) -> None:
        place = Place(str(manual.path))
        for fault in manual.faults:
            self.fault(fault, place)
        if is_asked_for and not len(manual) and not manual.faults:
            self.fault(InputError("has no problems", hint="mark a function with @problem"), place)

    def problem(self, manual: Manual, problem: Problem, done: Callable[[], None]) -> None:
        from calcsheet.audit.problems.changes import changes_since
        from calcsheet.audit.problems.solutions import audit_solution
        from calcsheet.audit.problems.variants import tried

        try:
            solution = problem()
            findings = audit_solution(problem, solution)
        except CalcsheetError as fault:
            self.fault(fault, problem.body.place)
        else:
            for change in changes_since(self._earlier(manual, problem), solution) if self.builds else ():
                self.changes.append(change)
                if change.index is not None:
                    findings[change.index] = replace(findings[change.index], changed=str(change))
            self.findings.append(findings)
        if self.variants and problem.vary:
            trial, findings = tried(problem, self.variants, done)
            self.trials.append(trial)
            self.findings.append(findings)

    def _earlier(self, manual: Manual, problem: Problem) -> Data | None:
        """Two manuals may use one id, so a build that bears this manual's name is the only one to look in."""
        builds = [build for build in self.builds if build.path.stem == manual.name] or self.builds
        return next((build.problems[problem.id] for build in builds if problem.id in build.problems), None)

    def removed_problems(self, manuals: Sequence[Manual]) -> None:
        ids = {problem.id for manual in manuals for problem in manual}
        for build in self.builds:
            self.changes += build.removed(ids)
