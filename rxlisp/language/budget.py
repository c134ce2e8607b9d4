"""Holds an expansion to the limits, and refuses a huge one before doing the work."""

from __future__ import annotations

from typing import NoReturn

from ..syntax.atoms import fewest_atoms
from ..syntax.forms import Form, List, String, bare_name, head
from ..syntax.refusals import STORED_DEPTH, TOO_DEEP, TOO_LONG, TOO_MANY
from ..tree.errors import PatternError
from ..tree.limits import MAX_DEPTH, MAX_FILE_BYTES, MAX_NODES
from ..tree.places import Place
from .meanings import Definition
from .scopes import Scope
from .table import FORMS

MAX_USES = 2 * MAX_DEPTH  # definitions and macros inside one another
_WORTH_A_FORECAST = 10_000


class Budget:
    """A `stored` pattern was within the limits when it was first compiled."""

    def __init__(self, root: Definition, stored: bool = False) -> None:
        self.max_depth = STORED_DEPTH if stored else MAX_DEPTH
        self.exhausted = False
        self._root: Definition | None = root
        self._stored = stored
        self._nodes = self._characters = self._work = 0

    def refuse(self, message: str, where: Place) -> NoReturn:
        self.exhausted = True
        raise PatternError(message, where)

    def spend(self, nodes: int, where: Place) -> None:
        self._nodes += nodes
        if self._nodes > _WORTH_A_FORECAST and not self._stored:
            self._forecast()
            if self._nodes > MAX_NODES:
                self.refuse(TOO_MANY, where)

    def spend_text(self, length: int, where: Place) -> None:
        self._characters += length
        if self._characters > _WORTH_A_FORECAST and not self._stored:
            self._forecast()
            if self._characters > MAX_FILE_BYTES:
                self.refuse(TOO_LONG, where)

    def spend_work(self, where: Place) -> None:
        """For a form handed to a macro, which may never become a node."""
        self._work += 1
        if self._work > MAX_NODES:
            self.refuse(TOO_MANY, where)

    def check_depth(self, levels: int, where: Place) -> None:
        if levels > self.max_depth:
            self.refuse(TOO_DEEP, where)

    def _forecast(self) -> None:
        root, self._root = self._root, None
        if root and _Forecast().weights(root, 0)[""] > MAX_NODES:
            self.refuse(TOO_MANY + " after expansion", root.where)


class _Forecast:
    """A lower bound on the size of an expansion, in time linear in what was written.

    A definition's size is a constant plus a multiple of each argument's. Its weights are those
    multiples by parameter, with the constant under "". What a macro makes is not known, and counts as one.
    """

    def __init__(self) -> None:
        self._known: dict[Definition, dict[str, int]] = {}

    def weights(self, definition: Definition, depth: int) -> dict[str, int]:
        if definition not in self._known:
            weights = self._known[definition] = dict.fromkeys(["", *definition.parameters], 0)
            scope = Scope(definition.home)
            for form in definition.body:
                self._add(form, 1, weights, scope, depth)
        return self._known[definition]

    def _add(self, form: Form, times: int, weights: dict[str, int], scope: Scope, depth: int) -> None:
        if weights[""] > MAX_NODES or depth > MAX_DEPTH + MAX_USES or not times:
            return
        if isinstance(form, String):
            weights[""] += times * fewest_atoms(form)
        elif (name := bare_name(form)) and name in weights:
            weights[name] += times
        elif name := name or head(form):
            weights[""] += times
            if name not in weights:
                for argument, factor in self._parts(form, name, times, weights, scope, depth):
                    self._add(argument, times * factor, weights, scope, depth + 1)

    def _parts(
        self, form: Form, name: str, times: int, weights: dict[str, int], scope: Scope, depth: int
    ) -> list[tuple[Form, int]]:
        """The arguments that will be expanded, and how often. Adds the rest of a definition's size."""
        arguments = form.items[1:] if isinstance(form, List) else []
        meaning = scope.find(name, form.where)
        if isinstance(meaning, Definition) and len(meaning.parameters) == len(arguments):
            inner = self.weights(meaning, depth + 1)
            weights[""] += times * inner[""]
            return [
                (argument, inner[each]) for argument, each in zip(arguments, meaning.parameters, strict=True)
            ]
        entry = None if meaning else FORMS.get(name.lower())
        return [(each, 1) for at, each in enumerate(arguments) if entry and entry.takes_pattern(at)]
