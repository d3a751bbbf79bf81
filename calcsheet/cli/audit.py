"""`calcsheet audit`."""

import io
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from calcsheet.cli import options
from calcsheet.cli.progress import progress


class Format(StrEnum):
    text = "text"
    json = "json"
    html = "html"


def _format_of(output: Path | None) -> Format:
    suffixes = {".json": Format.json, ".html": Format.html, ".htm": Format.html}
    return suffixes.get(output.suffix.lower(), Format.text) if output else Format.text


def audit(
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="PATH...", help="Documents (.md, .tex, .ipynb), .py files, or folders of both."
        ),
    ],
    kind: Annotated[
        Format | None,
        typer.Option("--format", case_sensitive=False, help="By default that of FILE's suffix, or text."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", dir_okay=False, help="Write the report here."),
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on doubtful findings too.")] = False,
    unchecked: Annotated[
        bool, typer.Option("--unchecked", help="List what was not recomputed, and why.")
    ] = False,
    since: Annotated[
        list[Path] | None,
        typer.Option(metavar="JSON", help="List what has changed since this build, or folder of builds."),
    ] = None,
    variants: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Try N draws of each problem that has vary.")
    ] = None,
    only: options.Only = None,
) -> None:
    """Recompute every printed equation from its printed numbers, and list what needs a reviewer's eye.

    \b
    Examples:
      calcsheet audit chapter4.tex
      calcsheet audit course --strict --variants 100
      calcsheet audit course --since build/course.json -o review.html
    """
    from calcsheet.audit import audit as audited

    report = audited(
        *paths, since=since or (), variants=variants or 0, only=options.listed(only), progress=progress
    )
    match kind := kind or _format_of(output):
        case Format.html:
            from calcsheet.audit.review import review_page

            content = review_page(report, ", ".join(path.resolve().name for path in paths))
        case Format.json:
            content = report.json()
        case Format.text:
            content = report.text(unchecked=unchecked, errors=output is not None)
    # Errors are shown as every command shows them, with the source and a hint.
    for fault in report.faults:
        print(fault, end="\n\n", file=sys.stderr)
    if output is None:
        if kind is Format.html and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")
        print(content, end="")
    else:
        from calcsheet.publish.write import write_files

        inputs = (*paths, *(since or ()), *{Path(finding.file) for finding in report.findings})
        if output.resolve() in (path.resolve() for path in inputs):
            raise typer.BadParameter(
                f"{output} is one of the inputs, and would be lost", param_hint="--output"
            )
        write_files(output.parent, {output.name: content.encode("utf-8", "replace")})
        print(f"{report.summary()}\nwrote {output}")
    if not report.passes(strict=strict):
        raise typer.Exit(1)
