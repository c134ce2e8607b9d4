"""How each primitive form becomes a node."""

from __future__ import annotations

from collections.abc import Callable

from ..syntax.forms import Form, List, String, keyword, show, truth, written_name
from ..tree import nodes
from ..tree.classes import NAMES
from ..tree.errors import PatternError
from ..tree.modes import enter
from ..tree.nodes import Node
from ..tree.places import Span
from .calls import Call, Expansion
from .misreadings import name_fix
from .pending import Pending, ReferenceKind, capture_name
from .set_builders import OPERATIONS, char_range, frontier, set_operation, unicode_property
from .splicing import splice_regex
from .table import FORMS

# name -> (behind, negated)
LOOKAROUNDS = {
    "ahead": (False, False),
    "not-ahead": (False, True),
    "behind": (True, False),
    "not-behind": (True, True),
}
# name -> (aspect, value)
MODE_SWITCHES = {
    "nocase": ("case", "nocase"),
    "case": ("case", "case"),
    "ascii": ("alphabet", "ascii"),
    "not-ascii": ("alphabet", "unicode"),
    "locale": ("alphabet", "locale"),
}
RULES = {
    "folding": ("python", "simple", "upper", "emacs", "java"),
    "semantics": ("python", "js", "ruby", "pcre", "go", "java", "onigmo"),
}
CONDITIONS: dict[str, ReferenceKind] = {"captured": nodes.IsSet, "recursing": nodes.Recursing}


async def _seq(call: Call) -> Node:
    return nodes.Seq(await call.expander.sequence(call.arguments, call.scope), call.where)


async def _or(call: Call) -> Node:
    return nodes.Alt(await call.expander.patterns(call.arguments, call.scope), where=call.where)


async def _atomic(call: Call) -> Node:
    return nodes.Atomic(await call.body(), call.where)


async def _repeat(call: Call) -> Node:
    low, high, greedy, *body = call.arguments
    fewest = call.count(low)
    most = call.count(high) if truth(call.value(high)) is None else None
    if most is not None and most < fewest:
        raise PatternError(f"the minimum {fewest} is above the maximum {most}; swap them", call.where)
    is_greedy = call.flag(greedy)
    if not body:
        _doubt_empty(call)
    elif len(body) == 1 and most != 1:
        only, _ = call.scope.resolve(body[0])
        if type(only) is String and only.text == ".":  # the one place where a bare dot is no trap
            call.expander.budget.spend(1, only.where)
            return nodes.Repeat(fewest, most, is_greedy, nodes.Named("any", only.where), call.where)
        if type(only) is String and only.text in NAMES and not isinstance(only.where, Span):
            call.doubt("name-as-text", f'this repeats the text "{only.text}"; {name_fix(only.text)}')
    return nodes.Repeat(fewest, most, is_greedy, await call.body(3), call.where)


def _doubt_empty(call: Call) -> None:
    message = f"this ({call.name} …) holds no pattern, so it does nothing"
    call.doubt("empty-body", f"{message}; put the pattern inside it, as in {FORMS[call.name].signature}")


def _reads_as_pattern(written: Form, name: str, call: Call) -> bool:
    """Whether the name of an empty capture was meant as its body. `(capture here)` only marks a place."""
    if isinstance(written, String) and (
        isinstance(written.where, Span) or not name.replace("-", "_").isidentifier()
    ):
        return True
    return name.lower() in NAMES or name in call.scope.names.names()


async def _capture(call: Call) -> Node:
    written, namer = call.scope.resolve(call.arguments[0])
    name = capture_name(written)
    if name and len(call.arguments) == 1 and _reads_as_pattern(written, name, call):
        fix = f"write (capture nil {show(written)}), or put a name before it"
        call.doubt("empty-body", f"this captures nothing, under the name {name!r}; {fix}")
    call.expander.groups += 1
    index = call.expander.groups
    call.scope.add_capture(index, name, namer)
    return nodes.Capture(index, name, await call.body(1), call.where)


async def _as(call: Call) -> Node:
    to = call.choice(call.arguments[0], list(nodes.CONVERSIONS))
    call.expander.has_conversions = True
    return nodes.Conversion(to, await call.body(1), call.where)


def _label(call: Call) -> str:
    written, _ = call.scope.resolve(call.arguments[0])
    if not (name := written_name(written)):
        raise call.wrong(written, "a name")
    return name


def _recursive(call: Call) -> Expansion:
    expander, name = call.expander, _label(call)
    instance = expander.recursion.labelled[name] = expander.recursion.begin(name, None, expander.modes)
    return expander.instance(instance, call.body(1), call.where)


def _again(call: Call) -> Node:
    recursion, name = call.expander.recursion, _label(call)
    if name not in recursion.labelled:
        raise PatternError(f"no (recursive {name} …) begins before this", call.where)
    return recursion.call(recursion.labelled[name], call.where)


async def _branch_reset(call: Call) -> Node:
    expander = call.expander
    before = highest = expander.groups
    branches = []
    for form in call.arguments:
        expander.groups = before
        branches.append(await call.pattern(form))
        highest = max(highest, expander.groups)
    expander.groups = highest
    return nodes.Alt(branches, reset=True, where=call.where)


def _reference(call: Call, kind: ReferenceKind) -> Node:
    call.expander.has_references = True
    return Pending(kind, call.arguments, call.scope, call.where)


async def _if(call: Call) -> Node:
    test, yes, *no = call.arguments
    written, scope = call.scope.resolve(test)
    name = keyword(written)
    if isinstance(written, List) and (name in LOOKAROUNDS or name in CONDITIONS):
        inner = Call(call.expander, name, written.items[1:], scope, written.where)
        call.expander.check_arguments(inner)
        condition = await _lookaround(inner) if name in LOOKAROUNDS else _reference(inner, CONDITIONS[name])
    else:
        condition = _reference(Call(call.expander, call.name, [test], call.scope, written.where), nodes.IsSet)
    return nodes.If(
        condition,
        await call.pattern(yes),
        await call.pattern(no[0]) if no else nodes.Seq((), call.where),
        call.where,
    )


async def _lookaround(call: Call) -> Node:
    call.expander.lookarounds += 1
    body = await call.body()
    call.expander.lookarounds -= 1
    behind, negated = LOOKAROUNDS[call.name]
    return nodes.Look(behind, negated, body, call.where)


def _keep(call: Call) -> Node:
    call.expander.check_keep(call.where)
    return nodes.Keep(call.where)


async def _mode(call: Call) -> Node:
    expander = call.expander
    if call.name in RULES:
        aspect, value, first = call.name, call.choice(call.arguments[0], RULES[call.name]), 1
    else:
        (aspect, value), first = MODE_SWITCHES[call.name], 0
    if value == ("unicode" if expander.binary else "locale"):
        kind = "text" if expander.binary else "binary"
        raise PatternError(f"{call.name} is only for {kind} patterns", call.where)
    if len(call.arguments) == first:
        _doubt_empty(call)
    outside = expander.modes
    expander.modes = enter(outside, aspect, value)
    body = await call.body(first)
    expander.modes = outside
    return nodes.Mode(aspect, value, body, call.where)


BUILDERS: dict[str, Callable[[Call], Node | Expansion]] = {
    "seq": _seq,
    "or": _or,
    "repeat": _repeat,
    "capture": _capture,
    "backref": lambda call: _reference(call, nodes.Backref),
    "lit": lambda call: nodes.Text("".join([call.string(form).text for form in call.arguments]), call.where),
    **dict.fromkeys(NAMES, lambda call: nodes.Named(call.name, call.where)),
    "unicode": unicode_property,
    "range": char_range,
    **dict.fromkeys(OPERATIONS, set_operation),
    **dict.fromkeys(nodes.POSITIONS, lambda call: nodes.Position(call.name, call.where)),
    "frontier": frontier,
    **dict.fromkeys(LOOKAROUNDS, _lookaround),
    "atomic": _atomic,
    "if": _if,
    "recurse": lambda call: _reference(call, nodes.Recurse),
    "branch-reset": _branch_reset,
    "keep": _keep,
    **dict.fromkeys([*MODE_SWITCHES, *RULES], _mode),
    "as": _as,
    "recursive": _recursive,
    "again": _again,
    "balanced": lambda call: nodes.Balanced(
        call.char(call.arguments[0]), call.char(call.arguments[1]), call.where
    ),
    "regex": splice_regex,
    "quote": lambda call: call.body(),
}
