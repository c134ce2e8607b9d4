import json
import random

import pytest

import rxlisp
from rxlisp import dialects
from rxlisp.api.trees import to_tree
from rxlisp.language.builders import RULES
from rxlisp.language.unparse import to_form, to_text
from rxlisp.syntax.files import source_of
from rxlisp.tools.format import format_source
from rxlisp.tree import classes, nodes
from tests.support.canonical import meaning

CHARS = 'ab1.%[]^-"\\ ;\n\r\0é\ud83d\ude00😀'
NAMES = [None, "a", "a", "b", "nil", "t", "1", "two words", "'q", "(", "ahead", "digit", "quote", "é\n"]
MODES = [("case", "nocase"), ("case", "case"), ("alphabet", "ascii"), ("alphabet", "unicode")]
MODES += [(aspect, rule) for aspect, rules in RULES.items() for rule in rules]


class RandomTree:
    """Any tree at all. The first `GROUPS` captures always exist, so that references can be made freely."""

    GROUPS = 3

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.names = [self.pick(NAMES) for _ in range(self.GROUPS)]
        self.groups = self.GROUPS
        first = [nodes.Capture(at, name, nodes.Text("x")) for at, name in enumerate(self.names, 1)]
        self.tree = nodes.Tree(nodes.Seq([*first, self.node(4), nodes.Keep()]))

    def text(self):
        return "".join(self.random.choices(CHARS, k=self.pick([0, 1, 1, 2, 4])))

    def several(self, make, depth, fewest=0):
        return [make(depth - 1) for _ in range(self.random.randint(fewest, 3))]

    def chars(self, depth):
        leaves = [
            lambda: nodes.Members(self.text()),
            lambda: nodes.Range(*sorted(self.random.choices(CHARS, k=2))),
            lambda: nodes.Named(self.pick(classes.NAMES[:5] + classes.LUA_NAMES)),
            lambda: nodes.Property("Greek"),
        ]
        operations = [
            lambda: self.pick([nodes.Union, nodes.Complement, nodes.Intersection])(
                self.several(self.chars, depth)
            ),
            lambda: nodes.Difference(self.several(self.chars, depth, 1)),
        ]
        return self.pick(leaves + operations * 2 * (depth > 0))()

    def reference(self, kind):
        groups = tuple(sorted(self.random.sample(range(1, self.GROUPS + 1), self.pick([1, 1, 2]))))
        return kind(groups, self.pick([None, self.names[groups[0] - 1]]))

    def capture(self, depth):
        self.groups += 1
        return nodes.Capture(self.groups, self.pick(NAMES), self.node(depth - 1))

    def look(self, depth):
        return nodes.Look(self.pick([False, True]), self.pick([False, True]), self.node(depth - 1))

    def branch_reset(self, depth):
        before = highest = self.groups
        branches = []
        for _ in range(self.pick([1, 2, 3])):
            self.groups = before
            branches.append(self.node(depth - 1))
            highest = max(highest, self.groups)
        self.groups = highest
        return nodes.Alt(branches, reset=True)

    def conditional(self, depth):
        test = self.pick(
            [
                lambda: self.reference(self.pick([nodes.IsSet, nodes.Recursing])),
                lambda: nodes.Recursing(self.pick([(), (0,)])),
                lambda: self.look(depth),
            ]
        )()
        return nodes.If(test, self.node(depth - 1), self.node(depth - 1))

    def node(self, depth):
        pick = self.pick
        leaves = [
            lambda: nodes.Text(self.text()),
            lambda: nodes.Text(self.text()),
            lambda: self.chars(2),
            lambda: nodes.Frontier(self.chars(1)),
            lambda: nodes.Position(pick(nodes.POSITIONS)),
            lambda: nodes.Balanced(pick(CHARS), pick(CHARS)),
            lambda: self.reference(nodes.Backref),
            lambda: nodes.Recurse(*pick([(0, None), *enumerate(self.names, 1)])),
        ]
        parents = [
            lambda: nodes.Seq(self.several(self.node, depth)),
            lambda: nodes.Alt(self.several(self.node, depth)),
            lambda: nodes.Repeat(pick([0, 1]), pick([1, 2, None]), pick([False, True]), self.node(depth - 1)),
            lambda: nodes.Atomic(self.node(depth - 1)),
            lambda: nodes.Mode(*pick(MODES), self.node(depth - 1)),
            lambda: nodes.Use("piece", self.node(depth - 1)),
            lambda: nodes.Noted(self.text(), self.node(depth - 1)),
            lambda: pick([self.capture, self.look, self.branch_reset, self.conditional])(depth),
        ]
        return pick(leaves + parents * depth)()


@pytest.mark.parametrize("short", [False, True])
@pytest.mark.parametrize("seeds", [160, pytest.param(800, marks=pytest.mark.long)])
def test_any_tree_comes_back_from_lists_json_and_text(short, seeds):
    for seed in range(short, seeds, 2):
        tree = RandomTree(seed).tree
        form, text = to_form(tree, short), to_text(tree, short)
        for notation in (form, json.loads(json.dumps(form)), text, rxlisp.dumps(form), text.encode()):
            assert meaning(to_tree(notation)) == meaning(tree), (seed, text)
        assert rxlisp.loads(rxlisp.dumps(form)) == form, seed
        assert format_source(source_of(text)) == text, seed


@pytest.mark.parametrize(
    ("regex", "core", "short"),
    [
        (r"abc", '"abc"', '"abc"'),
        (r"a(?:b)c\.", '"abc%."', '"abc%."'),
        (r"gr[ae]y", '"gr[ae]y"', '"gr[ae]y"'),
        (r"\d+", "(repeat 1 nil t digit)", "(+ digit)"),
        (r"(?:a\d){2,3}", '(repeat 2 3 t "a" digit)', '(** 2 3 "a" digit)'),
        (r"a{2,}?", '(repeat 2 nil nil "a")', '(repeat 2 nil nil "a")'),
        (r"(?s:.)", "any", "any"),
        (r"[+-]", '(set "+-")', '(set "+-")'),
        (r"[^\s\"]", '(not space "\\"")', '(not space "\\"")'),
        (r"(?P<y>a|b)(?P=y)", *['(seq (capture y (or "a" "b")) (backref y))'] * 2),
        (r"", "(seq)", "(seq)"),
    ],
)
def test_trees_are_written_as_a_person_would(regex, core, short):
    tree = dialects.read(regex, "python")
    assert (to_text(tree), to_text(tree, short=True)) == (core + "\n", short + "\n")


def test_comments_stay_beside_their_pieces():
    tree = dialects.read("# a price\n \\d+ # whole\n \\. # point\n \\d{2} # cents", "python", "x")
    assert to_text(tree, short=True).splitlines() == [
        "(seq",
        "  ; a price",
        "  (+ digit)     ; whole",
        '  "%."          ; point',
        "  (= 2 digit))  ; cents",
    ]


def test_long_patterns_fit_the_page():
    regex = "|".join(rf"(?P<n{n}>word{n}\s+(?:\d{{1,3}}|[a-f]+)(?=x|y))" for n in range(20))
    assert max(map(len, to_text(dialects.read(regex, "python")).splitlines())) <= 80


def test_a_lone_string_is_wrapped_so_that_compile_takes_it_as_data():
    assert to_form(nodes.Tree(nodes.Text("digit"))) == ["seq", "digit"]
