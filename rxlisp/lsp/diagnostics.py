"""Errors, lint and failing tests."""

from __future__ import annotations

import os
import time
from collections.abc import Hashable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..language.examples import Example, read_examples
from ..tools.lint import check_source
from ..tools.lint.findings import Finding
from ..tools.testing import run_example
from ..tree.errors import PatternError
from ..tree.places import Place, Span
from .limits import STEP_SECONDS, TESTS_SECONDS, CutOff, one_step
from .names import Index, Role
from .positions import Json
from .project import File, Project, real_path, span

ERROR, WARNING = 1, 2
_UNNECESSARY = 1  # a tag: editors fade such code
_MOST_SHOWN = 500
_MOST_REMEMBERED = 10_000
_LONGEST_MESSAGE = 2000


class Diagnosis(NamedTuple):
    diagnostics: list[Json]
    consulted: set[str]  # it holds until one of these files changes


class _Outcome(Enum):
    PASSED = auto()
    FAILED = auto()
    SLOW = auto()


# By the text of a test and of all that it uses. A failed one is run again, for its places.
_outcomes: dict[Hashable, _Outcome] = {}


def diagnose(project: Project, uri: str) -> Iterator[Diagnosis]:
    """Gives what is known before it runs any test that has changed, since that may be slow."""
    file = project.open(uri)
    findings = check_source(file.source)[:_MOST_SHOWN]
    found = [each for finding in findings if (each := _of_finding(finding, file, project))]
    if len(_outcomes) > _MOST_REMEMBERED:
        _outcomes.clear()
    tests = sorted(_sound_tests(file, project), key=lambda test: test[1] not in _outcomes)
    began, has_answered = time.monotonic(), False
    for example, key in tests:
        if key not in _outcomes and not has_answered:
            has_answered = True
            yield Diagnosis(found[:_MOST_SHOWN], project.consulted)
        if _outcomes.get(key) in (None, _Outcome.FAILED) and time.monotonic() - began > TESTS_SECONDS:
            message = f"not run: the file's tests took over {TESTS_SECONDS} s; run rxlisp test"
            found.append(diagnostic(file.range(example.subject.where), WARNING, "slow-test", message))
        else:
            found += _run(example, key, file)
    yield Diagnosis(found[:_MOST_SHOWN], project.consulted)


def diagnostic(place: Json, severity: int, code: str, message: str) -> Json:
    message = message if len(message) <= _LONGEST_MESSAGE else message[:_LONGEST_MESSAGE] + "…"
    message = message.encode("utf-8", "backslashreplace").decode()  # some editors refuse a lone surrogate
    return {"range": place, "severity": severity, "code": code, "source": "rxlisp", "message": message}


def _of_finding(finding: Finding, file: File, project: Project) -> Json | None:
    where, severity = finding.where, ERROR if finding.code == "error" else WARNING
    message = f"{finding.message}; {finding.fix}" if finding.fix else finding.message
    if project.is_damaged(where):
        return None  # it may be the mending's fault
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


def _sound_tests(file: File, project: Project) -> Iterator[tuple[Example, Hashable]]:
    """The tests that use nothing half written, each with the key to its outcome."""
    index, module = Index(), file.module
    for form, example in zip(module.test_forms, read_examples(module, lambda error: None), strict=True):
        used = index.reach(index.in_test(form, module))
        places = [span(part.where) for definition in used for part in definition.body]
        if not any(map(project.is_damaged, places)):
            headers = [(definition.name, *definition.parameters, len(definition.body)) for definition in used]
            yield example, (*headers, *(where.text for where in places))


def _run(example: Example, key: Hashable, file: File) -> list[Json]:
    failures = []
    if _outcomes.get(key) in (None, _Outcome.FAILED):
        try:
            with one_step():
                failures = run_example(example)
            _outcomes[key] = _Outcome.FAILED if failures else _Outcome.PASSED
        except PatternError:  # lint has reported it
            return []
        except (CutOff, MemoryError):
            _outcomes[key] = _Outcome.SLOW
    if _outcomes[key] is _Outcome.SLOW:
        message = f"this test was cut off after {STEP_SECONDS} s; rxlisp test runs it to its end"
        return [diagnostic(file.range(example.subject.where), WARNING, "slow-test", message)]
    return [
        diagnostic(file.range(each.where), ERROR, "failed-test", "\n".join([each.title, *each.details]))
        for each in failures
    ]
