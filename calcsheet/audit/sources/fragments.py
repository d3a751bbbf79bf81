"""Bits of inline maths and text commands that only spell a part of a unit: m/s$^2$, kN$\\cdot$m, \\textdegree C."""

import re

from msgspec.structs import replace

from calcsheet.audit.sources.passages import Formula, Passage, Prose

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_CHARACTERS = {"cdot": "·", "circ": "°", "degree": "°", "mu": "μ", "Omega": "Ω"}
_CHARACTERS |= {"textperiodcentered": "·", "textdegree": "°", "textmu": "μ", "textohm": "Ω"}
_IN_MATHS = re.compile(
    r"\^?\{?\\(cdot|circ|degree|mu|Omega)(?![A-Za-z])"
    r"|\\(?:mathrm|text|rm)\b|\^\{?(-?[0-9])|[\s{}]|\\[,! ]"
)
_IN_PROSE = re.compile(
    r"\\(text(?:periodcentered|degree|mu|ohm))(?:\{\}| |(?![A-Za-z]))|\\textsuperscript\{(-?[0-9])\}"
)
# How the prose before ends, how the maths is spelt, and how the prose after starts.
_FRAGMENTS = [
    (re.compile(f"(?:{before})\\Z"), re.compile(spelling), re.compile(after))
    for before, spelling, after in (
        (r"[A-Za-z/]|in\.|10", r"[⁻⁰¹²³⁴⁵⁶⁷⁸⁹·°μΩ/]+", ""),
        (r"[A-Za-z]/\(?", r"[⁻¹²³⁴·°μΩA-Za-z]+", ""),
        (r"[A-Za-z] |^", "·", " ?[A-Za-z°]"),
        ("", "°", ""),
        ("", "μ", "[A-Za-z]"),
        (r"(?:^|[0-9])(?:[ ~]|\\,)?", "Ω", "(?! ?=)"),
    )
]


def _character(found: re.Match[str]) -> str:
    return _CHARACTERS[found[1]] if found[1] else (found[2] or "").translate(_RAISED)


def _spelling(before: Prose, maths: Formula, after: Prose) -> str:
    if maths.display or len(maths.latex) > 30 or "\n" in maths.latex:
        return ""
    text = _IN_MATHS.sub(_character, maths.latex)
    fits = (
        spelling.fullmatch(text) and ending.search(before.text[-6:]) and start.match(after.text)
        for ending, spelling, start in _FRAGMENTS
    )
    return text if any(fits) else ""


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
        replace(each, text=_IN_PROSE.sub(_character, "".join([each.text, *added.get(at, ())])))
        if isinstance(each, Prose)
        else each
        for at, each in enumerate(kept)
    ]
