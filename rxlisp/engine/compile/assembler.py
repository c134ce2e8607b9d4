"""A program as it is being written."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from ...tree.nodes import Node
from .core import Core
from .instructions import Instruction
from .registers import Registers

LATER = -1  # an address that is filled in once it is known


class Assembler(ABC):
    def __init__(self, pattern: Core) -> None:
        self.pattern = pattern
        self.registers = Registers(pattern)
        self.code: list[Instruction] = [["fail"]]
        self.backward = False  # whether the code being written reads right to left

    @abstractmethod
    async def node(self, node: Node) -> None:
        """Writes the code of a node."""

    def choice_point(self) -> None:  # noqa: B027
        """Called before each choice that can be reached in more than one way."""

    def emit(self, *instruction: Any) -> Instruction:
        self.code.append(emitted := list(instruction))
        return emitted

    def land(self, jumps: Sequence[Instruction]) -> None:
        """Points the last operand of each instruction at the next address."""
        for jump in jumps:
            jump[-1] = len(self.code)
