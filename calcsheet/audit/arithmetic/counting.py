"""Forms that gather several numbers: combinations, permutations, determinants, dot products and lists."""

import math
import re
from collections.abc import Callable
from functools import reduce
from itertools import groupby

from msgspec.structs import replace

from calcsheet import limits
from calcsheet.audit.arithmetic import functions, values
from calcsheet.audit.arithmetic.quantities import Quantities
from calcsheet.audit.arithmetic.tokens import Token, Tokens, spelt, tokens_of
from calcsheet.audit.arithmetic.values import Unreadable, Value
from calcsheet.notation.reader import Binomial
from calcsheet.notation.tree import Grid, Num, Text

_WAYS = {"C": math.comb, "P": math.perm}
_LARGEST_DETERMINANT = 4


def listed(tokens: Tokens) -> list[Tokens]:
    """Part arguments at their commas, also where 12,18 was taken for one number."""
    parts = [tuple(run) for comma, run in groupby(tokens, lambda token: token.is_sign(",;")) if not comma]
    if len(tokens) == 1 and re.fullmatch("[0-9]+,[0-9]+", tokens[0].text):
        return [tokens_of(Num(digits, digits)) for digits in tokens[0].text.split(",")]
    return parts


def read(cursor: Quantities, work: Callable[[Tokens], Value]) -> Value | None:
    """Work out the form at the cursor, if there is one, and pass it."""
    token, after = cursor.next(), cursor.next(1)
    if isinstance(token.node, Grid) and (token.text == "||" or isinstance(token.node, Binomial)):
        cursor.at += 1
        rows = [[work(tokens_of(cell)) for cell in cells] for cells in token.node.rows]
        return _determinant(rows) if token.text == "||" else _count("C", rows[0][0], rows[1][0])
    if token.text == "mod" and after.kind == "group" and len(pair := listed(after.parts[0])) == 2:
        cursor.at += 2
        number, modulus = map(work, pair)
        rest = functions.real(number.size) % functions.real(modulus.size)
        return replace(number, size=rest, keyed=rest / number.scale)
    two_brackets = token.kind == cursor.next(2).kind == "group" and after.is_sign("·")
    if two_brackets and (dot := _dot(token, cursor.next(2), work)):
        cursor.at += 3
        return dot
    if token.kind in ("index", "power") and after.text in _WAYS and cursor.next(2).kind == "index":
        total, chosen = (work(_script(cursor.next(ahead))) for ahead in (0, 2))
        cursor.at += 3
        return _count(after.text, total, chosen)
    if (
        token.text in _WAYS
        and after.kind == "group"
        and re.fullmatch(r"\([0-9]+, ?[0-9]+\)", spelt((after,)))
    ):
        total, chosen = map(work, listed(after.parts[0]))
        cursor.at += 2
        cursor.reading.guess = f"{token.text}(…) may be a point or a function, and not a count"
        return _count(token.text, total, chosen)
    return None


def _dot(left: Token, right: Token, work: Callable[[Tokens], Value]) -> Value | None:
    # With no comma of its own, (1,5) is one and a half.
    if not any(token.is_sign(",;") for token in left.parts[0]):
        return None
    a, b = (_components(vector.parts[0]) for vector in (left, right))
    if len(a) != len(b):
        return None
    return (
        reduce(values.plus, (values.times(work(x), work(y)) for x, y in zip(a, b, strict=True)))
        if a
        else None
    )


def _components(tokens: Tokens) -> list[Tokens]:
    if any(token.is_sign(";") for token in tokens):
        return listed(tokens)
    # The 2,3 of (1,2,3) was taken for one number.
    parted = (
        tokens_of(Text(token.text.replace(",", " , "))) if token.kind == "number" else (token,)
        for token in tokens
    )
    return listed(tuple(each for several in parted for each in several))


def _script(token: Token) -> Tokens:
    if token.kind == "power":
        return token.parts[0]
    if not re.fullmatch("[0-9]+", token.text):
        raise Unreadable("cannot work out a subscript here")
    return tokens_of(Num(token.text, token.text))


def _count(letter: str, total: Value, chosen: Value) -> Value:
    if functions.whole(total) > limits.EXPONENT:
        raise Unreadable("it is too large to work out")
    return values.pure(float(_WAYS[letter](functions.whole(total), functions.whole(chosen))))


def _determinant(rows: list[list[Value]]) -> Value:
    if len(rows) > _LARGEST_DETERMINANT or any(len(cells) != len(rows) for cells in rows):
        raise Unreadable(f"a determinant must be square, with at most {_LARGEST_DETERMINANT} rows")
    if any(cell.united for cells in rows for cell in cells):
        raise Unreadable("cannot work out a determinant with units")
    if len(rows) == 1:
        return rows[0][0]
    total = values.ZERO
    for column, cell in enumerate(rows[0]):
        term = values.times(cell, _determinant([cells[:column] + cells[column + 1 :] for cells in rows[1:]]))
        total = values.plus(total, values.negated(term) if column % 2 else term)
    return total
