"""The one LaTeX reader: maths source in, a notation tree out. It reads each character once.

It keeps what the page shows and drops what only tunes it (sizes, colours, labels). Brackets that pair
become a `Fence` with or without \\left and \\right; one that has no partner stays an `Op`.
"""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import TypeAlias

from msgspec.structs import replace

from calcsheet.errors import LimitError
from calcsheet.notation import siunitx
from calcsheet.notation.commands import (
    ACCENTS,
    ENVIRONMENTS,
    FRACTIONS,
    IGNORED,
    IGNORED_WITH_ARGUMENT,
    LOOKALIKES,
    NEGATED,
    PARTNERS,
    SIZES,
    STYLES,
    TEXTS,
    UPRIGHT,
)
from calcsheet.notation.macros import FUNCTIONS, SPACES, SYMBOLS, SYNONYMS, TEXT_SYMBOLS
from calcsheet.notation.scanner import Scanner, number_at
from calcsheet.notation.text_mode import read_words
from calcsheet.notation.tree import (
    Accent,
    Fence,
    Frac,
    Func,
    Grid,
    Node,
    Num,
    Op,
    Raw,
    Root,
    Row,
    Script,
    Space,
    Styled,
    Sym,
    Text,
    Unit,
    items_of,
    row,
)

_STOP = re.compile(r"[}&$]|\\\\|\\(?:right|end|cr|newline)(?![A-Za-z])|\\\)|\Z")
_ROW_END = re.compile(r"\\\\\*?(?:\[\s*-?[\d.]+\s*[a-z]{2}\s*\])?|\\(?:cr|newline)(?![A-Za-z])")
_INTERTEXT = re.compile(r"\\(?:short)?intertext(?![A-Za-z])")
_INFIX = re.compile(r"\\(over|choose)(?![A-Za-z])")
_SWITCH = re.compile(r"\\(rm|it|bf|sf)(?![A-Za-z])")
_WORD = re.compile(r"[A-Za-z]+")
_PERCENT = re.compile(r" ?%")
_RAISED = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOWERED = re.compile("[₀-₉]+")
_PLACEMENT = re.compile(r"\[[tbc]\]")
_DEGREE = Unit(Text("°"), tight=True)
_NOTHING = Row(())

# The source and line of each row of a grid, by the `id` of its tuple of cells.
Rows: TypeAlias = Mapping[int, tuple[str, int]]


class Binomial(Grid, frozen=True):
    """The two rows of a binomial coefficient, which look just like a column vector."""


def _binomial(above: Node, below: Node) -> Node:
    return Fence(Binomial(((above,), (below,))))


def read_latex(source: str) -> Node:
    """Read maths, given without its dollar signs."""
    return Reader(source).read()


class Reader(Scanner):
    def __init__(self, source: str) -> None:
        super().__init__(source)
        self.upright = False
        self._extents: list[tuple[int, int, tuple[Node, ...]]] = []

    def rows(self, first_line: int) -> Rows:
        """After `read`, say where the rows of the tree's grids came from."""
        found = {}
        line, at = first_line, 0
        for start, end, cells in sorted(self._extents, key=lambda extent: extent[0]):
            line, at = line + self.source.count("\n", at, start), start
            found[id(cells)] = (self.source[start:end].strip(), line)
        return found

    def read(self) -> Node:
        try:
            rows = self._rows()
        except RecursionError:
            raise LimitError("the maths is nested too deeply") from None
        if self.peek():
            stray = self.match(_STOP)
            assert stray is not None
            raise self.fault(f"this {stray[0]} closes nothing", stray.start())
        return rows[0][0] if len(rows) == 1 and len(rows[0]) == 1 else Grid(rows, "aligned")

    def _rows(self) -> tuple[tuple[Node, ...], ...]:
        rows: list[tuple[Node, ...]] = []
        while True:
            while self.peek() and self.match(_INTERTEXT):
                self.verbatim("intertext")
            start = self.at
            cells = [self._sequence()]
            while self.take("&"):
                cells.append(self._sequence())
            end, more = self.at, self.match(_ROW_END)
            if more or not rows or cells != [_NOTHING]:
                rows.append(tuple(cells))
                self._extents.append((start, end, rows[-1]))
            if not more:
                return tuple(rows)

    def _sequence(self) -> Node:
        """Read up to whatever closes a group, a cell or the source."""
        depth, upright = self.depth, self.upright
        self.descend()
        items: list[Node] = []
        opened: list[tuple[int, str]] = []
        above: Node | None = None
        stack: Callable[[Node, Node], Node] = Frac
        bold_from: int | None = None
        while (char := self.peek()) and not _STOP.match(self.source, self.at):
            if char in "^_'′″’⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉":
                self._attach(items)
            elif char == "\\" and (infix := self.match(_INFIX)):
                if above is not None:
                    raise self.fault(f"a group has a second {infix[0]}")
                stack = Frac if infix[1] == "over" else _binomial
                above, items, opened = row(*items), [], []
            elif char == "\\" and (switch := self.match(_SWITCH)):
                self.upright = switch[1] != "it"
                bold_from = len(items) if switch[1] == "bf" else bold_from
            else:
                for node in self._atom():
                    self._pair(node, items, opened)
        if bold_from is not None:
            items[bold_from:] = [Styled(row(*items[bold_from:]), "bold")]
        self.depth, self.upright = depth, upright
        return row(*items) if above is None else stack(above, row(*items))

    def _pair(self, node: Node, items: list[Node], opened: list[tuple[int, str]]) -> None:
        mark = node.text if isinstance(node, Op) else ""
        if mark in (")", "]", "}"):
            # A bar with no partner, as in P(A|B), must not hide the bracket before it.
            while opened and opened[-1][1] in "|‖":
                opened.pop()
                self.depth -= 1
        if opened and mark in PARTNERS[opened[-1][1]] and len(items) > opened[-1][0] + (mark in "|‖"):
            start, left = opened.pop()
            self.depth -= 1
            items[start:] = [Fence(row(*items[start + 1 :]), left, mark)]
            return
        if mark in PARTNERS:
            self.descend()
            opened.append((len(items), mark))
        items.append(node)

    def _attach(self, items: list[Node]) -> None:
        sub: Node | None = None
        sup: Node | None = None
        primes = 0
        while char := self.peek():
            start = self.at
            if char in "'′″’":
                self.at += 1
                primes += 1 + (char == "″")
                continue
            if small := self.match(_RAISED) or self.match(_LOWERED):
                script = read_latex(unicodedata.normalize("NFKC", small[0]))
            elif char in "^_":
                self.at += 1
                script = self._argument(char)
            else:
                break
            lowered = char in "_₀₁₂₃₄₅₆₇₈₉"
            if (sub if lowered else sup) is not None:
                raise self.fault(f"there is a double {'sub' if lowered else 'super'}script", start)
            if lowered:
                sub = script
                continue
            parts = items_of(script)
            if isinstance(script, Script) and script == Script(_NOTHING, primes=script.primes):
                primes, parts = primes + script.primes, ()
            marks = next((i for i, part in enumerate(parts) if part != Op("′")), len(parts))
            primes += marks
            sup = row(*parts[marks:]) if parts[marks:] else None
        takes = bool(items) and not isinstance(items[-1], Space)
        takes = takes and not (isinstance(items[-1], Op) and items[-1].text in PARTNERS)
        base = items.pop() if takes else _NOTHING
        bare = isinstance(base, Num | Op) or base == _NOTHING
        if bare and sub is None and not primes and sup in (Op("∘"), _DEGREE):
            items += (_DEGREE,) if base == _NOTHING else (base, _DEGREE)
        elif sub is None and sup is None and not primes:
            items.append(base)
        else:
            items.append(Script(base, sub, sup, primes))

    def _argument(self, owner: str, upright: bool | None = None) -> Node:
        char = self.peek()
        if not char or char in "^_" or _STOP.match(self.source, self.at):
            raise self.fault(f"{owner} lacks an argument")
        before, self.upright = self.upright, self.upright if upright is None else upright
        node: Node
        if char.isascii() and char.isalnum():
            self.at += 1
            node = Num(char, char) if char.isdigit() else Sym(char, self.upright)
        else:
            self.descend(char != "{")
            node = row(*self._atom())
            self.depth -= char != "{"
        self.upright = before
        return node

    def _closed(self, closer: str, opener: str, start: int) -> Node:
        node = self._sequence()
        if not self.take(closer):
            raise self.fault(f"this {opener} is never closed", start)
        return node

    def _atom(self) -> list[Node]:
        char, start = self.peek(), self.at
        if char == "\\":
            return self._command(self.macro(), start)
        if char in "0123456789." and (number := number_at(self.source, start)):
            self.at = number[1]
            # TeX would take 5% for a comment, which is never what its author meant.
            return [number[0], Text("%")] if self.match(_PERCENT) else [number[0]]
        if self.upright and (word := self.match(_WORD)):
            return [Sym(word[0], upright=True)]
        self.at += 1
        if char == "{":
            return [self._closed("}", "{", start)]
        if char == ":" and self.take("="):
            return [Op("≔")]
        return [self._character(char)]

    def _character(self, char: str) -> Node:
        char = LOOKALIKES.get(char, char)
        if char == "~":
            return Space(SPACES[" "])
        if char == "°":
            return _DEGREE
        if char.isalpha() or char in "∞∂∇∅":
            return Sym(char, self.upright and char.isascii())
        return Text(char) if char in '#"€£' else Op(char)

    def _command(self, name: str, start: int) -> list[Node]:
        owner = "\\" + name
        if char := SYMBOLS.get(name) or SYNONYMS.get(name):
            return [self._character(char)]
        if name in SPACES:
            return [Space(SPACES[name])]
        if name in TEXT_SYMBOLS:
            return [_DEGREE if TEXT_SYMBOLS[name] == "°" else Text(TEXT_SYMBOLS[name])]
        if name in FUNCTIONS:
            return [Func(name)]
        if name in FRACTIONS:
            return [Frac(self._argument(owner), self._argument(owner))]
        if name in TEXTS:
            words = self._text(owner)
            return [Styled(words, "bold") if name == "textbf" else words]
        if name in UPRIGHT:
            return [self._argument(owner, UPRIGHT[name])]
        if name in ACCENTS:
            return [Accent(self._argument(owner), ACCENTS[name])]
        if name in STYLES:
            return [Styled(self._argument(owner), STYLES[name])]
        if name in SIZES:
            return [Op(mark)] if (mark := self.delimiter(owner)) else []
        if name in IGNORED_WITH_ARGUMENT:
            self.option()
            self.verbatim(name)
            return []
        if name in IGNORED:
            return []
        known = self._structure(name, start)
        return [self._unknown(name, start)] if known is None else known

    def _structure(self, name: str, start: int) -> list[Node] | None:
        owner = "\\" + name
        match name:
            case "left":
                left = self.delimiter(owner)
                return [Fence(self._closed("\\right", owner, start), left, self.delimiter("\\right"))]
            case "sqrt":
                index = self._closed_index()
                return [Root(self._argument(owner), index)]
            case "begin":
                return [self._environment(start)]
            case "operatorname":
                self.take("*")
                return [Func(re.sub(r"\\mathrm|\\[,;! ]|[{}\\]", "", self.verbatim(name)))]
            case "binom" | "dbinom" | "tbinom":
                return [_binomial(self._argument(owner), self._argument(owner))]
            case "bmod" | "mod":
                return [Space(SPACES[";"]), Func("mod")]
            case "pmod":
                return [Space(SPACES["enspace"]), Fence(row(Func("mod"), self._argument(owner)))]
            case "abs" | "norm":
                bar = "|" if name == "abs" else "‖"
                return [Fence(self._argument(owner), bar, bar)]
            case "not":
                denied = self._argument(owner)
                if isinstance(denied, Op) and denied.text in NEGATED:
                    return [Op(NEGATED[denied.text])]
                return [Raw(name, self.source[start : self.at])]
            case "hspace" | "mspace" | "kern" | "mkern" | "hskip":
                return [Space(self.length(name))]
            case "tag":
                label = "{}" if self.take("*") else "({})"
                return [Space(2), Text(label.format(self.verbatim(name)))]
            case "SI" | "qty" | "num" | "ang" | "si" | "unit":
                return siunitx.command(name, self)
        return None

    def _closed_index(self) -> Node | None:
        index = self.option()
        if index is None:
            return None
        inner = Reader(index)
        inner.depth = self.depth
        return inner.read()

    def _unknown(self, name: str, start: int) -> Raw:
        self.pass_arguments(name)
        return Raw(name, self.source[start : self.at])

    def _environment(self, start: int) -> Node:
        name = self.verbatim("begin")
        if name.rstrip("*") not in ENVIRONMENTS:
            self.pass_environment(name, start)
            return Raw(name, self.source[start : self.at])
        shape, left, right = ENVIRONMENTS[name.rstrip("*")]
        self.match(_PLACEMENT)
        if name.startswith(("array", "alignat", "alignedat", "IEEE")):
            columns = self.verbatim(name).strip("| ")
            shape = replace(shape, kind="cases") if columns.startswith("l") else shape
            shape = replace(shape, kind="aligned") if columns.startswith("r") else shape
        rows = self._rows()
        if not self.take("\\end") or self.verbatim("end") != name:
            raise self.fault(f"this \\begin{{{name}}} is never closed", start)
        grid = replace(shape, rows=rows)
        return Fence(grid, left, right) if left or right else grid

    def _text(self, owner: str) -> Node:
        if self.peek() != "{":
            return Text(self.verbatim(owner[1:]))
        return read_words(self, self._closed, self._command)
