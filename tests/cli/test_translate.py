import ast
import json
import shlex

import pytest

import rxlisp
from tests.support.cli import run


@pytest.mark.parametrize(
    "words, output",
    [
        (["a+|b"], '(or (repeat 1 nil t "a") "b")'),
        (["--short", "a+|b"], '(or (+ "a") "b")'),
        (["--short", r"-?\d"], '(seq (? "-") digit)'),
        (["--flags", "i", "ab"], '(nocase "ab")'),
        (["--dialect", "lua", "--short", "a-"], '(*? "a")'),
        (["--dialect", "js", r"/a\/./s"], '(seq "a/" any)'),
        (["/a/i"], '"/a/i"'),
    ],
)
def test_from_regex_prints_a_pattern_file(words, output):
    assert run("from-regex", *words) == (0, f"{output}\n".encode(), "")


def test_from_regex_keeps_comments_and_the_file_loads():
    result = run("from-regex", "--flags", "x", "\\d+  # the number\n[a-z]*  # its unit")
    assert "; the number" in result.out and "; its unit" in result.out
    assert rxlisp.compile(result.out).fullmatch("12cm")


@pytest.mark.parametrize(
    "words, output",
    [
        (["(+ digit)"], r"\d+"),
        (["--dialect", "js", '(nocase "x/yz")'], r"/x\/yz/iu"),
        (["--quote", "js", "(+ digit)"], r"/\p{Nd}+/u"),
        (["--dialect", "pcre", '(+ "[a-c]")'], "[a-c]+"),
        (["--dialect", "pcre", "(+ digit)"], r"(*UTF)(*UCP)\d+"),
        (["--dialect", "lua", "--quote", "js", '"%d%."'], '"%d%."'),
        (["-E", "--from", "js", r"/^a$/"], r"^a\Z"),
        (["-E", "--from", "lua", "--dialect", "js", "%d-%."], r"/\d*?\./u"),
        (["-E", "--flags", "m", "--dialect", "pcre", "a$"], "(?m)a$"),
        (["--quote", "go", '(+ "%d")'], r"`\d+`"),
        (["--quote", "ruby", "(+ hex)"], r"'\h+'"),
        (["--quote", "java", '(+ "%d")'], r'"\\d+"'),
        (["-E", "--from", "ruby", "--dialect", "go", r"/\Aa./m"], "(?s)^a."),
        (["--no-captures", "-E", r"(a)(b)\2"], r"a(b)\1"),
        (["--quote", "python", "(+ digit)"], r'r"\d+"'),
    ],
)
def test_to_regex_prints_a_regex_that_stands_alone(words, output):
    assert run("to-regex", *words) == (0, f"{output}\n".encode(), "")


READ_BACK = {
    "python": ast.literal_eval,
    "js": json.loads,
    "json": json.loads,
    "shell": lambda w: shlex.split(w)[0],
}


@pytest.mark.parametrize("quote", READ_BACK)
@pytest.mark.parametrize("dialect", ["python", "lua"])
@pytest.mark.parametrize("text", ["a b", "it's", '"', "'\"", "a\\", "$`!\n", "é😀\u2028"])
def test_a_quoted_regex_reads_back_as_the_regex(text, dialect, quote):
    result = run("to-regex", "--dialect", dialect, "--quote", quote, rxlisp.dumps(["lit", text]))
    assert READ_BACK[quote](result.out) == rxlisp.to_regex(["lit", text], dialect).source


def test_flags_that_a_string_cannot_hold_are_reported():
    result = run("to-regex", "--dialect", "js", "--quote", "json", "(+ any)")
    assert result == (0, b'".+"\n', "rxlisp: compile this with the flags 'su'\n")


@pytest.mark.parametrize(
    "words, message",
    [
        (["from-regex", "a(b"], "missing )"),
        (["from-regex", "--flags", "q", "a"], "'q'"),
        (["from-regex", "--dialect", "perl", "a"], "pcre"),
        (["to-regex", "--dialect", "lua", '(+ "ab")'], "cannot write this 'repeat' in lua"),
        (["to-regex", "--from", "js", '"a"'], "-E"),
        (["to-regex", "--dialect", "lua", "--quote", "shell", r'"\0"'], "NUL"),
    ],
)
def test_an_error_is_a_message_and_no_output(words, message):
    result = run(*words)
    assert (result.status, result.out) == (2, "")
    assert message in result.err
