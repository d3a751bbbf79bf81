"""What a problem's result can depend on, read from the text of its files.

The reading errs toward too much, which costs only time: a file depends on each neighbour whose name is in one
of its imports, and on each data file whose suffix, such as ".csv", ends one of its strings.
"""

import ast
import hashlib
import linecache
import os
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from calcsheet import limits
from calcsheet.authoring.manifest import FILE
from calcsheet.authoring.source import parsed
from calcsheet.errors import CalcsheetError, Place
from calcsheet.model.files import read_text

_IMPORT = re.compile(
    r"(?:^|[;:])[ \t]*(?:from[ \t]*(\.*)|import\b)((?:\\\n|[^\n(])*(?:\([^)]*\))?)", re.MULTILINE
)
_SUFFIX = re.compile(r"""(\.\w{1,8})["']""")
_SKIPPED = ("__pycache__", "build", "node_modules", "site-packages")


def digest(file: Path) -> Hashable:
    """Give something that changes just when a file's content does."""
    try:
        status = file.stat()
        stamp = (status.st_mtime_ns, status.st_ctime_ns, status.st_size)
        return stamp if status.st_size > limits.DOCUMENT_BYTES else _content_digest(file, stamp)
    except OSError:
        return None


@lru_cache(maxsize=8192)
def _content_digest(file: Path, stamp: Hashable) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()


def files_under(folder: Path, *, deep: bool = True) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [
            name
            for name in folders
            if deep
            and name[0] != "."
            and name not in _SKIPPED
            and not Path(parent, name, "pyvenv.cfg").exists()
        ]
        yield from (file for name in names if name[0] != "." and (file := Path(parent, name)).is_file())


class Survey:
    """The files that matter to the problems at a path, as they were at one moment."""

    def __init__(self, path: Path, others: Iterable[Path] = ()) -> None:
        single = path.suffix == ".py" and not path.is_dir()
        self.root = path.parent if single or path.name == FILE else path
        present = list(files_under(self.root, deep=not single))
        self._imports: dict[Path, set[Path]] = {}
        self._texts: dict[Path, str] = {}
        sources = self._closure([path] if single else [file for file in present if file.suffix == ".py"])
        suffixes = _suffixes(self._texts[file] for file in sources)
        self._data = [file for file in present if file.suffix.lower() in suffixes]
        manifests = [file for file in present if file.name == FILE]
        self.digests = {file: digest(file) for file in (*sources, *self._data, *manifests, *others)}

    def fingerprint(self, place: Place) -> Hashable:
        """Sum up what the problem defined here depends on. The other problems in its file are left out."""
        file = Path(place.file)
        # The text that was run, which is parsed already, and which a later save cannot have changed.
        definitions, shared = _parts(place.file, "".join(linecache.getlines(place.file)))
        if place.line not in definitions or file not in self._imports:
            # It is made by a function, which any file may have called with any values.
            return frozenset(self.digests.items())
        neighbours = self._closure(self._imports[file]) - {file}
        own = definitions[place.line]
        suffixes = _suffixes([own, shared, *(self._texts[each] for each in neighbours)])
        data = (each for each in self._data if each.suffix.lower() in suffixes)
        return own, shared, frozenset((each, self.digests[each]) for each in (*neighbours, *data))

    def _closure(self, files: Iterable[Path]) -> set[Path]:
        found, pending = set(), list(files)
        while pending:
            if (file := pending.pop()) not in found:
                found.add(file)
                if file not in self._imports:
                    self._texts[file] = _text(file, digest(file))
                    self._imports[file] = set(self._neighbours(file))
                pending += self._imports[file]
        return found

    def _neighbours(self, file: Path) -> Iterator[Path]:
        # A manual's own folder may be any of those between the file and the root.
        near = {file.parent, *(folder for folder in file.parents if folder.is_relative_to(self.root))}
        for up, name in _imported(self._texts[file]):
            for folder in [Path(os.path.normpath(file.parent.joinpath(*[".."] * up)))] if up else near:
                if (module := folder / f"{name}.py").is_file():
                    yield module
                elif (folder / name).is_dir():
                    yield from (each for each in files_under(folder / name) if each.suffix == ".py")


@lru_cache(maxsize=1024)
def _text(file: Path, version: Hashable) -> str:
    try:
        return read_text(file)
    except CalcsheetError:
        return ""


@lru_cache(maxsize=1024)
def _imported(text: str) -> frozenset[tuple[int, str]]:
    """Give each name in an import, with how many folders up it is looked for."""
    return frozenset(
        (max(len(dots) - 1, 0), name)
        for dots, rest in _IMPORT.findall(text)
        if not re.match(r"\s*calcsheet\b[\w.]*\s+import\b", rest)
        for name in re.findall(r"\w{1,100}", rest)
    )


def _suffixes(texts: Iterable[str]) -> set[str]:
    return {suffix.lower() for text in texts for suffix in _SUFFIX.findall(text)}


@lru_cache(maxsize=1024)
def _parts(file: str, text: str) -> tuple[dict[int, str], str]:
    """Give each problem's source by its first line, and the rest of the file, with any problem that it names."""
    try:
        source = parsed(file, text)
    except (SyntaxError, ValueError):
        return {}, text
    words = Counter(re.findall(r"\w+", text))
    definitions, shared = {}, list(source.lines)
    for node in source.tree.body:
        if isinstance(node, ast.FunctionDef) and len(node.decorator_list) == 1:
            first, last = node.decorator_list[0].lineno, node.end_lineno or node.lineno
            # The comment that ends a def's last line is on that line, and so within this stretch.
            definitions[first] = "\n".join(source.lines[first - 1 : last])
            if words[node.name] == 1 and re.match(r"@\s*(?:\w+\.)?problem\b", source.lines[first - 1]):
                shared[first - 1 : last] = [""] * (last - first + 1)
    return definitions, "\n".join(filter(None, shared))
