"""The C reader of common regexes gives the pattern that the dialect's parser does, or gives up."""

import gc
import re
import subprocess
import sys
from random import Random

import pytest

from rxlisp.api.classes import native
from rxlisp.re._patterns import compile_common
from tests.re.pygments_regexes import all_regexes, lexer_classes
from tests.re.test_unicode import cased_characters, every_character
from tests.support.common_regexes import is_read_alike
from tests.support.python_regexes import Generator

pytestmark = pytest.mark.skipif(not native, reason="the extension was not built")

SCRAPS = [*"[[]]^$.--&|()()\\\\ #\n{},*+?0178abdxAZzBk:é"]
SCRAPS += [
    "(?",
    "(?i",
    "(?-x:",
    "(?<=",
    "(?!",
    "(?P<a>",
    "(?P=a)",
    "(?(1)",
    "(?(a)",
    "(?#",
    "(?>",
    "(?u",
    "(?a",
]
SCRAPS += [r"\x41", r"\u00e9", r"\1", r"\w", "(a)", "{2}", "{1,2}"]
FLAGS = [0, 0, int(re.X), int(re.I), int(re.M | re.S), int(re.A | re.I), int(re.U)]


def share_read_alike(cases):
    return sum(is_read_alike(*case) for case in cases) / len(cases)


@pytest.mark.parametrize("count", [2000, pytest.param(30_000, marks=pytest.mark.long)])
def test_random_regexes_are_read_alike(count):
    assert share_read_alike([Generator(Random(seed)).case() for seed in range(count)]) > 0.5


@pytest.mark.parametrize("count", [5000, pytest.param(150_000, marks=pytest.mark.long)])
def test_scraps_of_syntax_are_read_alike(count):
    random = Random(0)
    cases = []
    for _ in range(count):
        regex = "".join(random.choices(SCRAPS, k=random.randint(1, 7)))
        texts = [regex, "".join(random.choices("aaAbk1 \n{}éÉ-", k=8))]
        if random.random() < 0.2:
            regex, *texts = [text.encode("latin-1") for text in (regex, *texts)]
        cases.append((regex, random.choice(FLAGS), texts))
    assert share_read_alike(cases) > 0.1


@pytest.mark.long
def test_nearly_all_real_regexes_take_the_fast_path():
    cases = [(regex, flags, [regex]) for regex, flags in all_regexes(lexer_classes()[::5])]
    assert share_read_alike(cases) > 0.995


@pytest.mark.parametrize(
    "regex",
    [
        *[r"x(?ai:[_a-z]\w*)y", r"(?a)\w(?u:\w)", r"(?a-i:ab)+", r"(?i)(?a:(.)\1)", r"(?i)(.)\1", r"(?a:)"],
        *[
            r"(x)?(?(1)é|y)",
            r"(?P<é>x)?(?(é)é)",
            r"x(?#a\))+",
            "(?x)x # a\\\n y\n+",
            r"x{,}",
            r"x{}",
            r"x{1,",
        ],
        *[r"\0\07\101[\1\b]", r"(?<=x|é)(?<!ab|cd).", r"[]x][^]x][x-]", r"[--a][&&]", r"(?m)^(?s:.)$"],
    ],
)
def test_rarer_syntax_takes_the_fast_path(regex):
    assert is_read_alike(regex, 0, ["xéÉ xxy\nxKy xaBy aAbAb x{} x{1, \0\aA\b ]a- a&"])


@pytest.mark.parametrize("flags", [0, re.A, re.I, re.A | re.I])
@pytest.mark.parametrize(
    "regex", [r"\d", r"\W", r"\s", r"[^\W\d]", r"[\S\n]", ".", "[^a-z]", "[µ-ſ]", "[Ā-\uffff]", r"[^\s\S]"]
)
def test_a_class_has_the_members_that_it_has_in_re(regex, flags):
    patterns = compile_common(f"{regex}+", int(flags)), re.compile(f"{regex}+", flags)
    ours, theirs = [[run.span() for run in pattern.finditer(every_character())] for pattern in patterns]
    assert ours == theirs


@pytest.mark.parametrize("flags", [int(re.I), int(re.I | re.A)])
def test_each_character_has_the_partners_that_it_has_in_re(flags):
    twice = compile_common(r"(.)\1", flags)
    for char in cased_characters():
        partners = compile_common(re.escape(char), flags).findall(cased_characters())
        assert partners == re.findall(re.escape(char), cased_characters(), flags), ascii(char)
        for pair in [char + other for other in {*partners, char.lower()[0], char.upper()[0]}]:
            assert bool(twice.fullmatch(pair)) == bool(re.fullmatch(r"(.)\1", pair, flags)), ascii(pair)


def test_the_flags_of_a_pattern_may_be_any_number():
    assert compile_common("a", 1 << 70) is compile_common("a", -1) is None


def test_a_pattern_outlives_all_else_that_was_made_with_it():
    pattern = compile_common(r"(?i)(?P<n>[\w-]+)(?P=n)", 0)
    del pattern._stages.core
    gc.collect()
    assert pattern.search(" é-É-")["n"] == "é-"


def test_a_common_regex_imports_no_parser_and_no_tree():
    code = r"import sys, rxlisp.re; rxlisp.re.sub(r'(?i)(?<!a)(\w+)[^,]', r'\1', 'ab'); print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "rxlisp.re" in output.split()
    assert not {"rxlisp.dialects", "rxlisp.tree.nodes", "rxlisp.chars.charset"} & set(output.split())


def test_a_finalizer_at_exit_can_be_the_first_to_need_unicode():
    script = r"""
import os
from rxlisp import re
class Last:
    def __del__(self, write=os.write, sub=re.sub):
        write(1, sub(r"(?i)(\w)\xe9\d", r"<\1>", "a\xc91").encode())
last = Last()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("<a>", "")
