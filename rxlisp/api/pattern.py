"""Making a `Pattern` of a tree, on the interpreter that was asked for."""

from __future__ import annotations

from ..engine.stages import Stages
from ..tree.errors import PatternError
from .classes import Pattern as Pattern
from .classes import choose_backend, native_pattern, python_pattern_class

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..engine.tuning import Tuning
    from ..tree.nodes import Tree
    from .origin import Origin


def build(
    tree: Tree,
    origin: Origin,
    backend: str | None = None,
    *,
    linear: bool = False,
    tuning: Tuning | None = None,
) -> Pattern:
    backend = choose_backend(backend)
    if linear:
        _require_linear(tree)
    make = native_pattern if backend == "native" else python_pattern_class()._of
    return make(Stages(tree, tuning), origin)  # type: ignore[no-any-return]


def _require_linear(tree: Tree) -> None:
    from ..analysis.linearity import outside_linear_promise

    if culprit := outside_linear_promise(tree):
        node, name = culprit
        raise PatternError(f"linear time cannot be promised for {name}", node.where)
