"""`calcsheet audit`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    text = "text"
    json = "json"


def audit(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Documents or folders.")],
    kind: Annotated[Format, typer.Option("--format", case_sensitive=False)] = Format.text,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on doubtful lines too.")] = False,
    unchecked: Annotated[bool, typer.Option("--unchecked", help="List what was not recomputed.")] = False,
) -> None:
    """Recompute every printed equation, and list those that are wrong."""
    from calcsheet.audit.paths import audit_paths
    from calcsheet.audit.report import as_json, as_text

    findings = audit_paths(paths)
    print(as_json(findings) if kind is Format.json else as_text(findings, unchecked=unchecked), end="")
    failing = ("wrong", "doubtful") if strict else ("wrong",)
    if any(finding.verdict in failing for finding in findings):
        raise typer.Exit(1)
