"""Jumps are the compiler's business, so pictures and traces look past them."""

from __future__ import annotations

from ..engine.compile.instructions import Program


def past_jumps(program: Program, address: int) -> int:
    while program.code[address][0] == "jump":
        address = program.code[address][1]
    return address
