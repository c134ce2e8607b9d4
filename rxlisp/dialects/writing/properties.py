r"""Our Unicode classes as the properties that define them, for dialects that have `\p{…}`."""

from __future__ import annotations

from collections.abc import Iterator

from ...chars import properties
from ...chars.charset import CharSet
from ...tree.classes import named_set
from ...tree.nodes import Named
from .leaves import Chars

HORIZONTAL_SPACE = CharSet.of("\t \xa0\u1680\u180e\u202f\u205f\u3000") | CharSet((0x2000, 0x200B))
VERTICAL_SPACE = CharSet.of("\n\v\f\r\x85\u2028\u2029")

# What Python's `str` methods test. `word` adds `_`, `space` some controls, and `punct` the ASCII symbols.
_DEFINITIONS = {
    "digit": ("Nd",),
    "word": ("L", "N", "Nl", "No"),  # the last two for `(minus word digit)`
    "space": ("Z",),
    "alpha": ("L",),
    "upper": ("Uppercase",),
    "lower": ("Lowercase",),
    "punct": ("P",),
}


def properties_in(node: Chars) -> Iterator[tuple[properties.Entry, CharSet]]:
    """Only those that the class names: a list that happens to equal one must not grow with Unicode."""
    for part in node.unicode_parts():
        for name in _DEFINITIONS[part.name] if isinstance(part, Named) else (part.name,):
            entry, chars = properties.find(name), properties.lookup(name)
            assert chars is not None, "readers check the name"
            if entry is None:  # one of Emacs's classes, which can only be listed
                continue
            # The running Python and our tables may follow different versions of Unicode.
            by_method = isinstance(part, Named) and entry.kind == "binary"
            yield entry, named_set(part.name, unicode=True) if by_method else chars
