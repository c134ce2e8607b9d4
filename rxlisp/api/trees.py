"""The tree for a pattern's text, nested lists or file."""

from __future__ import annotations

import os
from typing import Any

from ..language.expander import Expander
from ..language.meanings import Definition, Namespace
from ..language.modules import STD, Loader, Module, standard_library
from ..syntax.data import InData, Literal, adopt, is_host_symbol
from ..syntax.files import decode, source_of
from ..syntax.forms import List
from ..syntax.reader import read
from ..tree.errors import PatternError
from ..tree.nodes import Tree


def to_tree(pattern: Any, *, binary: bool = False, names: Namespace | None = None) -> Tree:
    """The tree for whatever `compile` takes."""
    if isinstance(tree := getattr(pattern, "_tree", None), Tree):
        if binary and not tree.binary:
            raise PatternError("this pattern was compiled for text; compile its form to match bytes")
        return tree
    document = read_text(pattern) if is_text(pattern) else List([adopt(pattern)], InData())
    return expand(Loader(names).build(document).choose(), binary=binary)


def load_tree(
    path: str | os.PathLike[str],
    name: str | None = None,
    *,
    binary: bool = False,
    names: Namespace | None = None,
) -> Tree:
    """The tree of a file's definition. The `str` "std" is the bundled library; a file so named is "./std"."""
    return expand(load_module(path, names).choose(name), binary=binary)


def load_module(path: str | os.PathLike[str], names: Namespace | None = None) -> Module:
    return standard_library() if path == STD else Loader(names).load(os.fsdecode(path))


def expand(definition: Definition, *, binary: bool = False) -> Tree:
    """The tree of a definition. Warns of likely misreadings."""
    expander = Expander(definition, binary=binary)
    tree = expander.expand()
    if expander.doubts:
        from ..language.allowances import warn_of

        warn_of(expander.doubts)
    return tree


def is_text(pattern: object) -> bool:
    """A Lisp's own symbols and strings are subclasses of `str`, and are data."""
    is_model = isinstance(pattern, Literal) or type(pattern).__module__ in ("hy.models", "sexpdata")
    return isinstance(pattern, (str, bytes)) and not is_model and not is_host_symbol(pattern)


def read_text(text: str | bytes) -> List:
    return read(decode(text, "<pattern>") if isinstance(text, bytes) else source_of(str.__str__(text)))
