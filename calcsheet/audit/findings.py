"""What the audit says of one equation."""

from dataclasses import dataclass
from typing import Literal

from calcsheet.notation.tree import Node

Verdict = Literal["ok", "wrong", "doubtful", "unchecked"]
Kind = Literal["equation", "given", "answer", "remark"]


@dataclass(frozen=True, slots=True)
class Finding:
    """One chain of equalities or inequalities, and its verdict.

    `node` is None where the source cannot be read. `value` is the recomputed value at full precision, with
    its unit. `uses` pairs each symbol with the index, in the same list, of the finding that defined it.
    A finding that is not `numeric` only states a formula, and is left out of reports and counts.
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
