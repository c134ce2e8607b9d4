"""A program and its search plan as text."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ...chars.charset import EMPTY, EVERYTHING, CharSet
from ...tree.classes import named_set
from ...tree.places import printable
from .instructions import END_KEY, INSTRUCTIONS, SPANS, UNBOUNDED, Instruction, Program

if TYPE_CHECKING:
    from ..plan import Plan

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
        elif kind == "s" and label != "skip":
            shown.append(describe_set(operand))
        elif operand not in (EMPTY, None, ()):
            shown.append(f"{label}={_value(kind, operand, program)}")
    return " ".join([name, *shown])


def register_name(register: int, program: Program) -> str:
    group, is_end = divmod(register - SPANS, 2)
    return f"{'end' if is_end else 'start'}({group})" if 0 <= group <= program.groups else f"r{register}"


def _value(kind: str, operand: Any, program: Program) -> str:
    if kind == "s":
        return describe_set(operand)
    if kind == "h":
        return str(getattr(operand, "__name__", "host"))
    if kind == "f":
        return "locale" if operand == "locale" else "case"
    if kind == "k":
        return ",".join(register_name(register, program) for register, _ in operand)
    if kind == "d":
        return _describe_table(operand)
    return "inf" if operand == UNBOUNDED else str(int(operand))


def _describe_table(table: tuple[tuple[int, ...], ...]) -> str:
    """Each way, with the Latin-1 characters that lead to it."""
    ways = []
    for target in table[END_KEY]:
        chars = CharSet.from_ranges((code, code) for code in range(256) if target in table[code])
        ways.append(f"{describe_set(chars)}@{target}")
    return ",".join(ways)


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
    ends = [_describe_char(chr(code)) for code in sorted({first, last})]
    return ("-" if last - first > 1 else "").join(ends)


def _describe_char(char: str) -> str:
    return "\\" + char if char in "\\]^-" else printable(char)


def describe_plan(plan: Plan) -> Iterator[str]:
    bounds = plan.bounds
    if bounds.latest_start == 0:
        yield "try only at the start of the text"
        return
    if bounds.shortest > 1:
        yield f"try only where {bounds.shortest} characters are left"
    if bounds.reach != UNBOUNDED:
        yield f"try only within {bounds.reach} characters of the end"
    if prefilter := plan.prefilter:
        search = prefilter.narrow if prefilter.narrow.buckets else prefilter.wide
        ways = " or ".join("".join(map(_describe_mask, masks)) for masks in search.buckets) or "nothing"
        yield f"skip with vector instructions to {ways}{', then go back to the start' * bool(prefilter.lead)}"
    elif bounds.not_first:
        yield f"skip to {describe_set(~bounds.not_first)}"
    if bounds.not_after:
        yield f"do not retry just after {describe_set(bounds.not_after)}"
    if automaton := plan.automaton:
        finds = "each match" if automaton.exact else "each likely start"
        yield f"where that is faster, find {finds} with a lazy DFA over {len(automaton.examples)} classes"
    else:
        yield "run the interpreter at each start"


def _describe_mask(mask: int) -> str:
    chars = CharSet.from_ranges((code, code) for code in range(256) if mask >> code & 1)
    if not chars:
        return "?"  # the mask keeps only a hash of a character beyond Latin-1
    return _describe_char(chr(chars.edges[0])) if len(chars) == 1 else describe_set(chars)
