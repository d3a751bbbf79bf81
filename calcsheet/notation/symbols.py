"""From a Python name to its symbol: `f_c_prime` is f′_c, `phiM_n` is ϕM_n, `y_bar` is ȳ."""

from __future__ import annotations

import re
from functools import lru_cache

from calcsheet.model.expression import Symbol
from calcsheet.notation.tree import Accent, AccentKind, Node, Num, Op, Row, Script, Sym, Text, items_of, row

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega varepsilon varphi lamda eps ell Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_LETTERS = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξπρστυϕχψωεφλεℓΓΔΘΛΞΠΣΦΨΩ", strict=True))
_LETTER = "|".join(sorted(_LETTERS, key=len, reverse=True))
# A letter's name counts only as a whole word of the name, so `metal` and `pitch` stay words.
_PIECE = re.compile(
    rf"(?P<greek>{_LETTER})(?![a-z])|(?P<digits>\d+)|(?P<word>[A-Z]{{2,}}(?![a-z])|[A-Z]?[a-z]+|[^\W\d])"
)
_ACCENTS: dict[str, AccentKind] = {kind: kind for kind in ("bar", "hat", "tilde", "dot", "ddot", "vec")}
_PRIMES = {"prime": 1, "dprime": 2}


def _pieces(word: str, *, subscript: bool) -> list[Node]:
    nodes: list[Node] = []
    matches = list(_PIECE.finditer(word))
    if "".join(match[0] for match in matches) != word:
        return [Text(word)]
    for match in matches:
        if match["greek"]:
            nodes.append(Sym(_LETTERS[match[0]]))
        elif match["digits"]:
            nodes.append(Num(match[0], match[0]))
        elif len(match[0]) <= (2 if subscript else 1):
            nodes += map(Sym, match[0])
        else:
            nodes.append(Sym(match[0], upright=True))
    return nodes


def _base(word: str) -> tuple[list[Node], list[str]]:
    """Split the first word into its letters and the subscripts that it carries: M1, Mu, fy."""
    stem, digits = re.fullmatch(r"(.*?)(\d*)", word).groups()  # type: ignore[union-attr]
    subscripts = [digits] if digits and stem else []
    stem = stem or word
    if stem in ("pH", "pOH"):
        return [Sym(stem, upright=True)], subscripts
    if marked := re.fullmatch(rf"([A-Za-z]|{_LETTER})(d?dot)|([xyz])(bar|hat)", stem):
        letter, accent = filter(None, marked.groups())
        return [Accent(_pieces(letter, subscript=False)[0], _ACCENTS[accent])], subscripts
    if re.fullmatch(r"d[a-zA-Z]", stem):
        return [Sym("d"), Sym(stem[1])], subscripts
    return _pieces(stem, subscript=False), subscripts


@lru_cache(maxsize=8192)
def symbol_node(symbol: Symbol) -> Node:
    if symbol.latex:
        from calcsheet.notation.reader import read_latex

        given = read_latex(symbol.latex)
        if not symbol.index:
            return given
        return Script(given, row(*_subscripts(list(symbol.index))))
    first, *words = [word for word in symbol.name.split("_") if word] or ["_"]
    letters, subscripts = _base(first)
    # Delta_T is the change in T, where Delta_max is a deflection.
    if first == "Delta" and words and re.fullmatch(rf"[A-Z]|{_LETTER}", words[0]):
        letters += _pieces(words.pop(0), subscript=False)
    primes, star, last = 0, None, letters.pop()
    for word in words:
        if word in _PRIMES:
            primes += _PRIMES[word]
        elif word in _ACCENTS:
            last = Accent(last, _ACCENTS[word])
        elif word == "star":
            star = Op("∗")
        else:
            subscripts.append(word)
    below = _subscripts(subscripts + list(symbol.index))
    if below or primes or star:
        last = Script(last, row(*below) if below else None, star, primes)
    return row(*letters, last)


def _subscripts(words: list[str]) -> list[Node]:
    nodes: list[Node] = []
    for word in words:
        nodes += [Op(",")] if nodes else []
        nodes += [Sym("∞")] if word in ("inf", "infty") else _pieces(word, subscript=True)
    return nodes


def is_word(node: Node) -> bool:
    """Tell a symbol such as `metal` or FS, which cannot stand against its neighbour in a product."""
    letters = 0
    for item in items_of(node):
        while type(item) is Script or type(item) is Accent:
            item = item.base
        if type(item) is Sym:
            letters += 2 if len(item.text) > 1 else item.text.isascii()
        elif type(item) in (Text, Row):
            return True
    return letters > 1
