"""Work out one member of a chain. Nothing is executed: this grammar is all that a document can do."""

from __future__ import annotations

import cmath
import math
import re
import unicodedata
import zlib
from collections.abc import Callable

from msgspec.structs import replace

from calcsheet.audit.arithmetic import counting, functions, ranges, values
from calcsheet.audit.arithmetic.chains import cases_of
from calcsheet.audit.arithmetic.functions import FUNCTIONS, OF_SEVERAL
from calcsheet.audit.arithmetic.measures import meanings
from calcsheet.audit.arithmetic.names import is_name_part, joined_name
from calcsheet.audit.arithmetic.numbers import CURRENCIES
from calcsheet.audit.arithmetic.quantities import Quantities
from calcsheet.audit.arithmetic.readings import Context, Operand, Reading, each_reading
from calcsheet.audit.arithmetic.reasons import unexpected
from calcsheet.audit.arithmetic.tokens import END, Tokens, count_of
from calcsheet.audit.arithmetic.values import Digits, Unreadable, Value

_ENCLOSURES = {"|": "abs", "⌈": "ceil", "⌊": "floor"}
_TRAILING = ".·…⋯✓✔✗□■∎↑↓↗↘↙↖↺↻↶↷⇑⇓?"
_ENCLOSED = ("group", "fraction", "root", "grid")
_PI = Digits(math.pi, 1e-15, 1, False)


def probe(size: float) -> Callable[[str, int], Value]:
    """Give every symbol an arbitrary value of its own, to see whether two members are the same expression."""
    return lambda name, _: values.pure(size * (1 + zlib.crc32(name.encode(errors="replace")) % 997 / 1500))


def work_out(member: Tokens, reading: Reading) -> Reading:
    while member and member[-1].is_sign(_TRAILING):
        member = member[:-1]
    # As in a gain of 100×.
    if len(member) > 1 and member[-1].is_sign("×") and sum(token.kind == "number" for token in member) == 1:
        member = member[:-1]
    try:
        reading.value = _Grammar(member, reading).member()
    except ZeroDivisionError:
        raise Unreadable("it divides by zero") from None
    except (OverflowError, RecursionError):
        raise Unreadable("it is too large to work out") from None
    except ValueError:
        raise Unreadable("a function is given a value outside its domain") from None
    if not values.is_finite(reading.value):
        raise Unreadable("it is too large to work out")
    return reading


def readings_of(member: Tokens, context: Context, lookup: Callable[[str, int], Value]) -> list[Reading]:
    """Work a member out in every way that it can be read. If there is none, the first reason is raised."""
    found: list[Reading] = []
    faults: list[Unreadable] = []
    for reading in each_reading(context, lookup, count_of(member)):
        try:
            found.append(work_out(member, reading))
        except Unreadable as fault:
            faults.append(fault)
    if not found:
        raise faults[0]
    return found


def _whole(tokens: Tokens, reading: Reading) -> Value:
    return _Grammar(tokens, reading).whole()


class _Grammar(Quantities):
    def member(self) -> Value:
        value = self._interval() or self._restated() or self._between_limits() or self.whole()
        # Accountants put a negative amount in brackets.
        inside = self.tokens[0].parts[0] if len(self.tokens) == 1 and self.tokens[0].kind == "group" else ()
        owed = inside and inside[0].text in CURRENCIES and self.reading.habit("brackets for minus")
        return values.negated(value) if owed else value

    def _interval(self) -> Value | None:
        """Read (4.7, 13.9) as one of its ends, for it may be what a ± b comes to."""
        inside = self.next().parts[0] if len(self.tokens) == 1 and self.next().kind == "group" else ()
        if len(inside) == 1 and re.fullmatch("[0-9]+,[0-9]+", inside[0].text):
            self.reading.guess = "the bracket may hold a pair of numbers"
        commas = [place for place, token in enumerate(inside) if token.is_sign(",;")]
        if len(commas) != 1:
            return None
        self.reading.guess = "a pair is checked only as the ends of an interval"
        return self._inner(inside[: commas[0]] if self.reading.sign() else inside[commas[0] + 1 :])

    def _between_limits(self) -> Value | None:
        """Read all that comes before a bar with two limits."""
        body, marks = self.tokens[:-3], self.tokens[-3:]
        if not body or not marks[0].is_sign("|") or (marks[1].kind, marks[2].kind) != ("index", "power"):
            return None
        if any(token.is_sign("+−") for token in body[1:]):
            self.reading.guess = "it is not clear which terms the limits apply to"
        return ranges.between(body, marks[1], marks[2], self.reading, _whole)

    def _restated(self) -> Value | None:
        """Read 25 kN (5.6 kip) as its first quantity, and so too 25 kN (4.2), with an equation's number."""
        numbers = sum(token.kind == "number" for token in self.tokens)
        if not 1 <= numbers <= 2 or self.tokens[-1].kind != "group":
            return None
        own = self.reading
        trials = [Reading(own.context, own.lookup) for _ in range(2)]
        try:
            for tokens, trial in zip((self.tokens[:-1], self.tokens[-1].parts[0]), trials, strict=True):
                trial.value = _whole(tokens, trial)
        except Unreadable:
            return None
        a, b = (trial.value for trial in trials)
        again = b.united and a.scale != b.scale and 0.5 * abs(b.size) < abs(a.size) < 2 * abs(b.size)
        numbered = a.united and not b.united and self.tokens[-1].gap and b.keyed.real > 0
        if all(trial.result for trial in trials) and (again or numbered) and own.habit("product") != again:
            return self._inner(self.tokens[:-1])
        return None

    def whole(self) -> Value:
        value = self._sum()
        if self.next() is not END:
            raise unexpected(self.next(), self.next(-1))
        return value

    def _inner(self, tokens: Tokens) -> Value:
        return _whole(tokens, self.reading)

    def _sum(self) -> Value:
        total = self._term(first=True)
        while self.next().is_sign("+−±∓"):
            sign = self.take().text
            term = self._term(first=False)
            way = self.reading.sign(3) if sign in "±∓" else int(sign == "−")
            # The third way is to leave out an uncertainty.
            total = total if way == 2 else self._added(total, values.negated(term) if way else term)
        return total

    def _term(self, *, first: bool) -> Value:
        place = len(self.reading.operands)
        value = self._product()
        lone = len(self.reading.operands) == place + 1 and self.next(-1).kind != "power"
        if lone and (not first or self.next().is_sign("+−")):
            self.reading.terms.add(place)
        return value

    def _added(self, a: Value, b: Value) -> Value:
        reading = self.reading
        if reading.counted:
            reading.guess = "its words may be symbols"
        if a.united != b.united:
            united = a if a.united else b
            # A bare term takes the other's unit, though 1 − 20 % is 0.8.
            if united.dimension or (reading.habit("bare term") == (united.scale in (0.01, 0.001))):
                a, b = (a, values.in_unit_of(b, a)) if a.united else (values.in_unit_of(a, b), b)
                reading.empirical |= not united.dimension or united.dimension == values.TEMPERATURE
        elif a.dimension != b.dimension:
            reading.clash = "it adds quantities of different dimensions"
            b = values.in_unit_of(values.number_in(b), a)
        elif a.scale != b.scale:
            reading.mixed.add(a.scale / b.scale)
        return values.plus(a, b)

    def _product(self) -> Value:
        total = self._run()
        while True:
            token = self.next()
            if self._is_times():
                self.at += 1
                total = values.times(total, self._run())
            elif token.is_sign("/"):
                self.at += 1
                total = self._divided(total)
            elif token.is_sign(":"):
                self.at += 1
                self.reading.guess = "the colon may not mean division"
                total = values.over(total, self._run())
            elif token.kind == "word" and token.text == "mod":
                self.at += 1
                self.reading.guess = "it may be a congruence"
                total = values.pure(functions.whole(total) % functions.whole(self._run()))
            elif token.is_sign("∠"):
                self.at += 1
                angle = functions.radians(self._signed(), self.reading)
                total = values.times(total, values.through(lambda x: cmath.exp(1j * x), angle))
            elif token.is_sign("∥‖"):
                self.at += 1
                other = self._run()
                total = values.over(values.times(total, other), self._added(total, other))
            elif self._starts_factor():
                total = values.times(total, self._run())
            else:
                return total

    def _divided(self, above: Value) -> Value:
        # 1/2 in. is half an inch, but 1/2 s is a frequency.
        measured = self.next().kind == "number" and self.next(1).kind in ("word", "group")
        if measured and not above.united and self.reading.habit("ratio before its unit"):
            ratio = values.over(above, self.quantity(with_unit=False))
            return values.times(ratio, self.unit() or values.pure(1))
        below = self._signed()
        while self._starts_factor() and not self.reading.habit("slash takes one factor"):
            below = values.times(below, self._factor())
        return values.over(above, below)

    def _is_times(self) -> bool:
        token, before, after = self.next(), self.next(-1), self.next(1)
        if token.kind != "word":
            return token.is_sign("×·")
        if token.text == "of":
            return before.text == "%" or before.kind == "fraction"
        if token.text not in ("x", "X") or after.kind not in ("number", "group", "fraction", "root"):
            return False
        return after.kind == "number" or token.upright or bool(self.reading.habit("x is times"))

    def _starts_factor(self) -> bool:
        token, before = self.next(), self.next(-1)
        if token.kind == "number":
            # Numbers side by side are a list or a label, never a product.
            raised = before.kind == "power" and self.next(-2).text == "e"
            return raised or before.kind in _ENCLOSED or before.text in ("j", "i", "π", "!")
        return token.kind in ("word", *_ENCLOSED) and token.text != "mod" and not self._is_times()

    def _run(self) -> Value:
        total = self._signed()
        while self._starts_factor():
            total = values.times(total, self._factor())
        return total

    def _signed(self) -> Value:
        negative = False
        while self.next().is_sign("+−±∓"):
            sign = self.take().text
            negative ^= bool(self.reading.sign()) if sign in "±∓" else sign == "−"
        value = self._factor(negative)
        return values.negated(value) if negative else value

    def _factor(self, negative: bool = False) -> Value:
        token = self.next()
        if token.text in CURRENCIES and self.next(1) is not END and not self.next(1).is_sign("/·×"):
            self.at += 1
            self.skip(".")
            return self._signed()
        operands, count = self.reading.operands, len(self.reading.operands)
        value = self.quantity(negative=negative) if token.kind == "number" else self._primary()
        raised = False
        while self.next().kind == "power" or self.next().is_sign("!"):
            self.reading.worked = raised = True
            if (mark := self.take()).kind == "power":
                value = functions.power(value, self._exponent(mark.parts[0]), self.reading)
            else:
                value = values.pure(math.gamma(functions.real(value.size) + 1))
        numeric = token.kind != "word" or token.text == "π" or token.text in FUNCTIONS
        if numeric and (raised or token.kind != "number") and (unit := self.unit()):
            if token.kind == "group" and not any(part.is_sign("×·/") for part in token.parts[0]):
                operands[count:] = [replace(each, covered=True) for each in operands[count:]]
            value = values.times(value, unit)
        return value

    def _exponent(self, tokens: Tokens) -> Value:
        """Read an exponent. A plain one is not an operand: it is never substituted, and has no unit."""
        count = len(self.reading.operands)
        value = self._inner(tokens)
        if (
            not any(each.symbol for each in self.reading.operands[count:])
            and len(self.reading.operands) < count + 2
        ):
            del self.reading.operands[count:]
        return value

    def _primary(self) -> Value:
        token = self.next()
        if counted := counting.read(self, self._inner):
            self.reading.worked = True
            return counted
        if ranged := ranges.read(self, _whole):
            return ranged
        if token.kind == "word":
            return self._word()
        if token.is_sign("√"):
            self.at += 1
            return functions.applied("sqrt", [self._factor()], self.reading)
        if token.kind not in ("group", "fraction", "root") or len(token.parts) < 1 + (token.kind != "group"):
            raise unexpected(token, self.next(-1))
        self.at += 1
        value = self._inner(token.parts[0])
        if token.kind == "fraction":
            return values.over(value, self._inner(token.parts[1]))
        if token.kind == "root":
            self.reading.worked = True
            index = self._exponent(token.parts[1]) if token.parts[1] else values.pure(2)
            return functions.power(value, values.raised(index, -1), self.reading)
        return (
            functions.applied(_ENCLOSURES[token.text], [value], self.reading)
            if token.text in _ENCLOSURES
            else value
        )

    def _word(self) -> Value:
        token, after, reading = self.next(), self.next(1), self.reading
        word = token.text
        if word in FUNCTIONS and after is not END and not after.is_sign("/·×)"):
            return self._call()
        known = word in reading.context.symbols
        if not is_name_part(after):
            if word == "π":
                self.at += 1
                reading.operands.append(Operand(values.pure(math.pi), _PI))
                # Those who take it as 3.14 are within this.
                return values.pure(math.pi, 0.0016)
            if word == "e" and after.kind == "power" and reading.habit("e is a symbol") == known:
                return self._exponential(known=known)
            if word in ("j", "i") and not known and reading.habit("imaginary " + word):
                if reading.habits.keys() >= {"imaginary i", "imaginary j"}:
                    raise Unreadable("cannot work out vectors")
                self.at += 1
                reading.worked = True
                return values.pure(1j)
            if word == "Φ" and after.kind == "group" and not known and reading.habit("normal"):
                self.at += 2
                reading.worked, reading.guess = True, "Φ may not be the normal distribution"
                return functions.normal_probability(self._inner(after.parts[0]))
        if token.upright and meanings(word) and not known and (unit := self.unit(after_number=False)):
            if len(word) == 1 and word.isalpha():
                reading.letters.setdefault(word, False)
            return unit
        return self._symbols()

    def _exponential(self, *, known: bool) -> Value:
        """Read a power of e, which may be `known` as a symbol too."""
        reading = self.reading
        self.at += 1
        exponent = functions.pure_number(self._exponent(self.take().parts[0]), reading)
        value, reading.worked = values.through(cmath.exp, exponent), True
        if known:
            reading.guess = "e may be a symbol, and not the base of natural logarithms"
        elif not reading.operands:
            reading.operands.append(Operand(value))  # A member with no operand is no number.
        return value

    def _symbols(self) -> Value:
        """Read a name. Italic letters side by side are one symbol if it is known, and else a product."""
        reading, known = self.reading, self.reading.context.symbols
        token = self.take()
        start = self.at
        if not token.text.isascii() and self.next().kind == "word":
            self.at += 1
        while is_name_part(self.next()):
            self.at += 1
        tail = self.tokens[start : self.at]
        if tail and tail[0].kind == "word" and token.text + joined_name(tail) not in known:
            self.at, tail = start, ()
        name = token.text + joined_name(tail)
        names = [name]
        if name not in known and not token.upright and token.text.isascii() and len(token.text) > 1:
            names = [*token.text[:-1], name[len(token.text) - 1 :]]
        elif not unicodedata.category(name[0]).startswith("L") and not token.upright:
            raise unexpected(token)
        if self.next().kind == "group" and not any(part.is_sign("+−") for part in self.next().parts[0]):
            reading.called = True
        total = values.pure(1)
        for each in names:
            value = reading.lookup(each, len(reading.operands))
            reading.operands.append(Operand(value, symbol=each))
            if each is names[-1] and self.next().kind == "power":
                value = functions.power(value, self._exponent(self.take().parts[0]), reading)
            total = values.times(total, value)
        return total

    def _call(self) -> Value:
        name = self.take().text
        base, exponent = None, None
        if self.next().kind == "index":
            index = self.take().text
            if name != "log" or not re.fullmatch("[0-9]{1,4}|e", index):
                raise Unreadable(f"cannot work out {name} with a subscript")
            base = math.e if index == "e" else float(index)
        if self.next().kind == "power":
            exponent = self._exponent(self.take().parts[0])
            if exponent.size == -1 and "a" + name in FUNCTIONS:
                name, exponent = "a" + name, None
        if name == "atan" and self.next().text == "2" and self.next(1).kind == "group":
            name += self.take().text
        value = functions.applied(name, self._arguments(name), self.reading, base)
        return value if exponent is None else functions.power(value, exponent, self.reading)

    def _listed(self, tokens: Tokens) -> list[Value]:
        """Read a, b, c, or [a, b, c] with one unit after it."""
        parts = counting.listed(tokens)
        if len(parts) == 1 and parts[0][0].kind == "group":
            rest = parts[0][1:]
            parts = [
                (replace(tokens[0], parts=(item,)), *rest) for item in counting.listed(parts[0][0].parts[0])
            ]
        return [self._inner(part) for part in parts]

    def _arguments(self, name: str) -> list[Value]:
        token = self.next()
        if token.kind == "grid" and name in OF_SEVERAL:
            self.at += 1
            return [self._inner(case.members[-1]) for case in cases_of(token)]
        bracketed = token.kind == "group" and token.text not in _ENCLOSURES
        if bracketed and (self.next(1).kind != "power" or self.reading.habit("power of the function")):
            self.at += 1
            return self._listed(token.parts[0]) if name in OF_SEVERAL else [self._inner(token.parts[0])]
        value = self._signed()
        # sin 2π f t takes in its factors, but not another function.
        while self.next().kind == "word" and self.next().text not in FUNCTIONS and self._starts_factor():
            value = values.times(value, self._factor())
        while self.next().kind == "group" and self.reading.habit("argument takes the bracket"):
            value = values.times(value, self._factor())
        if self.next().is_sign("/") and self.reading.habit("argument takes the slash"):
            self.at += 1
            value = values.over(value, self._factor())
        return [value]
