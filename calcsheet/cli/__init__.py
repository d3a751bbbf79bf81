"""Arguments and progress."""

from __future__ import annotations

import atexit
import gc
import importlib
import os
import sys
import traceback
import warnings
from collections.abc import Sequence
from typing import Any

import click

from calcsheet.cli.console import spell_out_the_unprintable
from calcsheet.errors import CalcsheetError, CalcsheetWarning, nearest

_INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_COMMANDS = ("new", "build", "show", "watch", "audit", "assign", "grade")


class _Commands(click.Group):
    """Only the command that was asked for is imported."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            ctx.fail(f"there is no command {cmd_name!r}; {nearest(cmd_name, _COMMANDS) or 'see --help'}")
        command: click.Command = getattr(importlib.import_module(f"calcsheet.cli.{cmd_name}"), cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            sys.exit(_INTERRUPTED)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 110}
)
@click.version_option(package_name="calcsheet", message="calcsheet %(version)s")
@click.option("--debug", is_flag=True, expose_value=False, help="Show Python's traceback with an error.")
def _program() -> None:
    """Worked solutions from plain Python: formula = substituted values = result, with units.

    \b
    Examples:
      calcsheet new course
      calcsheet build course --format pdf,html
      calcsheet audit chapter4.tex
    """


def _warn(
    message: Warning | str, category: type[Warning], filename: str, lineno: int, *_: Any, **__: Any
) -> None:
    place = "" if issubclass(category, CalcsheetWarning) else f"{filename}:{lineno}: "
    print(f"{place}warning: {message}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the program. The exit status is 0 if all is well, 1 for faults in the input, and 2 for wrong usage."""
    given = list(sys.argv[1:] if arguments is None else arguments)
    rest = [argument for argument in given if argument != "--debug"]
    if arguments is None:
        # Nearly all that a run makes lives until its end, and looking for cycles in it would take a sixth of the time.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    spell_out_the_unprintable()
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _warn
            _program(rest, prog_name="calcsheet")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except Exception as error:
        if rest != given:
            for fault in getattr(error, "faults", None) or [error]:
                traceback.print_exception(fault)
        elif isinstance(error, CalcsheetError):
            print(error, file=sys.stderr)
        else:
            print(
                f"calcsheet failed: {type(error).__name__}: {error}\nhint: run with --debug to see where",
                file=sys.stderr,
            )
        sys.exit(1)
