"""The waypoint interpreter in Python: the definition of a match.

There is one method for each instruction of `instructions.py`. It returns False to fail; by then `address`
already points at the next instruction.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ...chars.charset import CharSet
from ...tree.nodes import EMPTY_TEXT_HAS_NON_BOUNDARY
from ..compile.instructions import (
    ENTRY,
    FAIL,
    FRAME,
    FRAME_COUNT,
    INSTRUCTIONS,
    LAST_CLOSED,
    SPANS,
    UNSET,
    Program,
)
from ..hosts import checked_ends
from . import waypoints as kinds
from .memo import Memo, Success
from .subject import Subject
from .trail import Trail
from .waypoints import Waypoints

_STEPS_BETWEEN_CHECKS = 256

Fold = dict[int, int] | str | None


class Frame:
    """The registers as they were at a `call` or an `if_seen`."""

    __slots__ = ("address", "position", "group", "registers", "context")

    def __init__(self, address: int, position: int, group: int, registers: list[int]) -> None:
        self.address = address
        self.position = position
        self.group = group
        self.registers = registers
        self.context: int | None = None  # the memo's number for the state of the call


class Interpreter:
    """Runs one program on one text.

    `check` is given the count of steps now and then, and may raise to stop the match. `on_step` is called
    before each instruction, for tracing.
    """

    def __init__(
        self,
        program: Program,
        subject: Subject,
        memo: Memo | None = None,
        check: Callable[[int], None] = lambda steps: None,
        on_step: Callable[[Interpreter], None] | None = None,
    ) -> None:
        self.program = program
        self.memo = memo
        self.steps = 0
        self.trail = Trail()
        self.search_start = subject.start
        self._subject = subject
        self._code_at = subject.code_at
        self._text_end = subject.end
        self._check = check
        self._next_check = 0
        self._on_step = on_step

    def attempt(self, start: int, to_end: bool = False, not_empty: bool = False) -> list[int] | None:
        """The registers of the match that starts at `start`, if there is one."""
        self.address, self.position, self._began = ENTRY, start, start
        self.registers = [UNSET] * self.program.register_count
        self.registers[self.program.began] = self.search_start
        self.registers[FRAME_COUNT], self.registers[SPANS] = 0, start
        self.waypoints = Waypoints()
        self._frames: list[Frame] = []
        self._host_ends: list[Iterator[int]] = []
        code = self.program.code
        while True:
            self._spend()
            if self._on_step:
                self._on_step(self)
            name, *operands = code[self.address]
            self.address += 1
            if name != "match":
                if _METHODS[name](self, *operands):
                    continue
            elif (self.position == self._text_end or not to_end) and (self.position > start or not not_empty):
                self.registers[SPANS + 1] = self.position
                return self.registers
            if not self._backtrack():
                return None

    def _spend(self) -> None:
        self.steps += 1
        if self.steps >= self._next_check:
            self._next_check = self.steps + _STEPS_BETWEEN_CHECKS
            self._check(self.steps)

    def _backtrack(self) -> bool:
        """Goes back to the latest waypoint that has a way left, undoing all that was done since."""
        while self.waypoints:
            self._spend()
            kind, at, value = self.waypoints.pop()
            if kind == kinds.UNDO:
                self.registers[at] = value
            elif kind in (kinds.CHOICE, kinds.SCOPE):
                self.address, self.position = at, value
                return True
            elif kind == kinds.MEMO:
                assert self.memo
                self.memo.note_failure(at, value)
            elif kind == kinds.RUN:
                self.address = at + 1
                if self._resume_run(value, self.waypoints.pop()[2]):
                    return True
            elif kind == kinds.HOST:
                self.address = at + 1
                if self._next_host_end(value):
                    return True
        return False

    def _is_in(self, chars: CharSet, position: int) -> bool:
        return 0 <= position < self._text_end and self._code_at(position) in chars

    def _take(self, backward: bool = False) -> int | None:
        """Moves over one character and returns it; None at the edge of the text."""
        index = self.position - backward
        if not 0 <= index < self._text_end:
            return None
        self.position += -1 if backward else 1
        return self._code_at(index)

    def _write(self, register: int, value: int) -> bool:
        """Even a write that changes nothing is logged: a remembered success has to repeat it."""
        self.waypoints.push((kinds.UNDO, register, self.registers[register]))
        self.registers[register] = value
        return True

    def _jump_if(self, condition: bool, target: int) -> bool:
        if condition:
            self.address = target
        return True

    def _fail(self) -> bool:
        return False

    # Consuming text

    def _char(self, code: int) -> bool:
        return self._take() == code

    def _text(self, text: str) -> bool:
        for char in text:
            self._spend()
            if self._take() != ord(char):
                return False
        return True

    def _set(self, chars: CharSet) -> bool:
        self.position += 1
        return self._is_in(chars, self.position - 1)

    def _set_back(self, chars: CharSet) -> bool:
        self.position -= 1
        return self._is_in(chars, self.position)

    def _step_back(self, count: int) -> bool:
        self.position -= count
        return self.position >= 0

    def _run_all(self, chars: CharSet, fewest: int, most: int) -> bool:
        start = self.position
        while self.position - start < most and self._is_in(chars, self.position):
            self._spend()
            self.position += 1
        return self.position - start >= fewest

    def _run(self, chars: CharSet, fewest: int, most: int) -> bool:
        limit = self.position + fewest
        return self._run_all(chars, fewest, most) and self._stop_run(limit)

    def _run_lazy(self, chars: CharSet, fewest: int, most: int) -> bool:
        limit = min(self.position + most, self._text_end)
        return self._run_all(chars, fewest, fewest) and self._stop_run(limit)

    def _resume_run(self, position: int, limit: int) -> bool:
        name, chars, *_ = self.program.code[self.address - 1]
        self.position = position - (name == "run")
        return (name == "run" or self._set(chars)) and self._stop_run(limit)

    def _stop_run(self, limit: int) -> bool:
        if self.position != limit:
            self.waypoints.push((kinds.LIMIT, 0, limit, kinds.RUN, self.address - 1, self.position))
        return True

    def _backref(self, register: int, fold: Fold, lenient: bool, backward: bool) -> bool:
        start, end = self.registers[register : register + 2]
        if UNSET in (start, end):
            return lenient
        for index in reversed(range(start, end)) if backward else range(start, end):
            self._spend()
            code = self._take(backward)
            if code is None or not _same(code, self._code_at(index), fold):
                return False
        return True

    def _balanced(self, opener: int, closer: int, backward: bool) -> bool:
        if self._take(backward) != opener:
            return False
        depth = 1
        while depth and (code := self._take(backward)) is not None:
            self._spend()
            depth += -1 if code == closer else code == opener
        return depth == 0

    def _host_class(self, test: Callable[[str], object], backward: bool) -> bool:
        self._next_check = 0  # the host may take any time
        code = self._take(backward)
        return code is not None and bool(test(chr(code)))

    def _host_matcher(self, ends: Callable[[Any, int], Iterable[int]]) -> bool:
        self._host_ends.append(checked_ends(ends, self._subject.string, self.position, self._text_end))
        return self._next_host_end(len(self._host_ends) - 1)

    def _next_host_end(self, number: int) -> bool:
        self._next_check = 0
        del self._host_ends[number + 1 :]
        end = next(self._host_ends[number], None)
        if end is None:
            del self._host_ends[number]
            return False
        self.waypoints.push((kinds.HOST, self.address - 1, number))
        self.position = end
        return end != UNSET

    # Looking at the position

    def _start(self) -> bool:
        return self.position == 0

    def _end(self) -> bool:
        return self.position == self._text_end

    def _soft_end(self) -> bool:
        left = self._text_end - self.position
        return left == 0 or (left == 1 and self._code_at(self.position) == ord("\n"))

    def _peek(self, chars: CharSet, wanted: bool) -> bool:
        return self._is_in(chars, self.position) == wanted

    def _peek_back(self, chars: CharSet, wanted: bool) -> bool:
        return self._is_in(chars, self.position - 1) == wanted

    def _boundary(self, chars: CharSet, wanted: bool) -> bool:
        if self._text_end == 0 and not EMPTY_TEXT_HAS_NON_BOUNDARY:
            return False
        return (self._is_in(chars, self.position - 1) != self._is_in(chars, self.position)) == wanted

    def _at(self, register: int) -> bool:
        return self.position == self.registers[register]

    def _search_start(self, began: int, reach: int) -> bool:
        return self._at(began)

    # Choosing

    def _jump(self, target: int) -> bool:
        self.address = target
        return True

    def _split(self, first: int, second: int) -> bool:
        self.waypoints.push((kinds.CHOICE, second, self.position))
        return self._jump(first)

    def _count(self, counter: int, fewest: int, most: int, below: int, reached: int) -> bool:
        count = self.registers[counter]
        return self._jump(below) if count < fewest else self._jump_if(count >= most, reached)

    def _if_at(self, register: int, target: int) -> bool:
        return self._jump_if(self._at(register), target)

    def _if_set(self, register: int, target: int) -> bool:
        return self._jump_if(self.registers[register] != UNSET, target)

    # Registers

    def _save(self, register: int) -> bool:
        return self._write(register, self.position)

    def _close(self, register: int, group: int) -> bool:
        return self._save(register) and self._write(LAST_CLOSED, group)

    def _copy(self, register: int, source: int) -> bool:
        return self._write(register, self.registers[source])

    def _store(self, register: int, value: int) -> bool:
        return self._write(register, value)

    def _increment(self, register: int) -> bool:
        return self._write(register, self.registers[register] + 1)

    # Scopes and the memo

    def _enter(self, leave: int, failed: int) -> bool:
        self.waypoints.push((kinds.SCOPE, failed, self.position))
        return True

    def _leave(self, rewind: bool) -> bool:
        """Keeps only the scope's undo entries. Every state still on the stack has led to this success."""
        oldest: dict[int, int] = {}
        success: Success = (self.position, ())
        while (entry := self.waypoints.pop())[0] != kinds.SCOPE:
            self._spend()
            kind, at, value = entry
            if kind == kinds.UNDO:
                if at not in oldest and LAST_CLOSED <= at < self.program.kept:
                    success = (self.position, (*success[1], (at, self.registers[at])))
                oldest[at] = value
            elif kind == kinds.MEMO:
                assert self.memo
                self.memo.note_success(at, value, self._with_history(success, oldest))
        for register, value in oldest.items():
            self.waypoints.push((kinds.UNDO, register, value))
        if rewind:
            self.position = entry[2]
        return True

    def _with_history(self, success: Success, oldest: dict[int, int]) -> Success:
        history = self.program.history
        if history is None or history not in oldest:
            return success
        return success[0], (
            *success[1],
            (history, self.trail.stretch(oldest[history], self.registers[history])),
        )

    def _context(self, key: Sequence[tuple[int, int]]) -> int | None:
        assert self.memo
        callers: int | None = UNSET
        if self.registers[FRAME] != UNSET:
            frame = self._frames[self.registers[FRAME]]
            callers = None if frame.context is None else 2 * frame.context + (frame.position == self.position)
        return self.memo.context(self.address, key, self.registers, self.position, callers)

    def _memo(self, leave: int, key: Sequence[tuple[int, int]]) -> bool:
        assert self.memo
        context = self._context(key)
        if context is None:
            return True
        if self.memo.has_failed(context, self.position):
            return False
        # A point in a subroutine has no `leave`, though it may have been called from a scope.
        if leave != FAIL and (success := self.memo.success(context, self.position)):
            self.position, writes = success
            for register, value in writes:
                if register == self.program.history:
                    value = self.trail.repeat(self.registers[register], value)
                self._write(register, value)
            return self._jump(leave)
        self.waypoints.push((kinds.MEMO, context, self.position))
        return True

    # Frames: recursion, and the history of a `ruby` loop

    def _open_frame(self, register: int, group: int) -> None:
        count = self.registers[FRAME_COUNT]
        self._frames[count:] = [Frame(self.address, self.position, group, self.registers.copy())]
        self._write(FRAME_COUNT, count + 1)
        self._write(register, count)

    def _frames_from(self, register: int) -> Iterator[Frame]:
        """The frame that `register` names, the one that it named before that, and so on."""
        number = self.registers[register]
        while number != UNSET:
            self._spend()
            yield self._frames[number]
            number = self._frames[number].registers[register]

    def _call(self, target: int, group: int, key: Sequence[tuple[int, int]]) -> bool:
        for frame in self._frames_from(FRAME):
            if frame.position == self.position and frame.group == group:
                return False
            if frame.position != self.position and not self.program.calls_behind:
                break
        context = self._context(key) if key else None
        self._open_frame(FRAME, group)
        self._frames[-1].context = context
        return self._jump(target)

    def _return(self) -> bool:
        frame = self._frames[self.registers[FRAME]]
        lasting = FRAME_COUNT, SPANS, self.program.history  # the second is where `keep` writes
        for register, value in enumerate(frame.registers):
            if register not in lasting and self.registers[register] != value:
                self._write(register, value)
        return self._jump(frame.address)

    def _if_recursing(self, group: int, target: int) -> bool:
        number = self.registers[FRAME]
        return self._jump_if(number != UNSET and group in (-1, self._frames[number].group), target)

    def _if_seen(self, history: int, target: int) -> bool:
        captures = slice(SPANS + 2, self.program.kept)
        for frame in self._frames_from(history):
            if frame.position != self.position:
                break
            if frame.registers[captures] == self.registers[captures]:
                return self._jump(target)
        self._open_frame(history, UNSET)
        return True

    def _not_stale(self, history: int) -> bool:
        frame = next(self._frames_from(history), None)
        if frame is None or frame.position != self.position:
            return True
        spans = [slice(at, at + 2) for at in range(SPANS + 2, SPANS + 2 * self.program.groups + 2, 2)]
        changed = [frame.registers[span] for span in spans if frame.registers[span] != self.registers[span]]
        return not changed or any(start == UNSET or start != end for start, end in changed)

    # The trail

    def _log(self, tag: int) -> bool:
        history = self.program.history
        assert history is not None
        return self._write(history, self.trail.log(self.registers[history], tag, self.position))

    def _expect(self, tag: int, hush: int) -> bool:
        if hush == UNSET or not self._at(hush):
            self.trail.expect(tag, self._began, self.position)
        return True


_METHODS: dict[str, Callable[..., bool]] = {
    name: getattr(Interpreter, f"_{name}") for name in INSTRUCTIONS if name != "match"
}


def _same(code: int, other: int, fold: Fold) -> bool:
    if isinstance(fold, dict):
        return fold.get(code, code) == fold.get(other, other)
    if fold == "locale":
        from ...chars.locales import cases

        return other in cases(chr(code))
    return code == other
