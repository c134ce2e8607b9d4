"""The regexes of JavaScript."""

FLAGS = "dgimsuvy"


def quote(text: str) -> str:
    import json

    return json.dumps(text, ensure_ascii=not text.isprintable())


def with_flags(source: str, flags: str, *, in_string: bool) -> tuple[str, str]:
    return (source, flags) if in_string else (f"/{source}/{flags}", "")


def split_literal(text: str, flags: str) -> tuple[str, str]:
    end = _closing_slash(text) if text.startswith("/") else -1
    if end > 1 and set(pasted := text[end + 1 :]) <= set(FLAGS):
        return text[1:end], pasted + "".join(flag for flag in flags if flag not in pasted)
    return text, flags


def _closing_slash(literal: str) -> int:
    """Where JavaScript ends the literal: at the first slash outside a class and not escaped. Else -1."""
    escaped = in_class = False
    for at, char in enumerate(literal[1:], 1):
        if escaped or char == "\\":
            escaped = not escaped
        elif char in "[]":
            in_class = char == "["
        elif char == "/" and not in_class:
            return at
    return -1
