"""JSON that fits on a line for any reader: written from a value, or laid out for lines/json.c to fill in."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from json import JSONEncoder

_encode = JSONEncoder(ensure_ascii=False, check_circular=False).encode
# Strict parsers refuse lone surrogates, and some readers of lines break at the other three.
_REPAIRS = dict.fromkeys(range(0xD800, 0xE000), "\ufffd") | {
    code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)
}

# What a field writes: nothing; its capture's text; the file's label; the line's number; the capture's ends.
NOTHING, STRING, LABEL, LINE, START, END = range(6)

# The bytes before it, its kind, its capture as in `Registers.names`, and how many fields after it are inside
# it. Where the capture is unset, `null` stands for them all.
Field = tuple[bytes, int, int, int]


def to_json(value: object, on_replacement: Callable[[], object] = lambda: None) -> str:
    text = _encode(value)
    if text.isascii():
        return text
    repaired = text.translate(_REPAIRS)
    if repaired.count("\ufffd") > text.count("\ufffd"):
        on_replacement()
    return repaired


def fields_of_match(names: Sequence[str | None], references: Mapping[str, int]) -> tuple[Field, ...]:
    """For `--json`."""
    captures = {
        name or str(number): references[name] if name else number for number, name in enumerate(names, 1)
    }
    return (
        (b'{"path": ', LABEL, 0, 0),
        (b', "line": ', LINE, 0, 0),
        (b', "start": ', START, 0, 0),
        (b', "end": ', END, 0, 0),
        (b', "text": ', STRING, 0, 0),
        (b', "captures": {', NOTHING, 0, 0),
        *((_key(key, index), STRING, captures[key], 0) for index, key in enumerate(captures)),
        (b"}}\n", NOTHING, 0, 0),
    )


def _key(name: str, index: int) -> bytes:
    return f"{', ' if index else ''}{to_json(name)}: ".encode()
