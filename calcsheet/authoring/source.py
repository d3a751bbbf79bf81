"""Finding a function's source: its syntax tree, its comments, and its numbers as they were typed."""

from __future__ import annotations

import ast
import io
import linecache
import re
import tokenize
import warnings
from functools import lru_cache
from types import FunctionType

from msgspec import Struct

from calcsheet.errors import Place, ProblemError

_PRAGMA = re.compile(
    r"#\s*(?:noqa\b|nosec\b|(?:type|pragma|pylint|fmt|ruff|mypy|pyright|isort|flake8|ty)\s*:).*", re.I
)


class Source(Struct, frozen=True):
    """A parsed file or cell. `notes` has the comments that end a line of code, by line."""

    file: str
    lines: tuple[str, ...]
    tree: ast.Module
    notes: dict[int, str]

    def note(self, first: int, last: int) -> str:
        return " ".join(self.notes[line] for line in range(first, last + 1) if line in self.notes)

    def spelling(self, node: ast.Constant) -> str:
        """Give a number as it was typed (0.90, 780e-6), or nothing if it is not in plain decimals."""
        text = self.lines[node.lineno - 1].encode()[node.col_offset : node.end_col_offset].decode()
        text = text.replace("_", "").lower()
        return text if re.fullmatch(r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", text) else ""

    def definition(self, function: FunctionType) -> ast.FunctionDef:
        code = function.__code__
        for node in ast.walk(self.tree):
            if isinstance(node, ast.FunctionDef) and node.name == code.co_name:
                first = node.decorator_list[0] if node.decorator_list else node
                if first.lineno == code.co_firstlineno:
                    return node
        raise _no_source(function)


def _no_source(function: FunctionType) -> ProblemError:
    return ProblemError(
        f"the source of {function.__name__} cannot be read",
        hint="define it with def, in a .py file or a notebook cell",
        place=Place(function.__code__.co_filename, function.__code__.co_firstlineno),
    )


@lru_cache(maxsize=64)
def parsed(file: str, text: str) -> Source:
    with warnings.catch_warnings():
        # Python has already warned of "\phi" in a plain string, when it first read the file.
        warnings.simplefilter("ignore")
        tree = compile(text, file, "exec", ast.PyCF_ONLY_AST | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    notes = {}
    if "#" in text:
        for token in tokenize.generate_tokens(io.StringIO(text).readline):
            after_code = token.type == tokenize.COMMENT and token.line[: token.start[1]].strip()
            if after_code and (note := _PRAGMA.sub("", token.string)[1:].strip()):
                notes[token.start[0]] = note
    return Source(file, tuple(text.split("\n")), tree, notes)


def lines_of(function: FunctionType) -> list[str]:
    """Take the source now, since the file may be edited before the function is first run."""
    file = function.__code__.co_filename
    linecache.checkcache(file)
    lines = linecache.getlines(file, function.__globals__)
    if not lines:
        raise _no_source(function)
    return lines


def remember(file: str, text: str) -> None:
    """Make this text the one that is parsed and quoted for a file, whatever is on disk later."""
    linecache.cache[file] = (len(text), None, [f"{line}\n" for line in text.split("\n")], file)
