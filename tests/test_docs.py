"""Runs the examples in the manual, each page from top to bottom in a scratch folder that holds `examples/`.

A `pycon` block is a doctest. A `console` block is commands and their exact output, where a line of `...`
stands for any lines. A `lisp` block must compile. A block with `title="name"` is first saved under that name.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest

from rxlisp.language.survey import Survey
from rxlisp.syntax.files import source_of

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/**/*.md"))]
FENCED = re.compile(
    r'^ *(?P<fence>```+)(?P<language>\w*)(?: title="(?P<title>[^"]+)")?\n(?P<body>.*?)^ *(?P=fence)$',
    re.MULTILINE | re.DOTALL,
)
# A command goes on over lines that end with a backslash or start with "> ".
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n(?:> .*\n)*)", re.MULTILINE)


class Block(NamedTuple):
    page: str
    line: int
    language: str
    title: str | None
    body: str


def blocks(page):
    text = page.read_text(encoding="utf-8")
    for found in FENCED.finditer(text):
        line = text.count("\n", 0, found.start()) + 1
        yield Block(page.name, line, found["language"], found["title"], textwrap.dedent(found["body"]))


def run_python(block, names):
    test = doctest.DocTestParser().get_doctest(
        block.body, names, f"{block.page}:{block.line}", block.page, block.line
    )
    report = []
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(
        test, out=report.append, clear_globs=False
    )
    names.update(test.globs)
    assert outcome.attempted, f"{block.page}:{block.line}: no example in this block"
    assert not outcome.failed, "".join(report)


def run_commands(block):
    before, *pieces = COMMAND.split(block.body)
    assert pieces and not before, f"{block.page}:{block.line}: a console block starts with '$ '"
    status = 0
    for command, expected in zip(pieces[::2], pieces[1::2], strict=True):
        script = f"(exit {status}); " + command.replace("\n> ", "\n")  # so that `echo $?` works
        done = subprocess.run(
            ["bash", "-c", script],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        status = done.returncode
        if not fits(done.stdout, expected):
            assert done.stdout == expected, f"{block.page}:{block.line}: $ {command}"


def fits(output, expected):
    """Whether `output` is `expected`, apart from spaces at the ends of lines and a last empty line."""
    lines = [line.rstrip() for line in expected.rstrip().splitlines()]
    shape = "".join("(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in lines)
    return re.fullmatch(shape, "".join(line.rstrip() + "\n" for line in output.rstrip().splitlines()))


def compile_lisp(block):
    errors = Survey(source_of(block.body, block.title or "example.rx")).errors
    assert not errors, f"{block.page}:{block.line}: {errors[0]}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_do_what_the_page_says(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUTF8", "1")
    monkeypatch.setenv(
        "PYTHONUNBUFFERED", "1"
    )  # keeps results and messages in the order that a terminal shows
    names = {"__name__": "__main__"}
    for block in blocks(page):
        if block.title:
            Path(block.title).parent.mkdir(parents=True, exist_ok=True)
            Path(block.title).write_text(block.body, encoding="utf-8")
        if block.language == "pycon" and "calysto_scheme" in block.body and sys.version_info >= (3, 14):
            continue  # it cannot be installed there
        if block.language == "pycon":
            run_python(block, names)
        elif block.language == "console":
            run_commands(block)
        elif block.language == "lisp":
            compile_lisp(block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    ("output", "expected", "same"),
    [
        ("a\nb\n", "a\nb\n", True),
        ("a\nb\nc\n", "a\n...\n", True),
        ("a\nb\n", "a\n", False),
        ("a\n", "", False),
        ("ab\n", "a.\n", False),
    ],
)
def test_output_is_compared_exactly(output, expected, same):
    assert bool(fits(output, expected)) is same
