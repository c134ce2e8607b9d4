"""The regex strings of Emacs."""

FLAGS = "i"

# A word or symbol edge is read as a `Use` of this and its name in `rx`. No definition's name has a space.
EDGE = "Emacs's "

_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": r"\n", "\t": r"\t", "\r": r"\r", "\f": r"\f", "\x1b": r"\e"}


def quote(text: str) -> str:
    """A Lisp string."""
    return '"' + "".join([_ESCAPES.get(char) or _spelled(char) for char in text]) + '"'


def _spelled(char: str) -> str:
    if char.isprintable():
        return char
    code = ord(char)  # beyond ASCII, an octal or hex escape would be a raw byte
    return f"\\{code:03o}" if code < 0x80 else f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
