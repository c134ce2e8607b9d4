"""Fuzzes the reader of one dialect: `python -m tests.fuzz.regexes DIALECT -max_total_time=600`.

The first byte of an input chooses the flags, and whether the rest is `bytes` or text.
"""

# ruff: noqa: SIM905
import re
import sys
from functools import partial

import rxlisp
from rxlisp.api.environment import pattern_of
from rxlisp.dialects import DIALECTS, named, read
from tests.fuzz.harness import fuzz, text_of

FLAGS = {"python": "imsxaL", "pcre": "imsxuJU", "js": "imsuvy"}  # an input can choose among seven
SEEDS = [
    r"(?i)^(?P<n>a|b\.)+?[^\d\]a-f]{2,3}(?<!\x41)(?P=n)\1(?(1)x|y)(?#c)\N{DIGIT ONE}$ # note",
    r"(?|(a)|(b))(?<n>\p{Lu}\R)(?1)(?&n)\g{-1}\Q.\E[[:alpha:]\h](?(?=a)b|c)(?i)\K(*FAIL)",
    r"(?<n>\u{41}\cA[^])(?<=\k<n>|b)\10\P{L}*",
    r"(?U)(?P<n>[[:^alpha:]\pL]\Qa.\E{2,}|\x{41})*(?i)+\z",
    r"(?'n'[a-z&&[^b]\u{61 62}]{2}?\h)\g<n>(?(<n>)ss|\xc3\xa9)(?ia)\k<n>\p{^Alnum}(?<=\b|ß)",
    r"(?iuxd)[\p{IsGreek}&&[^\Q]\E]](?<=a+\R)\b\0141\N{DIGIT ONE}\p{InThai}(\1)*+$",
    r"(?i-s:[[\w--\d]&&\q{ab|c}])",
    r"^<(%S+)[%w_-].-()%b()%f[%a]%1$",
]
WORDS = [
    *"(?: (?= (?! (?<= (?<! (?> (?| (?P< (?P= (?P> (?< (?& (?( (?# (?R) (?i) (?x) (?-i: (?^".split(),
    *"(?C (* DEFINE (?~ && -- \\q{ \\C- \\G".split(),
    *r"\p{ \N{ \x{ \u{ \o{ \g{ \g< \k< \Q \E \1 \377 \c [[: :]] {1,2} {65536} {4294967295} %b %f[ %1".split(),
]


def target(dialect, data):
    choice = data[0] if data else 0
    flags = "".join(
        flag for bit, flag in enumerate(FLAGS.get(dialect, named(dialect).flags)) if choice >> bit & 1
    )
    regex = data[1:] if choice & 0x80 else text_of(data[1:])
    try:
        tree = read(regex, dialect, flags, on_doubt=lambda doubt: doubt.where.annotate(doubt.message))
    except rxlisp.PatternError as error:
        assert error.msg in str(error)
        tree = None
    if dialect == "python":
        compare_with_re(regex, flags, tree)
    if tree is not None:
        use(tree)


def compare_with_re(regex, flags, tree):
    try:
        groups = re.compile(regex, sum(getattr(re, flag.upper()) for flag in flags)).groups
    except (re.error, ValueError, OverflowError):
        groups = None
    if tree is None:
        assert groups is None or regex.count(b"(" if isinstance(regex, bytes) else "(") > 200
    elif sys.version_info >= ((3, 14) if "\\z" in str(regex) else (3, 11)):  # we read newer syntax too
        assert groups == len(tree.names)


def use(tree):
    """Whatever a reader accepts, the engine can run."""
    try:
        pattern_of(tree).search(b"ab" if tree.binary else "ab", timeout=0.05)
    except (rxlisp.MatchTimeout, rxlisp.PatternError) as error:
        assert str(error)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in DIALECTS:
        sys.exit(f"give a dialect first: {', '.join(DIALECTS)}")
    fuzz(partial(target, sys.argv.pop(1)), [f"\0{seed}" for seed in SEEDS], WORDS)
