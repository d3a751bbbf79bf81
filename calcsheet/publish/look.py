"""A style's measurements, read from its `style.toml`. Both engines and the line breaker work from these."""

import tomllib
from functools import lru_cache
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import fields, replace

from calcsheet.errors import Place, PublishError, nearest
from calcsheet.model.settings import Settings
from calcsheet.publish.templating import BUILT_IN

_BACKGROUNDS = ("pad", "ruled", "plain")
_PAPERS = {"letter": (612.0, 792.0), "a4": (595.276, 841.89)}


class Look(Struct, frozen=True):
    """Lengths are in points, 72 to the inch. docs/styles.md describes each field."""

    hand: bool = False
    size: float = 11
    baseline: float = 14
    gap: float = 5
    indent: float = 22
    list_margin: float = 0
    top: float = 72
    bottom: float = 72
    left: float = 72
    right: float = 72
    compact: bool = False
    bold_statement: bool = False
    solution_heading: bool = False
    paper_width: float = 612
    paper_height: float = 792

    @property
    def width(self) -> float:
        return self.paper_width - self.left - self.right

    @property
    def height(self) -> float:
        return self.paper_height - self.top - self.bottom


def look_of(settings: Settings) -> Look:
    """Read the built-in measurements, then lay the author's over them."""
    paths = [folder / settings.style / "style.toml" for folder in (BUILT_IN, settings.templates) if folder]
    width, height = _PAPERS[settings.paper]
    look = Look(paper_width=width, paper_height=height)
    for path in paths:
        if path.is_file():
            look = replace(look, **_read(path, path.stat().st_mtime_ns, settings.background))
            if not 4 <= look.size <= look.baseline or min(look.width, look.height) < 16 * look.size:
                raise PublishError(
                    "these measurements leave no room for the text",
                    hint="narrow the margins, and keep size between 4 and baseline",
                    place=Place(str(path)),
                )
    return look


@lru_cache(maxsize=32)
def _read(path: Path, stamp: int, background: str) -> dict[str, Any]:
    place = Place(str(path))
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise PublishError(f"this style cannot be read: {error}", place=place) from error
    # A table named for a background holds what differs on that paper.
    tables = {name: values.pop(name) for name in _BACKGROUNDS if isinstance(values.get(name), dict)}
    values |= tables.get(background, {})
    switches = {field.name: field.type is bool for field in fields(Look)}
    for key, value in values.items():
        if key not in switches:
            raise PublishError(f"a style has no setting {key!r}", hint=nearest(key, switches), place=place)
        if not (type(value) is bool if switches[key] else type(value) in (int, float) and 0 <= value < 1e4):
            kind = "true or false" if switches[key] else "a length in points"
            raise PublishError(f"{key} must be {kind}", place=place)
    return values
