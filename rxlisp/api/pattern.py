"""Making a `Pattern` of a tree, on the interpreter that was asked for."""

from __future__ import annotations

import os

from ..engine.stages import Stages
from ..tree.errors import PatternError
from .classes import Pattern as Pattern
from .classes import native, native_pattern, python_pattern_class

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..engine.tuning import Tuning
    from ..tree.nodes import Tree
    from .origin import Origin


def choose_backend(name: str | None) -> str:
    """The backend asked for, else that of RXLISP_BACKEND, else native where it was built."""
    chosen = (os.environ.get("RXLISP_BACKEND") or None) if name is None else name
    if chosen is None:
        return "native" if native else "python"
    if chosen not in ("native", "python"):
        setting = "RXLISP_BACKEND" if name is None else "backend"
        raise ValueError(f"{setting} must be 'native' or 'python', not {chosen!r}")
    if chosen == "native" and not native:
        raise ValueError("the native backend was not built; reinstall rxlisp with a C compiler present")
    return chosen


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
