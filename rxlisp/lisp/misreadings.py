"""Signs that a host's data is being read wrongly, since `install` was not told of one of its kinds."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

from ..api.environment import Environment
from ..language.meanings import Macro
from ..language.table import FORMS
from ..syntax.data import Literal, is_host_symbol
from ..syntax.strings import quote
from ..tree.classes import NAMES
from ..tree.errors import PatternWarning, warn
from .host import Host, Kind

_MAL_KEYWORD = "\u029e"  # mal's keywords are strings that start with this
_PYTHON_LITERAL = r"""(?s)\((['"]).*\1\)"""  # as Hissp quotes a string
_SYMBOLS = (
    "{0} is read as text, not as a name, since nothing tells this host's symbols from its strings; give "
    "install their classes as symbol= and string=, such as symbol=str with a subclass of str for strings, "
    "or write [{0}] for the name and (lit {0}) for the text"
)


def warn_if_words(value: Any, splice: str = "unquote-splicing") -> None:
    """For a value that stands as a form in a host that has symbols."""
    if not (isinstance(value, (list, tuple)) and value and all(map(_is_string, value))):
        return
    if not any("%" in item or "[" in item for item in value[1:]):  # those would show that it is a pattern
        cause = f"the string {quote(value[0])} starts a list, so it is read as the name of a form"
        warn(PatternWarning(f"{cause}; put in a list's items with {splice}, or start a form with a symbol"))


def _is_string(value: Any) -> bool:
    return isinstance(value, str) and not is_host_symbol(value)


class Examiner:
    def __init__(self, host: Host, environment: Environment) -> None:
        self._host, self._environment = host, environment
        self._has_symbols = host.atoms[Kind.SYMBOL].cls is not None  # or one has been seen

    def to_form(self, value: Any, parameters: Collection[Any] = ()) -> Any:
        """`Host.to_form`, with a warning of each kind of misreading."""
        form = self._host.to_form(value)
        doubts: dict[str, str] = {}  # the first for each keyword of `install`
        if is_host_symbol(form):
            self._has_symbols = True
        elif isinstance(form, str):
            self._examine(form, doubts, parameters, may_be_symbol=not self._has_symbols)
        lists, seen = [form] if isinstance(form, list) else [], {id(form)}
        for items in lists:
            if not items:
                continue
            by_symbol = is_host_symbol(items[0])
            self._has_symbols |= by_symbol
            entry = FORMS.get(items[0].lower()) if isinstance(items[0], str) else None
            for index, item in enumerate(items[1:]):
                is_pattern = entry is None or entry.takes_pattern(index) or entry.role(index) == "s"
                if isinstance(item, list) and id(item) not in seen:
                    seen.add(id(item))
                    lists.append(item)
                    if by_symbol and is_pattern and self._makes_no_such_lists():
                        warn_if_words(item)
                elif _is_string(item):
                    may_be_symbol = is_pattern and not self._has_symbols and type(item) is type(items[0])
                    self._examine(item, doubts, parameters, may_be_symbol=may_be_symbol)
                    if may_be_symbol and item in NAMES:
                        items[index + 1] = Literal(item)  # the same text, without the compiler's own warning
        for message in doubts.values():
            warn(PatternWarning(message))
        return form

    def _makes_no_such_lists(self) -> bool:
        """With no way to make a symbol, we ourselves give a macro `digit` as `["digit"]`."""
        meanings = self._environment._names.meanings.values()
        return bool(self._host.make_symbol) or not any(isinstance(each, Macro) for each in meanings)

    def _examine(
        self, text: str, doubts: dict[str, str], parameters: Collection[Any], *, may_be_symbol: bool
    ) -> None:
        host, cls = self._host, type(text)
        shown = quote(text[:40])
        is_name = (
            (text in FORMS and FORMS[text].bare)
            or text in parameters
            or text in self._environment._names.names()
        )
        if may_be_symbol and is_name:
            doubts.setdefault("symbol", _SYMBOLS.format(shown))
        elif isinstance(text, Literal) or (cls is not str and host.kinds[cls] is Kind.STRING):
            return
        elif (
            re.search("(?i)keyword|^kw", cls.__name__)
            or text.startswith(_MAL_KEYWORD)
            or (may_be_symbol and text[:1] == ":" and text[1:] in NAMES)
        ):
            doubts.setdefault("keyword", _undescribed(shown, "a keyword", "keyword= and keyword_name="))
        elif re.search("(?i)char", cls.__name__):
            doubts.setdefault("character", _undescribed(shown, "a character", "character="))
        elif (
            not host.atoms[Kind.LITERAL].test
            and not self._has_symbols
            and re.fullmatch(_PYTHON_LITERAL, text)
        ):
            doubts.setdefault(
                "literal", _undescribed(shown, "the code for a string", "literal= and literal_text=")
            )


def _undescribed(shown: str, kind: str, keywords: str) -> str:
    return f"{shown} looks like {kind}, but is read as a string of a pattern; give install {keywords}"
