"""What a problem has that it does not need: unused givens, and steps that lead nowhere."""

from __future__ import annotations

import dis
import math
import re
from collections.abc import Iterator, Sequence
from types import CodeType

from calcsheet.audit.findings import Finding, remark
from calcsheet.audit.problems.flow import Entry, sources
from calcsheet.authoring.problem import Problem
from calcsheet.model import blocks as b


def _readings(code: CodeType, statement: object) -> Iterator[tuple[str, int]]:
    """Give each name that the code or its prose reads, with the line: also in branches that were not taken."""
    for instruction in dis.get_instructions(code):
        line = (instruction.positions and instruction.positions.lineno) or 0
        operation, argument = instruction.opname, instruction.argval
        if "LOAD_FAST" in operation or operation == "LOAD_DEREF":
            names = argument if isinstance(argument, tuple) else (argument,)
            if not operation.endswith("_AND_CLEAR"):
                yield from ((name, line) for name in names[operation.startswith("STORE") :])
        elif operation == "LOAD_CONST" and isinstance(argument, CodeType):
            yield from _readings(argument, statement)
        elif operation == "LOAD_CONST" and isinstance(argument, str) and argument != statement:
            yield from ((name, line) for name in re.findall(r"\{(\w+)", argument))


def loose_ends(problem: Problem, record: b.Record, flow: Sequence[Entry]) -> Iterator[Finding]:
    function = problem.body.function
    lines_reading: dict[str, list[int]] = {}
    for name, line in _readings(function.__code__, function.__doc__):
        lines_reading.setdefault(name, []).append(line)
    own = {
        index: entry.block
        for index, entry in enumerate(flow)
        if isinstance(entry.block, b.Step) and not entry.scope
    }
    lines_setting: dict[str, set[int]] = {}
    for step in list(own.values())[len(record.givens) :]:
        lines_setting.setdefault(step.name, set()).add(step.place.line)
    read = {index for entry in flow for index in entry.reads}

    def is_wanted_elsewhere(index: int, step: b.Step) -> bool:
        """The run shows no reader, but the code has one: an `expect`, or a branch that other givens take."""
        start = step.place.line
        end = min((line for line in lines_setting.get(step.name, ()) if line > start), default=math.inf)
        return index not in read and any(start < line <= end for line in lines_reading.get(step.name, ()))

    expected = {block.name for block in record.blocks if isinstance(block, b.Expectation)}
    mentioned = {re.split(r"\W", mention.key)[0] for mention in record.statement.mentions}
    ends = [
        index
        for index, entry in enumerate(flow)
        if not isinstance(step := entry.block, b.Step)
        or step.serial in record.consumed
        or (index >= len(record.givens) and step.name in expected | mentioned)
        or (index in own and is_wanted_elsewhere(index, step))
    ]
    needed = sources(flow, ends)

    stated = {given.name: index for index, given in enumerate(record.givens)}
    for name in problem.body.signature.parameters:
        at = stated.get(name)
        if (name in lines_reading) if at is None else (at in needed or at in read):
            continue
        if name not in mentioned:
            yield remark(problem.body.compiled.sites[name].place, f"the given {name} is never used", at)
        elif at is not None and not isinstance(record.givens[at].amount.size, str):
            message = f"the given {name} is in the statement, but is never used in the working"
            yield remark(record.givens[at].place, message, at)

    if not any(isinstance(entry.block, b.Answer | b.Check) for entry in flow):
        if not any(isinstance(block, b.Tabulation | b.Picture) for block in b.flattened(record.blocks)):
            yield remark(record.place, f"problem {record.id} has no answer or check")
        return
    # A line in a loop has done its work if any of its turns is needed.
    settled = {(step.place.line, step.name) for index, step in own.items() if index in needed}
    for index, step in own.items():
        if index >= len(record.givens) and (step.place.line, step.name) not in settled:
            settled.add((step.place.line, step.name))
            yield remark(step.place, f"{step.name or 'this step'} leads to no answer or check", index)
