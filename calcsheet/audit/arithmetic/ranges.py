"""Forms that bind a variable: a sum or product, a definite integral, and an expression between two limits."""

from collections.abc import Callable
from functools import cache, reduce

from msgspec.structs import replace
from numpy.polynomial.legendre import leggauss

from calcsheet.audit.arithmetic import functions, values
from calcsheet.audit.arithmetic.quantities import Quantities
from calcsheet.audit.arithmetic.readings import Operand, Reading
from calcsheet.audit.arithmetic.tokens import END, Token, Tokens, count_of, tokens_of, walk
from calcsheet.audit.arithmetic.values import Unreadable, Value

_Work = Callable[[Tokens, Reading], Value]
# Tokens to be worked through for all the terms of one sum.
_EFFORT = 1500
# An integral counts as known where Gauss's rules of these orders agree on it.
_ORDERS, _AGREEMENT = (13, 20), 2e-4


def read(cursor: Quantities, work: _Work) -> Value | None:
    """Work out the form at the cursor, if there is one, and pass it."""
    token, lower, upper = cursor.next(), cursor.next(1), cursor.next(2)
    if lower.kind != "index" or upper.kind != "power":
        return None
    if token.kind == "group" and token.text == "[":
        cursor.at += 3
        return between(token.parts[0], lower, upper, cursor.reading, work)
    if token.is_sign("∫"):
        return _integral(cursor, work)
    return _series(cursor, work) if token.is_sign("∑∏") else None


def between(body: Tokens, lower: Token, upper: Token, reading: Reading, work: _Work) -> Value:
    """Give an expression in one variable at its upper limit, less the same at its lower."""
    start, end = (_at(body, _limit(limit, reading, work), reading, work) for limit in (lower, upper))
    return _noted(values.plus(end, values.negated(start)), reading)


def _series(cursor: Quantities, work: _Work) -> Value:
    sign, lower, upper = cursor.take(), cursor.take(), cursor.take()
    start, reading = cursor.at, cursor.reading
    while cursor.next() is not END and not cursor.next().is_sign("+−"):
        cursor.at += 1
    if cursor.next() is not END:
        reading.guess = "it is not clear where the sum ends"
    body = cursor.tokens[start : cursor.at]
    first, last = (functions.whole(_limit(limit, reading, work)) for limit in (lower, upper))
    if not 0 < (last - first + 1) * count_of(body) <= _EFFORT:
        raise Unreadable("the sum has too many terms to work out, or none")
    index = lower.text.partition("=")[0]
    terms = [_at(body, values.pure(each), reading, work, index) for each in range(first, last + 1)]
    return _noted(reduce(values.plus if sign.text == "∑" else values.times, terms), reading)


def _integrand(cursor: Quantities) -> tuple[Tokens, str]:
    """Pass all up to the end of dx, whose letters may have run together with those before them."""
    start = cursor.at
    while (token := cursor.take()) is not END:
        body, after = cursor.tokens[start : cursor.at - 1], cursor.next()
        variable = ""
        if token.kind == "word" and not token.upright and token.text[-2:-1] == "d":
            variable = token.text[-1]
            body += (replace(token, text=token.text[:-2]),) if token.text[:-2] else ()
        elif token.text == "d" and after.kind == "word" and len(after.text) == 1:
            variable = cursor.take().text
        if variable and cursor.next().kind not in ("power", "index"):
            return body, variable
    raise Unreadable("its integral has no differential that can be read")


@cache
def _gauss_points(order: int) -> list[tuple[float, float]]:
    places, weights = leggauss(order)
    return list(zip(places.tolist(), weights.tolist(), strict=True))


def _integral(cursor: Quantities, work: _Work) -> Value:
    _, lower, upper = cursor.take(), cursor.take(), cursor.take()
    (body, variable), reading = _integrand(cursor), cursor.reading
    if not 0 < sum(_ORDERS) * count_of(body) <= _EFFORT:
        raise Unreadable("its integrand is too long to work out, or missing")
    first, last = (_limit(limit, reading, work) for limit in (lower, upper))
    if first.size and last.size and (first.dimension, first.scale) != (last.dimension, last.scale):
        raise Unreadable("the limits of its integral are in different units")
    # Often only the limits, or only the integrand, have their units written.
    measured = bool(first.dimension or last.dimension)
    united = measured and _at(body, values.pure(last.keyed + first.keyed / 3), reading, work, variable).united
    if measured and not united:
        first, last = values.number_in(first), values.number_in(last)
    span = values.plus(last, values.negated(first))

    def by_gauss(order: int) -> Value:
        terms = []
        for place, weight in _gauss_points(order):
            point = values.plus(values.times(span, values.pure((place + 1) / 2)), first)
            terms.append(values.times(_at(body, point, reading, work, variable), values.pure(weight / 2)))
        return values.times(reduce(values.plus, terms), span)

    rough, fine = map(by_gauss, _ORDERS)
    error = abs(rough.size - fine.size)
    # A narrow peak can slip between all the points of both rules.
    if error > _AGREEMENT * abs(fine.size) + fine.possible / 100 or (span.size and abs(fine.size) < 1e-100):
        raise Unreadable("its integral cannot be worked out closely enough")
    fine = replace(fine, likely=fine.likely + error, possible=fine.possible + error)
    return _noted(values.number_in(fine) if fine.dimension and not united else fine, reading)


def _limit(script: Token, reading: Reading, work: _Work) -> Value:
    tokens = tokens_of(script.node) if script.node else script.parts[0] if script.parts else ()
    if len(tokens) > 2 and tokens[1].is_sign("="):
        tokens = tokens[2:]
    own = Reading(reading.context, reading.lookup)
    value = work(tokens, own)
    if own.symbols:
        raise Unreadable("a limit of its sum, integral or range is not a number")
    return value


def _at(body: Tokens, value: Value, reading: Reading, work: _Work, variable: str = "") -> Value:
    if any(token.is_sign("∑∏∫|") or (token.text == "[" and token.kind == "group") for token in walk(body)):
        raise Unreadable("cannot work out one sum, integral or range within another")
    context = replace(reading.context, symbols={variable}) if variable else reading.context
    own = Reading(context, lambda *_: value, reading.habits, asked=reading.asked)
    result = work(body, own)
    names = set(own.symbols)
    if names - {variable} if variable else len(names) != 1:
        raise Unreadable("no numbers are put in for the symbols of its sum, integral or range")
    reading.guess = reading.guess or own.guess
    return result


def _noted(value: Value, reading: Reading) -> Value:
    reading.worked = True
    reading.operands.append(Operand(value))
    return value
