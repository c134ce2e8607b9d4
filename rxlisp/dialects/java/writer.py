"""Writes a tree for `java.util.regex`. All flags go inline."""

from __future__ import annotations

from functools import cache

from ...analysis.captures import captures
from ...analysis.width import Widths
from ...chars import folding, properties
from ...chars.charset import CharSet
from ...tree.classes import named_set
from ...tree.modes import Modes
from ...tree.nodes import Alt, Backref, Frontier, Look, Node, Repeat, Seq, Tree
from ...tree.walking import deeper, run, walk
from ..empty_iterations import REASON, EmptyLoop, restate_empty_loops
from ..js.writing_halves import may_match_inside_a_pair
from ..writing import class_spelling, lookbehind, names
from ..writing.characters import CharacterPrinter, compares_alike
from ..writing.idioms import Idioms
from ..writing.leaves import NEVER, Anchor, Backreference, Chars, Literal
from ..writing.neighbours import first_set
from ..writing.printer import Piece
from ..writing.properties import HORIZONTAL_SPACE, VERTICAL_SPACE, properties_in
from ..writing.target import Target
from .anchors import LINE_ENDS, Anchors
from .case import LONERS, matched_by_range
from .classes import BINARY_PROPERTIES, WORD_PROPERTIES
from .faults import WHOLE_CHARACTERS, has_no_choice, may_spoil_captures, stale_capture
from .lookbehind import MAX_COUNT

_PLAIN, _ASCII_CASELESS, _CASELESS = Modes(), Modes(case="nocase", alphabet="ascii"), Modes(case="nocase")
_LETTERS = {_PLAIN: "", _ASCII_CASELESS: "i", _CASELESS: "iu"}
_SHORTHANDS = [(f"\\{name[0]}", named_set(name, unicode=False)) for name in ("word", "digit", "space")]
_SHORTHANDS += [(r"\v", VERTICAL_SPACE), (r"\h", HORIZONTAL_SPACE)]
_WIDENED_BY_CASE = ("Lu", "Ll", "Lt", "Uppercase", "Lowercase")
_NEVER_IN_A_PAIR = ("start", "line-start", "java-line-start")
_LOW_HALVES = CharSet((0xDC00, 0xE000))
_BEYOND_ONE_UNIT = CharSet((0xD800, 0xE000, 0x10000, 0x110000))

# Each anchor's text, and whether it needs the flags `d` and `m` on, off, or neither.
_ANCHORS: dict[str, tuple[str, bool | None, bool | None]] = {
    "soft-end": ("$", True, False),
    "line-start": ("^", True, True),
    "line-end": ("$", True, True),
    "java-soft-end": ("$", False, False),
    "java-line-start": ("^", False, True),
    "java-line-end": ("$", False, True),
    "java-word-edge": (r"\b", None, None),
    "java-no-word-edge": (r"\B", None, None),
    "search-start": (r"\G", None, None),
    "end": (r"\z", None, None),
}


def write(tree: Tree) -> tuple[str, str]:
    return _JavaPrinter(tree).source(), ""


class _JavaPrinter(CharacterPrinter):
    target = Target("java", has_bytes=False, has_atomic=True, has_search_start=True)
    special_in_class = CharacterPrinter.special_in_class + "&"

    def __init__(self, tree: Tree) -> None:
        super().__init__(tree)
        anchors = [leaf for leaf in self.leaves if isinstance(leaf, Anchor) and not _is_spelled_out(leaf)]
        needs = [_ANCHORS[anchor.kind] for anchor in anchors if anchor.kind in _ANCHORS]
        classes = {leaf.set for leaf in self.leaves if isinstance(leaf, Chars)}
        self._unix_lines = self.plain_dot in classes or any(unix for _, unix, _ in needs)
        self._multiline = any(multiline for _, _, multiline in needs)
        if not self._unix_lines:
            self.plain_dot = ~CharSet.of(LINE_ENDS)
            self.dot_matches_all &= self.plain_dot not in classes

    def with_own_anchors(self, root: Node) -> Node:
        return _idioms().restored(root)

    def source(self) -> str:
        names.check_names(self.nodes, self.target, _is_name, "a name of ASCII letters and digits")
        names.check_unique_names(self.nodes, self.target)
        root = run(self._steered(self.tree.root, looped=False))
        if capture := stale_capture(root):
            reason = "it keeps a capture made in lookaround or an atomic group, even from a path that failed"
            raise self.target.refusal(capture, "capture", reason)
        restate_empty_loops(root, self._check_loop)
        self.tree = Tree(root, names=self.tree.names)
        rules = {leaf.modes.fold for leaf in self.leaves}
        self.settings = [
            _PLAIN,
            *[_ASCII_CASELESS] * self.ignores_case,
            *[_CASELESS] * bool(rules - {None, "ascii"}),
        ]
        letters = "d" * self._unix_lines + "m" * self._multiline + "s" * self.dot_matches_all
        source = self.print({each: self.prefix(_LETTERS[each] + letters) for each in self.settings})[0]
        return source + WHOLE_CHARACTERS * self._may_see_halves()

    def switch(self, setting: Modes, other: Modes) -> str:
        if other == _PLAIN:
            return "-i"
        return "iu" if other == _CASELESS else "i-u" if _CASELESS in self.settings else "i"

    # Steering around the engine's faults

    async def _steered(self, node: Node, *, looped: bool) -> Node:
        if isinstance(node, Look):
            node = lookbehind.with_captures_outside(node)
        inside = looped or (isinstance(node, Repeat) and node.max != 1)
        node = node.with_children(
            [await deeper(self._steered(child, looped=inside)) for child in node.children]
        )
        if isinstance(node, Repeat) and max(node.min, node.max or 0) >= MAX_COUNT:
            raise self.target.refusal(node, "repeat", f"its counts are below {MAX_COUNT:,}")
        if not isinstance(node, Repeat) or node.min == node.max == 1:  # `{1}` is not written
            return node
        if may_spoil_captures(node, looped=looped):
            return node.with_children((Alt((node.body, NEVER)),))  # now it has a choice
        return node

    def _check_loop(self, loop: EmptyLoop) -> Node:
        if loop.node.min and not loop.may_stop_early and not isinstance(loop.node.body, Backref):
            raise self.target.refusal(loop.node, "repeat", REASON.format("Java"))
        return loop.node

    def _may_see_halves(self) -> bool:
        looks = [node for node in self.nodes if isinstance(node, Look) and node.behind]
        edges = [node.word for node in self.nodes if isinstance(node, Anchor) and self._looks_behind(node)]
        edges += [
            node.set for node in self.nodes if isinstance(node, Frontier) and isinstance(node.set, Chars)
        ]
        alone = [*edges, *(look.body for look in looks if isinstance(look.body, Chars))]
        return (
            may_match_inside_a_pair(self.tree.root)
            or self._may_start_with_a_half()
            or any(
                not chars.set or chars.set & _BEYOND_ONE_UNIT not in (CharSet(), _BEYOND_ONE_UNIT)
                for chars in alone
            )
            or any(
                _may_be_a_pair(part)
                for look in looks
                if not isinstance(look.body, Chars)
                for part in walk(look)
            )
        )

    def _may_start_with_a_half(self) -> bool:
        """A search also starts between two halves, where `.` takes the second. Only a test can tell."""
        if first_set(self.tree.root).isdisjoint(_LOW_HALVES):
            return False
        pending = [self.tree.root]
        while pending:
            node = pending.pop()
            if isinstance(node, Look | Frontier) or (
                isinstance(node, Anchor) and node.kind not in _NEVER_IN_A_PAIR
            ):
                return True
            items = node.items if isinstance(node, Seq) else ()
            pending += node.children[: next((at for at, item in enumerate(items, 1) if item.shortest), None)]
        return any(isinstance(node, Backref) for node in self.nodes)

    def _looks_behind(self, node: Anchor) -> bool:
        is_behind, _ = node.word_needed() or (True, None)
        return node.is_boundary and is_behind and not self.has_boundary(node, _PLAIN)

    # Structure

    def can_be_possessive(self, body: Node) -> bool:
        return isinstance(body, Chars | Literal)  # each iteration of a possessive repeat is atomic as well

    def look(self, node: Look, setting: Modes) -> Piece:
        if node.behind:
            shortest, longest = Widths().of(node.body)
            parts = list(lookbehind.walk_outside_looks(node.body))
            loops = [
                part
                for part in parts
                if isinstance(part, Repeat) and (part.min, part.max) not in ((0, 1), (1, 1))
            ]
            if any(isinstance(part, Backreference) for part in parts):  # Java counts one even under `{0}`
                longest = None
            if longest is None or longest >= MAX_COUNT or not all(map(_has_plain_width, loops)):
                reason = "it needs lookbehind of limited width, in which no repeat has a choice inside"
                raise self.target.refusal(node, lookbehind.form_of(node), reason)
            if shortest != longest and captures(node):
                raise self.target.refusal(
                    node, "behind", "it tries the shortest first, which changes the captures"
                )
        return super().look(node, setting)

    def reference(self, node: Backreference) -> Piece:
        earlier = (
            self.nodes[: next(at for at, each in enumerate(self.nodes) if each is node)]
            if node.name or node.group > 9
            else []
        )
        opened = any(getattr(each, "index", None) == node.group for each in earlier)
        if opened and (name := self.tree.names[node.group - 1]):
            return Piece(f"\\k<{name}>")
        if node.group > 9 and not opened:
            raise self.target.refusal(node, "backref", "it refers forward only to captures 1 to 9")
        return Piece(f"\\{node.group}", takes_digits=True)

    def backref(self, node: Backreference, setting: Modes) -> Piece:
        if setting != _CASELESS:
            return super().backref(node, setting)
        if compares_alike(node, "java"):
            return self.reference(node)
        raise self.target.refusal(
            node, "backref", "it cannot ignore case by the same rule; put it in (folding java …) or (ascii …)"
        )

    def own_folding(self) -> str:
        return "java"

    # Characters

    def literal(self, node: Literal, setting: Modes) -> Piece:
        if setting == _CASELESS and not set(node.text).isdisjoint(LONERS):
            return self.by_characters(node, setting)
        return super().literal(node, setting)

    def spelling(self, node: Chars, setting: Modes) -> class_spelling.Spelling:
        def can_list(chars: CharSet) -> bool:
            """They may be written singly or in ranges, which Java folds in different ways."""
            if setting != _CASELESS:
                return True
            return chars.isdisjoint(CharSet.of(LONERS)) and matched_by_range(chars) == folding.close(
                chars, "python"
            )

        return super().spelling(node, setting)._replace(can_list=can_list)

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        known = list(_SHORTHANDS)
        for entry, chars in properties_in(node):
            if setting.fold and entry.name in _WIDENED_BY_CASE:
                continue
            if entry.kind in ("gc", "sc") or entry.name in BINARY_PROPERTIES:
                known.append((f"\\p{{{'' if entry.kind == 'gc' else 'Is'}{entry.name}}}", chars))
        return [shorthand for text, chars in known for shorthand in class_spelling.both_ways(text, chars)]

    def line_anchor(self, node: Anchor) -> str:
        if node.kind == "start":
            return r"\A" if self._multiline else "^"
        if _is_spelled_out(node):
            return r"(?<![^\n])"
        text, *needs = _ANCHORS[node.kind]
        flags = list(zip("dm", needs, (self._unix_lines, self._multiline), strict=True))
        off = "".join(letter for letter, needed, is_on in flags if needed is False and is_on)
        return f"(?-{off}:{text})" if off else text

    def has_boundary(self, node: Anchor, setting: Modes) -> bool:
        return bool(node.word.unicode_parts()) and node.word.set == _unicode_word()

    def anchor(self, node: Anchor, setting: Modes) -> Piece:
        piece = super().anchor(node, setting)
        return Piece(f"(?U:{piece.text})") if node.is_boundary and self.has_boundary(node, setting) else piece


def _is_name(name: str) -> bool:
    return name.isascii() and name.isalnum() and name[0].isalpha()


def _is_spelled_out(anchor: Anchor) -> bool:
    """Java's `^` fails at the end of the text, so it serves only where a character must follow."""
    return anchor.kind == "line-start" and anchor.after is None


def _has_plain_width(loop: Repeat) -> bool:
    spelled_as_choices = any(isinstance(part, Anchor) and part.is_boundary for part in walk(loop))
    return has_no_choice(loop.body) and not spelled_as_choices


def _may_be_a_pair(node: Node) -> bool:
    if isinstance(node, Literal):
        return not CharSet.of(node.text).isdisjoint(_BEYOND_ONE_UNIT)
    return isinstance(node, Chars) and not (node.set is not None and node.set.isdisjoint(_BEYOND_ONE_UNIT))


@cache
def _idioms() -> Idioms:
    anchors = Anchors(None)
    meanings = {
        "java-soft-end": anchors.soft_end(),
        "java-line-start": anchors.line_start(),
        "java-line-end": anchors.line_end(),
        "java-word-edge": anchors.word_boundary(),
        "java-no-word-edge": Look(behind=False, negated=True, body=anchors.word_boundary()),
    }
    return Idioms(_JavaPrinter.target, meanings)


@cache
def _unicode_word() -> CharSet:
    return CharSet.union(filter(None, map(properties.lookup, WORD_PROPERTIES)))
