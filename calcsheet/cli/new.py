"""`calcsheet new`."""

from pathlib import Path

import click

from calcsheet.cli import options


@click.command(short_help="Start a small manual.")
@click.argument("folder", metavar="DIR", type=options.PATH)
def new(folder: Path) -> None:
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
