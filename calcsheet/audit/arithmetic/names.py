"""Tell the symbols in a chain from its words and units."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from calcsheet.audit.arithmetic.tokens import END, Token, Tokens, has_number, spelt


def is_name_part(token: Token) -> bool:
    return token.kind == "index" or token.is_sign("′″")


def joined_name(tokens: Iterable[Token]) -> str:
    return "".join("_" * (token.kind == "index") + token.text for token in tokens)


def name_of(member: Tokens) -> str:
    """Give the symbol that a member is, after any words that lead up to it: "" if it is anything else."""
    start = 0
    while start + 1 < len(member) and _leads_up(member[start], member[start + 1]):
        start += 1
    member = member[start:]
    words = [token for token in member if not is_name_part(token)]
    if not words or any(token.kind != "word" for token in words) or member[0].kind != "word":
        return ""
    # One letter, a phrase such as "unit weight", or a pair such as φM_n.
    one = (
        len(words) == 1 or all(word.upright for word in words) or (len(words) == 2 and member[1] is words[1])
    )
    return joined_name(member) if one else ""


def _leads_up(token: Token, after: Token) -> bool:
    bracketed = token.kind == "group" and not any(part.is_sign("+−") for part in token.parts[0])
    remark = bracketed or (token.prose and len(token.text) > 2)
    return remark and after.kind == "word" and not after.upright and not has_number((token,))


def may_be_product(member: Tokens) -> bool:
    """Say whether a name may as well be symbols side by side, as bh or φM_n may."""
    letters = "".join(token.text for token in member if token.kind == "word" and not token.upright)
    return sum(map(str.isalpha, letters.removeprefix("Δ"))) > 1


def evident_symbols(member: Tokens, name: str) -> Iterator[str]:
    """Give the names that stand where no unit could: alone, or with no number before them."""
    return iter([name]) if name else _leading_letters(member, after_number=False)


def _leading_letters(tokens: Tokens, *, after_number: bool) -> Iterator[str]:
    for token, after in pairwise((*tokens, END)):
        # The i or j of a complex number stands like a symbol.
        italic = token.kind == "word" and not token.upright and token.text not in ("i", "j")
        # So does the e of an exponential, but e² is as likely a symbol's square.
        exponential = token.text == "e" and after.kind == "power" and spelt(after.parts[0]) not in "234"
        if italic and not after_number and after.kind != "index" and not exponential:
            yield from token.text
        for part in token.parts:
            yield from _leading_letters(part, after_number=after_number)
        after_number = has_number((token,)) or (after_number and not token.is_sign("+"))
