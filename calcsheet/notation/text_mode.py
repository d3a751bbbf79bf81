"""The words inside \\text{…} and its kin, where spaces count and maths may open again."""

import re
import unicodedata
from collections.abc import Callable
from itertools import groupby

from calcsheet.notation.commands import TEXT_ACCENTS, TEXTS
from calcsheet.notation.macros import SPACES, SYMBOLS, SYNONYMS, TEXT_SYMBOLS
from calcsheet.notation.scanner import Scanner
from calcsheet.notation.tree import Node, Row, Text, row

_WORDS = re.compile(r"[^\\{}$]+")


def read_words(
    source: Scanner, maths: Callable[[str, str, int], Node], command: Callable[[str, int], list[Node]]
) -> Node:
    """Read the group at the cursor. `maths` reads up to a closing mark, and `command` reads any other macro."""
    start, braces = source.at, 0
    parts: list[Node | str] = []
    while True:
        here = source.at
        if words := source.match(_WORDS):
            parts.append(re.sub(r"\s+", " ", words[0]).replace("~", " "))
        elif source.take("{"):
            braces += 1
        elif source.take("}"):
            braces -= 1
            if braces == 0:
                return _joined(parts)
        elif source.take("$"):
            parts.append(maths("$", "$", here))
        elif source.take("\\("):
            parts.append(maths("\\)", "\\(", here))
        elif here == len(source.source):
            raise source.fault("this { is never closed", start)
        elif (letters := _letters(name := source.macro(), source)) is not None:
            parts += [letters] if letters else []
        else:
            source.descend()
            parts += command(name, here)
            source.depth -= 1


def _letters(name: str, source: Scanner) -> str | None:
    """Give the characters that a macro stands for in text: None if it stands for maths."""
    if name in TEXT_ACCENTS:
        letter = source.verbatim(name).lstrip("\\")
        return unicodedata.normalize("NFC", letter + TEXT_ACCENTS[name]) if letter else name
    if char := TEXT_SYMBOLS.get(name) or SYNONYMS.get(name) or SYMBOLS.get(name):
        if name.isalpha():
            source.take(" ")
        return char
    if name in SPACES or name == "\\":
        return " "
    return "" if name in TEXTS or name in ("rm", "it", "bf") else None


def _joined(parts: list[Node | str]) -> Node:
    items: list[Node] = []
    for are_letters, run in groupby(parts, lambda part: isinstance(part, str)):
        if are_letters:
            items.append(Text("".join(map(str, run))))
        else:
            items += (node for node in run if not isinstance(node, str) and node != Row(()))
    return row(*items)
