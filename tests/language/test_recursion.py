"""Definitions that use themselves."""

import itertools
import json
import pickle

import pytest

import rxlisp
from rxlisp import oracles
from tests.support.cli import run

NODE = '(define node (capture node (capture name (+ alpha)) (? "(" node (* "," node) ")")))'
PARENS = '(define parens "(" (* (or alpha parens)) ")")'
TAGS = '(define element "<" (capture tag alpha) (* element) ">" (backref tag))'
QUOTED = '(define q "(" (? (capture bang "!")) (? q) (if bang "!") ")")'
MUTUAL = '(define even (? "a" odd)) (define odd "a" even)'
SUMS = """
(define sum (capture term term) (* "+" (capture term term)))
(define term (or (capture n (as int (+ digit))) (seq "(" (capture sum sum) ")")))
sum
"""


@pytest.mark.parametrize(
    ("source", "text", "record"),
    [
        (NODE, "f(x)", {"node": {"name": "f", "node": [{"name": "x", "node": []}]}}),
        ('(define items (capture x alpha) (? "," items))', "a,b,c", {"x": ["a", "b", "c"]}),
        ('(define v (or (capture x alpha) (seq "(" v ")")))', "((a))", {"x": "a"}),
        (
            SUMS,
            "1+(2)",
            {"term": [{"n": 1, "sum": None}, {"n": None, "sum": {"term": [{"n": 2, "sum": None}]}}]},
        ),
        ('(define v (or (as int digit) (seq "-" (capture v v))))', "--1", {"v": {"v": 1}}),
        (
            '(define (many x) x (? (many x))) (many (capture a "a")) (many (capture b "b"))',
            "aab",
            {"a": ["a", "a"], "b": ["b"]},
        ),
        (
            NODE + '(capture one node) "=" (capture two node)',
            "a=b",
            {"one": {"node": {"name": "a", "node": []}}, "two": {"node": {"name": "b", "node": []}}},
        ),
    ],
)
def test_captures_nest_in_the_record_of_every_stored_form(source, text, record, backend):
    pattern = rxlisp.compile(source)
    copies = [pickle.loads(pickle.dumps(pattern)), rxlisp.compile(json.loads(json.dumps(pattern.form)))]
    for each in (pattern, *copies, rxlisp.compile(rxlisp.dumps(pattern)), rxlisp.compile(["seq", pattern])):
        assert each == pattern
        assert each.parse(text) == record


@pytest.mark.parametrize(
    ("source", "good", "bad"),
    [
        (PARENS, "(a(b)())", "(a(b)"),
        (TAGS, "<a<b>b>a", "<a<b>b>b"),
        (QUOTED, "(!()!)", "(!(!)"),
        (MUTUAL + "even", "aaaa", "aaa"),
        ('(define x "a" (? (nocase x)))', "aAa", "Aa"),
        ('(define (nest a b) a (* (nest b a)) b) (nest "<" ">")', "<><>", "<<>>"),
        ('(define (in open) open (? (in "{")) "!") (in "(")', "({{!!!", "((!!"),
        ('(define (around x) "(" x ")") (define v (or "a" (around v))) v', "((a))", "((a)"),
        ('(define run "a" (? run)) run "ab"', "aaab", "ab"),
        (PARENS + '(* any) (behind parens) "!"', "x(a())!", "xa))!"),
    ],
)
def test_what_they_match(source, good, bad, backend):
    pattern = rxlisp.compile(source)
    assert pattern.fullmatch(good) and not pattern.fullmatch(bad)


def test_groups_are_those_of_the_outermost_use_and_the_history_has_all(backend):
    match = rxlisp.compile(NODE).match("f(x,y)")
    assert match.groups() == ("f(x,y)", "f")
    assert (match.captures("name"), match.captures("node")) == (["f", "x", "y"], ["x", "y", "f(x,y)"])
    assert rxlisp.compile(PARENS).findall("(a) b (())") == ["(a)", "(())"]


def test_compiled_ones_can_be_combined():
    parens, node = rxlisp.compile(PARENS), rxlisp.compile(NODE)
    combined = rxlisp.compile(["seq", parens, node, parens])
    assert combined.fullmatch("(())f(x)(())")["name"] == "f"
    assert rxlisp.compile(combined.form) == combined


def test_two_subpatterns_of_one_name_keep_apart_in_the_form():
    pattern = rxlisp.compile('(define x "a" (? (nocase "b" x)) (? "c" x))')
    copy = rxlisp.compile(pattern.form)
    assert copy.fullmatch("abAca") and copy.fullmatch("aca") and not copy.fullmatch("acA")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('(define sum (or (seq sum "+" digit) digit))', "left recursion.*: sum -> sum"),
        ('(define a (? "x") b) (define b c "y") (define c (or "z" a)) a', "a -> b -> c -> a"),
        ('(define e (? "x" e)) (define a e (ahead a)) a', "a -> a"),
        ('(define a "x" b) (define b (or a (seq c "y"))) (define c b) a', "b -> c -> b"),
        ('(define (f x) x (? (f (seq x x)))) (f "a")', "'f' uses itself with new arguments"),
        ('(seq "a" (again x))', r"no \(recursive x …\) begins"),
    ],
)
def test_what_could_never_end_is_refused(source, message):
    with pytest.raises(rxlisp.PatternError, match=message):
        rxlisp.compile(source)


def test_check_finds_left_recursion_in_a_definition_that_nothing_uses():
    assert "f -> f" in run("check", '(define (f x) (f x) x) "a"').out


def test_a_grammar_of_many_levels_stays_small(tmp_path):
    levels = [f'(define e{n} (capture x e{n + 1}) (* "{n};" e{n + 1}))' for n in range(30)]
    (path := tmp_path / "levels.rx").write_text(
        " ".join([*levels, '(define e30 (or "a" (seq "(" e0 ")"))) e0'])
    )
    pattern = rxlisp.load(path)
    assert pattern.groups == 30 and pattern.fullmatch("a7;(a29;a)")
    assert "error" not in run("check", path).out


def test_an_ambiguous_grammar_fails_without_trying_every_way(backend):
    source = '(define b (* " ")) (define v b (or digit (seq "(" b (? v (* "," v)) b ")")) b) v'
    assert rxlisp.compile(source).fullmatch("(" + "( ( 1 ) , ( ) ) , " * 20 + ")", timeout=30) is None


def test_an_atomic_group_at_each_level_costs_no_more_with_depth():
    pattern = rxlisp.compile('(define n (atomic (capture n "(" (* n) ")")))', backend="native")
    assert pattern._steps("(" * 2000 + ")" * 2000) < 3 * pattern._steps("(" * 1000 + ")" * 1000)


def test_depth_is_limited_only_by_memory(backend):
    depth = 100_000 if backend == "native" else 2000
    pattern, text = rxlisp.compile(NODE), "f(" * depth + "x" + ")" * depth
    node = pattern.parse(text)["node"]
    for _ in range(depth):
        (node,) = node["node"]
    assert node == {"name": "x", "node": []}
    with pytest.raises(rxlisp.Mismatch, match=f"column {len(text)}:"):
        pattern.parse(text[:-1])


@pytest.mark.parametrize(
    ("source", "letters"),
    [
        (PARENS, "()a"),
        (PARENS + '"a" (capture all parens)', "()a"),
        (NODE + 'node ","', "(),a"),
        (TAGS + 'element "b"', "<>ab"),
        (MUTUAL + 'even "b" odd', "ab"),
        ('(define x "a" (? (nocase x)) "b") "b" x', "aAbB"),
    ],
)
def test_an_export_matches_the_same_in_pcre2(source, letters):
    pcre2 = pytest.importorskip("pcre2")
    ours = rxlisp.compile(source)
    theirs = pcre2.compile(f"(?:{rxlisp.to_regex(ours, 'pcre').source})")
    texts = ["".join(each) for each in itertools.product(letters, repeat=6)] + ["<a<b>b>ab", "a(a(a),a),"]
    expected = [(match := ours.search(text)) and match.regs for text in texts]
    groups = range(ours.groups + 1)
    assert any(expected)
    assert [(m := theirs.search(text)) and tuple(map(m.span, groups)) for text in texts] == expected


@pytest.mark.parametrize("source", [PARENS, NODE, MUTUAL + 'even "," odd'])
def test_an_export_keeps_its_captures_in_ruby_where_calls_set_them(source):
    ours, texts = rxlisp.compile(source), ["".join(each) for each in itertools.product("(),a", repeat=4)]
    try:
        found = oracles.run("ruby", *rxlisp.to_regex(ours, "ruby"), texts, "first")
    except oracles.EngineMissing as missing:
        pytest.skip(str(missing))
    theirs = [
        (each.text, *(c and c.text for c in each.captures[: ours.groups])) for hits in found for each in hits
    ]
    assert theirs == [(match[0], *match.groups()) for match in map(ours.search, texts) if match]


@pytest.mark.parametrize(("source", "dialect"), [(PARENS, "python"), (NODE, "js"), (QUOTED, "pcre")])
def test_an_export_that_would_differ_is_refused(source, dialect):
    with pytest.raises(rxlisp.Untranslatable, match="recurs"):
        rxlisp.to_regex(source, dialect)


def test_the_tools_show_a_recursive_definition_once_and_a_conversion_in_its_place():
    assert run("explain", '(define v (or (capture n (as int digit)) (seq "-" v)))').out.splitlines() == [
        "Match: v",
        "",
        "v, the first that works of:",
        "  capture 1 (n): as an int: digit",
        "  in order:",
        '    "-"',
        "    v",
    ]
    diagram = run("diagram", SUMS).out
    assert diagram.count('class="title"') == 2 and "as an int" in diagram
    module = {"__name__": "emitted"}
    exec(run("emit", QUOTED).out, module)
    assert module["search"]("(!()!)")[0] == (0, 6) and module["search"]("(!(!)") is None
