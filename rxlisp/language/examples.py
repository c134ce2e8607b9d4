"""The `test` forms of a file, as data. Running them is the job of `rxlisp test`."""

from __future__ import annotations

from typing import NamedTuple

from ..syntax.forms import Form, List, Number, String, Symbol, keyword, show, truth, written_name
from ..syntax.refusals import Report, stop
from ..tree.errors import PatternError
from ..tree.places import Place
from .hints import did_you_mean
from .meanings import Definition
from .modules import MAIN, Module
from .table import FORMS

_KINDS = [name for name, entry in FORMS.items() if entry.group == "Checks"]


class Check(NamedTuple):
    """One text. `kind` is "matches", "rejects", "finds" (see `found`) or "captures" (see `captures`)."""

    kind: str
    text: str
    where: Place
    found: tuple[str, ...] = ()
    captures: tuple[tuple[str | int, str | None], ...] = ()


class Example(NamedTuple):
    """One `test` form. Expanding `subject` gives the pattern under test, and `twins` those of `same-as`."""

    name: str
    subject: Definition
    checks: list[Check]
    where: Place
    twins: tuple[Definition, ...] = ()


def read_examples(module: Module, report: Report = stop) -> list[Example]:
    examples = []
    for form in module.test_forms:
        checks, twins = [], []
        for clause in form.items[2:]:
            try:
                if isinstance(clause, List) and keyword(clause) == "same-as":
                    twins.append(_twin(clause, module))
                else:
                    checks += _checks(clause)
            except PatternError as error:
                report(error)
        target = form.items[1]
        name = written_name(target) or show(target)
        examples.append(Example(name, _pattern(target, module), checks, form.where, tuple(twins)))
    return examples


def _pattern(form: Form, module: Module) -> Definition:
    name = written_name(form)
    if name == MAIN and len(module.definitions) == 1:
        name = module.choose().name
    return Definition("test", [], [form if name is None else Symbol(name, form.where)], module, form.where)


def _twin(clause: List, module: Module) -> Definition:
    if len(clause.items) != 2:
        raise PatternError('same-as takes one pattern, such as (regex pcre "…")', clause.where)
    return _pattern(clause.items[1], module)


def _checks(clause: Form) -> list[Check]:
    kind = keyword(clause)
    if kind not in _KINDS or not isinstance(clause, List):
        fix = did_you_mean(kind, _KINDS)
        raise PatternError(f"a test holds {', '.join(_KINDS)}, not {show(clause)}{fix}", clause.where)
    arguments = clause.items[1:]
    if not arguments:
        raise PatternError(f"{kind} needs a text; write {FORMS[kind].signature}", clause.where)
    if kind in ("matches", "rejects"):
        return [Check(kind, _text(form), form.where) for form in arguments]
    text, rest = _text(arguments[0]), arguments[1:]
    if kind == "finds":
        return [Check(kind, text, clause.where, found=tuple(map(_text, rest)))]
    return [Check(kind, text, clause.where, captures=tuple(map(_pair, rest)))]


def _text(form: Form) -> str:
    if not isinstance(form, String):
        raise PatternError(f"expected a text in double quotes, not {show(form)}", form.where)
    return form.text


def _pair(form: Form) -> tuple[str | int, str | None]:
    if isinstance(form, List) and len(form.items) == 2:
        group, value = form.items
        key = group.value if isinstance(group, Number) else written_name(group)
        if key is not None:
            return key, None if truth(value) is False else _text(value)
    raise PatternError(f'expected (name "text") or (name nil), not {show(form)}', form.where)
