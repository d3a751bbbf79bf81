"""A cursor over LaTeX source, which knows macros, arguments, lengths and numbers but builds no maths from them."""

import re

from calcsheet import limits
from calcsheet.errors import LimitError, NotationError
from calcsheet.notation.macros import SYMBOLS, SYNONYMS
from calcsheet.notation.tree import Num

_BLANK = re.compile(r"(?:\s+|%[^\n]*)*+")
_MACRO = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_OPTION = re.compile(r"\s*\[((?:[^\[\]{}]|\{[^{}]*\}){0,300})\]")
_OWN_ARGUMENT = re.compile(r"\*?(?:\[[^\[\]{}]{0,100}\])?(?=\{)")
_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{([^{}]*)\}")
_LENGTH = re.compile(r"\s*(-?(?:[0-9]{1,4}\.?[0-9]{0,6}|\.[0-9]{1,6}))\s*(em|ex|pt|mm|cm|in|mu)")
_EMS = {"em": 1, "ex": 0.43, "pt": 0.1, "mm": 0.28, "cm": 2.8, "in": 7.2, "mu": 1 / 18}
_COMMA = r"(?:,\\!|,|\{,\})"
_GAP = r"(?:\\[,;: ]|[~ \u2009\u202f\u00a0])"
_THREE = r"[0-9]{3}(?![0-9])"
_LAKHS = rf"[1-9][0-9]?(?:{_COMMA}[0-9]{{2}}){{1,6}}{_COMMA}{_THREE}"
_NUMBER = re.compile(
    rf"""(?P<dotted>[1-9][0-9]{{0,2}}(?:\.{_THREE})+{_COMMA}[0-9]+(?![.0-9])|[1-9][0-9]{{0,2}}(?:\.{_THREE}){{2,}})
    |(?P<grouped>(?:[1-9][0-9]{{0,2}}(?:(?:{_COMMA}|'){_THREE})+|{_LAKHS})(?:\.[0-9]+)?)
    |(?:[1-9][0-9]{{0,2}}(?:{_GAP}{_THREE})+|[0-9]+|(?=\.[0-9]))
     (?:(?:\.|\{{\.\}})(?:[0-9]{{3}}(?:\\,[0-9]{{1,3}}(?![0-9]))+|[0-9]+)|{_COMMA}[0-9]++(?![.,][0-9]))?""",
    re.VERBOSE,
)


def number_at(source: str, at: int) -> tuple[Num, int] | None:
    """Read 57,000 or 60\\,000 or 0{,}85, and say where it ends. A comma before three digits groups them."""
    match = _NUMBER.match(source, at)
    if match is None:
        return None
    text = match[0]
    if not text.isdigit():
        text = re.sub(_GAP, "\u202f", re.sub(r"[{}]|\\!", "", text))
    plain = text.replace("\u202f", "").replace("'", "")
    if match["dotted"]:
        plain = plain.replace(".", "")
    plain = plain.replace(",", "" if match["grouped"] else ".")
    return Num(text, plain), match.end()


class Scanner:
    def __init__(self, source: str) -> None:
        self.source = source
        self.at = 0
        self.depth = 0

    def fault(self, what: str, at: int | None = None) -> NotationError:
        at = self.at if at is None else at
        start = max(0, at - 30)
        near = self.source[start : at + 30].replace("\n", " ")
        return NotationError(f"{what}, at character {at + 1} of the maths: {'…' * bool(start)}{near}")

    def descend(self, levels: int = 1) -> None:
        self.depth += levels
        if self.depth > limits.NESTING:
            raise LimitError(f"the maths is nested more than {limits.NESTING} deep")

    def peek(self) -> str:
        """Pass blanks and comments, and give the next character: "" at the end."""
        char = self.source[self.at : self.at + 1]
        if char == "%" or char.isspace():
            self.match(_BLANK)
            char = self.source[self.at : self.at + 1]
        return char

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.source, self.at)
        if found:
            self.at = found.end()
        return found

    def take(self, text: str) -> bool:
        found = self.source.startswith(text, self.at)
        self.at += len(text) * found
        return found

    def macro(self) -> str:
        found = self.match(_MACRO)
        if found is None:
            raise self.fault("a backslash has nothing after it")
        return found[1]

    def option(self) -> str | None:
        found = self.match(_OPTION)
        return found[1] if found else None

    def verbatim(self, owner: str) -> str:
        """Give an argument's source, without its braces."""
        char, start = self.peek(), self.at
        if char in ("", "}"):
            raise self.fault(f"\\{owner} lacks an argument")
        if char == "\\":
            return "\\" + self.macro()
        if char != "{":
            self.at += 1
            return char
        depth = 0
        for brace in _BRACE.finditer(self.source, start):
            depth += (brace[0] == "{") - (brace[0] == "}")
            if depth == 0:
                self.at = brace.end()
                return self.source[start + 1 : brace.start()]
        raise self.fault("this { is never closed", start)

    def delimiter(self, owner: str) -> str:
        """Give the bracket after \\left or \\big: "" for the full stop that stands for none."""
        char = self.peek()
        if char == "\\":
            name = self.macro()
            char = SYMBOLS.get(name) or SYNONYMS.get(name, "")
        else:
            self.at += len(char)
            char = {"<": "⟨", ">": "⟩", "{": "", "}": ""}.get(char, char)
        if not char or char not in "()[]{}|‖⌈⌉⌊⌋⟨⟩./":
            raise self.fault(f"{owner} needs a bracket after it")
        return char.strip(".")

    def length(self, owner: str) -> float:
        """Give a length in ems: 1 for one that only TeX could work out."""
        self.take("*")
        found = _LENGTH.match(self.verbatim(owner)) if self.peek() == "{" else self.match(_LENGTH)
        return round(float(found[1]) * _EMS[found[2]], 2) if found else 1

    def pass_arguments(self, owner: str) -> None:
        """Pass the groups that touch a macro of unknown meaning."""
        while self.match(_OWN_ARGUMENT):
            self.verbatim(owner)

    def pass_environment(self, name: str, start: int) -> None:
        depth = 1
        for mark in _ENVIRONMENT.finditer(self.source, self.at):
            if mark[2] == name:
                depth += 1 if mark[1] == "begin" else -1
            if depth == 0:
                self.at = mark.end()
                return
        raise self.fault(f"this \\begin{{{name}}} is never closed", start)
