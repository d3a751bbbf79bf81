"""The figures and tables that end a statement, which save room beside its givens or beside each other."""

from collections.abc import Sequence

from msgspec import Struct

from calcsheet.notation.sheet import Run
from calcsheet.publish.columns import Columns
from calcsheet.publish.heights import height
from calcsheet.publish.look import Look
from calcsheet.publish.pacing import SET_OFF, is_exhibit
from calcsheet.publish.placed import GUTTER, Gallery, Placed, Prose, Split
from calcsheet.publish.widths import BOLD, text_width


class Exhibit(Struct, frozen=True):
    """A figure or a table with its caption, and the width of a column for them."""

    placed: Sequence[Placed]
    width: float


def fits_column(placed: Sequence[Placed], look: Look) -> bool:
    """Say whether blocks are short enough for a column, which cannot run over a page."""
    long = any(isinstance(item.block, Columns) and not item.block.whole for item in placed)
    return not long and sum(height(item, look) for item in placed) < 0.5 * look.height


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
    narrow = all(each.width <= 0.54 * look.width and fits_column(each.placed, look) for each in exhibits)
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
        case Gallery() as gallery:
            return 1 + gallery.width
        case Prose(_, spans, mark) if all(isinstance(span, Run) for span in spans):
            words = "".join(span.text for span in spans if isinstance(span, Run))
            ems = BOLD * text_width(mark, look.hand) + 1.2 + text_width(words, look.hand)
            return min(ems * look.size, 0.46 * look.width)
    return look.width  # Maths in a caption has been fitted to the whole page.
