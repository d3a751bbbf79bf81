"""`manual.toml`: a manual's settings, chapters and order."""

from __future__ import annotations

import datetime
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

from msgspec import Struct, field
from msgspec.structs import fields, replace

from calcsheet.errors import InputError, Place, nearest
from calcsheet.model.files import read_text
from calcsheet.model.rounding import MOST_DIGITS
from calcsheet.model.settings import LANGUAGES, Settings, Words
from calcsheet.units.spelling import unit_names

FILE = "manual.toml"
FORMAT = 1

_TYPES = get_type_hints(Settings)
_UNITS = {"joiner": "unit_joiner", "marks": "foot_inch_marks", "spell": "spellings"}
_KEYS = [*(name for name in _TYPES if name not in _UNITS.values()), "format", "units", "order", "chapters"]


class _KeyFault(InputError):
    """A fault in one key, which the file's reader can find the line of."""

    def __init__(self, key: str, message: str, hint: str = "") -> None:
        super().__init__(message, hint=hint)
        self.key = key

    def __reduce__(self) -> Any:
        return InputError, (self.message,), self.__dict__


class Manifest(Struct, frozen=True):
    """`order` and each chapter list problems by id, or by a pattern such as "4-*"."""

    settings: Settings = field(default_factory=Settings)
    order: tuple[str, ...] = ()
    chapters: tuple[tuple[str, tuple[str, ...]], ...] = ()
    file: Path | None = None


def _known(table: Any, keys: list[str], where: str) -> dict[str, Any]:
    if not isinstance(table, Mapping):
        raise _KeyFault(where, f"{where} must be a table of keys")
    for key in table:
        if key not in keys:
            inside = f" in [{where}]" if where else ""
            raise _KeyFault(
                key, f"unknown key {key!r}{inside}", nearest(key, keys) or f"the keys are {', '.join(keys)}"
            )
    return dict(table)


def _text(key: str, value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | datetime.date):
        raise _KeyFault(key, f"{key} must be text in quotes, not {value!r}")
    return str(value)


def _checked(key: str, value: Any) -> Any:
    kind = _TYPES[key]
    if get_origin(kind) is Literal:
        options = get_args(kind)
        if str(value).lower() not in options:
            hint = "set that with background" if key == "paper" and value in ("pad", "ruled", "plain") else ""
            raise _KeyFault(
                key,
                f"{key} is one of {', '.join(options)}, not {value!r}",
                hint or nearest(str(value), options),
            )
        return str(value).lower()
    if kind is bool and not isinstance(value, bool):
        raise _KeyFault(key, f"{key} is true or false, not {value!r}")
    if kind is int and (type(value) is not int or not 1 <= value <= MOST_DIGITS):
        raise _KeyFault(key, f"{key} is a whole number from 1 to {MOST_DIGITS}, not {value!r}")
    if key == "words" and not isinstance(value, Words):
        words = _known(value, [each.name for each in fields(Words)], "words")
        return Words(**{name: _text(name, word) for name, word in words.items()})
    if key == "spellings":
        if not isinstance(value, Mapping | tuple):
            raise _KeyFault("spell", "spell must be a table of units and their spellings")
        for unit in dict(value):
            if len(unit_names(unit)) != 1:
                raise _KeyFault(
                    unit, f"{unit!r} is not a unit that can be respelt", "name one unit, such as kip"
                )
        return tuple((unit, _text(unit, spelling)) for unit, spelling in dict(value).items())
    if key == "templates" and value is not None:
        if not isinstance(value, str | Path) or not Path(value).is_dir():
            raise _KeyFault(key, f"there is no folder of templates at {str(value)!r}")
        return Path(value)
    return _text(key, value) if kind is str else value


def _words_in(language: str) -> dict[str, str]:
    every = tomllib.loads(read_text(LANGUAGES))
    words: dict[str, str] = every.get(re.split("[-_]", language.lower())[0], {})
    return words


def changed(settings: Settings, changes: Mapping[str, Any]) -> Settings:
    """Apply settings that a user gave, each checked. A language brings its words, under any that are given."""
    given = _known(changes, list(_TYPES), "")
    if "language" in given and isinstance(words := given.get("words", {}), Mapping):
        given["words"] = {**_words_in(str(given["language"])), **words}
    return replace(settings, **{key: _checked(key, value) for key, value in given.items()})


def _ids(key: str, value: Any) -> tuple[str, ...]:
    if not isinstance(value, list) or any(isinstance(each, float) for each in value):
        raise _KeyFault(key, f'{key} must be a list of ids in quotes, such as ["4-1", "4-2"]')
    return tuple(_text(key, each) for each in value)


def _manifest(table: dict[str, Any], file: Path) -> Manifest:
    table = _known(table, _KEYS, "")
    if table.pop("format", FORMAT) != FORMAT:
        raise _KeyFault("format", f"this calcsheet reads format {FORMAT} of {FILE}", "upgrade calcsheet")
    order = _ids("order", table.pop("order", []))
    listed = table.pop("chapters", [])
    if not isinstance(listed, list):
        raise _KeyFault("chapters", "each chapter starts with [[chapters]]")
    chapters = [_known(chapter, ["title", "problems"], "chapters") for chapter in listed]
    table |= {
        _UNITS[key]: value for key, value in _known(table.pop("units", {}), list(_UNITS), "units").items()
    }
    if isinstance(table.get("templates"), str):
        table["templates"] = file.parent / table["templates"]
    contents = (
        (_text("title", each.get("title", "")), _ids("problems", each.get("problems", [])))
        for each in chapters
    )
    return Manifest(changed(Settings(), table), order, tuple(contents), file)


def place_of(file: Path, pattern: str) -> Place:
    """Find the first line of a manifest that matches."""
    lines = enumerate(read_text(file).split("\n"), 1)
    return Place(str(file), next((number for number, line in lines if re.search(pattern, line)), 0))


def read_manifest(folder: Path) -> Manifest:
    from calcsheet.authoring.source import remember

    file = folder / FILE
    if not file.is_file():
        return Manifest()
    text = read_text(file)
    remember(str(file), text)
    try:
        return _manifest(tomllib.loads(text), file)
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"at line (\d+)", str(error))
        place = Place(str(file), int(line[1]) if line else 0)
        raise InputError(
            f"is not valid TOML: {error}", hint='text goes in quotes: title = "Beams"', place=place
        ) from None
    except _KeyFault as fault:
        key = {value: name for name, value in _UNITS.items()}.get(fault.key, fault.key)
        raise fault.at(place_of(file, rf"""(?:^|[\[{{,.])\s*["']?{re.escape(key)}["']?\s*[=\]]""")) from None
