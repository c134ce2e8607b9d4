"""A pattern on its way from a tree to a program. Only lowering, which can find errors, is done at once."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..tree.nodes import Tree
    from .compile.core import Core
    from .tuning import Tuning


class Stages:
    """The extension reads `core`, `registers` and `tuning` once, and plans the rest itself."""

    __slots__ = (
        "_tree",
        "_read_tree",
        "binary",
        "group_names",
        "tuning",
        "core",
        "registers",
        "groups",
        "names",
    )

    _read_tree: Callable[[], Tree]

    def __init__(self, tree: Tree, tuning: Tuning | None = None, core: Core | None = None) -> None:
        from .compile import lowering, registers  # a common regex needs neither

        self._tree: Tree | None = tree
        self.binary, self.group_names = tree.binary, tree.names
        self.tuning = tuning
        self.core = core or lowering.lower(tree)
        self.registers = registers.Registers(self.core)
        self.groups, self.names = self.registers.groups, self.registers.names

    @classmethod
    def of_native_core(
        cls,
        core: Any,
        binary: bool,
        group_names: tuple[str | None, ...],
        names: dict[str, int],
        read_tree: Callable[[], Tree],
    ) -> Stages:
        """For a regex that the extension has read. It has no `registers`, and its tree is read on demand."""
        stages = cls.__new__(cls)
        stages._tree, stages._read_tree, stages.tuning = None, read_tree, None
        stages.core, stages.binary = core, binary
        stages.group_names, stages.groups, stages.names = group_names, len(group_names), names
        return stages

    @property
    def tree(self) -> Tree:
        if (tree := self._tree) is None:
            tree = self._tree = self._read_tree()
        return tree

    @property
    def linear(self) -> bool:
        from ..analysis.linearity import outside_linear_promise

        return outside_linear_promise(self.tree) is None
