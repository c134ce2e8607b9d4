"""Seeded random patterns, aimed at nested repeats, empty loop bodies and captures inside loops."""

from rxlisp.tree import nodes
from rxlisp.tree.nodes import Alt, Atomic, Capture, Look, Mode, Repeat, Seq, Text, Tree

COUNTS = [(0, None), (0, None), (1, None), (1, None), (0, 1), (0, 0), (2, 2), (0, 2), (1, 3), (2, None)]


def ends_of_run(text, position):
    """A host matcher: each end of a run of the next character, shortest first."""
    end = position
    while end < len(text) and text[end] == text[position]:
        end += 1
        yield end


class TreeMaker:
    """`linear` keeps to the forms of the linear promise, but for `search-start` in any lookbehind.

    A high `wordiness` makes more plain text, and a high `stickiness` more of `search-start`.
    """

    def __init__(self, rng, letters="ab", linear=False, wordiness=0.0, stickiness=0.0):
        self.rng = rng
        self.letters = letters
        self.linear = linear
        self.wordiness = wordiness
        self.stickiness = stickiness

    def tree(self, depth=4):
        self.groups = 0
        return Tree(self.node(depth))

    def text(self, longest):
        return "".join(self.rng.choices(self.letters, k=self.rng.randint(0, longest)))

    def node(self, depth):
        rng = self.rng
        if rng.random() < self.wordiness:
            return Text(self.text(5))
        if depth == 0 or rng.random() < 0.1:
            return self.leaf()
        kind = rng.choices(
            ["seq", "or", "repeat", "capture", "look", "atomic", "mode", "if"], [6, 4, 7, 4, 1.5, 1, 1, 0.4]
        )[0]
        if kind in ("seq", "or"):
            items = [self.node(depth - 1) for _ in range(rng.choice([2, 2, 3, 4]))]
            return Seq(items) if kind == "seq" else Alt(items)
        if kind == "repeat":
            return Repeat(*rng.choice(COUNTS), rng.random() < 0.7, self.node(depth - 1))
        if kind == "capture":
            self.groups += 1
            return Capture(self.groups, rng.choice([None, None, "x"]), self.node(depth - 1))
        if kind == "look":
            return self.look(depth)
        if kind == "atomic":
            return Atomic(self.node(depth - 1))
        if kind == "mode":
            rules = ["js", "pcre", "go"] if self.linear else ["js", "pcre", "go", "ruby", "java", "onigmo"]
            aspect = rng.choice([("case", "nocase"), *[("semantics", rule) for rule in rules]])
            return Mode(*aspect, self.node(depth))
        return nodes.If(self.test(depth), self.node(depth - 1), self.node(depth - 1))

    def look(self, depth):
        return Look(self.rng.random() < 0.4, self.rng.random() < 0.3, self.node(depth - 1))

    def test(self, depth):
        if self.linear or not self.groups or self.rng.random() < 0.3:
            return self.look(depth)
        return self.rng.choice([nodes.IsSet, nodes.IsSet, nodes.Recursing])(self.some_groups())

    def some_groups(self):
        return tuple(sorted({self.rng.randint(1, self.groups) for _ in range(self.rng.choice([1, 1, 2]))}))

    def leaf(self):
        rng = self.rng
        if not self.linear and rng.random() < 0.15:
            return self.irregular_leaf()
        some = "".join(rng.choices(self.letters, k=2))
        leaves = [
            (8, Text(some[0])),
            (2, Text(some)),
            (1, Seq([])),
            (2, nodes.Members(some)),
            (2, nodes.Complement([nodes.Members(some[0])])),
            (3, nodes.Named(rng.choice(["any", "nonl", "word", "space"]))),
            (2, nodes.Position(rng.choice(nodes.POSITIONS))),
            (0.2, nodes.Frontier(nodes.Members(some))),
            (0.2, nodes.HostClass("host", some.__contains__)),
            (self.stickiness, nodes.Position("search-start")),
            (0.1, Alt([])),
        ]
        return rng.choices([leaf for _, leaf in leaves], [weight for weight, _ in leaves])[0]

    def irregular_leaf(self):
        rng = self.rng
        if self.groups and rng.random() < 0.6:
            return nodes.Backref(self.some_groups())
        return rng.choice(
            [
                nodes.Recurse(rng.randint(0, self.groups)),
                nodes.Balanced(*rng.choices(self.letters, k=2)),
                nodes.HostMatcher("run", ends_of_run),
                nodes.Keep(),
            ]
        )
