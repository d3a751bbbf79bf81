"""Printing a later case of a study briefly, as what differs from the first."""

from __future__ import annotations

from typing import TypeAlias

from msgspec.structs import replace

from calcsheet.model import blocks as b
from calcsheet.notation.sheet import Line
from calcsheet.notation.working import chained

# What the first case found at each spot in the source.
Findings: TypeAlias = dict[object, list[object]]


def _gist(block: b.Block) -> tuple[object, object]:
    match block:
        case b.Step():
            return (block.place, block.name), (repr(block.amount.size), block.amount.unit)
        case b.Check():
            return block.place, [repr(side.amount.size) for fact in block.facts for side in fact.sides]
        case b.Reason():
            return block.place, [fact.relations for fact in block.facts]
    return None, None


def findings(group: b.Group) -> Findings:
    found: Findings = {}
    for spot, finding in map(_gist, b.flattened(group.blocks)):
        if spot is not None:
            found.setdefault(spot, []).append(finding)
    return found


def is_familiar(block: b.Block, earlier: Findings) -> bool:
    return _gist(block)[0] in earlier


def is_repeated(block: b.Block, earlier: Findings) -> bool:
    """Tell a block that says nothing new. A failed check always has something to say."""
    spot, finding = _gist(block)
    return finding in earlier.get(spot, ()) and not (isinstance(block, b.Check) and not block.ok)


def brief(line: Line) -> Line:
    """Leave out the formula and the note, which the first case has shown."""
    members = line.members
    if len(members) > 2 and members[1].role == "formula" and members[2].role == "substitution":
        members = (members[0], *chained(members[2:], members[1].relation))
    return replace(line, members=members, note="", label="")
