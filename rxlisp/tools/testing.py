"""Runs the `test` forms of a file, on our engine or on the real engine of a dialect."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from .. import dialects, oracles
from ..api.classes import Pattern
from ..api.environment import pattern_of
from ..api.trees import expand, load_module
from ..language.examples import Check, Example, read_examples
from ..language.meanings import Definition
from ..oracles.interface import Found, How
from ..syntax.strings import quote
from ..tree.errors import PatternError
from ..tree.nodes import Tree, Use
from ..tree.places import Place

_HOW: Mapping[str, How] = {"matches": "whole", "rejects": "whole", "finds": "all", "captures": "first"}


class Failure(NamedTuple):
    where: Place
    title: str
    details: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "\n  ".join([f"{self.where}: {self.title}", *self.details])


class Hit(NamedTuple):
    text: Any
    captures: Mapping[str | int, Any]  # by number and by name


Search = Callable[[str, How], list[Hit]]


def examples_of(path: str) -> list[Example]:
    return read_examples(load_module(path))


def run_example(example: Example, dialect: str | None = None) -> list[Failure]:
    """Raises `PatternError` if the pattern is wrong, and `EngineMissing` if the dialect cannot be run."""
    tree = expand(example.subject)
    if dialect is None:
        unproved = [failure for twin in example.twins for failure in _unproved(example.name, tree, twin)]
        return unproved + _our_failures(example, tree)
    title = f"{example.name} in {dialect}"
    try:
        return _failures(example, title, _their_search(tree, dialect))
    except oracles.EngineMissing:
        raise
    except (PatternError, oracles.EngineError) as error:
        return [Failure(example.where, f"{title}: cannot be run", tuple(str(error).splitlines()))]


def _unproved(name: str, tree: Tree, twin: Definition) -> list[Failure]:
    from ..automata.budget import Undecided
    from ..automata.equivalence import difference
    from .differences import call_of, drawn

    other = expand(twin)
    try:
        found = difference(other, tree, "captures")
    except Undecided as reason:
        return [Failure(twin.where, f"{name}: same-as is undecided: {reason}")]
    if found is None:
        return []
    details = drawn(found, [("expected", other), ("actual", tree)])
    return [Failure(twin.where, f"{name}: same-as differs on {call_of(found)}", tuple(details))]


def _our_failures(example: Example, tree: Tree) -> list[Failure]:
    # That the pattern under test was expected would be no news.
    pattern = pattern_of(Tree(tree.root.body if isinstance(tree.root, Use) else tree.root, names=tree.names))

    def diagnosis(check: Check) -> list[str]:
        """What `rxlisp match` would say, if the check failed for want of a match."""
        whole = _HOW[check.kind] == "whole"
        if (pattern.fullmatch if whole else pattern.search)(check.text):
            return []
        return str(pattern._recorder.mismatch(check.text, whole=whole)).splitlines()

    return _failures(example, example.name, _our_search(pattern), diagnosis)


def _our_search(pattern: Pattern) -> Search:
    def search(text: str, how: How) -> list[Hit]:
        if how == "all":
            return [Hit(each[0], {}) for each in pattern.finditer(text)]
        found = pattern.search(text) if how == "first" else pattern.fullmatch(text)
        return (
            [Hit(found[0], dict(enumerate((found[0], *found.groups()))) | found.groupdict())] if found else []
        )

    return search


def _their_search(tree: Tree, dialect: str) -> Search:
    source, flags = dialects.write(tree, dialect)
    return lambda text, how: [
        _hit(each, tree) for each in oracles.run(dialect, source, flags, [text], how)[0]
    ]


def _hit(found: Found, tree: Tree) -> Hit:
    captures: dict[str | int, Any] = {0: found.text}
    # Of the captures that share a name, the one that ends last is taken for the one that matched last.
    numbered = zip(range(1, len(tree.names) + 1), tree.names, found.captures, strict=False)
    for number, name, capture in sorted(
        numbered, key=lambda row: (row[2].span or (0, 0))[1] if row[2] else -1
    ):
        captures[number] = captures[name or number] = capture and capture.text
    return Hit(found.text, captures)


def _failures(
    example: Example, title: str, search: Search, diagnosis: Callable[[Check], list[str]] = lambda _: []
) -> list[Failure]:
    failures = []
    for check in example.checks:
        if difference := _difference(check, search):
            details = f"expected: {difference[0]}", f"actual:   {difference[1]}", *diagnosis(check)
            failures.append(Failure(check.where, f"{title}: {check.kind} {quote(check.text)}", details))
    return failures


def _difference(check: Check, search: Search) -> tuple[str, str] | None:
    """What was expected and what happened, if they differ."""
    hits = search(check.text, _HOW[check.kind])
    if check.kind == "matches":
        return None if hits else ("a match of the whole text", _nearest(search(check.text, "first")))
    if check.kind == "rejects":
        return ("no match of the whole text", "it matches") if hits else None
    if check.kind == "finds":
        expected, actual = _texts(list(check.found)), _texts([hit.text for hit in hits])
    else:
        expected = " ".join(_pair(key, text) for key, text in check.captures) or "a match"
        actual = _captured(check, hits[0]) if hits else "no match"
    return None if expected == actual else (expected, actual)


def _nearest(hits: list[Hit]) -> str:
    return f"only {quote(hits[0].text)} matches" if hits else "no match"


def _texts(texts: list[str]) -> str:
    return " ".join(map(quote, texts)) or "no match"


def _captured(check: Check, hit: Hit) -> str:
    pairs = [
        _pair(key, hit.captures[key]) if key in hit.captures else f"[there is no capture {key}]"
        for key, _ in check.captures
    ]
    return " ".join(pairs) or "a match"


def _pair(key: str | int, text: str | None) -> str:
    return f"({key} {'nil' if text is None else quote(text)})"
