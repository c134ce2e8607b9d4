"""From a tree to the forms that a person would write for it. The meaning is always exactly the same."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import chain, count, groupby
from typing import Any

from ..dialects.emacs import EDGE
from ..syntax import atoms
from ..syntax.data import Adopter, InData
from ..syntax.forms import Comment, List
from ..syntax.layout import OwnLine
from ..tree import nodes
from ..tree.classes import NAMES
from ..tree.nodes import CharClass, Members, Named, Node, Range, Tree, assert_never, by_kind
from ..tree.walking import deeper, run, walk
from . import misreadings
from .builders import LOOKAROUNDS, MODE_SWITCHES
from .notation import short_repeat, to_file
from .set_builders import OPERATIONS

Host = nodes.HostClass | nodes.HostMatcher

_LONGEST_MIXED_STRING = 32
_LOOK_NAMES = {kind: name for name, kind in LOOKAROUNDS.items()}
_SWITCH_NAMES = {setting: name for name, setting in MODE_SWITCHES.items()}
_OPERATION_NAMES: dict[type[Node], str] = {kind: name for name, kind in OPERATIONS.items()}


def to_form(tree: Tree, short: bool = False, name_host: Callable[[Host], str] | None = None) -> list[Any]:
    """Nested lists. A lone string goes in a `seq`, since `compile` takes a `str` as text."""
    (form,) = run(_Unparser(tree, short=short, comments=False, name_host=name_host).one(tree.root))
    return form if isinstance(form, list) else ["seq", form]


def to_document(tree: Tree, short: bool = False, comments: bool = False) -> List:
    """The forms of a file: one pattern, and perhaps comments around it."""
    where = InData()
    pieces = run(_Unparser(tree, short=short, comments=comments).one(tree.root))
    return List([Adopter().convert(piece, where) for piece in pieces], where)


def to_text(tree: Tree, short: bool = False) -> str:
    """A formatted `.rx` file, with the comments of a verbose regex beside the same pieces."""
    return to_file(to_document(tree, short, comments=True))


class _Unparser:
    """Its methods give lists of pieces: forms, and `Comment`s if those are wanted."""

    def __init__(
        self, tree: Tree, *, short: bool, comments: bool, name_host: Callable[[Host], str] | None = None
    ) -> None:
        self.short, self.comments = short, comments
        self.name_host = name_host or (lambda host: host.name)
        self.named: dict[str | None, set[int]] = {}
        kinds = set()
        for node in walk(tree.root):
            kinds.add(type(node))
            if isinstance(node, nodes.Capture) and node.name is not None:
                self.named.setdefault(node.name, set()).add(node.index)
        self.labels = _labels(tree.root) if nodes.Subpattern in kinds else {}
        self.conversions = _telling_conversions(tree.root) if nodes.Conversion in kinds else set()

    async def one(self, node: Node) -> list[Any]:
        """A single form, with any comments before and after it."""
        pieces = await self.body(node)
        if sum(not isinstance(piece, Comment) for piece in pieces) == 1:
            return pieces
        return _closed(["seq", *pieces])

    async def body(self, node: Node) -> list[Any]:
        """The forms of an implicit `seq`."""
        parts: list[Node | Comment] = []
        await self.flatten(node, parts)
        pieces: list[Any] = []
        for part in _joined(parts, nodes.Text):
            if isinstance(part, nodes.Text):
                forms: list[Any] = [_exact(text) for text in _apart(part.text)]
            else:
                forms = [part] if isinstance(part, Comment) else _closed(await deeper(self.form(part)))
            if pieces and _may_join(pieces[-1], forms[0]):
                forms[0] = pieces.pop() + forms[0]
            pieces += forms
        if "^" in pieces and "$" in pieces:
            return [["lit", "^"] if piece == "^" else piece for piece in pieces]
        return pieces

    async def filled(self, node: Node) -> list[Any]:
        """As `body`, but one that is empty says so, lest it be taken for a slip."""
        pieces = await self.body(node)
        return pieces if any(not isinstance(piece, Comment) for piece in pieces) else [["seq"], *pieces]

    async def flatten(self, node: Node, parts: list[Node | Comment]) -> None:
        is_edge = isinstance(node, nodes.Use) and node.name.startswith(EDGE)
        if is_edge or isinstance(node, nodes.Subpattern) or id(node) in self.conversions:
            parts.append(node)
        elif isinstance(node, (nodes.Seq, nodes.Annotation)) or _is_lone_choice(node):
            before = len(parts)
            for child in node.children:
                await deeper(self.flatten(child, parts))
            if self.comments and isinstance(node, nodes.Noted):
                for line in node.comment.splitlines() or [""]:
                    alone = len(parts) == before or isinstance(parts[-1], Comment)
                    parts.append(_comment(line, alone))
        elif not isinstance(node, nodes.Text) or node.text:
            parts.append(node)

    async def form(self, node: Node) -> Any:
        match node := by_kind(node):
            case CharClass():
                return await self.char_class(node)
            case nodes.Alt(items, reset):
                branches = [await self.one(item) for item in items]
                return ["branch-reset" if reset else "or", *chain(*branches)]
            case nodes.Repeat():
                return await self.repeat(node)
            case nodes.Capture(_, name, body):
                return ["capture", name, *await (self.filled(body) if name else self.body(body))]
            case nodes.Look(behind, negated, body):
                return [_LOOK_NAMES[behind, negated], *await self.body(body)]
            case nodes.Atomic(body):
                return ["atomic", *await self.body(body)]
            case nodes.Mode(aspect, value, body):
                switch = _SWITCH_NAMES.get((aspect, value))
                return [*([switch] if switch else [aspect, value]), *await self.filled(body)]
            case nodes.If(test, yes, no):
                pieces = ["if", *await self.condition(test), *await self.one(yes)]
                otherwise = await self.one(no)
                return pieces if otherwise == [["seq"]] else pieces + otherwise
            case nodes.Position(kind):
                return [kind]
            case nodes.Frontier(members):
                return ["frontier", *await self.members(members)]
            case nodes.Keep():
                return ["keep"]
            case nodes.Backref():
                return ["backref", *self.targets(node)]
            case nodes.Conversion(to, body):
                return ["as", to, *await self.filled(body)]
            case nodes.Subpattern(group, _, body):
                return ["recursive", self.labels[group], *await self.body(body)]
            case nodes.Recurse(group, name) if group < 0:
                return ["again", self.labels.get(group, name)]
            case nodes.Recurse(group, name):
                return ["recurse", name if min(self.named.get(name, [-1])) == group else group]
            case nodes.Balanced(opening, closing):
                return ["balanced", opening, closing]
            case nodes.HostMatcher():
                return [self.name_host(node)]
            case nodes.Use(name):  # spelled out, an edge of Emacs's words would take a line for each script
                return ["regex", "rx", name.removeprefix(EDGE)]
            case nodes.Text() | nodes.Seq() | nodes.Annotation() | nodes.IsSet() | nodes.Recursing():
                raise AssertionError("`body` and `condition` write these")
            case _:
                assert_never(node)

    async def repeat(self, node: nodes.Repeat) -> list[Any]:
        body = await self.filled(node.body)
        body = [["lit", piece] if piece in NAMES else piece for piece in body]
        if self.short and (start := short_repeat(node.min, node.max, node.greedy)):
            return [*start, *body]
        if body == [["any"]] and node.max != 1:
            body = ["."]
        return ["repeat", node.min, node.max, node.greedy, *body]

    def targets(self, node: nodes.Reference) -> list[Any]:
        """A name stands for every capture that has it, so a reference to only some goes by number."""
        return [node.name] if self.named.get(node.name) == set(node.groups) else sorted(node.groups)

    async def condition(self, test: Node) -> list[Any]:
        if not isinstance(test, nodes.Reference):
            return await self.one(test)
        targets = self.targets(test)
        if isinstance(test, nodes.Recursing):
            return [["recursing", *targets]]
        return targets if len(targets) == 1 else [["captured", *targets]]

    async def char_class(self, node: CharClass) -> Any:
        match node:
            case Named(name):
                return name if name.startswith("%") else [name]
            case nodes.Property(name):
                return ["unicode", name]
            case nodes.HostClass():
                return [self.name_host(node)]
            case nodes.Intersection(()):
                return ["any"]
            case nodes.Intersection(items) | nodes.Difference(items):
                operands = [await self.operand(item) for item in items]
                if isinstance(node, nodes.Intersection) and _reads_as_sequence(items):
                    operands[0] = ["set", operands[0]]
                return [_OPERATION_NAMES[type(node)], *operands]
            case nodes.Complement(items):
                return await self.union(_united(items), negated=True)
        return await self.union(_united((node,)), negated=False)

    async def union(self, items: list[CharClass], negated: bool) -> Any:
        if len(items) == 1 and not isinstance(items[0], (Members, Range)):
            if not negated:
                return await deeper(self.char_class(items[0]))
            if isinstance(items[0], Named) and items[0].name.startswith("%"):
                return items[0].name.upper()
        if (inside := _bracketed(items)) and not misreadings.in_pattern(text := f"[{'^' * negated}{inside}]"):
            return text
        return [
            "not" if negated else "set",
            *chain(*[await self.members(item, may_be_text=negated) for item in items]),
        ]

    async def members(self, node: CharClass, *, may_be_text: bool = False) -> list[Any]:
        """Arguments of `set` that together come to `node`."""
        forms: list[Any] = []
        for item in _united((node,)):
            if isinstance(item, Members):
                for chars in _apart(item.chars):
                    forms += chars if misreadings.in_set(chars, may_be_text=may_be_text) else [chars]
            elif isinstance(item, Range):
                forms.append(["range", item.first, item.last])
            else:
                form = await deeper(self.char_class(item))
                # Inside a set, a bare string would be a plain list of characters.
                forms.append(["seq", form] if isinstance(form, str) else form)
        return forms

    async def operand(self, node: CharClass) -> Any:
        forms = await self.members(node, may_be_text=True)
        return forms[0] if len(forms) == 1 else ["set", *forms]


def _labels(root: Node) -> dict[int, str]:
    """Each subpattern keeps its name, unless another of that name begins between it and a call of it."""
    labels: dict[int, str] = {}
    latest: dict[str, int] = {}
    hidden: dict[int, None] = {}
    for node in walk(root):
        if isinstance(node, nodes.Subpattern):
            labels[node.group], latest[node.name] = node.name, node.group
        elif (
            isinstance(node, nodes.Recurse)
            and latest.get(labels.get(node.group, ""), node.group) != node.group
        ):
            hidden[node.group] = None
    for group in hidden:
        labels[group] = next(label for n in count(2) if (label := f"{labels[group]}-{n}") not in latest)
        latest[labels[group]] = group
    return labels


def _telling_conversions(root: Node) -> set[int]:
    """The `id` of each `as` that can convert a capture, here or where this whole pattern is put in one."""
    from ..analysis.captures import subpatterns
    from ..analysis.records import conversions_of

    called = subpatterns(root)
    bodies = [root, *(node.body for node in walk(root) if isinstance(node, nodes.Capture))]
    return {id(each) for body in bodies for each in conversions_of(body, called)}


def _is_lone_choice(node: Node) -> bool:
    return isinstance(node, nodes.Alt) and len(node.items) == 1


def _closed(form: Any) -> list[Any]:
    """A form, then the comments that ended it: they read better after its parenthesis."""
    end = len(form)
    while isinstance(form, list) and isinstance(form[end - 1], Comment):
        end -= 1
    return [form[:end], *form[end:]]


def _comment(line: str, alone: bool) -> Comment:
    printable = "".join(char if char.isprintable() else " " for char in line).strip()
    return Comment(f"; {printable}".rstrip(), OwnLine() if alone else InData())


def _exact(text: str) -> str | list[str]:
    escaped = atoms.escape(text)
    return ["lit", text] if misreadings.in_pattern(escaped) else escaped


def _reads_as_sequence(operands: tuple[CharClass, ...]) -> bool:
    opened = [_united((operand,)) for operand in operands]
    return misreadings.is_sequence([each[0] if len(each) == 1 else nodes.Union(each) for each in opened])


def _apart(text: str) -> list[str]:
    """`text`, cut between any two surrogates that JSON would join into one character."""
    return [text] if text.isprintable() else re.split("(?<=[\ud800-\udbff])(?=[\udc00-\udfff])", text)


def _united(items: tuple[CharClass, ...]) -> list[CharClass]:
    """The items of a union, with unions opened and neighbouring members joined."""
    flat: list[CharClass] = []
    pending = list(reversed(items))
    while pending:
        if isinstance(item := pending.pop(), nodes.Union):
            pending += reversed(item.items)
        elif not isinstance(item, Members) or item.chars:
            flat.append(item)
    return _joined(flat, Members)


def _joined(parts: list[Any], kind: type[nodes.Text | Members]) -> list[Any]:
    """`parts` with each run of that kind made into one."""
    joined = []
    for is_kind, group in groupby(parts, lambda part: isinstance(part, kind)):
        run = list(group)
        if is_kind and len(run) > 1:
            run = [kind("".join([part.text if kind is nodes.Text else part.chars for part in run]))]
        joined += run
    return joined


def _may_join(before: object, after: object) -> bool:
    """Text and sets share a string, as in "gr[ae]y", while it stays short enough to read."""
    if not (isinstance(before, str) and isinstance(after, str)):
        return False
    both = before + after
    return len(both) <= _LONGEST_MIXED_STRING and len(_apart(both)) == 1 and not misreadings.in_pattern(both)


def _bracketed(items: list[CharClass]) -> str | None:
    """What goes between brackets for a set, unless it cannot be written so or reads better as a form."""
    parts = []
    for item in items:
        match item:
            case Members(chars) if len(items) > 1 or chars.isalnum():
                parts.append(atoms.escape_members(chars))
            case Range(first, last) if atoms.can_bound_range(first) and atoms.can_bound_range(last):
                parts.append(f"{first}-{last}")
            case Named(name) if name.startswith("%"):
                parts.append(name)
            case nodes.Complement((Named(name),)) if name.startswith("%"):
                parts.append(name.upper())
            case _:
                return None
    text = "".join(parts)
    return text if len(_apart(text)) == 1 else None
