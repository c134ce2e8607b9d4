"""What a search chooses and prints. The names are GNU grep's."""

from __future__ import annotations

import sys
from types import SimpleNamespace

NO_LIMIT = sys.maxsize


class Options(SimpleNamespace):
    paths: list[str]
    recursive: bool
    dereference_recursive: bool
    globs: list[tuple[str, str]]  # each after "include", "exclude" or "exclude-dir"
    gitignore: bool
    timeout: float | None
    null_data: bool
    multiline: bool
    ignore_case: bool
    word_regexp: bool
    line_regexp: bool
    invert_match: bool
    max_count: int
    json: bool
    records: bool
    only_matching: bool
    count_only: bool
    lists: str | None  # the files "with" a chosen line, or those "without"
    quiet: bool
    line_number: bool
    byte_offset: bool
    with_filename: bool | None  # None: if there may be several files
    null: bool
    before_context: int | None
    after_context: int | None
    context: int | None
    color: bool

    @property
    def line_end(self) -> str:
        return "\0" if self.null_data else "\n"

    @property
    def prints_lines(self) -> bool:
        return not (self.quiet or self.lists or self.count_only)

    @property
    def prints_json(self) -> bool:
        return self.prints_lines and (self.json or self.records)

    @property
    def shows_matches(self) -> bool:
        """Whether it matters where in a line the matches are."""
        is_shown = self.prints_json or self.only_matching or self.color
        return self.prints_lines and is_shown and not self.invert_match

    @property
    def most_lines(self) -> int:
        """To choose in a file."""
        return min(self.max_count, 1 if self.quiet or self.lists else NO_LIMIT)

    @property
    def lines_around(self) -> tuple[int, int] | None:
        """Before and after. Even with none of either, groups of lines are separated."""
        sides = self.before_context, self.after_context
        before, after = (self.context if lines is None else lines for lines in sides)
        if (before is None and after is None) or self.prints_json or not self.prints_lines:
            return None
        return before or 0, after or 0
