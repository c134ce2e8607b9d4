"""Seeded generators of regex text in each dialect, valid and not, with texts to match it against."""

# ruff: noqa: SIM905
from functools import partial
from typing import NamedTuple


class Case(NamedTuple):
    regex: str | bytes
    flags: str
    texts: list


class Syntax(NamedTuple):
    """The pieces of a dialect. `rare` ones are drawn evenly, so most corners come up in every long run."""

    flags: list[str]
    common: list[str]
    rare: list[str]
    structural: list[str]
    members: list[str]
    openers: list[str]
    quantifiers: list[str]
    greeds: list[str]
    references: list[str]  # `#` stands for a group's number and `@` for its name
    named: list[str]


# Beyond ASCII, only characters whose properties are the same from Unicode 13 to 17.
ASCII_TEXT = "abcABks1_- \n\r\t\0.]{\\\x0b\x1c"
WIDE_TEXT = "éÉßſ\u212aıİσςΣµ\u0345\u0663ǅ中\xa0\x85\u2028\ufeff\u180e\u203f"
ASTRAL_TEXT = "😀𐐀𐐨"

_COUNTS = "* * * + + + ? ? ? {2} {0} {1} {0,2} {1,3} {2,} {0,1} {2,3}".split()
_SHARED = r"a a a a b b b c ab . . \d \w \s \W \S \D \b \B ^ $ \n A k 1".split()
_SHARED_MEMBERS = r"a a b b c A k s 1 a-c A-Z 0-9 \d \w \s \D \W \S \n \b \] \\ \- - ^ [ . é ſ σ à-ÿ".split()
_SHARED_OPENERS = "( ( ( ( ( (?: (?: (?: (?= (?! (?<= (?<!".split()
_STRUCTURAL = r"() (a?) (|a) (a|) (a*?) (a|ab) ^ $ \B".split()
_FRAGMENTS = [
    *r"( ) ( ) (? (?< (?P (* [ ] [ ] [^ [: :] { } \ \ \ \Q \E \d \g \k \c \x \u \N \p (a) (?<a>.)".split(),
    *"aab0128-,^$|*+?.<>=!:'#&RLix \n",
]
_PROPERTIES = r"\p{L} \p{Lu} \P{Lu} \p{Ll} \P{L} \p{Nd} \p{Mn} \p{Lowercase} \P{Alpha} \p{sc=Greek}".split()

PCRE = Syntax(
    flags=[
        "",
        "",
        "",
        "i",
        "m",
        "s",
        "x",
        "u",
        "u",
        "iu",
        "imsx",
        "xx",
        "U",
        "J",
        "D",
        "n",
        "mD",
        "imu",
        "A",
    ],
    common=_SHARED,
    rare=[
        *r"\A \Z \z \G \K \h \H \v \V \R \N \X \Qa.\E \Q]\E \Q\E \E \e \a \t \cA \c{ \x61 \x{61}".split(),
        *r"\x{17f} \x0 \o{141} \141".split(),
        *r"\0 \012 \18 \8 \N{U+61} \N{2} \. \_ \- { } ] {,} {a} é É ſ σ ß İ 😀 𐐀".split(),
        *r"(?i) (?-i) (?m) (?s) (?x) (?xx) (?^) (?U) (?J) (?n) (?a) (?aW) (?aP) (?aD) (?-a) (?#c)".split(),
        *r"(*F) (*FAIL) (?R) (?0) [[:<:]] [[:>:]] \pL \p{^Lu} \p{Greek} \p{Xan} \p{Xwd} \p{L&}".split(),
        *r"(?[\w-[a]]) (?[[ab]^[bc]]) (?[![a]&\w]) (?[([a]|\d)&[:alnum:]])".split(),
        *[" ", "#c\n", r"\ ", *_PROPERTIES],
    ],
    members=[
        *_SHARED_MEMBERS,
        *_PROPERTIES,
        *r"\h \V \Q]\E \Qa-\E \E \141 \8 \x61-\x{63} \g [:alpha:] [:^digit:] [:upper:] [:^lower:]".split(),
        *["[:punct:]", "[:space:]", "[:word:]", "[:graph:]", "[:print:]", "[:blank:]", "[:ascii:]", " "],
    ],
    openers=[
        *_SHARED_OPENERS * 2,
        *"(?> (?> (?| (?| (?i: (?-i: (?s: (?x: (?^i: (*pla: (*nlb: (*atomic: (?(DEFINE)".split(),
        *"(?(?=a) (?(?!b) (?(?<=a) (?(?=(a)) (?(?!(a)) (?(R)".split(),
    ],
    quantifiers=[*_COUNTS, "{,2}", "{ 1, 2 }"],
    greeds=["", "", "", "?", "+"],
    structural=r"() (a?) (|a) (a|) (a*?) (a|ab) ^ $ \B \K".split(),
    references=[
        *r"\# \# \# \g# \g{#} \g{-1} \g{+1} \k<@> \k'@' \k{@} \g{@} (?P=@)".split(),
        *r"(?#) (?#) (?-1) (?+1) (?&@) (?P>@) \g<#> \g'@'".split(),
        *"(?(#) (?(#) (?(<@>) (?(@) (?(-1) (?(R#) (?(R&@)".split(),
    ],
    named=["(?<@>", "(?P<@>", "(?'@'"],
)

JS = Syntax(
    flags=["", "", "", "i", "m", "s", "u", "u", "iu", "iu", "g", "dms", "imsu", "y", "v", "v", "iv"],
    common=_SHARED,
    rare=[
        *r"\t \v \f \0 \cA \cj \c \c1 \x61 \x6 \u0061 \u017f \u61 \u{61} \141 \012 \400 \18 \8 \k".split(),
        *r"\. \/ \- \_ \a \p \Z { } ] {,2} {a} [] [^] é É ſ σ ß İ µ \ud83d\ude00 😀".split(),
        *[*_PROPERTIES, r"\p{Script_Extensions=Grek}", r"\p{General_Category=Letter}", r"\p{Greek}"],
    ],
    members=[*_SHARED_MEMBERS, *_PROPERTIES, *r"\c1 \c_ \c \cA \1 \8 \0 \B \k \x61-\u0063 \u212a".split()],
    openers=[*_SHARED_OPENERS * 2, *"(?i: (?-i: (?m: (?s: (?is-m:".split()],
    quantifiers=_COUNTS,
    greeds=["", "", "?"],
    structural=_STRUCTURAL,
    references=[r"\#", r"\#", r"\k<@>"],
    named=["(?<@>"],
)

_CATEGORIES = r"\p{L} \p{Lu} \P{Lu} \p{Ll} \P{L} \p{Nd} \p{Mn}".split()
_LETTERS = "é É ſ σ ß İ µ 😀 𐐀".split()
_POSIX = "[:alpha:] [:^digit:] [:upper:] [:^lower:] [:punct:] [:space:] [:word:] [:graph:] [:print:]".split()
_NESTED = r"[ab] [^a] [^\w] [a-z&&[^b]] a-c&&[^b] \w&&\D [k[^s]] &".split()

GO = Syntax(
    flags=["", "", "", "i", "i", "m", "s", "U", "ims"],
    common=_SHARED,
    rare=[
        *r"\A \z \Z \Qa.\E \Q]\E \Q\E \a \t \v \x61 \x{17f} \x6 \141 \0 \012 \18 \. \_ \-".split(),
        *r"{ } ] {,2} {01}".split(),
        *r"(?i) (?-i) (?m) (?s) (?U) (?i-s) (?) \pL \p{^Lu} \p{Greek} \p{Any}".split(),
        *r"\p{letter} \p{LC} \p{Grek}".split(),
        *[*_CATEGORIES, *_LETTERS],
    ],
    members=[*_SHARED_MEMBERS, *_CATEGORIES, *_POSIX, *r"\141 \x61-\x{63} [:ascii:] [:blank:]".split()],
    openers="( ( ( ( ( ( (?: (?: (?: (?: (?i: (?-i: (?s: (?U:".split(),
    quantifiers=_COUNTS,
    greeds=["", "", "?"],
    structural=_STRUCTURAL,
    references=["a", "b", "."],
    named=["(?<@>", "(?P<@>"],
)

RUBY = Syntax(
    flags=["", "", "", "", "i", "i", "m", "x", "imx"],
    common=_SHARED,
    rare=[
        *r"\A \Z \z \G \K \h \H \R \e \a \t \v \cA \C-a \x61 \x6 \xc3\xa9 \xe9".split(),
        *r"\u0061 \u{17f} \u{61 62}".split(),
        *r"\141 \0 \012 \18 \. \_ \- \y { } ] {,} {a} ss st fi ffi ﬁ ǰ".split(),
        *r"\p{^Lu} \p{Greek} \p{Alnum} \p{Word}".split(),
        *r"(?i) (?-i) (?m) (?x) (?a) (?u) (?d) (?#c) \p{ASCII} \p{Lower} \p{Punct}".split(),
        *[" ", "#c\n", r"\ ", *_CATEGORIES, *_LETTERS],
    ],
    members=[
        *_SHARED_MEMBERS,
        *_CATEGORIES,
        *_POSIX,
        *_NESTED,
        *r"\h \141 \u0061-\u{63} ß [:ascii:]".split(),
    ],
    openers=[*_SHARED_OPENERS * 2, *"(?> (?> (?i: (?-i: (?m: (?x: (?a: (?u:".split()],
    quantifiers=[*_COUNTS, "{,2}"],
    greeds=["", "", "", "?", "+"],
    structural=_STRUCTURAL,
    references=[
        *r"\# \# \# \# \k<#> \k<-1> \k<@> \k<@> \k'@' (?(#) (?(#) (?(<@>)".split() * 2,
        r"\g<#>",
        r"\g<@>",
    ],
    named=["(?<@>", "(?'@'"],
)

JAVA = Syntax(
    flags=["", "", "", "", "i", "i", "m", "s", "x", "d", "dm", "iu", "U", "imsx"],
    common=_SHARED,
    rare=[
        *r"\A \Z \z \G \h \H \v \V \R \Qa.\E \Q]\E \Q\E \e \a \t \cA \x61 \x{17f}".split(),
        *r"\u0061 \ud83d\ude00".split(),
        *r"\0141 \012 \08 \18 \. \_ \- \y { } ] (?i) (?-i) (?m) (?s) (?x) (?d) (?iu) (?U) (?-u) \pL".split(),
        *r"\p{Alpha} \p{Lower} \P{Upper} \p{Punct} \p{Graph}".split(),
        *r"\p{IsGreek} \p{sc=Grek} \p{InGreek} \p{IsL}".split(),
        *r"\p{IsLowercase} \p{javaLowerCase} \p{javaWhitespace} \p{gc=Lu} \p{Greek} \p{IsPunct}".split(),
        *[" ", "#c\n", r"\ ", r"\N{LATIN SMALL LETTER A}", *_CATEGORIES, *_LETTERS],
    ],
    members=[
        *_SHARED_MEMBERS,
        *_CATEGORIES,
        *_NESTED,
        *r"\h \V \Q]\E \0141 \x61-\x{63} \p{Lower} ß 😀".split(),
        " ",
    ],
    openers=[*_SHARED_OPENERS * 2, *"(?> (?> (?i: (?-i: (?s: (?x: (?iu: (?U:".split()],
    quantifiers=_COUNTS,
    greeds=["", "", "", "?", "+"],
    structural=_STRUCTURAL,
    references=[r"\#", r"\#", r"\#", r"\k<@>"],
    named=["(?<@>"],
)

_LUA_SINGLES = (
    "a a a b b c . . ( ) %a %d %s %w %p %l %u %x %c %g %A %S %W %D %z %. %% %( %- %q ] \xe9 \0".split()
)
_LUA_MEMBERS = "a b c ( a-c c-a A-Z %a %d %S %w %] %% %- - ^ ] [ . %b %1 a-% \0".split()


class _Writer:
    """Writes one regex with Perl's structure."""

    def __init__(self, random, syntax):
        self.random, self.syntax, self.groups = random, syntax, 0

    def alternatives(self, depth, most=3):
        count = min(most, self.random.choice([1, 1, 1, 1, 2, 2, 3]))
        return "|".join(self.sequence(depth) for _ in range(count))

    def sequence(self, depth):
        return "".join(self.piece(depth) for _ in range(self.random.choice([0, 1, 1, 1, 2, 2, 2, 3, 4])))

    def piece(self, depth):
        atom = self.atom(depth)
        is_position = atom in ("^", "$", r"\b", r"\B")
        if self.random.random() < (0.02 if is_position else 0.35):
            return atom + self.random.choice(self.syntax.quantifiers) + self.random.choice(self.syntax.greeds)
        return atom

    def atom(self, depth):
        random, syntax, draw = self.random, self.syntax, self.random.random()
        if draw < 0.3 and depth:
            return self.group(random.choice(syntax.openers), depth)
        if draw < 0.42 and (self.groups or random.random() < 0.1):
            return self.reference(depth)
        if draw > 0.88:
            return _set(random, syntax.members)
        return random.choice(syntax.rare if draw > 0.76 else syntax.common)

    def group(self, opener, depth):
        if opener == "(":
            self.groups += 1
            if self.random.random() < 0.4:
                number = self.groups if self.random.random() < 0.9 else 1
                opener = self.random.choice(self.syntax.named).replace("@", f"n{number}")
        most = 1 if "DEFINE" in opener else 2 if opener.startswith("(?(") else 3
        return f"{opener}{self.alternatives(max(depth - 1, 0), most)})"

    def reference(self, depth):
        group = self.random.randint(1, max(1, self.groups + (self.random.random() < 0.1)))
        written = self.random.choice(self.syntax.references).replace("#", str(group))
        written = written.replace("@", f"n{group}")
        return self.group(written, depth) if written.startswith("(?(") else written


def _set(random, members):
    return f"[{random.choice(['', '', '^'])}{''.join(random.choices(members, k=random.randint(1, 3)))}]"


def _damaged(random, regex, characters):
    """Most regexes as they are; the rest with a character lost, added or changed."""
    if random.random() > 0.15:
        return regex
    at = random.randint(0, len(regex))
    return regex[:at] + random.choice(["", random.choice(characters)]) + regex[at + random.randint(0, 1) :]


def _texts(random, regex, unusual):
    written = [char for char in regex if char in unusual] or "a"
    alphabets = ["ab", "ab", "aab", "abc\n", "abAB1 ", unusual, [*written, "a"], [*written, *unusual]]
    return [""] + ["".join(random.choices(letters, k=random.randint(1, 7))) for letters in alphabets]


def _perl_like(random, syntax):
    style, flags = random.random(), random.choice(syntax.flags)
    if style < 0.1:
        return "".join(random.choices(_FRAGMENTS, k=random.randint(1, 7))), flags
    if style < 0.45:  # with so few letters most texts match, and the rules for loops and captures show
        syntax = syntax._replace(common=["a", "a", "b", "."], rare=syntax.structural, members=["a", "b"])
    regex = _Writer(random, syntax).alternatives(random.choice([1, 2, 2, 3]))
    return _damaged(random, regex, "()[]{}\\?*+|^-<>:,019PQg'"), flags


def pcre(random):
    regex, flags = _perl_like(random, PCRE)
    if random.random() < 0.08:
        regex = random.choice(["(*UTF)", "(*UTF)(*UCP)", "(*BSR_ANYCRLF)", "(*LF)", "(?J)"]) + regex
    if "u" in flags or regex.startswith("(*UTF)"):
        return Case(regex, flags, _texts(random, regex, ASCII_TEXT + WIDE_TEXT + ASTRAL_TEXT))
    # Without UTF, PCRE2 reads bytes, and a `str` means the same to it only in ASCII.
    if regex.isascii() and random.random() < 0.7:
        return Case(regex, flags, _texts(random, regex, ASCII_TEXT))
    texts = _texts(random, regex, ASCII_TEXT + "éÉµ\xa0\x85\xc3\xa9")
    return Case(regex.encode(), flags, [text.encode("latin-1") for text in texts])


_PAIRS = [
    *r"[\ud800-\udbff][\udc00-\udfff] \ud83d[\ude00-\ude7f] [\ud801\ud83d]\udc00".split(),
    *r"\ud83d(?:\ude80a?|[\ude00\ude01]) (?:\ud801|\ud83d)[\udc00-\ude00] \ud83d[\ude00-\udeff]+".split(),
    *(r"\ud83d\ude80", "😀"),
]
_NO_HALF = r"a a é \w [^\ud800-\udfff] [^\x00-\uffff] [^a\u0100-\uffff] [\ue000-\uffff] [^\S\ud800]".split()
_EVERY_HALF = r"[\x00-\uffff] [\u0080-\uffff] [a\ud800-\udfff] [\ud800-\udbff\udc00-\udfff] [^a] . \S".split()
_ONE_HALF = r"\ud83d [\udc00-\udfff] [^\ud800-\udbff] [\ud800-\udfff]{2} \ud83d\ude00? (\ud83d)\ude00".split()


def _js_halves(random):
    """A regex without `u`, for astral texts. What takes any half is a run up to a whole character."""

    def atom(depth):
        draw = random.random()
        if draw < 0.2 and depth:
            return f"{random.choice(['(', '(?:'])}{alternatives(depth - 1)}){random.choice(['', '+', '{2}'])}"
        if draw < 0.35:
            return f"{random.choice(_EVERY_HALF)}{random.choice(['+', '*', '+?'])}(?:a|$)"
        return random.choice(_ONE_HALF if draw > 0.994 else _PAIRS if draw > 0.65 else _NO_HALF)

    def alternatives(depth):
        sizes = random.choices([1, 1, 2, 3], k=random.randint(1, 2))
        return "|".join("".join(atom(depth) for _ in range(size)) for size in sizes)

    look = random.choice(["", "", "", "$", *(f"{opener}{atom(0)})" for opener in ("(?=", "(?!"))])
    texts = ["".join(random.choices(f"aaé\uffff🚀🚀{ASTRAL_TEXT}", k=size)) for size in (1, 1, 2, 3, 4, 6, 9)]
    return Case(f"(?:{alternatives(2)}){look}", random.choice(["", "", "i", "s"]), texts)


_OPERANDS = r"a a b k A ſ \- \& & \w \W \d \p{Lu} \P{Lu} \p{L} \q{a} \q{ab|b} \q{AB|} [] [^]".split()


def _unicode_set(random, depth):
    operator = random.choice(["", "", "&&", "--"])
    simple = _OPERANDS if operator else [*_OPERANDS, "a-c", "A-Z"]
    operands = [
        _unicode_set(random, depth - 1) if depth and random.random() < 0.3 else random.choice(simple)
        for _ in range(random.randint(1, 3))
    ]
    return f"[{random.choice(['', '', '^'])}{operator.join(operands)}]"


def js(random):
    if random.random() < 0.12:
        return _js_halves(random)
    regex, flags = _perl_like(random, JS)
    if "v" in flags:
        regex = random.choice(["", regex]) + _unicode_set(random, 2) + random.choice(["", "+", "b"])
    # Without `u`, a single `.` takes a half in JavaScript and a whole character here.
    return Case(
        regex,
        flags,
        _texts(random, regex, ASCII_TEXT + WIDE_TEXT + ASTRAL_TEXT * ("u" in flags or "v" in flags)),
    )


def _unicode_case(syntax, random):
    regex, flags = _perl_like(random, syntax)
    texts = _texts(random, regex, ASCII_TEXT + WIDE_TEXT + ASTRAL_TEXT)
    samples = ("aé_\u0301\u0301 ²", "a\r\n\r\n\x85", "sSßſtﬆfiﬁﬃ")  # for words, line ends and long folds
    return Case(regex, flags, [*texts, *("".join(random.choices(letters, k=4)) for letters in samples)])


def _lua_items(random, depth):
    items = []
    for _ in range(random.randint(0, 4)):
        draw = random.random()
        if draw < 0.2 and depth:
            items.append(f"({_lua_items(random, depth - 1)})")
        elif draw < 0.35:
            frontier = "%f" + _set(random, _LUA_MEMBERS)
            items.append(random.choice(["%b()", "%bab", "%baa", "%1", "%2", "()", "^", "$", frontier]))
        else:
            single = _set(random, _LUA_MEMBERS) if draw > 0.8 else random.choice(_LUA_SINGLES)
            items.append(single.replace("(", "%(").replace(")", "%)") if len(single) == 1 else single)
        items.append(random.choice(["", "", "", "", "", "*", "+", "-", "?"]))
    return "".join(items)


def lua(random):
    regex = random.choice(["", "", "", "^"]) + _lua_items(random, 2) + random.choice(["", "", "", "$"])
    regex = _damaged(random, regex, "()[]%^$*+-?bf01")
    texts = [*_texts(random, regex, ASCII_TEXT + "()%^$*+?é"), "(a(b))", "a(b)a"]
    if regex.isascii() and all(map(str.isascii, texts)):
        return Case(regex, "", texts)
    return Case(regex.encode("latin-1"), "", [text.encode("latin-1") for text in texts])


GENERATORS = {"pcre": pcre, "js": js, "lua": lua}
GENERATORS |= {
    name: partial(_unicode_case, syntax) for name, syntax in (("go", GO), ("ruby", RUBY), ("java", JAVA))
}
