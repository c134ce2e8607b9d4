"""Errors and likely mistakes, in a `.rx` file or in a regex."""

from __future__ import annotations

from ... import dialects
from ...engine.compile.lowering import lower
from ...language.modules import MAIN
from ...language.survey import Survey
from ...syntax.files import decode
from ...syntax.reader import comments
from ...tree.errors import PatternError
from ...tree.nodes import Noted, Tree
from ...tree.places import Source, Span
from ...tree.walking import walk
from . import allowances, strings, unused
from .findings import Finding
from .trees import lint_tree


def check_file(content: bytes, path: str) -> list[Finding]:
    try:
        source = decode(content, path)
    except PatternError as error:
        return [_error(error, Source(path, ""))]
    return check_source(source)


def check_source(source: Source) -> list[Finding]:
    survey = Survey(source)
    findings = [_error(error, source) for error in survey.errors]
    if not (module := survey.module):
        return findings
    for name, tree in survey.trees.items():
        findings += _check_tree(tree, source, searched=name == MAIN)
    findings += strings.bare_dots(survey, source)
    findings += strings.regex_syntax(survey, module.document, source)
    findings += unused.definitions(survey, module)
    findings += unused.imports(survey, module)
    notes = [(each.where, each.text) for each in comments(module.document) if isinstance(each.where, Span)]
    return _settled(findings, notes)


def check_regex(regex: str, dialect: str = "python", flags: str = "") -> list[Finding]:
    try:
        tree = dialects.read(regex, dialect, flags)
    except PatternError as error:
        if error.pos is None:  # the dialect or the flags are wrong, not the regex
            raise
        return [_error(error, Source("<regex>", regex))]
    places = [(node.where, node) for node in walk(tree.root) if isinstance(node.where, Span)]
    if not places:
        return []
    notes = [(where, node.comment) for where, node in places if isinstance(node, Noted)]
    return _settled(_check_tree(tree, places[0][0].source, searched=True), notes)


def _check_tree(tree: Tree, source: Source, searched: bool) -> list[Finding]:
    try:
        lower(tree)  # the engine refuses a few combinations that each reader lets through
    except PatternError as error:
        return [_error(error, source)]
    return lint_tree(tree, source, searched)


def _error(error: PatternError, source: Source) -> Finding:
    where = error._where if isinstance(error._where, Span) else Span(source, 0, 0)
    message, _, fix = error.msg.partition("; ")
    return Finding(where, "error", message, fix or None)


def _settled(findings: list[Finding], notes: list[tuple[Span, str]]) -> list[Finding]:
    """In order and each once: a definition is linted again wherever it is used."""
    distinct: dict[tuple[object, ...], Finding] = {}
    for each in findings:
        kind = each.code.replace("duplicate", "unreachable")  # a duplicate is always unreachable too
        key = each.where.source.name, each.where.start, kind, each.message if kind == "error" else ""
        distinct.setdefault(key, each)
    return sorted(allowances.apply(sorted(distinct.values(), key=_position), notes), key=_position)


def _position(finding: Finding) -> tuple[str, int]:
    return finding.where.source.name, finding.where.start
