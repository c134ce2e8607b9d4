import sys
import sysconfig

import pytest

from rxlisp import re

# What the test extra cannot install on this Python. Any other package that is missing is a failure.
UNAVAILABLE = {
    "calysto_scheme": sys.version_info >= (3, 14),
    "pcre2": sysconfig.get_config_var("Py_GIL_DISABLED"),
}


class SkipOnImport:
    """The last finder of modules, so it is asked only for those that are not installed."""

    @staticmethod
    def find_spec(name, path=None, target=None):
        if UNAVAILABLE.get(name):
            pytest.skip(f"{name} cannot be installed on this Python", allow_module_level=True)


sys.meta_path.append(SkipOnImport)


@pytest.fixture(params=["native", "python"])
def backend(request, monkeypatch):
    """Runs a test on each interpreter, and makes that one the default."""
    monkeypatch.setenv("RXLISP_BACKEND", request.param)
    re.purge()
    yield request.param
    re.purge()
