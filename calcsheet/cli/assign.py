"""`calcsheet assign`."""

from pathlib import Path
from typing import Annotated

import typer

from calcsheet.cli import options
from calcsheet.cli.progress import progress
from calcsheet.errors import ManyErrors


def assign(
    path: options.Source,
    roster: Annotated[
        Path, typer.Option(metavar="FILE", help="The class, as CSV or xlsx, with a column of ids.")
    ],
    seed: Annotated[
        str | None, typer.Option(metavar="S", help="Any text; another seed gives everyone other numbers.")
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The assignment's folder.")
    ] = Path("assignment"),
    only: options.Only = None,
    givens: options.Givens = None,
    style: options.Style = None,
    engine: options.Engine = None,
    templates: options.Templates = None,
    course: Annotated[str | None, typer.Option(help="The course at the head of each sheet.")] = None,
    date: Annotated[str | None, typer.Option(help="The date at the head of each sheet.")] = None,
    id_column: Annotated[
        str | None, typer.Option(metavar="HEADING", help="The roster's column of ids, if not the usual one.")
    ] = None,
    duplex: Annotated[
        bool, typer.Option("--duplex", help="In the merged PDF, start each student on a new leaf.")
    ] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Give new numbers to students who already have a sheet in DIR.")
    ] = False,
    jobs: options.Jobs = None,
) -> None:
    """Give every student a sheet with their own numbers, and write the worked keys.

    \b
    Examples:
      calcsheet assign course --roster class.csv --seed autumn -o homework4
      calcsheet assign course --only 4-1,4-2 --roster canvas.csv --duplex
    """
    from calcsheet import classroom

    settings = options.given_only(style=style, engine=engine, templates=templates, course=course, date=date)
    students = classroom.read_roster(roster, id_column)
    with progress("assigning", len(students)) as advance:
        assigned = classroom.assign(
            path,
            students,
            output,
            seed=seed,
            only=options.listed(only),
            givens=options.assignments(givens),
            settings=settings,
            duplex=duplex,
            replace=replace,
            jobs=jobs,
            done=advance,
        )
    print(assigned)
    ManyErrors.raise_any(assigned.faults)
