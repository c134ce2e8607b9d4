import pytest

from rxlisp import oracles


@pytest.fixture
def emacs():
    """Runs a regex or a form in Emacs."""
    oracles.run("emacs", "", "", [])  # skips the test at once if there is no Emacs
    return oracles.run
