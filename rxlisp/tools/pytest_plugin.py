"""Makes pytest collect `.rx` files, one item for each `test` form.

Every pytest run loads this module, so the rest of the package is imported only once a file is found.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from ..tree.errors import PatternError
from ..tree.places import Span

if TYPE_CHECKING:
    from ..language.examples import Example


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> RxFile | None:
    return RxFile.from_parent(parent, path=file_path) if file_path.suffix == ".rx" else None


class RxFile(pytest.File):
    def collect(self) -> Iterator[RxTest]:
        from .testing import examples_of

        try:
            examples = examples_of(str(self.path))
        except PatternError as error:
            raise self.CollectError(str(error)) from None
        seen: Counter[str] = Counter()
        for example in examples:
            seen[example.name] += 1
            name = example.name if seen[example.name] == 1 else f"{example.name}[{seen[example.name]}]"
            yield RxTest.from_parent(self, name=name, example=example)


class RxTest(pytest.Item):
    def __init__(self, *, example: Example, **arguments: Any) -> None:
        super().__init__(**arguments)
        self._example = example

    def runtest(self) -> None:
        from .testing import run_example

        try:
            report = "\n".join(map(str, run_example(self._example)))
        except PatternError as error:
            report = str(error)
        if report:
            pytest.fail(report, pytrace=False)

    def reportinfo(self) -> tuple[Path, int | None, str]:
        where = self._example.where
        return self.path, where.line - 1 if isinstance(where, Span) else None, f"test {self.name}"
