"""The fast path of `rxlisp.re` gives just what the dialect's parser does, or gives up."""

import re
import subprocess
import sys
import warnings
from random import Random

import pytest

from rxlisp.re import _strict_parser
from rxlisp.re._reader import read_common
from rxlisp.tree.nodes import SetOperation
from rxlisp.tree.walking import walk
from tests.re.pygments_regexes import all_regexes, lexer_classes
from tests.support.python_regexes import Generator


@pytest.fixture(autouse=True)
def parser_keeps_no_comments(monkeypatch):
    monkeypatch.setattr(_strict_parser._Parser, "add_comment", lambda self, comment: None)


def described(tree, flags):
    nodes = [*walk(tree.root)]
    nodes += [item for node in nodes if isinstance(node, SetOperation) for item in node.items]
    places = [node.where and (node.where.start, node.where.end, node.where.source.text) for node in nodes]
    return tree.root, tree.names, tree.binary, flags, places


def share_read_alike(cases):
    taken = 0
    for regex, flags in cases:
        try:
            quick = read_common(regex, flags)
        except (ValueError, IndexError):
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert described(*quick) == described(*_strict_parser.parse(regex, flags)), (regex, flags)
        taken += 1
    return taken / len(cases)


@pytest.mark.parametrize("count", [2000, pytest.param(40_000, marks=pytest.mark.long)])
def test_random_regexes_are_read_alike(count):
    assert share_read_alike([Generator(Random(seed)).case()[:2] for seed in range(count)]) > 0.4


@pytest.mark.parametrize("count", [5000, pytest.param(150_000, marks=pytest.mark.long)])
def test_scraps_of_syntax_are_read_alike(count):
    random = Random(0)
    scraps = [
        *"[[]]^--&|()\\\\ #\n{},*+?01adx:",
        "(?",
        "(?i",
        "(?-x:",
        "(?<=",
        "(?P<a>",
        "(?P=a)",
        r"\x41",
        "(a)",
    ]
    regexes = ["".join(random.choices(scraps, k=random.randint(1, 7))) for _ in range(count)]
    assert share_read_alike([(regex, random.choice([0, int(re.VERBOSE)])) for regex in regexes]) > 0.1


@pytest.mark.long
def test_nearly_all_real_regexes_take_the_fast_path():
    assert share_read_alike(all_regexes(lexer_classes()[::5])) > 0.97


def test_a_common_regex_does_not_import_the_dialects():
    code = r"import sys, rxlisp.re; rxlisp.re.compile(r'(?i)(?<!a)(\w+)[^,]'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "rxlisp.re._reader" in modules and "rxlisp.dialects" not in modules


def test_a_group_that_turns_on_ascii_is_read_alike():
    regexes = [r"(?a:\w)", r"x(?ai:[_a-z]\w*)y", r"(?a:a(?a:b))c", r"(?a-i:ab)+", r"(?a:)"]
    cases = [(regex, flags) for regex in regexes for flags in (0, re.I, re.A, re.I | re.U)]
    cases += [(regex.encode(), 0) for regex in regexes]
    assert share_read_alike([(regex, int(flags)) for regex, flags in cases]) == 1
