"""What `rxlisp grep` prints: lines as GNU grep lays them out, or JSON."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice, starmap

from ..api.classes import Match
from . import coding
from .blocks import Block, Reader
from .finders import Finder, Hit, lines_between
from .inputs import Inputs
from .json_lines import record_line, to_json
from .options import Options
from .query import Query
from .style import Style


class Printer:
    """Walks through a file's blocks, passing over the lines between hits."""

    owed_lines = 0  # of context, after the latest hit

    def __init__(self, options: Options, query: Query) -> None:
        self._options = options
        self._query = query
        self._line_end = options.line_end

    def begin(self, name: str, reader: Reader, *, is_named: bool, has_printed: bool) -> None:
        self._pieces: list[str] = []
        self._number = 1  # of the next line

    def print_block(self, block: Block, finder: Finder, hits: Iterable[Hit], limit: int) -> int:
        """Prints up to `limit` hits, and says how many."""
        position = printed = 0
        for hit in islice(hits, limit):
            if position < hit[0]:
                self._pass_over(block, position, hit[0])
            self._print_hit(block, finder, hit)
            position = hit[1]
            printed += 1
        self._pass_over(block, position, len(block.text))
        return printed

    def take_output(self) -> bytes:
        text = "".join(self._pieces)
        self._pieces.clear()
        return coding.encode(text, coding.UTF8)

    def _pass_over(self, block: Block, start: int, end: int) -> None:
        self._number += block.text.count(self._line_end, start, end)

    def _print_hit(self, block: Block, finder: Finder, hit: Hit) -> None:
        raise NotImplementedError

    def _locate(self, text: str, finder: Finder, hit: Hit) -> Iterator[tuple[int, Match, int, int, int]]:
        """Each match of a hit, after its pattern; then its line's number and start, and its own start."""
        origin, matches = finder.matches(text, hit)
        number = self._number
        line_start = position = hit[0]
        for index, match in matches:
            start = origin + match.start()
            if line_ends := text.count(self._line_end, position, start):
                number += line_ends
                line_start = text.rfind(self._line_end, position, start) + 1
            position = start
            yield index, match, number, line_start, start


class LinePrinter(Printer):
    def __init__(self, options: Options, query: Query) -> None:
        super().__init__(options, query)
        self._style = Style(is_colored=options.color)
        self._shows_matches = options.shows_matches
        self._names_rules = bool(query.names) and not options.invert_match
        self._has_context = options.lines_around is not None
        self._before, self._after = options.lines_around or (0, 0)

    def begin(self, name: str, reader: Reader, *, is_named: bool, has_printed: bool) -> None:
        super().begin(name, reader, is_named=is_named, has_printed=has_printed)
        options = self._options
        name = self._style.name(os.fsencode(name).decode(coding.UTF8, "surrogateescape"))
        self._labels = {
            mark: name + ("\0" if options.null else self._style.separator(mark)) if is_named else ""
            for mark in ":-"
        }
        has_prefix = is_named or options.line_number or options.byte_offset or self._names_rules
        self._is_plain = not (has_prefix or self._has_context or options.only_matching or self._shows_matches)
        self._codec, self._offset = reader.codec, len(reader.mark)
        self._earlier: deque[tuple[int, str]] = deque(maxlen=self._before)  # unprinted lines, after offsets
        self._follows_on = 0  # the line that would need no separator before it
        self._has_printed = has_printed
        self.owed_lines = 0

    def print_block(self, block: Block, finder: Finder, hits: Iterable[Hit], limit: int) -> int:
        if not self._is_plain:
            self._measured = 0
            printed = super().print_block(block, finder, hits, limit)
            self._offset_of(block, len(block.text))
            return printed
        lines = list(starmap(block.cut, islice(hits, limit)))
        self._pieces += lines
        if lines and not lines[-1].endswith(self._line_end):
            self._pieces.append(self._line_end)
        return len(lines)

    def _offset_of(self, block: Block, place: int) -> int:
        """In the file's own bytes. Places are asked for in order."""
        if self._options.byte_offset:
            self._offset += len(coding.encode(block.cut(self._measured, place), self._codec))
            self._measured = place
        return self._offset

    def _pass_over(self, block: Block, start: int, end: int) -> None:
        if not (self._options.line_number or self._has_context):
            return
        text, line_end = block.text, self._line_end
        for line in islice(lines_between(text, start, end, line_end), self.owed_lines):
            self._print_line(
                self._prefix(self._number, self._offset_of(block, line[0]), "-"), block.cut(*line)
            )
            self._follows_on = self._number = self._number + 1
            self.owed_lines -= 1
            start = line[1]
        super()._pass_over(block, start, end)
        first = end
        for _ in range(self._before):
            if first <= start:
                break
            first = text.rfind(line_end, 0, first - 1) + 1
        for line in lines_between(text, first, end, line_end):
            self._earlier.append((self._offset_of(block, line[0]), block.cut(*line)))

    def _print_hit(self, block: Block, finder: Finder, hit: Hit) -> None:
        if self._has_context:
            self._print_earlier_lines()
        text, line_end, rules = block.cut(*hit), self._line_end, ""
        if self._options.only_matching:
            if self._shows_matches:
                self._print_matches(block, finder, hit)
            self._number += text.removesuffix(line_end).count(line_end) + 1
        else:
            if self._shows_matches:
                text = self._highlight(block, finder, hit)
            if self._names_rules:
                rules = self._name_rules({index for index, _ in finder.matches(block.text, hit)[1]})
            start = hit[0]
            for line in text.removesuffix(line_end).split(line_end):
                self._print_line(self._prefix(self._number, self._offset_of(block, start), ":") + rules, line)
                self._number += 1
                start = block.text.find(line_end, start) + 1
        self._follows_on, self.owed_lines = self._number, self._after

    def _print_earlier_lines(self) -> None:
        first = self._number - len(self._earlier)
        if self._has_printed and first != self._follows_on:
            self._pieces.append(self._style.separator("--") + "\n")
        self._has_printed = True
        for number, (offset, line) in enumerate(self._earlier, first):
            self._print_line(self._prefix(number, offset, "-"), line)
        self._earlier.clear()

    def _print_line(self, prefix: str, line: str) -> None:
        if not self._options.only_matching:
            self._pieces += prefix, line.removesuffix(self._line_end), self._line_end

    def _print_matches(self, block: Block, finder: Finder, hit: Hit) -> None:
        for index, match, number, _, start in self._locate(block.text, finder, hit):
            if text := match.group():
                prefix = self._prefix(number, self._offset_of(block, start), ":")
                rule = self._name_rules([index]) if self._names_rules else ""
                self._pieces += prefix, rule, self._style.match(text), self._line_end

    def _prefix(self, number: int, offset: int, mark: str) -> str:
        prefix = self._labels[mark]
        if self._options.line_number:
            prefix += self._style.number(number) + self._style.separator(mark)
        if self._options.byte_offset:
            prefix += self._style.number(offset) + self._style.separator(mark)
        return prefix

    def _name_rules(self, indexes: Iterable[int]) -> str:
        names = ",".join(self._query.names[index] for index in sorted(indexes))
        return self._style.rule(names) + self._style.separator(":")

    def _highlight(self, block: Block, finder: Finder, hit: Hit) -> str:
        origin, matches = finder.matches(block.text, hit)
        position, pieces = hit[0], []
        for _, match in matches:  # those of rules may overlap
            start, end = max(position, origin + match.start()), max(position, origin + match.end())
            lines = block.cut(start, end).split(self._line_end)
            pieces += [
                block.cut(position, start),
                self._line_end.join(line and self._style.match(line) for line in lines),
            ]
            position = end
        return "".join(pieces) + block.cut(position, hit[1])


class JsonPrinter(Printer):
    def __init__(self, options: Options, query: Query, files: Inputs) -> None:
        super().__init__(options, query)
        self._files = files
        self._keys = [[name or number for number, name in enumerate(names, 1)] for names in query.captures]

    def _print_hit(self, block: Block, finder: Finder, hit: Hit) -> None:
        for index, match, number, line_start, start in self._locate(block.text, finder, hit):
            rule = self._query.names[index] if self._query.names else None
            if self._options.records:
                self._pieces.append(record_line(match, self._files, number, rule, finder.clock.left()))
                continue
            found = {
                "path": coding.as_text(self._files.name),
                "line": number,
                "start": start - line_start,
                "end": start - line_start + match.end() - match.start(),
                "text": match.group(),
                "captures": {key: match[key] for key in self._keys[index]},
            }
            named = found if rule is None else {"rule": rule, **found}
            self._pieces += to_json(named, self._files.warn_of_replacement), "\n"
        self._pass_over(block, *hit)
