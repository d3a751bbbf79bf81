"""A document's own simple macros: \\newcommand, \\def, \\DeclareMathOperator and \\DeclareSIUnit.

They are expanded as text, and never run. One that builds boxes or tests conditions is beyond that, and
stands for no more than its last argument.
"""

import re

from msgspec import Struct, field

from calcsheet import limits
from calcsheet.audit.sources.passages import ENVIRONMENTS
from calcsheet.errors import LimitError, NotationError
from calcsheet.notation.scanner import Scanner

DEFINITION = (
    r"\\(?:(?:re)?newcommand|providecommand|def|Declare(?:RobustCommand|MathOperator|SIUnit))(?![A-Za-z])\*?"
)
_DEFINITION = re.compile(DEFINITION)
_HEAD = re.compile(rf"({DEFINITION})\s*(?:\[[^\]\n]{{0,80}}\])?\{{?\s*\\([A-Za-z]+)\s*\}}?((?:#[1-9])*)")
_MACRO = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_OPENER = re.compile(rf"\s*(?:\\begin\{{({ENVIRONMENTS})\}}|\\\[)\s*")
_MATHS = re.compile(
    rf"\$\$?[^$]*\$|\\\[.*?\\\]|\\\(.*?\\\)|\\begin\{{({ENVIRONMENTS})\}}.*?\\end\{{\1\}}|\\ensuremath.*"
)
_BEYOND = re.compile(
    r"\\(?:(?:s|v|make|par|raise|rotate)box|vcenter|[rl]lap|[hi]align|def|if\w*|font\w+)\b|\\bfseries"
)
_SETTING = re.compile(r"\\[A-Za-z]+=[-0-9.]+(?:pt|bp|em|ex|mm|cm)")
_OPTION = re.compile(r"[ ]*\[([^\[\]]{0,200})\]")
_LONGEST_BODY = 2000
_GROWTH = 20
_TOO_LONG = f"its macros expand to more than {_GROWTH} times its length"


class Groups:
    """Where each brace of a text closes, found once so that nested macros do not search again."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._ends: dict[int, int] = {}
        opened: list[int] = []
        for brace in re.finditer(r"\\.|[{}]", text):
            if brace[0] == "{":
                opened.append(brace.start())
            elif brace[0] == "}" and opened:
                self._ends[opened.pop()] = brace.start()

    def end(self, start: int) -> int | None:
        return self._ends.get(start)


class Argument(Struct, frozen=True):
    start: int
    end: int
    is_maths: bool


class _Macro(Struct, frozen=True):
    """`in_maths` are the numbers of the arguments that it sets as maths when it is used in prose."""

    body: str
    arguments: int
    default: str | None
    in_maths: frozenset[int]


class Macros(Struct):
    known: dict[str, _Macro] = field(default_factory=dict)
    # The macros that only close a display, by what they stand for.
    closers: dict[str, list[str]] = field(default_factory=dict)

    def learn(self, text: str, at: int) -> int:
        """Read the definition that starts here, and say where it ends."""
        source = Scanner(text[at : at + _LONGEST_BODY])
        head = source.match(_HEAD)
        if head is None:
            return at + len(r"\def")
        command, name, parameters = head.groups()
        count, default = source.option(), source.option()
        try:
            body = _SETTING.sub("", " ".join(source.verbatim(name).split()))
        except NotationError:
            return at + head.end()
        arguments = int(count) if count and re.fullmatch("[0-9]", count) else len(parameters) // 2
        in_maths = self._in_maths(body)
        if "Operator" in command:
            body = rf"\operatorname{{{body}}}"
        elif _BEYOND.search(body):
            if command.startswith(r"\provide"):
                return at + source.at  # It stands in for a package's macro, which the reader may know.
            last = f"#{arguments}" * bool(arguments)
            rows = "$" in body and "align" in body
            body = rf"\begin{{array}}{{l}}{last}\end{{array}}" if rows else rf"\quad\text{{{last}}}\quad"
        self.known[name] = _Macro(body, arguments, default, frozenset(in_maths))
        if body.startswith((r"\end{", r"\]")):
            self.closers[body] = [*self.closers.get(body, [])[-3:], "\\" + name]
        return at + source.at

    def _in_maths(self, body: str) -> set[int]:
        groups = Groups(body)
        parts = [found[0] for found in _MATHS.finditer(body)]
        for found in _MACRO.finditer(body):
            passed = self.arguments(found[1], groups, found.end())
            parts += [body[each.start : each.end] for each in passed if each.is_maths]
        return {int(digit) for part in parts for digit in re.findall("#([1-9])", part)}

    def arguments(self, name: str, groups: Groups, at: int) -> list[Argument]:
        """Find the braced arguments of a macro whose name ends here: none unless all are there."""
        macro = self.known.get(name)
        if macro is None:
            return []
        optional = macro.default is not None
        if optional and (option := _OPTION.match(groups.text, at)):
            at = option.end()
        found = []
        for number in range(1 + optional, macro.arguments + 1):
            at += groups.text.startswith((" {", "\n{"), at)
            if (end := groups.end(at)) is None:
                return []
            found.append(Argument(at + 1, end, number in macro.in_maths))
            at = end + 1
        return found

    def closing(self, name: str) -> re.Pattern[str] | None:
        """Where a macro only opens a display, as \\be may, give a pattern for what closes it."""
        opened = _OPENER.fullmatch(self.known[name].body) if name in self.known else None
        if opened is None:
            return None
        end = rf"\end{{{opened[1]}}}" if opened[1] else r"\]"
        return re.compile(
            "|".join([re.escape(end), *(re.escape(each) + r"\b" for each in self.closers.get(end, ()))])
        )

    def expanded(self, latex: str) -> str:
        """Expand the macros in maths, learning any that it defines. Its line breaks are kept."""
        kept, at = [], 0
        while found := _DEFINITION.search(latex, at):
            kept.append(latex[at : found.start()])
            at = self.learn(latex, found.start())
            kept.append("\n" * latex.count("\n", found.start(), at))
        latex = "".join(kept) + latex[at:]
        room = _GROWTH * len(latex) + _LONGEST_BODY
        for _ in range(limits.MACRO_DEPTH):
            once = self._once(latex, room) if self.known else None
            if once is None:
                return latex
            latex = once
        raise LimitError(f"its macros are nested more than {limits.MACRO_DEPTH} deep, or expand without end")

    def _once(self, latex: str, room: int) -> str | None:
        source = Scanner(latex)
        kept: list[str] = []
        while found := _MACRO.search(latex, source.at):
            kept.append(latex[source.at : found.start()])
            source.at = found.end()
            macro = self.known.get(found[1])
            kept.append(found[0] if macro is None else "\0" + _filled(macro, found[1], source) + "\0")
            room -= len(kept[-1]) + len(kept[-2])
            if room < 0:
                raise LimitError(_TOO_LONG)
        text = "".join(kept) + latex[source.at :]
        if "\0" not in text:
            return None
        # A space keeps a macro's name from running into the letters after it.
        return re.sub(r"(\\[A-Za-z]++)\0+(?=[A-Za-z])", r"\1 ", text).replace("\0", "")


def _filled(macro: _Macro, name: str, source: Scanner) -> str:
    arguments = []
    if macro.default is not None:
        option = source.option()
        arguments.append(macro.default if option is None else option)
    while len(arguments) < macro.arguments:
        arguments.append(source.verbatim(name))
    # Each use of an argument is counted against the limit before the text is built.
    if (
        macro.body.count("#") * max(map(len, arguments), default=0)
        > _GROWTH * len(source.source) + _LONGEST_BODY
    ):
        raise LimitError(_TOO_LONG)
    return re.sub("#([1-9])", lambda mark: "".join(arguments[int(mark[1]) - 1 : int(mark[1])]), macro.body)
