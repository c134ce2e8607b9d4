import pytest

from rxlisp.chars import repertoire
from rxlisp.tree.classes import UNICODE_TESTS


@pytest.mark.parametrize("name", UNICODE_TESTS)
def test_the_stored_classes_are_those_of_this_python(name):
    assert repertoire.stored(name) == repertoire.select(*UNICODE_TESTS[name])
