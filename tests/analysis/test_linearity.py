import pytest

from rxlisp.analysis.linearity import outside_linear_promise
from rxlisp.api.trees import to_tree


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ('(seq start (atomic (* (or "a" digit))) (nocase (capture x "b")) keep (if (ahead "c") "c"))', None),
        ('(seq (capture x "a") (backref x))', "a backreference"),
        ('(seq (? (capture x "a")) (if x "b"))', "a conditional"),
        ('(seq "a" (? (recurse 0)))', "recursion"),
        ('"%b()"', "a balanced run"),
        ('(semantics ruby (* "a"))', "the ruby loop rule"),
    ],
)
def test_the_cause_of_nonlinear_time_is_named(pattern, cause):
    found = outside_linear_promise(to_tree(pattern))
    assert (found and found[1]) == cause
