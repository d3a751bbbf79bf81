"""Findings as lines for a terminal, and as JSON."""

import json
from collections import Counter
from collections.abc import Sequence

from calcsheet.audit.findings import Finding


def summary(findings: Sequence[Finding]) -> str:
    counts = Counter(finding.verdict for finding in findings if finding.numeric)
    parts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in ("ok", "wrong", "doubtful", "unchecked"))
    return f"{counts.total()} equation{'s' * (counts.total() != 1)}: {parts}"


def as_text(findings: Sequence[Finding], *, unchecked: bool = False) -> str:
    """List what needs a reviewer's eye, as `file:line: message`, and count the rest."""
    listed = ("wrong", "doubtful", "unchecked") if unchecked else ("wrong", "doubtful")
    lines = [
        f"{finding.file}:{finding.line}: {finding.verdict}: {finding.message}"
        for finding in findings
        if finding.numeric and finding.verdict in listed
    ]
    # A document's control characters must not reach the terminal.
    shown = ("".join(char if char.isprintable() else " " for char in line) for line in lines)
    return "\n".join([*shown, summary(findings)]) + "\n"


def as_json(findings: Sequence[Finding]) -> str:
    keys = ("file", "line", "source", "verdict", "message")
    equations = [{key: getattr(finding, key) for key in keys} for finding in findings if finding.numeric]
    return json.dumps({"format": 1, "equations": equations}, indent=1) + "\n"
