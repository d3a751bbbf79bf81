"""`calcsheet grade`."""

from pathlib import Path

import click

from calcsheet.cli import options
from calcsheet.cli.progress import progress
from calcsheet.errors import ManyErrors


@click.command(short_help="Mark the students' responses.")
@click.argument("folder", metavar="DIR", type=options.PATH)
@click.argument("responses", type=options.PATH)
@click.option(
    "--problems", type=options.PATH, metavar="PATH", help="Where the problems are now, if they have moved."
)
@click.option(
    "--feedback/--no-feedback", default=True, help="Write a feedback sheet for each student (the default)."
)
@options.jobs
def grade(folder: Path, responses: Path, problems: Path | None, feedback: bool, jobs: int | None) -> None:
    """Mark the responses, carrying each student's own errors forward.

    DIR is the folder that assign wrote. RESPONSES is CSV or xlsx, with one response or one student to a row.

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
