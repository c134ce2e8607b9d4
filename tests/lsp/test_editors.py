"""Real editors, set up with the very lines that the manual gives."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

import rxlisp

ROOT = Path(__file__).parents[2]
SCRIPTS = Path(__file__).with_name("editors")
PARTS = ";; Four digits.\n(define year (= 4 digit))\n"
MAIN = """(import "parts.rx")
(define stamp    (seq "😀😀é" yeer))
(test stamp (matches "😀😀é2024" "😀😀é24"))
"""


def from_manual(language):
    manual = (ROOT / "docs" / "editors.md").read_text(encoding="utf-8")
    return re.search(rf"```{language}\n(.*?)```", manual, re.DOTALL)[1]


def need(program):
    if not shutil.which(program):
        pytest.skip(f"needs {program}")


def call(*command, cwd, **variables):
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | variables, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


def neovim(home):
    need("nvim")
    (home / "init.lua").write_text(from_manual("lua"))
    return "nvim", "--headless", "-n", "-u", home / "init.lua", "-S", SCRIPTS / "neovim.lua"


def emacs(home):
    need("emacs")
    start = "emacs", "--batch", "-f", "package-initialize"
    if subprocess.run([*start, "-l", "eglot"], capture_output=True).returncode:
        pytest.skip("needs Eglot")
    (home / "init.el").write_text(from_manual("elisp"))
    return *start, "-l", home / "init.el", "-l", SCRIPTS / "emacs.el"


@pytest.mark.long
@pytest.mark.parametrize("editor", [neovim, emacs])
def test_a_session(editor, tmp_path):
    command = editor(tmp_path)
    program = tmp_path / "rxlisp"
    program.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m rxlisp "$@"\n')
    program.chmod(0o755)
    (project := tmp_path / "my patterns é").mkdir()
    (project / "parts.rx").write_text(PARTS, encoding="utf-8")
    (project / "main.rx").write_text(MAIN, encoding="utf-8")
    call(
        *command,
        cwd=project,
        HOME=str(tmp_path),
        LC_ALL="C.UTF-8",
        PATH=f"{tmp_path}{os.pathsep}{os.environ['PATH']}",
        PYTHONPATH=str(ROOT),
    )
    seen = json.loads((project / "seen.json").read_text(encoding="utf-8"))
    assert "error" not in seen, seen["error"]
    assert (seen["typo"], seen["failure"]) == (["yeer"], ['"😀😀é24"'])
    assert "Four digits." in seen["hover"] and r"\d{4}" in seen["hover"]
    assert {"year", "stamp", "digit"} <= set(seen["completions"])
    assert {"stamp", "test stamp"} <= set(seen["outline"])
    assert seen["definition"] == ["parts.rx", "year"]
    assert seen["parts"] == PARTS.replace("year", "annum")
    assert seen["main"] == MAIN.replace("    ", " ").replace("yeer", "annum")


@pytest.mark.install
def test_the_vs_code_extension_is_packaged_with_all_that_it_needs(tmp_path):
    need("npm")
    shutil.copytree(ROOT / "grammar", tmp_path / "grammar", ignore=shutil.ignore_patterns("node_modules"))
    call("sh", "-ec", from_manual("sh").partition("code --install")[0], cwd=tmp_path)
    with ZipFile(tmp_path / "grammar" / "vscode" / "rxlisp.vsix") as package:
        package.extractall(tmp_path)
    extension = tmp_path / "extension"
    manifest = json.loads((extension / "package.json").read_text())
    [language], [grammar] = manifest["contributes"]["languages"], manifest["contributes"]["grammars"]
    assert manifest["version"] == rxlisp.__version__
    assert json.loads((extension / grammar["path"]).read_text())["scopeName"] == grammar["scopeName"]
    assert json.loads((extension / language["configuration"]).read_text())["comments"]["lineComment"] == ";"
    call("node", SCRIPTS / "load_extension.js", extension, cwd=tmp_path)
