"""The blocks that a page template prints, one after another. Lengths are in points."""

from typing import ClassVar, Literal

from msgspec import Struct

from calcsheet.publish.columns import Columns, Fitted
from calcsheet.publish.workings import Beside, Working

# The space between pictures or columns.
GUTTER = 14


class Prose(Struct, frozen=True):
    """A paragraph, heading or caption. `mark` is a heading's "(a)" or a caption's "Table 3"."""

    kind: str
    spans: Fitted
    mark: str = ""
    label: str = ""


class Listing(Struct, frozen=True):
    kind: ClassVar[str] = "code"
    lines: tuple[str, ...]


class Gallery(Struct, frozen=True):
    """Pictures side by side: the path and the width of each."""

    kind: ClassVar[str] = "figure"
    pictures: tuple[tuple[str, float], ...]
    height: float
    label: str = ""

    @property
    def width(self) -> float:
        return sum(width + GUTTER for _, width in self.pictures) - GUTTER


class Blank(Struct, frozen=True):
    """Room to work. The first `least` lines stay on the question's page; the rest end with that page."""

    kind: ClassVar[str] = "room"
    lines: int

    @property
    def least(self) -> int:
        return min(self.lines, 8)


class Split(Struct, frozen=True):
    """An edge of two columns that stay on one page. The blocks up to the next edge are in one `width` wide."""

    kind: ClassVar[str] = "split"
    edge: Literal["left", "middle", "right"]
    width: float = 0


class Placed(Struct, frozen=True):
    """A block, set in by `indent`, with a list's `marker` or a `lead` word hanging in that indent.

    It has `above` of the style's gaps over it, and if `keep` is set it stays on a page with the next block.
    """

    block: Prose | Working | Beside | Listing | Columns | Gallery | Blank | Split
    indent: float = 0
    keep: bool = False
    above: float = 1
    marker: str = ""
    lead: str = ""
    # The kind of heading that the lead stands for.
    lead_kind: str = "section"
    bold: bool = False
    # The height that must be free on the page for this block and the start of the table that it is tied to.
    need: float = 0
