"""The regexes of Ruby, whose engine is Onigmo."""

FLAGS = "imxou"
CALLS_CAPTURE = True  # a call sets its group, and those inside it


def quote(text: str) -> str:
    """In single quotes, where a backslash is special only before another, or before a quote."""
    following = [*text[1:], "'"]
    marks = [
        "\\" * (char == "'" or (char == "\\" and after in "\\'"))
        for char, after in zip(text, following, strict=False)
    ]
    return "'" + "".join(mark + char for mark, char in zip(marks, text, strict=True)) + "'"


def split_literal(text: str, flags: str) -> tuple[str, str]:
    """Ruby ends a literal at the first slash that is not escaped, even inside a set."""
    at = 1
    while at < len(text) and text[at] != "/":
        at += 2 if text[at] == "\\" else 1
    if text.startswith("/") and 1 < at < len(text) and set(pasted := text[at + 1 :]) <= set(FLAGS):
        return text[1:at], pasted + flags
    return text, flags
