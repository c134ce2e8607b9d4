"""Holds an expansion to the limits, and refuses a huge one before doing the work."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NoReturn

from ..syntax.atoms import fewest_nodes
from ..syntax.forms import Form, List, String, bare_name, head
from ..syntax.refusals import STORED_DEPTH, TOO_LONG, TOO_MANY
from ..tree.errors import PatternError
from ..tree.limits import MAX_DEPTH, MAX_FILE_BYTES, MAX_NODES
from ..tree.places import Place
from ..tree.walking import deeper, run
from .meanings import Definition
from .scopes import Scope
from .table import FORMS

MAX_USES = 2 * MAX_DEPTH  # definitions and macros inside one another
_WORTH_A_FORECAST = 10_000
_WORTH_MEASURING = 32
_A_CROWDED_STRING = 4


class Budget:
    """A `stored` pattern was within the limits when it was first compiled."""

    def __init__(self, root: Definition, stored: bool = False) -> None:
        self.max_depth = STORED_DEPTH if stored else MAX_DEPTH
        self.exhausted = False
        self.nodes = 0
        self.multiplies = False  # whether the tree may be much larger than what was written
        self.copies: dict[Form, int] = {}  # of each use that a macro's result holds more than once
        self._measured: dict[Form, int] = {}
        self._root, self._stored = root, stored
        self._characters = self.work = 0
        self._next_forecast = _WORTH_A_FORECAST
        self._measured_at_forecast = -1

    def refuse(self, message: str, where: Place) -> NoReturn:
        self.exhausted = True
        raise PatternError(message, where)

    def spend(self, nodes: int, where: Place) -> None:
        self.nodes += nodes
        if self.nodes > self._next_forecast and not self._stored:
            if self.nodes > MAX_NODES:
                self.refuse(TOO_MANY, where)
            self._next_forecast = min(2 * self.nodes, MAX_NODES)
            if self.multiplies or nodes > _A_CROWDED_STRING:
                self._forecast()

    def spend_text(self, length: int, where: Place) -> None:
        self._characters += length
        if self._characters > MAX_FILE_BYTES and not self._stored:
            self.refuse(TOO_LONG, where)
        if length > _WORTH_A_FORECAST and self._measured_at_forecast < 0 and not self._stored:
            self._forecast()

    def measure(self, form: Form, nodes: int) -> None:
        """Notes a size for the next forecast, which cannot see into macros and regexes."""
        if nodes > _WORTH_MEASURING:
            self._measured[form] = nodes

    def expect(self, nodes: int, where: Place) -> None:
        """For nodes that are sure to be made."""
        if nodes > MAX_NODES:
            self.refuse(f"{TOO_MANY} after expansion", where)

    def spend_work(self, forms: int, where: Place) -> None:
        """For forms handed to a macro, which may never become nodes."""
        self.work += forms
        if self.work > MAX_NODES:
            self.refuse(TOO_MANY, where)

    def _forecast(self) -> None:
        if len(self._measured) > self._measured_at_forecast:
            self._measured_at_forecast = len(self._measured)
            self.exhausted = True  # unless the check returns
            check_sizes([self._root], self._measured)
            self.exhausted = False


def check_sizes(definitions: Iterable[Definition], measured: dict[Form, int]) -> None:
    """Refuses the first definition that is sure to expand beyond the limit."""
    forecast = _Forecast(measured)
    for definition in definitions:
        if run(forecast.weights(definition))[""] > MAX_NODES:
            raise PatternError(f"{TOO_MANY} after expansion", definition.where)


class _Forecast:
    """A lower bound on the size of an expansion, in time linear in what was written.

    A definition's size is a constant plus a multiple of each argument's. Its weights are those multiples
    by parameter, with the constant under "". A macro or a regex counts as one until it has been measured.
    """

    def __init__(self, measured: dict[Form, int]) -> None:
        self._measured = measured
        self._known: dict[Definition, dict[str, int]] = {}
        self._finite: set[Definition] = set()  # those that are weighed, and lead to no recursion
        self._recursive: set[Definition] = set()

    async def weights(self, definition: Definition) -> dict[str, int]:
        if definition in self._known:
            return self._known[definition]
        weights = self._known[definition] = dict.fromkeys(["", *definition.parameters], 0)
        pending = [(form, 1) for form in reversed(definition.body)]
        while pending and weights[""] <= MAX_NODES:
            form, times = pending.pop()
            if form in self._measured:
                weights[""] += times * self._measured[form]
            elif isinstance(form, String):
                weights[""] += times * fewest_nodes(form)
            elif (name := bare_name(form)) and name in weights:
                weights[name] += times
            elif name := name or head(form):
                arguments = form.items[1:] if isinstance(form, List) else []
                own, factors = await self._shape(name, arguments, definition)
                weights[""] += times * own
                for argument, factor in zip(reversed(arguments), reversed(factors), strict=True):
                    if factor:
                        pending.append((argument, min(times * factor, MAX_NODES + 1)))
        if definition not in self._recursive:
            self._finite.add(definition)
        return weights

    async def _shape(self, name: str, arguments: list[Form], inside: Definition) -> tuple[int, list[int]]:
        """A form's size without its arguments, and how often each of those is expanded."""
        try:
            meaning = Scope(inside.home).find(name, inside.where)
        except PatternError:  # an ambiguous name, which expansion will report in its place
            meaning = None
        if isinstance(meaning, Definition) and len(meaning.parameters) == len(arguments):
            inner = await deeper(self.weights(meaning))
            if meaning not in self._finite:  # the use may become a call
                self._recursive.add(inside)
                return 1, [0] * len(arguments)
            return 1 + inner[""], [inner[parameter] for parameter in meaning.parameters]
        entry = None if meaning else FORMS.get(name.lower())
        if entry and entry.role(0) == "s":  # a string in a set is one node, whatever it holds
            strings = [isinstance(each, String) for each in arguments]
            return 1 + sum(strings), [not is_string for is_string in strings]
        return 1, [bool(entry and entry.takes_pattern(index)) for index in range(len(arguments))]
