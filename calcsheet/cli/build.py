"""`calcsheet build`."""

import os
from pathlib import Path
from typing import Any

import click

from calcsheet.cli import options
from calcsheet.cli.progress import progress
from calcsheet.errors import CalcsheetError, ManyErrors
from calcsheet.model.settings import FORMATS


@click.command(short_help="Write manuals and sheets as PDF and other formats.")
@options.source
@click.option(
    "--output",
    "-o",
    type=options.PATH,
    default="build",
    metavar="DIR",
    help="Where to write; build by default.",
)
@click.option(
    "--format",
    "formats",
    multiple=True,
    metavar="LIST",
    help=f"Any of {','.join(FORMATS)}; pdf,tex by default.",
)
@options.style
@options.engine
@options.edition
@options.only
@options.givens
@options.templates
@options.jobs
@click.option("--student", metavar="ID", help="Build this student's variant.")
@click.option("--seed", metavar="S", help="The seed that the class was assigned with.")
@click.option("--name", help="The name at the head of a homework sheet.")
@options.course
@options.date
def build(
    path: Path,
    output: Path,
    formats: tuple[str, ...],
    only: list[str],
    givens: dict[str, str],
    jobs: int | None,
    student: str | None,
    seed: str | None,
    name: str | None,
    **settings: Any,
) -> None:
    """Work the problems, and write NAME.pdf and NAME.tex for each manual.

    PATH is a .py file, a manual's folder, or a folder of manuals.

    \b
    Examples:
      calcsheet build problems
      calcsheet build beam.py --set "ell=24 ft" --format pdf,docx
      calcsheet build course --edition questions --style textbook -o handout
      calcsheet build course --student 0042 --seed autumn
    """
    from calcsheet.authoring.manual import Manual
    from calcsheet.authoring.selection import selected

    kinds = options.formats(formats)
    if student is None and seed is not None:
        raise click.BadParameter("a seed needs --student", param_hint="--seed")
    manuals = selected(path, only, givens, options.given_only(student=name, **settings))

    def built(manual: Manual) -> list[Path] | CalcsheetError:
        try:
            if student is None:
                written = manual.build(output, kinds, givens, advance)
            else:
                from calcsheet.classroom.sheets import build_for_student

                written = build_for_student(manual, student, seed, givens, output, kinds)
        except CalcsheetError as fault:
            return fault
        advance()
        return written

    with progress("building", sum(len(manual) + 1 for manual in manuals)) as advance:
        if len(manuals) == 1 or jobs == 1:
            results = list(map(built, manuals))
        else:
            from concurrent.futures import ThreadPoolExecutor

            with ThreadPoolExecutor(jobs or os.cpu_count()) as pool:
                results = list(pool.map(built, manuals))
    for manual, result in zip(manuals, results, strict=True):
        for file in [] if isinstance(result, CalcsheetError) else result:
            if file.parent == output and file.stem == manual.name:
                print(f"wrote {file}")
    ManyErrors.raise_any([result for result in results if isinstance(result, CalcsheetError)])
