"""Say in plain words why the grammar stopped at a token."""

from calcsheet.audit.arithmetic.tokens import END, Token, spelt
from calcsheet.audit.arithmetic.values import Unreadable

_SIGNS = {
    ",;": "a list or a vector is not recomputed",
    "<>≤≥=∣|": "a condition, as in a probability, is not recomputed",
    "∫∬∭∮": "an integral is recomputed only where it has limits and starts a term",
    "∑∏": "a sum is recomputed only where its index runs between two numbers",
    "…⋯": "the terms that its dots stand for are not printed",
    "()[]{}": "a bracket has no partner",
}


def unexpected(token: Token, before: Token = END) -> Unreadable:
    return Unreadable(_reason(token, before))


def _reason(token: Token, before: Token) -> str:
    if token is END:
        return f"nothing follows {spelt((before,))}" if before is not END else "one side or bracket is empty"
    if token.kind == "number":
        return f"{spelt((before, token))[:40]} seems to be a name or a label, not arithmetic"
    if token.kind == "grid":
        return "a matrix or a list of cases is not recomputed"
    if token.kind == "index":
        return f"the subscript {token.text[:40]} belongs to no symbol"
    if token.kind == "other" and token.text.startswith("\\"):
        return f"the macro {token.text} is unknown; if another file defines it, audit the main file instead"
    known = next((reason for signs, reason in _SIGNS.items() if token.is_sign(signs)), "")
    return known or f"the audit does not know what “{spelt((token,))[:40]}” means here"
