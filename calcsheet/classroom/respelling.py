"""Other ways to take a typed quantity: with the manual's own units, without a remark, or in other letter cases."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence

from calcsheet.classroom.wording import is_doubtful
from calcsheet.units.spelling import unit_names

_DIRECTION = (
    r"(?:(?:to the|in) )?(?:(?:up|down|left|right|in|out)wards?|up|down|left|right|tension|tensile|compression"
    r"|compressive|sagging|hogging|(?:counter|anti)?-?clockwise|c?cw)|[←↑→↓↺↻]"
)
_TRAILING = re.compile(rf"(?:[, ]+|(?=[←↑→↓↺↻]))(?P<remark>{_DIRECTION})\.?$", re.IGNORECASE)
_BRACKETED = re.compile(r" ?\((?P<remark>[^\W\d_][^\d()/*·^]*|[←↑→↓↺↻])\)\.?$")
_MATHS = re.compile(r"\$([^$]+)\$|\\\((.+)\\\)")
_WORD = re.compile(r"([A-Za-z]+)")
# These prefixes differ only in their letter's case.
_CASED_PREFIXES = ("milli", "mega", "pico", "peta", "zepto", "zetta", "yocto", "yotta")
_MOST_LETTERS, _MOST_SPELLINGS = 4, 200


def in_usual_units(text: str, spellings: Sequence[tuple[str, str]]) -> str:
    """Undo the manual's own spellings, which the student has seen on the sheet."""
    usual = {own: unit for unit, own in spellings if own.strip()}
    if not usual:
        return text
    # A word may come in any letter case, but a symbol's case matters.
    anycase = {own.lower(): unit for own, unit in usual.items() if len(own) > 3 and own.isalpha()}
    choices = (
        f"(?i:{re.escape(own)})" if own.lower() in anycase else re.escape(own)
        for own in sorted(usual, key=len, reverse=True)
    )
    return re.sub(
        rf"(?<![^\W\d])(?:{'|'.join(choices)})(?![^\W\d²³])",
        lambda own: usual.get(own[0]) or anycase.get(own[0].lower(), own[0]),
        text,
    )


def without_markup(text: str) -> str:
    """Give the plain text of a response that is set in LaTeX's dollars, as an equation editor saves it."""
    found = _MATHS.fullmatch(text.strip())
    if not found:
        return text
    plain = re.sub(r"\\(?:text|mathrm)\{([^{}]*)\}", r" \1", (found[1] or found[2]).replace("{,}", ","))
    plain = re.sub(r"\s*\^\{?\\circ\}?\s*", "°", plain).replace(r"\cdot", "·").replace(r"\times", "×")
    return re.sub(r"\\[,;: ]|~", " ", re.sub(r"\^\{(-?\d+)\}", r"^\1", plain)).replace(r"\%", "%")


def without_remark(text: str) -> tuple[str, str]:
    """Part "0.842 in (down)" into a value and a remark. (T) and (C) are a truss's, and not units."""
    found = _TRAILING.search(text) or _BRACKETED.search(text)
    remark = found["remark"] if found else ""
    if not found or is_doubtful(remark) or (unit_names(remark) and remark not in ("T", "C")):
        return text, ""
    return text[: found.start()], remark


def _cases(word: str) -> list[str]:
    """Give a spelling for each unit that a word may be, were its letters in other cases."""
    mixed = itertools.product(*zip(word.lower(), word.upper(), strict=True))
    spellings = (word, word.lower(), *(map("".join, mixed) if len(word) <= _MOST_LETTERS else ()))
    units: dict[tuple[str, ...], str] = {}
    for spelling in spellings:
        names = unit_names(spelling)
        if names and (spelling[0] == word[0] or not names[0].startswith(_CASED_PREFIXES)):
            units.setdefault(names, spelling)
    return list(units.values()) or [word]


def recased(text: str) -> Iterator[str]:
    """Give a text with its units in other letter cases, but never so that milli becomes mega."""
    parts = _WORD.split(text)
    choices = [
        _cases(part) if at % 2 and part not in ("e", "E", "x") else [part] for at, part in enumerate(parts)
    ]
    return itertools.islice(map("".join, itertools.product(*choices)), _MOST_SPELLINGS)
