"""Making a document's files, and putting them in place without harm to those already there."""

from __future__ import annotations

import contextlib
import importlib
import secrets
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from calcsheet.errors import CalcsheetError, Place, PublishError
from calcsheet.model.settings import FORMATS
from calcsheet.publish.document import Document, Files

# Each format's module is imported only when it is asked for.
_MAKERS = {"tex": "tex", "html": "html", "md": "markdown", "docx": "word"}


def files_of(kind: str, document: Document, name: str, data: Callable[[], list[dict[str, Any]]]) -> Files:
    if kind == "json":
        from calcsheet.publish.data import json_bytes

        return {f"{name}.json": json_bytes(data())}
    if kind == "pdf":
        from calcsheet.publish.pdf import pdf_bytes

        return {f"{name}.pdf": pdf_bytes(document, name)}
    module = importlib.import_module(f"calcsheet.publish.{_MAKERS[kind]}")
    files: Files = getattr(module, f"{_MAKERS[kind]}_files")(document, name)
    return files


def _refusal(path: Path, error: OSError) -> PublishError:
    hint = "see that the folder can be written to and has room, or choose another with -o"
    if isinstance(error, PermissionError) and path.exists():
        hint = "close the file if another program has it open, and see that its folder can be written to"
    return PublishError(f"cannot be written: {error.strerror or error}", hint=hint, place=Place(str(path)))


def write_files(folder: Path, files: Files) -> list[Path]:
    """Write every file under a temporary name, and only then rename them, so none is ever half written."""
    pending: dict[Path, Path] = {}
    path = folder
    try:
        for name, data in files.items():
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            pending[path] = path.with_name(f".{secrets.token_hex(8)}.part")
            pending[path].write_bytes(data)
        for path, temporary in pending.items():
            temporary.replace(path)
    except OSError as error:
        raise _refusal(path, error) from error
    finally:
        for temporary in pending.values():
            with contextlib.suppress(OSError):
                temporary.unlink(missing_ok=True)
    return list(pending)


def publish(
    document: Document,
    data: Callable[[], list[dict[str, Any]]],
    folder: Path,
    name: str,
    formats: Sequence[str],
) -> list[Path]:
    """Write a document in each format. If TeX fails, the .tex is still written, to be mended or sent elsewhere."""
    for kind in formats:
        if kind not in FORMATS:
            raise PublishError(f"{kind!r} is not a format", hint=f"choose from {', '.join(FORMATS)}")
    files: Files = {}
    for kind in sorted(formats, key=lambda kind: kind == "pdf"):
        try:
            files |= files_of(kind, document, name, data)
        except CalcsheetError:
            if kind == "pdf" and document.settings.engine != "embedded":
                write_files(folder, files_of("tex", document, name, data))
            raise
    return write_files(folder, files)
