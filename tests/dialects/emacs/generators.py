"""Seeded regexes and `rx` forms for Emacs, not all valid, and texts that they have a chance of matching."""

from rxlisp.dialects.emacs import quote
from rxlisp.dialects.emacs.classes import CLASSES, SYNTAX_CODES
from rxlisp.dialects.rx import names

# Their properties are the same in every version of Unicode from 13 on.
ODD = (
    "AB_01 \n\r\t\v\0\x7f-^]\\[.$%(){}*+?|\":,'`kKsSiI" * 2
    + "éÉÿŸµμßẞſ\u212aİıσςΣж\u0301٣²×\x85\xa0\u2028中あアー𐐀𐐨😀"
)
COUNTS = ["*", "+", "?"] * 4 + ["*?", "+?", "??"] * 2 + ["**", "+*", "?+", "*??"]
COUNTS += [r"\{2\}", r"\{0\}", r"\{1,\}", r"\{2,\}", r"\{,2\}", r"\{1,2\}", r"\{0,1\}", r"\{,\}", r"\{\}"]
PLACES = ["^", "$"] * 2 + [r"\`", r"\'", r"\b", r"\B", r"\<", r"\>", r"\_<", r"\_>"]
DEBRIS = [*"\\[]^$*+?{}()|-", r"\(", r"\)", r"\{", r"\}", r"\(?", "[:", ":]", r"\_", r"\{2,1\}", r"\d", r"\|"]
SYNTAXES = [*"- ._w" * 2, *SYNTAX_CODES.values()]
NEGATED = [*names.CLASSES, *["word-boundary", "(syntax w)"] * 5]


class Maker:
    """Makes one case. It is either about structure, on two letters, or about characters."""

    def __init__(self, random):
        self.random = random
        self.wide = random.random() < 0.5
        self.letters = "ab" + "".join(random.choices(ODD, k=4 * self.wide))
        self.flags = "i" * (random.random() < (0.4 if self.wide else 0.05))
        self.groups = 0

    def texts(self):
        letters = self.letters * 2 + (self.letters.swapcase() if self.wide else "ab ")
        return ["", *("".join(self.random.choices(letters, k=self.random.randint(1, 6))) for _ in range(11))]

    def pick(self, *choices):
        """Gives one of the texts, or calls one of the functions. Each comes after its weight."""
        choice = self.random.choices(choices[1::2], choices[::2])[0]
        return choice() if callable(choice) else choice

    def one_of(self, choices):
        return self.random.choice(list(choices))

    def several(self, make, fewest=1, between=""):
        return between.join(make() for _ in range(self.random.randint(fewest, 3)))

    def char(self):
        return self.one_of(self.letters)

    def group_number(self):
        return self.random.randint(1, self.groups + 2)

    def regex(self, depth=3):
        def child():
            return self.regex(self.random.randrange(depth))

        def group():
            self.groups += 1
            return self.pick(8, r"\(", 1, lambda: rf"\(?{self.group_number()}:") + child() + r"\)"

        if depth == 0:
            return self.regex_leaf() + self.pick(2, "", 1, lambda: self.one_of(COUNTS))
        return self.pick(
            4, lambda: self.several(child, 2),
            2, lambda: self.several(child, 2, r"\|"),
            3, lambda: group() + self.pick(1, "", 1, lambda: self.one_of(COUNTS)),
            2, lambda: rf"\(?:{child()}\)" + self.one_of(COUNTS),
        )  # fmt: skip

    def regex_leaf(self):
        return self.pick(
            20, lambda: "\\" * ((char := self.char()) in "\\[.*+?^$") + char,
            2, ".",
            1, "",
            8 if self.wide else 2, lambda: f"[{self.one_of(['', '^'])}{self.several(self.regex_member)}]",
            4 * self.wide, lambda: self.one_of([r"\w", r"\W"]),
            3 * self.wide, lambda: self.one_of([r"\s", r"\S"]) + self.one_of(SYNTAXES),
            8 if self.wide else 2, lambda: self.one_of(PLACES),
            2 * bool(self.groups), lambda: f"\\{self.random.randint(1, self.groups)}",
            0.7, lambda: self.one_of(DEBRIS),
        )  # fmt: skip

    def regex_member(self):
        return self.pick(
            3, self.char,
            2, lambda: f"{self.char()}-{self.char()}",
            2 * self.wide, lambda: f"[:{self.one_of(CLASSES)}:]",
        )  # fmt: skip

    def rx(self):
        return f"(rx {self.several(lambda: self.form(self.random.randint(0, 3)), 1, ' ')})"

    def word_for(self, table, *meanings):
        return self.one_of(word for word, meaning in table.items() if meaning in meanings)

    def form(self, depth):
        def child():
            return self.form(self.random.randrange(depth))

        def call(*meanings, numbers=""):
            body = self.pick(6, child, 3, lambda: self.several(child, 2, " "), 0.2, "")
            return f"({self.word_for(names.FORMS, *meanings)} {numbers} {body})"

        def group():
            self.groups += 1
            return self.pick(
                6, lambda: call("group"), 1, lambda: call("group-n", numbers=self.group_number())
            )

        def count():
            return self.random.randint(0, 2)

        if depth == 0:
            return self.form_leaf()
        return self.pick(
            2, lambda: call("seq"),
            3, lambda: f"({self.one_of(['or', '|'])} {self.several(child, 0, ' ')})",
            2, lambda: f"(or {self.several(self.string, 2, ' ')})",
            6, lambda: call(*names.REPEATS),
            1, lambda: call("=", ">=", "repeat", numbers=count()),
            1, lambda: call("**", "repeat", numbers=f"{count()} {count() + 1}"),
            1, lambda: call("minimal-match", "maximal-match"),
            4, group,
        )  # fmt: skip

    def form_leaf(self):
        return self.pick(
            12, self.string,
            4, self.character,
            8 if self.wide else 2, lambda: self.set(2),
            8 if self.wide else 2, lambda: self.one_of(names.SYMBOLS),
            3 * self.wide, lambda: self.one_of(names.CLASSES),
            1 * self.wide, lambda: f"({self.one_of(['syntax', 'not-syntax'])} {self.one_of(SYNTAX_CODES)})",
            1 * self.wide, lambda: f"(not {self.one_of(NEGATED)})",
            1.5 * bool(self.groups), lambda: f"(backref {self.random.randint(1, self.groups)})",
            1.5, lambda: f"(regexp {quote(self.regex(self.random.randint(0, 1)))})",
            0.5, lambda: f"(literal {self.string()})",
        )  # fmt: skip

    def string(self):
        text = "".join(self.random.choices(self.letters, k=self.one_of([1, 1, 1, 1, 2, 2, 2, 3, 0])))
        return self.pick(6, quote(text), 1, lambda: '"' + "".join(map(self.escape, text)) + '"')

    def escape(self, char):
        code = ord(char)
        spellings = [f"\\U{code:08x}", f"\\N{{U+{code:X}}}", f"\\x{code:04x}\\ "]
        return self.one_of(
            spellings + [f"\\{code:03o}"] * (code < 128) + [f"\\^{chr(code + 64)}"] * (code < 27)
        )

    def character(self):
        char = self.char()
        plain = f"?{char}" if char.isalnum() else f"?\\{char}" if char.isprintable() else f"?\\x{ord(char):x}"
        return self.pick(6, plain, 1, str(ord(char)), 1, f"#x{ord(char):x}")

    def set(self, depth):
        def member():
            first, last = sorted(self.char() + self.char())
            return self.pick(
                3, self.string, 2, self.character, 2, quote(f"{first}-{last}"),
                1, f"({ord(first)} . {ord(last)})",
                0.7 * self.wide, lambda: self.one_of(names.CLASSES),
            )  # fmt: skip

        def operand():
            return self.pick(4, lambda: self.set(depth - 1), 1, self.character)

        return self.pick(
            6, lambda: f"({self.word_for(names.FORMS, 'any', 'not-char')} {self.several(member, 1, ' ')})",
            2 * depth, lambda: f"(not {operand()})",
            1 * depth, lambda: f"({self.one_of(['or', 'intersection'])} {self.several(operand, 0, ' ')})",
        )  # fmt: skip
