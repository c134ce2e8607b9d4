"""The regexes of `java.util.regex`."""

FLAGS = "idmsuxU"


def quote(text: str) -> str:
    """In ASCII, so that it means the same whatever encoding the compiler assumes."""
    import json

    return json.dumps(text)
