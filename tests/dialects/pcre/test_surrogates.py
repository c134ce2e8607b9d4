import re

import pytest

import rxlisp


@pytest.mark.parametrize(
    "regex", [r"[\u3040-\ud7ff\ue000-\uffef]", r"(?i)[a-z$\x80-\uffff]", r"[^\x80-\uffff]"]
)
def test_an_export_reads_back_with_the_same_surrogates(regex):
    source, flags = rxlisp.to_regex(rxlisp.from_regex(regex), "pcre")
    again = rxlisp.compile(rxlisp.from_regex(source, "pcre", flags))
    for char in "\ud7ff\ud800\udfff\ue000":
        assert bool(again.match(char)) == bool(re.match(regex, char))


def test_an_ascii_class_is_not_written_by_what_it_leaves_out():
    source, flags = rxlisp.to_regex(rxlisp.from_regex(r"[!#-'*+\--:<-Z\\^-z|~]"), "pcre")
    assert "10ffff" not in source and not flags


def test_a_negated_class_names_the_surrogates_that_it_leaves_out():
    regex = "(?i:[a-zA-Z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff\uf900-\ufdcf])"
    for each in (regex, regex[4:-1]):
        source, flags = rxlisp.to_regex(rxlisp.from_regex(each), "pcre")
        again = rxlisp.compile(rxlisp.from_regex(source, "pcre", flags))
        for char in "a@\ud7ff\ud800\udfff\ue000":
            assert bool(again.match(char)) == bool(re.match(each, char))
