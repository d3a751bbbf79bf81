"""Bits of inline maths that only spell a part of a unit in the prose: m/s$^2$, kN$\\cdot$m, k$\\Omega$."""

import re

from msgspec.structs import replace

from calcsheet.audit.sources.passages import Formula, Passage, Prose

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# What the prose before must end with, the maths, what the prose after must start with, and the character.
_FRAGMENTS = [
    (re.compile(before + r"\Z"), re.compile(maths), re.compile(after), character)
    for before, maths, after, character in (
        (r"[A-Za-z.]", r"\^(-?[0-9])", "", ""),
        (r"(?:[A-Za-z] ?|^)", r"\\cdot", " ?[A-Za-z°]", "·"),
        ("", r"\^\\circ|\\degree", "", "°"),
        ("", r"\\mu", "[A-Za-z]", "μ"),
        (r"(?:^|[0-9])(?:[ ~]|\\,)?[kMm]?", r"\\Omega", "(?! ?=)", "Ω"),
    )
]
_UNSEEN = re.compile(r"[\s{}]|\\[,;! ]")


def _spelling(before: Prose, maths: Formula, after: Prose) -> str:
    if maths.display or len(maths.latex) > 20:
        return ""
    latex = _UNSEEN.sub("", maths.latex)
    for ending, fragment, start, character in _FRAGMENTS:
        if (
            (found := fragment.fullmatch(latex))
            and ending.search(before.text[-6:])
            and start.match(after.text)
        ):
            return character or found[1].translate(_RAISED)
    return ""


def with_whole_units(passages: list[Passage]) -> list[Passage]:
    """Turn each such bit into text, in one piece with the prose around it."""
    kept: list[Passage] = []
    added: dict[int, list[str]] = {}
    for at, passage in enumerate(passages):
        match passages[max(0, at - 2) : at + 1]:
            case [Prose() as before, Formula() as maths, Prose() as after] if text := _spelling(
                before, maths, after
            ):
                kept.pop()
                added.setdefault(len(kept) - 1, []).extend((text, after.text))
            case _:
                kept.append(passage)
    return [
        replace(each, text="".join([each.text, *added[at]]))
        if at in added and isinstance(each, Prose)
        else each
        for at, each in enumerate(kept)
    ]
