"""uLisp has no engine to ask, so each regex stands beside the same one in PCRE2's syntax."""

import pytest

import rxlisp
from rxlisp import oracles as engines
from rxlisp.oracles import Found


def test_the_xml_example():
    assert rxlisp.from_regex("<(%S+).*?(?:/>|>.*?</%1>)", "ulisp") == rxlisp.loads("""
        (seq "<"
             (capture nil (repeat 1 nil t "%S"))
             (repeat 0 nil nil ".")
             (or "/>" (seq ">" (repeat 0 nil nil ".") "</" (backref 1) ">")))
    """)


@pytest.mark.parametrize(
    ("regex", "flags", "in_pcre", "text"),
    [
        ("a.b-", "", "(?s)a.b-", "a\nb-"),
        (r"\d%.%%", "", r"\\d\.%", r"1.% \d.%"),
        ("%w{2,3}?%W++", "", "[[:alnum:]]{2,3}?[[:^alnum:]]++", "abc__"),
        ("[%d-.a-c]+", "", "[-0-9.a-c]+", "/1-.b"),
        ("^(?<n>a|b)%1+$", "", r"^(a|b)\1+$", "bbb\n"),
        ("(?<=a)(?>b+)(?!c)", "", "(?<=a)(?>b+)(?!c)", "abbc abb"),
        ("^ a # letter", "imx", "(?im)^a", "b\nA"),
        ("%f[%a]%a%b()+", "", r"(?<![a-z])[a-z](?:\(b\))+", "xy(b) a(b)(b)"),
    ],
)
def test_perls_operators_with_luas_escapes(regex, flags, in_pcre, text, backend):
    match = rxlisp.compile(rxlisp.from_regex(regex, "ulisp", flags)).search(text)
    assert [[Found.of(match)]] == engines.run("pcre", in_pcre, "", [text])


@pytest.mark.parametrize(
    ("before", "after"), [("a", "%"), ("a", "[%"), ("a", "%1"), ("(", "*)"), ("(?<", "1>)")]
)
def test_an_error_points_at_its_cause(before, after):
    with pytest.raises(rxlisp.PatternError) as caught:
        rxlisp.from_regex(before + after, "ulisp")
    assert caught.value.pos == len(before)
