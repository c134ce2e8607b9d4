import re

import pytest

from rxlisp.grep.templates import likely_misreading

NAMES = ("key", None)


@pytest.mark.parametrize(
    ("written", "corrected"),
    [
        ("$2$1", r"\2\1"),
        (r"\0", r"\g<0>"),
        ("[$&]", r"[\g<0>]"),
        ("$0!", r"\g<0>!"),
        ("${1}0", r"\g<1>0"),
        ("$10", r"\g<1>0"),
        (r"\100", r"\g<1>00"),
        ("$1.$2", r"\1.\2"),
        ("${key} $<key> $+{key} $key", r"\g<key> \g<key> \g<key> \g<key>"),
        ("$$$1", r"$\1"),
        ("<b>&</b>", r"<b>\g<0></b>"),
        ("& &", r"\g<0> \g<0>"),
        (r"\1:&", r"\1:\g<0>"),
        (r"a\/b\. \& \$", "a/b. & $"),
        ("%2 %1", r"\2 \1"),
    ],
)
def test_another_tools_notation_is_put_into_ours(written, corrected):
    assert re.search(r"you may mean (.*?)( \(to keep|$)", likely_misreading(written, NAMES))[1] == corrected


@pytest.mark.parametrize(
    "template",
    [
        *(r"\2\1", r"\g<0>&", r"$\1", r"\\0", r"\000", r"\033[1m", r"\0441", r"\046x", r"\\.", r"\n"),
        *(
            "$5",
            "$1.50",
            "$0.99",
            "$100",
            "$HOME",
            "${HOME}",
            "$",
            "$$",
            "100%",
            "%20",
            "%1$s",
            "$" + "1" * 5000,
        ),
        *("&", " & ", "&amp;", "&#39;", "a && b", "?a=1&b=2", "R&D", "Tom & Jerry"),
    ],
    ids=lambda template: template[:20],
)
def test_plain_text_and_our_own_notation_pass(template):
    assert likely_misreading(template, NAMES) is None


def test_what_we_have_no_notation_for_is_still_named():
    assert likely_misreading("<$`>", NAMES).startswith("$` is plain text")
