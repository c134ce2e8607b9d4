"""Errors, lint and failing tests."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..language.examples import Example
from ..tools.lint.findings import Finding
from ..tools.testing import run_example
from ..tree.errors import PatternError
from ..tree.places import Place, Span
from . import limits
from .checking import MOST_REMEMBERED, Check, fingerprint
from .limits import CutOff, one_step
from .names import Index, Role
from .positions import Json
from .project import File, Project, real_path, span

ERROR, WARNING = 1, 2
_UNNECESSARY = 1  # a tag: editors fade such code
_MOST_SHOWN = 500
_LONGEST_MESSAGE = 2000


class Diagnosis(NamedTuple):
    diagnostics: list[Json]
    consulted: set[str]  # it holds until one of these files changes


class _Outcome(Enum):
    PASSED = auto()
    SLOW = auto()


# By fingerprint. A test that failed is not here: it is run again, for its places.
_outcomes: dict[int, _Outcome] = {}


def diagnose(project: Project, uri: str) -> Iterator[Diagnosis]:
    """First without the tests, which may be slow."""
    file = project.open(uri)
    check = Check(file.source)
    # A mended part gets only the reason why it did not read. Anything else may be the mending's fault.
    findings = [Finding(span(fault._where), "error", fault.msg) for fault in project.faults()]
    findings += [finding for finding in check.findings if not project.is_damaged(finding.where)]
    found = [_of_finding(finding, file, project) for finding in findings[:_MOST_SHOWN]]
    yield Diagnosis(found, project.consulted)
    if len(_outcomes) > MOST_REMEMBERED:
        _outcomes.clear()
    began = time.process_time()
    for example, key in _sound_tests(check, project):
        if key not in _outcomes and time.process_time() - began > limits.TESTS_SECONDS:
            message = f"not run: the file's tests took over {limits.TESTS_SECONDS} s; run rxlisp test"
            found.append(diagnostic(file.range(example.subject.where), WARNING, "slow-test", message))
        else:
            found += _run(example, key, file)
    yield Diagnosis(found[:_MOST_SHOWN], project.consulted)


def diagnostic(place: Json, severity: int, code: str, message: str) -> Json:
    message = message if len(message) <= _LONGEST_MESSAGE else message[:_LONGEST_MESSAGE] + "…"
    message = message.encode("utf-8", "backslashreplace").decode()  # some editors refuse a lone surrogate
    return {"range": place, "severity": severity, "code": code, "source": "rxlisp", "message": message}


def _of_finding(finding: Finding, file: File, project: Project) -> Json:
    where, severity = finding.where, ERROR if finding.code == "error" else WARNING
    message = f"{finding.message}; {finding.fix}" if finding.fix else finding.message
    if where.source.name == file.path:
        shown = diagnostic(file.range(where), severity, finding.code, message)
        return shown | {"tags": [_UNNECESSARY]} if finding.code.startswith("unused-") else shown
    there = f"in {os.path.basename(where.source.name)}:{where.line}:{where.column}: {message}"
    shown = diagnostic(file.range(_import_of(where, file)), severity, finding.code, there)
    if location := project.location(where):
        shown["relatedInformation"] = [{"location": location, "message": shown["message"]}]
    return shown


def _import_of(where: Span, file: File) -> Place:
    """The import that leads to another file."""
    wanted = real_path(where.source.name)
    for each in file.module.imports:
        if any(module.path and real_path(module.path) == wanted for module in each.module.reachable()):
            return each.where
    failed = (name for name in Index().in_file(file.module) if name.role is Role.FILE and not name.target)
    return next((name.form.where for name in failed), Span(file.source, 0, 0))


def _sound_tests(check: Check, project: Project) -> Iterator[tuple[Example, int]]:
    """The tests that use nothing half written, each with its fingerprint."""
    if not (module := check.module):
        return
    for form, example in zip(module.test_forms, check.examples, strict=False):
        reach = check.index.reach(check.index.in_test(form, module), example.subject)
        if project.is_sound(reach):
            yield example, fingerprint(reach)


def _run(example: Example, key: int, file: File) -> list[Json]:
    failures = []
    if key not in _outcomes:
        try:
            with one_step():
                failures = run_example(example)
        except PatternError:  # lint has reported it
            return []
        except (CutOff, MemoryError):
            _outcomes[key] = _Outcome.SLOW
    if not failures and _outcomes.setdefault(key, _Outcome.PASSED) is _Outcome.SLOW:
        message = f"this test was cut off after {limits.STEP_SECONDS} s; rxlisp test runs it to its end"
        return [diagnostic(file.range(example.subject.where), WARNING, "slow-test", message)]
    return [
        diagnostic(file.range(each.where), ERROR, "failed-test", "\n".join([each.title, *each.details]))
        for each in failures
    ]
