"""Prints the structure of an adapted tree in Perl's notation. A dialect overrides what it spells otherwise.

A *setting* is the `Modes` that the target's own flags put in force. Each node is printed in whichever of
the useful settings makes it shortest, counting the cost of switching to it.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...analysis.captures import (
    captures,
)
from ...tree.errors import Untranslatable
from ...tree.limits import MAX_FILE_BYTES
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Atomic,
    Balanced,
    Capture,
    Complement,
    Frontier,
    If,
    IsSet,
    Keep,
    Look,
    Members,
    Node,
    Recurse,
    Repeat,
    Seq,
    Tree,
)
from ...tree.walking import walk
from .adapter import adapt
from .leaves import Anchor, Backreference, Chars, Literal, OneWay, ahead, behind, branches, greedy
from .target import Target

# How tightly a piece holds together.
ALTERNATION, SEQUENCE, ATOM = range(3)

_QUANTIFIERS = {(0, 1): "?", (0, None): "*", (1, None): "+"}


class Piece(NamedTuple):
    text: str
    binding: int = ATOM
    takes_digits: bool = False  # a digit after it would be read as part of it

    def bound(self, binding: int) -> Piece:
        return self if self.binding >= binding else Piece(f"(?:{self.text})")


def concatenate(pieces: Iterable[Piece]) -> Piece:
    parts = [piece.bound(SEQUENCE) for piece in pieces if piece.text]
    if len(parts) < 2:
        return parts[0] if parts else Piece("", SEQUENCE)
    texts = [part.text for part in parts]
    for at, part in enumerate(parts[:-1], 1):
        if part.takes_digits and texts[at][0] in "0123456789":
            texts[at] = f"[{texts[at][0]}]{texts[at][1:]}"
    return Piece("".join(texts), SEQUENCE, parts[-1].takes_digits)


class Printer:
    target: Target
    needs_both_branches = False  # of a conditional, even if the second is empty

    def __init__(self, tree: Tree) -> None:
        self.tree = adapt(tree, self.target)
        if any(isinstance(node, Look) for node in walk(self.tree.root)):
            self.tree = Tree(self.with_own_anchors(self.tree.root), tree.binary, tree.names)
        self.nodes = list(walk(self.tree.root))
        self.settings: list[Modes] = []
        self._printed: dict[int, tuple[Node, dict[Modes, Piece | Untranslatable]]] = {}

    @staticmethod
    def prefix(letters: str) -> str:
        return f"(?{letters})" if letters else ""

    def print(self, starts: dict[Modes, str]) -> tuple[str, Modes]:
        """The shortest regex, and the setting that it starts in. `starts` gives each one's prefix."""
        options = {setting: self._best(self.tree.root, setting) for setting in starts}
        texts = {key: starts[key] + piece.text for key, piece in options.items() if isinstance(piece, Piece)}
        if not texts:
            raise next(error for error in options.values() if isinstance(error, Untranslatable))
        setting = min(texts, key=lambda setting: len(texts[setting]))
        return texts[setting], setting

    def piece(self, node: Node, setting: Modes) -> Piece:
        best = self._best(node, setting)
        if isinstance(best, Untranslatable):
            raise best
        if len(best.text) > MAX_FILE_BYTES:
            raise Untranslatable(f"the regex would be larger than {MAX_FILE_BYTES >> 20} MB", node.where)
        return best

    def _best(self, node: Node, setting: Modes) -> Piece | Untranslatable:
        attempts = self._attempts(node)
        best = attempts[setting]
        for other, inner in attempts.items():
            letters = self.switch(setting, other) if other != setting else None
            if letters and isinstance(inner, Piece):
                scoped = Piece(f"(?{letters}:{inner.text})")
                if not isinstance(best, Piece) or len(scoped.text) < len(best.bound(SEQUENCE).text):
                    best = scoped
        return best

    def _attempts(self, root: Node) -> dict[Modes, Piece | Untranslatable]:
        """`root` in each setting. Inner nodes go first, so that no spelling has to recurse far."""
        if id(root) not in self._printed:
            inner = [node for node in walk(root, lambda node: id(node) not in self._printed) if node.children]
            for node in reversed(inner or [root]):
                if id(node) not in self._printed:  # the entry keeps `node` alive, and so its `id` its own
                    self._printed[id(node)] = (
                        node,
                        {each: self._attempt(node, each) for each in self.settings},
                    )
        return self._printed[id(root)][1]

    def _attempt(self, node: Node, setting: Modes) -> Piece | Untranslatable:
        try:
            return self._spell(node, setting)
        except Untranslatable as error:
            return error.with_traceback(None)

    def _spell(self, node: Node, setting: Modes) -> Piece:
        match node:
            case Literal():
                return self.literal(node, setting)
            case Chars():
                return self.chars(node, setting)
            case Seq():
                return self.sequence(node, setting)
            case Alt():
                return self.alternation(node, setting)
            case Repeat():
                return self.repeat(node, setting)
            case Capture():
                return Piece(f"({self.capture_label(node)}{self.piece(node.body, setting).text})")
            case Look():
                return self.look(node, setting)
            case OneWay(body):
                return self.piece(body, setting)
            case Atomic():
                return self.atomic(node, setting)
            case If():
                return self.conditional(node, setting)
            case Anchor():
                return self.anchor(node, setting)
            case Frontier(Chars() as chars):
                return self.frontier(chars, setting)
            case Backreference():
                return self.backref(node, setting)
            case Balanced():
                return self.balanced(node, setting)
            case Recurse():
                return self.call(node)
        return self.extension(node)

    # What `characters.CharacterPrinter` and the dialects supply

    def with_own_anchors(self, root: Node) -> Node:
        """See `idioms.Idioms`."""
        return root

    def switch(self, setting: Modes, other: Modes) -> str | None:
        """The letters of `(?…:` that change one setting to the other, if there are any."""
        return None if setting.case == other.case else "i" if other.case == "nocase" else "-i"

    def literal(self, node: Literal, setting: Modes) -> Piece:
        raise NotImplementedError

    def chars(self, node: Chars, setting: Modes) -> Piece:
        raise NotImplementedError

    def anchor(self, node: Anchor, setting: Modes) -> Piece:
        raise NotImplementedError

    def backref(self, node: Backreference, setting: Modes) -> Piece:
        raise NotImplementedError

    def capture_label(self, node: Capture) -> str:
        return f"?<{node.name}>" if node.name else ""

    def call(self, node: Recurse) -> Piece:
        raise NotImplementedError

    def extension(self, node: Node) -> Piece:
        assert isinstance(node, Keep), "the adapter leaves a builtin only to the dialect that has it"
        raise self.target.refusal(
            node, "keep", "it cannot move the start of a match; drop it, and capture the part that you want"
        )

    # Structure

    def sequence(self, node: Seq, setting: Modes) -> Piece:
        return concatenate([self.piece(item, setting) for item in node.items])

    def alternation(self, node: Alt, setting: Modes) -> Piece:
        if not node.items:
            return Piece("(?!)", SEQUENCE)
        pieces = [self.piece(item, setting) for item in node.items]
        if node.reset and sum(bool(captures(item)) for item in node.items) > 1:
            # The alternatives inside a branch must not pass for branches, which would number afresh.
            return self.branch_reset(node, "|".join([piece.bound(SEQUENCE).text for piece in pieces]))
        return Piece("|".join([piece.text for piece in pieces]), ALTERNATION)

    def branch_reset(self, node: Alt, text: str) -> Piece:
        raise self.target.refusal(node, "branch-reset", "it cannot give two captures the same number")

    def repeat(self, node: Repeat, setting: Modes) -> Piece:
        body = self.piece(node.body, setting)
        if node.min == node.max == 1:
            return body.bound(SEQUENCE)
        lazy = "" if node.greedy or node.min == node.max else "?"
        return Piece(body.bound(ATOM).text + self.quantifier(node) + lazy, SEQUENCE)

    def quantifier(self, node: Repeat) -> str:
        if node.min == node.max:
            return f"{{{node.min}}}"
        return _QUANTIFIERS.get((node.min, node.max)) or f"{{{node.min},{node.max or ''}}}"

    def look(self, node: Look, setting: Modes) -> Piece:
        opener = ("<" if node.behind else "") + ("!" if node.negated else "=")
        # No flag may enclose several branches of a lookbehind, which PCRE2 would then take as one.
        parts = branches(node.body) if node.behind else (node.body,)
        return Piece(f"(?{opener}{'|'.join([self.piece(part, setting).text for part in parts])})", SEQUENCE)

    def atomic(self, node: Atomic, setting: Modes) -> Piece:
        match node.body:
            case Repeat(fewest, most, True, body) if fewest != most and self.can_be_possessive(body):
                return Piece(self.repeat(node.body, setting).text + "+", SEQUENCE)
        return Piece(f"(?>{self.piece(node.body, setting).text})")

    def can_be_possessive(self, body: Node) -> bool:
        """Whether `body*+` is the same as `(?>body*)`."""
        return body.shortest > 0

    def conditional(self, node: If, setting: Modes) -> Piece:
        test = self.condition(node.test, setting)
        yes, no = (self.piece(branch, setting).bound(SEQUENCE).text for branch in (node.yes, node.no))
        return Piece(f"(?{test}{yes}{'|' if no or self.needs_both_branches else ''}{no})")

    def condition(self, test: Node, setting: Modes) -> str:
        assert isinstance(test, IsSet), "the adapter leaves other tests only to a dialect that has them"
        return f"({test.groups[0]})"

    def frontier(self, node: Chars, setting: Modes) -> Piece:
        # Both ends of the text count as NUL, so look for whichever side of the set NUL is not on.
        if node.set is None:
            raise self.target.refusal(node, "frontier", "its set depends on the locale")
        has_nul = 0 in node.set
        chars = Chars(Complement((node.written,), node.where), node.modes) if has_nul else node
        return self.piece(Seq((behind(chars, negated=not has_nul), ahead(chars, negated=has_nul))), setting)

    def balanced(self, node: Balanced, setting: Modes) -> Piece:
        if node.open == node.close:
            return self.piece(self.balanced_run(node, setting), setting)
        if not self.target.has_calls:
            raise self.target.refusal(node, "balanced", "it has no recursion")
        wholes = {0: self.tree.root} | {
            index: found[0].body for index, found in captures(self.tree.root).items()
        }
        groups = [group for group, body in wholes.items() if body is node]
        if not groups:
            raise self.target.refusal(
                node, "balanced", "recursion needs a group to call; make this the whole body of a capture"
            )
        return self.piece(self.balanced_run(node, setting, Recurse(groups[0])), setting)

    def balanced_run(self, node: Balanced, setting: Modes, nested: Node | None = None) -> Node:
        """The brackets, around other characters and `nested` runs."""
        modes = setting._replace(case="case")
        other = Chars(Complement((Members(node.open + node.close),)), modes)
        inside = other if nested is None else Alt((Atomic(greedy(1, None, other)), nested))
        return Seq((Literal(node.open, modes), greedy(0, None, inside), Literal(node.close, modes)))
