"""Random regexes in the syntax of `re`, valid and invalid, with flags and texts to try them on."""

# ruff: noqa: SIM905
import re
import sys

_LETTERS = ["a", "a", "a", "b", "b", "c", "A", "B", "ab", "1", " ", "-", "_", "\n"]
_WIDE_LETTERS = [
    "é",
    "É",
    "ſ",
    "s",
    "k",
    "\u212a",
    "İ",
    "ı",
    "ß",
    "σ",
    "ς",
    "٣",
    "\xa0",
    "\U00010400",
    "\U00010428",
]
_ESCAPES = r"\d \D \w \W \s \S \n \t \x61 \141 \0 \. \- \\ \] \u0062".split()
_RANGES = ["a-c", "A-Z", "0-9", "Z-a", r"\x00-\x7f", "b-\xff", "a-\U00010410"]
_POSITIONS = r"^ $ \A \Z \b \B".split()
_QUANTIFIERS = "* * + + ? ? {2} {0} {1} {,2} {1,2} {2,} {2,3} {,}".split()
_OPENERS = "( ( ( ( (?: (?: (?: (?= (?! (?i: (?-i: (?s: (?m: (?a: (?u: (?x: (?-x:".split()
_GREEDS = ["", "", "", "?"]
_FLAGS = [re.IGNORECASE, re.MULTILINE, re.DOTALL, re.VERBOSE, re.ASCII]
_SCRAPS = [
    *"()[]{}|*+?^$\\.,-#:=!<>&~ \n019aPiLux",
    *"(? (?P (?P< (?P= (?P<n> (?P<é> (?P=n) (?( (?(1) (?(n) (?(+1) (?# (?< (?<= (?<!".split(),
    *"(?i) (?x) (?a) (?u)".split(),
    *r"(?- (?t) (?L) [^ -- && || \1 \2 \8 \12 \400 \x \x6 \u \U0011 \N \N{ \N{DIGIT\x20ONE} \z \q \é".split(),
    *[r"\N{DIGIT ONE}", r"\U00110000", "{2,1}", "{4294967295}"],
]
if sys.version_info >= (3, 11):
    _OPENERS += ["(?>"]
    _GREEDS += ["", "+"]


class Generator:
    def __init__(self, random):
        self.random = random
        self.groups = 0
        self.closed = []
        self.letters = _LETTERS

    def case(self):
        """A regex, its flags and some texts. About one regex in three is damaged at random."""
        random = self.random
        self.groups, self.closed = 0, []
        self.letters = random.choice([_LETTERS, _LETTERS, _LETTERS + _WIDE_LETTERS, ["a", "b"], ["a", "b"]])
        regex = self.alternatives(random.randint(1, 3))
        if random.random() < 0.1:
            regex = f"(?{random.choice('imsxa')}){regex}"
        if random.random() < 0.35:
            regex = self.damaged(regex)
        flags = sum(int(flag) for flag in _FLAGS if random.random() < 0.12)
        texts = ["".join(random.choices(self.letters, k=random.randint(0, 7))) for _ in range(4)]
        texts += ["".join(texts)]
        texts += ["".join(random.choices("aab", k=random.randint(1, 6))) for _ in range(2)]
        if random.random() < 0.15:
            flags |= int(re.LOCALE) * (random.random() < 0.2)
            return regex.encode("latin-1", "replace"), flags, [text.encode() for text in texts]
        return regex, flags, texts

    def damaged(self, regex):
        random = self.random
        if random.random() < 0.3:
            return "".join(random.choices(_SCRAPS, k=random.randint(1, 6)))
        for _ in range(random.randint(1, 2)):
            at = random.randint(0, len(regex))
            regex = regex[:at] + random.choice(["", *_SCRAPS]) + regex[at + random.choice([0, 0, 1, 99]) :]
        return regex

    def alternatives(self, depth):
        return "|".join(self.sequence(depth) for _ in range(self.random.choice([1, 1, 1, 2, 2, 3])))

    def sequence(self, depth):
        return "".join(self.piece(depth) for _ in range(self.random.choice([0, 1, 1, 1, 2, 2, 3])))

    def piece(self, depth):
        random = self.random
        if random.random() < 0.08:
            return random.choice([*_POSITIONS, "(?#note)", "#note\n"])
        atom = self.group(depth - 1) if depth and random.random() < 0.5 else self.atom()
        if random.random() < 0.4:
            return atom + random.choice(_QUANTIFIERS) + random.choice(_GREEDS)
        return atom

    def atom(self):
        random = self.random
        roll = random.random()
        if roll < 0.12 and self.closed:
            group = random.choice(self.closed)
            return f"(?P=g{group})" if group % 2 == 0 else f"\\{group}"
        if roll < 0.7:
            return random.choice(self.letters)
        if roll < 0.85:
            return random.choice([".", ".", ".", *_ESCAPES])
        members = random.choices(self.letters + _ESCAPES + _RANGES, k=random.randint(1, 3))
        return f"[{random.choice(['', '', '^'])}{''.join(members)}]"

    def group(self, depth):
        random = self.random
        roll = random.random()
        if roll < 0.08:
            body = random.choice(["{}", "{}{}", "{}|{}", "(?:{}){{2}}"]).format(self.atom(), self.atom())
            return f"(?<{random.choice('=!')}{body})"
        if roll < 0.16 and self.groups:
            branches = "|".join(self.sequence(depth) for _ in range(random.randint(1, 2)))
            return f"(?({random.randint(1, self.groups)}){branches})"
        opener = random.choice(_OPENERS)
        if opener != "(":
            return f"{opener}{self.alternatives(depth)})"
        group = self.groups = self.groups + 1
        body = self.alternatives(depth)
        self.closed.append(group)
        return f"(?P<g{group}>{body})" if group % 2 == 0 else f"({body})"
