"""`calcsheet build`."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Annotated

import typer

from calcsheet.cli import options
from calcsheet.cli.progress import progress
from calcsheet.errors import CalcsheetError, ManyErrors
from calcsheet.publish.write import FORMATS


def build(
    path: options.Source,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")] = Path(
        "build"
    ),
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="LIST", help=f"Any of {','.join(FORMATS)}; pdf,tex by default."),
    ] = None,
    style: options.Style = None,
    engine: options.Engine = None,
    edition: options.Edition = None,
    only: options.Only = None,
    givens: options.Givens = None,
    templates: options.Templates = None,
    jobs: options.Jobs = None,
    student: Annotated[str | None, typer.Option(metavar="ID", help="Build this student's variant.")] = None,
    seed: Annotated[
        str | None, typer.Option(metavar="S", help="The seed that the class was assigned with.")
    ] = None,
    name: Annotated[str | None, typer.Option(help="The name at the head of a homework sheet.")] = None,
    course: Annotated[str | None, typer.Option(help="The course at the head of the sheet.")] = None,
    date: Annotated[str | None, typer.Option(help="The date at the head of the sheet.")] = None,
) -> None:
    """Work the problems, and write NAME.pdf and NAME.tex for each manual.

    \b
    Examples:
      calcsheet build problems
      calcsheet build beam.py --set "ell=24 ft" --format pdf,docx
      calcsheet build course --edition questions --style textbook -o handout
      calcsheet build course --student 0042 --seed autumn
    """
    from calcsheet.authoring.manual import Manual
    from calcsheet.authoring.selection import selected

    kinds, changes = options.formats(formats), options.assignments(givens)
    if student is None and seed is not None:
        raise typer.BadParameter("a seed needs --student", param_hint="--seed")
    settings = options.given_only(
        style=style,
        engine=engine,
        edition=edition,
        templates=templates,
        student=name,
        course=course,
        date=date,
    )
    manuals = selected(path, options.listed(only), changes, settings)

    def built(manual: Manual) -> list[Path] | CalcsheetError:
        try:
            if student is None:
                written = manual.build(output, kinds, changes, advance)
            else:
                from calcsheet.classroom.sheets import build_for_student

                written = build_for_student(manual, student, seed, changes, output, kinds)
        except CalcsheetError as fault:
            return fault
        advance()
        return written

    with progress("building", sum(len(manual) + 1 for manual in manuals)) as advance:
        if len(manuals) == 1 or jobs == 1:
            results = list(map(built, manuals))
        else:
            with ThreadPoolExecutor(jobs or os.cpu_count()) as pool:
                results = list(pool.map(built, manuals))
    for manual, result in zip(manuals, results, strict=True):
        for file in [] if isinstance(result, CalcsheetError) else result:
            if file.parent == output and file.stem == manual.name:
                print(f"wrote {file}")
    ManyErrors.raise_any([result for result in results if isinstance(result, CalcsheetError)])
