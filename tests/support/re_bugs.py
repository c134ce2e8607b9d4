"""Where `re` itself is wrong, and whom to ask instead. docs/re.md lists the bugs under the same names."""

import re
import sys

import regex as second_engine

from rxlisp.dialects import read
from rxlisp.tree import nodes
from rxlisp.tree.modes import enter, initial_modes
from rxlisp.tree.walking import walk

# Deseret letters, and fullwidth ones that have the same order and pairs of cases.
_TO_BMP = {old + at: new + at for old, new in ((0x10400, 0xFF21), (0x10428, 0xFF41)) for at in range(26)}
_FROM_BMP = {new: old for old, new in _TO_BMP.items()}


def known_bug(regex, flags, text):
    """The name of a bug that `re` may show on this valid regex and text, or None."""
    tree = _tree_of(regex, flags)
    if any(_is_possessive(node) and _may_backtrack_or_capture(node.body.body) for node in walk(tree.root)):
        return "possessive repeat"
    return _other_bug(tree, re.compile(regex, flags).flags, text)


def oracle_for(regex, flags, text):
    """A compiled pattern to believe on this text: that of `re`, unless it may show one of its bugs."""
    return (_in_second_engine if known_bug(regex, flags, text) else re.compile)(regex, flags)


def explain_difference(regex, flags, text, found, run):
    """The bug that explains why `run(re.compile(regex, flags))` is not `found`, or None.

    The shape of a regex excuses nothing by itself. `found` must also be what a second oracle gives: `re` on a
    regex that means the same and avoids the bug, or the `regex` package.
    """
    tree = _tree_of(regex, flags)
    atomic = re.compile(_with_atomic_groups(regex, tree), flags)
    if atomic.pattern != regex and run(atomic) == found:
        return "possessive repeat"
    bug = _other_bug(tree, atomic.flags, text)
    if bug and any(run(oracle) == found for oracle in _second_oracles(atomic.pattern, flags)):
        return bug
    return None


def _second_oracles(regex, flags):
    # An empty lookahead at the start keeps `re` from looking for a first class.
    text = regex.decode("latin-1") if isinstance(regex, bytes) else regex
    start = re.match(r"(?:\(\?[aiLmsux]+\))*", text).end()
    yield re.compile(regex[:start] + (b"(?=)" if isinstance(regex, bytes) else "(?=)") + regex[start:], flags)
    if isinstance(regex, bytes):  # the tests run in a locale where only ASCII bytes are letters
        yield re.compile(re.sub(rb"(\(\?[imsx]*)L", rb"\1a", regex), flags & ~re.LOCALE)
    if isinstance(regex, str) and regex.translate(_TO_BMP) != regex:
        yield _WithoutAstralLetters(regex, flags)
    try:
        yield _in_second_engine(regex, flags)
    except second_engine.error:
        return


class _WithoutAstralLetters:
    """`re`, with other letters in place of the astral ones in both the regex and the text."""

    def __init__(self, regex, flags):
        self._pattern = re.compile(regex.translate(_TO_BMP), flags)

    def __getattr__(self, name):
        method = getattr(self._pattern, name)
        return lambda *arguments: _translated(method(*_translated(arguments, _TO_BMP)), _FROM_BMP)


def _translated(value, table):
    if isinstance(value, (list, tuple)):
        return type(value)(_translated(item, table) for item in value)
    return value.translate(table) if isinstance(value, str) else value


def _in_second_engine(regex, flags):
    bits = sum(getattr(second_engine, name) for name in "AILMSUX" if flags & getattr(re, name))
    return second_engine.compile(regex, bits | second_engine.VERSION0)


def _tree_of(regex, flags):
    return read(regex, "python", "".join(flag for flag in "aiLmsux" if flags & getattr(re, flag.upper())))


def _is_possessive(node):
    return isinstance(node, nodes.Atomic) and node.where is node.body.where


def _may_backtrack_or_capture(body):
    return any(isinstance(node, (nodes.Alt, nodes.Repeat, nodes.Capture)) for node in walk(body))


def _with_atomic_groups(regex, tree):
    chars = list(regex.decode("latin-1") if tree.binary else regex)
    for node in filter(_is_possessive, walk(tree.root)):
        chars[node.where.start] = "(?>" + chars[node.where.start]
        chars[node.where.end - 1] = ")"
    return "".join(chars).encode("latin-1") if tree.binary else "".join(chars)


def _other_bug(tree, flags, text):
    initial = initial_modes(tree.binary)
    for node, modes in _with_modes(tree.root, initial, lambda node: node.children):
        if modes.case == "nocase" and _folds_astral_letter_wrongly(node, modes, text):
            return "astral letter in a set"
        if modes.fold == "locale" and isinstance(node, nodes.Complement):
            return "negated set under LOCALE"
        if isinstance(node, nodes.Capture) and _tests_itself(node):
            return "conditional inside its own group"
        if sys.version_info < (3, 11) and _may_leave_captures(node):
            return "leftover capture"
    overall = "locale" if flags & re.LOCALE else "unicode" if flags & re.UNICODE else "ascii"
    for node, modes in _with_modes(tree.root, initial, _leading_children):
        has_name = any(isinstance(item, nodes.Named) for item in getattr(node, "items", [node]))
        if (
            isinstance(node, nodes.CharClass)
            and has_name
            and modes.alphabet != overall
            and not text.isascii()
        ):
            return "scoped flag in the first class"
    return None


def _with_modes(node, modes, children_of):
    yield node, modes
    if isinstance(node, nodes.Mode):
        modes = enter(modes, node.aspect, node.value)
    for child in children_of(node):
        yield from _with_modes(child, modes, children_of)


def _leading_children(node):
    """Those that `re` looks into for the first character of a match."""
    if isinstance(node, nodes.Seq):
        return [item for item in node.items if item.shortest][:1]
    return () if isinstance(node, (nodes.Repeat, nodes.Look, nodes.If, nodes.Atomic)) else node.children


def _is_astral_letter(char):
    return isinstance(char, str) and char > "\uffff" and char.lower() != char.upper()


def _folds_astral_letter_wrongly(node, modes, text):
    if not any(map(_is_astral_letter, text)):
        return False
    if isinstance(node, nodes.Alt):  # `re` turns alternatives that end in one character into a set
        written = [part.text[-1:] for part in walk(node) if isinstance(part, nodes.Text)]
    else:
        items = node.items if isinstance(node, nodes.SetOperation) else [node]
        if modes.alphabet == "ascii" and any(getattr(item, "last", "") > "\uffff" for item in items):
            return True
        written = "".join(getattr(item, "chars", "") for item in items)
    return any(_is_astral_letter(char) and char.isupper() for char in written)


def _tests_itself(capture):
    return any(isinstance(node, nodes.IsSet) and capture.index in node.groups for node in walk(capture))


def _may_leave_captures(node):
    undoes = (isinstance(node, nodes.Look) and node.negated) or (
        isinstance(node, nodes.Repeat) and not node.greedy
    )
    return undoes and any(isinstance(part, nodes.Capture) for part in walk(node))
