"""`rxlisp test`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter

from .. import dialects, oracles
from ..language.examples import Example
from ..tools.testing import examples_of, run_example
from ..tree.errors import PatternError
from .console import ERROR, FOUND, NOT_FOUND, report
from .rx_files import for_each_file


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="+", help="a .rx file, or a folder of them")
    parser.add_argument(
        "--dialect",
        metavar="D",
        action="append",
        default=[],
        help=f"also run the exported regex on that real engine: {', '.join(oracles.DIALECTS)}",
    )


def run(args: Namespace) -> int:
    session = _Session([None, *dict.fromkeys(dialects.named(name).name for name in args.dialect)])
    status = for_each_file(args.paths, lambda path: max(map(session.run, examples_of(path)), default=FOUND))
    if session.counts or status != ERROR:
        print(session.summary())
    return status


class _Session:
    """A test counts once for each engine that it runs on."""

    def __init__(self, dialects: list[str | None]) -> None:
        self.counts: Counter[str] = Counter()
        self._dialects = dialects
        self._missing: set[str | None] = set()

    def run(self, example: Example) -> int:
        try:
            outcomes = [self._outcome(example, dialect) for dialect in self._dialects]
        except PatternError as error:
            report(str(error))
            self.counts["failed"] += 1
            return ERROR
        self.counts.update(outcomes)
        return NOT_FOUND if "failed" in outcomes else FOUND

    def _outcome(self, example: Example, dialect: str | None) -> str:
        try:
            failures = run_example(example, dialect)
        except oracles.EngineMissing as error:
            if dialect not in self._missing:
                self._missing.add(dialect)
                report(f"skipping {dialect}: {error}")
            return "skipped"
        for failure in failures:
            print(failure)
        return "failed" if failures else "passed"

    def summary(self) -> str:
        skipped = f", {self.counts['skipped']} skipped" if self.counts["skipped"] else ""
        return f"{self.counts['passed']} passed, {self.counts['failed']} failed{skipped}"
