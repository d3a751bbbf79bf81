"""The LaTeX commands and environments that the reader knows, by what it does with them."""

from calcsheet.notation.tree import AccentKind, Grid, StyleKind


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


FRACTIONS = _names("frac dfrac tfrac cfrac nicefrac sfrac")
TEXTS = _names("text textrm textnormal textup textit textbf textsf texttt textsl emph mbox hbox")
UPRIGHT = {"mathrm": True, "mathsf": True, "mathtt": True, "mathup": True, "symup": True}
UPRIGHT |= {"mathit": False, "mathnormal": False, "symit": False}
SIZES = frozenset(size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m"))
SIZES |= {"middle"}

# What follows one of these is read as an ordinary group.
IGNORED = _names(
    """displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag allowbreak nobreak
    displaybreak hline strut mathstrut relax protect small footnotesize scriptsize normalsize large Large
    mathord mathop mathbin mathrel mathpunct mathopen mathclose ensuremath smash mathclap mathllap mathrlap
    qedhere xspace boldmath
    tiny huge Huge LARGE noindent centering toprule midrule bottomrule / -"""
)
IGNORED_WITH_ARGUMENT = _names(
    "label color textcolor phantom hphantom vphantom vspace cline require intertext shortintertext"
)

ACCENTS: dict[str, AccentKind] = {
    "bar": "bar",
    "hat": "hat",
    "widehat": "hat",
    "tilde": "tilde",
    "widetilde": "tilde",
    "dot": "dot",
    "ddot": "ddot",
    "vec": "vec",
    "overrightarrow": "vec",
    "overline": "overline",
    "underline": "underline",
}
STYLES: dict[str, StyleKind] = {
    "mathbf": "bold",
    "boldsymbol": "bold",
    "bm": "bold",
    "pmb": "bold",
    "symbf": "bold",
    "mathcal": "calligraphic",
    "mathscr": "calligraphic",
    "mathbb": "blackboard",
    "cancel": "cancel",
    "bcancel": "cancel",
    "xcancel": "cancel",
    "boxed": "boxed",
}
TEXT_ACCENTS = {"'": "\u0301", "`": "\u0300", '"': "\u0308", "^": "\u0302", "~": "\u0303", "c": "\u0327"}

_CENTRED, _LEFT, _ALIGNED = Grid((), "matrix"), Grid((), "cases"), Grid((), "aligned")
# An empty grid of the right kind, and the brackets on each side.
ENVIRONMENTS: dict[str, tuple[Grid, str, str]] = {
    **dict.fromkeys(
        _names("aligned align alignat alignedat flalign split eqnarray IEEEeqnarray"), (_ALIGNED, "", "")
    ),
    **dict.fromkeys(_names("matrix smallmatrix array gather gathered subequations"), (_CENTRED, "", "")),
    **dict.fromkeys(_names("equation displaymath math multline multlined dmath"), (_CENTRED, "", "")),
    "cases": (_LEFT, "{", ""),
    "dcases": (_LEFT, "{", ""),
    "rcases": (_LEFT, "", "}"),
    "pmatrix": (_CENTRED, "(", ")"),
    "bmatrix": (_CENTRED, "[", "]"),
    "Bmatrix": (_CENTRED, "{", "}"),
    "vmatrix": (_CENTRED, "|", "|"),
    "Vmatrix": (_CENTRED, "‖", "‖"),
}

# A round bracket may close a square one, as in the interval [0, 1).
PARTNERS = {"(": (")", "]"), "[": ("]", ")"), **{pair[0]: (pair[1],) for pair in _names("{} ⟨⟩ ⌈⌉ ⌊⌋ || ‖‖")}}
NEGATED = {"=": "≠", "<": "≮", ">": "≯", "≤": "≰", "≥": "≱", "∈": "∉"}
LOOKALIKES = {
    "-": "−",
    "–": "−",
    "*": "∗",
    "⋅": "·",
    "\u00b5": "μ",
    "\u2126": "Ω",
    "∆": "Δ",
    "º": "°",
    "⩽": "≤",
}
LOOKALIKES |= {"⩾": "≥", "⟹": "⇒", "⟶": "→", "”": '"'}
