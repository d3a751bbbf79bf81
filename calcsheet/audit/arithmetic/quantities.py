"""The grammar of a number and its unit: 1.5 × 10³ kN/m², 18′-6″, 2½ in., 0.25 mol NaCl (excess)."""

from __future__ import annotations

import re

from msgspec.structs import replace

from calcsheet.audit.arithmetic import values
from calcsheet.audit.arithmetic.functions import FUNCTIONS
from calcsheet.audit.arithmetic.measures import is_common, meanings, parted
from calcsheet.audit.arithmetic.numbers import CURRENCIES, Numbers, exponent_of
from calcsheet.audit.arithmetic.readings import Operand
from calcsheet.audit.arithmetic.tokens import END, Token, has_number, spelt, walk
from calcsheet.audit.arithmetic.values import Digits, Value
from calcsheet.units.spelling import POWER_WORDS

_ONE = values.pure(1)
_OF_A_WAVE = ("rms", "dc", "ac", "pp", "p−p", "pk", "peak")
_CHEMICAL = re.compile(r"(?:[A-Z][a-z]?)+")
_PRECISION = re.compile(r"(?:correct )?(?:to )?[0-9]+ ?(?:s\.? ?f|d\.? ?p|sig|dec)", re.IGNORECASE)


class Quantities(Numbers):
    """What it cannot take as a unit, it leaves where it is. `zero` is that of the latest unit's thermometer."""

    zero = 0.0

    def quantity(self, *, negative: bool = False, with_unit: bool = True) -> Value:
        digits = self._digits()
        if len(self.reading.operands) in self.reading.instead:
            digits = replace(digits, size=self.reading.instead[len(self.reading.operands)])
        value = values.printed(digits, rounded=digits.size in self.reading.context.results)
        if digits.whole and (part := self._proper_fraction()):
            digits = Digits(digits.size + part, 0.01, 3, False)
            value = values.pure(digits.size)
        if self.next().is_sign(".") and self.next(1).upright and self.next(1).text not in FUNCTIONS:
            self.at += 1  # The point of 100. mL only says that the zeros count.
        start = self.at
        unit = self.unit() if with_unit else None
        if unit is not None:
            zero = self.zero
            value = self._smaller_parts(values.times(value, unit))
            # A degree of temperature is a difference, unless the line works only with a reading.
            if zero and self.reading.habit("thermometer"):
                value = replace(value, size=value.size + (-zero if negative else zero) * unit.scale)
        self.reading.operands.append(Operand(value, digits, unit=spelt(self.tokens[start : self.at])))
        return value

    def _smaller_parts(self, value: Value) -> Value:
        """Add the rest of 5 ft 6 in., 18′-6″ or 30° 15′."""
        while True:
            start = self.at
            dashed = self.next(-1).is_sign("′") and self.skip("−")
            if self.next().kind == "number" and self.next(1).kind in ("word", "sign"):
                part = values.printed(digits := self._digits())
                for unit in meanings(self.next().text):
                    smaller = digits.size * unit.scale < value.scale and unit.scale < value.scale
                    if (
                        unit.dimension == value.dimension
                        and smaller
                        and not (dashed and self.reading.habit("minus"))
                    ):
                        self.at += 1
                        self.skip(".")
                        size = value.size + part.size * unit.scale
                        play = digits.step * unit.scale / 2
                        value = replace(
                            value, size=size, keyed=size / value.scale, likely=play, possible=play
                        )
                        break
                else:
                    self.at = start
            elif dashed:
                self.at = start
            if self.at == start:
                return value

    def unit(self, *, after_number: bool = True) -> Value | None:
        """Read a unit, with any words that only label it. All after a slash is below the line."""
        total: Value | None = None
        below, count, zero = False, 0, 0.0
        while True:
            start = self.at
            if count and self._is_final_per() and self.reading.habit("per labels"):
                self.at, self.zero = len(self.tokens), 0  # In 20 kN per m, the working may be for one metre.
                return total
            slash = self.next().is_sign("/") or self.next().text == "per"
            joiner = slash or (count > 0 and self.next().is_sign("·−.×"))
            self.at += joiner
            first = self.tokens[start - 1] if count else END
            factor = self._unit_factor(after_number, joiner, first)
            if factor is None or (self.next(start - self.at).is_sign("×") and self.next(1).kind == "number"):
                self.at = start
                if (count or after_number) and self._label(named=count > 0):
                    total = total or replace(_ONE, united=count > 0)
                    count += 1
                    continue
                if count and self.skip("."):
                    continue
                self.zero = zero if count == 1 and not below else 0
                return total
            below = slash or (below and not self.reading.habit("slash takes one"))
            zero = self.zero
            total = values.times(total or _ONE, values.raised(factor, -1) if below else factor)
            count += 1

    def _is_final_per(self) -> bool:
        if self.next().text != "per" or self.next(1) is END:
            return False
        return all(token.kind == "word" for token in self.tokens[self.at :])

    def _unit_factor(self, after_number: bool, joined: bool, before: Token) -> Value | None:
        token, reading = self.next(), self.reading
        self.zero = 0
        if token.kind in ("group", "fraction"):
            return (
                self._enclosed(token, remark=before is not END and not joined)
                if after_number or joined
                else None
            )
        if token.text in POWER_WORDS and is_common(self.next(1).text):
            self.at += 1
            inner = self._unit_factor(after_number, joined, before)
            return inner and values.raised(inner, POWER_WORDS[token.text])
        word = token.text if token.kind == "word" or (token.is_sign("′″") and before is END) else ""
        length = 1
        if word in ("mm", "cm", "in") and self.next(1).text == "Hg":
            word, length = word + "Hg", 2
        elif word == "C" and self.next(1).text == "°":
            word, length = "°C", 2
        elif word == "lb" and self.next(1).kind == "index" and self.next(1).text in ("f", "m"):
            word, length = word + self.next(1).text, 2
        elif self._is_of_a_wave():
            length = 2
        after = self.next(length)
        called = word in FUNCTIONS and (word not in ("min", "sec") or after.kind in ("group", "grid"))
        # A prime or a subscript makes a symbol of it, except in kN/m′, a load on each running metre.
        running = word == "m" and after.is_sign("′") and self.next(-1).is_sign("/") and self.next(2) is END
        marked = after.kind == "index" or (after.is_sign("′") and not running)
        if called or marked or word == "e" or not meanings(word):
            return None
        italic = token.kind == "word" and not token.upright
        if italic and not self._letters(word, after_number, joined, before):
            return None
        if before is not END and not joined and token.gap:
            # As in 5 mol C, or 12 kN in tension.
            wordy = after.kind == "word" and after.upright and not meanings(after.text)
            if wordy or not is_common(word) or reading.habit("second word labels"):
                return None
        self.at += length + running
        if word == "in" or self.next(1).kind == "power":
            self.skip(".")
        power = exponent_of(self.next())
        self.at += power is not None
        if (
            power is None
            and self.next().text in ("2", "3", "4")
            and not self.next().gap
            and self.next().prose
        ):
            power = float(self.take().text)
        halves = parted(word) if power is not None else None
        if halves and power and word != "mm" and not reading.habit("one word " + word):
            return values.times(self._meaning(halves[0]), values.raised(self._meaning(halves[1]), power))
        factor = self._meaning(word)
        return factor if power is None else values.raised(factor, power)

    def _is_of_a_wave(self) -> bool:
        """Say whether this is a unit such as V_rms, and not the symbol that looks the same."""
        token, index = self.next(), self.next(1)
        if (
            index.kind != "index"
            or index.text.lower() not in _OF_A_WAVE
            or not token.text.endswith(("V", "A"))
        ):
            return False
        if not token.upright and (
            not token.gap or f"{token.text}_{index.text}" in self.reading.context.symbols
        ):
            return False
        if index.text.lower() != "rms":
            self.reading.guess = "its voltages or currents may be different measures of one wave"
        return True

    def _meaning(self, word: str) -> Value:
        known = meanings(word)
        measure = known[self.reading.habit("unit " + ("Hz" if word.endswith("Hz") else word), len(known))]
        self.zero = measure.zero
        self.reading.labelled |= not is_common(word) and word not in ("y", "d", "l")
        self.reading.dimensioned |= bool(measure.dimension)
        self.reading.turns |= {measure.turns} - {""}
        return values.of_unit(measure.scale, measure.dimension, measure.play * measure.scale)

    def _letters(self, word: str, after_number: bool, joined: bool, before: Token) -> bool:
        """Say whether italic letters are a unit here, and not symbols."""
        reading = self.reading
        if not after_number or not is_common(word) or (before.upright and not joined and word != "Ω"):
            return False
        if "Ω" in word:
            return True
        symbols = reading.context.symbols
        known = word in symbols or all(letter in symbols for letter in word)
        if reading.habit("letters " + word) != known:
            return False
        set_apart = self.next().gap or (joined and before is not END) or len(word) > 1
        reading.letters[word] = reading.letters.get(word, False) or (set_apart and not known)
        return True

    def _enclosed(self, token: Token, *, remark: bool) -> Value | None:
        """Read [kN/m], (m·K) or a stacked fraction of units."""
        if token.text == "|" or (
            remark and token.kind == "group" and token.text != "[" and self._is_aside(token)
        ):
            return None
        units: list[Value] = []
        for part in token.parts:
            if token.kind == "fraction" and not units and spelt(part) == "1":
                units.append(_ONE)
                continue
            if not part or not (part[0].kind in ("group", "fraction") or meanings(part[0].text)):
                return None
            inner = Quantities((replace(part[0], gap=True), *part[1:]), self.reading)
            unit = None if has_number(part) else inner.unit()
            if unit is None or inner.next() is not END or not unit.united:
                return None
            units.append(unit)
            self.zero = inner.zero if token.kind == "group" else 0
        self.at += 1
        whole = units[0] if len(units) == 1 else values.over(*units)
        power = exponent_of(self.next())
        self.at += power is not None
        return whole if power is None else values.raised(whole, power)

    def _is_aside(self, group: Token) -> bool:
        """Tell (T) for tension from the (K) of J/(kg)(K)."""
        return self.next(1) is END and not self.reading.habit("bracket is a unit")

    def _label(self, *, named: bool) -> bool:
        """Pass words that say what is counted, or remark on it: sides, H₂O, (governs)."""
        token = self.next()
        if token.kind == "group":
            found = self._is_remark(token, named=named)
            if found and self.next(-1).kind == "group":
                self.reading.guess = "words stand for one of its factors"
            self.at += found
            return found
        if token.text in ("to", "correct") and _PRECISION.match(spelt(self.tokens[self.at : self.at + 6])):
            self.at = len(self.tokens)
            return True
        slash = token.is_sign("/") and self.next(1).upright and not meanings(self.next(1).text)
        if self.next(slash).text not in CURRENCIES:
            if not self._is_label(slash, named=named):
                return False
            self.reading.labelled |= slash or not named
            self.reading.counted |= not named
        self.at += 1 + slash
        while self._continues_label():
            self.at += 1
        return True

    def _is_label(self, ahead: int, *, named: bool) -> bool:
        token, after = self.next(ahead), self.next(ahead + 1)
        if token.kind != "word" or token.text in FUNCTIONS or token.text in ("x", "X", "π", "mod"):
            return False
        if token.text == "e" and after.kind == "power" and has_number(after.parts[0]):
            return False
        known = token.text in self.reading.context.symbols
        if token.text == "of":
            return named and after.upright and after.kind == "word"
        if not token.upright:
            substance = named and not known and _CHEMICAL.fullmatch(token.text)
            touching = self.next(-1).kind == "index" and not token.gap
            return bool(substance and (touching or (token.gap and self.next(-1).text in ("g", "mol"))))
        set_apart = token.prose and token.gap and len(token.text) > 1 and token.text.isalpha()
        counted = (token.text.islower() and len(token.text) > 2) or set_apart or token.text[0] == "‹"
        return named or (counted and not known and after.kind not in ("index", "power"))

    def _continues_label(self) -> bool:
        """Say whether this is more of a formula such as Ca(OH)₂ or SO₄²⁻, or of a remark such as at 20."""
        token = self.next()
        if token.kind == "power":
            return list(walk(token.parts[0]))[-1].is_sign("+−")
        if token.kind == "group":
            inside = token.parts[0]
            return not token.gap and self.next(1).kind == "index" and not has_number(inside)
        return token.kind == "index" or (token.prose and token.kind == "number")

    def _is_remark(self, group: Token, *, named: bool) -> bool:
        inside = group.parts[0]
        if group.text == "|" or not inside:
            return False
        last = self.next(1) is END or self.next(1).is_sign(".")
        if all(part.prose for part in inside) and inside[0].kind != "number":
            return last or not has_number(inside)
        wordy = any(
            part.kind == "word"
            and len(part.text) > 2
            and not meanings(part.text)
            and part.text not in FUNCTIONS
            for part in inside
        )
        if has_number(inside) or any(part.is_sign("+−") or part.kind == "index" for part in inside):
            opens_with_word = wordy and inside[0].kind == "word" and inside[0].upright
            return last and (opens_with_word or bool(_PRECISION.match(spelt(inside))))
        return last and (wordy or named)
