"""What the audit says of one equation, or of anything else at one line of a file."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from calcsheet.errors import CalcsheetError, Place
from calcsheet.notation.sheet import Spans
from calcsheet.notation.tree import Node

Verdict = Literal["ok", "wrong", "doubtful", "unchecked"]
# A "given" only states a value. A "remark" is not about arithmetic. An "error" is input that could not be used.
Kind = Literal["equation", "given", "statement", "answer", "remark", "error"]

WORST_FIRST: tuple[Verdict, ...] = ("wrong", "doubtful", "unchecked", "ok")


class Finding(Struct, frozen=True):
    """One chain of equalities or inequalities, and its verdict.

    `node` is None where the source cannot be read. `value` is the recomputed value at full precision, with
    its unit. `uses` pairs each symbol with the index, in the same list, of the finding that defined it.
    A finding that is not `numeric` only states a formula, and is left out of reports and counts.

    The last fields serve the review page: `symbol` is the look of what it `defines`, `within` names its part
    or procedure, `about` is the index of the line that a remark concerns, `changed` says how the line
    differs from an earlier build, `prose` is a statement's words, and `problem_file` is where one of our
    problems is written, whose procedures may be elsewhere.
    """

    file: str
    line: int
    source: str
    verdict: Verdict
    message: str
    node: Node | None = None
    value: str = ""
    problem: str = ""
    defines: str = ""
    uses: tuple[tuple[str, int], ...] = ()
    numeric: bool = True
    kind: Kind = "equation"
    symbol: Node | None = None
    within: str = ""
    about: int | None = None
    changed: str = ""
    prose: Spans = ()
    problem_file: str = ""


def remark(
    place: Place, message: str, about: int | None = None, verdict: Verdict = "doubtful", source: str = ""
) -> Finding:
    return Finding(place.file, place.line, source, verdict, message, kind="remark", about=about)


def error(fault: CalcsheetError, fallback: Place) -> Finding:
    place = fault.place or fallback
    message = fault.message + (f" (hint: {fault.hint})" if fault.hint else "")
    return Finding(place.file, place.line, fault.excerpt, "wrong", message, kind="error")


def concatenated(lists: Iterable[Iterable[Finding]]) -> list[Finding]:
    """Make one list of several, keeping the indices in each true."""
    whole: list[Finding] = []
    for findings in lists:
        start = len(whole)
        whole += (
            replace(
                finding,
                uses=tuple((name, start + index) for name, index in finding.uses),
                about=None if finding.about is None else start + finding.about,
            )
            for finding in findings
        )
    return whole
