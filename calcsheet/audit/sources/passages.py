"""A document as the audit sees it: maths, the prose between, and where problems and parts begin."""

import re
from typing import TypeAlias

from msgspec import Struct


class Formula(Struct, frozen=True):
    """Once `latex` has its macros expanded, with the same line breaks, `written` is what its author typed."""

    latex: str
    file: str
    line: int
    display: bool = False
    written: str = ""


class Prose(Struct, frozen=True):
    text: str
    file: str
    line: int


class Title(Struct, frozen=True):
    """A heading, or with `level` 0 a line that opens like one."""

    text: str
    level: int = 0


class Gap(Struct, frozen=True):
    """Something that the audit could not see into, and why. One that is `broken` is a fault of the document."""

    reason: str
    source: str
    file: str
    line: int
    broken: bool = False


Passage: TypeAlias = Formula | Prose | Title | Gap

PROBLEM = re.compile(
    r"(?:(?:worked |sample |practice )?(?:problem|example|exercise|question|task|opgave|oefening|voorbeeld|vraag"
    r"|aufgabe|beispiel|übung|exercice|exemple|problème|problema|ejercicio|ejemplo|esercizio)\b\W{0,3}(?:\w?\d|$)"
    r"|[A-Z]?\d{1,3}[-–.]\d{1,3}[a-z]?\.?(?:\*\*|\s+(?-i:[A-Z(])(?-i:[a-z ])|$))",
    re.IGNORECASE,
)
PART = re.compile(
    r"\(? ?[a-h] ?\)|\(?[ivx]{1,4}\)|[a-h]\.\s"
    r"|(?:part|case|deel|geval|fall|teil|cas|option|trial|method)\s+\(?\w{1,3}\b"
    r"|\w+ No\. ?\d+\s*$",
    re.IGNORECASE,
)
SAME_PROBLEM = re.compile(
    r"(?:solution|answer|given|find|step|strategy|discussion|check|data|analysis|result|uitwerking|oplossing|antwoord"
    r"|gegeven|gevraagd|stap|lösung|gegeben|schritt|solución)",
    re.IGNORECASE,
)
ENVIRONMENTS = (
    r"(?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|dmath|IEEEeqnarray)\*?"
)
# The search stops at the next \begin of the same name, so that many unclosed ones do not each read to the end.
ENVIRONMENT = (
    rf"(?P<environment>\\begin\{{(?P<name>{ENVIRONMENTS})\}}"
    r"(?:[^\\]++|\\(?!(?:begin|end)\{(?P=name)\}))*+\\end\{(?P=name)\})"
)


class Lines:
    """Line numbers for offsets that only ever grow, so that the text is counted once."""

    def __init__(self, text: str, first: int = 1) -> None:
        self.text, self.at, self.line = text, 0, first

    def __call__(self, offset: int) -> int:
        self.line += self.text.count("\n", self.at, offset)
        self.at = offset
        return self.line
