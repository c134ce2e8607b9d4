"""Every built-in form. The expander, the formatter, the reference page and editors all draw on this.

A signature is also the rule for a form's arguments: `x…` is any number, `[x]` may be left out, and the
words in `NAME_ROLES` take names, where other arguments take forms or values.
"""

from __future__ import annotations

NAME_ROLES = frozenset(("name", "test", "rule", "dialect", "type", "label"))
_BODY_ROLES = frozenset(("x", "s", "yes", "no", "string", "match", "check", "pair"))


class Entry:
    """One form. It is `bare` if it is written without parentheses, as `digit` is."""

    __slots__ = ("name", "group", "signature", "meaning", "bare", "roles", "fewest", "most")

    def __init__(self, group: str, signature: str, meaning: str) -> None:
        self.name, *words = signature.strip("()").split()
        self.group, self.signature, self.meaning = group, signature, meaning
        self.bare = signature[0] != "("
        self.roles = [word.strip("[]…") for word in words]
        self.fewest = sum(word[-1] not in "]…" for word in words)
        self.most = None if "…" in signature else len(words)

    def role(self, index: int) -> str:
        """The signature's word for an argument."""
        return self.roles[min(index, len(self.roles) - 1)] if self.roles else ""

    def takes_pattern(self, index: int) -> bool:
        return self.role(index) in ("x", "yes", "no")


_GROUPS = {
    "Core": {
        "(seq x…)": "each in turn; `(seq)` matches the empty string",
        "(or x…)": "the first that lets the whole pattern match; `(or)` never matches",
        "(repeat min max greedy x…)": "from `min` to `max` times; a `max` of `nil` or `t` is unbounded",
        "(capture name x…)": "remembers the text that it matched; a `name` of `nil` gives only a number",
        "(backref name name…)": "the text of that capture again; of several, the one that matched last",
    },
    "Text": {
        "(lit string…)": "exact text, in which no character is special",
    },
    "Repeat macros": {
        "(optional greedy x…)": "0 or 1 times",
        "(some greedy x…)": "0 or more times",
        "(more greedy x…)": "1 or more times",
    },
    "Short repeats": {
        "(? x…)": "0 or 1 times, greedy",
        "(* x…)": "0 or more times, greedy",
        "(+ x…)": "1 or more times, greedy",
        "(= n x…)": "exactly `n` times",
        "(>= n x…)": "`n` or more times, greedy",
        "(** m n x…)": "from `m` to `n` times, greedy",
        "(?? x…)": "0 or 1 times, lazy",
        "(*? x…)": "0 or more times, lazy",
        "(+? x…)": "1 or more times, lazy",
    },
    "Classes": {
        "any": "any character, newline included",
        "nonl": "any character but a line feed",
        "digit": "a decimal digit, as `\\d` in `re`",
        "word": "a letter, a digit or `_`, as `\\w` in `re`",
        "space": "white space, as `\\s` in `re`",
        "alpha": "a letter",
        "upper": "an upper-case letter",
        "lower": "a lower-case letter",
        "hex": "an ASCII hexadecimal digit",
        "punct": "ASCII punctuation and symbols, and Unicode's punctuation",
        "(unicode property)": 'a character of a Unicode category or script, such as `"Lu"` or `"Greek"`',
    },
    "Sets": {
        "(set s…)": "a character in any of the sets; a string here is a plain list of characters",
        "(range first last)": "a character from `first` to `last`",
        "(not s…)": "a character in none of the sets",
        "(and s s…)": "a character in all of the sets",
        "(minus s s…)": "a character in the first set and in no other",
    },
    "Positions": {
        "start": "the start of the text",
        "search-start": "where this search began: at `pos`, or at the end of the match before",
        "end": "the very end of the text",
        "soft-end": "the end of the text, or just before a line feed that ends it",
        "line-start": "the start of the text, or just after a line feed",
        "line-end": "the end of the text, or just before a line feed",
        "word-boundary": "between a `word` character and anything else",
        "not-word-boundary": "anywhere else; before Python 3.14, not in an empty text",
        "(frontier s…)": "the next character is in the sets and the last is not; both ends count as NUL",
    },
    "Lookaround": {
        "(ahead x…)": "what follows matches",
        "(not-ahead x…)": "what follows does not match",
        "(behind x…)": "what comes before matches; it may have any width",
        "(not-behind x…)": "what comes before does not match",
    },
    "Control": {
        "(atomic x…)": "once it has matched, it is never backtracked into",
        "(if test yes [no])": "`test` is a capture's name or number, a lookaround or a condition",
        "(recurse name)": "that capture's pattern again; 0 is the whole pattern",
        "(branch-reset x…)": "as `or`, but every alternative numbers its captures from the same start",
        "keep": "the reported match starts here; not allowed in lookaround",
    },
    "Records": {
        "(as type x x…)": "as the body of a capture, makes its text an `int` or a `float` in a record",
    },
    "Expanded recursion": {
        "(recursive label x…)": "a recursive definition, as `Pattern.form` writes it",
        "(again label)": "the last `recursive` of that label to begin, once more",
    },
    "Conditions": {
        "(captured name name…)": "one of these captures is set",
        "(recursing name…)": "the innermost `recurse` entered one of these captures, or any if none is named",
    },
    "Modes": {
        "(nocase x…)": "ignores letter case",
        "(case x…)": "minds letter case again",
        "(ascii x…)": "classes, word boundaries and `nocase` know only ASCII",
        "(not-ascii x…)": "they know all of Unicode again",
        "(locale x…)": "in a binary pattern, `word` and `nocase` follow the current locale",
        "(folding rule x…)": "whose rule `nocase` follows: `python`, `simple`, `upper`, `emacs` or `java`",
        "(semantics rule x…)": "how loops end: `python`, `js`, `ruby`, `pcre`, `go`, `java` or `onigmo`",
    },
    "Helpers": {
        "(number low high)": "a decimal number in that range, with no leading zeros, longest first",
        "(balanced open close)": "from the character `open` to the `close` that balances it",
        "(regex dialect source [flags])": "a regex of `python`, `pcre`, `js` or another dialect",
    },
    "Files": {
        "(define name x x…)": "names a pattern; `(define (name parameter…) x…)` gives it parameters",
        "(import file file…)": "the definitions of a file beside this one, or of the bundled library `std`",
        "(test name check…)": "examples that `rxlisp test` runs",
        "(quote x)": "`x` itself, usually written `'x`; a quoted name is never a parameter",
    },
    "Checks": {
        "(matches string…)": "the pattern matches the whole of each text",
        "(rejects string…)": "the pattern matches the whole of none of them",
        "(finds text match…)": "searching the text finds just these matches",
        "(captures text pair…)": 'the first match has these captures: each `(name "text")`, or `(name nil)`',
        "(same-as x)": "the pattern is proved to give the same matches and captures as `x` on every text",
    },
}

FORMS = {
    entry.name: entry
    for group, forms in _GROUPS.items()
    for entry in (Entry(group, signature, meaning) for signature, meaning in forms.items())
}

DECLARATIONS = frozenset(("define", "import", "test"))

# These cannot be defined again, as `loads`, `dumps` and derived forms rely on their meaning. Every other
# name can, so that a new built-in form never breaks a file that already uses the name.
RESERVED = frozenset(
    [name for name, entry in FORMS.items() if entry.group in ("Core", "Short repeats", "Files")]
    + ["if", "recurse", "folding", "semantics", "regex"]
)


def header_size(name: str) -> int:
    """How many arguments of a form come before its body."""
    roles = FORMS[name].roles if name in FORMS else []
    return sum(role not in _BODY_ROLES for role in roles) if _BODY_ROLES.intersection(roles) else 0
