import pytest

from rxlisp.analysis.captures import captures
from rxlisp.analysis.width import Widths
from rxlisp.dialects import read


def width(regex, dialect="python"):
    root = read(regex, dialect).root
    return Widths(captures(root)).of(root)


@pytest.mark.parametrize(
    ("regex", "expected"),
    [("ab|c", (1, 2)), ("a{2,3}(?=bc)", (2, 3)), ("a*", (0, None)), (r"(ab)\1", (4, 4)), (r"(\b)*", (0, 0))],
)
def test_widths(regex, expected):
    assert width(regex) == expected


def test_a_long_chain_of_references_needs_no_deep_recursion():
    fewest, most = width("".join(f"((?{group + 2}))" for group in range(3000)) + "(a)", "pcre")
    assert fewest == most == 3001


def test_a_chain_of_references_that_multiplies_is_taken_as_unbounded():
    assert width("(a)" + "".join(f"((?{group}){{60000}})" for group in range(1, 50)), "pcre")[1] is None
