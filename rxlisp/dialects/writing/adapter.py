"""Restates a tree so that it means the same under a target's rules, or refuses.

The result has no `Mode` or `Annotation`, its leaves are those of `leaves`, and its captures are all still
there in their order. What is left to the writers is spelling, and the limits of their own syntax.
"""

from __future__ import annotations

from collections.abc import Awaitable
from itertools import islice
from typing import NamedTuple

from ...analysis.captures import (
    captures,
    reads_own_captures,
    referenced,
)
from ...analysis.flow import NOTHING_KNOWN, Flow, runs_backward
from ...analysis.nullable import captures_when_empty
from ...analysis.width import Widths
from ...tree.errors import Untranslatable
from ...tree.modes import Modes, enter, initial_modes
from ...tree.nodes import (
    EMPTY_TEXT_HAS_NON_BOUNDARY,
    Alt,
    Annotation,
    Atomic,
    Backref,
    Balanced,
    Capture,
    CharClass,
    Frontier,
    HostClass,
    HostMatcher,
    If,
    IsSet,
    Keep,
    Look,
    Mode,
    Node,
    Position,
    Recurse,
    Recursing,
    Repeat,
    Seq,
    Text,
    Tree,
    assert_never,
    by_kind,
)
from ...tree.walking import deeper, run, walk
from . import lookbehind, loops
from .atomic import first_match_only
from .backreferences import References
from .calls import without_calls
from .leaves import (
    EMPTY,
    NO_BOUNDARY,
    Anchor,
    Builtin,
    Chars,
    Literal,
    OneWay,
    ahead,
    behind,
    branches,
    parts_of,
    sequence,
)
from .neighbours import with_neighbours
from .target import Target

_LARGEST_REWRITE = 50_000  # nodes


def adapt(tree: Tree, target: Target) -> Tree:
    if tree.binary and not target.has_bytes:
        raise Untranslatable(f"cannot write a binary pattern in {target.name}: it matches only text")
    if not target.has_calls and _has_calls(tree):
        tree = Tree(without_calls(tree, target), tree.binary, tree.names)
    return Tree(_Adapter(tree, target).run(), tree.binary, tree.names)


def _has_calls(tree: Tree) -> bool:
    return any(isinstance(node, Recurse) for node in walk(tree.root))


def _word_of_boundary(node: Alt) -> CharClass | None:
    """The class of a word, if `node` is the boundary of such words, as readers spell out a foreign `\\b`."""
    match node.items:
        case (Seq((Look(body=CharClass() as word), _)), _):
            sides = [
                Seq((behind(word, negated=start), ahead(word, negated=not start))) for start in (True, False)
            ]
            return word if list(node.items) == sides else None
    return None


def _as_anchor(look: Node) -> Node:
    match look:
        case Look(_, True, Anchor("word-boundary") as boundary):
            return Anchor(NO_BOUNDARY, boundary.modes, look.where, boundary.word.written)
    return look


class _Context(NamedTuple):
    modes: Modes
    backward: bool = False
    ordered: bool = True  # it matters which match is found first, not just whether there is one
    entered_again: bool = False  # captures here may still be set from an earlier visit


class _Adapter:
    def __init__(self, tree: Tree, target: Target) -> None:
        self._tree = tree
        self._target = target
        self._references = References(tree, target)
        self._referenced = referenced(tree.root)
        self._widths = Widths(captures(tree.root))
        self._flow = Flow(self._widths)
        self._has_js = any(isinstance(node, Mode) and node.value == "js" for node in walk(tree.root))
        self._has_keep = any(isinstance(node, Keep) for node in walk(tree.root))

    def run(self) -> Node:
        root, modes = self._tree.root, initial_modes(self._tree.binary)
        called = bool(self._referenced) and _has_calls(self._tree)
        if self._referenced and not called:
            self._flow.follow(root, modes)
        return run(self._by_kind(root, _Context(modes, entered_again=called)))

    def _adapt(self, node: Node, context: _Context) -> Awaitable[Node]:
        return deeper(self._by_kind(node, context))

    async def _by_kind(self, node: Node, context: _Context) -> Node:
        match node := by_kind(node):
            case Text(text):
                return Literal(text, context.modes, node.where) if text else EMPTY
            case CharClass():
                return self._chars(node, context)
            case Seq(items):
                flat = sequence([await self._adapt(item, context) for item in items], node.where)
                return Seq(with_neighbours(flat.items), node.where) if isinstance(flat, Seq) else flat
            case Alt((only,)) | Annotation(body=only):
                return await self._adapt(only, context)
            case Alt() if word := _word_of_boundary(node):
                return Anchor("word-boundary", context.modes, node.where, self._chars(word, context).written)
            case Mode(aspect, value, body):
                return await self._adapt(body, context._replace(modes=enter(context.modes, aspect, value)))
            case Position("search-start" as kind) if not self._target.has_search_start:
                reason = "it cannot ask where its search began; leave it out, and match at that position"
                raise self._target.refusal(node, kind, reason)
            case Position(kind):
                takes_empty_text = kind == "not-word-boundary" and EMPTY_TEXT_HAS_NON_BOUNDARY
                return Anchor(NO_BOUNDARY if takes_empty_text else kind, context.modes, node.where)
            case Frontier(chars):
                return Frontier(self._chars(chars, context), node.where)
            case Repeat():
                return await self._repeat(node, context)
            case Look():
                return _as_anchor(await self._look(node, context))
            case Atomic():
                return await self._atomic(node, context)
            case Backref():
                return self._references.backref(node, self._flow.at(node), context.modes)
            case HostMatcher(name):
                raise self._target.refusal(node, name, "it is a function of the host program")
            case If():
                return await self._conditional(node, context)
            case Alt() | Capture():
                return node.with_children([await self._adapt(child, context) for child in node.children])
            case Keep() | Recurse() | Balanced() | IsSet() | Recursing():
                return node
            case _:
                assert_never(node)

    async def _conditional(self, node: If, context: _Context) -> Node:
        test = await self._look(node.test, context) if isinstance(node.test, Look) else node.test
        known = self._flow.at(test) if isinstance(test, IsSet) else NOTHING_KNOWN
        adapted = If(
            test, await self._adapt(node.yes, context), await self._adapt(node.no, context), node.where
        )
        return self._rewritten(adapted, "if", self._references.conditional(adapted, known, context.backward))

    def _rewritten(self, node: Node, form: str, result: Node) -> Node:
        """Some rewrites copy their body, so nesting them could double the size again and again."""
        if result is not node and next(islice(walk(result), _LARGEST_REWRITE, None), None):
            raise self._target.refusal(node, form, "an exact stand-in for it would be too large")
        return result

    def _chars(self, node: CharClass, context: _Context) -> Chars:
        for part in parts_of(node):
            if isinstance(part, HostClass):
                raise self._target.refusal(part, part.name, "it is a function of the host program")
        return Chars(node, context.modes)

    async def _repeat(self, node: Repeat, context: _Context) -> Node:
        rule = context.modes.semantics
        if node.max == 0 and not captures(node):
            return EMPTY
        again = context.entered_again or (node.max != 1 and rule != "js")
        body = await self._adapt(node.body, context._replace(entered_again=again))
        repeat = Repeat(node.min, node.max, node.greedy, body, node.where)
        if rule == self._target.semantics or not context.ordered or node.max == 0:
            return repeat
        # Under js semantics a backreference may be narrower than its capture.
        shortest = body.shortest or (0 if self._has_js else self._widths.of(node.body)[0])
        may_keep = (
            not shortest and self._has_keep and any(isinstance(part, Keep | Recurse) for part in walk(body))
        )
        loop = loops.Loop(
            repeat,
            rule,
            nullable=not shortest,
            leaves_a_trace=may_keep or captures_when_empty(body),
            afresh=not may_keep
            and self._flow.starts_afresh(node.body, context.modes, backward=context.backward),
            read_later=bool(self._referenced) and not self._referenced.isdisjoint(captures(node)),
            entered_again=context.entered_again,
            backward=context.backward,
        )
        return self._rewritten(repeat, "repeat", await loops.convert(loop, self._target))

    async def _atomic(self, node: Atomic, context: _Context) -> Node:
        if not context.backward and (name := self._target.builtin(node, context.modes)):
            return Builtin(name, node)
        body = await self._adapt(node.body, context._replace(ordered=True))
        if self._target.has_atomic:
            return Atomic(body, node.where)
        if lookbehind.is_fixed(body, Widths()) and self._referenced.isdisjoint(captures(body)):
            return body  # what follows cannot tell its matches apart
        if not context.backward and (plain := await first_match_only(body)):
            return plain if plain is body else self._rewritten(node, "atomic", OneWay(plain, node.where))
        raise self._target.refusal(
            node, "atomic", "it has no atomic groups, and a stand-in would add a capture"
        )

    async def _look(self, node: Look, context: _Context) -> Node:
        backward = runs_backward(node, context.modes, self._widths)
        inner = context._replace(backward=backward, ordered=bool(captures(node)))
        if node.behind:
            return await self._lookbehind(node, inner)
        return node.with_children((await self._adapt(node.body, inner),))

    async def _lookbehind(self, node: Look, context: _Context) -> Node:
        target = self._target
        both_pcre = context.modes.semantics == target.semantics == "pcre" and not context.backward
        if both_pcre and context.ordered:
            # PCRE2 tries a lookbehind's own branches in order, but nested ones by width: keep them nested.
            parts = [await self._adapt(branch, context) for branch in branches(node.body)]
            parts = [Seq((part,)) if isinstance(part, Alt) else part for part in parts]
            body = parts[0] if len(parts) == 1 else Alt(parts)
        else:
            body = await self._adapt(node.body, context)
        varies = not lookbehind.is_fixed(body, self._widths)
        if target.semantics == "js" or (target.has_any_lookbehind and varies):
            same_way = context.backward
        elif both_pcre:
            same_way = not (isinstance(node.body, Alt) and node.body.reset)
        else:
            same_way = not context.backward and lookbehind.has_fixed_branches(node.body, self._widths)
        shows_nearest = context.modes.semantics == "java" and varies and context.ordered and not node.negated
        widths = Widths() if self._has_js else self._widths
        if shows_nearest or not (same_way or lookbehind.ignores_direction(node, widths)):
            raise target.refusal(
                node,
                lookbehind.form_of(node),
                "it matches lookbehind in another direction, which would change the result here",
            )
        keep_whole = target.has_any_lookbehind or (both_pcre and context.ordered) or reads_own_captures(node)
        return node.with_children((body if keep_whole else await lookbehind.trimmed(body),))
