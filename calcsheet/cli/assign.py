"""`calcsheet assign`."""

from pathlib import Path
from typing import Any

import click

from calcsheet.cli import options
from calcsheet.cli.progress import progress
from calcsheet.errors import ManyErrors


@click.command(short_help="Give each student a sheet with their own numbers.")
@options.source
@click.option(
    "--roster",
    type=options.PATH,
    required=True,
    metavar="FILE",
    help="The class, as CSV or xlsx, with a column of ids.",
)
@click.option("--seed", metavar="S", help="Any text; another seed gives everyone other numbers.")
@click.option(
    "--output",
    "-o",
    type=options.PATH,
    default="assignment",
    metavar="DIR",
    help="The assignment's folder; assignment by default.",
)
@options.only
@options.givens
@options.style
@options.engine
@options.templates
@options.course
@options.date
@click.option("--id-column", metavar="HEADING", help="The roster's column of ids, if not the usual one.")
@click.option("--duplex", is_flag=True, help="In the merged PDF, start each student on a new leaf.")
@click.option("--replace", is_flag=True, help="Give new numbers to students who already have a sheet in DIR.")
@options.jobs
def assign(
    path: Path,
    roster: Path,
    seed: str | None,
    output: Path,
    only: list[str],
    givens: dict[str, str],
    id_column: str | None,
    duplex: bool,
    replace: bool,
    jobs: int | None,
    **settings: Any,
) -> None:
    """Give every student a sheet with their own numbers, and write the worked keys.

    PATH is a .py file or a manual's folder.

    \b
    Examples:
      calcsheet assign course --roster class.csv --seed autumn -o homework4
      calcsheet assign course --only 4-1,4-2 --roster canvas.csv --duplex
    """
    from calcsheet import classroom

    students = classroom.read_roster(roster, id_column)
    with progress("assigning", len(students)) as advance:
        assigned = classroom.assign(
            path,
            students,
            output,
            seed=seed,
            only=only,
            givens=givens,
            settings=options.given_only(**settings),
            duplex=duplex,
            replace=replace,
            jobs=jobs,
            done=advance,
        )
    print(assigned)
    ManyErrors.raise_any(assigned.faults)
