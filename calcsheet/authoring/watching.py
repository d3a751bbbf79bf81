"""Rebuild a manual as its files are saved, working again only the problems that an edit can have changed.

Every file is run again each time, which is quick, since a problem is not worked until it is called.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.authoring.dependencies import Survey, digest, files_under
from calcsheet.authoring.manual import Manual
from calcsheet.authoring.problem import Problem
from calcsheet.authoring.selection import selected
from calcsheet.authoring.solution import Solution
from calcsheet.errors import CalcsheetError, CalcsheetWarning
from calcsheet.model.settings import Settings
from calcsheet.publish.html import Printed, html_page
from calcsheet.publish.write import publish

# Milliseconds: the quiet that ends an editor's burst of writes, and the time between looks at the files.
_QUIET, _LOOK = 25, 500


class Rebuilt(Struct, frozen=True):
    """`page` is None where there is nothing better to show than the last one. `worked` lists problems' ids."""

    page: str | None
    errors: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    worked: tuple[str, ...] = ()


class _Kept(Struct, frozen=True):
    fingerprint: Hashable
    files: Mapping[Path, Hashable]
    solution: Solution
    warnings: tuple[str, ...]


class Watch(Struct):
    """The state between rebuilds. Of a folder of manuals, the one that was edited last is shown."""

    path: Path
    only: Sequence[str] = ()
    givens: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    _kept: dict[tuple[Path, str], _Kept] = field(default_factory=dict)
    _seen: dict[Path, Hashable] = field(default_factory=dict)
    _templates: Path | None = None
    _printed: dict[Hashable, Printed] = field(default_factory=dict)
    _shown: tuple[Manual, list[Solution]] | None = None

    def rebuilds(self, stop: Any = None) -> Iterator[Rebuilt]:
        """Build now, and after each save until the event `stop` is set."""
        import watchfiles

        yield self.rebuild()
        folders = {folder for file in (self.path, *self._seen) if (folder := file.parent).is_dir()}
        # Events make it prompt. Looking now and then finds what raises none: a new folder, a network drive.
        for _ in watchfiles.watch(
            *folders,
            recursive=False,
            step=_QUIET,
            rust_timeout=_LOOK,
            yield_on_timeout=True,
            stop_event=stop,
            ignore_permission_denied=True,
        ):
            if self._survey().digests != self._seen:
                yield self.rebuild()

    def rebuild(self) -> Rebuilt:
        survey = self._survey()
        edited = [file for file, now in survey.digests.items() if self._seen and self._seen.get(file) != now]
        self._seen = dict(survey.digests)
        with _recorded() as noted:
            try:
                manual = self._chosen(selected(self.path, self.only, self.givens, self.settings), edited)
                self._templates = manual.settings.templates
                rebuilt = self._built(manual, survey, moved_too=False)
            except CalcsheetError as fault:
                rebuilt = Rebuilt(None, (str(fault),))
            except Exception as error:
                # The next save may well be one that builds.
                hint = "hint: run `calcsheet --debug build` to see where"
                rebuilt = Rebuilt(None, (f"calcsheet failed: {type(error).__name__}: {error}\n{hint}",))
        # What this build was the first to read is watched from now on.
        self._seen = {file: self._seen.get(file, now) for file, now in self._survey().digests.items()} | {
            file: then for file, then in self._seen.items() if then != digest(file)
        }
        return replace(rebuilt, warnings=tuple(dict.fromkeys((*rebuilt.warnings, *noted()))))

    def write(self, folder: Path, formats: Sequence[str]) -> None:
        """Write the files of what was last shown."""
        if self._shown is not None:
            manual, solutions = self._shown
            document = manual.composed(solutions)
            publish(document, lambda: [each.to_dict() for each in solutions], folder, manual.name, formats)

    def _survey(self) -> Survey:
        read = [file for kept in self._kept.values() for file in kept.files]
        return Survey(self.path, [*read, *(files_under(self._templates) if self._templates else ())])

    def _chosen(self, manuals: list[Manual], edited: list[Path]) -> Manual:
        def rank(manual: Manual) -> tuple[int, bool]:
            holds_edit = any(file.is_relative_to(manual.path) for file in edited)
            shown = self._shown is not None and self._shown[0].path == manual.path
            return 1 + len(manual.path.parts) if holds_edit else 0, shown

        return max(manuals, key=rank)

    def _built(self, manual: Manual, survey: Survey, moved_too: bool) -> Rebuilt:
        errors, worked, kept = [str(fault) for fault in manual.faults], [], []
        if errors and self._shown is not None:
            return Rebuilt(None, tuple(errors))
        moved = False
        for problem in manual:
            # The title page's words do not enter the working.
            settings = replace(problem.settings, title="", author="", course="", date="")
            fingerprint = (survey.fingerprint(problem.body.place), settings)
            last = self._kept.get((manual.path, problem.id))
            elsewhere = last is not None and last.solution.record.place != problem.body.place
            if (
                last is None
                or last.fingerprint != fingerprint
                or any(digest(file) != then for file, then in last.files.items())
                or (elsewhere and (moved_too or last.warnings))
            ):
                worked.append(problem.id)
                try:
                    last = self._kept[manual.path, problem.id] = self._worked(problem, fingerprint)
                except CalcsheetError as fault:
                    errors.append(str(fault))
            else:
                moved |= elsewhere
            kept += [last] if last else []
        solutions = [each.solution for each in kept]
        page = None
        with _recorded() as noted:
            try:
                document = replace(manual, whole=manual.whole and not errors).composed(solutions)
                page = html_page(document, manual.name, self._printed_like(manual.settings))
            except CalcsheetError as fault:
                errors.append(str(fault))
        if moved and not moved_too and (page is None or noted()):
            # A message must give the lines as they are now, which a kept problem does not know.
            again = self._built(manual, survey, moved_too=True)
            return replace(again, worked=(*worked, *again.worked))
        if page is not None:
            self._shown = manual, solutions
        notes = (*(note for each in kept for note in each.warnings), *noted())
        return Rebuilt(page, tuple(errors), notes, tuple(worked))

    def _printed_like(self, settings: Settings) -> Printed:
        """Give the blocks of the last page, if it had the same settings and templates."""
        files = files_under(settings.templates) if settings.templates else ()
        look = settings, frozenset((file, digest(file)) for file in files)
        self._printed = {look: self._printed.get(look, {})}
        return self._printed[look]

    def _worked(self, problem: Problem, fingerprint: Hashable) -> _Kept:
        own = {name: text for name, text in self.givens.items() if name in problem.body.signature.parameters}
        with _recorded() as noted:
            solution = problem.solve(own)
            solution.layout  # noqa: B018
        return _Kept(fingerprint, {file: digest(file) for file in solution.files}, solution, noted())


@contextmanager
def _recorded() -> Iterator[Callable[[], tuple[str, ...]]]:
    """Hold warnings back, and give a function that lists them."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", CalcsheetWarning)
        yield lambda: tuple(
            f"{each.message}"
            if each.category is CalcsheetWarning
            else f"{each.filename}:{each.lineno}: {each.message}"
            for each in caught
        )
