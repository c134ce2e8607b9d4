"""Reads JSON with the grammar in json.rx.

$ echo '{"sizes": [1, 2.5]}' | python examples/json_values.py
{'sizes': [1, 2.5]}
"""

import sys
from pathlib import Path
from typing import Any

import rxlisp

JSON = rxlisp.load(Path(__file__).with_name("json.rx"))
ESCAPE = rxlisp.compile(r'(or (+ "\\u" (capture unit (= 4 hex))) (seq "\\" (capture letter any)))')
LETTERS = {"b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}
CONSTANTS = {"true": True, "false": False, "null": None}


def loads(text: str) -> Any:
    """As `json.loads`. Bad JSON raises `rxlisp.Mismatch`."""
    return value_of(JSON.parse(text))


def value_of(record: dict[str, Any]) -> Any:
    """Just one field of a value's record is set."""
    kind, found = next(field for field in record.items() if field[1] is not None)
    match kind:
        case "object":
            return {unescaped(member["key"]): value_of(member["value"]) for member in found["members"]}
        case "array":
            return [value_of(item) for item in found["items"]]
        case "string":
            return unescaped(found)
        case "constant":
            return CONSTANTS[found]
    return found


def unescaped(text: str) -> str:
    return ESCAPE.sub(meaning_of, text)


def meaning_of(escape: "rxlisp.Match[str]") -> str:
    if letter := escape["letter"]:
        return LETTERS.get(letter, letter)
    # A character beyond U+FFFF takes two escapes, so a run of them is decoded together.
    return bytes.fromhex("".join(escape.captures("unit"))).decode("utf-16-be", "surrogatepass")


if __name__ == "__main__":
    try:
        print(loads(sys.stdin.read()))
    except rxlisp.Mismatch as mismatch:
        sys.exit(str(mismatch))
