"""`captures=False` drops each capture that nothing refers to."""

import pytest

import rxlisp


@pytest.mark.parametrize(
    ("regex", "bare"),
    [
        (r"(a|b)+(?<n>c)", "(?:a|b)+c"),
        (r"(a)(b)(?<n>c)\2(?(n)d)", r"a(b)(?<n>c)\1(?(2)d)"),
        (r"(a)(b(?2)?)", "a(b(?1)?)"),
        (r"(?|(a)(b)|(c)(d))\2", r"(?|a(b)|c(d))\1"),
    ],
)
def test_what_is_referred_to_stays_and_is_numbered_anew(regex, bare):
    assert rxlisp.to_regex(["regex", "pcre", regex], "pcre", captures=False).source == bare


@pytest.mark.parametrize(
    ("pattern", "dialect", "bare"),
    [
        ('(define d (capture n "a")) (seq d d)', "python", "aa"),
        ('(+ (or (capture nil "a") "b"))', "js", "(?:a|b)+"),
        ('(seq (capture n "a") (capture nil "b"))', "ruby", "ab"),
        ('(capture first_name "a")', "java", "a"),
    ],
)
def test_a_refusal_names_the_option_where_it_helps(pattern, dialect, bare):
    with pytest.raises(rxlisp.Untranslatable, match=r"captures=False \(--no-captures\)"):
        rxlisp.to_regex(pattern, dialect)
    assert rxlisp.to_regex(pattern, dialect, captures=False).source == bare


def test_a_refusal_leaves_it_out_where_it_would_not():
    with pytest.raises(rxlisp.Untranslatable) as caught:
        rxlisp.to_regex('(seq (capture nil "a") (ahead "b"))', "go")
    assert "captures=" not in caught.value.msg
