"""Reinforcing bars as people describe them: "3 No. 8", "2 #9 + 1 #8", "4 φ20"."""

import re
from typing import Literal, NamedTuple

from calcsheet.errors import ProblemError

# ASTM A615: the nominal diameter (in.) and area (in.²) of each size.
US_BARS = {
    3: ("0.375", "0.11"),
    4: ("0.500", "0.20"),
    5: ("0.625", "0.31"),
    6: ("0.750", "0.44"),
    7: ("0.875", "0.60"),
    8: ("1.000", "0.79"),
    9: ("1.128", "1.00"),
    10: ("1.270", "1.27"),
    11: ("1.410", "1.56"),
    14: ("1.693", "2.25"),
    18: ("2.257", "4.00"),
}
_GROUP = re.compile(
    r"(?P<count>\d{1,6})(?![\d.,/])(?P<mark>\D*)(?:(?P<size>\d{1,3})(?![\d.,/])(?P<rest>\D*))?"
)
_NUMBER = re.compile(r"#|no", re.IGNORECASE)
_DIAMETER = re.compile(r"[φϕΦ⌀Øø]|(?<![A-Za-z])[THYND](?![A-Za-z])")


class Bars(NamedTuple):
    """So many bars of one size, which is a US number, a diameter in millimetres, or of a kind not known."""

    number: int
    size: int
    kind: Literal["numbered", "millimetres", "unknown"]


def read_bars(text: str) -> list[Bars]:
    groups = []
    for part in re.split(r"[+&]|\band\b|\bplus\b", text):
        group = _GROUP.fullmatch(part.strip())
        if group is None:
            raise ProblemError(
                f"bars are a count and a size, not {text!r:.40}",
                hint='write "3 No. 8", "2 #9 + 1 #8" or "4 φ20"',
            )
        count, size = int(group["count"]), int(group["size"] or 0)
        if size and _NUMBER.search(group["mark"]):
            groups.append(Bars(count, size, "numbered"))
        elif size and (_DIAMETER.search(group["mark"]) or "mm" in group["rest"]):
            groups.append(Bars(count, size, "millimetres"))
        else:
            groups.append(Bars(count, size, "unknown"))
    return groups
