"""What `rxlisp grep` looks for: PATTERN, or in its place `-e`, `-f` or `--rules`."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, Namespace

from ..grep import coding
from ..grep.query import Query
from ..tree.nodes import Text, Tree
from . import patterns
from .arguments import PATTERN_OPTIONS, InOrder
from .console import CommandError, warn


def add_query(parser: ArgumentParser) -> None:
    patterns.add_pattern(parser)
    add = parser.add_argument_group("other patterns").add_argument
    add("--extended-regexp", dest="is_regex", action="store_true", help="the same as -E")
    add("-F", "--fixed-strings", action="store_true", help="each line of PATTERN is plain text")
    for names, metavar, job in (
        (("-e", "--regexp"), "PATTERN", "one of several patterns; it may start with a dash"),
        (("-f", "--file"), "FILE", "a pattern on each line; - is standard input"),
        (("--rules",), "FILE.rx", "search for all the file's rules, and name those that match"),
    ):
        add(*names, dest=PATTERN_OPTIONS, metavar=metavar, action=InOrder, const=names[0], help=job)


def read_query(args: Namespace) -> Query:
    given = getattr(args, PATTERN_OPTIONS) or [("", args.pattern)]
    if args.fixed_strings and (args.is_regex or args.regex_dialect or args.regex_flags):
        raise CommandError("-F takes plain text, and -E a regex; give only one")
    if any(option == "--rules" for option, _ in given):
        return _read_rules(given, args)
    trees: list[Tree] = []
    for option, value in given:
        if option == "-f":
            trees += _read_file(value, args)
        else:
            trees += [
                _read(word, args)
                for word in (value.split("\n") if _is_list(option, value, args) else [value])
            ]
    return Query(trees)


def _is_list(option: str, value: str, args: Namespace) -> bool:
    """In GNU grep a newline parts patterns. So it does here, where it can have no other use."""
    if args.multiline:
        return False
    is_verbose = "x" in args.regex_flags or re.search(r"\(\?[a-zA-Z]*x", value) if "\n" in value else False
    return bool(args.fixed_strings or (option == "-e" and args.is_regex and not is_verbose))


def _read(word: str, args: Namespace) -> Tree:
    if args.fixed_strings:
        return Tree(Text(coding.as_text(word)), names=())
    return patterns.read_tree(Namespace(**vars(args) | {"pattern": word}))


def _read_file(path: str, args: Namespace) -> list[Tree]:
    if path == "-":
        data = sys.stdin.buffer.read() if sys.stdin else b""
    else:
        with open(path, "rb") as file:
            data = file.read()
    mark = coding.mark_of(data)
    text = coding.Decoder(coding.MARKS.get(mark, coding.UTF8)).decode(data[len(mark) :], final=True)
    lines = (
        (text if args.keep_cr else text.replace("\r\n", "\n")).removesuffix("\n").split("\n") if text else []
    )
    if "\r" in text and "\n" not in text and not args.keep_cr:
        warn(f"{path}: its lines end with CR alone, so it is one pattern; tr '\\r' '\\n' converts it")
    takes_forms = not (args.fixed_strings or args.is_regex)
    trees = []
    for number, line in enumerate(lines, 1):
        if takes_forms and line.lstrip()[:1] in ("", ";"):
            continue
        try:
            trees.append(_read(line, args))
        except (re.error, CommandError) as error:
            advice = "\n-f reads a pattern from each line; give a .rx file as PATTERN, or to --rules"
            raise CommandError(f"{path}:{number}: {error}{advice * path.endswith('.rx')}") from None
    return trees


def _read_rules(given: list[tuple[str, str]], args: Namespace) -> Query:
    from ..api.rules import load_rules

    if any(option != "--rules" for option, _ in given) or args.is_regex or args.fixed_strings:
        raise CommandError("--rules takes the place of other patterns; leave out -e, -f, -E and -F")
    rules = [rule for _, path in given for rule in load_rules(path, None, binary=False).items()]
    if args.records:
        from ..analysis.records import Shapes

        for name, tree in rules:
            if "rule" in Shapes(tree.root).top:
                raise CommandError(
                    f'a record gives the name of its rule as "rule"; rename that capture in {name}'
                )
    return Query([tree for _, tree in rules], [name for name, _ in rules])
