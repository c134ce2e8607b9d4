"""`--include`, `--exclude` and `--exclude-dir`, by GNU grep's rules."""

from __future__ import annotations

from ..api.expanded import pattern_of
from ..tree import nodes
from ..tree.nodes import CharClass, Members, Node, Range, Seq, Text, Tree, Union

_ANY = nodes.Complement(())

# Each two characters are the ends of a range.
_POSIX_CLASSES = {
    "alnum": "09AZaz",
    "alpha": "AZaz",
    "blank": "\t\t  ",
    "cntrl": "\0\x1f\x7f\x7f",
    "digit": "09",
    "graph": "!~",
    "lower": "az",
    "print": " ~",
    "punct": "!/:@[`{~",
    "space": "\t\r  ",
    "upper": "AZ",
    "xdigit": "09AFaf",
}


class Globs:
    """The last glob that matches decides. If none does, a file is skipped if the first is an `include`."""

    def __init__(self, globs: list[tuple[str, str]]) -> None:
        for_files = [(kind == "exclude", glob) for kind, glob in globs if kind != "exclude-dir"]
        for_folders = [(True, glob.rstrip("/") or glob) for kind, glob in globs if kind == "exclude-dir"]
        self._skips_other_files = bool(for_files) and not for_files[0][0]
        self._tests = [
            [(skips, pattern_of(Tree(_read_glob(glob))).fullmatch) for skips, glob in reversed(each)]
            for each in (for_files, for_folders)
        ]

    def skip(self, name: str, is_folder: bool) -> bool:
        for skips, matches in self._tests[is_folder]:
            if matches(name):
                return skips
        return self._skips_other_files and not is_folder

    def skip_operand(self, path: str, is_folder: bool) -> bool:
        """Here a glob may match the whole path, or all that follows one of its slashes."""
        tails = [path, *(path[at + 1 :] for at, char in enumerate(path) if char == "/")]
        verdicts = (skips for skips, matches in self._tests[is_folder] if any(map(matches, tails)))
        return next(verdicts, self._skips_other_files and not is_folder)


def _read_glob(glob: str) -> Node:
    items: list[Node] = []
    at = 0
    while at < len(glob):
        if glob[at] in "*?":
            items.append(_ANY if glob[at] == "?" else nodes.Repeat(0, None, greedy=True, body=_ANY))
            at += 1
        elif glob[at] == "[" and (bracket := _read_bracket(glob, at + 1)):
            items.append(bracket[0])
            at = bracket[1]
        else:
            char, at = _read_char(glob, at)
            items.append(Text(char))
    return Seq(items)


def _read_char(glob: str, at: int) -> tuple[str, int]:
    at += glob[at] == "\\" and at + 1 < len(glob)
    return glob[at], at + 1


def _read_bracket(glob: str, at: int) -> tuple[CharClass, int] | None:
    """None if it is never closed, and so is plain text."""
    is_negated = glob.startswith(("!", "^"), at)
    first = at = at + is_negated
    items: list[CharClass] = []
    while at < len(glob):
        if glob[at] == "]" and at > first:
            return nodes.Complement(items) if is_negated else Union(items), at + 1
        if name := next((name for name in _POSIX_CLASSES if glob.startswith(f"[:{name}:]", at)), None):
            items += map(Range, _POSIX_CLASSES[name][::2], _POSIX_CLASSES[name][1::2])
            at += len(f"[:{name}:]")
            continue
        low, at = _read_char(glob, at)
        if glob.startswith("-", at) and glob[at + 1 : at + 2] not in ("]", ""):
            high, at = _read_char(glob, at + 1)
            items += [Range(low, high)] if low <= high else []
        else:
            items.append(Members(low))
    return None
