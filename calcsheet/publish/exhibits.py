"""The figures and tables that end a statement, which save room beside its givens or beside each other."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcsheet.notation.sheet import Run
from calcsheet.publish.columns import Columns
from calcsheet.publish.look import Look
from calcsheet.publish.pacing import SET_OFF, is_exhibit
from calcsheet.publish.placed import Gallery, Placed, Prose, Split

# The points between pictures or columns.
GUTTER = 14


@dataclass(frozen=True, slots=True)
class Exhibit:
    """A figure or a table with its caption, and the width of a column for them."""

    placed: Sequence[Placed]
    width: float


def is_small(item: Placed) -> bool:
    """Say whether a block takes only a part of a page, so that it can be tied to others."""
    block = item.block
    if isinstance(block, Prose):
        return sum(len(span.text) if isinstance(span, Run) else 12 for span in block.spans) < 600
    return isinstance(block, Gallery) or (isinstance(block, Columns) and block.whole)


def closing_exhibits(statement: Sequence[Placed], look: Look) -> list[Exhibit]:
    """Give those that end a statement, provided that each suits a column about half the page wide."""
    exhibits: list[Exhibit] = []
    end = len(statement)
    for at in reversed(range(end)):
        if not is_exhibit(statement[at]):
            break
        if statement[at].above == SET_OFF:
            placed, end = statement[at:end], at
            exhibits.insert(0, Exhibit(placed, max(_width(item, look) for item in placed)))
    narrow = all(each.width <= 0.54 * look.width and all(map(is_small, each.placed)) for each in exhibits)
    return exhibits if narrow else []


def side_by_side(exhibits: Sequence[Exhibit], look: Look) -> list[Placed]:
    """Set a pair in two columns, or give nothing if they are not a pair that fits."""
    spare = look.width - GUTTER - sum(each.width for each in exhibits)
    if len(exhibits) != 2 or spare < 0:
        return []
    return split(exhibits[0].placed, exhibits[1].placed, exhibits[0].width + spare / 2, look)


def split(left: Sequence[Placed], right: Sequence[Placed], width: float, look: Look) -> list[Placed]:
    """Give two columns, the left one `width` wide."""
    rest = look.width - GUTTER - width
    return [
        Placed(Split("left", width), above=2),
        *left,
        Placed(Split("middle", rest)),
        *right,
        Placed(Split("right")),
    ]


def _width(item: Placed, look: Look) -> float:
    match item.block:
        case Columns(widths=widths, padding=padding):
            return 1 + sum(width + 2 * padding for width in widths)
        case Gallery(pictures):
            return 1 + sum(width + GUTTER for _, width in pictures) - GUTTER
        case Prose(spans=spans) if all(isinstance(span, Run) for span in spans):
            return 0.38 * look.width
    return look.width  # Maths in a caption has been fitted to the whole page.
