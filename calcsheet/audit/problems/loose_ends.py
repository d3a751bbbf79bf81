"""What a problem has that it does not need: unused givens, and steps that lead nowhere."""

from __future__ import annotations

import dis
import inspect
import linecache
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from types import CodeType

from calcsheet.audit.findings import Finding, remark
from calcsheet.audit.problems.flow import Entry, Worked, sources
from calcsheet.audit.problems.statement import first_line
from calcsheet.authoring.problem import Problem
from calcsheet.model import blocks as b


def _names_read(code: CodeType) -> Iterator[tuple[str, int]]:
    """Give each name that the code reads, with its line: also in branches that were not taken."""
    for instruction in dis.get_instructions(code):
        line = (instruction.positions and instruction.positions.lineno) or 0
        operation, argument = instruction.opname, instruction.argval
        if isinstance(argument, CodeType):
            yield from _names_read(argument)
        elif ("LOAD_FAST" in operation or operation == "LOAD_DEREF") and "CLEAR" not in operation:
            # Newer Pythons join two instructions into one, of which the first may be a store.
            names = argument if isinstance(argument, tuple) else (argument,)
            yield from ((name, line) for name in names[operation.startswith("STORE") :])


def _names_in_prose(record: b.Record) -> Iterator[tuple[str, int]]:
    """Give the placeholders after the statement. Bare strings leave no trace in compiled code."""
    statement, start = record.statement, record.place.line
    last = first_line(statement.place) + statement.source.count("\n") if statement.source else start
    for line, text in enumerate(inspect.getblock(linecache.getlines(record.place.file)[start - 1 :]), start):
        yield from ((name, line) for name in re.findall(r"\{(\w+)", text) if line > last)


def _own_steps(flow: Sequence[Entry]) -> dict[int, b.Step]:
    """Give the problem's givens and steps by index, leaving out those of procedures."""
    return {
        at: each.block for at, each in enumerate(flow) if isinstance(each.block, b.Step) and not each.scope
    }


def _read_in_other_runs(flow: Sequence[Entry], lines_reading: Mapping[str, list[int]]) -> Iterator[int]:
    """Find steps that nothing read in this run, though the code does, as in a branch that other givens take."""
    own = _own_steps(flow)
    read = {index for entry in flow for index in entry.reads}
    last_turns = {(step.name, step.place.line): index for index, step in own.items()}
    for (name, start), index in last_turns.items():
        end = min((line for other, line in last_turns if other == name and line > start), default=math.inf)
        if index not in read and any(start < line <= end for line in lines_reading.get(name, ())):
            yield index


def loose_ends(problem: Problem, record: b.Record, flow: Sequence[Entry]) -> Iterator[Finding]:
    lines_reading: dict[str, list[int]] = {}
    for name, line in (*_names_read(problem.body.function.__code__), *_names_in_prose(record)):
        lines_reading.setdefault(name, []).append(line)
    mentioned = {re.split(r"\W", mention.key)[0] for mention in record.statement.mentions}
    wanted = mentioned | {block.name for block in record.blocks if isinstance(block, b.Expectation)}

    def is_an_end(index: int, block: Worked) -> bool:
        if not isinstance(block, b.Step) or block.serial in record.consumed:
            return True
        return index >= len(record.givens) and block.name in wanted

    ends = [index for index, entry in enumerate(flow) if is_an_end(index, entry.block)]
    needed = sources(flow, (*ends, *_read_in_other_runs(flow, lines_reading)))
    # A given that feeds only idle steps is not at fault: they are.
    used = needed.union(*(entry.reads for entry in flow))
    stated = {given.name: index for index, given in enumerate(record.givens)}
    for name, site in problem.body.compiled.sites.items():
        at = stated.get(name)
        if name in lines_reading if at is None else at in used:
            continue
        if name not in mentioned:
            yield remark(site.place, f"the given {name} is never used", at)
        elif at is not None and not isinstance(record.givens[at].amount.size, str):
            yield remark(
                site.place, f"the given {name} is in the statement, but is never used in the working", at
            )
    yield from _idle_steps(record, flow, needed)


def _idle_steps(record: b.Record, flow: Sequence[Entry], needed: set[int]) -> Iterator[Finding]:
    steps = {index: step for index, step in _own_steps(flow).items() if index >= len(record.givens)}
    # A line in a loop has done its work if any of its turns is needed.
    busy = {(step.place, step.name) for index, step in steps.items() if index in needed}
    idle = {spot: index for index, step in steps.items() if (spot := (step.place, step.name)) not in busy}
    if idle and not any(isinstance(entry.block, b.Answer | b.Check) for entry in flow):
        yield remark(record.place, f"problem {record.id} has no answer or check")
        return
    for (place, name), index in idle.items():
        yield remark(place, f"{name or 'this step'} leads to no answer or check", index)
