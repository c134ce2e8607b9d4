"""Writes a tree for Go, in the syntax that every release and RE2 share. All flags go inline."""

from __future__ import annotations

from ...chars import folding
from ...chars.charset import CharSet
from ...tree.classes import named_set
from ...tree.modes import Modes
from ...tree.nodes import Alt, Backref, Capture, Frontier, Look, Node, Tree
from ...tree.walking import walk
from ..empty_iterations import REASON, EmptyLoop, restate_empty_loops
from ..writing import class_spelling, lookbehind, names
from ..writing.characters import WITHOUT_SURROGATES, CharacterPrinter
from ..writing.leaves import Anchor, Chars
from ..writing.printer import Piece
from ..writing.properties import properties_in
from ..writing.target import Target
from .limits import MAX_COUNT, ends_like_ours, too_many_copies
from .reader import is_name

_WORD = named_set("word", unicode=False)
_SHORTHANDS = [(r"\w", _WORD), (r"\d", named_set("digit", unicode=False)), (r"\s", CharSet.of("\t\n\f\r "))]
_UNSETTLED_CATEGORIES = ("C", "Cn", "LC")  # Go 1.25 added or changed them
_ANCHORS = {"start": "^", "end": "$"}
_MULTILINE_ANCHORS = {"start": r"\A", "end": r"\z", "line-start": "^", "line-end": "$"}


def write(tree: Tree) -> tuple[str, str]:
    for node in walk(tree.root):
        if isinstance(node, Backref):
            raise _GoPrinter.target.refusal(node, "backref", "it has no backreferences")
    return _GoPrinter(tree).source(), ""


class _GoPrinter(CharacterPrinter):
    target = Target("go", has_bytes=False)
    text_universe = WITHOUT_SURROGATES

    def source(self) -> str:
        names.check_names(self.nodes, self.target, is_name, "a name of ASCII letters, digits and underscores")
        names.check_unique_names(self.nodes, self.target)
        for node in self.nodes:
            if isinstance(node, Frontier):
                raise self.target.refusal(node, "frontier", "it has no lookaround")
        if repeat := too_many_copies(self.tree.root):
            raise self.target.refusal(repeat, "repeat", f"its counts, multiplied, go up to {MAX_COUNT}")
        restate_empty_loops(self.tree.root, self._check_loop)
        self.settings = self.case_settings(Modes(folding="simple"))
        letters = "m" * self.has_line_anchors + "s" * self.dot_matches_all
        return self.print({each: self.prefix("i" * bool(each.fold) + letters) for each in self.settings})[0]

    def _check_loop(self, loop: EmptyLoop) -> Node:
        if not ends_like_ours(loop):
            raise self.target.refusal(loop.node, "repeat", REASON.format("Go"))
        return loop.node

    def capture_label(self, node: Capture) -> str:
        return f"?P<{node.name}>" if node.name else ""

    def alternation(self, node: Alt, setting: Modes) -> Piece:
        return super().alternation(node, setting) if node.items else Piece(self.nothing)

    def look(self, node: Look, setting: Modes) -> Piece:
        raise self.target.refusal(node, lookbehind.form_of(node), "it has no lookaround")

    def anchor(self, node: Anchor, setting: Modes) -> Piece:
        if node.kind == "soft-end":
            reason = "looking past a final newline needs lookahead, which it lacks; use end, or line-end"
        elif node.is_boundary and node.word.set != _WORD:
            reason = "its \\b knows only ASCII words, and it has no lookaround; use (ascii word-boundary)"
        elif node.kind == "not-word-boundary" and node.before is None and node.after is None:
            reason = "its \\B also matches an empty text; use (not-ahead (ascii word-boundary))"
        else:
            return super().anchor(node, setting)
        raise self.target.refusal(node, "word-boundary" if "no-" in node.kind else node.kind, reason)

    def line_anchor(self, node: Anchor) -> str:
        return (_MULTILINE_ANCHORS if self.has_line_anchors else _ANCHORS)[node.kind]

    def has_boundary(self, node: Anchor, setting: Modes) -> bool:
        return True

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        known = list(_SHORTHANDS)
        for entry, chars in properties_in(node):
            # Go 1.25 and 1.26 do not find a script whose name has several words.
            is_script = entry.kind == "sc" and entry.name == entry.name.capitalize() and "_" not in entry.name
            if is_script or (entry.kind == "gc" and entry.name not in _UNSETTLED_CATEGORIES):
                known.append((f"\\p{{{entry.name}}}", chars))
        return [
            shorthand
            for text, chars in known
            for shorthand in class_spelling.both_ways(
                text, folding.close(chars, "simple") if setting.fold else chars
            )
        ]
