"""`grade`: see that the problems still give what was assigned, mark everyone, and write the reports."""

from __future__ import annotations

import statistics
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from pathlib import Path

from msgspec import Struct

from calcsheet.classroom.feedback import feedback_pdf
from calcsheet.classroom.marking import Mark, mark_problem
from calcsheet.classroom.record import Assignment, Hand, open_assignment
from calcsheet.classroom.reports import MISSES, Marks, handed_in, points_text, report_files, tallies, total
from calcsheet.classroom.responses import Question, Response, read_responses
from calcsheet.classroom.roster import Student, listed
from calcsheet.classroom.sheets import ProblemSet, difference
from calcsheet.classroom.workers import Workers, blamed
from calcsheet.errors import CalcsheetError, CalcsheetWarning, InputError, Place
from calcsheet.model.files import read_bytes
from calcsheet.publish.write import write_files

_MOST_MISSED = 5


class ChangedError(InputError):
    """The problems no longer give the numbers that the students were given."""


class Graded(Struct, frozen=True):
    """Each student's marks, the tables written, and the faults of the rows and students that were left out."""

    marks: Marks
    files: tuple[Path, ...]
    faults: tuple[CalcsheetError, ...]

    @property
    def totals(self) -> dict[str, float]:
        """The points earned, by the student's id."""
        return {student.id: total(own)[0] for student, own in self.marks.items()}

    def __str__(self) -> str:
        count, present = len(self.marks), handed_in(self.marks)
        lines = [f"marked {count} student{'s' * (count != 1)}"]
        if present:
            mean = statistics.fmean(total(own)[0] for own in present.values())
            possible = points_text(max(total(own)[1] for own in present.values()))
            among = f" among the {len(present)} who responded" if len(present) < count else ""
            lines[0] += f": the mean is {mean:.1f} of {possible} points{among}"
        counted = tallies(self.marks)
        missed = [each for each in counted[:_MOST_MISSED] if each.missed]
        lines += ["missed most:"] if missed else []
        width = max((len(each.problem + each.name) + 1 for each in missed), default=0)
        for each in missed:
            question, share = f"{each.problem} {each.name}", f"{each.missed} of {each.verdicts.total()}"
            kinds = ", ".join(f"{each.verdicts[kind]} {kind}" for kind in MISSES if each.verdicts[kind])
            shared = f'; {each.times} were told "{each.commonest}"' if each.times else ""
            lines.append(f"  {question:{width}}  {share}: {kinds}{shared}")
        if unread := sum(each.verdicts["unreadable"] for each in counted):
            lines.append(f"look at what is unreadable in marks.csv: {unread} response{'s' * (unread != 1)}")
        return "\n".join([*lines, *(f"wrote {file}" for file in self.files)])


def _changed(cause: str) -> ChangedError:
    return ChangedError(
        f"the problems have changed since they were assigned, so nothing was marked: {cause}",
        hint="put them back, or name a copy as they were with --problems; to mend a key, assign with --replace",
    )


def _problems_of(assignment: Assignment, folder: Path, moved: str | Path | None) -> ProblemSet:
    places = [Path(moved)] if moved else [folder / source for source in assignment.sources]
    path = next((each.resolve() for each in places if each.exists()), None)
    if path is None:
        raise InputError(
            f"its problems are not at {' or '.join(map(str, places))}",
            hint="say where they are with --problems",
            place=Place(str(folder)),
        )
    settings = dict(assignment.settings)
    if not Path(settings.get("templates") or "").is_dir():
        del settings["templates"]
    problems = ProblemSet(path, tuple(assignment.problems), assignment.seed, assignment.fixed, settings)
    try:
        problems.digests()
    except CalcsheetError as fault:
        raise _changed(str(fault)) from fault
    return problems


def _marked(
    problems: ProblemSet,
    student: Student,
    hand: Hand,
    responses: Mapping[Question, Response],
    decimal_comma: bool,
) -> list[Mark]:
    try:
        variants = problems.variants(student)
    except CalcsheetError as fault:
        raise _changed(f"for student {student.id}, {fault}") from fault
    if change := difference(hand, [variant.solution for variant in variants]):
        raise _changed(f"for student {student.id}, {change}")
    marks = []
    for problem, variant in zip(problems.manual, variants, strict=True):
        own = {name: response for (id, name), response in responses.items() if id == problem.id}
        marks += mark_problem(problem, variant, own, decimal_comma=decimal_comma)
    return marks


def _remark_on(assignment: Assignment, problems: ProblemSet, marks: Marks) -> None:
    remarks = []
    if edited := [id for id, digest in problems.digests().items() if digest != assignment.problems[id]]:
        remarks.append(
            f"the file of problem {', '.join(edited)} has changed since it was assigned, but every student's givens "
            "and answers are the same; its tolerances and points are taken as they are now"
        )
    present = handed_in(marks)
    if silent := [student for student in marks if student not in present]:
        remarks.append(f"there are no responses from {listed(silent)}")
    for remark in remarks:
        warnings.warn(remark, CalcsheetWarning, stacklevel=3)


def _write_reports(folder: Path, marks: Marks, responses: Path) -> list[Path]:
    files = report_files(marks, folder.resolve().name)
    # Marks may have been changed by hand.
    if (earlier := folder / "marks.csv").is_file() and (data := read_bytes(earlier)) != files[earlier.name]:
        files["marks.previous.csv"] = data
    if responses.resolve() in [(folder / name).resolve() for name in files]:
        raise InputError("would be overwritten by a report", hint="rename it", place=Place(str(responses)))
    return write_files(folder, files)


def _write_feedback(
    workers: Workers, problems: ProblemSet, marks: Marks, folder: Path, done: Callable[[], None]
) -> list[CalcsheetError]:
    faults, students = [], [student for student, own in marks.items() if own]
    outcomes = workers.each(feedback_pdf, [(problems, student, marks[student]) for student in students])
    for student, outcome in zip(students, outcomes, strict=True):
        try:
            if isinstance(outcome, CalcsheetError):
                raise outcome
            write_files(folder, {f"feedback/{student.pdf}": outcome})
        except CalcsheetError as fault:
            faults.append(blamed(fault, student, "new feedback sheet"))
        done()
    return faults


def grade(
    folder: str | Path,
    responses: str | Path,
    *,
    problems: str | Path | None = None,
    feedback: bool = True,
    executor: Executor | None = None,
    jobs: int | None = 1,
    done: Callable[[], None] = lambda: None,
) -> Graded:
    """Mark a table of responses, and write marks.csv, totals.csv, summary.csv and feedback sheets in the folder.

    `problems` is where they are now, if they have moved. The other keywords are as for `assign`.
    """
    folder, assignment = Path(folder), open_assignment(folder)
    if not assignment.students:
        raise InputError("was left unfinished", hint="run calcsheet assign again", place=Place(str(folder)))
    if not assignment.rows():
        raise InputError("has no answers to mark", hint="box them with answer(…)", place=Place(str(folder)))
    chosen = _problems_of(assignment, folder, problems)
    read = read_responses(Path(responses), assignment)
    students, faults = assignment.students, read.faults
    calls = [
        (chosen, each, assignment.hands[each.id], read.given[each.id], each.id in read.decimal_commas)
        for each in students
    ]
    marks: dict[Student, list[Mark]] = {}
    with Workers.for_class(len(students), executor, jobs) as workers:
        for student, outcome in zip(students, workers.each(_marked, calls), strict=True):
            if isinstance(outcome, ChangedError):
                raise outcome
            if isinstance(outcome, CalcsheetError):
                faults.append(blamed(outcome, student, "marks"))
            else:
                marks[student] = outcome
            if not feedback:
                done()
        if not marks:
            raise faults[-1]
        _remark_on(assignment, chosen, marks)
        files = _write_reports(folder, marks, Path(responses))
        if feedback:
            faults += _write_feedback(workers, chosen, marks, folder, done)
            files.append(folder / "feedback")
    return Graded(marks, tuple(files), tuple(faults))
