"""Compares an imported regex with the dialect's own engine."""

import re
from collections import Counter
from contextlib import suppress
from itertools import product
from random import Random

import pytest

from rxlisp import dialects
from rxlisp import oracles as engines
from rxlisp.analysis.captures import captures
from rxlisp.analysis.width import Widths
from rxlisp.api.environment import pattern_of
from rxlisp.api.trees import to_tree
from rxlisp.dialects.java import faults as java_faults
from rxlisp.language.named_pieces import to_named_text
from rxlisp.oracles import EngineError, Found, RegexRejected
from rxlisp.tree.errors import PatternError, Untranslatable
from rxlisp.tree.modes import Modes
from rxlisp.tree.nodes import Alt, Backref, If, Look, Repeat
from rxlisp.tree.walking import walk, walk_with_modes

from .generators import GENERATORS


class Difference(AssertionError):
    """We and the engine disagree."""


def compare(dialect, regex, flags, texts):
    """Gives what became of the case, or raises `Difference`."""
    if dialect == "pcre" and _pcre2_is_at_fault(regex, flags, texts):
        return "unanswered"
    try:
        expected = engines.run(dialect, regex, flags, texts)
    except RegexRejected as rejection:
        return _expect_error(dialect, regex, flags, rejection)
    except EngineError:  # such as a recursion that PCRE2 finds endless
        return "unanswered"
    try:
        tree = dialects.read(regex, dialect, flags, on_doubt=lambda doubt: None)
    except Untranslatable:
        return "refused"
    except PatternError as error:
        if dialect == "lua" and not any(expected):  # Lua never got as far as the fault
            return "invalid"
        if dialect == "js" and error.msg.startswith("two groups"):  # Node 24 lets a name nest in itself
            return "unanswered"
        raise Difference(f"{dialect} takes {regex!r} with {flags!r}, but we say: {error.msg}") from None
    try:
        through_text = to_tree(to_named_text(tree, dialect), binary=tree.binary)
    except PatternError as error:
        raise Difference(f"the .rx text of {regex!r} with {flags!r} is invalid: {error.msg}") from None
    for route, pattern in (("import", pattern_of(tree)), ("import through .rx", pattern_of(through_text))):
        for text, theirs in zip(texts, expected, strict=True):
            match = pattern.search(text)
            ours = [Found.of(match)] if match else []
            if len(ours) != len(theirs) or not all(map(Found.agrees_with, ours, theirs)):
                if _agrees_when_reworded(dialect, regex, flags, text, ours):
                    return "unanswered"
                if _meets_a_fault(dialect, regex, flags, tree, text):
                    return "unanswered"
                raise Difference(f"{route} of {regex!r} with {flags!r} on {text!r}: {ours}, not {theirs}")
    return "same"


def _agrees_when_reworded(dialect, regex, flags, text, ours):
    """Whether the engine contradicts itself: it gives our answer to a regex that must mean the same."""
    for same in _rewordings(dialect, regex, flags):
        with suppress(EngineError):
            (theirs,) = engines.run(dialect, same, flags, [text])
            if len(ours) == len(theirs) and all(map(Found.agrees_with, ours, theirs)):
                return True
    return False


def _rewordings(dialect, regex, flags):
    if dialect == "pcre":
        verb = "(*NO_AUTO_POSSESS)"
        yield (verb.encode() if isinstance(regex, bytes) else verb) + regex
    elif dialect == "ruby":
        yield regex + r"|(?!)\1"  # a backreference turns its cache off
        yield regex + "|(?!)"  # it cannot tell how a match begins, so it tries every start
        yield re.sub(
            r"(?<=[*+}])(?=\[?(?:[^\0-\x7f]|\\u))", "(?:|(?!))", regex
        )  # the repeat stays as written
    elif dialect == "js" and "v" not in flags:
        yield _with_case_restated(regex, "i" in flags)


_JS_PIECE = re.compile(
    r"(?P<set>\[(?:\\.|[^]\\])*]|\\[wW]|(?<=[|:])\w(?=[|)]))|\\.|\((?:\?(?P<on>[ims]*)-?(?P<off>[ims]*):)?|\)",
    re.S,
)


def _with_case_restated(regex, ignores_case):
    """V8 loses track of `i` around a group that changes it. This switches it off and on again at each set.

    It makes a set of alternatives that are single letters, too.
    """
    states = [ignores_case]

    def restated(piece):
        if piece["set"]:
            return f"(?-i:(?i:{piece[0]}))" if states[-1] else f"(?i:(?-i:{piece[0]}))"
        if piece[0] == ")":
            states.pop()
        elif piece[0].startswith("("):
            states.append("i" in (piece["on"] or "") or (states[-1] and "i" not in (piece["off"] or "")))
        return piece[0]

    return _JS_PIECE.sub(restated, regex) if re.search(r"\(\?[ms-]*i", regex) else regex


def _meets_a_fault(dialect, regex, flags, tree, text):
    """Whether a difference can be put down to one of the faults that docs/dialects.md lists."""
    if dialect == "java":
        looped = {
            id(part) for node in walk(tree.root) if isinstance(node, Repeat) for part in walk(node.body)
        }
        loops = [node for node in walk(tree.root) if isinstance(node, Repeat)]
        if any(java_faults.may_spoil_captures(loop, looped=id(loop) in looped) for loop in loops):
            return True
        whole = f"{regex}\\Q\\E(?x)\n{java_faults.WHOLE_CHARACTERS}"
        with suppress(EngineError):
            if engines.run("java", regex, flags, [text]) != engines.run("java", whole, flags, [text]):
                return True
        return java_faults.stale_capture(tree.root) is not None
    if dialect == "ruby":
        widths = Widths(captures(tree.root))
        has_anchor = any(mark in regex for mark in ("^", r"\b", r"\B"))
        if has_anchor and any(
            isinstance(node, Backref) and not widths.of(node)[0] for node in walk(tree.root)
        ):
            return True
        return any(_upsets_ruby(node, modes, text) for node, modes in walk_with_modes(tree.root, Modes()))
    # With `v`, V8 lets a group's `i` reach later sets, and does not fold a lone character in `\q{…}`.
    return (
        dialect == "js"
        and "v" in flags
        and ("(?i" in regex or "(?-i" in regex or ("i" in flags and r"\q{" in regex))
    )


def _upsets_ruby(node, modes, text):
    match node:
        case Backref():
            return modes.fold and any(char in text for char in "ſ\u212a")
        case Look(behind=True):
            return any(len(char.casefold()) > 1 for char in text) and any(
                inner.fold for _, inner in walk_with_modes(node, modes)
            )
    # What a reference from inside its own group is read as.
    return node == Alt(()) or (isinstance(node, If) and isinstance(node.test, Look))


def _pcre2_is_at_fault(regex, flags, texts):
    """Whether the case meets one of two faults of PCRE2 10.47."""
    text = regex.decode("latin-1") if isinstance(regex, bytes) else regex
    # An extended set beside a lookbehind is an internal error.
    if "(?[" in text and any(mark in text for mark in ("(?<=", "(?<!", "lb:", ":>:")):
        return True
    # It takes `(?:a|^x){0}b` to be anchored, until it is given an alternative that cannot match.
    if "){0}" in text:
        padded = regex + (b"|(*F)" if isinstance(regex, bytes) else "|(*F)")
        with suppress(EngineError):
            return engines.run("pcre", regex, flags, texts) != engines.run("pcre", padded, flags, texts)
    return False


def _expect_error(dialect, regex, flags, rejection):
    try:
        dialects.read(regex, dialect, flags)
    except PatternError as error:
        if error.pos is None:
            raise Difference(f"the error for {regex!r} has no place") from None
        return "invalid"
    raise Difference(f"we take {regex!r} with {flags!r}, but {dialect} says: {rejection}")


def check_match(dialect, regex, flags, text):
    """The regex is read, and agrees with the engine on a text and on all its tails and heads."""
    parts = [part for cut in range(len(text) + 1) for part in (text[cut:], text[:cut])]
    assert compare(dialect, regex, flags, parts) == "same"


def check_texts(dialect, regex):
    """The regex is read, and agrees with the engine on every short text of two letters."""
    texts = ["".join(letters) for size in range(5) for letters in product("ab", repeat=size)]
    assert compare(dialect, regex, "", texts) == "same"


def check_error(dialect, before, after, flags, message):
    """The engine rejects `before + after`, and our caret stands between the two."""
    with pytest.raises(RegexRejected):
        engines.run(dialect, before + after, flags, ["a"])
    with pytest.raises(PatternError) as caught:
        dialects.read(before + after, dialect, flags)
    error = caught.value
    assert type(error) is PatternError
    assert message in error.msg
    assert error.pos == len(before)


def survey(dialect, seeds):
    """How many generated cases had each outcome, and the differences."""
    outcomes, differences = Counter(), []
    for seed in seeds:
        try:
            outcomes[compare(dialect, *GENERATORS[dialect](Random(seed)))] += 1
        except Difference as difference:
            differences.append(f"seed {seed}: {difference}")
    return outcomes, differences


def share_refused(outcomes):
    return outcomes["refused"] / (outcomes["refused"] + outcomes["same"])
