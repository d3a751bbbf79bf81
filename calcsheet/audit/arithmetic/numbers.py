"""The grammar of a number: 1.5 × 10³, 2½, 4.7k, 1.234(5), $2.5 million."""

from __future__ import annotations

import re

from msgspec.structs import replace

from calcsheet.audit.arithmetic import values
from calcsheet.audit.arithmetic.names import is_name_part
from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.arithmetic.tokens import END, Token, Tokens, spelt
from calcsheet.audit.arithmetic.values import Digits
from calcsheet.notation.tree import Num

CURRENCIES = frozenset(
    {"$", "€", "£", "¥", "₹", "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "INR", "CNY", "Rs"}
)
_POWERS_OF_TEN = {"thousand": 3, "million": 6, "billion": 9, "trillion": 12}
_POWERS_OF_TEN |= {"miljoen": 6, "miljard": 9, "lakh": 5, "crore": 7}
_OF_MONEY = _POWERS_OF_TEN | {"k": 3, "K": 3, "m": 6, "M": 6, "mn": 6, "MM": 6, "B": 9, "bn": 9, "T": 12}
_PREFIXES = {"p": -12, "n": -9, "u": -6, "μ": -6, "k": 3, "M": 6}
_RATIO = re.compile(r"\(?([-+]?[0-9]{1,4}(?:\.[0-9]+)?)(?:/([1-9]))?\)?")


def exponent_of(token: Token) -> float | None:
    """Read a power that is a plain number, or a ratio of two."""
    if token.kind != "power":
        return None
    found = _RATIO.fullmatch(spelt(token.parts[0]).replace("−", "-").replace(" ", ""))
    return float(found[1]) / int(found[2] or 1) if found else None


class Numbers:
    """A cursor over tokens."""

    def __init__(self, tokens: Tokens, reading: Reading) -> None:
        self.tokens = tokens
        self.at = 0
        self.reading = reading

    def next(self, ahead: int = 0) -> Token:
        return self.tokens[self.at + ahead] if 0 <= self.at + ahead < len(self.tokens) else END

    def take(self) -> Token:
        self.at += 1
        return self.next(-1)

    def skip(self, signs: str) -> bool:
        found = self.next().is_sign(signs)
        self.at += found
        return found

    def _digits(self) -> Digits:
        token = self.take()
        assert isinstance(token.node, Num)
        plain = token.node.plain
        if self.reading.context.decimal_comma and re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", token.text):
            plain = re.sub("[.,]", "" if self.reading.habit("thousands") else ".", token.text)
        if re.match("0[01]{2,}$", token.text):
            self.reading.guess = "its numbers may be binary"
        plain = self._recurring(plain)
        self.skip("…⋯")
        self._uncertainty(plain)
        if prefix := self._prefix():
            return values.digits_of(plain, prefix)
        powers = _OF_MONEY if self.next(-2).text in CURRENCIES else _POWERS_OF_TEN
        if self.next().kind == "word" and self.next().text in powers:
            return values.digits_of(plain, powers[self.take().text])
        if plain == "10" and (exponent := self._whole_power(0)) is not None:
            self.at += 1
            return replace(values.digits_of("1", exponent), figures=0)
        if self.next().text in ("e", "E") and not self.next().gap:
            sign = self.next(1).text if self.next(1).is_sign("+−") else ""
            power = self.next(1 + bool(sign))
            if power.kind == "number" and power.text.isdigit() and len(power.text) < 4:
                self.at += 2 + bool(sign)
                return values.digits_of(plain, int(sign.replace("−", "-") + power.text))
        if self.next().text in ("×", "·", "x", "X") and self.next(1).text == "10":
            exponent = self._whole_power(2)
            if exponent is not None and not (self.next(-2).is_sign("/") and self.reading.habit("ten apart")):
                self.at += 3
                return values.digits_of(plain, exponent)
        return values.digits_of(plain)

    def _uncertainty(self, plain: str) -> None:
        """Pass the (5) of 1.234(5), in the reading where it is no factor."""
        token = self.next()
        concise = token.kind == "group" and not token.gap and re.fullmatch(r"\([0-9]{1,2}\)", spelt((token,)))
        if concise and re.search(r"\.[0-9]{2}", plain) and self.reading.habit("uncertainty"):
            self.at += 1

    def _prefix(self) -> int:
        """Read the k of 4.7k as a power of ten, as on a circuit diagram."""
        token, reading = self.next(), self.reading
        plain = token.kind == "word" and not token.gap and not is_name_part(self.next(1))
        if not plain or token.text not in _PREFIXES or token.text in reading.context.symbols:
            return 0
        if not (token.upright or token.text == "k") or not reading.habit("prefix"):
            return 0
        if not token.upright:
            reading.letters.setdefault(token.text, False)
        return _PREFIXES[self.take().text]

    def _recurring(self, plain: str) -> str:
        point = self.next().is_sign(".,")
        if self.next(point).kind != "recurring" or point == ("." in plain):
            return plain
        self.at += point
        return (plain + "." * point + self.take().text * 14)[: len(plain) + 14]

    def _whole_power(self, ahead: int) -> int | None:
        exponent = exponent_of(self.next(ahead))
        return int(exponent) if exponent is not None and exponent == int(exponent) else None

    def _proper_fraction(self) -> float:
        if self.next().kind == "fraction":
            parts, length = [spelt(part) for part in self.next().parts], 1
        elif self.next().kind == "number" and self.next(1).is_sign("/"):
            parts, length = [self.next().text, self.next(2).text], 3
        else:
            return 0
        proper = re.fullmatch("[0-9]{1,2} [0-9]{1,2}", " ".join(parts)) and int(parts[0]) < int(parts[1])
        if not proper or self.reading.habit("fraction multiplies"):
            return 0
        self.at += length
        return int(parts[0]) / int(parts[1])
