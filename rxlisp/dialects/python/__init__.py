"""The regexes of Python's `re`."""

import sys

FLAGS = "aiLmsux" + ("t" if sys.version_info < (3, 13) else "")


def ends_with_lone_backslash(text: str) -> bool:
    return (len(text) - len(text.rstrip("\\"))) % 2 == 1


def quote(text: str) -> str:
    """A raw string where one will do, so that backslashes stay single."""
    mark = next((mark for mark in "\"'" if mark not in text), None)
    can_be_raw = mark and text.isprintable() and not ends_with_lone_backslash(text)
    return f"r{mark}{text}{mark}" if can_be_raw else repr(text)
