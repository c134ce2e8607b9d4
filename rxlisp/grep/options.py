"""What a search chooses and prints. The names are GNU grep's."""

import sys
from typing import NamedTuple

NO_LIMIT = sys.maxsize


class Options(NamedTuple):
    paths: list[str]
    recursive: bool
    multiline: bool
    ignore_case: bool
    word_regexp: bool
    line_regexp: bool
    invert_match: bool
    max_count: int
    json: bool
    only_matching: bool
    count_only: bool
    files_with_matches: bool
    quiet: bool
    line_number: bool
    with_filename: bool | None  # None: if there may be several files
    before_context: int | None
    after_context: int | None
    context: int | None
    color: bool
