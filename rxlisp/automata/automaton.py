"""A pattern as a finite automaton whose choices are ordered.

It is the plain program, unfolded: a state is an address together with all that the program can still ask of
its registers. So counts and the rules for an empty iteration are the compiler's own, and no cycle of states
stays at one position.

A state *succeeds* at a position if backtracking from there reaches `ACCEPT`. The body of a lookaround or of
an atomic group has a copy that accepts at the body's end. Such a copy is a *probe*.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import Any, NamedTuple

from ..chars.charset import EVERYTHING, CharSet
from ..engine.compile import core
from ..engine.compile.compiler import Compiler
from ..engine.compile.instructions import ENTRY, FAIL, UNBOUNDED, UNSET
from ..engine.compile.registers import start_of
from ..tree.nodes import Node
from .budget import Budget, check_states


class Op(Enum):
    ACCEPT = auto()
    FAIL = auto()
    CHAR = auto()  # takes a character of the set `label`
    BACK = auto()  # steps back over one
    ASSERT = auto()  # `label` is an instruction that looks only at the neighbouring characters
    SAVE = auto()  # puts the position in the register `label`
    CLEAR = auto()  # unsets it
    SPLIT = auto()  # the first target if it succeeds, else the second
    COMMIT = auto()  # a choice in an atomic group: if the first target succeeds the second, else the third
    LOOK = auto()  # lookaround: the same, but the first target's captures are kept
    OPAQUE = auto()  # the instruction `label`; targets: if it took nothing, if it took text, what it calls


class Began(Enum):
    """Where the search began, of which the automaton is one attempt."""

    AT_START = auto()  # of the text
    HERE = auto()  # where the attempt does
    EARLIER = auto()


class State(NamedTuple):
    op: Op
    label: Any = None
    targets: tuple[int, ...] = ()


class Origin(NamedTuple):
    """A node, and the loops around it from the innermost out."""

    node: Node
    loops: tuple[core.Loop, ...]


class Automaton(NamedTuple):
    """States are in the order of the program, and the last accepts. `beyond` names what made it inexact."""

    states: list[State]
    start: int
    origins: list[Origin | None]
    beyond: str | None
    is_widened: bool  # whether a repeat lost its upper limit


MATCH_START, MATCH_END = start_of(0), start_of(0) + 1

_BEYOND = {
    "backref": "a backreference",
    "balanced": "a balanced run",
    "call": "recursion",
    "if_recursing": "recursion",
    "host_class": "a class that depends on the host or the locale",
    "host_matcher": "a host matcher",
    "if_seen": "a ruby repeat whose body captures and can be empty",
}
_WHOLE = 0  # the scope outside all others; the rest go by the address of their `enter`
_PROGRESS = -1  # a register of our own: how far an instruction that takes several characters has got
_STEPS_FOR_A_STATE = 5

# An address, the scope whose end accepts, and what is known of the registers.
_Thread = tuple[int, int, dict[int, int]]
_Move = tuple[Op | None, Any, list[_Thread]]  # with no `Op`, it needs no state


def automaton_of(
    pattern: core.Core,
    budget: Budget,
    *,
    captures: bool = False,
    endless_from: int = UNBOUNDED,
    began: Began = Began.AT_START,
) -> Automaton:
    """A repeat whose upper limit is `endless_from` or more is taken to have none."""
    return _Unfolding(_MappingCompiler(pattern, endless_from), budget, captures, began).automaton()


class _MappingCompiler(Compiler):
    """Also notes where each instruction came from, and the addresses at which each register is in use."""

    def __init__(self, pattern: core.Core, endless_from: int) -> None:
        super().__init__(pattern)
        self.origins: dict[int, Origin] = {}
        self.extents: dict[int, range] = {}
        self.is_widened = False
        self.beyond: str | None = None
        self._endless_from = endless_from
        self._loops: tuple[core.Loop, ...] = ()

    async def node(self, node: Node) -> None:
        first, first_register, outer = len(self.code), self.registers.count, self._loops
        if isinstance(node, core.Loop) and node.max != 1:
            if node.max is not None and node.min < node.max >= self._endless_from:
                node = core.Loop(node.min, None, node.greedy, node.rule, node.body, node.where)
                self.is_widened = True
            self._loops = (node, *outer)
        elif (
            isinstance(node, core.ForwardLookbehind) and node.most is None
        ):  # no state can tell how far it went
            node = core.ForwardLookbehind(
                node.fewest, node.fewest + 1, node.farthest_first, node.body, node.where
            )
            self.beyond = "a lookbehind with no limit that matches forward"
        await super().node(node)
        origin, self._loops = Origin(node, self._loops), outer
        for address in range(first, len(self.code)):
            self.origins.setdefault(address, origin)
        for register in range(first_register, self.registers.count):
            self.extents.setdefault(register, range(first, len(self.code)))


class _Unfolding:
    """Of a counter it knows the count; of a position, how far behind it is; of a capture, that it is set."""

    def __init__(self, compiler: _MappingCompiler, budget: Budget, captures: bool, began: Began) -> None:
        program = compiler.compile()
        self._began = began
        self._code, self._compiler, self._budget = program.code, compiler, budget
        self._saved = range(MATCH_START, start_of(program.groups + 1 if captures else 1))
        self._watches, self._anchors, self._tested = (
            {each[1] for each in self._code if each[0] in names}
            for names in (("if_at", "if_seen", "search_start"), ("at",), ("if_set",))
        )
        self._opens = {each[2]: each[1] for each in self._code if each[0] == "copy"}
        self._beyond = compiler.beyond
        self._scopes = self._survey()
        self._numbers: dict[tuple[object, ...], int] = {}
        self._found: list[tuple[int, _Move]] = []

    def _survey(self) -> list[int]:
        """The innermost scope of each address. On the way it notes what no automaton can do."""
        scopes, opened, looks = [], [_WHOLE], 0
        for address, (name, *operands) in enumerate(self._code):
            scopes.append(opened[-1])
            if name == "enter":
                opened.append(address)
                looks += self._code[operands[0]][1]
            elif name == "leave":
                opened.pop()
                looks -= operands[0]
            elif name in ("copy", "store") and looks and operands[0] in self._tested:
                self._beyond = "a conditional on a capture that is made in lookaround"
            elif name == "search_start" and operands[1] and self._began is not Began.AT_START:
                self._beyond = self._beyond or "search-start in a lookbehind"
            elif name in _BEYOND:
                self._beyond = _BEYOND[name]
        return scopes

    def automaton(self) -> Automaton:
        self._numbers[(Op.ACCEPT,)] = 0
        self._found.append((len(self._code), (Op.ACCEPT, None, [])))
        here = self._watches & {self._compiler.registers.began} if self._began is Began.HERE else ()
        start = self._number((ENTRY, _WHOLE, dict.fromkeys(here, 0)))
        targets = [[self._number(thread) for thread in threads] for _, (_, _, threads) in self._found]
        order = sorted(range(len(targets)), key=lambda number: self._found[number][0])
        rank = {number: index for index, number in enumerate(order)}
        states, origins = [], []
        for number in order:
            address, (op, label, _) = self._found[number]
            assert op
            states.append(State(op, label, tuple(rank[target] for target in targets[number])))
            origins.append(self._compiler.origins.get(address))
        return Automaton(states, rank[start], origins, self._beyond, self._compiler.is_widened)

    def _number(self, thread: _Thread) -> int:
        """The first state that a thread comes to. A new one joins `_found`, which is still being read."""
        extents = self._compiler.extents
        while True:
            address, horizon, known = thread
            self._budget.spend(_STEPS_FOR_A_STATE + len(known))
            known = {
                register: value
                for register, value in known.items()
                if register not in extents
                or (address in extents[register] and extents[register][0] > horizon)
            }
            op, _, threads = move = self._move(address, horizon, known)
            if op:
                break
            (thread,) = threads
        key = (op,) if op in (Op.ACCEPT, Op.FAIL) else (address, horizon, *sorted(known.items()))
        if key not in self._numbers:
            self._numbers[key] = len(self._found)
            self._found.append((address, move))
            check_states(len(self._found))
        return self._numbers[key]

    def _move(self, address: int, horizon: int, known: dict[int, int]) -> _Move:
        if address == len(self._code):
            return Op.ACCEPT, None, []
        here, onward = (address, horizon, known), (address + 1, horizon, known)

        def go(target: int) -> _Move:
            return None, None, [(target, horizon, known)]

        match instruction := self._code[address]:
            case ["fail"]:
                return Op.FAIL, None, []
            case ["match"]:
                return Op.SAVE, MATCH_END, [(len(self._code), horizon, {})]
            case ["char", code]:
                return self._take(here, core.set_of_char(chr(code)))
            case ["text", text]:
                return self._take(here, core.set_of_char(text[known.get(_PROGRESS, 0)]), len(text))
            case ["set" | "set_back" as name, chars]:
                return self._take(here, chars, step=1 if name == "set" else -1)
            case ["step_back", count]:
                return self._take(here, EVERYTHING, count, step=-1) if count else go(address + 1)
            case ["run_all", chars, fewest, most] if fewest == most:
                return self._take(here, chars, most) if most else go(address + 1)
            case ["run" | "run_lazy" as name, chars, fewest, most]:
                return self._run(here, chars, fewest, most, greedy=name == "run")
            case ["start" | "end" | "soft_end" | "peek" | "peek_back" | "boundary", *_]:
                return Op.ASSERT, tuple(instruction), [onward]
            case ["search_start", _, _] if self._began is Began.AT_START:
                return Op.ASSERT, ("search_start",), [onward]
            case ["search_start", register, _]:
                return go(address + 1 if register in known else FAIL)
            case ["jump", target]:
                return go(target)
            case ["split", first, second]:
                return self._choice(address, (first, horizon, known), (second, horizon, known))
            case ["count", counter, fewest, most, below, reached]:
                count = known.get(counter, 0)
                return go(below if count < fewest else reached if count >= most else address + 1)
            case ["if_at" | "if_set", register, target]:
                return go(target if register in known else address + 1)
            case ["at", register]:
                return go(address + 1 if known[register] == 0 else FAIL)
            case ["save" | "close" | "copy" | "store" | "increment", *_]:
                return self._write(onward, *instruction)
            case ["enter", leave, failed] if self._code[leave][1]:
                ways = [(address + 1, address, known), (leave + 1, horizon, known), (failed, horizon, known)]
                return Op.LOOK, None, ways
            case ["enter", _, _]:
                return go(address + 1)
            case ["leave", _]:
                return (Op.ACCEPT, None, []) if self._scopes[address] == horizon else go(address + 1)
            case ["return"]:
                return Op.ACCEPT, None, []
            case ["if_seen", history, target]:  # roughly: an empty iteration ends the loop
                return go(target) if history in known else (None, None, [(*onward[:2], known | {history: 0})])
            case ["not_stale", _]:
                return go(address + 1)
            case ["if_recursing", _, target]:
                return self._choice(address, onward, (target, horizon, known))
            case [name, *operands] if name in _BEYOND:
                callee = [(operands[0], _WHOLE, dict[int, int]())] if name == "call" else []
                return Op.OPAQUE, name, [onward, (address + 1, horizon, self._moved(known, 1)), *callee]
        raise TypeError(f"no rule for the instruction {instruction[0]}")

    def _moved(self, known: dict[int, int], step: int) -> dict[int, int]:
        """A lookbehind that has passed its anchor never comes back, so all such distances count as 1."""
        return {
            register: min(value + step, 1) if register in self._anchors else value
            for register, value in known.items()
            if register not in self._watches and register != _PROGRESS
        }

    def _take(self, thread: _Thread, chars: CharSet, count: int = 1, step: int = 1) -> _Move:
        address, horizon, known = thread
        taken, known = known.get(_PROGRESS, 0) + 1, self._moved(known, step)
        after = (
            (address + 1, horizon, known)
            if taken == count
            else (address, horizon, known | {_PROGRESS: taken})
        )
        return Op.CHAR if step > 0 else Op.BACK, chars, [after]

    def _run(self, thread: _Thread, chars: CharSet, fewest: int, most: int, *, greedy: bool) -> _Move:
        """Progress is twice the characters taken, and one more once it is settled that another follows."""
        address, horizon, known = thread
        taken, is_settled = divmod(known.get(_PROGRESS, 0), 2)
        if is_settled:
            taken = min(taken + 1, fewest if most == UNBOUNDED else most)
            return Op.CHAR, chars, [(address, horizon, self._moved(known, 1) | {_PROGRESS: 2 * taken})]
        repeated = min(taken, max(fewest - 1, 0)) if most == UNBOUNDED else taken
        again = address, horizon, known | {_PROGRESS: 2 * repeated + 1}
        onward = address + 1, horizon, _without(known, _PROGRESS)
        if taken < fewest or taken == most:
            return None, None, [again if taken < fewest else onward]
        return self._choice(address, again, onward) if greedy else self._choice(address, onward, again)

    def _choice(self, address: int, first: _Thread, second: _Thread) -> _Move:
        """An atomic group keeps the first way that reaches its own end, whatever becomes of it later."""
        target, horizon, known = first
        if (scope := self._scopes[address]) == horizon:
            return Op.SPLIT, None, [first, second]
        return Op.COMMIT, None, [(target, scope, known), first, second]

    def _write(self, onward: _Thread, name: str, register: int, value: int = 0) -> _Move:
        address, horizon, known = onward
        is_unset = name == "store" and value == UNSET
        register = self._opens.get(register, register)  # no reference reads it before the capture closes
        if is_unset:
            known = _without(known, register)
        elif name == "copy":
            return (
                None,
                None,
                [(address, horizon, known | {register: 1}) if register in self._tested else onward],
            )
        elif register in self._compiler.extents:
            count = known[register] + 1 if name == "increment" else value
            known = known | {register: count}
        op = None if register not in self._saved else Op.CLEAR if is_unset else Op.SAVE
        return op, register, [(address, horizon, known)]


def _without(known: dict[int, int], register: int) -> dict[int, int]:
    return {each: value for each, value in known.items() if each != register}
