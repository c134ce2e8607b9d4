"""A program as text."""

from __future__ import annotations

from typing import Any

from ...chars.charset import EVERYTHING, CharSet
from ...tree.classes import named_set
from ...tree.places import printable
from .instructions import INSTRUCTIONS, SPANS, UNBOUNDED, Instruction, Program

_MOST_RANGES = 8


def disassemble(program: Program) -> list[str]:
    """One line for each instruction, with its address."""
    width = len(str(len(program.code) - 1))
    return [f"{address:>{width}}  {describe(each, program)}" for address, each in enumerate(program.code)]


def describe(instruction: Instruction, program: Program) -> str:
    name, *operands = instruction
    kinds, labels, _ = INSTRUCTIONS[name]
    shown = []
    for kind, label, operand in zip(kinds, labels.split(), operands, strict=True):
        if kind == "a":
            shown.append(f"@{operand}" if len(kinds) == 1 else f"{label}@{operand}")
        elif kind == "r":
            shown.append(register_name(operand, program))
        elif label in ("code", "open", "close", "text"):
            shown.append(repr(operand if kind == "t" else chr(operand)))
        elif kind == "s":
            shown.append(describe_set(operand))
        elif operand not in (None, ()):
            shown.append(f"{label}={_value(kind, operand, program)}")
    return " ".join([name, *shown])


def register_name(register: int, program: Program) -> str:
    group, is_end = divmod(register - SPANS, 2)
    return f"{'end' if is_end else 'start'}({group})" if 0 <= group <= program.groups else f"r{register}"


def _value(kind: str, operand: Any, program: Program) -> str:
    if kind == "h":
        return str(getattr(operand, "__name__", "host"))
    if kind == "f":
        return "locale" if operand == "locale" else "case"
    if kind == "k":
        return ",".join(register_name(register, program) for register, _ in operand)
    return "inf" if operand == UNBOUNDED else str(int(operand))


def describe_set(chars: CharSet) -> str:
    if chars == EVERYTHING:
        return "any"
    if len(chars.edges) > 2 * _MOST_RANGES:
        for name in ("word", "digit", "space"):
            if named_set(name, True) in (chars, ~chars):
                return name if named_set(name, True) == chars else f"not-{name}"
    negated = 0x10FFFF in chars
    ranges = (~chars if negated else chars).ranges()
    shown = "".join(_describe_range(first, last) for first, last in ranges[:_MOST_RANGES])
    return f"[{'^' * negated}{shown}{'...' * (len(ranges) > _MOST_RANGES)}]"


def _describe_range(first: int, last: int) -> str:
    ends = [describe_char(chr(code)) for code in sorted({first, last})]
    return ("-" if last - first > 1 else "").join(ends)


def describe_char(char: str) -> str:
    return "\\" + char if char in "\\]^-" else printable(char)
