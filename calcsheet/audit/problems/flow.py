"""What stands on what: a solution's lines in order, each with the earlier lines that it read."""

from __future__ import annotations

import linecache
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from msgspec import Struct

from calcsheet.errors import Place
from calcsheet.model import blocks as b
from calcsheet.model.expression import Expr, Name, walk

Worked: TypeAlias = b.Step | b.Check | b.Reason | b.Equation | b.Answer


class Entry(Struct, frozen=True):
    """`scope` names the procedures that it is inside, and `reads` holds the indices of earlier entries."""

    block: Worked
    scope: str
    heading: str
    reads: tuple[int, ...]


def _scoped(
    blocks: Iterable[b.Block], scope: str = "", arguments: int = 0
) -> Iterator[tuple[b.Block, str, bool]]:
    for position, block in enumerate(blocks):
        if isinstance(block, b.Group):
            yield from _scoped(block.blocks, f"{scope}{scope and '.'}{block.name}", block.arguments)
        else:
            yield block, scope, position < arguments


def _origins(exprs: Iterable[Expr]) -> list[int]:
    return [part.origin for expr in exprs for part in walk(expr) if isinstance(part, Name) and part.origin]


def _serials_read(block: Worked, is_argument: bool) -> Sequence[int]:
    match block:
        case b.Equation():
            return _origins(block.sides)
        case b.Step() if is_argument:
            # An argument is recorded as using all that the whole call read.
            return _origins([block.expr]) or block.uses
        case b.Step():
            return (*_origins([block.expr]), *block.uses)
        case b.Answer() if block.origin:
            return (block.origin,)
    return block.uses


def _indent(place: Place) -> int:
    line = linecache.getline(place.file, place.line)
    return len(line) - len(line.lstrip())


def entries(record: b.Record) -> list[Entry]:
    """List the givens and then the working. A line inside a branch also reads the reason for that branch."""
    found: list[Entry] = []
    index_of: dict[int, int] = {}
    # For each scope, the branches that are open: their reasons' indentation and index.
    branches: dict[str, list[tuple[int, int]]] = {}
    part = case = ""
    for block, scope, is_argument in _scoped((*record.givens, *record.blocks)):
        if isinstance(block, b.Division) and block.kind != "step":
            part, case = (f"({block.mark})", "") if block.kind == "part" else (part, f"case {block.mark}")
        if not isinstance(block, Worked):
            continue
        reads = [index_of[serial] for serial in _serials_read(block, is_argument) if serial in index_of]
        indent = _indent(block.place)
        open_ = [] if is_argument else [each for each in branches.get(scope, []) if each[0] < indent]
        reads += [index for _, index in open_[-1:]]
        last = found[-1].block if found else None
        if isinstance(last, b.Reason) and (last.leads or (isinstance(block, b.Reason) and block.follows)):
            reads.append(len(found) - 1)
        if isinstance(block, b.Reason) and not block.confirms:
            open_.append((indent, len(found)))
        branches[scope] = open_
        if isinstance(block, b.Step):
            index_of[block.serial] = len(found)
        heading = " ".join(filter(None, (part, scope and case)))
        found.append(Entry(block, scope, heading, tuple(dict.fromkeys(reads))))
    return found


def sources(flow: Sequence[Entry], ends: Iterable[int]) -> set[int]:
    """Give these entries and all that they stand on."""
    found = set(ends)
    for index in reversed(range(len(flow))):
        if index in found:
            found.update(flow[index].reads)
    return found
