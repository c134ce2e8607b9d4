import pytest

from rxlisp import re


@pytest.fixture(params=["native", "python"])
def backend(request, monkeypatch):
    """Runs a test on each interpreter, and makes that one the default."""
    monkeypatch.setenv("RXLISP_BACKEND", request.param)
    re.purge()
    yield request.param
    re.purge()
