"""`assign`: draw everyone's numbers, record them, then print the sheets and keys."""

from __future__ import annotations

import contextlib
import io
import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from calcsheet.authoring.draws import NoDrawError
from calcsheet.classroom import record
from calcsheet.classroom.record import Assignment, Hand
from calcsheet.classroom.roster import Student, listed, students_of
from calcsheet.classroom.sheets import DEFAULT_SEED, ProblemSet, dealt, difference, printed
from calcsheet.classroom.workers import Workers, blamed
from calcsheet.errors import CalcsheetError, CalcsheetWarning, InputError, Place
from calcsheet.model.blocks import keyed_answers
from calcsheet.model.files import read_bytes
from calcsheet.model.tabular import csv_bytes
from calcsheet.publish.write import write_files

MERGED = "sheets.pdf"
# Below this share of draws passing, the author hears of it.
_FEW_PASS = 0.05


@dataclass(frozen=True, slots=True)
class Assigned:
    """The students who have a sheet, and the faults of those who have none."""

    folder: Path
    assignment: Assignment
    students: tuple[Student, ...]
    faults: tuple[CalcsheetError, ...]

    def __str__(self) -> str:
        count = len(self.students)
        lines = [f"wrote sheets and keys for {count} student{'s' * (count != 1)} in {self.folder}"]
        lines += [f"print {self.folder / MERGED}"] if count else []
        lines += [f"then fill in {self.folder / 'responses.csv'}, and run calcsheet grade"] if count else []
        return "\n".join(lines)


class _Drawn(NamedTuple):
    """A student's numbers, how they differ from those on record, and what is worth telling the author."""

    hand: Hand
    change: str
    rejected: dict[str, int]
    formulas: list[str]


def _drawn(problems: ProblemSet, student: Student, earlier: Hand | None) -> _Drawn:
    variants = problems.variants(student)
    solutions = [variant.solution for variant in variants]
    hand = {solution.id: dealt(solution) for solution in solutions}
    formulas = [
        f"{name} of problem {solution.id}"
        for solution in solutions
        for name in keyed_answers(solution.record)
        if name not in hand[solution.id].answers
    ]
    rejected = {variant.solution.id: variant.rejected for variant in variants}
    return _Drawn(hand, difference(earlier, solutions) if earlier else "", rejected, formulas)


def _warn(message: str) -> None:
    warnings.warn(message, CalcsheetWarning, stacklevel=3)


def _remark_on(problems: ProblemSet, draws: Sequence[_Drawn]) -> None:
    if same := [each.id for each in problems.manual if not each.vary.keys() - problems.fixed.keys()]:
        _warn(f"nothing varies in problem {', '.join(same)}, so everyone has the same numbers there")
    rejected: Counter[str] = Counter()
    for each in draws:
        rejected.update(each.rejected)
    for id, count in rejected.items():
        if len(draws) < _FEW_PASS * (count + len(draws)):
            _warn(f"few draws of problem {id} pass its requirements: 1 in {1 + count / len(draws):.0f}")
    for formula in dict.fromkeys(formula for each in draws for formula in each.formulas):
        _warn(f"the answer {formula} is a formula, so it is left for you to mark")


def _conflict(folder: Path, change: str) -> InputError:
    return InputError(
        f"holds an assignment with other numbers: {change}",
        hint="choose another folder with -o; or, to put new sheets and keys in place of these, add --replace",
        place=Place(str(folder)),
    )


def _check_alike(
    earlier: Assignment, problems: ProblemSet, students: Sequence[Student], folder: Path
) -> None:
    if earlier.seed != problems.seed:
        raise _conflict(folder, f"its seed is {earlier.seed!r}")
    if set(earlier.problems) != {problem.id for problem in problems.manual}:
        raise _conflict(folder, f"its problems are {', '.join(earlier.problems)}")
    if earlier.fixed != problems.fixed:
        fixed = ", ".join(f"{name}={value}" for name, value in earlier.fixed.items())
        raise _conflict(folder, f"it was made with {f'--set {fixed}' if fixed else 'no --set'}")
    # A spreadsheet drops leading zeros, and that would make a new student of an old one.
    known = {id.lstrip("0").casefold(): id for id in earlier.hands.keys() - {each.id for each in students}}
    for student in students:
        if student.id not in earlier.hands and (old := known.get(student.id.lstrip("0").casefold())):
            raise _conflict(folder, f"it has the student {old!r}, whom the roster calls {student.id!r}")


def _draw_all(
    workers: Workers,
    problems: ProblemSet,
    students: Sequence[Student],
    hands: Mapping[str, Hand],
    folder: Path,
) -> tuple[dict[str, Hand], list[CalcsheetError]]:
    draws, faults = {}, []
    outcomes = workers.each(_drawn, [(problems, student, hands.get(student.id)) for student in students])
    for student, outcome in zip(students, outcomes, strict=True):
        if isinstance(outcome, NoDrawError):
            raise outcome
        if isinstance(outcome, CalcsheetError):
            faults.append(blamed(outcome, student, "sheet"))
        elif outcome.change:
            raise _conflict(folder, f"for student {student.id}, {outcome.change}")
        else:
            draws[student.id] = outcome
    if not draws:
        faults[0].message += f"; nor has any other of the {len(students)}" if len(students) > 1 else ""
        raise faults[0]
    _remark_on(problems, list(draws.values()))
    return {id: each.hand for id, each in draws.items()}, faults


def _sources(path: Path, folder: Path) -> tuple[str, ...]:
    """Give the ways back to the problems: one for when both have moved together, one for when only the folder has."""
    try:
        return Path(os.path.relpath(path, folder.resolve())).as_posix(), path.as_posix()
    except ValueError:  # They are on different drives.
        return (path.as_posix(),)


def _blank(assignment: Assignment) -> bytes:
    return csv_bytes(
        [("student", "problem", "name", "response"), *((*row[:3], "") for row in assignment.rows())]
    )


def _write_record(folder: Path, assignment: Assignment, earlier: Assignment | None) -> None:
    key = [(*row[:3], *row[3]) for row in assignment.rows()]
    files = {"key.csv": csv_bytes([("student", "problem", "name", "value", "unit"), *key])}
    responses, blank = folder / "responses.csv", _blank(assignment)
    was_blank = _blank(earlier) if earlier else blank
    if not responses.exists() or read_bytes(responses) == was_blank:
        files[responses.name] = blank
    elif earlier is None or blank != was_blank:
        files["responses.blank.csv"] = blank
        _warn(f"{responses} is in use and is left as it is; responses.blank.csv has a row for every answer")
    write_files(folder, files | {record.FILE: record.record_bytes(assignment)})


def _retire(folder: Path, earlier: Assignment) -> None:
    """Keep the old record, and remove the old sheets, so that none is handed out by mistake."""
    write_files(folder, {"assignment.previous.json": read_bytes(folder / record.FILE)})
    for student in earlier.students:
        for kind in ("sheets", "keys"):
            with contextlib.suppress(OSError):
                (folder / kind / student.pdf).unlink()
    with contextlib.suppress(OSError):
        (folder / MERGED).unlink()


def _merged(files: Iterable[Path], duplex: bool) -> bytes:
    import pypdfium2

    buffer = io.BytesIO()
    with contextlib.closing(pypdfium2.PdfDocument.new()) as merged:
        for file in files:
            with contextlib.closing(pypdfium2.PdfDocument(read_bytes(file))) as sheet:
                merged.import_pages(sheet)
                if duplex and len(sheet) % 2:
                    merged.new_page(*sheet.get_page_size(0)).close()
        merged.save(buffer)
    return buffer.getvalue()


def _print_all(
    workers: Workers,
    problems: ProblemSet,
    students: Sequence[Student],
    hands: Mapping[str, Hand],
    folder: Path,
    done: Callable[[], None],
) -> tuple[list[Student], list[CalcsheetError]]:
    served, faults = [], []
    outcomes = workers.each(printed, [(problems, student, hands[student.id]) for student in students])
    for student, outcome in zip(students, outcomes, strict=True):
        try:
            if isinstance(outcome, CalcsheetError):
                raise outcome
            write_files(folder, {f"sheets/{student.pdf}": outcome[0], f"keys/{student.pdf}": outcome[1]})
            served.append(student)
        except CalcsheetError as fault:
            faults.append(blamed(fault, student, "sheet"))
        done()
    return served, faults


def assign(
    problems: str | Path,
    roster: str | Path | Iterable[Student | str],
    folder: str | Path = "assignment",
    *,
    seed: str | int | None = None,
    only: Sequence[str] = (),
    givens: Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
    duplex: bool = False,
    replace: bool = False,
    executor: Executor | None = None,
    jobs: int | None = 1,
    done: Callable[[], None] = lambda: None,
) -> Assigned:
    """Write each student's sheet and key, the merged sheets, key.csv, a blank responses.csv and the record.

    The work goes to `executor` if there is one, else to `jobs` processes (None for every core). A folder that
    holds other numbers is refused, unless `replace` is set. `done` is called as each student is finished.
    """
    folder, students = Path(folder), students_of(roster)
    earlier = record.open_assignment(folder) if (folder / record.FILE).exists() else None
    if seed is None:
        seed = earlier.seed if earlier else DEFAULT_SEED
    fixed = {name: str(value) for name, value in (givens or {}).items()}
    options = dict(settings or {})
    if options.get("templates"):
        options["templates"] = str(Path(options["templates"]).resolve())
    chosen = ProblemSet(Path(problems).resolve(), tuple(only), str(seed), fixed, options)
    digests = chosen.digests()
    kept = None if replace else earlier
    if kept:
        _check_alike(kept, chosen, students, folder)
    with Workers.for_class(len(students), executor, jobs) as workers:
        hands, faults = _draw_all(workers, chosen, students, kept.hands if kept else {}, folder)
        drawn = [student for student in students if student.id in hands]
        # A sheet that has been handed out can still be marked when its student has left the roster.
        others = [student for student in kept.students if student.id not in hands] if kept else []
        if others:
            _warn(
                f"students who had a sheet before stay on record, though they get none now: {listed(others)}"
            )
        every = {**(kept.hands if kept else {}), **hands}
        sources = _sources(chosen.path, folder)
        assignment = Assignment(sources, chosen.seed, fixed, options, digests, (*drawn, *others), every)
        if earlier and replace:
            _retire(folder, earlier)
        _write_record(folder, assignment, earlier)
        served, failures = _print_all(workers, chosen, drawn, hands, folder, done)
    if served:
        write_files(folder, {MERGED: _merged((folder / "sheets" / each.pdf for each in served), duplex)})
    return Assigned(folder, assignment, tuple(served), (*faults, *failures))
