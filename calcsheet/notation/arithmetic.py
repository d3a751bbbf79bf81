"""Notation as Python arithmetic with `math`'s names, units left out: what a reader keys into a calculator."""

from __future__ import annotations

from calcsheet.notation.tree import Fence, Frac, Func, Node, Num, Op, Root, Row, Script, Space, Sym, Unit

_OPERATORS = {"+": "+", "−": "-", "×": "*", "/": "/", ",": ", ", ";": ", "}
_CONSTANTS = {Sym("π"): "pi", Sym("e", upright=True): "e", Sym("j"): "1j"}
_FENCES = {"(": "", "|": "abs", "⌈": "ceil", "⌊": "floor"}
_FUNCTIONS = {
    **{name: name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "atan2", "max", "min")},
    **{"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan"},
}


class _UnkeyableError(Exception):
    """A matrix, an unknown or anything else for which a calculator has no key."""


def _flat(node: Node) -> list[Node]:
    if isinstance(node, Row):
        return [inner for item in node.items for inner in _flat(item)]
    return [] if isinstance(node, Unit | Space) else [node]


def _applied(function: Node, argument: Node) -> str:
    if not isinstance(argument, Fence):
        raise _UnkeyableError
    if isinstance(function, Script) and function.sup is not None:
        return f"{_applied(function.base, argument)}**{_single(function.sup)}"
    if isinstance(function, Script) and function.sub is not None:
        return f"log{_chain(function.sub)}({_chain(argument.body)})"
    if not isinstance(function, Func) or function.name not in _FUNCTIONS:
        raise _UnkeyableError
    name, body = _FUNCTIONS[function.name], argument.body
    if name in ("max", "min") and isinstance(listed := _flat(body)[0], Fence) and listed.left == "[":
        body = listed.body
    if not function.degrees:
        return f"{name}({_chain(body)})"
    return f"degrees({name}({_chain(body)}))" if name[0] == "a" else f"{name}(radians({_chain(body)}))"


def _operand(node: Node) -> str:
    match node:
        case Num():
            return node.plain
        case Sym() if node in _CONSTANTS:
            return _CONSTANTS[node]
        case Frac(above, below):
            is_sum = any(item in (Op("+"), Op("−")) for item in _flat(above)[1:])
            return f"({_chain(above)})/{_single(below)}" if is_sum else f"{_chain(above)}/{_single(below)}"
        case Script(base, None, sup, 0) if sup is not None:
            return f"{_operand(base)}**{_single(sup)}"
        case Fence(body, left) if left in _FENCES:
            return f"{_FENCES[left]}({_chain(body)})"
        case Root(body, index):
            return f"{'sqrt' if index is None else 'cbrt'}({_chain(body)})"
    raise _UnkeyableError


def _single(node: Node) -> str:
    items = _flat(node)
    return _operand(items[0]) if len(items) == 1 and not isinstance(items[0], Frac) else f"({_chain(node)})"


def _chain(node: Node) -> str:
    text, after_operand = "", False
    items = iter(_flat(node))
    for item in items:
        if isinstance(item, Op):
            if item.text not in _OPERATORS:
                raise _UnkeyableError
            text, after_operand = text + _OPERATORS[item.text], False
            continue
        is_function = isinstance(item.base if isinstance(item, Script) else item, Func)
        text += "*" * after_operand + (_applied(item, next(items, item)) if is_function else _operand(item))
        after_operand = True
    return text


def to_arithmetic(node: Node) -> str | None:
    try:
        return _chain(node)
    except _UnkeyableError:
        return None
