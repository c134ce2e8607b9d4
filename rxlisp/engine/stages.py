"""A pattern on its way from a tree to a program. Only lowering, which can find errors, is done at once."""

from __future__ import annotations

from .compile.lowering import lower
from .compile.registers import Registers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tree.nodes import Tree
    from .compile.core import Core
    from .tuning import Tuning


class Stages:
    """The extension reads `core`, `registers` and `tuning` once, and plans the rest itself."""

    __slots__ = ("tree", "tuning", "core", "registers", "groups", "names")

    def __init__(self, tree: Tree, tuning: Tuning | None = None, core: Core | None = None) -> None:
        self.tree = tree
        self.tuning = tuning
        self.core = core or lower(tree)
        self.registers = Registers(self.core)
        self.groups, self.names = self.registers.groups, self.registers.names

    @property
    def linear(self) -> bool:
        from ..analysis.linearity import outside_linear_promise

        return outside_linear_promise(self.tree) is None
