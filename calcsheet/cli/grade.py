"""`calcsheet grade`."""

from pathlib import Path
from typing import Annotated

import typer

from calcsheet.cli import options
from calcsheet.cli.progress import progress
from calcsheet.errors import ManyErrors


def grade(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that assign wrote.")],
    responses: Annotated[
        Path, typer.Argument(metavar="RESPONSES", help="CSV or xlsx: one response or one student to a row.")
    ],
    problems: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Where the problems are now, if they have moved.")
    ] = None,
    feedback: Annotated[bool, typer.Option(help="Write a feedback sheet for each student.")] = True,
    jobs: options.Jobs = None,
) -> None:
    """Mark the responses, carrying each student's own errors forward.

    \b
    Examples:
      calcsheet grade homework4 homework4/responses.csv
      calcsheet grade homework4 form.xlsx --no-feedback
    """
    from calcsheet import classroom

    with progress("marking", len(classroom.open_assignment(folder).students)) as advance:
        graded = classroom.grade(
            folder, responses, problems=problems, feedback=feedback, jobs=jobs, done=advance
        )
    print(graded)
    ManyErrors.raise_any(graded.faults)
