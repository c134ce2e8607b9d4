"""Real programs give the same output with `rxlisp.re` in place of `re`."""

import json
import subprocess
import sys
from functools import cache

import pytest

from tests.re.clients import CLIENTS, ROOT


@cache
def outputs(module, backend):
    """A process of its own imports each client afresh. It finds `backend` in the environment."""
    command = [sys.executable, "-m", "tests.re.clients", module]
    return json.loads(subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)


@pytest.mark.parametrize("client", CLIENTS)
@pytest.mark.parametrize("backend", ["native", pytest.param("python", marks=pytest.mark.long)], indirect=True)
def test_output_is_unchanged(client, backend):
    expected = outputs("re", None)[client]
    assert len(expected) >= 3
    assert outputs("rxlisp.re", backend)[client] == expected
