"""Regex text to a tree and back, and the registry of dialects.

A dialect is a package here, with a line in `REGISTRY`. Its `reader.read` and `writer.write` do the work.
Its `__init__` holds `FLAGS`, and whichever of `split_literal`, `with_flags` and `quote` it needs.
"""

from __future__ import annotations

from ..tree.errors import Doubt, PatternError, Untranslatable
from ..tree.places import Source, Span

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import ModuleType

    from ..tree.nodes import Tree


class Dialect:
    """What the other layers know of a dialect. Nothing of it is imported until it is asked for."""

    def __init__(self, name: str, *, oracle: str | None, backtracks: bool = True) -> None:
        self.name = name
        self.oracle = oracle  # the module of `rxlisp.oracles` that runs its real engine
        self.backtracks = backtracks  # whether that engine can take more than linear time

    def module(self, *path: str) -> ModuleType:
        from importlib import import_module

        return import_module(".".join((__name__, self.name, *path)))

    @property
    def flags(self) -> str:
        """The letters that its users write."""
        return str(self.module().FLAGS)

    @property
    def quote(self) -> Callable[[str], str] | None:
        """Writes a text as a string literal of the dialect's own language, if it has one."""
        return getattr(self.module(), "quote", None)

    def split_literal(self, text: str, flags: str = "") -> tuple[str, str]:
        """The regex and the flags of what a user pasted, which may be a literal such as `/…/i`."""
        split = getattr(self.module(), "split_literal", None)
        return split(text, flags) if split else (text, flags)

    def with_flags(self, source: str, flags: str, *, in_string: bool = False) -> tuple[str, str]:
        """An export as one text to paste, and the flags that this text cannot carry."""
        join = getattr(self.module(), "with_flags", None)
        return join(source, flags, in_string=in_string) if join else (source, flags)


REGISTRY = (
    Dialect("python", oracle="python"),
    Dialect("pcre", oracle="pcre"),
    Dialect("js", oracle="js"),
    Dialect("go", oracle="go", backtracks=False),
    Dialect("ruby", oracle="ruby"),
    Dialect("java", oracle="java"),
    Dialect("lua", oracle="lua"),
    Dialect("ulisp", oracle=None),
    Dialect("rx", oracle="rx"),
    Dialect("emacs", oracle="emacs"),
)
DIALECTS = tuple(dialect.name for dialect in REGISTRY)


def named(name: str) -> Dialect:
    if name not in DIALECTS:
        raise PatternError(f"unknown dialect {name!r}; the dialects are {', '.join(DIALECTS)}")
    return REGISTRY[DIALECTS.index(name)]


def read(
    regex: str | bytes, dialect: str, flags: str = "", *, on_doubt: Callable[[Doubt], object] = Doubt.warn
) -> Tree:
    """The tree of a regex. If it is valid, `on_doubt` hears of each likely misreading in it."""
    if not isinstance(regex, (str, bytes)):
        raise TypeError(f"a regex must be str or bytes, not {type(regex).__name__}")
    if not isinstance(flags, str):
        raise TypeError(f"flags must be letters such as 'im', not {type(flags).__name__}")
    letters = named(dialect).flags
    if unknown := set(flags) - set(letters):
        known = f"its flags are {' '.join(letters)}" if letters else "it has none"
        where = Span(Source("<regex>", regex if isinstance(regex, str) else regex.decode("latin-1")), 0, 0)
        raise PatternError(f"the {dialect} dialect has no flag {min(unknown)!r}; {known}", where)
    reader: Callable[[str | bytes, str], tuple[Tree, list[Doubt]]] = named(dialect).module("reader").read
    tree, doubts = reader(regex, flags)
    for doubt in doubts:
        on_doubt(doubt)
    return tree


def write(tree: Tree, dialect: str, *, captures: bool = True) -> tuple[str | bytes, str]:
    """The source and the flags of a regex that means just what `tree` does.

    Without `captures`, it keeps only those that the pattern itself refers to.
    """
    from .writing.subpatterns import with_groups_for_subpatterns
    from .writing.uncaptured import without_idle_captures

    tree = with_groups_for_subpatterns(
        tree, calls_capture=getattr(named(dialect).module(), "CALLS_CAPTURE", False)
    )
    writer: Callable[[Tree], tuple[str | bytes, str]] = named(dialect).module("writer").write
    try:
        return writer(tree if captures else without_idle_captures(tree))
    except Untranslatable as refusal:
        if not captures or len((bare := without_idle_captures(tree)).names) == len(tree.names):
            raise
        try:
            writer(bare)
        except Untranslatable:
            raise refusal from None
        advice = "if only the whole match matters, pass captures=False (--no-captures)"
        raise Untranslatable(f"{refusal.msg}; {advice}", refusal._where) from None
