"""JSON that fits on a line for any reader: written from a value, or laid out for lines/json.c to fill in."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from json import JSONEncoder

from ..api.classes import Match
from .inputs import Inputs

_encode = JSONEncoder(ensure_ascii=False, check_circular=False, allow_nan=False).encode
# Strict parsers refuse lone surrogates, and some readers of lines break at the other three.
_REPAIRS = dict.fromkeys(range(0xD800, 0xE000), "\ufffd") | {
    code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)
}

# What a field writes: nothing; its capture's text; the file's label; the line's number; the capture's ends;
# the match's record, unless that is so unusual that the host must.
NOTHING, STRING, LABEL, LINE, START, END, RECORD = range(7)

# The bytes before it, its kind, and its capture as in `Registers.names`. An unset capture gives `null`.
Field = tuple[bytes, int, int]
FIELDS_OF_RECORD = ((b"", RECORD, 0),)


def to_json(value: object, on_replacement: Callable[[], object] = lambda: None) -> str:
    try:
        text = _encode(value)
    except RecursionError:
        text = _encode_deep(value)
    if text.isascii():
        return text
    repaired = text.translate(_REPAIRS)
    if repaired.count("\ufffd") > text.count("\ufffd"):
        on_replacement()
    return repaired


def _encode_deep(value: object) -> str:
    pieces = []
    pending: list[tuple[str, object]] = [("", value)]  # `...` is no value
    while pending:
        before, value = pending.pop()
        if isinstance(value, dict):
            opener, items, closer = "{", [(f"{_encode(key)}: ", item) for key, item in value.items()], "}"
        elif isinstance(value, list):
            opener, items, closer = "[", [("", item) for item in value], "]"
        else:
            pieces.append(before if value is ... else before + _encode(value))
            continue
        pieces.append(before + opener)
        inside = [((", " if index else "") + key, item) for index, (key, item) in enumerate(items)]
        pending += [(closer, ...), *reversed(inside)]
    return "".join(pieces)


def record_line(
    match: Match, files: Inputs, number: int, rule: str | None = None, timeout: float | None = None
) -> str:
    """A record that cannot be written is reported, with the number of its line, and the search goes on."""
    try:
        record = match.record(timeout=timeout)
        return to_json(record if rule is None else {"rule": rule, **record}, files.warn_of_replacement) + "\n"
    except ValueError as error:
        files.fail(f"{files.name}:{number}: {error}")
        return ""


def fields_of_match(names: Sequence[str | None], references: Mapping[str, int]) -> tuple[Field, ...]:
    """For `--json`."""
    captures = {
        name or str(number): references[name] if name else number for number, name in enumerate(names, 1)
    }
    return (
        (b'{"path": ', LABEL, 0),
        (b', "line": ', LINE, 0),
        (b', "start": ', START, 0),
        (b', "end": ', END, 0),
        (b', "text": ', STRING, 0),
        (b', "captures": {', NOTHING, 0),
        *((_key(key, index), STRING, captures[key]) for index, key in enumerate(captures)),
        (b"}}\n", NOTHING, 0),
    )


def _key(name: str, index: int) -> bytes:
    return f"{', ' if index else ''}{to_json(name)}: ".encode()
