"""`--since`: how a problem differs from an earlier build of it, and which answers that reaches."""

from __future__ import annotations

import json
import math
from collections.abc import Container, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, Literal, TypeAlias

from msgspec import Struct

from calcsheet.audit.problems.amounts import FULL, written
from calcsheet.audit.problems.flow import Entry, entries, sources
from calcsheet.authoring.solution import Solution
from calcsheet.errors import InputError, Place, UnitError
from calcsheet.model import blocks as b
from calcsheet.model.expression import Constant
from calcsheet.model.files import read_text
from calcsheet.publish.data import FORMAT
from calcsheet.units.compound import Amount, convertible
from calcsheet.units.spelling import read_unit

Data: TypeAlias = Mapping[str, Any]
What: TypeAlias = Literal["formula", "value", "added", "removed"]
_HINT = "make it with calcsheet build --format json"


class Change(Struct, frozen=True):
    """`reaches` holds the keys of answers, and `index` is that of the line among the problem's findings."""

    file: str
    line: int
    problem: str
    name: str
    change: What
    message: str
    reaches: tuple[str, ...] = ()
    index: int | None = None

    def __str__(self) -> str:
        return self.message + (f"; it reaches {', '.join(self.reaches)}" if self.reaches else "")


class Build(Struct, frozen=True):
    """The problems of one JSON file, by id."""

    path: Path
    problems: Mapping[str, Data]

    def removed(self, ids: Container[str]) -> list[Change]:
        gone = (id for id in self.problems if id not in ids)
        return [Change(str(self.path), 0, id, "", "removed", f"problem {id} is gone") for id in gone]


def _is_problem(data: Any) -> bool:
    def is_amount(item: Any) -> bool:
        return isinstance(item, dict) and "value" in item and isinstance(item.get("unit"), str)

    match data:
        case {"id": str(), "givens": dict(givens), "steps": list(steps), "answers": dict(answers)}:
            texts = ("name", "scope", "formula")
            return all(map(is_amount, (*givens.values(), *steps, *answers.values()))) and all(
                "name" in step and isinstance(step.get(key, ""), str) for step in steps for key in texts
            )
    return False


def read_build(path: Path) -> Build:
    place = Place(str(path))
    try:
        data = json.loads(read_text(path))
    except (ValueError, RecursionError) as fault:
        place = Place(str(path), getattr(fault, "lineno", 0))
        raise InputError(f"is not JSON: {getattr(fault, 'msg', fault)}", hint=_HINT, place=place) from None
    problems = data.get("problems") if isinstance(data, dict) else None
    if not isinstance(problems, list):
        raise InputError("is not an earlier build: it lists no problems", hint=_HINT, place=place)
    if data.get("format") != FORMAT or not all(map(_is_problem, problems)):
        raise InputError(f"is not a build in format {FORMAT}", hint=_HINT, place=place)
    if problems and not any(problem["steps"] for problem in problems):
        raise InputError("has no steps to compare", hint=f"{_HINT} --edition solutions", place=place)
    return Build(path, {problem["id"]: problem for problem in problems})


def _amount(data: Data) -> Amount | None:
    try:
        return Amount(data["value"], read_unit(data["unit"])) if type(data["value"]) in (int, float) else None
    except UnitError:
        return None


def _is_close(old: Any, new: Any) -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        return math.isclose(old, new, rel_tol=1e-9)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_is_close, old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_is_close(old[key], new[key]) for key in old)
    return bool(old == new)


def _moved(old: Data, new: Data) -> str:
    """Say how a value has changed, to enough figures to see it. The same amount in another unit has not."""
    was, now = _amount(old), _amount(new)
    if was is None or now is None:
        same = _is_close(old["value"], new["value"]) and old["unit"] == new["unit"]
        texts = [
            f"{json.dumps(each['value'], ensure_ascii=False)} {each['unit']}".strip() for each in (old, new)
        ]
        return (
            ""
            if same
            else f"was {texts[0]}, is now {texts[1]}"
            if len("".join(texts)) < 120
            else "has new values"
        )
    if convertible(was.unit, now.unit) and _is_close(was.to(now.unit).size, now.size):
        return ""
    apart = abs(was.size - now.size) / (abs(now.size) or 1)
    digits = min(max(4, 1 - math.floor(math.log10(apart or 1))), FULL)
    return f"was {written(was, digits)}, is now {written(now, digits)}"


def _difference(name: str, old: Data | None, new: Data | None, has_formula: bool) -> tuple[What, str] | None:
    if old is None or new is None:
        return ("added", f"{name} is new") if old is None else ("removed", f"{name} is gone")
    moved = _moved(old, new)
    if has_formula and old.get("formula", new["formula"]) != new["formula"]:
        value = f"its value {moved}" if moved else "its value is the same"
        return "formula", f"the formula of {name} was {old['formula']}, is now {new['formula']}; {value}"
    return ("value", f"{name} {moved}") if moved else None


def _paired(old: Sequence[Data], new: Sequence[Data]) -> Iterator[tuple[Data | None, int | None]]:
    """Pair old steps with the positions of new ones: by name, in order, and then those that have moved."""
    before, after = ([(step.get("scope", ""), step["name"]) for step in steps] for steps in (old, new))
    runs = SequenceMatcher(None, before, after, autojunk=len(after) > 1000).get_matching_blocks()
    partner = {start + at: was + at for was, start, length in runs for at in range(length)}
    spare: dict[tuple[str, str], list[int]] = {}
    for at in sorted(set(range(len(old))) - set(partner.values())):
        spare.setdefault(before[at], []).append(at)
    for position, key in enumerate(after):
        was = partner[position] if position in partner else spare[key].pop(0) if spare.get(key) else None
        yield None if was is None else old[was], position
    yield from ((old[at], None) for left in spare.values() for at in left)


def _compared(
    old: Data, new: Data, flow: Sequence[Entry], answers: Mapping[str, int]
) -> Iterator[tuple[str, int | None, tuple[What, str] | None]]:
    """Give each given, step and answer of either build: its name, its index in the flow, and any difference."""
    steps = [(index, entry.block) for index, entry in enumerate(flow) if isinstance(entry.block, b.Step)]
    givens = {name: index for index, name in enumerate(new["givens"])}
    for name in {**new["givens"], **old["givens"]}:
        pair = old["givens"].get(name), new["givens"].get(name)
        yield name, givens.get(name), _difference(f"the given {name}", *pair, has_formula=False)
    for was, position in _paired(old["steps"], new["steps"]):
        index, step = (None, None) if position is None else steps[len(givens) + position]
        now = None if position is None else new["steps"][position]
        name, scope = (now or was or {})["name"], (now or was or {}).get("scope")
        # The formula of a typed value is that value over again.
        typed = step is not None and isinstance(step.expr, Constant)
        yield (
            name,
            index,
            _difference((name or "a step") + (f" in {scope}" if scope else ""), was, now, not typed),
        )
    for key in {**new["answers"], **old["answers"]}:
        pair = old["answers"].get(key), new["answers"].get(key)
        yield key, answers.get(key), _difference(f"the answer {key}", *pair, has_formula=False)


def changes_since(old: Data | None, solution: Solution) -> list[Change]:
    record = solution.record
    if old is None:
        message = f"problem {record.id} is new"
        return [Change(record.place.file, record.place.line, record.id, "", "added", message)]
    flow = entries(record)
    index_of = {id(entry.block): index for index, entry in enumerate(flow)}
    answers = {key: index_of[id(answer)] for key, answer in b.keyed_answers(record).items()}
    behind = {key: sources(flow, [index]) - {index} for key, index in answers.items()}
    changes = []
    for name, index, difference in _compared(old, solution.to_dict(), flow, answers):
        if difference:
            place = record.place if index is None else flow[index].block.place
            reaches = tuple(key for key, indices in behind.items() if index in indices)
            changes.append(Change(place.file, place.line, record.id, name, *difference, reaches, index))
    return changes
