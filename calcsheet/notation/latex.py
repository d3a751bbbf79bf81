"""Print the notation tree as LaTeX that amsmath, KaTeX, MathJax and GitHub all read.

This is on the path of every `Solution.latex()`, so it dispatches through a dict and keeps what it has printed.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from calcsheet.notation import tree
from calcsheet.notation.macros import FUNCTIONS, SYMBOLS
from calcsheet.notation.tree import Node

_GAP = "\\ "
_SIGNS = frozenset("+−-±∓")

# What TeX reserves, and the characters whose own macros lie outside amsmath.
_MACROS = {character: f"\\{name} " for name, character in reversed(SYMBOLS.items()) if name.isalpha()}
_MACROS = {character: macro for character, macro in _MACROS.items() if not character.isascii()}
_MACROS |= {character: f"\\{character}" for character in "#$%&_{}"}
_MACROS |= {
    greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)
}
_MACROS |= {
    "ο": "o",
    "−": "-",
    "′": "{}'",
    "″": "{}''",
    "°": r"{}^{\circ}",
    "µ": r"\mu ",
    "\N{OHM SIGN}": r"\Omega ",
    "≔": r"\mathrel{:=}",
    "‖": r"\Vert ",
    "\\": r"\backslash ",
    "~": r"\text{\textasciitilde}",
    "^": r"\text{\textasciicircum}",
}

_TEXT = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        "\N{NO-BREAK SPACE}": "~",
    }
    | dict.fromkeys("\n\r\t", " ")
)
_LIGATURE = re.compile(r"([-,])(?=\1)")

_ENVIRONMENTS = {"matrix": "matrix", "aligned": "aligned", "cases": "array"}
_STYLES = {
    "bold": "boldsymbol",
    "calligraphic": "mathcal",
    "blackboard": "mathbb",
    "cancel": "cancel",
    "boxed": "boxed",
}
_SPACES = {1.0: r"\quad ", 2.0: r"\qquad "}
_TALL = re.compile(r"\\(?:frac|begin|sum|prod|int|left)")
_DELIMITERS = {"⟨": r"\langle ", "⟩": r"\rangle ", "|": "|", "": "."}


@lru_cache(maxsize=4096)
def _printed(node: Node) -> str:
    return _PRINTERS[type(node)](node)


@lru_cache(maxsize=4096)
def to_latex(node: Node) -> str:
    """Give the inside of a LaTeX equation."""
    text = _printed(node).removeprefix(_GAP).lstrip()
    return text + "{}" if text.endswith(_GAP) else text.rstrip()


@lru_cache(maxsize=1024)
def escape_text(text: str) -> str:
    """Make plain text safe outside maths: no command, and no ligature that turns -- into a dash."""
    return _LIGATURE.sub(r"\1\\/", text.translate(_TEXT))


def symbol_characters() -> frozenset[str]:
    """Give the characters that are printed through a macro, and so need no text font."""
    return frozenset(_MACROS)


def _character(character: str) -> str:
    return _MACROS.get(character) or (character if character.isascii() else rf"\text{{{character}}}")


def _words(text: str) -> str:
    """Signs and reserved characters go outside \\text, since MathJax reads no macros within it."""
    pieces, plain = [], ""
    for character in text:
        if character in _MACROS or character in "<>":
            macro = _character(character).rstrip()
            pieces += [plain and rf"\text{{{plain}}}", macro if character in "°′″" else f"{{{macro}}}"]
            plain = ""
        elif character in "-," and plain.endswith(character):
            pieces.append(rf"\text{{{plain}}}")
            plain = character
        else:
            plain += " " if character in "\n\r\t" else character
    return "".join([*pieces, plain and rf"\text{{{plain}}}"]) or "{}"


def _number(node: tree.Num) -> str:
    text = node.text
    if text.isascii() and " " not in text:
        return text.replace(",", "{,}")
    return "".join(r"\," if c.isspace() else "{,}" if c == "," else _character(c) for c in text)


def _letters(text: str, upright: bool) -> str:
    if len(text) == 1 and not (upright and text.isascii()):
        return _character(text)
    if text.isascii() and text.isalnum():
        return rf"\mathrm{{{text}}}"
    return _words(text)


def _operator(text: str) -> str:
    body = "".join(map(_character, text))
    if text in tree.RELATIONS or text in _SIGNS or text in ("×", "·"):
        return f" {body.rstrip()} "
    return ", " if text == "," else body


def _function(node: tree.Func) -> str:
    # GitHub refuses \operatorname.
    return f"\\{node.name} " if node.name in FUNCTIONS else rf"\mathop{{{_words(node.name)}}}\nolimits "


def _unit(node: tree.Unit) -> str:
    body = _printed(node.body)
    return body if node.tight else _GAP + body


def _row(node: tree.Row) -> str:
    text = ""
    for item in node.items:
        piece = _printed(item)
        if text[-1:] == " " and (piece[:1] in (" ", ",") or piece[:2] == _GAP) and text[-2:] != _GAP:
            text = text[:-1]
        if piece[:1] == " ":
            if type(item) is tree.Row and piece[1:2] in "+-":
                piece = f"{{{piece[1:]}}}"  # Braces keep its sign unary.
            elif not text and piece == " - ":
                piece = " -"
        text += piece
    return text


def _script(node: tree.Script) -> str:
    base = node.base
    text = _printed(base)
    if (
        not text
        or type(base) in (tree.Script, tree.Row, tree.Frac, tree.Space)
        or text.endswith(("circ}", "'"))
    ):
        text = f"{{{to_latex(base)}}}"
    text = text.rstrip() + "'" * node.primes
    sub = "" if node.sub is None else _attached("_", node.sub)
    sup = "" if node.sup is None else _attached("^", node.sup)
    # A prime and an exponent must be neighbours, or TeX sees two superscripts.
    return text + sup + sub if node.primes else text + sub + sup


def _attached(mark: str, node: Node) -> str:
    text = to_latex(node)
    # A digit is braced so that a number after it does not seem to run on.
    return f"{mark}{text} " if len(text) == 1 and text.isalpha() else f"{mark}{{{text}}}"


def _fence(node: tree.Fence) -> str:
    body = to_latex(node.body)
    left, right = (_DELIMITERS.get(side) or _character(side) for side in (node.left, node.right))
    if node.left in "([{" and node.right in ")]}" and node.left and node.right and not _TALL.search(body):
        return f"{left}{body}{right}"
    return rf"\left{left}{body}\right{right}"


def _root(node: tree.Root) -> str:
    index = "" if node.index is None else to_latex(node.index)
    index = index and (f"[{{{index}}}]" if "]" in index else f"[{index}]")
    return rf"\sqrt{index}{{{to_latex(node.body)}}}"


def _grid(node: tree.Grid) -> str:
    environment = _ENVIRONMENTS[node.kind]
    count = max(map(len, node.rows), default=1)
    columns = ""
    if node.kind == "cases" or (node.kind == "matrix" and count > 10):
        environment, columns = "array", f"{{{('l' if node.kind == 'cases' else 'c') * max(count, 1)}}}"
    rows = (" & ".join(_cell(cell, node.kind) for cell in cells) for cells in node.rows)
    body = r" \\ ".join("{}" + row if row.startswith(("[", "*")) else row for row in rows)
    return rf"\begin{{{environment}}}{columns} {body} \end{{{environment}}}"


def _cell(node: Node, kind: str) -> str:
    text = to_latex(node)
    return rf"\displaystyle {text}" if kind == "cases" and r"\frac" in text else text


def _space(node: tree.Space) -> str:
    if 0 < node.em < 0.3:
        return r"\," if node.em < 0.2 else r"\;"
    return _SPACES.get(node.em) or rf"\hspace{{{node.em:.3f}em}}"


_PRINTERS: dict[type, Callable[[Any], str]] = {
    tree.Num: _number,
    tree.Sym: lambda node: _letters(node.text, node.upright),
    tree.Text: lambda node: _words(node.text),
    tree.Op: lambda node: _operator(node.text),
    tree.Func: _function,
    tree.Unit: _unit,
    tree.Row: _row,
    tree.Frac: lambda node: rf"\frac{{{to_latex(node.above)}}}{{{to_latex(node.below)}}}",
    tree.Script: _script,
    tree.Fence: _fence,
    tree.Root: _root,
    tree.Accent: lambda node: rf"\{node.kind}{{{to_latex(node.base)}}}",
    tree.Styled: lambda node: rf"\{_STYLES[node.kind]}{{{to_latex(node.body)}}}",
    tree.Grid: _grid,
    tree.Space: _space,
    tree.Raw: lambda node: node.latex + " ",
}
