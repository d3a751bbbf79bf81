"""The arguments that several commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

import click

from calcsheet.errors import nearest
from calcsheet.model import settings
from calcsheet.model.settings import FORMATS

# Whether a path exists is for the commands to say, with a hint and the status of a fault in the input.
PATH = click.Path(path_type=Path, readable=False)


def choice(words: Sequence[str]) -> click.Choice[str]:
    return click.Choice(words, case_sensitive=False)


source = click.argument("path", type=PATH)
style = click.option("--style", type=choice(get_args(settings.Style)), help="The look of the page.")
engine = click.option(
    "--engine", type=choice(get_args(settings.Engine)), help="What makes the PDF; embedded needs no TeX."
)
edition = click.option(
    "--edition", type=choice(get_args(settings.Edition)), help="How much of each problem is printed."
)
templates = click.option(
    "--templates", type=PATH, metavar="DIR", help="A folder of templates that override ours."
)
course = click.option("--course", help="The course at the head of a sheet.")
date = click.option("--date", help="The date at the head of a sheet.")
only = click.option(
    "--only",
    multiple=True,
    callback=lambda _, __, ids: listed(ids),
    metavar="IDS",
    help="Just these problems: 4-1,4-2.",
)
givens = click.option(
    "--set",
    "givens",
    multiple=True,
    callback=lambda _, __, pairs: assignments(pairs),
    metavar="NAME=VALUE",
    help='Change a given: "ell=24 ft".',
)
jobs = click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="How many cores to use; all of them by default."
)


def listed(values: Sequence[str]) -> list[str]:
    """Gather an option that may be repeated or hold commas."""
    return list(dict.fromkeys(part.strip() for value in values for part in value.split(",") if part.strip()))


def assignments(values: Sequence[str]) -> dict[str, str]:
    pairs = [value.partition("=") for value in values]
    if not all(name.strip() and value.strip() for name, _, value in pairs):
        raise click.BadParameter('write a name, = and a value: "ell=24 ft"', param_hint="--set")
    return {name.strip(): value.strip() for name, _, value in pairs}


def given_only(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def formats(given: Sequence[str]) -> list[str]:
    kinds = [kind.lower() for kind in listed(given)] or ["pdf", "tex"]
    for kind in kinds:
        if kind not in FORMATS:
            hint = nearest(kind, FORMATS) or f"choose from {', '.join(FORMATS)}"
            raise click.BadParameter(f"{kind!r} is not a format; {hint}", param_hint="--format")
    return kinds
