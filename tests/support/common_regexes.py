"""Holds the C reader of common regexes to the dialect's parser."""

import contextlib
import warnings

from rxlisp import MatchTimeout
from rxlisp.api.classes import native
from rxlisp.api.pattern import build
from rxlisp.engine.stages import Stages
from rxlisp.re._patterns import RegexOrigin, compile_common
from rxlisp.re._strict_parser import parse
from rxlisp.tree.nodes import Mode, Noted, Seq
from rxlisp.tree.walking import walk
from tests.support.engines import answers


def keeps_an_empty_group(tree):
    """The C reader drops one that has flags or comments, as in `(?=(?i:)a)`, so its plan may be simpler."""
    return any(isinstance(node, (Mode, Noted)) and node.body == Seq([]) for node in walk(tree.root))


def is_read_alike(regex, flags, texts):
    """Asserts the same plan and answers by both ways. Gives False if the C reader gave up."""
    if (quick := compile_common(regex, int(flags))) is None:
        return False
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        tree, all_flags = parse(regex, int(flags))
    slow = build(tree, RegexOrigin(regex, all_flags), "native")
    assert (quick.flags, quick.groups, quick.groupindex) == (slow.flags, slow.groups, slow.groupindex), regex
    for wide in () if keeps_an_empty_group(tree) else (False, True):
        assert native.describe(quick._stages, wide) == native.describe(Stages(tree), wide), (regex, flags)
    with contextlib.suppress(MatchTimeout):
        for text in texts:
            slow._count(text, timeout=0.1)
            slow.fullmatch(text, timeout=0.1)
            assert answers(quick, text) == answers(slow, text), (regex, flags, text)
    return True
