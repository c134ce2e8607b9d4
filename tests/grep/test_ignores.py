"""`--gitignore` searches the files that git does not ignore."""

import os
import random
import shutil
import subprocess

import pytest

from tests.support.cli import run

NAMES = ["a", "b", "x.o", "y.c", ".h", "s p"]
LINES = [
    *("a", "a/", "/a", "b/a", "*.o", "**/b", "a/**", "a/**/", "a/**/y.c", "*", "*/", "/*", "b/*", "[xy].?"),
    *("#a", "", "s p ", ".*", "a\\", "[a", "/"),
]


def searched(*paths):
    result = run("grep", "-rl", "--gitignore", '"cat"', *paths)
    assert result.err == ""
    return sorted(result.out.splitlines())


def git(*words):
    environment = {"PATH": os.environ["PATH"], "GIT_CONFIG_NOSYSTEM": "1"}
    return subprocess.check_output(["git", *words], env=environment, text=True, stderr=subprocess.DEVNULL)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("seed", range(25))
def test_files_are_those_that_git_lists(seed, tmp_path, monkeypatch):
    chooser = random.Random(seed)
    monkeypatch.chdir(tmp_path)
    git("init", "-q", "--template=")
    folders = [tmp_path / name for name in ("", "a", "b", "a/a", "a/b", "b/a", "a/b/a")]
    for folder in [*folders, tmp_path / ".git/info"]:
        folder.mkdir(exist_ok=True)
    for path in (folder / name for folder in folders for name in NAMES):
        if not path.exists():
            path.write_text("cat\n")
    (tmp_path / ".git/cat").write_text("cat\n")
    for path in [tmp_path / ".git/info/exclude", *(folder / ".gitignore" for folder in folders[:4])]:
        lines = [chooser.choice(["", "!"]) + line for line in chooser.sample(LINES, chooser.randrange(4))]
        path.write_bytes(chooser.choice(["\n", "\r\n"]).join(lines).encode())
    listed = sorted(git("ls-files", "-z", "--others", "--exclude-standard").split("\0")[:-1])
    listed = [name for name in listed if not name.endswith(".gitignore")]
    assert searched() == listed
    if inside := [name for name in listed if name.startswith("a/")]:
        assert searched("a") == inside


def test_it_needs_no_repository_and_spares_operands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".gitignore").write_text("*.log\n")
    for name in ("a.log", "b.txt"):
        (tmp_path / name).write_text("cat\n")
    assert (searched(), searched("a.log")) == (["b.txt"], ["a.log"])
    assert run("grep", "-rl", '"cat"').out == "a.log\nb.txt\n"
