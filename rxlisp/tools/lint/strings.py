"""Traps inside strings."""

from __future__ import annotations

import os
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache

from ...api.environment import load
from ...api.pattern import Pattern
from ...language.expander import BARE_DOT
from ...language.survey import Survey
from ...syntax.forms import Form, List, String
from ...syntax.strings import quote
from ...tree.nodes import Text
from ...tree.places import Source, Span
from ...tree.walking import walk
from .findings import Finding

_FIX = 'write the forms, such as (+ x) or (or x y), or (regex python "…"); for exact text, write (lit …)'


def bare_dots(survey: Survey, source: Source) -> Iterator[Finding]:
    message, _, fix = BARE_DOT.partition("; ")
    for where in survey.dots:
        if isinstance(where, Span) and where.source is source:
            yield Finding(where, "bare-dot", message, fix)


def regex_syntax(survey: Survey, document: Form, source: Source) -> Iterator[Finding]:
    for string in _pattern_strings(survey, document, source):
        found = next((each for each in _scanner().finditer(string.text) if each["syntax"]), None)
        if found and isinstance(where := string.place(*found.span()), Span):
            message = f"{quote(found[0])} looks like regex syntax, but in a string only . % and [ are special"
            yield Finding(where, "regex-in-string", message, _FIX)


@cache
def _scanner() -> Pattern:
    return load(os.path.join(os.path.dirname(__file__), "regex_syntax.rx"))


def _pattern_strings(survey: Survey, document: Form, source: Source) -> Iterator[String]:
    """The strings that gave rise to some text. Those of `lit`, of sets and of tests mean what they say."""
    places = {
        node.where for tree in survey.trees.values() for node in walk(tree.root) if isinstance(node, Text)
    }
    starts = sorted(where.start for where in places if isinstance(where, Span) and where.source is source)
    pending = [document]
    while pending:
        form = pending.pop()
        where = form.where
        if isinstance(form, List):
            pending += form.items
        elif isinstance(form, String) and isinstance(where, Span):
            pieces = bisect_left(starts, where.end) - bisect_left(starts, where.start)
            if pieces:
                yield form
