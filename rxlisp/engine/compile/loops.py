"""The code of a repeat: its counter, and its rule for an iteration that matches nothing."""

from __future__ import annotations

from ...analysis.captures import captures
from ...chars.charset import CharSet
from ...tree.nodes import Node
from .assembler import LATER, Assembler
from .core import Loop, single_character
from .instructions import FAIL, UNBOUNDED, UNSET, Instruction
from .registers import start_of


class LoopCompiler(Assembler):
    async def loop(self, loop: Loop) -> None:
        chars = None if self.backward else single_character(loop.body)
        if chars is None:
            await self.general_loop(loop)
        else:
            await self.run(loop, chars)

    async def run(self, loop: Loop, chars: CharSet) -> None:
        """A loop over one set. No iteration can be empty, so all the loop rules agree."""
        most = UNBOUNDED if loop.max is None else loop.max
        if loop.min == most:
            self.code.append(["run_all", chars, most, most])
        else:
            self.choice_point()
            self.code.append(["run" if loop.greedy else "run_lazy", chars, loop.min, most])

    def loop_split(self, loop: Loop, again: int, onward: int) -> Instruction:
        """The choice between another iteration and what follows the loop."""
        return ["split", again, onward] if loop.greedy else ["split", onward, again]

    async def loop_body(self, loop: Loop) -> None:
        if loop.rule == "js":
            self._clear_captures(loop.body)
        await self.node(loop.body)

    async def general_loop(self, loop: Loop) -> None:
        nullable = loop.body.shortest == 0
        if loop.max == 0:
            return
        if loop.min == loop.max == 1:
            await self.loop_body(loop)
        elif loop.max == 1 and not (nullable and loop.rule == "js"):
            await self._optional(loop)
        elif loop.max is None and loop.min <= 1 and not nullable:
            await self.simple_loop(loop)
        else:
            await self._checked_loop(loop)

    async def _optional(self, loop: Loop) -> None:
        self.choice_point()
        split = len(self.code)
        self.emit("fail")
        await self.loop_body(loop)
        self.code[split] = self.loop_split(loop, split + 1, len(self.code))

    async def simple_loop(self, loop: Loop) -> None:
        entry = [self.emit("jump", LATER)] if loop.min == 0 else []
        body = len(self.code)
        await self.loop_body(loop)
        self.land(entry)
        self.choice_point()
        self.code.append(self.loop_split(loop, body, len(self.code) + 1))

    async def _checked_loop(self, loop: Loop) -> None:
        """A loop that counts its iterations, or watches for empty ones, or both. None is unrolled."""
        check = _empty_check(loop)
        counter = self._register_holding(0) if loop.min or loop.max is not None else None
        watch = self._register_holding(UNSET) if check else None
        # Only `go` does not treat the required iteration that it watches as it does the optional ones.
        first = self._register_holding(UNSET) if check and loop.rule == "go" else watch
        head = len(self.code)
        exits, required = [], []
        if check == "fail":
            self.emit("if_at", watch, FAIL)
        if check == "exit" or first != watch:
            exits.append(self.emit("if_at", first, LATER))
        checks_required = loop.rule == "onigmo" and loop.max is not None
        if check == "history" and checks_required:
            exits.append(self._consult_history(loop, watch))
        if counter is not None:
            required.append(self.emit("count", counter, loop.min, loop.max or UNBOUNDED, LATER, LATER))
            exits += required
        if check == "history" and not checks_required:
            exits.append(self._consult_history(loop, watch))
        self.choice_point()
        split = len(self.code)
        self.emit("fail")
        if check in ("fail", "exit"):
            self.emit("save", watch)
        self._start_of_required(loop, required, first)
        await self.loop_body(loop)
        self.emit("jump", head)
        self.code[split] = self.loop_split(loop, split + 1, len(self.code))
        self.land(exits)

    def _consult_history(self, loop: Loop, history: int | None) -> Instruction:
        if loop.rule == "onigmo":
            self.emit("not_stale", history)
        return self.emit("if_seen", history, LATER)

    def _start_of_required(self, loop: Loop, counts: list[Instruction], watch: int | None) -> None:
        """Where a required iteration comes in. `java` watches each, and `pcre` and `go` the last."""
        for count in counts:
            # With no `max` the counter stops at `min`, so that memo keys stay few.
            skip = [self.emit("jump", LATER)] if loop.max is None else []
            count[4] = len(self.code)
            self.emit("increment", count[1])
            if watch is not None and loop.rule in ("pcre", "go"):
                self.emit("count", count[1], loop.min, UNBOUNDED, len(self.code) + 2, FAIL)
            if watch is not None and loop.rule in ("pcre", "go", "java"):
                self.emit("save", watch)
            self.land(skip)

    def _register_holding(self, value: int) -> int:
        register = self.registers.fresh()
        self.emit("store", register, value)
        return register

    def _clear_captures(self, body: Node) -> None:
        for group in captures(body):
            self.emit("store", start_of(group), UNSET)
            self.emit("store", start_of(group) + 1, UNSET)


def _empty_check(loop: Loop) -> str | None:
    """What follows an empty iteration: "exit", "fail", a look at the "history" of captures, or nothing."""
    if loop.body.shortest or (loop.min == loop.max and loop.rule not in ("java", "onigmo")):
        return None
    if loop.rule in ("pcre", "go") and loop.max is not None:
        return None
    if loop.rule == "onigmo" or (loop.rule == "ruby" and captures(loop.body)):
        return "history"
    return "fail" if loop.rule in ("js", "go") else "exit"
