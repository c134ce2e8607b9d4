"""Strings and sets that are valid, but probably not what their author meant.

Each rule asks for surroundings that make a mistake likely, since operators are also ordinary punctuation.
The expander reports what they find, and `unparse` writes nothing that they would.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..syntax.atoms import escape
from ..syntax.strings import quote
from ..tree.classes import NAMES, resolve
from ..tree.modes import Modes
from ..tree.nodes import CharClass, Intersection, Members, Named, Range

Misreading = tuple[str, str, int, int]  # its code, its message, and its start and end in the string

BARE_DOT = 'a bare "." matches any character; write any if you mean that, or "%." for a dot'
_STRAY_PERCENT = 'this % matches no percent sign, as it starts an escape or a class; write "%%", or (lit …)'

_LONGEST_EXAMINED = 2000  # a longer string is data, which nobody typed
_TELLTALES = frozenset("%[*+?{|^$(\\-")
_MATCHER = r"(?s)%b..|(?:%f)?\[\^?\]?(?:%.|[^]%])*\]|%.|\."

# The rules see each character of a set, class or dot as \1, and each of an escape as \2.
_ITEM = r"(?:\x01+|[^\W_])"
_COUNTS = r"\{\d+(?:,\d*)?\}"
_REPEAT = "write (* x), (+ x), (? x) or (** m n x)"
_REGEX = 'write the forms, or (regex python "…")'
# A character that the string must hold (so that most strings compile no rule), the rule, and the fix.
_REGEX_SYNTAX = (
    ("(", rf"\(\?(?:[:=!<]|P<|[aimsx]+[:)])|\([^()]+\)(?:[*+?]|{_COUNTS})", _REGEX),
    ("|", r"\([^()| ]+(?:\|[^()|]*)+\)|[^\W_]\\?\|[^\W_]|\x01\|\S|\S\|\x01", "write (or x y)"),
    ("*", r"\x01+\*|(?!\d\*\d)[^\W_]\*(?![*/])|\x02\*(?=\x01)", _REPEAT),
    # Not c++, GMT+1, 18+, Ctrl+C or svn+ssh.
    ("+", r"\x01+\+|(?<!\d)[^\W_]\+(?![\d+=])(?!(?<=\w\w\+)(?:\w\w|[A-Z\x01]))", _REPEAT),
    # Not a question, or the query of a URL.
    ("?", r"\x01+\?|^(?![A-Z])[^ /]*?(?P<culprit>[^\W_]\?)(?!.*=)", _REPEAT),
    ("{", _ITEM + _COUNTS, _REPEAT),
    ("^", r"^\^(?:[a-z(]|\x01+|[A-Z]\w\w)", "write start or line-start"),
    ("$", r"(?:[a-z]|\x01+)\$\Z", "write end or line-end"),
    ("\\", r"\\[dswDSW](?![^\W_])|\\[pP]\{", "name the class, such as digit, space or word"),
    ("\\", r"\w\\[b>]\Z|\\_?<\w", "write word-boundary"),
    ("\\", r"\\\([^ ]{1,80}\\\)", "write (capture name x)"),
    ("-", r"^(?:a-[zf]|A-[ZF]|[01]-9)+_?\Z", 'put it in brackets, as in "[a-z]"'),
)
# A percent sign before a space, after a number, in a template's tag, around a variable, or in a URL.
_PERCENT_SIGN = r"""%[^!-~]|(?<=\d)%(?:[,;:!"'</]|[a-z]{3})|(?<=<)%=|%[A-Z]{3,}%|(?:%[A-F][\dA-F]){2}"""

_CLASS_FIXES = {"d": "digit", "s": "space", "w": "word"}
_DELIMITERS = ("*/", "*)", "|#", "?>", "%>", "%}", "#}", "-}", "=>", "<!--")
_LABELS = (
    "ok err log wrn inf dbg bug fix wip new sic bot not yes end info warn debug trace fatal alert crit "
    "notice fail done skip note test main core auth user admin http https host client server system audit "
    "chat draft open closed exit stop help spam edit link image name date time task job pid sql api get post"
)
_ALPHABETS = ("acgtun", "nesw", "ivxlcdm", "abcdef", "aeiouy", "dgimsuvxy", "ymdhsw", "rwxast", "kmgtpeb")
_ONSET = r"(?:[^aeiou]|[bcfgps]l|[bcdfgpt]r|[cstwp]h|s[ckmnptw]|s[tpc]r|thr)?"
_CODA = r"(?:[^aeiouyjqv]|[lnrs][^aeiouy]|[cfpx]t|ck|[cst]h|mp|ght)?s?"
_WORD = rf"{_ONSET}[aeiouy]{{1,2}}(?:[^aeiouy]{{1,3}}[aeiouy]{{1,2}})*{_CODA}"


def in_pattern(text: str) -> list[Misreading]:
    """The likely mistakes in a string that stands as a pattern, other than its bare dots."""
    if _TELLTALES.isdisjoint(text) or not 1 < len(text) <= _LONGEST_EXAMINED:
        return []
    found: list[Misreading] = []

    def examine(matcher: re.Match[str]) -> str:
        written, start = matcher[0], matcher.start()
        if written[0] == "[":
            if doubt := _in_brackets(written, text[matcher.end() : matcher.end() + 1]):
                found.append((*doubt, *matcher.span()))
        elif written[0] == "%" and written != "%%" and _is_percent_sign(text, start):
            found.append(("stray-percent", _STRAY_PERCENT, start, start + 1))
        return ("\2" if written[0] == "%" and not written[1].isalpha() else "\1") * len(written)

    outline = text.replace("\1", "\2")
    if "%" in text or "[" in text or "." in text:
        outline = re.sub(_MATCHER, examine, outline)
    return [*found[:1], *_regex_syntax(text, outline)]


def _is_percent_sign(text: str, at: int) -> bool:
    after_digit, char = text[at - 1 : at].isdigit(), text[at + 1]
    if char == ")":
        return after_digit and "%(" not in text
    is_usual = char in ".[]-" or ("a" <= char <= "z" and not after_digit)
    return not is_usual and re.compile(_PERCENT_SIGN).match(text, at) is not None


def _regex_syntax(text: str, outline: str) -> Iterator[Misreading]:
    for needed, rule, fix in _REGEX_SYNTAX:
        if needed in outline and (found := re.search(rule, outline)):
            start, end = found.span(found.lastgroup or 0)
            cause = "looks like regex syntax, but in a string only . % and [ are special"
            message = f"{quote(text[start:end])} {cause}; {fix}, or (lit …) for exact text"
            yield "regex-in-string", message, start, end
            return


def _in_brackets(written: str, following: str) -> tuple[str, str] | None:
    inside, shown = written[1:-1], quote(written)
    if "% " in inside.replace("%%", ""):
        return "stray-percent", 'in a set, "% " is a space alone; write "%%" for a percent sign'
    if "\\" in inside and (found := re.search(r"(?<![%\\])\\([dswDSW])", inside)):
        fix = f'write "%{found[1]}" in the brackets, or {_CLASS_FIXES[found[1].lower()]} in a (set …)'
        return "regex-in-string", f"in {shown}, {quote(found[0])} is a backslash or {found[1]}; {fix}"
    if ":" in inside and re.search(r"(?:^\^?|\[):[a-z]{4,6}:\Z", inside):
        return "regex-in-string", f"{shown} is a set of those letters; name the class, such as digit or alpha"
    if "|" in inside and re.fullmatch(r"\^?[^\W_]{2,}(?:\|[^\W_]{2,})+", inside):
        return "text-as-set", f'{shown} matches one character; for words, write (or "cat" "dog")'
    low, hyphen, high = inside.partition("-")
    if hyphen and _is_number_range(low, high):
        return "text-as-set", f"{shown} matches one digit; for that range, write (number {low} {high})"
    # Initials, such as [DIWEF], can be pronounced by chance, so capitals must also stand as a label does.
    if not (label := inside.partition(" ")[0]).isalpha():
        return None
    if _is_known_word(label) or (_can_be_said(label, 4) and (not label.isupper() or following in (" ", ":"))):
        fix = f"for the text with its brackets, write {quote(escape(written))} or (lit …)"
        return "text-as-set", f"{shown} matches just one of those characters; {fix}"
    return None


def _is_number_range(low: str, high: str) -> bool:
    """As in [1-31], but not [0-46], where each digit has a purpose."""
    if not (low.isdigit() and high.isdigit() and (low + high).isascii() and 1 < len(high) < 10):
        return False
    others = low[:-1] + high[1:]
    is_narrow = int(high[0]) - int(low[-1]) < 2
    return is_narrow or high in ("23", "59") or len(set(others)) < len(others) or min(others) <= high[0]


def _is_in_one_case(text: str) -> bool:
    is_letters = len(text) <= 20 and text.isascii() and text.isalpha()
    return is_letters and (text.islower() or text.isupper() or text.istitle())


def _is_known_word(text: str) -> bool:
    """A common label, or letters that repeat, as those of a set have no need to."""
    repeats = len(text) > 2 and len(set(text)) < len(text)
    return _is_in_one_case(text) and (repeats or f" {text.lower()} " in f" {_LABELS} ")


def _can_be_said(text: str, shortest: int) -> bool:
    """Whether letters read as a word, rather than as a list, as aeiou and xyz do."""
    word = text.lower()
    if len(word) < shortest or not _is_in_one_case(text) or list(word) == sorted(word):
        return False
    is_alphabet = any(set(word) <= set(letters) for letters in _ALPHABETS if len(word) > 3 or "y" in letters)
    return not is_alphabet and re.fullmatch(_WORD, word) is not None


def in_set(chars: str, *, may_be_text: bool) -> tuple[str, str] | None:
    """The code and message for the likely mistake in a string that is a member of a set."""
    if not 1 < len(chars) <= _LONGEST_EXAMINED:
        return None
    code, fix = "regex-in-string", _notation_fix(chars)
    if chars in NAMES:
        code, fix = "name-as-text", name_fix(chars)
    elif not fix and may_be_text and _is_text(chars):
        shown = quote(chars)
        code = "text-as-set"
        fix = f"for the text, write (or {shown} …), or (* (not-ahead {shown}) any) to read up to it"
    if fix is None:
        return None
    message = f"in a set, {quote(chars)} is a plain list of characters, each on its own; {fix}"
    return code, message


def name_fix(name: str) -> str:
    return f'for the class, write {name} without quotes, or ["{name}"] in nested lists'


def _notation_fix(chars: str) -> str | None:
    if "-" in chars and (found := re.search(r"[a-z]-[a-z]|[A-Z]-[A-Z]|[0-9]-[0-9]", chars)):
        first, last = found[0].split("-")
        if first < last:
            return f'write (range "{first}" "{last}")'
    if "%" in chars and (found := re.search(r"(?i)%[acdglpsuwx](?![a-z])", chars)):
        return f"name the class, such as digit or space, or write (seq {quote(found[0])})"
    if "\\" in chars and (found := re.search(r"\\([dsw])(?![a-z])", chars)):
        return f"write {_CLASS_FIXES[found[1]]}"
    if chars[0] == "[" and chars[-1] == "]" and chars[1:-1].strip("^:[]").isalnum():
        return "leave out the brackets"
    return None


def _is_text(chars: str) -> bool:
    is_delimiter = chars in _DELIMITERS or (len(chars) <= 4 and chars[0] == chars[1] != "\\")
    is_tag = chars[0] == "<" and chars[-1] == ">" and chars[1:-1].lstrip("/").isalnum()
    return is_delimiter or is_tag or _is_known_word(chars) or _can_be_said(chars, 3)


def is_sequence(operands: Sequence[CharClass]) -> bool:
    """Whether the operands of `and` were meant to follow one another, as they would in Emacs."""
    if len(operands) < 2 or not all(isinstance(each, (Members, Range, Named)) for each in operands):
        return False
    if sum(isinstance(each, Members) for each in operands) > 1:
        return True
    # The named classes that share no ASCII character share no other, which spares the Unicode tables.
    ends = [each.chars if isinstance(each, Members) else getattr(each, "last", "") for each in operands]
    ascii_only = Modes()._replace(alphabet="ascii")
    return "".join(ends).isascii() and not resolve(Intersection(operands), ascii_only)
