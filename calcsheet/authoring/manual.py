"""A manual: the problems of a file or a folder, in order, with their settings."""

from __future__ import annotations

import fnmatch
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.authoring import manifest
from calcsheet.authoring.modules import Folder
from calcsheet.authoring.problem import Problem
from calcsheet.authoring.solution import MissingError, Solution
from calcsheet.errors import CalcsheetError, InputError, ManyErrors, Place, nearest
from calcsheet.model.settings import Settings

if TYPE_CHECKING:
    from calcsheet.publish.document import Document

_HOMEWORK = "__calcsheet_homework__"
_NOT_PROBLEMS = ("build", "venv", "node_modules", "site-packages")


class Manual(Struct, frozen=True, eq=False):
    """`faults` are those of files that could not be loaded. It is `whole` unless problems were picked out."""

    name: str
    path: Path
    settings: Settings
    chapters: tuple[tuple[str, tuple[Problem, ...]], ...]
    book: bool = False
    homework: bool = False
    whole: bool = True
    faults: tuple[CalcsheetError, ...] = ()

    def __iter__(self) -> Iterator[Problem]:
        return (problem for _, problems in self.chapters for problem in problems)

    def __len__(self) -> int:
        return sum(len(problems) for _, problems in self.chapters)

    def __contains__(self, id: object) -> bool:
        return any(id in (problem.id, problem) for problem in self)

    def __getitem__(self, id: str) -> Problem:
        for problem in self:
            if problem.id == str(id):
                return problem
        hint = nearest(str(id), (problem.id for problem in self))
        raise MissingError(f"{self.name} has no problem {id!r}", hint=hint)

    def __repr__(self) -> str:
        return f"<Manual {self.name}: {', '.join(problem.id for problem in self)}>"

    def with_settings(self, **changes: Any) -> Manual:
        settings = manifest.changed(self.settings, changes)
        chapters = tuple(
            (title, tuple(replace(each, settings=settings) for each in problems))
            for title, problems in self.chapters
        )
        return replace(self, settings=settings, chapters=chapters)

    def only(self, ids: Sequence[str]) -> Manual:
        """Keep the problems with these ids. Chapters keep their numbers."""
        chapters = tuple(
            (title, tuple(each for each in problems if each.id in ids)) for title, problems in self.chapters
        )
        return replace(self, chapters=chapters, whole=False, book=False)

    def solve(
        self, givens: Mapping[str, Any] | None = None, done: Callable[[], None] = lambda: None
    ) -> list[Solution]:
        """Work every problem, with those of the givens that it has. Every fault is reported, not just the first."""
        solutions, faults = [], list(self.faults)
        for problem in self:
            own = {
                name: value
                for name, value in (givens or {}).items()
                if name in problem.body.signature.parameters
            }
            try:
                solutions.append(problem.solve(own))
                solutions[-1].layout  # noqa: B018
            except CalcsheetError as fault:
                faults.append(fault)
            done()
        ManyErrors.raise_any(faults)
        return solutions

    def composed(self, solutions: Sequence[Solution]) -> Document:
        """Put solutions of this manual's problems into its chapters."""
        from calcsheet.publish.compose import compose

        sheets = {solution.id: solution.layout.sheet for solution in solutions}
        chapters = [
            (title, [sheets[each.id] for each in problems if each.id in sheets])
            for title, problems in self.chapters
        ]
        return compose(chapters, self.settings, book=self.book, homework=self.homework, whole=self.whole)

    def build(
        self,
        folder: str | Path = "build",
        formats: Sequence[str] = ("pdf", "tex"),
        givens: Mapping[str, Any] | None = None,
        done: Callable[[], None] = lambda: None,
    ) -> list[Path]:
        """Write NAME.pdf and the other formats. If any problem has a fault, nothing is written."""
        from calcsheet.publish.write import publish

        solutions = self.solve(givens, done)
        return publish(
            self.composed(solutions),
            lambda: [each.to_dict() for each in solutions],
            Path(folder),
            self.name,
            formats,
        )

    def document(self, **changes: Any) -> Document:
        manual = self.with_settings(**changes)
        return manual.composed(manual.solve())


def homework(name: str = "", course: str = "", date: object = "", title: str = "", **settings: Any) -> None:
    """Head a single file's sheet with a student's name, course and date. Other keywords are settings."""
    heading = {"student": name, "course": course, "date": str(date), "title": title}
    changes = {key: value for key, value in heading.items() if value} | settings
    manifest.changed(Settings(), changes)
    sys._getframe(1).f_globals[_HOMEWORK] = changes


def natural(text: str) -> list[tuple[int, int, str]]:
    """Sort 3-2 before 3-10."""
    return [
        (0, int(part), "") if part.isdecimal() else (1, 0, part.casefold())
        for part in re.findall(r"\d{1,50}|\D+", text)
    ]


def is_visible(path: Path) -> bool:
    return (
        not path.name.startswith((".", "_"))
        and path.name not in _NOT_PROBLEMS
        and not (path / "pyvenv.cfg").exists()
    )


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(filter(is_visible, folder.iterdir()), key=lambda path: natural(path.name))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", place=Place(str(folder))) from None


def problem_files(folder: Path, *, deep: bool) -> list[Path]:
    """List a manual's files. Those whose names start with _ are only for importing."""
    files = [path for path in _entries(folder) if path.suffix == ".py" and path.is_file()]
    for path in _entries(folder) if deep else ():
        if path.is_dir() and not path.is_symlink() and not (path / manifest.FILE).exists():
            files += problem_files(path, deep=True)
    return files


def manual_paths(path: Path) -> list[Path]:
    """Find the manuals at a path: itself, or the folders in it."""
    if not path.exists():
        siblings = [each.name for each in _entries(path.parent)] if path.parent.is_dir() else []
        raise InputError(
            "there is no such file or folder", hint=nearest(path.name, siblings), place=Place(str(path))
        )
    if path.is_file():
        if path.name == manifest.FILE:
            return [path.parent]
        if path.suffix != ".py":
            raise InputError(
                "is not a problem file", hint="give a .py file or a folder of them", place=Place(str(path))
            )
        return [path]
    folders = [each for each in _entries(path) if each.is_dir()]
    inner = [each for each in folders if (each / manifest.FILE).exists() or problem_files(each, deep=False)]
    if (path / manifest.FILE).exists() or not inner:
        return [path]
    return [path, *inner] if problem_files(path, deep=False) else inner


def _picked(
    patterns: Sequence[str], left: dict[str, Problem], every: list[str], file: Path | None
) -> list[Problem]:
    picked = []
    for pattern in patterns:
        ids = [pattern] if pattern in every else [id for id in every if fnmatch.fnmatchcase(id, pattern)]
        if not ids and file is not None:
            place = manifest.place_of(file, re.escape(pattern))
            raise InputError(f"there is no problem {pattern!r}", hint=nearest(pattern, every), place=place)
        picked += [left.pop(id) for id in ids if id in left]
    return picked


def opened(path: Path, folder: Folder | None = None) -> Manual:
    """Load one manual, keeping the faults of its files to be reported together."""
    single = path.is_file()
    root = path.parent if single else path
    contents = manifest.read_manifest(root)
    folder = folder or Folder(root)
    found: dict[str, Problem] = {}
    faults: list[CalcsheetError] = []
    changes: dict[str, Any] = {}
    for file in [path] if single else problem_files(root, deep=contents.file is not None):
        try:
            changes |= vars(folder.module(file)).get(_HOMEWORK, {})
        except CalcsheetError as fault:
            faults += [] if str(fault) in map(str, faults) else [fault]
            continue
        for problem in folder.problems[file]:
            if (first := found.setdefault(problem.id, problem)) is not problem:
                message = f"the id {problem.id!r} is already that of the problem at {first.body.place}"
                faults.append(
                    InputError(message, hint="give each problem its own id", place=problem.body.place)
                )
    # One file keeps the order in which it was written.
    every = list(found) if single else sorted(found, key=natural)
    strict = None if single or faults else contents.file
    ordered = _picked(contents.order, found, every, strict)
    left = {problem.id: problem for problem in (*ordered, *(found[id] for id in every if id in found))}
    every = list(left)
    chapters = [
        (title, tuple(_picked(ids, left, every, strict)))
        for title, ids in (() if single else contents.chapters)
    ]
    chapters += [("", tuple(left.values()))] if left else []
    name = path.stem if single else path.resolve().name
    if not single and not contents.settings.title:
        changes.setdefault("title", name.replace("_", " "))
    is_homework = bool(changes.keys() - {"title"}) or (single and contents.file is None)
    book = not single and not is_homework
    manual = Manual(
        name,
        path,
        contents.settings,
        tuple(chapters),
        book,
        is_homework,
        not (single and contents.file),
        tuple(faults),
    )
    return manual.with_settings(**changes)


def manuals(path: str | Path) -> list[Manual]:
    """Load every manual at a path, with their faults in them."""
    found = []
    for each in manual_paths(Path(path)):
        try:
            found.append(opened(each))
        except CalcsheetError as fault:
            found.append(Manual(each.stem, each, Settings(), (), faults=(fault,)))
    found = [manual for manual in found if len(manual) or manual.faults]
    if not found:
        raise InputError("has no problems", hint="mark a function with @problem", place=Place(str(path)))
    return found


def load(path: str | Path) -> Manual:
    """Load the problems of a file or of a manual's folder. The files are programs, and they are run."""
    first, *others = manuals(path)
    if others and first.path != Path(path):
        names = ", ".join(manual.name for manual in (first, *others))
        raise InputError(f"holds several manuals: {names}", hint="load one of them", place=Place(str(path)))
    ManyErrors.raise_any(first.faults)
    return first
