"""Puts the pieces of a regex together as they are read. It knows no syntax, and never recurses."""

from __future__ import annotations

from functools import partial

from ...tree.limits import MAX_DEPTH
from ...tree.modes import Modes, enter, initial_modes
from ...tree.nodes import Atomic, If, Look, Node, Noted, Repeat, Seq, Text
from ...tree.places import Span
from .cursor import Cursor
from .open_groups import Build, Captures, Flags, Group, in_modes

# What a quantifier would apply to.
NOTHING, CHARACTER, ITEM, REPEAT = range(4)


class Builder(Cursor):
    LOOPS_CLEAR_CAPTURES = False
    max_depth = MAX_DEPTH

    def __init__(self, regex: str | bytes, flags: Flags) -> None:
        super().__init__(regex)
        self.captures = Captures()
        self.use_flags(flags)
        self.group = Group("whole", 0, None, flags, self.modes)
        self.outer_groups: list[Group] = []
        self.tail = NOTHING
        self._item_start = 0  # of the character or item that `tail` speaks of
        self._run: list[str] = []  # literal text that is not yet a node
        self._run_start = self._run_end = 0
        self._comments_end = 0

    # Flags

    def modes_for(self, flags: Flags) -> Modes:
        """The modes that flags stand for. Flags such as `s` and `m` choose nodes instead."""
        modes = initial_modes(self.binary)
        return enter(modes, "case", "nocase") if "i" in flags else modes

    def use_flags(self, flags: Flags) -> None:
        self.flags = flags
        self.modes = self.modes_for(flags)

    def switch_flags(self, flags: Flags) -> None:
        """Changes the flags from here to the end of the open group, later branches included."""
        if self.modes_for(flags) != self.modes:
            self._end_run()
            self.group.end_stretch(self.modes)
        self.use_flags(flags)
        self.tail = NOTHING

    @property
    def at_outset(self) -> bool:
        """Whether nothing has been read but flags and comments."""
        group = self.group
        return not (self.outer_groups or group.branches or group.stretches or group.items or self._run)

    # Items

    def add(self, node: Node, *, repeatable: bool = True) -> None:
        self._end_run()
        self.group.items.append(node)
        self.tail = ITEM if repeatable else NOTHING
        self._item_start = self.start

    def add_text(self, text: str) -> None:
        """Adds literal text. A quantifier after it takes its last character."""
        if not text:
            return
        if not self._run:
            self._run_start = self.start
        self._run.append(text)
        self._run_end = self.at
        self._item_start = self.start if len(text) == 1 else self.at - 1
        self.tail = CHARACTER

    def _end_run(self) -> None:
        if self._run:
            self.group.items.append(Text("".join(self._run), self.span(self._run_start, self._run_end)))
            self._run = []

    def add_repeat(
        self, fewest: int, most: int | None, *, greedy: bool = True, possessive: bool = False
    ) -> None:
        """Repeats the last character or item, which `tail` must say there is."""
        self._end_run()
        items = self.group.items
        body, start = items.pop(), self._item_start
        if self.tail == CHARACTER and isinstance(body, Text) and len(body.text) > 1:
            items.append(Text(body.text[:-1], self.span(self._run_start, start)))
            body = Text(body.text[-1], self.span(start, self._run_end))
        if fewest > 1 and not body.shortest and self._once_is_enough(body):
            fewest, most = 1, most and most - fewest + 1
        where = self.span(start)
        repeat = Repeat(fewest, most, greedy, body, where)
        items.append(Atomic(repeat, where) if possessive else repeat)
        self.tail = REPEAT

    def _once_is_enough(self, body: Node) -> bool:
        from .empty_loops import once_is_enough

        # In a branch reset, a later branch may yet give a capture another width.
        unsettled = any(group.kind == "reset" for group in (*self.outer_groups, self.group))
        groups = {} if unsettled else self.captures.closed
        return once_is_enough(body, groups, clears_captures=self.LOOPS_CLEAR_CAPTURES)

    def add_comment(self, comment: str) -> None:
        """Notes the comment just read. It is about what stands before it on its line."""
        after, self._comments_end = self._comments_end, self.at
        comment = comment.strip()
        if not comment:
            return
        self._end_run()
        piece_start = max(after, self.text.rfind("\n", after, self.start) + 1)
        group = self.group
        if group.branches and not (group.items or group.stretches or group.comments):
            branch = group.branches[-1]  # as in `yes |  # comment`
            if isinstance(branch.where, Span) and branch.where.end > piece_start:
                group.branches[-1] = Noted(comment, branch, branch.where)
                return
        group.comments.append((comment, piece_start, self.span()))

    # Groups

    def open_group(self, kind: str = "plain", build: Build | None = None, flags: Flags | None = None) -> None:
        """`build(body, where)` makes the group's node. `flags` hold inside it."""
        if len(self.outer_groups) >= self.max_depth:
            raise self.error(f"groups are nested more than {self.max_depth} deep")
        self._end_run()
        outer_flags = self.flags
        if flags is not None:
            self.use_flags(flags)
        self.outer_groups.append(self.group)
        self.group = Group(kind, self.start, build, outer_flags, self.modes)
        self.tail = NOTHING

    def open_capture(self, name: str | None = None) -> None:
        self.open_group("capture", partial(self.captures.close, self.captures.open(name), name))

    def open_look(self, *, behind: bool, negated: bool) -> None:
        self.open_group(
            "behind" if behind else "ahead", lambda body, where: Look(behind, negated, body, where)
        )

    def open_atomic(self) -> None:
        self.open_group("atomic", Atomic)

    def open_branch_reset(self) -> None:
        self.open_group("reset")
        self.group.captures_before = self.captures.last

    def open_conditional(self, test: Node | None) -> None:
        """With no `test`, the first group that closes inside is the test."""
        self.open_group("if")
        self.group.test = test

    def next_branch(self) -> None:
        group = self.group
        if group.kind == "if" and group.branches:
            raise self.error("conditional backref with more than two branches")
        if not (self._run or group.items):
            self.span()  # an empty branch is a node too
        self._end_run()
        group.end_branch(self.modes)
        if group.kind == "reset":
            group.captures_after = max(group.captures_after, self.captures.last)
            self.captures.last = group.captures_before
        self.tail = NOTHING

    def close_group(self) -> None:
        if not self.outer_groups:
            raise self.error("unbalanced parenthesis")
        group = self.group
        self._end_run()
        group.end_branch(self.modes)
        self.group = self.outer_groups.pop()
        if self.flags is not group.outer_flags:
            self.use_flags(group.outer_flags)
        self.start = group.start
        node = self._node_of(group)
        if group.kind == "reset":
            self.captures.last = max(group.captures_after, self.captures.last)
        self.add_group(group, node)

    def _node_of(self, group: Group) -> Node:
        if group.test is not None:
            yes, no, *_ = *group.branches, Seq(())
            return If(group.test, yes, no, self.span())
        body = group.body()
        if group.modes is not self.modes:
            body = in_modes(body, self.modes, group.modes)
        if group.build is not None:
            return group.build(body, self.span())
        if isinstance(body, (Seq, Text)):
            self.group.untidy = True
        return body

    def add_group(self, group: Group, node: Node) -> None:
        """Adds the node of a group that has just closed."""
        if self.group.kind == "if" and self.group.test is None:
            self.group.test = node
            self.tail = NOTHING
        else:
            self.add(node)

    def finish(self) -> Node:
        """The root, once all the text is read."""
        if self.outer_groups:
            raise self.error("missing ), unterminated subpattern", self.group.start)
        self._end_run()
        self.group.end_branch(self.modes)
        root, modes = self.group.body(), initial_modes(self.binary)
        return root if self.group.modes is modes else in_modes(root, modes, self.group.modes)
