"""`--gitignore`: what git's ignore files say of a folder's entries. pathspec reads their patterns."""

from __future__ import annotations

import os
from collections.abc import Callable

from pathspec.patterns.gitignore.spec import GitIgnoreSpecPattern

from .. import dialects
from ..api.classes import Pattern
from ..api.expanded import pattern_of
from ..api.pattern_set import PatternSet
from ..tree.errors import PatternError

_Report = Callable[[OSError], object]
# For files and for folders, last line first. A key is the line's number and whether it ignores.
_Rules = tuple[PatternSet[tuple[int, bool]], ...]

# With this, pathspec's regexes also match what is inside a folder. Git judges each entry on its own.
_OR_INSIDE = "(?:(?P<ps_d>/)|$)"


class Ignores:
    """Of one folder. The nearest ignore file that speaks of an entry decides, by its last such line."""

    def __init__(self, files: list[tuple[str, _Rules]], report: _Report) -> None:
        self._files = files  # each after the way from its folder to this one
        self._report = report

    @classmethod
    def around(cls, folder: str, report: _Report) -> Ignores:
        """The folders above count too, up to the root of the repository, if there is one."""
        way = [os.path.realpath(folder)]
        while not _is_root(way[-1]) and (parent := os.path.dirname(way[-1])) != way[-1]:
            way.append(parent)
        ignores = cls([], report)
        for each in reversed(way if _is_root(way[-1]) else way[:1]):
            ignores = ignores.inside(each)
        return ignores

    def inside(self, folder: str) -> Ignores:
        """Of a folder in this one."""
        if _is_root(folder):  # the rules of an outer repository stop here
            outer = [("", self._read(os.path.join(folder, ".git", "info", "exclude")))]
        else:
            outer = [(f"{way}{os.path.basename(folder)}/", rules) for way, rules in self._files]
        files = [("", self._read(os.path.join(folder, ".gitignore"))), *outer]
        return Ignores([file for file in files if file[1]], self._report)

    def skip(self, name: str, is_folder: bool) -> bool:
        if name == ".git":
            return True
        for way, rules in self._files:
            if found := rules[is_folder].first(way + name):
                return found[0][1]
        return False

    def _read(self, path: str) -> _Rules:
        try:
            with open(path, "rb") as file:
                lines = file.read().removeprefix(b"\xef\xbb\xbf").splitlines()
        except (FileNotFoundError, NotADirectoryError):
            return ()
        except OSError as error:
            self._report(error)
            return ()
        for_files, for_folders = {}, {}
        for number, line in reversed([*enumerate(map(os.fsdecode, lines))]):
            needs_folder = line.rstrip(" ").endswith("/")
            if rule := _read_rule(line.rstrip(" ")[:-1] if needs_folder else line):
                ignores, pattern = rule
                for_folders[number, ignores] = pattern
                if not needs_folder:
                    for_files[number, ignores] = pattern
        return PatternSet(for_files), PatternSet(for_folders)


def _read_rule(line: str) -> tuple[bool, Pattern] | None:
    """None for a comment, and for an invalid line, which in git matches nothing."""
    try:
        regex, ignores = GitIgnoreSpecPattern.pattern_to_regex(line)
        if regex is None:
            return None
        tree = dialects.read(regex.replace(_OR_INSIDE, r"\Z"), "python", "s", on_doubt=lambda doubt: None)
    except (ValueError, PatternError):
        return None
    return bool(ignores), pattern_of(tree)


def _is_root(folder: str) -> bool:
    return os.path.exists(os.path.join(folder, ".git"))
