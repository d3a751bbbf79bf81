"""The arguments that several commands share."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias, get_args

import typer

from calcsheet.errors import nearest
from calcsheet.model import settings
from calcsheet.publish.write import FORMATS

if TYPE_CHECKING:
    Styles: TypeAlias = StrEnum
    Engines: TypeAlias = StrEnum
    Editions: TypeAlias = StrEnum
else:
    Styles, Engines, Editions = (
        StrEnum(name, get_args(getattr(settings, name))) for name in ("Style", "Engine", "Edition")
    )

Source = Annotated[
    Path, typer.Argument(metavar="PATH", help="A .py file, a manual's folder, or a folder of manuals.")
]
Style = Annotated[Styles | None, typer.Option(case_sensitive=False, help="The look of the page.")]
Engine = Annotated[
    Engines | None, typer.Option(case_sensitive=False, help="What makes the PDF; embedded needs no TeX.")
]
Edition = Annotated[
    Editions | None, typer.Option(case_sensitive=False, help="How much of each problem is printed.")
]
Templates = Annotated[
    Path | None, typer.Option(metavar="DIR", help="A folder of templates that override ours.")
]
Only = Annotated[list[str] | None, typer.Option(metavar="IDS", help="Just these problems: 4-1,4-2.")]
Givens = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help='Change a given: "ell=24 ft".')
]
Jobs = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="How many cores to use; all of them by default.")
]


def listed(values: list[str] | None) -> list[str]:
    """Gather an option that may be repeated or hold commas."""
    return list(
        dict.fromkeys(part.strip() for value in values or () for part in value.split(",") if part.strip())
    )


def assignments(values: list[str] | None) -> dict[str, str]:
    pairs = [value.partition("=") for value in values or ()]
    if not all(name.strip() and value.strip() for name, _, value in pairs):
        raise typer.BadParameter('write a name, = and a value: "ell=24 ft"', param_hint="--set")
    return {name.strip(): value.strip() for name, _, value in pairs}


def given_only(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def formats(given: list[str] | None) -> list[str]:
    kinds = [kind.lower() for kind in listed(given)] or ["pdf", "tex"]
    for kind in kinds:
        if kind not in FORMATS:
            hint = nearest(kind, FORMATS) or f"choose from {', '.join(FORMATS)}"
            raise typer.BadParameter(f"{kind!r} is not a format; {hint}", param_hint="--format")
    return kinds
