"""Arguments and progress."""

from __future__ import annotations

import importlib
import io
import os
import sys
import traceback
import warnings
from collections.abc import Sequence
from typing import Annotated, Any

import typer

from calcsheet.errors import CalcsheetError, CalcsheetWarning

_COMMANDS = ("new", "build", "show", "watch", "audit", "assign", "grade")


def _version(wanted: bool) -> None:
    if wanted:
        import calcsheet

        print(f"calcsheet {calcsheet.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
    debug: Annotated[bool, typer.Option("--debug", help="Show Python's traceback with an error.")] = False,
) -> None:
    """Worked solutions from plain Python: formula = substituted values = result, with units.

    \b
    Examples:
      calcsheet new course
      calcsheet build course --format pdf,html
      calcsheet audit chapter4.tex
    """


def _application(arguments: Sequence[str]) -> typer.Typer:
    application = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    application.callback()(_options)
    # Only the command that was asked for is imported.
    for name in [arguments[0]] if arguments and arguments[0] in _COMMANDS else _COMMANDS:
        application.command(name)(getattr(importlib.import_module(f"calcsheet.cli.{name}"), name))
    return application


def _warn(
    message: Warning | str, category: type[Warning], filename: str, lineno: int, *_: Any, **__: Any
) -> None:
    place = "" if issubclass(category, CalcsheetWarning) else f"{filename}:{lineno}: "
    print(f"{place}warning: {message}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the program. The exit status is 0 if all is well, 1 for faults in the input, and 2 for wrong usage."""
    given = list(sys.argv[1:] if arguments is None else arguments)
    rest = [argument for argument in given if argument != "--debug"]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _warn
            _application(rest)(rest, prog_name="calcsheet")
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
