"""The Jinja environments behind every format.

    render("html/page.html", HTML, settings.templates, document=document)

A `Language` says how one kind of file is templated: its delimiters, its filters, and the `escape` that
every printed value goes through unless it is `Verbatim`. The output of a macro, a block or the `safe` filter
is verbatim already; a filter that returns markup must wrap it in `Verbatim`. Jinja joins markup to text (`~`,
`join`) by the rules of HTML, so elsewhere print pieces one after another.
Make each `Language` once, at module level.

The author's folder (`--templates DIR`) is searched before the built-in one. A file there replaces the
built-in file of the same name, and may extend it as "builtin/NAME" to replace single blocks. A file that
holds only blocks extends it without saying so.
"""

import re
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup
from msgspec import Struct, field
from platformdirs import user_cache_path

from calcsheet.errors import CalcsheetError, InputError, Place, PublishError

_PACKAGE = Path(__file__).resolve().parents[1]
BUILT_IN = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"

# The opening and closing marks of statements, values and comments.
Delimiters = tuple[str, str, str, str, str, str]
BRACES: Delimiters = ("{%", "%}", "{{", "}}", "{#", "#}")
ANGLES: Delimiters = ("<%", "%>", "<<", ">>", "<#", "#>")

Verbatim = Markup


class Language(Struct, frozen=True, eq=False):
    """How one kind of file is templated. `ANGLES` suits languages that are full of braces."""

    name: str
    escape: Callable[[str], str]
    delimiters: Delimiters = BRACES
    filters: Mapping[str, Callable[..., Any]] = field(default_factory=dict)


def render(template: str, language: Language, overrides: Path | None, /, **values: object) -> str:
    """Fill in a template. A fault in it is a `PublishError` with its file and line."""
    if overrides is not None and not overrides.is_dir():
        raise InputError(f"there is no folder of templates at {overrides}")
    try:
        return _environment(language, overrides).get_template(template).render(values)
    except CalcsheetError:
        raise
    except jinja2.TemplateSyntaxError as error:
        place = Place(error.filename or error.name or template, error.lineno)
        raise PublishError(f"this template cannot be read: {error.message}", place=place) from error
    except jinja2.TemplateNotFound as error:
        raise PublishError(f"there is no template {error.name}", place=_place(error, overrides)) from error
    except Exception as error:
        raise PublishError(f"this template failed: {error}", place=_place(error, overrides)) from error


def _place(error: Exception, overrides: Path | None) -> Place | None:
    """Jinja puts the templates' own lines in the traceback. The author's innermost one is the best guide."""
    frames = traceback.extract_tb(error.__traceback__)[::-1]
    for folder in filter(None, (overrides, BUILT_IN)):
        for frame in frames:
            if Path(frame.filename).is_relative_to(folder):
                return Place(frame.filename, frame.lineno or 0)
    return None


class _Loader(jinja2.BaseLoader):
    def __init__(self, overrides: Path | None, delimiters: Sequence[str]) -> None:
        self.overrides = overrides
        self.opening, self.closing = delimiters[:2]
        statement, _, _, _, comment, end_comment = map(re.escape, delimiters)
        self.only_blocks = re.compile(rf"(?>\s|{comment}.*?{end_comment})*{statement}[-+]?\s*block\b", re.S)

    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        name = template.removeprefix("builtin/")
        paths = [BUILT_IN / name]
        if self.overrides is not None and name == template:
            paths.insert(0, self.overrides / name)

        def stamps() -> list[int | None]:
            return [path.stat().st_mtime_ns if path.is_file() else None for path in paths]

        seen = stamps()
        path = next((path for path in paths if path.is_file()), None)
        if path is None:
            raise jinja2.TemplateNotFound(template)
        try:
            source = path.read_text(encoding="utf-8-sig")
        except (OSError, UnicodeError) as error:
            raise PublishError(f"this template cannot be read: {error}", place=Place(str(path))) from error
        if path != paths[-1] and paths[-1].is_file() and self.only_blocks.match(source):
            source = f'{self.opening} extends "builtin/{name}" {self.closing}{source}'
        return source, str(path), lambda: stamps() == seen


class _Bytecode(jinja2.FileSystemBytecodeCache):
    """Compiling templates takes longer than setting a page. A damaged or read-only cache is no loss."""

    def load_bytecode(self, bucket: Bucket) -> None:
        try:
            super().load_bytecode(bucket)
        except Exception:
            bucket.reset()

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            Path(self.directory).mkdir(parents=True, exist_ok=True)
            super().dump_bytecode(bucket)


@lru_cache(maxsize=32)
def _environment(language: Language, overrides: Path | None) -> jinja2.Environment:
    # Asking for the context stops Jinja from escaping constants as HTML when it compiles.
    @jinja2.pass_context
    def escaped(_: object, value: object) -> Markup:
        return value if isinstance(value, Markup) else Markup(language.escape(str(value)))

    environment = jinja2.Environment(
        *language.delimiters,
        loader=_Loader(overrides, language.delimiters),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        finalize=escaped,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        bytecode_cache=_Bytecode(str(user_cache_path("calcsheet") / "templates"), f"{language.name}-%s"),
    )
    environment.filters.update(language.filters)
    return environment
