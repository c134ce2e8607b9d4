"""Runs a search on the Python interpreter, and notes what each step did."""

from __future__ import annotations

from itertools import islice, takewhile
from typing import NamedTuple

from ...api.expanded import pattern_of
from ...api.mismatch import Mismatch
from ...engine.compile.compiler import compile_tree
from ...engine.compile.instructions import FAIL, SPANS, UNSET, Instruction, Program
from ...engine.compile.listing import describe
from ...engine.reference import waypoints as kinds
from ...engine.reference.interpreter import Interpreter
from ...engine.reference.subject import Subject
from ...syntax.strings import quote
from ...tree.nodes import Tree
from ...tree.places import Span
from ..excerpts import one_line

DEEPEST = 12  # the waypoints noted at each step

_RESUMABLE = (kinds.CHOICE, kinds.SCOPE, kinds.RUN, kinds.HOST)
_SILENT = (
    "jump",
    "store",
    "increment",
    "copy",
    "count",
    "if_at",
    "if_seen",
    "not_stale",
    "step_back",
    "save",
)
_ACTIONS = {
    "match": "matches",
    "split": "leaves a waypoint",
    "enter": "goes in",
    "leave": "drops its waypoints",
    "call": "recurses",
    "return": "returns",
    "if_set": "picks a branch",
    "if_recursing": "picks a branch",
}


class Waypoint(NamedTuple):
    address: int  # of the form that would be tried from there
    position: int


class Step(NamedTuple):
    start: int  # where this attempt began
    address: int
    position: int
    action: str
    failed: bool
    reach: int  # how far into the text it matched
    # As the step leaves them:
    end: int
    waypoints: tuple[Waypoint, ...]  # the latest first
    captures: tuple[tuple[int, int] | None, ...]


class Trace(NamedTuple):
    text: str
    names: tuple[str | None, ...]
    program: Program
    steps: list[Step]
    span: tuple[int, int] | None
    finished: bool  # False if it was stopped at the limit
    mismatch: Mismatch | None = None

    def place(self, address: int) -> Span | None:
        place = self.program.places.get(address)
        return place if isinstance(place, Span) else None

    def form(self, address: int, width: int) -> str:
        instruction = self.program.code[address]
        if instruction[0] == "match":
            return "(done)"
        place = self.place(address)
        return one_line(place.text if place else describe(instruction, self.program), width)

    def farthest_failure(self) -> int | None:
        """The first step to fail at the place that `mismatch` names, or else farthest from its start."""
        pos = self.mismatch and self.mismatch.pos
        failures = (index for index, step in enumerate(self.steps) if step.failed)

        def distance(index: int) -> tuple[bool, int]:
            step = self.steps[index]
            return step.reach == pos, step.reach - step.start

        return max(failures, key=distance, default=None)

    def outcome(self) -> str:
        count = f"{len(self.steps)} step{'s' * (len(self.steps) != 1)}"
        if not self.finished:
            return f"stopped after {count}; --limit allows more"
        if not self.span:
            return f"no match, after {count}"
        start, end = self.span
        return f"matched {one_line(quote(self.text[start:end]), 60)} at {start}-{end}, after {count}"


class _LimitReached(Exception):
    pass


def record(tree: Tree, text: str, limit: int) -> Trace:
    """The plain program's search, with none of the shortcuts or the memo that a real search may use."""
    recorder = _Recorder(compile_tree(tree), text, limit)
    span, finished = None, True
    try:
        span = recorder.search()
    except _LimitReached:
        finished = False
    mismatch = pattern_of(tree)._recorder.mismatch(text, whole=False) if finished and not span else None
    return Trace(text, tree.names, recorder.program, recorder.noted, span, finished, mismatch)


class _Recorder(Interpreter):
    """A step is noted once its result is known: when the next one begins, or the attempt ends."""

    def __init__(self, program: Program, text: str, limit: int) -> None:
        super().__init__(program, Subject(text, binary=False), on_step=lambda _: self._begin())
        self.noted: list[Step] = []
        self._string = text
        self._limit = limit
        self._under_way: Waypoint | None = None
        self._unseen = 0

    def search(self) -> tuple[int, int] | None:
        for start in range(len(self._string) + 1):
            self._attempt_start = start
            if registers := self.attempt(start):
                self._finish()
                return registers[SPANS], registers[SPANS + 1]
        return None

    def _begin(self) -> None:
        self._finish()
        self._under_way = Waypoint(self.address, self.position)

    def _backtrack(self) -> bool:
        self._failed_at = self.position
        resumed = super()._backtrack()
        self._finish(f"fails; back to {self.position}" if resumed else "fails")
        return resumed

    def _finish(self, failure: str | None = None) -> None:
        if self._under_way is None:
            return
        (address, position), self._under_way = self._under_way, None
        action = failure or self._action(self.program.code[address], position)
        self._unseen = 0 if action else self._unseen + 1  # a counted loop of nothing shows no step
        if len(self.noted) >= self._limit or self._unseen > self._limit + len(self.program.code):
            raise _LimitReached
        if action:
            end = position if failure == "fails" else self.position
            state = end, self._stack(), self._captures()
            reach = self._reach(self.program.code[address], position) if failure else end
            self.noted.append(
                Step(self._attempt_start, address, position, action, bool(failure), reach, *state)
            )

    def _reach(self, instruction: Instruction, position: int) -> int:
        """A text or a run that fails may have matched a part."""
        name, *operands = instruction
        if name == "text":
            pairs = zip(operands[0], self._string[position : position + len(operands[0])], strict=False)
            return position + len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        return self._failed_at if name.startswith("run") else position

    def _action(self, instruction: Instruction, position: int) -> str | None:
        name = instruction[0]
        if name in ("save", "close") and (group := (instruction[1] - SPANS) // 2) <= self.program.groups:
            return (
                f"{'closes' if name == 'close' else 'opens'} capture {group}" if group else "moves the start"
            )
        if name in _SILENT or name in _ACTIONS:
            return _ACTIONS.get(name)
        if self.position == position:
            return "takes nothing" if name.startswith("run") else "holds"
        taken = self._string[min(position, self.position) : max(position, self.position)]
        return f"{'takes' if self.position > position else 'looks back at'} {one_line(quote(taken), 16)}"

    def _stack(self) -> tuple[Waypoint, ...]:
        ways = (
            Waypoint(self._past_jumps(address), position)
            for kind, address, position in reversed(self.waypoints)
            if kind in _RESUMABLE and address != FAIL
        )
        return tuple(islice(ways, DEEPEST))

    def _past_jumps(self, address: int) -> int:
        while self.program.code[address][0] == "jump":
            address = self.program.code[address][1]
        return address

    def _captures(self) -> tuple[tuple[int, int] | None, ...]:
        ends = self.registers[SPANS + 2 : SPANS + 2 * self.program.groups + 2]
        spans = zip(ends[::2], ends[1::2], strict=True)
        return tuple((start, end) if UNSET < start <= end else None for start, end in spans)
