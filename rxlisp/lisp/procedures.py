"""The procedures that `install` adds. Each takes and gives the host's own kinds of value."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ..api.classes import Match
from ..api.environment import Environment
from ..api.pattern import Pattern
from .cache import PatternCache
from .errors import call_host
from .host import Host
from .misreadings import Examiner


class Procedures:
    """Each method `rx_some_name` is the procedure `rx-some-name`."""

    def __init__(self, host: Host, environment: Environment, call: Callable[..., Any]) -> None:
        self._host, self._environment, self._call = host, environment, partial(call_host, call)
        self._to_form = Examiner(host, environment).to_form
        self._compile = PatternCache(host, environment, self._to_form).compile

    def by_name(self) -> dict[str, Callable[..., Any]]:
        return {name.replace("_", "-"): getattr(self, name) for name in dir(self) if name.startswith("rx_")}

    def rx_compile(self, pattern: Any) -> Pattern:
        """A compiled pattern."""
        return self._compile(pattern)

    def rx_match(self, pattern: Any, text: Any) -> Any:
        """A match of the whole text, or false."""
        return self._compile(pattern).fullmatch(self._host.text(text)) or self._host.false

    def rx_search(self, pattern: Any, text: Any) -> Any:
        """The first match in the text, or false."""
        return self._compile(pattern).search(self._host.text(text)) or self._host.false

    def rx_search_all(self, pattern: Any, text: Any) -> Any:
        """A list of every match in the text."""
        return self._host.from_list(list(self._compile(pattern).finditer(self._host.text(text))))

    def rx_all(self, pattern: Any, text: Any) -> Any:
        """A list of the whole text of every match."""
        return self._strings([match[0] for match in self._compile(pattern).finditer(self._host.text(text))])

    def rx_split(self, pattern: Any, text: Any) -> Any:
        """A list of the strings between the matches."""
        compiled = self._compile(pattern)
        return self._strings(compiled.split(self._host.text(text))[:: compiled.groups + 1])

    def rx_replace(self, pattern: Any, replacement: Any, text: Any) -> Any:
        """The text with each match replaced by a string, or by what a procedure gives for the match."""
        host = self._host
        plain = host.text(replacement)

        def replace(match: Match) -> Any:
            new = plain if isinstance(plain, (str, bytes)) else host.text(self._call(replacement, match))
            if not isinstance(new, (str, bytes)):
                raise TypeError(f"rx-replace: the procedure must give a string, not {new!r}")
            return new

        return host.from_text(self._compile(pattern).sub(replace, host.text(text)))

    def rx_group(self, match: Any, name: Any = 0) -> Any:
        """A capture's text, or false if it is unset."""
        capture = self._capture("rx-group", match, name)
        return self._string_or_false(match[capture])

    def rx_span(self, match: Any, name: Any = 0) -> Any:
        """A list of a capture's start and end, or false if it is unset."""
        capture = self._capture("rx-span", match, name)
        host, span = self._host, match.span(capture)
        return host.false if span[0] < 0 else host.from_list(list(map(host.from_number, span)))

    def rx_captures(self, match: Any) -> Any:
        """An association list from each capture's name, or else its number, to its text or false."""
        host, names = self._host, _checked("rx-captures", match).re._tree.names
        keys = dict.fromkeys(name or number for number, name in enumerate(names, 1))
        labels = [host.from_name(key) if isinstance(key, str) else host.from_number(key) for key in keys]
        texts = [self._string_or_false(match[key]) for key in keys]
        return host.from_list(list(map(host.from_entry, labels, texts)))

    def rx_record(self, match: Any) -> Any:
        """The match's record, as nested association lists."""
        return self._host.from_record(_checked("rx-record", match).record())

    def rx_define(self, name: Any, pattern: Any) -> Any:
        """Names a pattern. `name` may be a list of the name and its parameters."""
        target = self._host.to_form(name)
        self._environment.define(
            target, self._to_form(pattern, target[1:] if isinstance(target, list) else ())
        )
        return name

    def rx_define_form(self, name: Any, procedure: Any) -> Any:
        """Adds a macro: `procedure` is given a form's arguments as data, and gives a form."""
        host = self._host
        self._environment.define_form(
            host.name(name), lambda *forms: self._to_form(self._call(procedure, *map(host.from_form, forms)))
        )
        return name

    def rx_from_regex(self, regex: Any, dialect: Any = None, flags: Any = "") -> Any:
        """The pattern for a regex, or for an `rx` form of Emacs, as data."""
        from ..api.translate import from_regex

        host = self._host
        is_form = host.is_list(regex)
        name = host.name(dialect) if dialect is not None else "rx" if is_form else "python"
        if is_form and name == "rx":
            from .rx_forms import rx_text

            source = rx_text(host, regex)
        else:
            source = host.name(regex) if name == "rx" else host.text(regex)
        return host.from_form(from_regex(source, name, host.name(flags)))

    def rx_to_regex(self, pattern: Any, dialect: Any = "python") -> Any:
        """A list of a regex's source and its flags."""
        from ..api.translate import to_regex

        regex = to_regex(self._compile(pattern), self._host.name(dialect))
        return self._strings([regex.source, regex.flags])

    def _strings(self, texts: list[Any]) -> Any:
        return self._host.from_list([self._host.from_text(text) for text in texts])

    def _string_or_false(self, text: Any) -> Any:
        return self._host.false if text is None else self._host.from_text(text)

    def _capture(self, procedure: str, match: Any, name: Any) -> Any:
        """The key of a capture that the match's pattern has."""
        pattern, key = _checked(procedure, match).re, self._host.name(name)
        if not (key in pattern.groupindex if isinstance(key, str) else key in range(pattern.groups + 1)):
            raise IndexError(f"{procedure}: the pattern has no capture {key}")
        return key


def _checked(procedure: str, match: Any) -> Match:
    if not isinstance(match, Match):
        raise TypeError(f"{procedure}: expected a match, not {match!r}")
    return match
