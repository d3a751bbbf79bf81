"""Read a printed line back and recompute it, knowing nothing of how it was first worked out.

The line goes through LaTeX and the reader, and is judged as a line of anyone's document would be.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calcsheet.audit.findings import WORST_FIRST, Verdict
from calcsheet.audit.judging import judge
from calcsheet.errors import CalcsheetError
from calcsheet.model.settings import Settings
from calcsheet.notation.latex import to_latex
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Cases, Line, Member, unbroken
from calcsheet.notation.tree import Grid, Node


@dataclass(frozen=True, slots=True)
class Rereading:
    latex: str
    node: Node
    verdict: Verdict
    message: str


def reread(lines: Sequence[Line], settings: Settings) -> Rereading:
    """Judge the lines that one step prints. The last is the step itself, and any others lead up to it."""
    rows = [unbroken(line, settings.words) for line in lines]
    node = rows[0] if len(rows) == 1 else Grid(tuple((each,) for each in rows), "cases")
    chains = [to_latex(unbroken(chain, settings.words)) for line in lines for chain in _chains(line)]
    return Rereading(" \\\\\n".join(map(to_latex, rows)), node, *_judged(chains))


def _chains(line: Line) -> list[Line]:
    last = line.members[-1].maths if line.members else None
    # A list is worked item by item, and its brace is no number to compare them with.
    return list(map(_in_numbers, last.lines if isinstance(last, Cases) and not last.function else [line]))


def _in_numbers(line: Line) -> Line:
    """Leave out a formula that is substituted next, lest the N of 2N be taken for a unit."""
    members: list[Member] = []
    for member in line.members:
        if isinstance(cases := member.maths, Cases):
            member = replace(member, maths=replace(cases, lines=tuple(map(_in_numbers, cases.lines))))
        if member.role == "substitution" and members and members[-1].role in ("formula", "side"):
            member = replace(member, relation=members.pop().relation)
        members.append(member)
    return Line(tuple(members))


def _judged(printed: Sequence[str]) -> tuple[Verdict, str]:
    try:
        findings = [finding for latex in printed for finding in judge(read_latex(latex))]
    except CalcsheetError as fault:
        return "unchecked", f"it cannot be read back: {fault.message}"
    # A case of a max, or a clause, that only states a value takes nothing from the rest.
    worked = [each for each in findings if each.numeric and each.kind != "given"] or findings
    if not worked:
        return "unchecked", "it has nothing to recompute"
    worst = min(reversed(worked), key=lambda finding: WORST_FIRST.index(finding.verdict))
    return worst.verdict, worst.message
