"""CPython's tests of `re`, run on `rxlisp.re`."""

import unittest

import pytest

from tests.re import stdlib_suite

_C_MODULE = "calls `_sre`, the C module of `re`, and not `re` itself"
_PRIVATE = "tests a private module of `re`"
_DUMP = "compares the DEBUG dump of `re`'s own opcodes"
EXCLUDED = {
    "test_case_helpers": _C_MODULE,
    "test_dealloc": _C_MODULE,
    "test_sre_template_invalid_group_index": _C_MODULE,
    "test_overlap_table": _PRIVATE,
    "test_signedness": _PRIVATE,
    "test_deprecated_modules": _PRIVATE,
    "test_debug_flag": _DUMP,
    "test_atomic_group": _DUMP,
    "test_possesive_repeat": _DUMP,
    "test_possesive_repeat_one": _DUMP,
}
TESTS = stdlib_suite.load()
pytestmark = pytest.mark.skipif(not TESTS, reason="this build of Python leaves out its own tests")


LONG = {"ReTests.test_look_behind_overflow"}
NAMES = [name for name in TESTS if name.split(".")[1] not in EXCLUDED]


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.long] * (name in LONG)) for name in NAMES]
)
def test_passes_the_standard_library_test(name, backend):
    result = unittest.TestResult()
    TESTS[name].run(result)
    if result.skipped:
        pytest.skip(result.skipped[0][1])
    assert result.wasSuccessful(), "\n".join(trace for _, trace in result.errors + result.failures)
