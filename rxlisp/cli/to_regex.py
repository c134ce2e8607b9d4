"""`rxlisp to-regex`: prints a pattern as a regex of some dialect, bare or as a literal to paste."""

from __future__ import annotations

import json
import shlex
from argparse import ArgumentParser, Namespace

from .. import dialects
from .console import FOUND, CommandError, report
from .patterns import add_pattern, read_tree


def configure(parser: ArgumentParser) -> None:
    add_pattern(parser, dialect_is_free=False)
    parser.add_argument(
        "--dialect",
        "--to",
        choices=dialects.DIALECTS,
        metavar="D",
        help="the dialect to write: python (the default; js with --quote js), pcre, js, lua or ulisp",
    )
    parser.add_argument("--quote", choices=_QUOTERS, help="print a literal of that language, ready to paste")


def run(args: Namespace) -> int:
    dialect = args.dialect or ("js" if args.quote == "js" else "python")
    source, flags = dialects.write(read_tree(args), dialect)
    assert isinstance(source, str), "the command line reads only text patterns"
    if dialect == "js" and args.quote in (None, "js"):
        print(f"/{source}/{flags}")
        return FOUND
    if dialect == "pcre" and flags == "u":
        source, flags = "(*UTF)(*UCP)" + source, ""
    print(_QUOTERS[args.quote](source) if args.quote else source)
    if flags:
        report(f"compile this with the flags {flags!r}")
    return FOUND


def _python_literal(source: str) -> str:
    """A raw string where one will do, so that backslashes stay single."""
    ends_in_escape = (len(source) - len(source.rstrip("\\"))) % 2
    quote = next((quote for quote in "\"'" if quote not in source), None)
    return (
        f"r{quote}{source}{quote}" if quote and source.isprintable() and not ends_in_escape else repr(source)
    )


def _json_string(source: str) -> str:
    return json.dumps(source, ensure_ascii=not source.isprintable())


def _shell_word(source: str) -> str:
    if "\0" in source:
        raise CommandError("this regex holds a NUL character, which no shell can pass to a command")
    return shlex.quote(source)


_QUOTERS = {"python": _python_literal, "js": _json_string, "json": _json_string, "shell": _shell_word}
