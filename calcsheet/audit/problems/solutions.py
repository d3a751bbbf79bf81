"""Audit one worked problem."""

from __future__ import annotations

import linecache
import re
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from calcsheet.audit.documents import audit_markdown
from calcsheet.audit.findings import Finding, remark
from calcsheet.audit.problems.amounts import is_numeric, written
from calcsheet.audit.problems.expectations import compared
from calcsheet.audit.problems.flow import Entry, Worked, entries
from calcsheet.audit.problems.loose_ends import loose_ends
from calcsheet.audit.problems.printed import reread
from calcsheet.audit.problems.statement import first_line, stale_numbers
from calcsheet.authoring.problem import Problem
from calcsheet.authoring.solution import Solution
from calcsheet.model import blocks as b
from calcsheet.model import expression as e
from calcsheet.model.settings import Settings
from calcsheet.notation.amounts import amount_node
from calcsheet.notation.formula import with_values
from calcsheet.notation.layout import Layout
from calcsheet.notation.prose import fields
from calcsheet.notation.relations import equation_line, fact_members
from calcsheet.notation.sheet import Break, Line, Member, Paragraph, unbroken
from calcsheet.notation.symbols import symbol_node
from calcsheet.notation.text import to_text
from calcsheet.units.spelling import unit_text


def audit_solution(problem: Problem, solution: Solution) -> list[Finding]:
    """Give a finding for each entry of the solution's flow, at the same index, and then the remarks."""
    record = solution.record
    flow = entries(record)
    findings = [
        _finding(entry, flow, solution, is_given=index < len(record.givens))
        for index, entry in enumerate(flow)
    ]
    remarks = (
        *_statement(solution),
        *stale_numbers(record),
        *loose_ends(problem, record, flow),
        *_fractional_powers(flow),
        *_expectations(record, flow),
        *_slips_in_prose(record),
    )
    for each in remarks:
        findings.append(replace(each, source=each.source or linecache.getline(each.file, each.line).strip()))
    return [filed_under(problem, finding) for finding in findings]


def filed_under(problem: Problem, finding: Finding) -> Finding:
    name = f"{problem.id} {problem.title}".strip()
    return replace(finding, problem=name, problem_file=problem.body.place.file)


def failure(check: b.Check, settings: Settings) -> str:
    """Say what a failed check found, without the working of its sides."""
    members = fact_members(check.facts, settings)[1]
    kept = tuple(member for member in members if member.role in ("side", "result"))
    return f"the check fails: {to_text(unbroken(Line(kept), settings.words))}".removesuffix(": ")


def _lines(block: Worked, layout: Layout, settings: Settings) -> list[Line]:
    match block:
        case b.Step():
            line, working = layout.steps[block.serial]
            # A check that shares the line is judged by itself.
            sides = [at for at, member in enumerate(line.members) if at and member.role == "side"]
            return [*working.before, replace(line, members=line.members[: min(sides, default=None)])]
        case b.Equation():
            return [equation_line(block, settings)]
        case b.Answer():
            form = block.form
            value = (
                with_values(form, {}, settings)
                if form
                else amount_node(block.amount, block.precision, settings)
            )
            return [Line((Member("", symbol_node(block.symbol), "side"), Member("=", value, "result")))]
    before, members = fact_members(
        block.facts, settings, briefly=isinstance(block, b.Reason) and block.confirms
    )
    return [*before, Line(members)]


def _states_a_value(block: Worked, lines: Sequence[Line]) -> bool:
    if not isinstance(block, b.Step) or len(lines) > 1:
        return False
    expr = block.expr
    items = expr.items if isinstance(expr, e.Listing) else (expr,)
    copied = all(isinstance(item, e.Constant | e.Name) for item in items)
    return copied and all(member.role != "substitution" for member in lines[0].members)


def _finding(entry: Entry, flow: Sequence[Entry], solution: Solution, *, is_given: bool) -> Finding:
    block, settings = entry.block, solution.record.settings
    lines = _lines(block, solution.layout, settings)
    precision = block.precision if isinstance(block, b.Step) else e.Precision(settings.digits)
    printed = reread(lines, precision, settings)
    finding = Finding(
        block.place.file,
        block.place.line,
        printed.latex,
        printed.verdict,
        printed.message,
        printed.node,
        uses=tuple((getattr(flow[index].block, "name", ""), index) for index in entry.reads),
        within=" ".join(filter(None, (entry.heading, entry.scope))),
    )
    if isinstance(block, b.Step | b.Answer):
        finding = replace(
            finding,
            defines=block.name if block.symbol else "",
            symbol=symbol_node(block.symbol) if block.symbol else None,
            value=written(block.amount, settings=settings) if is_numeric(block.amount.size) else "",
        )
    if printed.verdict == "wrong":
        return finding
    if isinstance(block, b.Answer):
        return replace(finding, verdict="unchecked", message="", kind="answer", numeric=False)
    if isinstance(block, b.Check) and not block.ok:
        return replace(finding, verdict="doubtful", message=failure(block, settings))
    if _states_a_value(block, lines):
        message = "it states a value, with nothing to recompute"
        return replace(finding, verdict="unchecked", message=message, kind="given", numeric=not is_given)
    has_unknowns = isinstance(block, b.Equation) or (isinstance(block, b.Step) and block.form is not None)
    if has_unknowns and printed.verdict == "unchecked":
        return replace(finding, message="it still holds an unknown", numeric=False)
    if isinstance(block, b.Step) and isinstance(block.expr, e.Opaque) and printed.verdict == "unchecked":
        return replace(finding, message="its value comes from a table or a Python function")
    return finding


def _statement(solution: Solution) -> Iterator[Finding]:
    paragraphs = (block for block in solution.layout.sheet.statement if isinstance(block, Paragraph))
    if prose := tuple(span for paragraph in paragraphs for span in (Break(), *paragraph.spans))[1:]:
        place = solution.record.statement.place
        yield Finding(
            place.file, place.line, "", "unchecked", "", numeric=False, kind="statement", prose=prose
        )


def _fractional_powers(flow: Sequence[Entry]) -> Iterator[Finding]:
    """A unit that the author typed or asked for, such as MPa·√m, is meant."""
    seen = set()
    for index, entry in enumerate(flow):
        step = entry.block
        if not isinstance(step, b.Step) or isinstance(step.expr, e.Constant | e.Name | e.Convert):
            continue
        if step.place not in seen and any(power != int(power) for _, power in step.amount.unit.factors):
            seen.add(step.place)
            message = (
                f"{step.name or 'this step'} has a fractional unit power, {unit_text(step.amount.unit)}; "
                "an empirical formula needs sqrt(x, unit) or x / unit, and .to(unit) says that it is meant"
            )
            yield remark(step.place, message, index)


def _expectations(record: b.Record, flow: Sequence[Entry]) -> Iterator[Finding]:
    steps = {
        (step.name, id(step.amount)): index
        for index, entry in enumerate(flow)
        if isinstance(step := entry.block, b.Step)
    }
    for block in record.blocks:
        if isinstance(block, b.Expectation):
            yield compared(block, steps.get((block.name, id(block.amount))))


def _slips_in_prose(record: b.Record) -> Iterator[Finding]:
    """Maths typed into prose is printed too, and nothing has computed it."""
    blocks = (record.statement, *b.flattened(record.blocks))
    for place, source in dict.fromkeys(
        (each.place, each.source) for each in blocks if isinstance(each, b.Prose)
    ):
        if re.search(r"\$.*\d", source, re.DOTALL):
            for field in fields(source):
                source = source.replace(f"{{{field.key}}}", " this value ")
            for found in audit_markdown(source, place.file):
                if found.verdict == "wrong":
                    yield replace(found, line=first_line(place) + found.line - 1, uses=(), defines="")
