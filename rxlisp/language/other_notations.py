"""What the names of Emacs's `rx`, Scheme's SRE and CL-PPCRE's parse trees mean here."""

from __future__ import annotations

# What to write here, and the names for it elsewhere. A name that takes arguments is listed in parentheses
# where it means something else without them.
_IN_RX = {
    "seq": ": sequence maximal-match",
    "or": "|",
    "capture": "group submatch group-n submatch-n",
    "?": "opt zero-or-one",
    "*": "zero-or-more 0+",
    "+": "one-or-more 1+",
    "(*? x), (+? x) or (?? x)": "minimal-match",
    "start": "bos string-start bot buffer-start",
    "end": "eos string-end eot buffer-end",
    "line-start": "bol",
    "line-end": "eol",
    "(seq word-boundary (ahead word))": "bow word-start",
    "(seq word-boundary (behind word))": "eow word-end",
    '(not-behind (set word "-")), with the characters of your symbols': "symbol-start",
    '(not-ahead (set word "-")), with the characters of your symbols': "symbol-end",
    "any": "anychar anything",
    "nonl": "not-newline",
    "(or)": "unmatchable",
    "digit": "numeric num",
    "hex": "xdigit hex-digit",
    "alpha": "letter alphabetic",
    "(set alpha digit)": "alnum alphanumeric",
    "upper": "upper-case",
    "lower": "lower-case",
    "punct": "punctuation",
    "space": "whitespace white",
    '(set " \\t")': "blank",
    '"%c"': "cntrl control",
    '"%g"': "graph graphic",
    '"[%g ]"': "print printing",
    '(range "\\0" "\\x7f")': "unibyte",
    '(not (range "\\0" "\\x7f"))': "nonascii multibyte",
    "word": "wordchar",
    "(not word)": "not-wordchar",
    '(set "abc" (range "0" "9"))': "in char",
    "not": "not-char",
    "and": "intersection",
    "a class, such as word or space": "syntax",
    "(not word), (not space) or the like": "not-syntax",
    '(unicode "Greek") or the like': "category",
    "lit": "literal",
    '(regex emacs "…")': "regexp",
    "the pattern itself, or a name that (define …) gives it": "eval",
}
_IN_SRE = {
    "capture": "($) => -> submatch-named",
    "ahead": "look-ahead",
    "behind": "look-behind",
    "not-ahead": "neg-look-ahead",
    "not-behind": "neg-look-behind",
    "not-word-boundary": "nwb",
    "nocase": "w/nocase",
    "case": "w/case",
    "ascii": "w/ascii",
    "not-ascii": "w/unicode",
    "seq": "w/nocapture",
    "=": "exactly",
    ">=": "at-least",
    "**": "repeated",
    "??": "non-greedy-optional",
    "*?": "non-greedy-zero-or-more",
    "(repeat min max nil x)": "**? non-greedy-repeated",
    "range": "/ char-range",
    "set": "char-set",
    "not": "~ complement",
    "minus": "- difference",
    "and": "&",
    "(set alpha digit)": "alphanum",
    '(unicode "Lt")': "title-case title",
    '(unicode "S")': "symbol sym",
    '(regex pcre "\\\\X")': "grapheme",
    "(seq word-boundary (+ word) word-boundary)": "word+",
    '"\\n"': "newline",
}
_IN_CL_PPCRE = {
    "or": "alternation",
    "capture": "register named-register",
    "backref": "back-reference",
    "(repeat min max t x)": "greedy-repetition",
    "(repeat min max nil x)": "non-greedy-repetition",
    "ahead": "positive-lookahead",
    "behind": "positive-lookbehind",
    "not-ahead": "negative-lookahead",
    "not-behind": "negative-lookbehind",
    "atomic": "standalone",
    "if": "branch",
    "set": "char-class",
    "not": "inverted-char-class",
    "unicode": "property",
    '(not (unicode "…"))': "inverted-property",
    "nonl": "everything",
    "(seq)": "void",
    "digit": "digit-class",
    "word": "word-char-class",
    "space": "whitespace-char-class",
    "(not digit)": "non-digit-class",
    "(not word)": "non-word-char-class",
    "(not space)": "non-whitespace-char-class",
    "not-word-boundary": "non-word-boundary",
    "start": "start-anchor modeless-start-anchor",
    "soft-end": "end-anchor modeless-end-anchor",
    "end": "modeless-end-anchor-no-newline",
    "nocase": "case-insensitive-p",
    "case": "case-sensitive-p",
    "(nocase x) or (case x)": "flags",
    "seq": ":group",
}
_FIRST_GUESSES = {
    "seq": "concat cat non-capture non-capturing",
    "or": "alt choice",
    "?": "maybe",
    "*": "star",
    "+": "plus",
    "start": "^",
    "end": "$",
    "any": ".",
    "ahead": "lookahead",
    "behind": "lookbehind",
    "nocase": "ignore-case ignorecase icase caseless case-insensitive uncase",
    "case": "case-sensitive",
    "(atomic (* x)) or the like": "*+ ++ ?+ possessive",
}
_MEANINGS = {
    name: ours
    for table in (_IN_RX, _IN_SRE, _IN_CL_PPCRE, _FIRST_GUESSES)
    for ours, names in table.items()
    for name in names.split()
}
# SRE has these too, or they are anybody's first guess.
_NOT_ONLY_RX = (
    ": | sequence group submatch opt zero-or-more one-or-more bos eos bol eol bow eow numeric num xdigit "
    "hex-digit alphabetic alnum alphanumeric upper-case lower-case punctuation whitespace white cntrl "
    "control graph graphic print printing letter literal blank char intersection"
)
_RX_NAMES = frozenset(" ".join(_IN_RX.values()).split())


def meaning_here(name: str, *, has_arguments: bool) -> str | None:
    """A form's name, or else words on what to write."""
    spellings = [f"({name})"] * has_arguments + [name, name.removeprefix(":")]
    return next((_MEANINGS[each] for each in spellings if each in _MEANINGS), None)


def is_plainly_rx(names: set[str]) -> bool:
    """Whether a form that holds these names was written for Emacs."""
    theirs = names & _RX_NAMES
    has_character = any(len(name) == 2 and name[0] == "?" != name[1] for name in names)
    return (
        has_character or bool(theirs - set(_NOT_ONLY_RX.split())) or ("group" in theirs and len(theirs) > 1)
    )
