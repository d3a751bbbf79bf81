"""Expand a document's own simple macros: \\newcommand, \\def, \\DeclareMathOperator and \\DeclareSIUnit."""

import re
from dataclasses import dataclass, field

from calcsheet import limits
from calcsheet.audit.sources.passages import ENVIRONMENTS
from calcsheet.errors import LimitError, NotationError
from calcsheet.notation.scanner import Scanner

DEFINITION = r"\\(?:(?:re)?newcommand|providecommand|DeclareRobustCommand|def|DeclareMathOperator|DeclareSIUnit)(?![A-Za-z])\*?"
_HEAD = re.compile(rf"({DEFINITION})\s*(?:\[[^\]\n]{{0,80}}\])?\{{?\s*\\([A-Za-z]+)\s*\}}?((?:#[1-9])*)")
_MACRO = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_OPENER = re.compile(rf"\\begin\{{({ENVIRONMENTS})\}}")
_LONGEST_BODY = 2000


@dataclass(frozen=True, slots=True)
class _Macro:
    body: str
    arguments: int
    default: str | None


@dataclass(slots=True)
class Macros:
    known: dict[str, _Macro] = field(default_factory=dict)

    def learn(self, text: str, at: int) -> int:
        """Read the definition that starts here, and say where it ends."""
        source = Scanner(text[at : at + _LONGEST_BODY])
        head = source.match(_HEAD)
        if head is None:
            return at + 4
        count, default = source.option(), source.option()
        try:
            body = " ".join(source.verbatim(head[2]).split())
        except NotationError:
            return at + head.end()
        if "Operator" in head[1]:
            body = rf"\operatorname{{{body}}}"
        arguments = int(count) if count and re.fullmatch("[0-9]", count) else len(head[3]) // 2
        self.known[head[2]] = _Macro(body, arguments, default)
        return at + source.at

    def closing(self, name: str) -> re.Pattern[str] | None:
        """Where a macro only opens a display, as \\be may, give a pattern for what closes it."""
        opened = _OPENER.fullmatch(self.known[name].body) if name in self.known else None
        if opened is None:
            return None
        end = rf"\end{{{opened[1]}}}"
        ends = [end, *("\\" + other for other, macro in self.known.items() if macro.body == end)]
        return re.compile(f"(?:{'|'.join(map(re.escape, ends))})(?![A-Za-z])")

    def expanded(self, latex: str) -> str:
        if re.search(DEFINITION, latex):
            kept, at = [], 0
            for found in re.finditer(DEFINITION, latex):
                if found.start() >= at:
                    kept.append(latex[at : found.start()])
                    at = self.learn(latex, found.start())
                    kept.append("\n" * latex.count("\n", found.start(), at))
            latex = "".join(kept) + latex[at:]
        room = 20 * len(latex) + _LONGEST_BODY
        for _ in range(limits.NESTING // 4):
            once = self._once(latex, room) if self.known else None
            if once is None:
                return latex
            latex = once
        raise LimitError("a macro expands without end")

    def _once(self, latex: str, room: int) -> str | None:
        source = Scanner(latex)
        kept: list[str] = []
        while found := _MACRO.search(latex, source.at):
            kept.append(latex[source.at : found.start()])
            source.at = found.end()
            macro = self.known.get(found[1])
            kept.append(found[0] if macro is None else "\0" + _filled(macro, found[1], source) + "\0")
            room -= len(kept[-1])
            if room < 0:
                raise LimitError("a macro expands without end")
        text = "".join(kept) + latex[source.at :]
        # A space keeps a macro's name from running into the letters after it.
        return (
            re.sub(r"(\\[A-Za-z]+)\0+(?=[A-Za-z])", r"\1 ", text).replace("\0", "") if "\0" in text else None
        )


def _filled(macro: _Macro, name: str, source: Scanner) -> str:
    arguments = []
    if macro.default is not None:
        option = source.option()
        arguments.append(macro.default if option is None else option)
    while len(arguments) < macro.arguments:
        arguments.append(source.verbatim(name))
    return re.sub("#([1-9])", lambda mark: "".join(arguments[int(mark[1]) - 1 : int(mark[1])]), macro.body)
