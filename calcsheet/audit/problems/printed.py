"""Read a printed line back and recompute it, knowing nothing of how it was first worked out.

The line goes through LaTeX and the reader, and is judged as a line of anyone's document would be. A stranger's
rounding has to be guessed, but ours is known, so the result is then held to the calculator promise.
"""

import re
from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.audit.arithmetic import chains
from calcsheet.audit.findings import WORST_FIRST, Finding, Verdict
from calcsheet.audit.judging import Audit
from calcsheet.audit.problems.amounts import written
from calcsheet.errors import CalcsheetError, UnitError
from calcsheet.model.expression import Precision
from calcsheet.model.rounding import rounded
from calcsheet.model.settings import Settings
from calcsheet.notation.latex import to_latex
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import Cases, Line, Member, unbroken
from calcsheet.notation.text import to_text
from calcsheet.notation.tree import Grid, Node
from calcsheet.units.typed import read_typed

# Any symbol, one substitution and its result, and perhaps the word for the case that governs.
_PLAIN_CHAIN = re.compile(r"(?:[^=<>≤≥≠]*[=≤≥])?[^=<>≤≥≠]*=(?P<result>[^=<>≤≥≠]*?)(?:\s*\([^\W\d]{5,}\))?\s*")


class Rereading(Struct, frozen=True):
    latex: str
    node: Node
    verdict: Verdict
    message: str


def reread(lines: Sequence[Line], precision: Precision, settings: Settings) -> Rereading:
    """Judge the lines that one step prints. The last is the step, to `precision`; any others lead up to it."""
    rows = [unbroken(line, settings.words) for line in lines]
    node = rows[0] if len(rows) == 1 else Grid(tuple((each,) for each in rows), "cases")
    latex = " \\\\\n".join(map(to_latex, rows))
    try:
        findings = [
            _to_the_promise(finding, precision if line is lines[-1] else Precision(settings.digits), settings)
            for line in lines
            for chain in _chains(line)
            for finding in _judged(to_latex(unbroken(chain, settings.words)), settings)
        ]
    except CalcsheetError as fault:
        return Rereading(latex, node, "unchecked", f"it cannot be read back: {fault.message}")
    # A case of a max, or a clause, that only states a value takes nothing from the rest.
    worked = [each for each in findings if each.numeric and each.kind != "given"] or findings
    if not worked:
        return Rereading(latex, node, "unchecked", "it has nothing to recompute")
    worst = min(reversed(worked), key=lambda finding: WORST_FIRST.index(finding.verdict))
    return Rereading(latex, node, worst.verdict, worst.message)


def _judged(latex: str, settings: Settings) -> list[Finding]:
    audit = Audit(decimal_comma=settings.decimal_comma)
    audit.add(chains.lines_of(read_latex(latex), chains.Line((), latex)), file="")
    return audit.findings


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


def _to_the_promise(finding: Finding, precision: Precision, settings: Settings) -> Finding:
    """A line's numbers give its result within one unit of the last figure: no nearer is asked, and no further."""
    chain = _PLAIN_CHAIN.fullmatch(to_text(finding.node)) if finding.node else None
    if not chain or finding.verdict not in ("ok", "wrong") or "dimension" in finding.message:
        return finding
    try:
        result = read_typed(chain["result"], decimal_comma=settings.decimal_comma).amount
        recomputed = read_typed(finding.value).amount
    except UnitError:
        return finding
    if recomputed.unit is not result.unit:
        return finding
    last_figure = rounded(result.size, Precision(precision.digits, precision.decimals)).tolerance
    holds = abs(recomputed.size - result.size) <= last_figure * (1 + 1e-6)
    if holds == (finding.verdict == "ok"):
        return finding
    gives = written(recomputed, precision.digits + 1)
    if holds:
        return replace(finding, verdict="ok", message=f"recomputed as {gives}")
    return replace(
        finding, verdict="wrong", message=f"its numbers give {gives}, not {chain['result'].strip()}"
    )
