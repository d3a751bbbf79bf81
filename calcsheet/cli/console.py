"""Writing maths to a console that is not UTF-8."""

import codecs
import io
import re
import sys
import unicodedata

_HANDLER = "calcsheet.spelt"
_SPELT = {
    **dict(zip("─═│−–·×′″•◀⎧⎪⎨⎩ℓ‖", "-=|--*x'\"*<||||l|", strict=True)),
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~=", "⇒": "=>", "≔": ":=", "…": "...", "°": "deg"},
    **{"√": "sqrt ", "∑": "sum", "∫": "integral", "∞": "inf", "µ": "u", "\u202f": " "},
    **{"⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")", "ȳ": "y_bar", "\u0304": "_bar", "\u0305": "_bar"},
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"


def _spelling(character: str) -> str:
    if character in _SPELT:
        return _SPELT[character]
    if greek := re.fullmatch(
        r"GREEK (SMALL |CAPITAL )?(?:LETTER )?(\w+)( SYMBOL)?", unicodedata.name(character, "")
    ):
        return greek[2].capitalize() if greek[1] == "CAPITAL " else greek[2].lower()
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore")
    return (unaccented or character.encode("ascii", "backslashreplace")).decode()


def _spelt(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    if power := re.compile(f"[{_RAISED}]+").match(error.object, error.start):
        return "^" + unicodedata.normalize("NFKC", power[0]).replace("−", "-"), power.end()
    return _spelling(error.object[error.start]), error.start + 1


def spell_out_the_unprintable() -> None:
    """Have the console write sqrt, beta and >= for the signs that its encoding lacks."""
    codecs.register_error(_HANDLER, _spelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)
