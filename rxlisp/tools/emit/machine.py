"""The run-time support of an emitted module. The parts that a pattern needs are copied into it as text."""

from __future__ import annotations

import sys
from bisect import bisect_right

TYPE_CHECKING = False
if TYPE_CHECKING:  # `typing` would load `re`
    from collections.abc import Callable, Iterator
    from typing import Any

    Step = Callable[["Machine"], Any]

UNSET = -1


class Chars:
    """A set of characters, from sorted ranges such as "a-z" and "_"."""

    def __init__(self, *ranges: str) -> None:
        self.edges = [edge for each in ranges for edge in (ord(each[0]), ord(each[-1]) + 1)]

    def __contains__(self, char: str) -> bool:
        return bisect_right(self.edges, ord(char)) % 2 == 1


class Machine:
    """A backtracking matcher. Its waypoints are on a list, so no text is too long for Python's stack."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.outcomes: dict[Any, Any] = {}  # of the states already worked out; None is failure

    def attempt(self, step: Step | None, start: int) -> bool:
        self.at = start
        self.done = False
        self.registers: dict[str, Any] = {"start(0)": start}
        self.trail: list[tuple[str, Any]] = []  # each write, and the value that it replaced
        self.waypoints: list[tuple[Step | None, int, int, Any]] = []
        while not self.done:
            if step:
                step = step(self)
            elif self.waypoints:
                step = self.backtrack()
            else:
                return False
        return True

    def waypoint(self, step: Step | None, mark: Any = None) -> None:
        self.waypoints.append((step, self.at, len(self.trail), mark))

    def backtrack(self) -> Step | None:
        step, self.at, writes, mark = self.waypoints.pop()
        while len(self.trail) > writes:
            register, value = self.trail.pop()
            self.registers[register] = value
        if isinstance(mark, tuple):
            self.outcomes[mark] = None
        return step

    def succeed(self) -> None:
        self.write("end(0)", self.at)
        self.done = True

    def read(self, register: str) -> Any:
        return self.registers.get(register, UNSET)

    def write(self, register: str, value: Any) -> None:
        self.trail.append((register, self.read(register)))
        self.registers[register] = value

    def span(self, group: int) -> tuple[int, int]:
        return self.read(f"start({group})"), self.read(f"end({group})")

    def sees(self, chars: Chars, offset: int = 0) -> bool:
        index = self.at + offset
        return 0 <= index < len(self.text) and self.text[index] in chars

    def move(self, distance: int) -> bool:
        self.at += distance
        return self.at >= 0

    def take(self, text: str) -> bool:
        return self.text.startswith(text, self.at) and self.move(len(text))

    def take_one(self, chars: Chars) -> bool:
        return self.sees(chars) and self.move(1)

    def take_one_back(self, chars: Chars) -> bool:
        return self.sees(chars, -1) and self.move(-1)

    def take_run(self, chars: Chars, fewest: int, most: int | None) -> bool:
        """Takes as many as it can."""
        start = self.at
        while self.at - start != most and self.sees(chars):
            self.at += 1
        return self.at - start >= fewest

    def try_longest_first(self, chars: Chars, fewest: int, most: int | None, then: Step) -> Step | None:
        shortest = self.at + fewest
        self.take_run(chars, fewest, most)
        return self.try_each(iter(range(self.at, shortest - 1, -1)), then)

    def try_shortest_first(self, chars: Chars, fewest: int, most: int | None, then: Step) -> Step | None:
        def ends(start: int, end: int) -> Iterator[int]:
            yield end
            while end - start != most and end < len(self.text) and self.text[end] in chars:
                end += 1
                yield end

        start = self.at
        return (
            self.try_each(ends(start, start + fewest), then) if self.take_run(chars, fewest, fewest) else None
        )

    def try_each(self, ends: Iterator[int], then: Step) -> Step | None:
        if (end := next(ends, None)) is None:
            return None
        self.waypoint(lambda _: self.try_each(ends, then))
        self.at = end
        return then

    def take_backref(
        self, start: str, end: str, fold: dict[int, int], *, lenient: bool, backward: bool
    ) -> bool:
        """Takes a capture's text. `fold` maps characters that count as the same to one of them."""
        if UNSET in (self.read(start), self.read(end)):
            return lenient
        wanted = self.text[self.read(start) : self.read(end)]
        first = self.at - len(wanted) if backward else self.at
        same = self.text[first : first + len(wanted)].translate(fold) == wanted.translate(fold)
        return same and self.move(-len(wanted) if backward else len(wanted))

    def take_balanced(self, opener: str, closer: str, *, backward: bool) -> bool:
        depth = 0
        for index in range(self.at - 1, -1, -1) if backward else range(self.at, len(self.text)):
            char = self.text[index]
            depth += -1 if depth and char == closer else char == opener
            if depth == 0:
                return index != self.at - backward and self.move(index - self.at + (not backward))
        return False

    def at_soft_end(self) -> bool:
        return self.text[self.at : self.at + 2] in ("", "\n")

    def at_boundary(self, chars: Chars) -> bool:
        return self.sees(chars, -1) != self.sees(chars)

    def at_non_boundary(self, chars: Chars) -> bool:
        """As in `re`, an empty text has one only from Python 3.14."""
        return not self.at_boundary(chars) and (self.text != "" or sys.version_info >= (3, 14))

    def enter(self, otherwise: Step | None) -> None:
        """Opens lookaround or an atomic group."""
        self.waypoint(otherwise, "scope")

    def leave(self, *, rewind: bool) -> None:
        """Drops the scope's waypoints. Each state among them has led here, with the writes made after it."""
        written: dict[str, Any] = {}
        seen = len(self.trail)
        while (waypoint := self.waypoints.pop())[3] != "scope":
            _, _, writes, state = waypoint
            if state:
                written = written | {name: self.read(name) for name, _ in self.trail[writes:seen]}
                self.outcomes[state], seen = (self.at, written), writes
        if rewind:
            self.at = waypoint[1]

    def was_here(self, *context: Any) -> bool:
        """Whether this state is already worked out. Never doing one twice keeps a search linear."""
        self.state = (self.at, *context)
        if self.state in self.outcomes:
            return True
        self.waypoint(None, self.state)
        return False

    def as_before(self, leave: Step) -> Step | None:
        if self.outcomes[self.state] is None:
            return None
        self.at, written = self.outcomes[self.state]
        for register, value in written.items():
            self.write(register, value)
        return leave

    def call(self, group: int, target: Step, then: Step) -> Step | None:
        """Enters a capture's pattern, unless a call of it is already under way at this position."""
        under_way = self.read("call")
        while under_way != UNSET:
            if under_way["group"] == group and under_way["at"] == self.at:
                return None
            if under_way["furthest"] < self.at:
                break
            under_way = under_way["registers"].get("call", UNSET)
        outer = self.read("call")
        furthest = self.at if outer == UNSET else max(self.at, outer["furthest"])
        frame = {"group": group, "at": self.at, "furthest": furthest, "then": then}
        self.write("call", frame | {"registers": dict(self.registers)})
        return target

    def come_back(self) -> Any:
        """Ends a call, and drops the captures made inside it."""
        frame = self.read("call")
        for register in self.registers.keys() - {"start(0)"}:
            self.write(register, frame["registers"].get(register, UNSET))
        return frame["then"]

    def is_recursing(self, group: int | None) -> bool:
        return self.read("call") != UNSET and group in (None, self.read("call")["group"])

    def captures_were_stale(self, history: str, registers: list[str]) -> bool:
        """Whether captures have changed since a loop was last at this position, and each was empty."""
        if self.read(history) == UNSET or self.read(history)[0] != self.at:
            return False
        old, now = self.read(history)[1][-1], tuple(map(self.read, registers))
        changed = [old[at : at + 2] for at in range(0, len(now), 2) if old[at : at + 2] != now[at : at + 2]]
        return bool(changed) and all(start == end != UNSET for start, end in changed)

    def captures_repeat(self, history: str, registers: tuple[str, ...]) -> bool:
        """Whether a loop has had these captures at this position before."""
        captures = tuple(map(self.read, registers))
        at, earlier = self.read(history) if self.read(history) != UNSET else (UNSET, ())
        if at == self.at and captures in earlier:
            return True
        self.write(history, (self.at, (*earlier, captures) if at == self.at else (captures,)))
        return False
