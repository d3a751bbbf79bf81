"""The verb that adds the author's own picture to a problem."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from calcsheet.authoring import frame
from calcsheet.authoring.picture_arguments import width_of
from calcsheet.errors import CalcsheetError, ProblemError
from calcsheet.figures.artwork import from_file, from_matplotlib
from calcsheet.model.files import read_bytes


def figure(
    source: Any, width: Any = None, *, caption: str = "", label: str = "", statement: bool | None = None
) -> None:
    """Show a Matplotlib figure, or a PNG, JPEG, SVG or PDF file. A path starts from the problem's own file."""
    wide = width_of(width)
    if isinstance(source, str | os.PathLike):
        # A notebook's cell has only a made-up file, so there a path starts from the working folder.
        in_file = "__file__" in frame.current("a picture").scope
        path = frame.beside(Path(source) if in_file else Path(source).absolute())
        try:
            artwork = from_file(read_bytes(path), str(path))
        except CalcsheetError as error:
            # Raised afresh, so that its place is the line that asked for the file.
            raise type(error)(f"the picture {path} {error.message}", hint=error.hint) from None
    elif hasattr(whole := getattr(source, "figure", source), "savefig"):
        artwork = from_matplotlib(whole)
    else:
        raise ProblemError(f"figure() takes a file's path or a Matplotlib figure, not {source!r:.40}")
    frame.add_picture(replace(artwork, width=wide), caption=caption, label=label, statement=statement)
