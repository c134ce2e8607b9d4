"""The program with memo points: one before each choice that can be reached in more than one way.

A state is an address, a position and the registers that the rest of the scope may still read. Nothing
else can change its outcome, so it needs to be worked out only once. docs/linear-time.md has the argument.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...chars.charset import CharSet
from ...tree.nodes import Node
from . import instructions as the
from .compiler import Compiler
from .core import Loop
from .instructions import Instruction, Program

Key = frozenset[tuple[int, int]]


class MemoCompiler(Compiler):
    _points: list[Instruction] | None  # those of the innermost scope; None where it can have none

    def compile(self) -> Program:
        self._points = []
        program = super().compile()
        for instruction, key in zip(program.code, _live_registers(program), strict=True):
            if instruction[0] == "memo":
                instruction[2] = tuple(sorted(key))
            elif instruction[0] == "call":
                instruction[3] = tuple(sorted(key))
        return program

    def choice_point(self) -> None:
        if self._points is not None:
            self._points.append(self.emit("memo", the.FAIL, ()))

    async def scope(self, body: Node, *, backward: bool, rewind: bool) -> Instruction:
        # A return puts back captures from before the state, which a remembered success could not repeat.
        outer, self._points = self._points, None if self.has_calls(body) else []
        enter = await super().scope(body, backward=backward, rewind=rewind)
        for point in self._points or ():
            point[1] = enter[1]
        self._points = outer
        return enter

    async def run(self, loop: Loop, chars: CharSet) -> None:
        # An unbounded scan from each position is quadratic, and no memo point would see it.
        if loop.max is not None:
            await super().run(loop, chars)
            return
        if loop.min:
            self.emit("run_all", chars, loop.min, loop.min)
        await self.general_loop(Loop(0, None, loop.greedy, "python", loop.body))


def _live_registers(program: Program) -> list[Key]:
    """For each address, the (register, reading) pairs that may be read before they are written."""
    code = program.code
    successors = [list(_successors(code, address)) for address in range(len(code))]
    effects = [_effects(instruction, program) for instruction in code]
    live: list[Key] = [frozenset()] * len(code)
    changed = True
    while changed:
        changed = False
        for address in reversed(range(len(code))):
            reads, written = effects[address]
            later = frozenset().union(*[live[successor] for successor in successors[address]])
            now = reads.union([pair for pair in later if pair[0] != written])
            if now != live[address]:
                live[address], changed = now, True
    return live


def _successors(code: list[Instruction], address: int) -> Iterator[int]:
    """Where a state can lead within its own scope; one that opens a scope also leads past it."""
    name, *operands = code[address]
    if name == "enter":
        yield from (address + 1, operands[0] + 1, operands[1])
    elif name == "memo":
        yield address + 1
    else:
        kinds = the.INSTRUCTIONS[name][0]
        yield from (operand for kind, operand in zip(kinds, operands, strict=True) if kind == "a")
        if name not in ("fail", "match", "jump", "split", "leave", "return"):
            yield address + 1


def _effects(instruction: Instruction, program: Program) -> tuple[Key, int | None]:
    """What an instruction reads, and the register that it overwrites."""
    match instruction:
        case ["save" | "close" | "store", register, *_]:
            return frozenset(), register
        case ["copy", register, source]:
            return frozenset([(source, the.BY_VALUE)]), register
        case ["count" | "at", register, *_]:
            reads = [(register, the.BY_VALUE)]
        case ["if_at", register, _]:  # a scope moves one way, so a position once left never comes back
            reads = [(register, the.BY_BEING_HERE)]
        case ["search_start", register, reach]:  # the memo outlasts a search, and the next begins elsewhere
            reads = [(register, the.BY_VALUE if reach == the.UNBOUNDED else the.BY_DISTANCE + reach)]
        case ["if_set", register, _]:
            reads = [(register, the.BY_BEING_SET)]
        case ["backref", start, *_]:
            reads = [(start, the.BY_VALUE), (start + 1, the.BY_VALUE)]
        case ["call" | "return" | "if_recursing", *_]:
            # What follows a return depends on the key of its call, and so on outward. The guard against
            # left recursion looks only at the calls made here, unless one can be made behind its caller.
            reads = [(the.FRAME, the.ONLY_IF_UNSET if program.calls_behind else the.BY_CALLERS)]
        case ["expect", _, hush] if hush != the.UNSET:
            reads = [(hush, the.BY_BEING_HERE)]
        case ["if_seen", history, _]:
            spans = range(the.SPANS + 2, program.kept)
            reads = [(history, the.ONLY_IF_UNSET), *[(register, the.BY_VALUE) for register in spans]]
        case _:
            reads = []
    return frozenset(reads), None
