import itertools
import random
import re
from collections import Counter

import pytest

import rxlisp
from rxlisp.api.expanded import pattern_of
from rxlisp.tree import nodes
from rxlisp.tree.nodes import Alt, Atomic, Look, Mode, Repeat, Seq, Tree
from rxlisp.tree.walking import fold, walk
from tests.support.cli import run
from tests.support.random_trees import COUNTS, TreeMaker

CRITERIA = ("captures", "span", "language")


def texts(letters, longest):
    return ["".join(each) for size in range(longest + 1) for each in itertools.product(letters, repeat=size)]


SHORT_TEXTS = sorted({*texts("ab", 5), *texts("abA \n", 3)}, key=len)


def regex(source):
    return rxlisp.re.compile(source)


def behaviour(pattern, text, by):
    if by == "language":
        return bool(pattern.fullmatch(text))
    return [
        [match and match.regs[: None if by == "captures" else 1] for match in matches]
        for pos in range(len(text) + 1)
        for matches in (
            [pattern.search(text, pos), pattern.match(text, pos), pattern.fullmatch(text, pos)],
            pattern.finditer(text, pos),
        )
    ]


class RegularTrees(TreeMaker):
    def leaf(self):
        leaf = super().leaf()
        if isinstance(leaf, nodes.HostClass):
            return nodes.Keep()
        return leaf

    def test(self, depth):
        return (
            nodes.IsSet(self.some_groups()) if self.groups and self.rng.random() < 0.6 else self.look(depth)
        )

    def changed(self, node):
        """Something like `node`, with the same captures."""
        rng = self.rng
        ways = [Atomic(node), Mode("semantics", rng.choice(["js", "pcre", "ruby"]), node), Alt([node, node])]
        ways += [Seq([Look(False, False, node), node]), Seq([node, Look(True, False, node)])]
        if isinstance(node, Repeat):
            fewest, most, greedy, body = node.min, node.max, node.greedy, node.body
            ways = [
                Repeat(fewest, most, not greedy, body),
                Repeat(*rng.choice(COUNTS), greedy, body),
                *ways[:2],
            ]
            if most != 0:
                unrolled = Seq([body, Repeat(max(fewest - 1, 0), most and most - 1, greedy, body)])
                ways += [unrolled if fewest else Repeat(0, 1, greedy, unrolled)] * 3
        elif isinstance(node, Alt | Seq):
            ways += [node.with_children(rng.sample(node.items, len(node.items)))] * 3
        elif not node.children:
            ways += [self.leaf()] * 3
        return rng.choice(ways)

    def pair(self):
        first = self.tree(self.rng.choice([2, 3, 3]))
        if self.rng.random() < 0.1:
            return first, self.tree(2)
        tests = [node.test for node in walk(first.root) if isinstance(node, nodes.If)]
        size = sum(1 for _ in walk(first.root))
        chosen, order = self.rng.randrange(size), itertools.count()

        def combine(node, children):
            is_chosen = next(order) == chosen and not any(node is test for test in tests)
            return (self.changed if is_chosen else lambda same: same)(node.with_children(children))

        return first, Tree(fold(first.root, combine), names=first.names)


def verdicts_on_random_pairs(seeds, stickiness=0):
    verdicts = Counter()
    for seed in seeds:
        try:
            first, second = map(
                pattern_of, RegularTrees(random.Random(seed), linear=True, stickiness=stickiness).pair()
            )
        except rxlisp.PatternError:  # keep in lookaround
            continue
        for by in CRITERIA:
            try:
                result = rxlisp.compare(first, second, by)
            except rxlisp.Undecided as reason:
                verdicts[str(reason)] += 1
                continue
            verdicts[result.same] += 1
            for text in SHORT_TEXTS if result.same else [result.text]:
                is_alike = behaviour(first, text, by) == behaviour(second, text, by)
                assert is_alike == result.same, (seed, by, text)
            if result.same:
                break  # each criterion implies the next
    return verdicts


@pytest.mark.parametrize("seeds", [range(100), pytest.param(range(100, 700), marks=pytest.mark.long)])
def test_verdicts_agree_with_brute_force(seeds):
    verdicts = verdicts_on_random_pairs(seeds)
    assert min(verdicts[True], verdicts[False]) > len(seeds) / 3
    assert verdicts[True] + verdicts[False] > 0.97 * verdicts.total()


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 300), marks=pytest.mark.long)])
def test_verdicts_on_search_start_agree_with_brute_force(seeds):
    verdicts = verdicts_on_random_pairs(seeds, stickiness=8)
    assert min(verdicts[True], verdicts[False]) > len(seeds) / 4


def test_search_start_is_not_start():
    assert not rxlisp.compare('(seq search-start "a")', '(seq start "a")').same
    assert not rxlisp.compare('(seq search-start "a")', '"a"').same
    assert rxlisp.compare('(seq (or start search-start) "a")', '(seq search-start "a")').same
    assert rxlisp.compare('(seq search-start "a")', '"a"', by="language").same
    with pytest.raises(rxlisp.Undecided, match="search-start in a lookbehind"):
        rxlisp.compare("(behind search-start any)", "(behind search-start nonl)")


def test_the_command_warns_where_only_a_conversion_differs():
    plain, converted = "(capture n (+ digit))", "(capture n (as int (+ digit)))"
    result = run("compare", plain, converted)
    assert result.status == 0 and "records can differ" in result.err and "'n'" in result.err
    assert not run("compare", converted, "(capture n (as int digit (* digit)))").err
    assert not run("compare", "--by", "span", plain, converted).err


# The strictest criterion by which each pair is the same.
@pytest.mark.parametrize(
    ("first", "second", "strictest"),
    [
        (r"a+", r"aa*", "captures"),
        (r"(ab|ac)d", r"(a[bc])d", "captures"),
        (r"\d{2,4}?x", r"\d\d(?:\d\d?)?x", "captures"),
        (r"(?i)k", "[kK\u212a]", "captures"),
        (r"\bx", r"(?<!\w)x", "captures"),
        (r"a$", r"a(?=\n?\Z)", "captures"),
        (r"(?=(a+))a", r"(?=(aa*))a", "captures"),
        (r"(?<=(a)b)c", r"(?<=(a).)(?<=b)c", "captures"),
        (r"(<)?a(?(1)>)", r"(<)a>|a", "captures"),
        (r"(?=.*\d)(?=.*[a-z]).{8,}", r"(?=.*[a-z])(?=.*\d).{8}.*", "captures"),
        (r"(a)+", r"(a)a*", "span"),
        (r"(a*)*", r"(a*)", "span"),
        (r"(a*)(a*)", r"(a*?)(a*)", "span"),
        (r"(?=(a+))a", r"(?=(a))a", "span"),
        (r"(?<=(a).)c", r"(?<=a(.))c", "span"),
        (r"a|(?!)(b)", r"a", "span"),
        (r"a|ab", r"ab|a", "language"),
        (r"|a|ab", r"|ab|a", "language"),  # only finditer shows it, after an empty match
        (r"^a", r"a", "language"),
        (r"a+?", r"a+", "language"),
        (r"a|ab", r"a", None),  # only fullmatch shows it
        (r"(?i)k", "[kK]", None),
        (r"\d", r"[0-9]", None),
        (r"a{1,300}", r"a{1,301}", None),
        (rb"[\x80-\xff]", rb"[\x80-\xfe]", None),
    ],
)
def test_each_criterion_sees_its_own_differences(first, second, strictest):
    for index, by in enumerate(CRITERIA):
        result = rxlisp.compare(regex(first), regex(second), by=by)
        assert result.same is bool(result) is (strictest in CRITERIA[: index + 1])
        if result.same:
            assert result.text is None
        else:
            assert behaviour(re.compile(first), result.text, by) != behaviour(
                re.compile(second), result.text, by
            )


def test_the_text_is_short_and_readable_and_names_its_call():
    result = rxlisp.compare(regex(r"\w+@\w+"), regex(r"\w+@\w"))
    assert (result.text, result.method, result.pos) == ("a@aa", "search", 0)


def test_a_difference_may_need_a_pos():
    first, second = r"(?s).+", r"(?s)\A.+"
    result = rxlisp.compare(regex(first), regex(second))
    assert re.compile(first).search(result.text, result.pos) and not re.compile(second).search(
        result.text, result.pos
    )


@pytest.mark.parametrize(
    ("form", "reason"),
    [
        ("(seq (capture c any) (backref c))", "backreference"),
        ('(capture c "(" (? (recurse c)) ")")', "recursion"),
        ('"%b()"', "balanced"),
        pytest.param('(= 4000000 "a")', "budget", marks=pytest.mark.long),
    ],
)
def test_what_is_beyond_an_automaton_is_undecided_unless_it_is_equal(form, reason):
    assert rxlisp.compare(form, f"(define part {form}) (seq part)").same
    with pytest.raises(rxlisp.Undecided, match=reason):
        rxlisp.compare(form, f'(seq {form} (or "" ""))')


@pytest.mark.long
def test_an_explosion_of_states_is_undecided():
    with pytest.raises(rxlisp.Undecided, match="budget"):
        rxlisp.compare(regex("[ab]*a[ab]{40}"), regex("(?:a|b)*a(?:a|b){40}"))


def test_a_plain_difference_is_found_past_the_budget(monkeypatch):
    monkeypatch.setattr("rxlisp.automata.budget.MOST_STATES", 500)
    first, second = "[ab]*a[ab]{40}", "[ab]*a[ab]{41}"
    text = rxlisp.compare(regex(first), regex(second)).text
    assert behaviour(re.compile(first), text, "span") != behaviour(re.compile(second), text, "span")


@pytest.mark.long
def test_long_and_deep_patterns_need_no_stack():
    words = "|".join(f"w{number}x" for number in range(1200))
    assert rxlisp.compare(regex(words), regex(f"{words}|w7x")).same
    assert not rxlisp.compare('(? "a" ' * 199 + ")" * 199, '(** 0 198 "a")').same


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="'language', not 'spans'"):
        rxlisp.compare("any", "any", by="spans")
    with pytest.raises(rxlisp.PatternError, match="compiled for text"):
        rxlisp.compare(regex("a"), regex(b"a"))
    assert rxlisp.compare(regex(b"a+"), '(seq "a" (* "a"))').same


def test_the_command_gives_its_verdict_as_a_status():
    assert run("compare", "-E", "a+", "aa*").status == 0
    assert run("compare", '(+ "a")', "-E", "aa*").status == 0
    assert run("compare", "-E", "a+", '(+ "b")').status == 1
    assert run("compare", "-E", "a|ab", "-E", "ab|a", "--by", "language").status == 0
    undecided = run("compare", "-E", r"(a)\1", "(a)a")
    assert undecided.status == 2 and "backreference" in undecided.err and "internal" not in undecided.err


@pytest.mark.parametrize(
    "words", [[r"^(\d+)-[a-f]*$"], [r'(["x])\w*\1'], ["a(?=b)"], ["--from", "js", "/a+b/i"]]
)
def test_a_translated_regex_passes_the_test_that_pins_it(words, tmp_path):
    written = run("from-regex", "--test", *words).out
    (path := tmp_path / "pinned.rx").write_text(written, encoding="utf-8")
    assert run("test", path).out == "1 passed, 0 failed\n"
    path.write_text('"!" ' + written, encoding="utf-8")
    assert "same-as" in run("test", path).out
