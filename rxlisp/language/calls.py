"""One form being expanded, and the ways to read its arguments."""

from __future__ import annotations

from collections.abc import Coroutine, Sequence
from typing import TYPE_CHECKING, Any

from ..syntax.forms import Form, Number, String, bare_name, show, truth, written_name
from ..tree.errors import Doubt, PatternError
from ..tree.limits import MAX_COUNT, MAX_DEPTH
from ..tree.nodes import Node
from ..tree.places import Place
from .hints import did_you_mean
from .meanings import Definition
from .scopes import Scope

if TYPE_CHECKING:
    from .expander import Expander

# A node that needs others first is a coroutine, which the expander runs off Python's stack.
Expansion = Coroutine[Any, Any, Node]


class Call:
    __slots__ = ("expander", "name", "arguments", "scope", "where")

    def __init__(self, expander: Expander, name: str, arguments: list[Form], scope: Scope, where: Place):
        self.expander, self.name, self.arguments = expander, name, arguments
        self.scope, self.where = scope, where

    def body(self, first: int = 0) -> Expansion:
        """The arguments from `first` on, as an implicit `seq`."""
        return self.expander.body(self.arguments[first:], self.scope, self.where)

    def pattern(self, form: Form) -> Expansion:
        return self.expander.body([form], self.scope, self.where)

    def value(self, form: Form) -> Form:
        """What an argument comes to, through parameters and definitions such as `(define width 4)`."""
        value, scope = self.scope.resolve(form)
        for _ in range(MAX_DEPTH):
            name = bare_name(value)
            found = None if name is None else scope.find(name, value.where)
            if not isinstance(found, Definition) or found.parameters or len(found.body) != 1:
                break
            self.expander.used.add(found)
            value, scope = found.body[0], Scope(found.home)
        return value

    def doubt(self, code: str, message: str, where: Place | None = None) -> None:
        self.expander.doubts.append(Doubt(code, message, where or self.where))

    def wrong(self, value: Form, expected: str) -> PatternError:
        return PatternError(f"{self.name} expects {expected} here, not {show(value)}", value.where)

    def count(self, form: Form) -> int:
        value = self.value(form)
        if not isinstance(value, Number) or value.value < 0:
            raise self.wrong(value, "a count of 0 or more")
        if value.value > MAX_COUNT:
            raise PatternError(f"the count is too large: the limit is {MAX_COUNT:,}", value.where)
        return value.value

    def flag(self, form: Form) -> bool:
        value = self.value(form)
        if (answer := truth(value)) is None:
            error = self.wrong(value, "t (greedy) or nil (lazy)")
            raise PatternError(f"{error.msg}; (? x), (* x), (+ x) and (** m n x) need neither", value.where)
        return answer

    def string(self, form: Form) -> String:
        value = self.value(form)
        if not isinstance(value, String):
            raise self.wrong(value, "a string")
        self.expander.check_text(value)
        return value

    def char(self, form: Form) -> str:
        string = self.string(form)
        if len(string.text) != 1:
            raise self.wrong(string, "a string of one character")
        return string.text

    def choice(self, form: Form, choices: Sequence[str]) -> str:
        value, _ = self.scope.resolve(form)
        word = (written_name(value) or "").lower()
        if word not in choices:
            error = self.wrong(value, f"one of {', '.join(choices)}")
            raise PatternError(error.msg + did_you_mean(word, choices), value.where)
        return word
