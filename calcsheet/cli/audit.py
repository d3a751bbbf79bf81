"""`calcsheet audit`."""

import io
import sys
from pathlib import Path

import click

from calcsheet.cli import options
from calcsheet.cli.progress import progress

_SUFFIXES = {".json": "json", ".html": "html", ".htm": "html"}


@click.command(short_help="Recompute every equation in problems or documents.")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "--format",
    "kind",
    type=options.choice(("text", "json", "html")),
    help="By default that of FILE's suffix, or text.",
)
@click.option(
    "--output",
    "-o",
    type=click.Path(path_type=Path, dir_okay=False),
    metavar="FILE",
    help="Write the report here.",
)
@click.option("--strict", is_flag=True, help="Fail on doubtful findings too.")
@click.option("--unchecked", is_flag=True, help="List what was not recomputed, and why.")
@click.option(
    "--since",
    type=options.PATH,
    multiple=True,
    metavar="JSON",
    help="List what has changed since this build, or folder of builds.",
)
@click.option(
    "--variants", type=click.IntRange(min=1), metavar="N", help="Try N draws of each problem that has vary."
)
@options.only
def audit(
    paths: tuple[Path, ...],
    kind: str | None,
    output: Path | None,
    strict: bool,
    unchecked: bool,
    since: tuple[Path, ...],
    variants: int | None,
    only: list[str],
) -> None:
    """Recompute every printed equation from its printed numbers, and list what needs a reviewer's eye.

    Each PATH is a document (.md, .tex, .ipynb), a .py file, or a folder of both.

    \b
    Examples:
      calcsheet audit chapter4.tex
      calcsheet audit course --strict --variants 100
      calcsheet audit course --since build/course.json -o review.html
    """
    from calcsheet.audit import audit as audited

    report = audited(*paths, since=since, variants=variants or 0, only=only, progress=progress)
    match kind := kind or _SUFFIXES.get(output.suffix.lower() if output else ""):
        case "html":
            from calcsheet.audit.review import review_page

            content = review_page(report, ", ".join(path.resolve().name for path in paths))
        case "json":
            content = report.json()
        case _:
            content = report.text(unchecked=unchecked, errors=output is not None)
    # Errors are shown as every command shows them, with the source and a hint.
    for fault in report.faults:
        print(fault, end="\n\n", file=sys.stderr)
    if output is None:
        if kind == "html" and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")
        print(content, end="")
    else:
        from calcsheet.publish.write import write_files

        inputs = (*paths, *since, *{Path(finding.file) for finding in report.findings})
        if output.resolve() in (path.resolve() for path in inputs):
            raise click.BadParameter(
                f"{output} is one of the inputs, and would be lost", param_hint="--output"
            )
        write_files(output.parent, {output.name: content.encode("utf-8", "replace")})
        print(f"{report.summary()}\nwrote {output}")
    if not report.passes(strict=strict):
        sys.exit(1)
