"""Loads the running Python's own `test.test_re` with `rxlisp.re` in place of `re`."""

import builtins
import importlib.util
import unittest

import rxlisp.re


def _import(name, globals=None, locals=None, fromlist=(), level=0):
    return rxlisp.re if name == "re" else builtins.__import__(name, globals, locals, fromlist, level)


def load():
    """The suite's tests, by names such as `ReTests.test_bug_1661`. Some builds of Python have none."""
    spec = importlib.util.find_spec("test") and importlib.util.find_spec("test.test_re")
    if spec is None:
        return {}
    module = importlib.util.module_from_spec(spec)
    module.__builtins__ = {**vars(builtins), "__import__": _import}
    spec.loader.exec_module(module)
    assert module.re is rxlisp.re
    suites = unittest.defaultTestLoader.loadTestsFromModule(module)
    return {test.id().removeprefix("test.test_re."): test for suite in suites for test in suite}
