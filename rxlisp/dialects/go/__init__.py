"""The regexes of Go's `regexp`, whose syntax is RE2's."""

FLAGS = "imsU"


def quote(text: str) -> str:
    """A raw string where one will do, so that backslashes stay single."""
    if text.isprintable() and "`" not in text:
        return f"`{text}`"
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(char if char.isprintable() else f"\\U{ord(char):08x}" for char in escaped) + '"'
