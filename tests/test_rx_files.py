"""Every `.rx` file in the repository is held to what we ask of users' files."""

from pathlib import Path

import pytest

from tests.support.cli import run

ROOT = Path(__file__).parent.parent
FOLDERS = ("benchmarks", "docs", "examples", "grammar", "rxlisp", "tests")
FILES = sorted(str(path.relative_to(ROOT)) for folder in FOLDERS for path in (ROOT / folder).rglob("*.rx"))


@pytest.mark.parametrize("command", ["check", "fmt --check", "test"])
@pytest.mark.parametrize("path", FILES)
def test_the_file_passes(path, command):
    result = run(*command.split(), ROOT / path)
    assert result.status == 0, result.out + result.err
