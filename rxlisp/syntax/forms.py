"""S-expressions that remember where they were written. Text and host data are both read into these."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..tree.errors import PatternError
from ..tree.nodes import Tree
from ..tree.places import Place, Span
from .strings import quote, source_offsets

MAX_DIGITS = 100
DELIMITERS = frozenset(' \t\n\r\f\v()[]";\\')
CURLY_QUOTES = frozenset("“”„‟‘’‚‛«»″＂")

_TRUTHS = {"t": True, "#t": True, "nil": False, "#f": False}
_SHOWN_WIDTH = 100


class Form:
    __slots__ = ("where",)

    where: Place

    def spelling(self) -> str:
        """How a form other than a list is written."""
        raise NotImplementedError


class Symbol(Form):
    """A name. `t` and `nil` are symbols too: see `truth`."""

    __slots__ = ("name",)

    def __init__(self, name: str, where: Place) -> None:
        self.name = name
        self.where = where

    def spelling(self) -> str:
        return self.name if is_symbol(self.name) else quote(self.name)


class Number(Form):
    __slots__ = ("value",)

    def __init__(self, value: int, where: Place) -> None:
        self.value = value
        self.where = where

    def spelling(self) -> str:
        return str(self.value)


class String(Form):
    """`text` has its backslash escapes decoded."""

    __slots__ = ("text", "_offsets")

    def __init__(self, text: str, where: Place) -> None:
        self.text = text
        self.where = where
        self._offsets: Sequence[int] = ()

    def spelling(self) -> str:
        return quote(self.text)

    def place(self, start: int, end: int) -> Place:
        """Where `text[start:end]` was written."""
        where = self.where
        if not isinstance(where, Span) or where.source.text[where.start] != '"':
            return where
        if not self._offsets:
            self._offsets = source_offsets(where.text[1:-1])
        first, last = (self._offsets[min(at, len(self._offsets) - 1)] for at in (start, end))
        return Span(where.source, where.start + 1 + first, where.start + 1 + last)


class ExactString(String):
    """Where a pattern is expected, it is exact text, as in `lit`."""

    __slots__ = ()


class BrokenString(String):
    """One with a bad escape, which `error` has reported. What it was meant to match is unknown."""

    __slots__ = ("error",)

    error: PatternError


class Comment(Form):
    """`text` includes the `;`, or the `#|` and `|#`."""

    __slots__ = ("text",)

    def __init__(self, text: str, where: Place) -> None:
        self.text = text
        self.where = where

    def spelling(self) -> str:
        return self.text


class Compiled(Form):
    """A compiled pattern that the host put in a list."""

    __slots__ = ("tree",)

    def __init__(self, tree: Tree, where: Place) -> None:
        self.tree = tree
        self.where = where

    def spelling(self) -> str:
        return "#<pattern>"


class List(Form):
    """`pieces` is everything between the parentheses; `items` leaves out the comments."""

    __slots__ = ("items", "pieces")

    def __init__(self, pieces: list[Form], where: Place) -> None:
        items = [piece for piece in pieces if type(piece) is not Comment]
        self.items = pieces if len(items) == len(pieces) else items
        self.pieces = pieces
        self.where = where


class Quoted(List):
    """`(quote x)`, written `'x`."""

    __slots__ = ()

    def __init__(self, form: Form, where: Place) -> None:
        super().__init__([Symbol("quote", where), form], where)


class Tagged(Form):
    """A form to which a later stage has attached something. It is written as the form itself is."""

    __slots__ = ("form",)

    form: Form


def head(form: Form) -> str | None:
    """The name that a list starts with."""
    if isinstance(form, List) and form.items:
        first = form.items[0]
        if isinstance(first, Symbol):
            return first.name
        if isinstance(first, String):
            return first.text
    return None


def keyword(form: Form) -> str:
    """`head` in lower case, or the empty string."""
    return (head(form) or "").lower()


def bare_name(form: Form) -> str | None:
    """The name in `digit`, or in `(digit)`, which is how data writes it."""
    if isinstance(form, Symbol):
        return form.name
    return head(form) if isinstance(form, List) and len(form.items) == 1 else None


def unquoted(form: Form) -> Form:
    while isinstance(form, List) and len(form.items) == 2 and keyword(form) == "quote":
        form = form.items[1]
    return form


def written_name(form: Form) -> str | None:
    """The name in `tag`, `'tag`, `"tag"` or `(tag)`."""
    form = unquoted(form)
    return form.text if isinstance(form, String) else bare_name(form)


def truth(form: Form) -> bool | None:
    """True for `t` and `#t`; False for `nil`, `#f` and `()`; None for any other form."""
    if isinstance(form, Symbol):
        return _TRUTHS.get(form.name.lower())
    return False if isinstance(form, List) and not form.items else None


def is_number(token: str) -> bool:
    digits = token[1:] if token[:1] in ("+", "-") else token
    return digits.isascii() and digits.isdigit()


def is_symbol(name: str) -> bool:
    """Whether `name`, written as it is, reads back as a symbol."""
    return (
        name.isprintable()
        and DELIMITERS.isdisjoint(name)
        and CURLY_QUOTES.isdisjoint(name)
        and not (name == "" or name.startswith(("'", "#|")) or is_number(name))
    )


def is_name(name: str) -> bool:
    """Whether `name` reads back as a symbol other than `t` and `nil`."""
    return is_symbol(name) and name.lower() not in _TRUTHS


def _tokens(form: Form) -> Iterator[str]:
    pending: list[Form | str] = [form]
    while pending:
        part = pending.pop()
        if isinstance(part, Tagged):
            pending.append(part.form)
        elif isinstance(part, Quoted):
            pending += [part.items[1], "'"]
        elif isinstance(part, List):
            spaced = [each for item in reversed(part.items) for each in (" ", item)]
            pending += [")", *spaced[1:], "("]
        else:
            yield part if isinstance(part, str) else part.spelling()


def flat_text(form: Form) -> str:
    """A form's text on one line, without its comments."""
    return "".join(_tokens(form))


def show(form: Form) -> str:
    """The start of a form's text, for a message."""
    text = ""
    for token in _tokens(form):
        text += token
        if len(text) > _SHOWN_WIDTH:
            return text[:_SHOWN_WIDTH] + "..."
    return text
