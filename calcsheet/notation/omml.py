"""Print the notation tree as Office Math Markup, which Word shows as native, editable equations.

LibreOffice turns this markup into its own formula language, in which an operator needs an operand on each
side and a bracket needs a partner. So a row that starts or ends with an operator gets an empty operand, and
signs that are not plain arithmetic are marked as literal.
"""

import re
from html import escape

from calcsheet.notation.mathml import INTEGRALS, LARGE_OPERATORS, gap_between, lettered
from calcsheet.notation.text import COMBINING, SIGNS
from calcsheet.notation.tree import (
    RELATIONS,
    Accent,
    Fence,
    Frac,
    Func,
    Grid,
    Node,
    Num,
    Op,
    Raw,
    Root,
    Row,
    Script,
    Space,
    Styled,
    Sym,
    Text,
    Unit,
    items_of,
)
from calcsheet.notation.typst import is_tall

NAMESPACES = (
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ARITHMETIC = frozenset("+−-±∓×·⋅÷/=≠<>≤≥≈≡∝∼,") | {":="}
_NOTHING = "\N{ZERO WIDTH SPACE}"
_PLAIN = '<m:sty m:val="p"/>'
_WORDS = "<m:nor/>"
# Without this, the words in an equation would take the font of its paragraph.
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_CROSSED_OUT = "".join(
    f'<m:{name} m:val="1"/>' for name in ("hideTop", "hideBot", "hideLeft", "hideRight", "strikeBLTR")
)


def to_omml(node: Node, *, continued: bool = False) -> str:
    """Give an m:oMath element. A `continued` row carries on from one before it, so its first sign is binary."""
    return f"<m:oMath {NAMESPACES}>{_row(items_of(node), '', continued)}</m:oMath>"


def xml_safe(text: str) -> str:
    """Mark the control characters that no XML file can hold."""
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def _run(text: str, properties: str = "") -> str:
    properties = properties and f"<m:rPr>{properties}</m:rPr>"
    return (
        f'<m:r>{properties}{_FONT}<m:t xml:space="preserve">{escape(xml_safe(text), quote=False)}</m:t></m:r>'
    )


def _slot(tag: str, node: Node, style: str = "") -> str:
    return f"<m:{tag}>{_row(items_of(node), style) or _run(_NOTHING, _WORDS)}</m:{tag}>"


def _centred(tag: str, node: Node, style: str) -> str:
    """LibreOffice sets a part of a fraction to the left if it starts with text, as 1,5 does."""
    slot = _slot(tag, node, style)
    if not slot.partition("<m:r>")[2].startswith(f"<m:rPr>{_WORDS}"):
        return slot
    return slot.replace(">", f">{_run(_NOTHING, _PLAIN)}", 1)


def _row(items: tuple[Node, ...], style: str, continued: bool = False) -> str:
    pieces = []
    for index, item in enumerate(items):
        if index and (gap := gap_between(items[index - 1], item)):
            pieces.append(_element(Space(gap), style))
        if _is_large(item):
            end = next((i for i in range(index + 2, len(items)) if _ends_operand(items[i])), len(items))
            return "".join(
                [*pieces, _nary(item, Row(items[index + 1 : end])), _row(items[end:], style, True)]
            )
        if item == Op(",") and any(isinstance(after, Space) for after in items[index + 1 : index + 2]):
            # As an operator it would bring a second space.
            pieces.append(_run(",", _WORDS))
        elif isinstance(item, Op) and item.text in _ARITHMETIC | {"≔"}:
            bare_left = isinstance(items[index - 1], Op) if index else True
            unary = item.text in SIGNS and (index or not continued)
            before = _run(_NOTHING, _WORDS) if bare_left and not unary else ""
            after = _run(_NOTHING, _WORDS) if index == len(items) - 1 else ""
            pieces += (before, _element(item, style), after)
        else:
            pieces.append(_element(item, style))
    return "".join(pieces)


def _element(node: Node, style: str) -> str:
    match node:
        case Num(text):
            # In maths a comma is punctuation, and would be followed by a gap.
            return _run(text, _WORDS if not text.replace(".", "").isdigit() else _weight(style, True))
        case Sym(text, upright):
            if style in ("calligraphic", "blackboard"):
                return _run(lettered(text, style))
            if len(text) > 1 and not style:
                return _run(text, _WORDS)
            return _run(text, _weight(style, upright or len(text) > 1 or "Α" <= text <= "Ω"))
        case Text(text) | Func(text) | Raw(_, text):
            return _run(text, _WORDS)
        case Op("≔"):
            return _run(" :", _WORDS) + _run("=", _PLAIN)
        case Op(text):
            return _run(text, _PLAIN if text in _ARITHMETIC else f"<m:lit/>{_PLAIN}")
        case Unit(body):
            return _element(body, "")
        case Row(items):
            return _row(items, style)
        case Frac(above, below):
            return f"<m:f>{_centred('num', above, style)}{_centred('den', below, style)}</m:f>"
        case Script():
            return _script(node, style)
        case Fence(body, "(" | "[" as left, ")" | "]" as right) if not is_tall(body):
            # LibreOffice draws a bracket that can grow as a hairline when it has no need to.
            return _element(Op(left), style) + _row(items_of(body), style) + _element(Op(right), style)
        case Fence(body, left, right):
            sides = f'<m:begChr m:val="{escape(left)}"/><m:endChr m:val="{escape(right)}"/>'
            return f"<m:d><m:dPr>{sides}</m:dPr>{_slot('e', body, style)}</m:d>"
        case Root(body, index):
            degree = (
                '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>' if index is None else _slot("deg", index)
            )
            return f"<m:rad>{degree}{_slot('e', body, style)}</m:rad>"
        case Accent(base, "overline" | "underline" as kind):
            side = "top" if kind == "overline" else "bot"
            return f'<m:bar><m:barPr><m:pos m:val="{side}"/></m:barPr>{_slot("e", base, style)}</m:bar>'
        case Accent(base, kind):
            mark = COMBINING["overline" if kind == "bar" else kind]
            return f'<m:acc><m:accPr><m:chr m:val="{mark}"/></m:accPr>{_slot("e", base, style)}</m:acc>'
        case Styled(body, "boxed" | "cancel" as look):
            sides = f"<m:borderBoxPr>{_CROSSED_OUT}</m:borderBoxPr>" if look == "cancel" else ""
            return f"<m:borderBox>{sides}{_slot('e', body, style)}</m:borderBox>"
        case Styled(body, look):
            return _row(items_of(body), look)
        case Grid():
            return _grid(node)
        case Space(em):
            return (
                _run("\N{THIN SPACE}" if em < 0.3 else "\N{EN SPACE}" * round(em * 2), _WORDS)
                if em > 0
                else ""
            )
    raise AssertionError(node)


def _weight(style: str, upright: bool) -> str:
    if style == "bold":
        return f'<m:sty m:val="{"b" if upright else "bi"}"/>'
    return _PLAIN if upright else ""


def _script(node: Script, style: str) -> str:
    # A font's prime is raised already, and LibreOffice would shrink it to a speck as a superscript.
    primed = Row((node.base, Op("′" * node.primes))) if node.primes else node.base
    base = _slot("e", primed, style)
    sup = "" if node.sup is None else _slot("sup", node.sup)
    if node.sub is not None and node.base == Func("lim"):
        return f"<m:limLow>{base}{_slot('lim', node.sub)}</m:limLow>"
    sub = "" if node.sub is None else _slot("sub", node.sub)
    if not (sub or sup):
        return _element(primed, style)
    tag = f"m:s{'Sub' if sub else ''}{'Sup' if sup else ''}"
    return f"<{tag}>{base}{sub}{sup}</{tag}>"


def _is_large(node: Node) -> bool:
    base = node.base if isinstance(node, Script) else node
    return isinstance(base, Op) and base.text in LARGE_OPERATORS


def _ends_operand(node: Node) -> bool:
    return isinstance(node, Op) and node.text in RELATIONS | SIGNS | {","}


def _nary(operator: Node, operand: Node) -> str:
    script = operator if isinstance(operator, Script) else Script(operator)
    assert isinstance(script.base, Op)
    sign = script.base.text
    properties = f'<m:chr m:val="{sign}"/><m:limLoc m:val="{"subSup" if sign in INTEGRALS else "undOvr"}"/>'
    limits = ""
    for tag, limit in (("sub", script.sub), ("sup", script.sup)):
        properties += f'<m:{tag}Hide m:val="1"/>' if limit is None else ""
        limits += f"<m:{tag}/>" if limit is None else _slot(tag, limit)
    return f"<m:nary><m:naryPr>{properties}</m:naryPr>{limits}{_slot('e', operand)}</m:nary>"


def _grid(node: Grid) -> str:
    count = max(map(len, node.rows), default=1) or 1
    sides = {"matrix": ("center", "center"), "cases": ("left", "left"), "aligned": ("right", "left")}[
        node.kind
    ]
    columns = "".join(
        f'<m:mc><m:mcPr><m:count m:val="1"/><m:mcJc m:val="{sides[index % 2]}"/></m:mcPr></m:mc>'
        for index in range(count)
    )
    # LibreOffice centres a cell unless it starts with text.
    lead = _run(_NOTHING, _WORDS) if node.kind == "cases" else ""
    rows = ""
    for cells in node.rows or ((),):
        filled = (_row(items_of(cell), "") for cell in cells + (Row(()),) * (count - len(cells)))
        rows += f"<m:mr>{''.join(f'<m:e>{lead + cell or _run(_NOTHING, _WORDS)}</m:e>' for cell in filled)}</m:mr>"
    return f"<m:m><m:mPr><m:mcs>{columns}</m:mcs></m:mPr>{rows}</m:m>"
