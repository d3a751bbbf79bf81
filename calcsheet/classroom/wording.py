"""Answers in words: "Yes, it is adequate" says yes, and "subcritical flow" says subcritical."""

from __future__ import annotations

import re

from calcsheet.model.settings import Words
from calcsheet.model.tabular import folded

_PLAIN = {True: ("yes", "y", "true"), False: ("no", "n", "false")}
_JUDGEMENTS = {
    True: ("ok", "okay", "adequate", "safe", "passes", "satisfactory", "sufficient"),
    False: ("ng", "nogood", "inadequate", "unsafe", "fails", "unsatisfactory", "insufficient"),
}
_NEGATION = re.compile(r"(?i)\b(?:not|no|non|never|neither|nor|cannot)\b|n['’]t\b")
_HEDGE = re.compile(r"(?i)\b(?:or|maybe|perhaps|unless|if|but|yes)\b|\?")
# Words that change no answer's meaning. Any other might, as "silty" does that of "sand".
_IDLE = re.compile(
    r"\b(?:the|it|it['’]s|is|are|was|so|thus|hence|therefore|use|select|choose|an?(?= )|answer|flow|regime"
    r"|section|shape|beam|column|member|design|soil|type|class|case|mode|governs|controls)\b"
)


def is_doubtful(text: str) -> bool:
    """Tell words that deny or hedge what they are added to."""
    return bool(_NEGATION.search(text) or _HEDGE.search(text))


def _judgement(text: str, words: Words) -> bool | None:
    """Read one phrase that holds nothing but a verdict, such as "it is not adequate"."""
    for truth, own in ((True, (words.yes, words.ok)), (False, (words.no, words.ng))):
        known = (*_PLAIN[truth], *_JUDGEMENTS[truth], *map(folded, own))
        if folded(text) in known or folded(_IDLE.sub("", text)) in known:
            return truth
    denied = re.fullmatch(r"(?:not|isn['’]t) ?(.+)", _IDLE.sub("", text).strip())
    return False if denied and folded(denied[1]) in (*_JUDGEMENTS[True], "good", "true") else None


def truth_of(response: str, words: Words) -> bool | None:
    """Give the yes or no that a response means, or None where it takes a person to tell."""
    text = response.casefold()
    if (whole := _judgement(text, words)) is not None:
        return whole
    first, *others = re.split(r"[,;:(]|[.!] | [-–—] ", text, maxsplit=1)
    truth, rest = _judgement(first, words), "".join(others)
    if truth is None or _HEDGE.search(rest):
        return None
    if (again := _judgement(rest, words)) is not None:
        return truth if again == truth else None
    # A reason may follow, so long as nothing in it points the other way.
    denies = bool(_NEGATION.search(rest))
    said = {each for each, own in _JUDGEMENTS.items() if set(own) & set(re.findall(r"\w+", rest))}
    return None if (truth and denies) or any((each != denies) != truth for each in said) else truth


def _plain(text: str) -> str:
    """Signs, and marks between digits, tell one text from another. Case, spaces and other marks do not."""
    return re.sub(r"\s|(?<!\d)[.,]|[.,](?!\d)|(?<=[^\W\d])-(?=\w)", "", text.casefold()).replace("×", "x")


def says(response: str, key: str | bool, words: Words) -> bool | None:
    """Tell whether a response says what the key does, or give None where it takes a person to tell."""
    if isinstance(key, bool):
        truth = truth_of(response, words)
        return None if truth is None else truth == key
    if _plain(response) == _plain(key):
        return True
    spelt = r"[\s.-]*".join(map(re.escape, _plain(key)))
    text = response.casefold().replace("×", "x")
    rest, found = re.subn(rf"(?<![\w+−-])(?<!\d[.,]){spelt}(?![\w+−-]|[.,]\d)", " ", text, count=1)
    if not found or not spelt:
        return False
    if _NEGATION.search(rest) and not re.search(r"[,;(]", rest):
        return False
    return True if re.fullmatch(r"[\s.,:!]*", _IDLE.sub("", rest)) else None
