"""Writes a tree for uLisp: Perl's operators with Lua's `%` escapes and `.`. It needs no flags."""

from __future__ import annotations

from typing import ClassVar

from ...chars.charset import EVERYTHING
from ...tree.modes import Modes, initial_modes
from ...tree.nodes import Balanced, Tree
from ..writing import class_spelling, names, percent
from ..writing.backreferences import check_ended
from ..writing.characters import CharacterPrinter
from ..writing.leaves import Anchor, Backreference, Chars
from ..writing.printer import SEQUENCE, Piece
from ..writing.target import Target

_ANCHORS = {
    "start": "^",
    "end": "(?!.)",
    "soft-end": "$",
    "line-start": "(?<![^\n])",
    "line-end": "(?![^\n])",
}


def write(tree: Tree) -> tuple[str | bytes, str]:
    source = _UlispPrinter(tree).source()
    return source.encode("latin-1") if tree.binary else source, ""


class _UlispPrinter(CharacterPrinter):
    target = Target("ulisp", has_atomic=True, has_any_lookbehind=True)
    escape_mark = "%"
    special = "%^$.|?*+()[]{}"
    special_in_class = "%^-]"
    controls: ClassVar[dict[str, str]] = {}
    plain_dot = EVERYTHING
    nothing = "[^%s%S]"

    def source(self) -> str:
        names.check_names(self.nodes, self.target, str.isidentifier, "an identifier")
        check_ended(self.tree.root, self.target)
        self.settings = [initial_modes(self.tree.binary)]
        return self.print({self.settings[0]: ""})[0]

    def reference(self, node: Backreference) -> Piece:
        return Piece(percent.reference(node, self.target))

    def code_escape(self, code: int) -> str:
        return chr(code)

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        return percent.SHORTHANDS

    def line_anchor(self, node: Anchor) -> str:
        return _ANCHORS[node.kind]

    def has_boundary(self, node: Anchor, setting: Modes) -> bool:
        return False

    def frontier(self, node: Chars, setting: Modes) -> Piece:
        piece = self.one_class(node, setting)
        if piece is None or piece.text == ".":
            return super().frontier(node, setting)
        return Piece(percent.frontier(piece.text), SEQUENCE)

    def balanced(self, node: Balanced, setting: Modes) -> Piece:
        return Piece(f"%b{node.open}{node.close}")
