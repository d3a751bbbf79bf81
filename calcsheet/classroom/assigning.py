"""`assign`: draw each student's numbers, print their sheet and key, and record what they were given."""

from __future__ import annotations

import json
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.authoring.draws import NoDrawError
from calcsheet.classroom import record
from calcsheet.classroom.folder import (
    MERGED,
    RESPONSES,
    retire,
    sources,
    write_merged,
    write_record,
    write_tables,
)
from calcsheet.classroom.record import Assignment, Hand
from calcsheet.classroom.roster import Student, listed, students_of
from calcsheet.classroom.sheets import DEFAULT_SEED, ProblemSet, dealt, difference, printed
from calcsheet.classroom.workers import Workers, blamed
from calcsheet.errors import CalcsheetError, CalcsheetWarning, InputError, Place, ProblemError
from calcsheet.model.blocks import keyed_answers
from calcsheet.publish.document import Files
from calcsheet.publish.write import write_files

# Below this share of draws passing, the author hears of it.
_FEW_PASS = 0.05


class Assigned(Struct, frozen=True):
    """The students who have a sheet, and the faults of those who have none."""

    folder: Path
    assignment: Assignment
    students: tuple[Student, ...]
    faults: tuple[CalcsheetError, ...]

    def __str__(self) -> str:
        count = len(self.students)
        hands = Counter(repr(self.assignment.hands[student.id]) for student in self.students)
        sharing = sum(each for each in hands.values() if each > 1)
        lines = [
            f"wrote sheets and keys for {count} student{'s' * (count != 1)} in {self.folder}",
            f"{sharing} of them have the same numbers as someone else; more values in vary would part them"
            if sharing
            else "",
            f"print {self.folder / MERGED}; then fill in {self.folder / RESPONSES}, and run calcsheet grade",
        ]
        return "\n".join(filter(None, lines))


class _Drawn(NamedTuple):
    """A student's numbers, each problem's count of rejected draws, and the answers that are formulas."""

    hand: Hand
    rejected: dict[str, int]
    formulas: list[str]


def _change(problems: ProblemSet, student: Student, hand: Hand) -> str:
    return difference(hand, [variant.solution for variant in problems.variants(student)])


def _served(problems: ProblemSet, student: Student) -> tuple[_Drawn, Files]:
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
    return _Drawn(hand, rejected, formulas), printed(problems.manual, student, solutions)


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


def _check_numbers(workers: Workers, earlier: Assignment, problems: ProblemSet, folder: Path) -> None:
    """See, before any file is touched, that everyone on record would get the same numbers again."""
    calls = [(problems, student, earlier.hands[student.id]) for student in earlier.students]
    for student, change in zip(earlier.students, workers.each(_change, calls), strict=True):
        if change:
            raise _conflict(folder, f"for student {student.id}, {change}")


def _check_repeatable(workers: Workers, problems: ProblemSet, student: Student, hand: Hand) -> None:
    (change,) = workers.each(_change, [(problems, student, hand)])
    if change and isinstance(change, str):
        raise ProblemError(
            f"the same givens gave other numbers when they were worked again, so they cannot be marked: {change}",
            hint="take random values from vary, not from the problem's body",
        )


def _serve_all(
    workers: Workers,
    problems: ProblemSet,
    students: Sequence[Student],
    folder: Path,
    starting: Callable[[], None],
    done: Callable[[], None],
) -> tuple[dict[Student, _Drawn], list[CalcsheetError]]:
    """Write each sheet and key as it comes. `starting` is called just before the first is written."""
    draws: dict[Student, _Drawn] = {}
    faults, started = [], False
    outcomes = workers.each(_served, [(problems, student) for student in students])
    for student, outcome in zip(students, outcomes, strict=True):
        if isinstance(outcome, NoDrawError):
            raise outcome
        if isinstance(outcome, CalcsheetError):
            faults.append(blamed(outcome, student, "sheet"))
        else:
            drawn, files = outcome
            if not started:
                _check_repeatable(workers, problems, student, drawn.hand)
                starting()
                started = True
            try:
                write_files(folder, files)
                draws[student] = drawn
            except CalcsheetError as fault:
                faults.append(blamed(fault, student, "sheet"))
        done()
    if not draws:
        faults[0].message += f"; nor has any other of the {len(students)}" if len(students) > 1 else ""
        raise faults[0]
    return draws, faults


def _with_students(head: Assignment, draws: Mapping[Student, _Drawn], kept: Assignment | None) -> Assignment:
    """A sheet that has been handed out can still be marked when its student has left the roster."""
    hands = {student.id: drawn.hand for student, drawn in draws.items()}
    others = [student for student in kept.students if student.id not in hands] if kept else []
    if others:
        _warn(f"students who had a sheet before stay on record, though they get none now: {listed(others)}")
    return replace(head, students=(*draws, *others), hands={**(kept.hands if kept else {}), **hands})


def _as_recorded(settings: dict[str, Any]) -> dict[str, Any]:
    """Make settings plain data, which can go to a worker and into the record, and holds from any folder."""
    if settings.get("templates"):
        settings["templates"] = Path(settings["templates"]).resolve()
    return dict(json.loads(json.dumps(settings, default=str)))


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
    The seed, `only` and `givens` are by default those that the folder was assigned with.
    """
    folder, students = Path(folder), students_of(roster)
    earlier = record.open_assignment(folder) if (folder / record.FILE).exists() else None
    if seed is None:
        seed = earlier.seed if earlier else DEFAULT_SEED
    fixed = {name: str(value) for name, value in (givens or {}).items()}
    kept = earlier if earlier and earlier.students and not replace else None
    path = Path(problems).resolve()
    # Replacing keeps the choices too, so that a mended key has the same givens, unless it picks problems anew.
    if earlier and (kept or (not only and set(earlier.sources) & set(sources(path, folder)))):
        only, fixed = only or earlier.only, fixed or dict(earlier.fixed)
    options = _as_recorded({**(kept.settings if kept else {}), **(settings or {})})
    chosen = ProblemSet(path, tuple(only), str(seed), fixed, options)
    head = Assignment(
        sources(chosen.path, folder), chosen.seed, fixed, options, chosen.digests(), (), {}, chosen.only
    )

    def starting() -> None:
        if earlier and not kept:
            retire(folder, earlier)
        # If the run is interrupted, the next one finds the seed here.
        if not kept:
            write_record(folder, head)

    with Workers.for_class(len(students), executor, jobs) as workers:
        if kept:
            _check_alike(kept, chosen, students, folder)
            _check_numbers(workers, kept, chosen, folder)
        draws, faults = _serve_all(workers, chosen, students, folder, starting, done)
    _remark_on(chosen, list(draws.values()))
    assignment = _with_students(head, draws, kept)
    write_record(folder, assignment)
    write_tables(folder, assignment, earlier)
    write_merged(folder, draws, duplex)
    return Assigned(folder, assignment, tuple(draws), tuple(faults))
