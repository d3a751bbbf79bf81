"""Running a folder's problem files, which may import their neighbours without touching `sys.path`."""

from __future__ import annotations

import builtins
import hashlib
import importlib.util
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from msgspec import Struct, field

from calcsheet.authoring.faults import located
from calcsheet.authoring.problem import DECLARED, Problem
from calcsheet.authoring.source import remember
from calcsheet.errors import Place
from calcsheet.model.files import decoded, read_bytes


def _source(file: Path) -> str:
    data = read_bytes(file)
    try:
        return importlib.util.decode_source(data) if b"\0" not in data else decoded(data, str(file))
    except (SyntaxError, UnicodeDecodeError):
        return decoded(data, str(file))


class Folder(Struct):
    """The modules of one loading, so that two folders may each have a `common.py` of their own."""

    root: Path
    modules: dict[Path, ModuleType] = field(default_factory=dict)
    problems: dict[Path, list[Problem]] = field(default_factory=dict)

    def module(self, path: Path) -> ModuleType:
        """Run a file, once. A folder stands for its package."""
        if path in self.modules:
            return self.modules[path]
        file = path / "__init__.py" if path.is_dir() else path
        digest = hashlib.sha256(bytes(path.resolve())).hexdigest()[:12]
        module = self.modules[path] = ModuleType(f"_calcsheet_{digest}")
        module.__file__ = str(file)
        module.__builtins__ = {**vars(builtins), "__import__": self._import}  # type: ignore[attr-defined]
        # Dataclasses and pickle look a class's module up by name.
        sys.modules[module.__name__] = module
        declared: list[Problem] = []
        token = DECLARED.set(declared)
        try:
            if file.is_file():
                with located(Place(str(file))):
                    text = _source(file)
                    remember(str(file), text)
                    exec(compile(text, str(file), "exec", dont_inherit=True), vars(module))
        except BaseException:
            del self.modules[path]
            raise
        finally:
            DECLARED.reset(token)
        self.problems[path] = declared
        return module

    def _import(
        self, name: str, scope: Any = None, names: Any = None, wanted: Any = (), level: int = 0
    ) -> Any:
        here = Path(scope["__file__"]).parent if scope and "__file__" in scope else self.root
        parts = name.split(".") if name else []
        if level:
            start: Path | None = here.joinpath(*[".."] * (level - 1))
        elif parts[0] in sys.stdlib_module_names or parts[0] == "calcsheet":
            start = None
        else:
            start = next(
                (folder for folder in (here, self.root) if _neighbour(folder, parts[0], scope)), None
            )
        if start is None:
            return builtins.__import__(name, scope, names, wanted, level)
        path, chain = start, [ModuleType("")]
        for part in parts:
            if (found := _neighbour(path, part)) is None:
                raise ModuleNotFoundError(f"No module named {name!r}")
            path = found
            chain.append(self.module(path))
            setattr(chain[-2], part, chain[-1])
        for part in wanted or ():
            if path.is_dir() and not hasattr(chain[-1], part) and (found := _neighbour(path, part)):
                setattr(chain[-1], part, self.module(found))
        return chain[-1] if wanted else chain[1]


def _neighbour(folder: Path, name: str, importer: Any = None) -> Path | None:
    file, package = folder / f"{name}.py", folder / name
    if file.is_file():
        # A file named numpy.py that imports numpy does not mean itself.
        return None if importer and importer.get("__file__") == str(file) else file
    return package if package.is_dir() and any(package.glob("*.py")) else None
