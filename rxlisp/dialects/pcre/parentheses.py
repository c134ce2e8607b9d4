"""Everything that PCRE2 writes in parentheses."""

from __future__ import annotations

from string import ascii_letters

from ...tree.nodes import Alt, Repeat
from ..reading.foreign import ForeignParser
from .bracket_sets import SetReader
from .group_references import CLOSERS, add_backref, add_call, take_condition, take_group_number, take_name
from .options import read_options

# Whether each looks behind, and whether it is negated.
_LOOKS = {
    name: (way == "behind", sign == "negative")
    for sign in ("positive", "negative")
    for way in ("ahead", "behind")
    for name in (f"{sign}_look{way}", f"{sign[0]}l{way[0]}")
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


def read_verb(parser: ForeignParser) -> None:
    parser.take()
    name = parser.take_run(ascii_letters + "_")
    if name in _LOOKS and parser.skip(":"):
        behind, negated = _LOOKS[name]
        parser.open_look(behind=behind, negated=negated)
    elif name == "atomic" and parser.skip(":"):
        parser.open_atomic()
    elif name in ("F", "FAIL") and parser.peek() in (":", ")") and parser.take_until(")") is not None:
        parser.add(Alt((), where=parser.span()), repeatable=False)
    elif name in _REFUSED_VERBS and parser.peek() in (":", ")"):
        verb = f"(*{name or 'MARK'})"
        raise parser.untranslatable(f"{verb} is {_REFUSED_VERBS[name]}, which cannot be translated")
    else:
        raise parser.error(f"unknown or malformed verb (*{name}")


def read_extension(parser: ForeignParser) -> None:
    if parser.skip("#"):
        _read_comment(parser)
    elif parser.skip(">"):
        parser.open_atomic()
    elif parser.skip("|"):
        parser.open_branch_reset()
    elif parser.skip("*") or parser.skip("<*"):
        raise parser.untranslatable("non-atomic lookaround cannot be translated")
    elif parser.skip("C"):
        raise parser.untranslatable("a callout cannot be translated")
    elif opener := "<" if parser.skip("P<") else parser.take_run("<'", 1):
        _open_named_capture(parser, CLOSERS[opener])
    elif parser.skip("P="):
        add_backref(parser, take_name(parser, ")"))
    elif parser.skip("("):
        _open_conditional(parser)
    elif parser.skip("["):
        SetReader(parser, spaced=True).read_extended_set()
    elif not _read_call(parser):
        read_options(parser)


def _read_comment(parser: ForeignParser) -> None:
    comment = parser.take_until(")")
    if comment is None:
        raise parser.error("missing ), unterminated comment")
    parser.add_comment(comment)


def _open_named_capture(parser: ForeignParser, closer: str) -> None:
    start, name = parser.at, take_name(parser, closer)
    index = parser.captures.last + 1
    if parser.captures.names[index - 1 : index] not in ([], [None], [name]):
        raise parser.error(f"group {index} is already named {parser.captures.names[index - 1]!r}", start)
    if "J" not in parser.flags and index not in parser.captures.numbers.get(name, [index]):
        raise parser.error(f"two groups are named {name!r}; (?J) allows that", start)
    parser.open_capture(name)


def _read_call(parser: ForeignParser) -> bool:
    key: int | str | None
    if parser.skip("&") or parser.skip("P>"):
        key = take_name(parser, "")
    else:
        key = 0 if parser.skip("R") else take_group_number(parser)
    if key is None:
        return False
    if parser.peek() == "(":
        raise parser.untranslatable("a call that returns captures cannot be translated")
    if not parser.skip(")"):
        raise parser.error("missing ) after the call", parser.at)
    add_call(parser, key)
    return True


def _open_conditional(parser: ForeignParser) -> None:
    if parser.peek() in ("?", "*"):
        parser.open_conditional(None)
        parser.at -= 1
        skip_ignored(parser)
        if not parser.text.startswith((*_LOOK_OPENERS, "(?C"), parser.at):
            raise parser.error("expected a lookahead or lookbehind as the condition", parser.at)
    elif parser.skip("DEFINE)"):
        parser.open_group("define", lambda body, where: Repeat(0, 0, greedy=True, body=body, where=where))
    elif parser.skip("VERSION=") or parser.skip("VERSION>="):
        raise parser.untranslatable("a test of PCRE2's version cannot be translated")
    else:
        parser.open_conditional(take_condition(parser))


def skip_ignored(parser: ForeignParser) -> None:
    """Reads past comments, empty quotations and, with `x`, blanks."""
    while _skip_one_ignored(parser):
        pass


def _skip_one_ignored(parser: ForeignParser) -> bool:
    if parser.text.startswith("(?#", parser.at):
        return parser.take_until(")") is not None
    if parser.skip("\\E") or parser.skip("\\Q\\E"):
        return True
    if "x" not in parser.flags:
        return False
    return (
        parser.take_until("\n") is not None if parser.peek() == "#" else bool(parser.take_run(parser.BLANKS))
    )
