"""A notation tree as the words, numbers and signs that a reader sees, whichever way they were typed.

`\\text{kN/m}^2`, `\\mathrm{kN}/\\mathrm{m}^2` and `{\\rm k}{\\rm N/m²}` all give the same four tokens.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Literal, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from calcsheet import limits
from calcsheet.audit.arithmetic.measures import is_common
from calcsheet.errors import LimitError
from calcsheet.notation import tree
from calcsheet.notation.commands import LOOKALIKES
from calcsheet.notation.reader import Binomial, Reader
from calcsheet.notation.scanner import number_at
from calcsheet.notation.text import COMBINING, to_text

Kind = Literal[
    "number",
    "recurring",
    "word",
    "sign",
    "group",
    "fraction",
    "root",
    "power",
    "index",
    "grid",
    "wide",
    "other",
]
Tokens: TypeAlias = tuple["Token", ...]


class Token(Struct, frozen=True):
    """`gap` is a visible space before it, and `prose` says that it was typed as text, not as maths."""

    kind: Kind
    text: str = ""
    parts: tuple[Tokens, ...] = ()
    upright: bool = False
    gap: bool = False
    prose: bool = False
    node: tree.Node | None = None

    def is_sign(self, signs: str) -> bool:
        return self.kind == "sign" and self.text in signs


END = Token("other")
_GAP = Token("other", " ")
_STAR = Token("index", "*")
_OPENING, _CLOSING = "([{⌈⌊", ")]}⌉⌋"
_IN_TEXT = re.compile(
    r"(?P<gap>\s+)|\^?(?P<power>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|(?<=\^)[-−]?[0-9]+)|(?P<index>[₀-₉]+)"
    r"|(?P<word>(?:(?![⁰¹²³⁴⁵⁶⁷⁸⁹₀-₉º])[^\W\d_])+)|(?P<sign>.)",
    re.DOTALL,
)
# In mhchem, mol-1 is mol⁻¹, but 6e23 is a number.
_CHEMISTS_POWER = re.compile(r"(?<=[a-zA-Z])(?<![0-9][eE])\^?\{?(-?[0-9])\}?")
_SAME_SIGN = {
    "∗": "×",
    "∙": "·",
    "•": "·",
    "÷": "/",
    "∕": "/",
    "'": "′",
    "’": "′",
    '"': "″",
    "˚": "°",
    "∘": "°",
}
_PAIRED_SIGNS = {
    "<=": "≤",
    ">=": "≥",
    "=>": "⇒",
    "−>": "→",
    "==": "=",
    ":=": "≔",
    "′′": "″",
    "<<": "<",
    ">>": ">",
}
_PAIRED_SIGNS |= {"=<": "≤", "..": "…", "….": "…", "∼=": "≈", "=≈": "≈", "||": "∥", "//": "∥", "≈=": "≈"}
_SIGN_WORDS = {"°": "°", "%": "%", "‰": "‰", "℃": "°C", "℉": "°F", "$": "$", "€": "€", "£": "£"}
_SIGN_WORDS |= {"¥": "¥", "₹": "₹", "¢": "cents"}
# Unknown to the reader, but only decoration to the audit: which argument is the content.
_WRAPPERS = {"underbrace": 0, "overbrace": 0, "underbracket": 0, "uline": 0, "uuline": 0, "fbox": 0, "hl": 0}
_WRAPPERS |= {
    "overset": 1,
    "underset": 1,
    "stackrel": 1,
    "cancelto": 1,
    "colorbox": 1,
    "bbox": 0,
    "Aboxed": 0,
}
_WRAPPERS |= {"numprint": 0, "np": 0, "shoveleft": 0, "shoveright": 0, "lefteqn": 0, "mathbin": 0}
_END_MARKS = ("blacksquare", "blacktriangleleft", "triangleleft", "qed", "Box", "lozenge", "diamond", "cmark")


def tokens_of(node: tree.Node) -> Tokens:
    return grouped(pieces(node))


def pieces(node: tree.Node, depth: int = 0) -> Iterator[Token]:
    """Give a node's tokens, before words are joined and brackets paired."""
    if depth > 3 * limits.NESTING:
        raise LimitError(f"the maths is nested more than {limits.NESTING} deep")

    def inner(part: tree.Node) -> Tokens:
        return grouped(pieces(part, depth + 3))

    match node:
        case tree.Num(text):
            yield Token("number", text, node=node)
        case tree.Sym(text, upright):
            yield Token("word", text, upright=upright)
        case tree.Func(name):
            yield from (_GAP, Token("word", name, upright=True, node=node), _GAP)
        case tree.Op(text):
            yield _sign(text)
        case tree.Text(text):
            yield from _text(text)
        case tree.Space(em):
            yield Token("wide") if em >= 1 else _GAP
        case tree.Unit(body, tight):
            yield from [_GAP] * (not tight)
            yield from pieces(body, depth + 1)
        case tree.Frac(above, below):
            yield Token("fraction", parts=(inner(above), inner(below)))
        case tree.Root(body, index):
            yield Token("root", parts=(inner(body), inner(index) if index else ()))
        case tree.Script(tree.Raw("underbrace" | "overbrace" | "underbracket") as base):
            yield from pieces(base, depth + 1)
        case tree.Script(tree.Styled(tree.Num() as struck, "cancel")):
            yield from pieces(struck, depth + 1)  # The small number beside it is what is left of it.
        case tree.Script(base, sub, sup, primes):
            yield from pieces(base, depth + 1)
            yield from [Token("sign", "′")] * primes
            if sub is not None:
                yield Token("index", re.sub(r"\s", "", to_text(sub)), node=sub)
            if sup is not None:
                yield from _raised(inner(sup))
        case tree.Fence(tree.Grid() as grid, left, right) if len(grid.rows) > 1:
            yield Token("grid", left + right, node=grid)
        case tree.Fence(body, "|", "|"):
            yield Token("group", "|", (inner(body),))
        case tree.Fence(body, left, right):
            yield from [Token("sign", left)] * bool(left)
            yield from pieces(body, depth + 1)
            yield from [Token("sign", right)] * bool(right)
        case tree.Accent(tree.Sym(letter), kind) if kind != "underline":
            yield Token("word", letter + COMBINING["bar" if kind == "overline" else kind])
        case tree.Accent(tree.Num(text), "bar" | "overline" | "dot") if text.isdigit():
            yield Token("recurring", text)
        case tree.Accent(base, kind) if kind != "underline":
            name = to_text(base)
            yield (
                Token("word", name + COMBINING[kind])
                if name[:1].isalpha()
                else Token("other", "a mark on digits")
            )
        case tree.Raw(name, latex):
            yield from _raw(name, latex, depth)
        case tree.Grid(rows) if len(rows) > 1:
            yield Token("grid", node=node)
        case _:
            for child in tree.children(node):
                yield from pieces(child, depth + 1)


def _raised(exponent: Tokens) -> Iterator[Token]:
    if len(exponent) == 1 and exponent[0].text in ("°", "o", "′", "″"):
        yield Token("word", "°", upright=True) if exponent[0].text in "°o" else exponent[0]
    elif len(exponent) == 1 and exponent[0].is_sign("×⋆†⊖"):
        yield _STAR
    elif exponent:
        yield Token("power", parts=(exponent,))


def _raw(name: str, latex: str, depth: int) -> Iterator[Token]:
    source = Reader(latex)
    source.macro()
    source.option()
    arguments = []
    while source.peek() == "{":
        arguments.append(source.verbatim(name))
    if len(arguments) > _WRAPPERS.get(name, len(arguments)):
        content = Reader(arguments[_WRAPPERS[name]]).read()
        if name in ("overset", "stackrel") and re.search("[?!]", arguments[0]):
            yield Token("sign", "≟")
        else:
            yield from pieces(content, depth + 10)
    elif name in ("pu", "units") and arguments:
        yield from _text(" " + _CHEMISTS_POWER.sub(r"^\1", arguments[0]).replace("//", "/"))
    elif name == "ce" and arguments and arguments[0].islower() and is_common(arguments[0]):
        yield from _text(" " + arguments[0])
    elif name == "ce" and arguments:
        yield from (_GAP, Token("word", f"‹{arguments[0]}›", upright=True, prose=True), _GAP)
    elif name == "mathring" and arguments and arguments[0].rstrip("}").endswith("A"):
        yield Token("word", "Å", upright=True)
    elif name in _END_MARKS:
        yield Token("sign", "∎")
    elif len(name) > 1 and not arguments and is_common(name):
        yield from _text(" " + name)  # Such as \kN, from a package that is not at hand.
    elif "arrow" in name.lower():
        yield Token("sign", "→")
    else:
        yield Token("other", "\\" + name, node=tree.Raw(name, latex))


def _sign(char: str, prose: bool = False) -> Token:
    char = LOOKALIKES.get(char, char)
    char = _SAME_SIGN.get(char, char)
    if char in _SIGN_WORDS:
        return Token("word", _SIGN_WORDS[char], upright=True, prose=prose)
    if unicodedata.name(char[0], "").startswith("VULGAR"):
        parts = unicodedata.normalize("NFKC", char).split("⁄")
        return Token("fraction", parts=tuple(tokens_of(tree.Num(part, part)) for part in parts if part))
    return Token("sign", char, prose=prose)


def _text(text: str) -> Iterator[Token]:
    at = 0
    while at < len(text):
        if number := number_at(text, at):
            yield Token("number", number[0].text, prose=True, node=number[0])
            at = number[1]
            continue
        found = _IN_TEXT.match(text, at)
        assert found is not None
        at = found.end()
        if found["gap"]:
            yield _GAP
        elif found["power"]:
            yield Token("power", parts=(grouped(_text(unicodedata.normalize("NFKC", found["power"]))),))
        elif found["index"]:
            yield Token("index", unicodedata.normalize("NFKC", found["index"]))
        elif found["word"]:
            word = "".join(LOOKALIKES.get(char, char) for char in found["word"])
            yield Token("word", word, upright=True, prose=True)
        else:
            yield _sign(found["sign"], prose=True)


def _joined(last: Token, token: Token) -> Token | None:
    """Make one token of two that touch, where the page shows one."""
    if last.kind == token.kind == "sign" and last.text + token.text in _PAIRED_SIGNS:
        return replace(last, text=_PAIRED_SIGNS[last.text + token.text])
    if last.kind == token.kind == "word" and len(last.text) < 40:
        latin = all(part.text.isascii() and part.text.isalpha() for part in (last, token))
        prefixed = last.text in ("μ", "°") and token.text.isalpha()
        if token.gap and not (last.text in ("°", "μ") and token.text in ("C", "F", "K", "m", "s")):
            return None
        if prefixed or token.text == "Ω" or (latin and last.upright == token.upright) or last.text == "Δ":
            upright = last.upright or token.upright
            return replace(
                last, text=last.text + token.text, upright=upright, prose=last.prose or token.prose
            )
    if last.kind == "group" and token.kind == "index" and _is_subscripted_letter(last.parts[0]):
        return Token("word", f"{spelt((last,))}_{token.text}", upright=True, gap=last.gap)  # As in (ε_sh)_u.
    # Some converters break a number up, as in 1\text{.}\text{00}.
    if last.kind == "number" and not token.gap and (token.prose or last.prose) and len(last.text) < 40:
        if token.is_sign(".") and "." not in last.text:
            return replace(last, text=last.text + ".", prose=True)
        whole = number_at(last.text + token.text, 0) if token.kind == "number" else None
        if whole and whole[1] == len(last.text + token.text):
            return replace(last, text=whole[0].text, node=whole[0], prose=last.prose and token.prose)
    return None


def _is_subscripted_letter(tokens: Tokens) -> bool:
    return [token.kind for token in tokens] == ["word", "index"] and not tokens[0].upright


def grouped(loose: Iterable[Token]) -> Tokens:
    """Join what touches, and gather what lies between brackets."""
    tokens: list[Token] = []
    opened: list[int] = []
    gap = False
    for token in loose:
        if token is _GAP:
            gap = True
            continue
        if gap:
            token, gap = replace(token, gap=True), False
        if tokens and (whole := _joined(tokens[-1], token)):
            tokens[-1] = whole
        elif token.kind == "number" and tokens[-1:] == [_STAR]:
            tokens[-1:] = [Token("sign", "×"), token]  # Scans raise the star of 2.33*950.
        elif opened and token.is_sign(_CLOSING):
            start = opened.pop()
            inside = tuple(part for part in tokens[start + 1 :] if part.kind != "wide")
            tokens[start:] = [replace(tokens[start], kind="group", parts=(inside,))]
        else:
            if token.is_sign(_OPENING):
                opened.append(len(tokens))
                if len(opened) > limits.NESTING:
                    raise LimitError(f"the maths is nested more than {limits.NESTING} deep")
            tokens.append(token)
    return tuple(tokens)


def walk(tokens: Tokens, *, powers: bool = True) -> Iterator[Token]:
    for token in tokens:
        if powers or token.kind != "power":
            yield token
            for part in token.parts:
                yield from walk(part, powers=powers)


def count_of(tokens: Tokens) -> int:
    """Count the tokens here and within these, as a measure of work."""
    return sum(1 for _ in walk(tokens))


def has_number(tokens: Tokens) -> bool:
    """Say whether there is a number here, other than an exponent."""
    return any(map(_holds_number, walk(tokens, powers=False)))


def _holds_number(token: Token) -> bool:
    if token.kind == "other" and isinstance(token.node, tree.Raw):
        return not token.node.name.endswith(("ref", "cite")) and bool(
            re.search(r"\{-?[0-9]", token.node.latex)
        )
    return token.kind == "number" or isinstance(token.node, Binomial)


def spelt(tokens: Tokens) -> str:
    """Write tokens out for a message."""
    text = "".join(_spelling(before, token) for before, token in pairwise((END, *tokens)))
    return " ".join(text.split())


def _spelling(before: Token, token: Token) -> str:
    parts = [spelt(part) for part in token.parts]
    match token.kind:
        case "group":
            closing = (_CLOSING + "|")[_OPENING.find(token.text)]
            return " " * token.gap + token.text + parts[0] + closing
        case "fraction":
            return " " + "/".join(f"({part})" if re.search("[ ·×/+]", part) else part for part in parts)
        case "root":
            return f"{_superscript(parts[1]) if parts[1] else ''}√({parts[0]})"
        case "power":
            return _superscript(parts[0])
        case "index":
            return "_" + token.text
        case "recurring":
            return f"({token.text})"
        case "grid" if token.node:
            return " " + to_text(tree.Fence(token.node))
        case "sign" if token.text == "−":
            binary = not token.prose and before is not END and before.kind != "sign"
            return " − " if binary else "-" if token.prose else "−"
        case "sign" if token.text in "+×=<>≤≥≈±":
            return f" {token.text} "
    spaced = token.gap or (before.kind == "number" and token.text[:1].isalpha())
    spaced |= before.kind in ("index", "power") and token.kind == "number"
    return " " * spaced + token.text


def _superscript(text: str) -> str:
    return to_text(tree.Script(tree.Sym(""), sup=tree.Sym(text))).removeprefix("()")
