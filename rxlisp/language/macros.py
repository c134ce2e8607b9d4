"""Calling a macro: its arguments go out as nested lists, and its result comes back as a form."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..syntax.data import Adopter, Literal, check_size
from ..syntax.forms import ExactString, Form, List, Number, String, Symbol, bare_name, flat_text, head, truth
from ..syntax.refusals import TOO_DEEP, TOO_LONG
from ..tree.errors import PatternError
from ..tree.limits import MAX_DEPTH, MAX_FILE_BYTES
from ..tree.places import Place
from ..tree.walking import deeper, run
from .calls import Call
from .meanings import Macro
from .scopes import Bound, Scope
from .table import FORMS, NAME_ROLES

# Beyond this many forms, what a macro repeats is converted once, or doubling would take long to refuse.
_WORTH_SHARING = 1000
_EXPANDED = ("x", "s", "yes", "no")


class MacroStopped(Exception):
    """Carries a macro's StopIteration out of the coroutines, which would turn it into a RuntimeError."""


def apply_derived(macro: Macro, call: Call) -> tuple[str, list[Form]]:
    """The name and arguments of the core form that one of our own macros makes.

    Only `number` looks at its arguments, so the others are spared the trip through nested lists.
    """
    arguments: list[object] = list(call.arguments)
    if macro.name == "number":
        for index, form in enumerate(call.arguments):
            if not isinstance(value := call.value(form), Number):
                raise call.wrong(value, "a whole number")
            arguments[index] = value.value
    name, *items = _run(macro, arguments, call.where)
    convert = _Result().convert
    return name, [item if isinstance(item, Form) else convert(item, call.where) for item in items]


def apply_hosts(macro: Macro, call: Call) -> Form:
    trip = _RoundTrip(call)
    result = _run(macro, trip.arguments(), call.where)
    if result is None or isinstance(result, bool):
        raise PatternError(f"the macro {macro.name!r} returned {result}, not a form", call.where)
    try:
        check_size(result)
    except PatternError as error:
        raise PatternError(f"in the result of {macro.name!r}, {error.msg}", call.where) from None
    expansion = trip.convert(result, call.where)
    call.expander.budget.copies.update(_copied_uses(expansion, call.scope))
    return expansion


def _copied_uses(expansion: Form, scope: Scope) -> dict[Form, int]:
    """The uses of macros and definitions that are sure to be expanded more than once, and how often."""
    uses: list[Form] = []
    pending = [expansion]
    while pending:
        written = pending.pop()
        form, home = scope.resolve(written) if isinstance(written, Bound) else (written, scope)
        if not isinstance(form, List) or len(form.items) < 2:
            continue
        name = head(form) or ""
        if name not in FORMS or name in home.names.names():
            uses.append(written)
        else:
            pending += [each for at, each in enumerate(form.items[1:]) if FORMS[name].role(at) in _EXPANDED]
    texts = {use: flat_text(use) for use in set(uses)} if len(set(uses)) > 1 else dict.fromkeys(uses, "")
    counts = Counter(map(texts.get, uses))
    return {use: counts[text] for use, text in texts.items() if counts[text] > 1}


def _run(macro: Macro, arguments: list[object], where: Place) -> Any:
    try:
        return macro.function(*arguments)
    except PatternError as error:
        if error._where is None:  # the macro refused its arguments, and cannot know where they are
            PatternError.__init__(error, error.msg, where)
        raise
    except StopIteration as error:
        raise MacroStopped(error) from None
    except TypeError as error:
        if error.__traceback__ and error.__traceback__.tb_next:
            raise  # from inside the function, which therefore took its arguments
        raise PatternError(f"wrong arguments for {macro.name!r}: {error}", where) from None


class _Result(Adopter):
    """Whatever a macro makes is placed where the macro was used."""

    def place_of(self, data: Sequence[object], outer: Place) -> Place:
        return outer


class _RoundTrip(_Result):
    """Knows the lists that it gave out when they come back, so they keep their place and their scope."""

    def __init__(self, call: Call) -> None:
        self._call = call
        self._given: dict[int, tuple[object, Place, Scope]] = {}  # holding each list keeps its id unique
        self._large: dict[tuple[Form, Scope], tuple[object, int]] = {}  # with the number of forms in each
        self._returned: dict[int, Form] = {}

    def arguments(self) -> list[object]:
        call, budget = self._call, self._call.expander.budget
        if len(call.arguments) <= _WORTH_SHARING:
            return [run(self.export(form, call.scope, 0)) for form in call.arguments]
        exported = {}
        for form, times in Counter(call.arguments).items():
            spent = budget.work
            exported[form] = run(self.export(form, call.scope, 0))
            budget.spend_work((times - 1) * (budget.work - spent), call.where)
        return [exported[form] for form in call.arguments]

    async def export(self, form: Form, scope: Scope, depth: int, *, as_name: bool = False) -> object:
        """What `loads` would give for `form`, with parameters filled in."""
        form, scope = scope.resolve(form)
        budget = self._call.expander.budget
        spent = budget.work
        known, size = self._large.get((form, scope), (None, 1))
        budget.spend_work(size, self._call.where)
        if known is not None:
            return known
        if depth > MAX_DEPTH:
            raise PatternError(TOO_DEEP, self._call.where)
        if isinstance(form, String):
            if len(form.text) > MAX_FILE_BYTES:
                budget.refuse(TOO_LONG, self._call.where)
            return Literal(form.text) if isinstance(form, ExactString) else form.text
        if isinstance(form, Number):
            return form.value
        if (answer := truth(form)) is not None:
            return answer or None
        data: list[object]
        if (name := bare_name(form)) is not None:
            if as_name and isinstance(form, Symbol):
                return name
            data = [name]
        elif isinstance(form, List):
            entry = FORMS.get((head(form) or "").lower())
            data = [head(form) or await deeper(self.export(form.items[0], scope, depth + 1))]
            for index, item in enumerate(form.items[1:]):
                is_name = bool(entry and entry.role(index) in NAME_ROLES)
                data.append(await deeper(self.export(item, scope, depth + 1, as_name=is_name)))
        else:
            return form
        self._given[id(data)] = data, form.where, scope
        if (size := budget.work - spent) > _WORTH_SHARING:
            self._large[form, scope] = data, size
        return data

    async def convert_each(self, items: Sequence[object], where: Place) -> list[Form]:
        if len(items) <= _WORTH_SHARING:
            return await super().convert_each(items, where)
        distinct = dict(zip(map(id, items), items, strict=True))
        forms = dict(zip(distinct, await super().convert_each([*distinct.values()], where), strict=True))
        return [forms[id(item)] for item in items]

    async def convert_list(self, data: Any, outer: Place) -> Form:
        if id(data) not in self._given:
            return await super().convert_list(data, outer)
        if id(data) not in self._returned:
            _, where, scope = self._given[id(data)]
            self._returned[id(data)] = Bound(await super().convert_list(data, where), scope)
        return self._returned[id(data)]
