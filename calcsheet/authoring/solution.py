"""A worked problem, and the ways to get at it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcsheet.authoring.faults import located
from calcsheet.authoring.manifest import changed
from calcsheet.errors import CalcsheetError, PublishError, nearest
from calcsheet.model.blocks import Check, Record, Step, flattened, keyed_answers
from calcsheet.model.settings import FORMATS, Settings
from calcsheet.notation.layout import Layout, lay_out
from calcsheet.units.compound import Amount, joined

if TYPE_CHECKING:
    from calcsheet.publish.document import Document


class MissingError(CalcsheetError, KeyError):
    """A name or an id that is not there."""


def _value(amount: Amount) -> Any:
    size, unit = amount
    if isinstance(size, tuple):
        return [_value(item if isinstance(item, Amount) else Amount(item, unit)) for item in size]
    return size if isinstance(size, str | bool) else joined(size, unit)


class Solution:
    """What one run of a problem computed. `files` are the pictures and tables that it read."""

    def __init__(
        self,
        record: Record,
        values: Mapping[str, Any],
        files: tuple[Path, ...] = (),
        again: Callable[[Settings], Solution] | None = None,
    ) -> None:
        self.record = record
        self.files = files
        self._values = values
        self._again = again

    @property
    def id(self) -> str:
        return self.record.id

    def __getitem__(self, name: str) -> Any:
        """Give the last value of a name: the problem's own, or failing that a procedure's."""
        if name in self._values:
            return self._values[name]
        steps = {block.name: block for block in flattened(self.record.blocks) if isinstance(block, Step)}
        if name not in steps:
            raise MissingError(
                f"problem {self.id} has no value named {name!r}",
                hint=nearest(str(name), [*self._values, *steps]),
            )
        return _value(steps[name].amount)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    @property
    def answers(self) -> dict[str, Any]:
        return {key: _value(answer.amount) for key, answer in keyed_answers(self.record).items()}

    @property
    def ok(self) -> bool:
        """Whether every check held."""
        return all(block.ok for block in flattened(self.record.blocks) if isinstance(block, Check))

    @cached_property
    def layout(self) -> Layout:
        with located(self.record.place):
            return lay_out(self.record)

    def document(self) -> Document:
        from calcsheet.publish.compose import compose

        return compose([("", [self.layout.sheet])], self.record.settings, whole=False)

    def latex(self) -> str:
        """Give a LaTeX fragment that needs only amsmath."""
        from calcsheet.publish.fragment import fragment

        return fragment(self.document().sheets[0], self.record.settings)

    def to_dict(self) -> dict[str, Any]:
        from calcsheet.publish.data import problem_data

        return problem_data(self.record, self.layout)

    def save(self, path: str | Path, **settings: Any) -> Path:
        """Write a file in the format of its suffix. Keywords are settings, such as `style` and `engine`."""
        from calcsheet.publish.write import publish

        path = Path(path)
        kind = path.suffix.lower().lstrip(".")
        if kind not in FORMATS:
            raise PublishError(
                f"cannot tell a format from {path.name!r}", hint=f"end it in .{', .'.join(FORMATS)}"
            )
        solution = self
        if settings and self._again is not None:
            solution = self._again(changed(self.record.settings, settings))
        publish(solution.document(), lambda: [solution.to_dict()], path.parent, path.stem, [kind])
        return path.with_suffix(f".{kind}")

    def __str__(self) -> str:
        from calcsheet.publish.terminal import terminal_text

        return terminal_text(self.document())

    def __repr__(self) -> str:
        return f"<Solution {self.id}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        from calcsheet.authoring.notebook import mime_bundle

        return mime_bundle(self.document())
