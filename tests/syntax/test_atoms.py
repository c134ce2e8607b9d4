import itertools
import warnings

import pytest
from lupa.lua54 import LuaRuntime

import rxlisp
from rxlisp.tree.nodes import CharClass
from tests.support.rx import error_of, found

pytestmark = pytest.mark.filterwarnings("ignore::rxlisp.PatternWarning")  # odd strings are the subject here

lua_find = LuaRuntime().eval("function(text, pattern) return text:match(pattern) end")


@pytest.mark.parametrize("letter", "acdglpsuwxACDGLPSUWX")
def test_classes_are_those_of_lua(letter):
    chars = [chr(code) for code in range(128)]
    for atom in (f"%{letter}", f"[%{letter}]", f"[^%{letter}]"):
        pattern = rxlisp.compile(["seq", atom])
        assert [char for char in chars if pattern.match(char)] == [c for c in chars if lua_find(c, atom)]
        assert bool(pattern.match("é")) == (letter.isupper() != ("^" in atom))


def test_every_small_set_that_is_accepted_agrees_with_lua():
    probes = "%-]^ab1["
    compared = 0
    for inside in itertools.chain.from_iterable(itertools.product("%-]^a", repeat=n) for n in range(5)):
        atom = "[" + "".join(inside) + "]"
        try:
            pattern = rxlisp.compile(["seq", atom])
        except rxlisp.PatternError:
            continue
        if isinstance(
            pattern._tree.root.items[0], CharClass
        ):  # else more follows the set, where "-" is Lua's repeat
            assert list(filter(pattern.match, probes)) == [c for c in probes if lua_find(c, atom)], atom
            compared += 1
    assert compared > 200


@pytest.mark.parametrize(
    ("atom", "text", "match"),
    [
        ("cat", "a cat", "cat"),
        ("a+b?", "aab a+b?", "a+b?"),
        ("$5", "5 $5", "$5"),
        ("(x|y)^*", "x (x|y)^*", "(x|y)^*"),
        ("gr[ae]y", "grxy grey", "grey"),
        ("[^0-9]", "12x", "x"),
        ("[%w_]", "-_", "_"),
        ("%.%%%[", "a%[ .%[", ".%["),
        ("%b()", "((())())", "((())())"),
        ("%b()", "(((()", "()"),
        ("%f[%a]%l%l", "xXab cd", "cd"),
        ("", "a", ""),
    ],
)
def test_matches(backend, atom, text, match):
    assert found(["seq", atom], text) == match


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ('"100%"', 5, 'write "%%"'),
        ('"a[bc"', 3, 'write "%["'),
        ('"[]"', 2, "never closed"),
        ('"[a%"', 4, "cannot end with %"),
        (r'"\n\u00e9%q"', 10, "unknown class %q"),
        ('"%1"', 2, "(backref 1)"),
        ('"%b("', 2, "%b needs"),
        ('"%fa"', 2, "%f needs a set"),
        ('"[z-a]"', 3, "backwards"),
        ('"[a-%d]"', 3, "a range cannot end with %"),
    ],
)
def test_errors_point_inside_the_string(text, column, message):
    error = error_of(text)
    assert message in error.msg
    assert error.colno == column


@pytest.mark.parametrize(
    "pattern",
    [
        '"example.com"',
        '(seq (+ digit) "." (+ digit))',
        '(? ".")',
        '(= 1 ".")',
        '(* "." "a")',
        '(* "..")',
        ["seq", "."],
    ],
    ids=str,
)
def test_a_bare_dot_warns_at_the_callers_line(pattern):
    with pytest.warns(rxlisp.PatternWarning, match='any.*"%."') as caught:
        rxlisp.compile(pattern)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "pattern",
    ['(* ".")', '(repeat 0 nil nil ".")', '(= 2 ".")', '(some t ".")', '"%.[.]"', '(lit ".")', '(set ".")'],
)
def test_other_dots_do_not_warn(pattern):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rxlisp.compile(pattern)
    assert caught == []


def test_a_dot_matches_a_newline(backend):
    assert found('(+ ".")', "a\nb") == "a\nb"
