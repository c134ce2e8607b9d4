"""What `rxlisp.re` promises beyond CPython's own tests."""

import copy
import pickle
import re as stdlib
import subprocess
import sys
import warnings

import pytest

import rxlisp
from rxlisp import re


def test_has_every_public_name_of_re():
    names = {name for name, value in vars(stdlib).items() if name[0] != "_" and type(value) is not type(sys)}
    assert {name for name in names if not hasattr(re, name)} == set()
    assert re.__all__ == stdlib.__all__


def test_flags_and_errors_mix_with_those_of_re():
    assert re.compile("a", stdlib.I | re.M).flags == stdlib.compile("a", stdlib.I | stdlib.M).flags
    with pytest.raises(stdlib.error):
        re.compile("(")


def test_a_pattern_compiled_by_re_is_compiled_again(backend):
    pattern = re.compile(stdlib.compile("a+", stdlib.I))
    assert (pattern.backend, pattern.findall("aAb")) == (backend, ["aA"])


def test_a_pattern_from_an_s_expression_is_taken_as_it_is():
    pattern = rxlisp.compile("(+ digit)")
    assert re.compile(pattern) is pattern
    assert re.sub(pattern, "-", "a12") == "a-"


def test_a_pattern_gives_its_form():
    assert re.compile("a+|b").form == ["or", ["repeat", 1, None, True, "a"], "b"]


def test_the_cache_keeps_the_patterns_used_last_until_purged():
    unused, used = re.compile("unused"), re.compile("used")
    for number in range(1024):
        re.compile(f"{number}")
        if number % 511 == 0:
            assert re.compile("used") is used
    assert re.compile("unused") is not unused
    re.purge()
    assert re.compile("used") is not used


def test_debug_prints_the_pattern_each_time(capsys):
    re.compile(r"\d", re.DEBUG)
    re.compile(r"\d", re.DEBUG)
    assert capsys.readouterr().out == "digit\ndigit\n"


@pytest.mark.parametrize(
    "use", [re.compile, lambda regex: re.sub(regex, "", ""), lambda regex: re.Scanner([(regex, 1)])]
)
def test_a_warning_points_at_the_caller(use):
    re.purge()
    with pytest.warns(FutureWarning, match="Possible nested set at position 1") as caught:
        use("[[a]")
    assert [warning.filename for warning in caught] == [__file__]


def test_a_stored_pickle_loads():
    stored = b"crxlisp.re\n_unpickle\n(I1\nV(?P<n>a)+\nI34\ntR."
    assert pickle.loads(stored) == re.compile("(?P<n>a)+", re.I)


def test_a_pickle_of_a_later_format_says_to_upgrade():
    with pytest.raises(ValueError, match="format 2; upgrade rxlisp"):
        pickle.loads(b"crxlisp.re\n_unpickle\n(I2\nVa\nI32\nI0\ntR.")


@pytest.mark.parametrize("shape", ["({})", "(?:{}){{1,2}}?", "(?i:b|c{}d)?", "(?={})", "(?-i:(?i:{}))"])
def test_nesting_as_deep_as_re_takes_is_accepted(shape, backend):
    regex = "a"
    for _ in range(500 // shape.count("(")):  # as many as `re` takes at the usual recursion limit
        regex = shape.format(regex)
    pattern = re.compile(regex)
    assert pattern.match("a").start() == 0
    assert pickle.loads(pickle.dumps(pattern)) == copy.deepcopy(pattern)


def test_a_raised_recursion_limit_does_not_overflow_the_stack():
    script = (
        "import sys; from rxlisp import re; sys.setrecursionlimit(50_000)\n"
        "for depth in (1000, 20_000):\n"
        "    try: print(re.compile('(?i:b|c' * depth + 'd)?' * depth).match('b').end())\n"
        "    except re.error: print('refused')"
    )
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert output.split() == ["1", "refused" if sys.version_info < (3, 11) else "1"]


def test_deeper_nesting_is_an_error():
    with pytest.raises(re.error, match="nested more than"):
        re.compile("(" * 100_000 + ")" * 100_000)


def words(scanner, text):
    return text, scanner.match.span(), scanner.match.lastindex


@pytest.mark.parametrize(
    ("lexicon", "flags", "text"),
    [
        ([(r"\d+", "number"), (r"\w+", words), (" ", None)], 0, "12 ab café!"),
        ([(r"\d+", "number"), (r"\w+", words), (" ", None)], stdlib.U, "12 ab café!"),
        (
            [("[a-z] +", words), (r"(\d)\1", lambda scanner, _: scanner.match[1])],
            stdlib.I | stdlib.X,
            "aB1123",
        ),
        ([(b"a+", words), (b"b*", b"b")], 0, b"aabc"),
    ],
)
def test_scanner_gives_the_tokens_that_it_does_in_re(lexicon, flags, text, backend):
    assert re.Scanner(lexicon, flags).scan(text) == stdlib.Scanner(lexicon, flags).scan(text)


@pytest.mark.parametrize("arguments", [("a", "-", "aAa", 2), ("a", "-", "aAa", 2, stdlib.I)])
def test_a_positional_count_warns_only_where_re_does(arguments):
    def outcome(module):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            return module.sub(*arguments), [str(warning.message) for warning in caught]

    assert outcome(re) == outcome(stdlib)


def test_using_it_does_not_load_the_s_expression_reader():
    program = "import sys; from rxlisp import re; re.sub('a+', '-', 'baa'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert "rxlisp.re" in loaded.split()
    assert not {"sexpdata", "rxlisp.syntax", "rxlisp.language"} & set(loaded.split())


@pytest.mark.parametrize("regex", [r"(?i)(?P<a>x)+ y", r"(?x) a b # c", r"(?a)\w(?s:.)", rb"(?m)^\w$"])
def test_a_form_is_that_of_its_regex(regex):
    assert re.compile(regex).form == rxlisp.from_regex(regex)
