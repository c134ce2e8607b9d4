import subprocess
import sys
import traceback
import types

import hy
import pytest
from hy.errors import HyMacroExpansionError

import rxlisp

REQUIRE = "(require rxlisp.hy [rx])"


def evaluate(program, **names):
    module = types.ModuleType("program")
    vars(module).update(names)
    return hy.eval(hy.read_many(REQUIRE + program, filename="program.hy"), vars(module), module=module)


@pytest.mark.parametrize(
    ("call", "x", "text", "found"),
    [
        ('(rx (seq "a" (+ digit)))', None, "a12 a", ["a12"]),
        ('(rx "a" (+ digit))', None, "a12 a", ["a12"]),
        ('(rx "%d")', None, "a1", ["1"]),
        ("(rx digit)", None, "digit 1", ["1"]),
        ("(rx (capture 'c (repeat 1 None False alpha)) (backref c))", None, "abab", ["abab"]),
        ('(rx (repeat 2 nil t "a"))', None, "a aaa", ["aaa"]),
        ("(rx (import std) ipv4)", None, "at 192.0.2.1", ["192.0.2.1"]),
        ("(rx ~x)", "1.5%[", "1x5%[ 1.5%[", ["1.5%["]),
        ("(rx ~x)", "digit", "digit 1", ["digit"]),
        ("(rx ~x)", b"a.", "ab a.", ["a."]),
        ("(rx (or ~@x))", ["a.", "%d"], "ab a. 1 %d", ["a.", "%d"]),
        ("(rx (repeat ~@x))", [2, 2, True, "."], "ab...", [".."]),
        ('(rx "a" ~@x)', None, "a", ["a"]),
        ("(rx (+ (set ~x)))", "%a-c", "abc-%", ["a", "c-%"]),
        ("(rx (lit ~x))", "%.", "a%.", ["%."]),
        ("(rx (capture ~x alpha) (backref ~x))", "name", "abb", ["bb"]),
        ("(rx (= ~(+ x 1) digit))", 1, "12345", ["12", "34"]),
        ('(rx "a" ~x)', ["+", "%d"], "a12", ["a12"]),
        ("(rx \"a\" ~'(+ digit) ~'end)", None, "a1 a2", ["a2"]),
        ("(rx (+ ~(rx alpha ~x)))", ".", "a.b.cx", ["a.b."]),
    ],
)
def test_patterns(call, x, text, found):
    assert [match[0] for match in evaluate(call, x=x).finditer(text)] == found


def test_captures_of_an_unquoted_pattern_are_renumbered():
    pattern = evaluate("(setv pair (rx (capture None alpha) (backref 1))) (rx (capture None digit) ~pair)")
    assert pattern.search("1ab 2cc").groups() == ("2", "c")


def test_unquoted_code_runs_once_and_in_order():
    assert evaluate("(rx ~(next x) (seq ~@[(next x)]) ~(next x))", x=iter("abcd")).fullmatch("abc")


def test_a_pattern_in_a_loop_is_compiled_once_for_each_value():
    first, second, third = map(evaluate("(fn [x] (rx (+ ~x)))"), "aba")
    assert first is third and second.fullmatch("bb")


@pytest.mark.parametrize(
    ("mistake", "words"),
    [('(repaet 1 2 "a")', "did you mean 'repeat'"), ('"100%"', "%%"), ("digti", "digit"), ("1.5", "1.5")],
)
def test_a_wrong_constant_pattern_fails_at_its_line_though_it_never_runs(mistake, words):
    with pytest.raises(HyMacroExpansionError, match=words) as caught:
        evaluate(f'\n(defn unused []\n  (rx (seq "a"\n           {mistake})))')
    assert (caught.value.filename, caught.value.lineno) == ("program.hy", 4)
    assert mistake in str(caught.value)


def test_a_wrong_value_fails_when_the_pattern_is_built():
    with pytest.raises(rxlisp.PatternError, match=r"in \(= -1 ") as caught:
        evaluate("\n\n(rx (= ~x digit))", x=-1)
    frames = traceback.extract_tb(caught.tb)
    assert [frame.lineno for frame in frames if frame.filename == "program.hy"] == [3]


def test_a_module_works_from_its_compiled_file(tmp_path):
    (tmp_path / "words.hy").write_text(REQUIRE + '(print (.findall (rx (+ alpha) ~"?") "ab? c"))')
    command = [sys.executable, "-c", "import hy, words"]
    runs = [subprocess.run(command, cwd=tmp_path, capture_output=True, text=True) for _ in range(2)]
    assert [run.stdout for run in runs] == ["['ab?']\n"] * 2


INSTALL = "(import rxlisp.lisp) (rxlisp.lisp.install (globals) :key hy.mangle :symbol hy.models.Symbol)"


def test_a_list_of_words_in_place_of_a_form_is_doubted():
    with pytest.warns(rxlisp.PatternWarning, match='"any" starts a list.*~@'):
        assert evaluate("(rx (or ~words))", words=["any"]).findall("ab") == ["a", "b"]


def test_the_macro_and_the_procedures_share_their_definitions():
    program = INSTALL + "(rx-define 'yr '(= 4 digit)) (defn f [] (rx yr)) [(f) (rx yr ~\"!\")]"
    assert [pattern.findall("12 2024!") for pattern in evaluate(program)] == [["2024"], ["2024!"]]
    with pytest.raises(HyMacroExpansionError, match="yr"):
        evaluate("(rx yr)")


def test_a_name_that_is_never_defined_fails_when_the_pattern_is_built():
    with pytest.raises(rxlisp.PatternError, match="digti"):
        evaluate(INSTALL + "(rx digti)")


def test_keywords_name_things_in_the_procedures_too():
    assert evaluate(INSTALL + "(rx-group (rx-search '(capture :n (+ :digit)) \"a12\") ':n)") == "12"
