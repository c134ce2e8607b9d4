"""Everything that PCRE2 writes in parentheses."""

from __future__ import annotations

from string import ascii_letters

from ...analysis.captures import captures
from ...analysis.width import Widths
from ...tree.limits import Headroom
from ...tree.nodes import Alt, Look, Node, Repeat
from ...tree.places import Span
from ...tree.walking import walk
from ..reading.groups import Captures, Flags, Group
from .lookbehind import Lookbehinds
from .references import CLOSERS, ReferenceReader

# Whether each looks behind, and whether it is negated.
_LOOKS = {
    "pla": (False, False),
    "nla": (False, True),
    "plb": (True, False),
    "nlb": (True, True),
    "positive_lookahead": (False, False),
    "negative_lookahead": (False, True),
    "positive_lookbehind": (True, False),
    "negative_lookbehind": (True, True),
}
_LOOK_OPENERS = ("(?=", "(?!", "(?<=", "(?<!", *(f"(*{name}:" for name in _LOOKS))
_REFUSED_VERBS = {
    **dict.fromkeys(("", "ACCEPT", "COMMIT", "MARK", "PRUNE", "SKIP", "THEN"), "a backtracking verb"),
    **dict.fromkeys(
        ("napla", "naplb", "non_atomic_positive_lookahead", "non_atomic_positive_lookbehind"),
        "non-atomic lookaround",
    ),
    **dict.fromkeys(("sr", "asr", "script_run", "atomic_script_run"), "a script run"),
    **dict.fromkeys(("scs", "scan_substring"), "a scan of a capture"),
}


class GroupReader(ReferenceReader):
    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags, all_captures)
        self._lookbehinds: list[tuple[list[Node], Span]] = []  # the branches and the place of each
        self._has_branch_reset = False

    def read_group(self) -> None:
        if self.peek() == "*" and self.peek(1) not in ("", ")"):
            self._read_verb()
        elif "n" in self.flags and self.peek() != "?":
            self.open_group()
        else:
            super().read_group()

    def _read_verb(self) -> None:
        self.take()
        name = self.take_run(ascii_letters + "_")
        if name in _LOOKS and self.skip(":"):
            self.open_look(*_LOOKS[name])
        elif name == "atomic" and self.skip(":"):
            self.open_atomic()
        elif name in ("F", "FAIL") and self.peek() in (":", ")") and self.take_until(")") is not None:
            self.add(Alt((), False, self.span()), repeatable=False)
        elif name in _REFUSED_VERBS and self.peek() in (":", ")"):
            verb = f"(*{name or 'MARK'})"
            raise self.untranslatable(f"{verb} is {_REFUSED_VERBS[name]}, which cannot be translated")
        else:
            raise self.error(f"unknown or malformed verb (*{name}")

    def read_other_extension(self) -> None:
        if self.skip("#"):
            self._read_comment()
        elif self.skip(">"):
            self.open_atomic()
        elif self.skip("|"):
            self._has_branch_reset = True
            self.open_branch_reset()
        elif self.skip("*") or self.skip("<*"):
            raise self.untranslatable("non-atomic lookaround cannot be translated")
        elif self.skip("C"):
            raise self.untranslatable("a callout cannot be translated")
        elif opener := "<" if self.skip("P<") else self.take_run("<'", 1):
            self._open_named_capture(CLOSERS[opener])
        elif self.skip("P="):
            self.add_backref(self.take_name(")"))
        elif self.skip("("):
            self._open_conditional()
        elif self.skip("["):
            self.read_extended_set()
        elif not self._read_call():
            self.read_options()

    def _read_comment(self) -> None:
        comment = self.take_until(")")
        if comment is None:
            raise self.error("missing ), unterminated comment")
        self.add_comment(comment)

    def _open_named_capture(self, closer: str) -> None:
        start, name = self.at, self.take_name(closer)
        index = self.captures.last + 1
        if self.captures.names[index - 1 : index] not in ([], [None], [name]):
            raise self.error(f"group {index} is already named {self.captures.names[index - 1]!r}", start)
        if "J" not in self.flags and index not in self.captures.numbers.get(name, [index]):
            raise self.error(f"two groups are named {name!r}; (?J) allows that", start)
        self.open_capture(name)

    def _read_call(self) -> bool:
        key: int | str | None
        if self.skip("&") or self.skip("P>"):
            key = self.take_name("")
        else:
            key = 0 if self.skip("R") else self.take_group_number()
        if key is None:
            return False
        if self.peek() == "(":
            raise self.untranslatable("a call that returns captures cannot be translated")
        if not self.skip(")"):
            raise self.error("missing ) after the call", self.at)
        self.add_call(key)
        return True

    def _open_conditional(self) -> None:
        if self.peek() in ("?", "*"):
            self.open_conditional(None)
            self.at -= 1
            self.skip_ignored()
            if not self.text.startswith((*_LOOK_OPENERS, "(?C"), self.at):
                raise self.error("expected a lookahead or lookbehind as the condition", self.at)
        elif self.skip("DEFINE)"):
            self.open_group("define", lambda body, where: Repeat(0, 0, True, body, where))
        elif self.skip("VERSION=") or self.skip("VERSION>="):
            raise self.untranslatable("a test of PCRE2's version cannot be translated")
        else:
            self.open_conditional(self.take_condition())

    def skip_ignored(self) -> None:
        """Reads past comments, empty quotations and, with `x`, blanks."""
        while self._skip_one_ignored():
            pass

    def _skip_one_ignored(self) -> bool:
        if self.text.startswith("(?#", self.at):
            return self.take_until(")") is not None
        if self.skip("\\E") or self.skip("\\Q\\E"):
            return True
        if "x" not in self.flags:
            return False
        return self.take_until("\n") is not None if self.peek() == "#" else bool(self.take_run(self.BLANKS))

    def next_branch(self) -> None:
        if self.group.kind == "define":
            raise self.error("(?(DEFINE)…) has only one branch")
        super().next_branch()

    def add_group(self, group: Group, node: Node) -> None:
        if group.kind == "behind" and isinstance(node, Look):
            self._lookbehinds.append((group.branches, self.span()))
            if len(group.branches) == 1 and _order_shows(node.body):
                node = Look(True, node.negated, Repeat(1, 1, True, node.body, node.where), node.where)
        super().add_group(group, node)

    def check_lookbehinds(self) -> None:
        lookbehinds = Lookbehinds(self.captures, self._has_branch_reset)
        for branches, where in self._lookbehinds:
            lookbehinds.check(branches, where)


def _order_shows(body: Node) -> bool:
    """Whether alternatives in a group must be kept from passing for the lookbehind's own.

    Those are tried in order, but a group is tried from its farthest start first.
    """
    with Headroom(body.depth):
        shortest, longest = Widths().of(body)
    return shortest != longest and bool(captures(body)) and any(isinstance(node, Alt) for node in walk(body))
