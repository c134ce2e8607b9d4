"""Seeded random trees, and texts that they have a fair chance of matching."""

from rxlisp.tree import nodes as n
from rxlisp.tree.classes import LUA_NAMES, NAMES

# Characters whose properties are the same in every version of Unicode that an oracle has.
ODD_ASCII = "AB_01 \n\r\t\v\x1c\0-^]\\[/.$%(){*+?|#&~:kKsSiI"
BEYOND_ASCII = "éÉſ\u212aİıσςΣ\u0345\u0301٣²\x85\xa0\u2028\ufeff\u180e‿𐐀𐐨😀"
CLASSES = (*NAMES, "word", "digit", "space", *LUA_NAMES)
PROPERTIES = ("L", "Lu", "Ll", "LC", "Nd", "Mn", "Greek", "scx=Thaana", "White_Space", "Assigned", "bc=EN")
COUNTS = (
    [(0, None)] * 4 + [(1, None), (0, 1)] * 3 + [(2, None), (0, 2), (1, 2), (1, 3), (2, 2), (1, 1), (0, 0)]
)
MODES = [("case", "nocase")] * 5 + [("case", "case"), ("folding", "simple"), ("folding", "upper")]
MODES += [("alphabet", "ascii")] * 2 + [("folding", "java")]
SEMANTICS = ("python", "js", "js", "pcre", "pcre", "ruby", "go", "java", "onigmo")


class TreeMaker:
    """Makes one tree. It is either about structure, on two letters, or about characters."""

    def __init__(self, random, binary=False, ascii_texts=False):
        self.random = random
        self.binary = binary
        beyond = "\xe9\xc9\x85\xa0\xff" if binary else "" if ascii_texts else BEYOND_ASCII
        self.odd = ODD_ASCII + beyond * 2
        self.about_characters = random.random() < 0.5
        self.letters = "ab" + "".join(random.choices(self.odd, k=5 if self.about_characters else 0))
        self.names = []

    def tree(self):
        root = self.pick(5, self.anything, 2, self.loop, 1, self.lookbehind, 0.5, self.caseless_echo)
        return n.Tree(self.with_references(root, False), self.binary)

    def anything(self):
        root = self.node(self.random.randint(1, 3) + (not self.about_characters))
        return self.in_some_semantics(root) if self.flag() else root

    def in_some_semantics(self, node):
        return n.Mode("semantics", self.random.choice(SEMANTICS), node)

    def loop(self):
        """A loop whose passes are often empty, and something after it to make it backtrack."""
        self.letters = "ab"
        return self.in_some_semantics(n.Seq((self.repeat(self.slack(2)), self.leaf())))

    def lookbehind(self):
        self.letters = "ab"
        look = n.Look(True, self.random.random() < 0.2, n.Seq((self.slack(1), self.slack(1))))
        return self.in_some_semantics(n.Seq((self.leaf(), look, self.leaf())))

    def slack(self, depth):
        def child():
            return self.slack(depth - 1)

        return self.pick(
            2, lambda: n.Text(self.char()),
            2, lambda: self.repeat(n.Text(self.char())),
            1, lambda: n.Seq(()),
            0.5, self.leaf,
            2 * depth, lambda: self.capture(child),
            2 * depth, lambda: self.random.choice((n.Seq, n.Alt))((child(), child())),
            0.5 * depth, lambda: self.repeat(child()),
            0.3 * depth, lambda: n.Atomic(child()),
        )  # fmt: skip

    def caseless_echo(self):
        """A backreference that ignores case, on the letters where the engines' rules part."""
        self.about_characters = True
        pairs = ["kK\u212a", "sSſ", "iIİı", "σςΣ", "éÉ", "𐐀𐐨", "aA"]
        self.letters = "".join(char for char in self.random.choice(pairs) if char in self.odd + "a") + "-"
        held = self.capture(lambda: n.Repeat(1, 2, True, n.Members(self.char() + self.char())))
        between = [n.Text("-"), self.repeat(n.Named("nonl")), n.Text("-")] * (self.random.random() < 0.3)
        body = n.Mode("case", "nocase", n.Seq((held, *between, n.Backref(()))))
        return n.Mode(*self.random.choice(MODES[-4:] + MODES[:1]), body)

    def flat_tree(self):
        """Mostly what Lua can say, since it refuses nearly every other tree."""
        root = n.Seq([self.flat_item(2) for _ in range(self.random.randint(1, 4))])
        start, end = ([n.Position(kind)] * (self.random.random() < 0.2) for kind in ("start", "end"))
        root = n.Mode("alphabet", "ascii", n.Seq([*start, root, *end]))
        return n.Tree(self.with_references(root, False), self.binary)

    def texts(self, count):
        letters = self.letters + (self.letters.swapcase() if self.about_characters else "ab")
        letters = [char for char in letters if char in self.odd + "ab"] + self.random.choices(self.odd, k=1)
        texts = ["".join(self.random.choices(letters, k=self.random.randint(1, 6))) for _ in range(count - 1)]
        return [text.encode("latin-1") if self.binary else text for text in ["", *texts]]

    def pick(self, *choices):
        """Calls one of the functions, each given after its weight."""
        return self.random.choices(choices[1::2], choices[::2])[0]()

    def flag(self):
        return self.random.random() < 0.5

    def node(self, depth):
        if depth == 0:
            return self.leaf()

        def child():
            return self.node(self.random.choice((depth - 1, depth - 1, 0)))

        def children():
            return [child() for _ in range(self.random.randint(2, 3))]

        return self.pick(
            25, lambda: n.Seq(children()),
            12, lambda: n.Alt(children()),
            25, lambda: self.repeat(child()),
            22, lambda: self.capture(child),
            8, lambda: self.look(child),
            4, lambda: n.Atomic(child()),
            2, lambda: n.If(self.pick(3, lambda: n.IsSet(()), 2, lambda: self.look(child)), child(), child()),
            1, lambda: self.branch_reset(child),
            2, lambda: self.in_some_semantics(child()),
            25 * self.about_characters, lambda: n.Mode(*self.random.choice(MODES), child()),
        )  # fmt: skip

    def flat_item(self, depth):
        return self.pick(
            8, self.leaf,
            8, lambda: self.repeat(self.pick(1, self.chars, 1, lambda: n.Text(self.char()))),
            2 * depth, lambda: self.capture(lambda: n.Seq([self.flat_item(depth - 1) for _ in range(depth)])),
            1, lambda: n.Mode("case", "nocase", self.leaf()),
            0.5, lambda: self.node(1),
        )  # fmt: skip

    def repeat(self, body):
        return n.Repeat(*self.random.choice(COUNTS), self.random.random() < 0.7, body)

    def look(self, child):
        return n.Look(self.flag(), self.flag(), child())

    def capture(self, child):
        index = len(self.names) + 1
        name = self.pick(80, lambda: None, 17, lambda: f"n{index}", 3, lambda: "twin")
        self.names.append(name)
        return n.Capture(index, name, child())

    def branch_reset(self, child):
        before = list(self.names)
        first = child()
        after_first, self.names = self.names, before
        second = child()
        self.names = max(after_first, self.names, key=len)
        return n.Alt((first, second), reset=True)

    def leaf(self):
        wide = self.about_characters
        return self.pick(
            40, lambda: n.Text("".join(self.char() for _ in range(self.random.choice((1, 1, 1, 2))))),
            40 if wide else 8, self.chars,
            14 if wide else 5, lambda: n.Position(self.random.choice(n.POSITIONS)),
            5, lambda: n.Seq(()),
            5 if wide else 25, lambda: self.repeat(n.Text(self.char())),
            0.5, lambda: n.Alt(()),
            10, lambda: n.Backref(()),
            1.5, lambda: n.Recurse(0),
            0.5, n.Keep,
            2, lambda: n.Frontier(self.chars()),
            0.7, lambda: n.Balanced(self.char(), self.char()),
        )  # fmt: skip

    def char(self):
        return self.random.choice(self.letters)

    def chars(self, depth=2):
        def items():
            return [self.chars(depth - 1) for _ in range(self.random.randint(1, 3))]

        wide = self.about_characters
        operation = self.random.choice((n.Union, n.Complement) * 2 + (n.Intersection, n.Difference))
        return self.pick(
            4, lambda: n.Members(self.char() + self.char()),
            2, lambda: n.Range(*sorted(self.char() + self.char())),
            2, lambda: n.Named(self.random.choice(("any", "nonl"))),
            4 * wide, lambda: n.Named(self.random.choice(CLASSES)),
            1 * wide, lambda: n.Property(self.random.choice(PROPERTIES)),
            2 * depth, lambda: operation(items()),
        )  # fmt: skip

    def with_references(self, node, in_look):
        """Points each reference at a capture, now that all are known."""
        if not isinstance(node, n.Reference | n.Recurse | n.Keep):
            in_look = in_look or isinstance(node, n.Look)
            return node.with_children([self.with_references(child, in_look) for child in node.children])
        if isinstance(node, n.Keep) or not self.names:
            plain = n.Look(False, False, n.Text("a")) if isinstance(node, n.IsSet) else n.Text("a")
            return node if isinstance(node, n.Keep) and not in_look else plain
        group = min(self.random.randint(1, len(self.names)) for _ in range(2))
        if isinstance(node, n.Recurse):
            return n.Recurse(group if self.random.random() < 0.8 else 0)
        if self.names[group - 1] == "twin":
            return type(node)(tuple(at for at, name in enumerate(self.names, 1) if name == "twin"), "twin")
        return type(node)((group,), self.names[group - 1])
