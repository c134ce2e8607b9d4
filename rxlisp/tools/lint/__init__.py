"""Errors and likely mistakes, in a `.rx` file or in a regex."""

from __future__ import annotations

from collections.abc import Collection

from ... import dialects
from ...engine.compile.lowering import lower
from ...language import allowances
from ...language.hints import did_you_mean
from ...language.meanings import Definition
from ...language.modules import MAIN
from ...language.survey import Survey
from ...syntax.files import decode
from ...tree.errors import Doubt, PatternError
from ...tree.nodes import Noted, Tree
from ...tree.places import Place, Source, Span
from ...tree.walking import walk
from . import unused
from .findings import Finding
from .trees import lint_tree

_Cycles = dict[str, frozenset[Definition]]  # by the name of a recursive definition


def check_file(content: bytes, path: str, target: str | None = None) -> list[Finding]:
    try:
        source = decode(content, path)
    except PatternError as error:
        return [_error(error, Source(path, ""))]
    return check_source(source, target)


def check_source(source: Source, target: str | None = None) -> list[Finding]:
    """`target` is a dialect whose engine is to run the patterns."""
    survey = Survey(source)
    in_trees = []
    for name, tree in survey.trees.items():
        in_trees += check_tree(tree, source, searched=name == MAIN)
    if target and not survey.errors and all(each.code != "error" for each in in_trees):
        # A part may be slow alone, and harmless where it stands.
        wholes = {MAIN, *(each.name for each in survey.outermost())}
        for name, tree in survey.trees.items():
            in_trees += _slow_export(tree, source, target) if name in wholes else []
    return conclude(survey, source, in_trees)


def _slow_export(tree: Tree, source: Source, target: str) -> list[Finding]:
    from .growth import slow_export

    return slow_export(tree, source, target)


def conclude(survey: Survey, source: Source, in_trees: list[Finding]) -> list[Finding]:
    """All the findings of a file, given those of its trees."""
    findings = [_error(error, source) for error in survey.errors]
    if not (module := survey.module):
        return findings
    findings += [*in_trees, *_doubts(survey.doubts, source)]
    if not survey.errors:  # a wrong form may be the very use that seems to be missing
        findings += [*unused.definitions(survey, module), *unused.imports(survey, module)]
    called = {each.calls for each in findings}
    cycles = {name: survey.cycle_of(each) for name, each in module.definitions.items() if name in called}
    return _settled(findings, allowances.notes_in(source), cycles)


def check_regex(
    regex: str, dialect: str = "python", flags: str = "", target: str | None = None
) -> list[Finding]:
    doubts: list[Doubt] = []
    try:
        tree = dialects.read(regex, dialect, flags, on_doubt=doubts.append)
    except PatternError as error:
        if error.pos is None:  # the dialect or the flags are wrong, not the regex
            raise
        return [_error(error, Source("<regex>", regex))]
    places = [(node.where, node) for node in walk(tree.root) if isinstance(node.where, Span)]
    source = places[0][0].source if places else Source("<regex>", regex)
    notes = [(where, node.comment) for where, node in places if isinstance(node, Noted)]
    findings = [_finding(each.code, each.message, each.where, source) for each in doubts]
    findings += check_tree(tree, source, searched=True)
    if target and all(each.code != "error" for each in findings):
        findings += _slow_export(tree, source, target)
    return _settled(findings, notes, {})


def check_tree(tree: Tree, source: Source, *, searched: bool) -> list[Finding]:
    try:
        lower(tree)  # the engine refuses a few combinations that each reader lets through
    except PatternError as error:
        return [_error(error, source)]
    return lint_tree(tree, source, searched=searched)


def _error(error: PatternError, source: Source) -> Finding:
    return _finding("error", error.msg, error._where, source)


def _doubts(doubts: list[Doubt], source: Source) -> list[Finding]:
    """An imported file answers for its own."""
    own = [each for each in doubts if isinstance(each.where, Span) and each.where.source is source]
    return [_finding(each.code, each.message, each.where, source) for each in own]


def _finding(code: str, text: str, where: Place | None, source: Source) -> Finding:
    message, _, fix = text.partition("; ")
    return Finding(where if isinstance(where, Span) else Span(source, 0, 0), code, message, fix or None)


def _settled(findings: list[Finding], notes: list[tuple[Span, str]], cycles: _Cycles) -> list[Finding]:
    """Errors first, in order, and each once: a definition is linted again wherever it is used."""
    distinct: dict[tuple[object, ...], Finding] = {}
    for each in findings:
        kind = each.code.replace("duplicate", "unreachable")  # a duplicate is always unreachable too
        key = each.where.source.name, each.where.start, kind, each.message if kind == "error" else ""
        distinct.setdefault(key, each)
    kept = _without_echoes(sorted(distinct.values(), key=_position))
    silenced, idle = allowances.silence([(each.code, each.where) for each in kept], notes)
    left = _one_for_each_cycle(kept, silenced, cycles)
    if any(each.code == "error" for each in left):  # an error may hide the finding that a comment allows
        idle = [(code, where) for code, where in idle if code == "error" or code not in allowances.CODES]
    return sorted([*left, *(_unused_allowance(*each) for each in idle)], key=_position)


def _one_for_each_cycle(findings: list[Finding], silenced: Collection[int], cycles: _Cycles) -> list[Finding]:
    """Those not silenced. Definitions that lead to each other are one recursion, to report or to allow."""
    told = {cycles.get(findings[index].calls) for index in silenced}
    left = []
    for index, each in enumerate(findings):
        cycle = cycles.get(each.calls)
        if index not in silenced and not (cycle and cycle in told):
            left.append(each)
            told.add(cycle)
    return left


def _without_echoes(findings: list[Finding]) -> list[Finding]:
    """Text that was misread as a set also repeats its letters, which is no second mistake."""
    misread = [each.where for each in findings if each.code in ("text-as-set", "name-as-text", "posix-class")]

    def is_echo(where: Span) -> bool:
        return any(cause.start < where.end and where.start < cause.end for cause in misread)

    return [each for each in findings if each.code != "overlapping-set" or not is_echo(each.where)]


def _unused_allowance(code: str, where: Span) -> Finding:
    if code not in allowances.CODES:
        message = f"there is no code {code!r}{did_you_mean(code, allowances.CODES)}"
        return Finding(where, "unused-allow", message, "write the code that the finding shows")
    return Finding(where, "unused-allow", f"there is no {code} finding to allow here", "remove the comment")


def _position(finding: Finding) -> tuple[bool, str, int]:
    return finding.code != "error", finding.where.source.name, finding.where.start
