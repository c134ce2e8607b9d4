from hypothesis import given, settings
from hypothesis import strategies as st

from rxlisp.chars.charset import CODE_POINTS, CharSet

MEMBERS = st.frozensets(st.integers(0, 12) | st.just(CODE_POINTS - 1))


def charset(members):
    return CharSet.of("".join(map(chr, members)))


@settings(derandomize=True, deadline=None)
@given(MEMBERS, MEMBERS)
def test_operations_agree_with_python_sets(one, other):
    ours, theirs = charset(one), charset(other)
    assert (set(ours), len(ours), len(~ours)) == (one, len(one), CODE_POINTS - len(one))
    assert (ours | theirs, ours & theirs, ours - theirs) == tuple(
        map(charset, (one | other, one & other, one - other))
    )
    assert (ours <= theirs, ours.isdisjoint(theirs)) == (one <= other, one.isdisjoint(other))


@settings(derandomize=True, deadline=None)
@given(st.lists(MEMBERS, max_size=5))
def test_a_union_of_many_agrees_with_python_sets(members):
    sets = list(map(charset, members))
    assert CharSet.union(sets + sets) == charset(frozenset().union(*members))
