"""What `rxlisp grep` prints: lines as GNU grep lays them out, or JSON."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, starmap

from ..api.classes import Match
from . import coding
from .blocks import Block
from .finders import Finder, Hit, lines_between
from .options import Options


class Style:
    """GNU grep's colours, or none."""

    def __init__(self, *, is_colored: bool) -> None:
        self.is_colored = is_colored
        self.match, self.name, self.number, self.separator = (
            (f"\x1b[{code}m\x1b[K{{}}\x1b[m\x1b[K" if is_colored else "{}").format
            for code in ("01;31", "35", "32", "36")
        )


class Printer:
    """Walks through a file's blocks, passing over the lines between hits."""

    shows_matches = True
    owed_lines = 0  # of context, after the latest hit

    def begin(self, name: str, codec: str, *, is_named: bool) -> None:
        self._codec = codec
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
        return coding.encode(text, self._codec)

    def _pass_over(self, block: Block, start: int, end: int) -> None:
        self._number += block.text.count("\n", start, end)

    def _print_hit(self, block: Block, finder: Finder, hit: Hit) -> None:
        raise NotImplementedError

    def _locate(self, text: str, finder: Finder, hit: Hit) -> Iterator[tuple[Match, int, int]]:
        """Each match of a hit, the number of its line, and where that starts in the match's own offsets."""
        origin, matches = finder.matches(text, hit)
        number = self._number
        line_start = position = hit[0]
        for match in matches:
            start = origin + match.start()
            if newlines := text.count("\n", position, start):
                number += newlines
                line_start = text.rfind("\n", position, start) + 1
            position = start
            yield match, number, line_start - origin


class LinePrinter(Printer):
    def __init__(self, options: Options, style: Style) -> None:
        sides = options.before_context, options.after_context
        before, after = (options.context if lines is None else lines for lines in sides)
        self.shows_matches = (options.only_matching or style.is_colored) and not options.invert_match
        self._style = style
        self._only_matching = options.only_matching
        self._shows_numbers = options.line_number
        self._has_context = before is not None or after is not None
        self._before, self._after = before or 0, after or 0
        self._has_printed = False

    def begin(self, name: str, codec: str, *, is_named: bool) -> None:
        super().begin(name, codec, is_named=is_named)
        name = self._style.name(os.fsencode(name).decode(codec, "surrogateescape"))
        self._labels = {mark: name + self._style.separator(mark) if is_named else "" for mark in ":-"}
        self._is_plain = not (is_named or self._shows_numbers or self._has_context or self._only_matching)
        self._earlier: deque[str] = deque(maxlen=self._before)  # the unprinted lines just before this one
        self._follows_on = 0  # the line that would need no separator before it
        self.owed_lines = 0

    def print_block(self, block: Block, finder: Finder, hits: Iterable[Hit], limit: int) -> int:
        if self.shows_matches or not self._is_plain:
            return super().print_block(block, finder, hits, limit)
        lines = list(starmap(block.cut, islice(hits, limit)))
        self._pieces += lines
        if lines and not lines[-1].endswith("\n"):
            self._pieces.append("\n")
        return len(lines)

    def _pass_over(self, block: Block, start: int, end: int) -> None:
        if not (self._shows_numbers or self._has_context):
            return
        text = block.text
        for line in islice(lines_between(text, start, end), self.owed_lines):
            self._print_line(self._number, "-", block.cut(*line))
            self._follows_on = self._number = self._number + 1
            self.owed_lines -= 1
            start = line[1]
        super()._pass_over(block, start, end)
        first = end
        for _ in range(self._before):
            if first <= start:
                break
            first = text.rfind("\n", 0, first - 1) + 1
        self._earlier.extend(block.cut(*line) for line in lines_between(text, first, end))

    def _print_hit(self, block: Block, finder: Finder, hit: Hit) -> None:
        if self._has_context:
            self._print_earlier_lines()
        text = block.cut(*hit)
        if self.shows_matches and self._only_matching:
            self._print_matches(block, finder, hit)
        elif self.shows_matches:
            text = self._highlight(block, finder, hit)
        for line in text.removesuffix("\n").split("\n"):
            self._print_line(self._number, ":", line)
            self._number += 1
        self._follows_on, self.owed_lines = self._number, self._after

    def _print_earlier_lines(self) -> None:
        first = self._number - len(self._earlier)
        if self._has_printed and first != self._follows_on:
            self._pieces.append(self._style.separator("--") + "\n")
        self._has_printed = True
        for number, line in enumerate(self._earlier, first):
            self._print_line(number, "-", line)
        self._earlier.clear()

    def _print_line(self, number: int, mark: str, line: str) -> None:
        if not self._only_matching:
            self._pieces += self._prefix(number, mark), line.removesuffix("\n"), "\n"

    def _print_matches(self, block: Block, finder: Finder, hit: Hit) -> None:
        for match, number, _ in self._locate(block.text, finder, hit):
            if text := match.group():
                self._pieces += self._prefix(number, ":"), self._style.match(text), "\n"

    def _prefix(self, number: int, mark: str) -> str:
        if self._shows_numbers:
            return self._labels[mark] + self._style.number(number) + self._style.separator(mark)
        return self._labels[mark]

    def _highlight(self, block: Block, finder: Finder, hit: Hit) -> str:
        origin, matches = finder.matches(block.text, hit)
        position, pieces = hit[0], []
        for match in matches:
            start, end = origin + match.start(), origin + match.end()
            lines = block.cut(start, end).split("\n")
            pieces += [
                block.cut(position, start),
                "\n".join(line and self._style.match(line) for line in lines),
            ]
            position = end
        return "".join(pieces) + block.cut(position, hit[1])


class JsonPrinter(Printer):
    def __init__(self, names: Sequence[str | None], warn: Callable[[str], None]) -> None:
        from json import JSONEncoder

        self._to_json = JSONEncoder(ensure_ascii=False).encode
        self._warn = warn
        self._keys = [name or number for number, name in enumerate(names, 1)]
        # Strict parsers refuse lone surrogates, and some readers of lines break at the other three.
        self._repairs = dict.fromkeys(range(0xD800, 0xE000), "\ufffd")
        self._repairs |= {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}

    def begin(self, name: str, codec: str, *, is_named: bool) -> None:
        super().begin(name, codec, is_named=is_named)
        self._path = coding.as_text(name)

    def _print_hit(self, block: Block, finder: Finder, hit: Hit) -> None:
        for match, number, line_start in self._locate(block.text, finder, hit):
            record = self._to_json(
                {
                    "path": self._path,
                    "line": number,
                    "start": match.start() - line_start,
                    "end": match.end() - line_start,
                    "text": match.group(),
                    "captures": {key: match[key] for key in self._keys},
                }
            )
            self._pieces += record if record.isascii() else self._repaired(record), "\n"
        self._pass_over(block, *hit)

    def _repaired(self, record: str) -> str:
        repaired = record.translate(self._repairs)
        if repaired.count("\ufffd") > record.count("\ufffd"):
            self._warn("undecodable bytes become U+FFFD in JSON; --encoding names another encoding")
        return repaired
