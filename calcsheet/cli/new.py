"""`calcsheet new`."""

from pathlib import Path
from typing import Annotated

import typer


def new(folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to make.")]) -> None:
    """Start a small manual that builds. No file is ever overwritten.

    \b
    Examples:
      calcsheet new course
      calcsheet new .
    """
    from calcsheet.publish.starter import write_starter

    for file in write_starter(folder):
        print(f"wrote {file}")
    name = f'"{folder}"' if " " in str(folder) else str(folder)
    print(f"next: calcsheet build {name}, or calcsheet watch {name} --open")
