"""A pattern as its expanded form: what `Pattern.form` gives, what is compared, and what is pickled.

Stored pickles name `rxlisp._expanded.restore`. It must keep that name, and read every version.
"""

from __future__ import annotations

import re

from ..tree.nodes import HostClass, HostMatcher, Tree
from .pattern import Pattern, build

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Hashable
    from typing import Any

    # A host's class or matcher: the name that the stored text calls it by, its kind, its name, its function.
    _Callback = tuple[str, str, str, Any]

FORMAT_VERSION = 1
_REPR_WIDTH = 200


class Expanded:
    """The `Origin` of every pattern that was written as S-expressions."""

    is_regex = False

    def __init__(self, tree: Tree, backend: str | None, source: str | bytes | None = None) -> None:
        self._tree, self._backend, self.source = tree, backend, source
        # Made on demand. Before Python 3.12, `cached_property` would hold one lock for all patterns.
        self._text = source
        self._stored: tuple[str, list[_Callback]] | None = None

    @property
    def pattern(self) -> str | bytes:
        if not self._text:
            from ..language.unparse import to_text

            self._text = to_text(self._tree).removesuffix("\n")
        return self._text

    @property
    def flags(self) -> int:
        return 0 if self._tree.binary else int(re.UNICODE)

    def key(self) -> Hashable:
        text, callbacks = self._stored = self._stored or self._store()
        return text, self._tree.binary, tuple(id(callback[-1]) for callback in callbacks)

    def describe(self) -> str:
        from ..language.notation import to_file
        from ..language.unparse import to_document

        lines = to_file(to_document(self._tree, short=True)).splitlines()
        text = " ".join(line.strip() for line in lines)
        shown = repr(text if len(text) <= _REPR_WIDTH else text[:_REPR_WIDTH] + "...")
        return f"rxlisp.compile({shown}{', binary=True' if self._tree.binary else ''})"

    def reduce(self) -> tuple[Any, ...]:
        text, callbacks = self._stored = self._stored or self._store()
        for _, kind, name, function in callbacks:
            _check_pickles(kind, name, function)
        state = {
            "form": text,
            "binary": self._tree.binary,
            "backend": self._backend,
            "callbacks": callbacks,
            "source": self.source,
        }
        return restore, (FORMAT_VERSION, state)

    def _store(self) -> tuple[str, list[_Callback]]:
        """The form as one line of text, which unlike deep lists is pickled without recursion."""
        from ..language.unparse import Host, to_form
        from ..syntax.data import Adopter, InData
        from ..syntax.forms import flat_text

        callbacks: dict[tuple[str, str, int], _Callback] = {}

        def name_host(host: Host) -> str:
            kind, function = ("class", host.test) if isinstance(host, HostClass) else ("matcher", host.ends)
            fresh = f"host-{len(callbacks)}", kind, host.name, function
            return callbacks.setdefault((kind, host.name, id(function)), fresh)[0]

        form = to_form(self._tree, name_host=name_host)
        return flat_text(Adopter().convert(form, InData())), list(callbacks.values())


def pattern_of(
    tree: Tree, backend: str | None = None, *, linear: bool = False, source: str | bytes | None = None
) -> Pattern:
    return build(tree, Expanded(tree, backend, source), backend, linear=linear)


def _check_pickles(kind: str, name: str, function: object) -> None:
    import pickle

    try:
        pickle.dumps(function)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise pickle.PicklingError(
            f"cannot pickle a pattern that uses the host {kind} {name!r}, whose function does not pickle; "
            "define that function at the top level of a module"
        ) from error


def restore(version: int, state: dict[str, Any]) -> Pattern:
    from ..language.expander import Expander
    from ..language.meanings import Namespace
    from ..language.modules import Loader
    from ..syntax.reader import read
    from ..tree.places import Source

    if version != FORMAT_VERSION:
        from pickle import UnpicklingError

        raise UnpicklingError(f"this pattern was stored in format {version}, which needs a later rxlisp")
    names = Namespace()
    for alias, kind, name, function in state["callbacks"]:
        names.meanings[alias] = HostClass(name, function) if kind == "class" else HostMatcher(name, function)
    module = Loader(names).build(read(Source("<pickle>", state["form"]), stored=True))
    tree = Expander(module.choose(), state["binary"], stored=True).expand()
    # The machine that loads it may have no native interpreter.
    backend = "python" if state["backend"] == "python" else None
    return pattern_of(tree, backend, source=state["source"])


restore.__module__ = "rxlisp._expanded"
