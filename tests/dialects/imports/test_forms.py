"""An import reads as a person would write it, and is no larger than the limits allow."""

import pytest

import rxlisp
from rxlisp import dialects
from rxlisp.dialects.reading import cursor
from rxlisp.tree.limits import MAX_DEPTH
from rxlisp.tree.nodes import Mode, Noted, Position
from rxlisp.tree.walking import walk


def nodes(kind, regex, dialect, flags):
    return [node for node in walk(dialects.read(regex, dialect, flags).root) if isinstance(node, kind)]


@pytest.mark.parametrize(
    ("dialect", "regex", "flags", "modes"),
    [
        ("pcre", r"^(a|b)+[0-9]*$", "", []),
        ("pcre", r"\((?:[^()]++|(?R))*\)", "", []),
        ("pcre", r"(?:a*b*)+(?<=a|bc)", "", []),
        ("pcre", r"\d+\w", "u", []),
        ("pcre", r"\d+", "", ["ascii"]),
        ("pcre", "hello", "i", ["nocase"]),
        ("pcre", "kelvin", "i", ["ascii", "nocase"]),
        ("pcre", "kelvin", "iu", ["simple", "nocase"]),
        ("pcre", "123", "i", []),
        ("pcre", r"(|a){0,3}", "", ["pcre"]),
        ("pcre", r"(?<=(a{1,2}))", "", ["pcre"]),
        ("js", r"""(['"]).*?\1""", "g", []),
        ("js", r"(?:(a)b)+(c)?(?:x*)?", "", []),
        ("js", r"(?<=(a+))b", "", []),
        ("js", r"\bx", "u", ["ascii"]),
        ("js", "hello", "i", ["nocase"]),
        ("js", "kelvin", "i", ["upper", "nocase"]),
        ("js", r"(a)?\1", "", ["js"]),
        ("js", r"(?:(a)|b)+", "", ["js"]),
        ("js", r"(a*)?", "", ["js"]),
        ("js", r"(?<=(.){2})", "", ["js"]),
    ],
)
def test_a_mode_is_kept_only_where_it_changes_the_meaning(dialect, regex, flags, modes):
    assert [mode.value for mode in nodes(Mode, regex, dialect, flags)] == modes


@pytest.mark.parametrize(
    ("regex", "kinds"),
    [
        ("^a", ["line-start"]),
        (r"(^|\B)x?y", ["line-start", "not-word-boundary"]),
        ("^a*", ["start", "line-start"]),
        (r"(?!\B)a", ["word-boundary"]),
    ],
)
def test_a_position_is_plain_where_a_character_must_follow(regex, kinds):
    assert [position.kind for position in nodes(Position, regex, "pcre", "m")] == kinds


def test_comments_are_kept():
    notes = nodes(Noted, "a+ # letters\nb (?#one more)", "pcre", "x")
    assert [note.comment for note in notes] == ["letters", "one more"]


@pytest.mark.parametrize(
    ("dialect", "opener", "closer"),
    [("pcre", "((?i)a|", ")*+"), ("pcre", "(?<=a|", ")"), ("js", "(", ")*"), ("ulisp", "(?:a", ")+")],
)
def test_nesting_has_a_limit(dialect, opener, closer):
    assert dialects.read(opener * MAX_DEPTH + closer * MAX_DEPTH, dialect).root.depth > MAX_DEPTH / 2
    with pytest.raises(rxlisp.PatternError, match="nested more than 200"):
        dialects.read(opener * (MAX_DEPTH + 1) + closer * (MAX_DEPTH + 1), dialect)


@pytest.mark.parametrize(
    ("dialect", "regex", "flags"),
    [
        *[(dialect, "." * 1001, "") for dialect in ("pcre", "js", "lua", "ulisp")],
        ("pcre", r"\X" * 50, "u"),
        ("pcre", r"\b" * 50, "u"),
        ("js", r"\b" * 100, "iu"),
    ],
    ids=lambda value: value[:8],
)
def test_the_limit_on_nodes_counts_what_an_escape_expands_to(dialect, regex, flags, monkeypatch):
    monkeypatch.setattr(cursor, "MAX_NODES", 1000)
    with pytest.raises(rxlisp.PatternError, match="nodes"):
        dialects.read(regex, dialect, flags)


@pytest.mark.parametrize(
    ("regex", "message"),
    [
        ("(a)" + r"(\g{-2}x)" * 3000 + r"(?<=\g{-1})", "too complicated"),
        ("(?J)" + "(?<n>a)" * 300 + r"\k<n>", "too deeply"),
        ("(?[" + "[a]-" * 300 + "[b]])", "nested"),
        ("(?[" + "(" * 3000, "nested"),
    ],
    ids=["references", "names", "operators", "parentheses"],
)
def test_depth_that_groups_do_not_show_is_limited_too(regex, message):
    with pytest.raises(rxlisp.PatternError, match=message):
        dialects.read(regex, "pcre")
