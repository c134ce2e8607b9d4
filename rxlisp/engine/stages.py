"""A pattern on its way from a tree to a program. Only lowering, which can find errors, is done at once."""

from __future__ import annotations

from .compile.lowering import lower
from .compile.registers import Registers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..tree.nodes import Tree
    from .compile.core import Core
    from .tuning import Tuning


class Stages:
    """The extension reads `core`, `registers` and `tuning` once, and plans the rest itself."""

    __slots__ = (
        "_tree",
        "_read_again",
        "binary",
        "group_names",
        "tuning",
        "core",
        "registers",
        "groups",
        "names",
    )

    def __init__(self, tree: Tree, tuning: Tuning | None = None, core: Core | None = None) -> None:
        self._tree: Tree | None = tree
        self.binary, self.group_names = tree.binary, tree.names
        self.tuning = tuning
        self.core = core or lower(tree)
        self.registers = Registers(self.core)
        self.groups, self.names = self.registers.groups, self.registers.names

    @property
    def tree(self) -> Tree:
        if (tree := self._tree) is None:
            tree = self._tree = self._read_again()
        return tree

    def forget_tree(self, read_again: Callable[[], Tree]) -> None:
        """Few programs ask for it, and the collector would go over its many objects again and again."""
        self._read_again = read_again
        self._tree = None

    @property
    def linear(self) -> bool:
        from ..analysis.linearity import outside_linear_promise

        return outside_linear_promise(self.tree) is None
