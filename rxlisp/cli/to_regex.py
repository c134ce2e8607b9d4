"""`rxlisp to-regex`: prints a pattern as a regex of some dialect, bare or as a literal to paste."""

from __future__ import annotations

import json
import shlex
from argparse import ArgumentParser, Namespace

from .. import dialects
from ..tools.lint.growth import export_warning
from .console import FOUND, CommandError, report, warn
from .patterns import DEFAULT_DIALECT, DIALECT_LIST, add_pattern, read_tree


def configure(parser: ArgumentParser) -> None:
    add_pattern(parser, dialect_is_free=False)
    described = f"the dialect to write: {DIALECT_LIST}, or the one that --quote names"
    parser.add_argument("--dialect", "--to", choices=dialects.DIALECTS, metavar="D", help=described)
    parser.add_argument("--quote", choices=_QUOTERS, help="print a literal of that language, ready to paste")
    parser.add_argument(
        "--no-captures",
        dest="captures",
        action="store_false",
        help="drop each capture that nothing refers to",
    )


def run(args: Namespace) -> int:
    dialect = args.dialect or (args.quote if args.quote in dialects.DIALECTS else DEFAULT_DIALECT)
    tree = read_tree(args)
    source, flags = dialects.write(tree, dialect, captures=args.captures)
    assert isinstance(source, str), "the command line reads only text patterns"
    named = dialects.named(dialect)
    text, flags = named.with_flags(source, flags, in_string=args.quote not in (None, dialect))
    is_literal = args.quote == dialect and text != source  # as JavaScript's /…/ is
    print(_QUOTERS[args.quote](text) if args.quote and not is_literal else text)
    if flags:
        report(f"compile this with the flags {flags!r}")
    if warning := export_warning(tree, dialect):
        warn(warning)
    return FOUND


def _json_string(source: str) -> str:
    return json.dumps(source, ensure_ascii=not source.isprintable())


def _shell_word(source: str) -> str:
    if "\0" in source:
        raise CommandError("this regex holds a NUL character, which no shell can pass to a command")
    return shlex.quote(source)


_QUOTERS = {dialect.name: quote for dialect in dialects.REGISTRY if (quote := dialect.quote)}
_QUOTERS |= {"json": _json_string, "shell": _shell_word}
