import pytest

import rxlisp
from tests.support.rx import error_of, found

QUOTED = """(define quoted (capture q (set "'`")) (*? any) (backref q))"""


@pytest.mark.parametrize(
    ("pattern", "text", "match"),
    [
        ("(+ a) (define a b) (define b digit)", "x12", "12"),
        ('(define (joined item sep) item (* sep item)) (joined digit ",")', "1,2,", "1,2"),
        ("(define (twice x) x x) (twice (twice digit))", "123 4567", "4567"),
        ("(define (run n digit) (= n digit)) (run 2 alpha)", "12ab", "ab"),
        ("(define (upto n) (number 0 n)) (upto 12)", "13", "1"),
        ('(define width 2) (define sep ".") (= width digit) (lit sep)', "12x 34.", "34."),
        ('(define (until stop) (+ (not stop))) (until "%,")', "ad,b", "ad"),
        ('(define vowel "aei") (define d "%d") (+ (set vowel d))', "%dia1", "ia1"),
        ('(define word "w") (+ word)', "aww", "ww"),
        ("(define number (number 0 9)) (+ number)", "a12", "12"),
        ("(define octet digit) (SEQ OCTET)", "a1", "1"),
        ('(define inf "a") (define nan "b") (define 1_0 "c") inf nan 1_0', "abc", "abc"),
        ('(define only "a")', "ba", "a"),
        ('(define other "b") (define main "a")', "ba", "a"),
        # Hygiene: a parameter does not reach into another definition, nor a definition into an argument.
        ('(define x "a") (define inner x) (define (outer x) inner x) (outer "b")', "bb ab", "ab"),
        ('(define x "a") (define (f x y) y) (f "b" x)', "ba", "a"),
        # A reference means the capture of the same use.
        (QUOTED + "quoted quoted", "'a'`b'c`", "'a'`b'c`"),
        (QUOTED + '(capture q "-") quoted (backref q)', "-'a''", None),
        ("(define (around x) (capture q any) x (backref q)) (around (around digit))", "ab1bb ab1ba", "ab1ba"),
        ("(define (f x) (capture q digit) x) (capture q alpha) (f (backref q))", "a11 a1a", "a1a"),
        ("(define (f x) x (capture nil any) (backref 1)) (f (capture nil any))", "aba abb", "abb"),
        ('(define nest (capture p "(" (* (recurse p)) ")")) (capture p "x") nest', "x(x) x(())", "x(())"),
        # A caller can refer to what a definition captured, or pass it a name.
        ("(define open (capture tag alpha)) open (backref tag)", "ab cc", "cc"),
        ("(define (again name) (backref name)) (capture x any) (again x)", "abb", "bb"),
        (
            "(define (pair n) (capture n any) (backref n)) (pair a) (pair a) (backref a)",
            "xxyyx xxyyy",
            "xxyyy",
        ),
        ("(define (f x) (capture 'x x)) (f digit) (backref x)", "122", "22"),
    ],
)
def test_matches_as_text_and_as_data(backend, pattern, text, match):
    assert found(pattern, text) == match
    assert found(rxlisp.loads(pattern), text) == match
    assert found(rxlisp.dumps(rxlisp.loads(pattern)), text) == match
    assert found(rxlisp.compile(pattern).form, text) == match


def test_each_use_has_captures_of_its_own(backend):
    pattern = rxlisp.compile("(define (field name) (capture name digit)) (field a) (field b) (field a)")
    match = pattern.match("123")
    assert (match.groups(), match.groupdict()) == (("1", "2", "3"), {"a": "3", "b": "2"})


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("(define a b) (define b (+ c)) (define c b) a", "cycle: b -> c -> b"),
        ("(define (f x) (f x)) (f any)", "cycle: f -> f"),
        ("(define a any) (define b any)", "no main pattern; name one of: a, b"),
        ("; nothing", "nothing to match"),
        ("(define a any) (define a any)", "defined twice"),
        ("(define main any) any", "main is already defined"),
        ("(define seq any)", "cannot be defined again"),
        ("(define t any)", "expected a name"),
        ("(define a)", "too few arguments"),
        ("(define (f x x) x)", "same name"),
        ("(define (f x) x)", "has parameters"),
        ("(define (f x y) x) (f any)", "too few arguments; write (f x y)"),
        ("(define a any) (a any)", "too many arguments; write a"),
        ("(define (f x) (x any)) (f any)", "takes no arguments"),
        ("(define octet any) (+ octte)", "did you mean 'octet'?"),
        ("(define close (backref tag)) (capture tag any) close", "pass the name as a parameter"),
    ],
)
def test_errors(pattern, message):
    assert message in error_of(pattern).msg


@pytest.fixture
def files(tmp_path):
    def write(**texts):
        for name, text in texts.items():
            path = tmp_path / f"{name.replace('__', '/')}.rx"
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)
        return tmp_path / "top.rx"

    return write


def test_a_file_with_imports_definitions_and_tests(backend, files):
    path = files(
        common='(define dot (lit "."))',
        top="""
        #| Addresses in a server log. |#
        (import "common.rx")
        (define octet (number 0 255))
        (define ipv4 (seq octet (= 3 dot octet)))
        (test ipv4 (matches "10.0.0.1") (rejects "256.1.1.1" "1.2.3"))
        word-boundary
        (capture address ipv4)
        (test main (captures "from 10.0.0.1" (address "10.0.0.1")))""",
    )
    assert rxlisp.load(path).search("from 10.0.0.1")["address"] == "10.0.0.1"
    ipv4 = rxlisp.load(str(path), "ipv4")
    assert ipv4.findall("from 10.0.0.1 to 10.0.0.2") == ["10.0.0.1", "10.0.0.2"]
    assert [ipv4.fullmatch(text) for text in ("256.1.1.1", "1.2.3")] == [None, None]
    assert "did you mean 'ipv4'?" in error_of(path, rxlisp.load, name="ipv").msg


def test_imports_are_found_beside_the_importer_and_keep_their_own_names(files):
    path = files(
        top='(import "lib/a.rx" "lib/b.rx") (define b "top") a b',
        lib__a='(import "b.rx") (define a b) "main of a"',
        lib__b='(define b "lib") (define broken (no-such-form))',
    )
    assert rxlisp.load(path).form == ["seq", "libtop"]


def test_the_bundled_library(backend):
    assert found("(import std) ipv4", "at 10.0.0.1") == "10.0.0.1"
    assert rxlisp.load("std", "ipv4") == rxlisp.compile(["seq", ["import", ["std"]], ["ipv4"]])


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"top": '(import "a.rx")', "a": '(import "top.rx")'}, "cycle: top.rx -> a.rx -> top.rx"),
        ({"top": '(import "gone.rx")'}, "cannot import 'gone.rx': there is no such file"),
        ({"top": '(import ".")'}, "not a regular file"),
        ({"top": "(import common)"}, 'a path such as "common.rx"'),
        ({"top": '(import "a.rx") x', "a": "\n(define x (oops))"}, "a.rx:2:12: unknown form 'oops'"),
        ({"top": '(import "a.rx") (+ main)', "a": "any"}, "cycle: main -> main"),
        (
            {"top": '(import "a.rx" "b.rx") x', "a": "(define x any)", "b": "(define x any)"},
            "defined by both a.rx and b.rx",
        ),
    ],
)
def test_import_errors(files, monkeypatch, texts, message):
    monkeypatch.chdir(files(**texts).parent)
    assert message in str(error_of("top.rx", rxlisp.load))


def test_a_missing_file_is_an_os_error(tmp_path):
    with pytest.raises(FileNotFoundError):
        rxlisp.load(tmp_path / "gone.rx")
