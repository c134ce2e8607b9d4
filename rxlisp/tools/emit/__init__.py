"""A pattern as a Python module that needs neither this package nor `re`."""

from __future__ import annotations

from ...analysis.linearity import outside_linear_promise
from ...engine.compile.compiler import PlacingCompiler
from ...engine.compile.lowering import lower
from ...engine.compile.memo_points import MemoCompiler
from ...tree.nodes import Tree
from .constants import Constants
from .steps import Steps
from .support import support_for

_HEADING = '''\
"""A search for one pattern, written by `rxlisp emit`.

Each `step_` function matches a stretch of the pattern and gives the next step, or None to go back to the
latest waypoint. {cost}
"""'''

_SEARCH = '''\
def search(text):
    """The spans of the first match, group 0 first and (-1, -1) for an unset capture; else None."""
    {prepare}
    for start in range(len(m.text) + 1):
        if m.attempt(step_1, start):
            return [m.span(group) for group in range({spans})]
    return None'''

_FOR_TEXT = """\
if not isinstance(text, str):
        raise TypeError(f"expected a str, got {type(text).__name__}")
    m = Machine(text)"""
_FOR_BYTES = 'm = Machine(str(text, "latin-1"))'


class _LinearCompiler(PlacingCompiler, MemoCompiler):
    pass


def emit(tree: Tree) -> str:
    """Raises `Untranslatable` for a pattern that calls the host or depends on the locale."""
    outside = outside_linear_promise(tree)
    program = (PlacingCompiler if outside else _LinearCompiler)(lower(tree)).compile()
    cost = f"Because of {outside[1]}, a search can be slow." if outside else "A search takes linear time."
    constants = Constants()
    search = _SEARCH.format(prepare=_FOR_BYTES if tree.binary else _FOR_TEXT, spans=program.groups + 1)
    code = f"{search}\n\n\n{Steps(program, constants).source()}"
    imports, support = support_for(code)
    parts = [f"{_HEADING.format(cost=cost)}\n\n{imports}", code, support, constants.source()]
    return "\n\n\n".join(filter(None, parts)) + "\n"
