"""`calcsheet show`."""

import shutil
from pathlib import Path
from typing import Any

import click

from calcsheet.cli import options
from calcsheet.errors import CalcsheetError, ManyErrors


@click.command(short_help="Print the working in the terminal.")
@options.source
@options.only
@options.givens
@options.edition
def show(path: Path, only: list[str], givens: dict[str, str], **settings: Any) -> None:
    """Print the worked steps in the terminal.

    PATH is a .py file, a manual's folder, or a folder of manuals.

    \b
    Examples:
      calcsheet show problems/beams --only 1-7
      calcsheet show beam.py --set "ell=24 ft"
    """
    from calcsheet.authoring.selection import selected
    from calcsheet.publish.terminal import terminal_text

    faults = []
    for manual in selected(path, only, givens, options.given_only(**settings)):
        try:
            document = manual.composed(manual.solve(givens))
        except CalcsheetError as fault:
            faults.append(fault)
            continue
        print(terminal_text(document, shutil.get_terminal_size((120, 24)).columns))
    ManyErrors.raise_any(faults)
