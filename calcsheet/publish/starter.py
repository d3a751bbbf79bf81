"""The small manual that `calcsheet new` writes."""

import json
from pathlib import Path

from calcsheet.errors import InputError, Place
from calcsheet.publish.templating import BUILT_IN, Language, render
from calcsheet.publish.write import write_files

# A JSON string is a TOML string too.
_STARTER = Language("starter", lambda text: json.dumps(text, ensure_ascii=False).replace("\x7f", ""))


def write_starter(folder: Path) -> list[Path]:
    """Write templates/new/ into a folder, or nothing at all if one of its files is there already."""
    words = folder.resolve().name.replace("_", " ")
    title = words[:1].upper() + words[1:]
    files = {
        template.stem: render(f"new/{template.name}", _STARTER, None, title=title).encode("utf-8", "replace")
        for template in sorted((BUILT_IN / "new").glob("*.jinja"))
    }
    try:
        taken = [path for name in files if (path := folder / name).is_symlink() or path.exists()]
        taken += [folder] if folder.is_file() else []
    except OSError as error:
        raise InputError(f"cannot be used: {error.strerror}", place=Place(str(folder))) from None
    if taken:
        raise InputError(
            "is there already, so nothing was written", hint="name a new folder", place=Place(str(taken[0]))
        )
    return write_files(folder, files)
