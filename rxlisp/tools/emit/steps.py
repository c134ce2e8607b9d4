"""A program as Python functions: one for each address that control can jump to."""

from __future__ import annotations

from ...engine.compile.instructions import (
    BY_DISTANCE,
    BY_VALUE,
    ENTRY,
    FAIL,
    SPANS,
    UNBOUNDED,
    Instruction,
    Program,
)
from ...engine.compile.listing import register_name
from ...tree.errors import Untranslatable
from ...tree.places import Span
from ..excerpts import one_line
from .constants import Constants

_COMMENT_WIDTH = 90


class Steps:
    def __init__(self, program: Program, constants: Constants) -> None:
        self._program = program
        self._constants = constants
        self._targets = {ENTRY}

    def source(self) -> str:
        code = self._program.code
        statements = {address: self._statements(address) for address in range(ENTRY, len(code))}
        functions: list[list[str]] = []
        returned, place = True, None
        for address, lines in statements.items():
            if address in self._targets:
                if not returned:
                    functions[-1].append(f"return step_{address}")
                functions.append([f"def step_{address}(m):"])
                returned, place = False, None
            if returned or not lines:
                continue
            if isinstance(here := self._program.places.get(address), Span) and here is not place:
                functions[-1].append(f"# {one_line(here.text, _COMMENT_WIDTH)}")
            functions[-1] += lines
            returned, place = lines[-1].startswith("return"), here
        return "\n\n\n".join("\n    ".join(lines) for lines in functions)

    def _statements(self, address: int) -> list[str]:
        instruction = self._program.code[address]
        if condition := self._failure(instruction):
            return _when(condition, "None")
        return self._write(instruction) or self._control(instruction, address)

    def _failure(self, instruction: Instruction) -> str | None:
        """For an instruction that either goes on or fails, when it fails."""
        of_set = self._constants.of_set
        match instruction:
            case ["char", code]:
                return f"not m.take({chr(code)!r})"
            case ["text", text]:
                return f"not m.take({text!r})"
            case ["set", chars]:
                return f"not m.take_one({of_set(chars)})"
            case ["set_back", chars]:
                return f"not m.take_one_back({of_set(chars)})"
            case ["run_all", chars, fewest, most]:
                return f"not m.take_run({of_set(chars)}, {fewest}, {_bound(most)})"
            case ["step_back", count]:
                return f"not m.move(-{count})"
            case ["backref", start, fold, lenient, backward] if fold != "locale":
                span = f"{self._register(start)}, {self._register(start + 1)}"
                table = self._constants.of_fold(fold)
                return f"not m.take_backref({span}, {table}, {lenient=}, {backward=})"
            case ["balanced", opener, closer, backward]:
                return f"not m.take_balanced({chr(opener)!r}, {chr(closer)!r}, {backward=})"
            case ["start"] | ["search_start", _, _]:  # the module's one search begins at the start
                return "m.at != 0"
            case ["end"]:
                return "m.at != len(m.text)"
            case ["soft_end"]:
                return "not m.at_soft_end()"
            case ["peek" | "peek_back" as name, chars, wanted]:
                return f"{'not ' * wanted}m.sees({of_set(chars)}{', -1' * (name == 'peek_back')})"
            case ["boundary", chars, wanted]:
                return f"not m.at_{'' if wanted else 'non_'}boundary({of_set(chars)})"
            case ["at", register]:
                return f"m.at != {self._read(register)}"
        return None

    def _write(self, instruction: Instruction) -> list[str]:
        match instruction:
            case ["save" | "close", *_]:
                value = "m.at"
            case ["copy", _, source]:
                value = self._read(source)
            case ["store", _, number]:
                value = "UNSET" if number < 0 else number
            case ["increment", register]:
                value = f"{self._read(register)} + 1"
            case _:
                return []
        return [f"m.write({self._register(instruction[1])}, {value})"]

    def _control(self, instruction: Instruction, address: int) -> list[str]:
        step = self._step
        match instruction:
            case ["fail"]:
                return ["return None"]
            case ["match"]:
                return ["return m.succeed()"]
            case ["jump", target]:
                return self._go(target, address)
            case ["split", first, second]:
                return [f"m.waypoint({step(second)})", *self._go(first, address)]
            case ["run" | "run_lazy" as name, chars, fewest, most, *_]:
                method = "try_longest_first" if name == "run" else "try_shortest_first"
                run = f"{self._constants.of_set(chars)}, {fewest}, {_bound(most)}"
                return [f"return m.{method}({run}, then={step(address + 1)})"]
            case ["count", counter, fewest, most, below, reached]:
                too_few = _when(f"{self._read(counter)} < {fewest}", step(below)) if fewest else []
                enough = _when(f"{self._read(counter)} >= {most}", step(reached)) if _bound(most) else []
                return too_few + enough
            case ["if_at", register, target]:
                return _when(f"m.at == {self._read(register)}", step(target))
            case ["if_set", register, target]:
                return _when(f"{self._read(register)} != UNSET", step(target))
            case ["if_recursing", group, target]:
                return _when(f"m.is_recursing({None if group < 0 else group})", step(target))
            case ["if_seen", history, target]:
                spans = ", ".join(map(self._register, range(SPANS + 2, self._program.kept)))
                return _when(f"m.captures_repeat({self._register(history)}, ({spans}))", step(target))
            case ["not_stale", history]:
                spans = ", ".join(map(self._register, range(SPANS + 2, SPANS + 2 * self._program.groups + 2)))
                return _when(f"m.captures_were_stale({self._register(history)}, [{spans}])", step(FAIL))
            case ["enter", _, failed]:
                return [f"m.enter(otherwise={step(failed)})"]
            case ["leave", rewind]:
                return [f"m.leave({rewind=})"]
            case ["call", target, group, _]:
                return [f"return m.call({group}, {step(target)}, then={step(address + 1)})"]
            case ["return"]:
                return ["return m.come_back()"]
            case ["memo", leave, key]:
                # Within the linear promise, a key reads only values and whether an iteration began here.
                parts = [
                    self._read(register) + " == m.at" * (how != BY_VALUE)
                    for register, how in key
                    if how < BY_DISTANCE
                ]
                outcome = "None" if leave == FAIL else f"m.as_before({step(leave)})"
                return _when(f"m.was_here({', '.join([str(address), *parts])})", outcome)
        raise Untranslatable(
            "a stand-alone module cannot ask the host or the locale, as this part of the pattern does",
            self._program.places.get(address),
        )

    def _go(self, target: int, address: int) -> list[str]:
        return [] if target == address + 1 else [f"return {self._step(target)}"]

    def _step(self, address: int) -> str:
        if address == FAIL:
            return "None"
        self._targets.add(address)
        return f"step_{address}"

    def _register(self, register: int) -> str:
        return repr(register_name(register, self._program))

    def _read(self, register: int) -> str:
        return f"m.read({self._register(register)})"


def _when(condition: str, result: str) -> list[str]:
    return [f"if {condition}:", f"    return {result}"]


def _bound(most: int) -> int | None:
    return None if most == UNBOUNDED else most
