"""One student's problems: drawn, recorded, and printed as a sheet or a key."""

from __future__ import annotations

import hashlib
import secrets
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace

from calcsheet.authoring.draws import Variant, draw
from calcsheet.authoring.manual import Manual
from calcsheet.authoring.selection import selected
from calcsheet.authoring.solution import Solution
from calcsheet.authoring.tracing import is_algebra
from calcsheet.classroom import record
from calcsheet.classroom.record import Dealt, Hand
from calcsheet.classroom.roster import Student
from calcsheet.classroom.values import is_still, written
from calcsheet.errors import InputError, ManyErrors, Place
from calcsheet.model.blocks import Answer, keyed_answers
from calcsheet.model.files import read_text
from calcsheet.model.settings import Settings
from calcsheet.publish.compose import compose
from calcsheet.publish.document import Document, Files
from calcsheet.publish.pdf import pdf_bytes
from calcsheet.publish.write import publish

DEFAULT_SEED = ""


class ProblemSet(Struct, frozen=True):
    """All that a worker needs to load the problems for itself, since a problem cannot be sent to it.

    `run` tells one run from the next, so that a worker that lives on never uses problems that are out of date.
    """

    path: Path
    only: tuple[str, ...]
    seed: str
    fixed: Mapping[str, str]
    settings: Mapping[str, Any]
    run: str = field(default_factory=secrets.token_hex)

    def __hash__(self) -> int:
        return hash(self.run)

    @property
    def manual(self) -> Manual:
        return _loaded(self)

    def variants(self, student: Student) -> list[Variant]:
        return _variants(self.manual, self.seed, student.id, self.fixed)

    def digests(self) -> dict[str, str]:
        """Give the digest of each problem's file, whatever its line ends."""
        texts = {problem.id: read_text(Path(problem.body.place.file)) for problem in self.manual}
        return {id: hashlib.sha256(text.encode()).hexdigest() for id, text in texts.items()}


@lru_cache(maxsize=4)
def _loaded(problems: ProblemSet) -> Manual:
    """Put the chosen problems in one manual, which has the settings of the first that they come from."""
    manuals = selected(problems.path, problems.only, problems.fixed, problems.settings)
    ManyErrors.raise_any([fault for manual in manuals for fault in manual.faults])
    homes: dict[str, Manual] = {}
    for manual in manuals:
        for problem in manual:
            if (first := homes.setdefault(problem.id, manual)) is not manual:
                raise InputError(
                    f"has a problem {problem.id!r} in both {first.name} and {manual.name}",
                    hint="assign from one of those folders",
                    place=Place(str(problems.path)),
                )
    first = manuals[0] if len(manuals) == 1 else manuals[0].with_settings(title=problems.path.name)
    return replace(first, chapters=tuple(chapter for manual in manuals for chapter in manual.chapters))


def _variants(manual: Manual, seed: str, student: str, fixed: Mapping[str, Any]) -> list[Variant]:
    return [
        draw(
            problem,
            seed,
            student,
            {name: value for name, value in fixed.items() if name in problem.body.signature.parameters},
        )
        for problem in manual
    ]


def marked_answers(solution: Solution) -> dict[str, Answer]:
    """Give the answers that a response can be compared with, which a formula cannot."""
    answers = keyed_answers(solution.record).items()
    return {name: answer for name, answer in answers if not is_algebra(answer.amount.size)}


def dealt(solution: Solution) -> Dealt:
    return Dealt(
        {given.name: written(given.amount) for given in solution.record.givens},
        {name: written(answer.amount) for name, answer in marked_answers(solution).items()},
    )


def difference(hand: Hand, solutions: Sequence[Solution]) -> str:
    """Describe the first way in which solutions differ from what was recorded, or give nothing."""
    for solution in solutions:
        before = hand[solution.id]
        givens = {given.name: given.amount for given in solution.record.givens}
        answers = {name: answer.amount for name, answer in marked_answers(solution).items()}
        if added := answers.keys() - before.answers.keys():
            return f"problem {solution.id} now asks for {min(added)} too"
        for kind, old, new in (("given", before.givens, givens), ("answer", before.answers, answers)):
            for name, value in old.items():
                if name not in new:
                    return f"problem {solution.id} no longer has the {kind} {name}"
                if not is_still(value, new[name]):
                    was, now = (" ".join(each).strip() for each in (value, written(new[name])))
                    return f"in problem {solution.id} the {kind} {name} was {was}, and is now {now}"
    return ""


def settings_for(manual: Manual, student: Student, **changes: Any) -> Settings:
    return replace(
        manual.settings, student=str(student), title=manual.settings.title or manual.name, **changes
    )


def _document(solutions: Sequence[Solution], settings: Settings) -> Document:
    return compose([("", [solution.layout.sheet for solution in solutions])], settings, whole=False)


def printed(manual: Manual, student: Student, solutions: Sequence[Solution]) -> Files:
    """Give a student's question sheet and worked key."""
    return {
        f"{kind}/{student.pdf}": pdf_bytes(
            _document(solutions, settings_for(manual, student, edition=edition)), manual.name
        )
        for kind, edition in (("sheets", "questions"), ("keys", "solutions"))
    }


def build_for_student(
    manual: Manual,
    student: str,
    seed: str | None,
    givens: Mapping[str, Any],
    output: Path,
    formats: Sequence[str],
) -> list[Path]:
    """Build one student's variant as `assign` does. In an assignment's folder, its record has the seed and name."""
    ManyErrors.raise_any(manual.faults)
    who = Student(student.strip(), manual.settings.student)
    if (output / record.FILE).is_file():
        assignment = record.open_assignment(output)
        seed = assignment.seed if seed is None else seed
        givens = {**assignment.fixed, **givens}
        who = next((each for each in assignment.students if each.id == who.id and not who.name), who)
    solutions = [variant.solution for variant in _variants(manual, seed or DEFAULT_SEED, who.id, givens)]
    document = _document(solutions, settings_for(manual, who))
    return publish(document, lambda: [each.to_dict() for each in solutions], output, manual.name, formats)
