"""What all commands share: help, errors, and the ways to name a pattern."""

import warnings

import pytest

import rxlisp
from rxlisp.cli import COMMANDS
from rxlisp.cli.patterns import split_literal
from tests.support.cli import run


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_is_listed_and_has_help(command):
    assert f"  {command} " in run("--help").out
    result = run(command, "--help")
    assert result.status == 0
    assert result.out.startswith(f"usage: rxlisp {command} ")
    assert run("help", command) == result


def test_short_help_where_the_letter_is_free():
    assert run("match", "-h").out.startswith("usage: rxlisp match")


def test_version_names_the_interpreter(backend):
    assert run("--version").out.startswith(f"rxlisp {rxlisp.__version__} (backend: {backend},")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "usage: rxlisp COMMAND"),
        (["grpe"], "unknown command 'grpe'; did you mean 'grep'?"),
        (["grep"], "required: PATTERN"),
        (["grep", "--bogus", '"a"'], "--bogus"),
        (["grep", "-m", "-1", '"a"'], "expected a whole number, not '-1'"),
        (["grep", "(repaet 1)"], ":1:2: unknown form 'repaet'; did you mean 'repeat'?"),
        (["grep", "a+"], "For a regex, put -E before it"),
        (["grep", "--flags", "i", '"a"'], "put -E before it"),
        (["grep", "-E", "a("], "missing )"),
        (["grep", "-E", "a", "--dialect", "cobol"], "cobol"),
        (["grep", "missing.rx"], "missing.rx: No such file or directory"),
        (["grep", "std:nonesuch"], "nonesuch"),
    ],
)
def test_a_mistake_gets_a_message_and_status_2(words, message):
    result = run(*words)
    assert (result.status, result.out) == (2, "")
    assert message in result.err
    assert "internal error" not in result.err


def test_an_unknown_backend_is_named(monkeypatch):
    monkeypatch.setenv("RXLISP_BACKEND", "turbo")
    result = run("--version")
    assert result.status == 2
    assert "turbo" in result.err


@pytest.mark.parametrize("action", ["error", "ignore", "always"])
@pytest.mark.parametrize(
    "words",
    [
        *([command, "dot.rx"] for command in ("grep", "to-regex", "test", "explain", "diagram", "emit")),
        *([command, "dot.rx", "a-b"] for command in ("match", "sub", "trace")),
    ],
    ids=lambda words: words[0],
)
def test_a_warning_is_one_plain_message_whatever_the_filters(words, action, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "dot.rx").write_text('"a.b" (test main (matches "a-b")) (test main (rejects "ab"))')
    with warnings.catch_warnings():
        warnings.simplefilter(action)
        result = run(*words, stdin="a-b\n")
    assert (result.status, result.err.count("rxlisp: ")) == (0, 1)
    assert result.err.startswith("rxlisp: warning: ")


@pytest.mark.parametrize(
    ("words", "kind"),
    [(["diagram", "-o"], "SVG"), (["emit", "-o"], "Python"), (["trace", "a", "--html"], "HTML")],
)
def test_a_misleading_name_for_the_output_is_pointed_out_and_a_pattern_file_is_kept(words, kind, tmp_path):
    command, *rest = words
    result = run(command, '"a"', *rest, tmp_path / "x.png")
    assert result.status == 0 and f"x.png will hold {kind}" in result.err
    assert (tmp_path / "x.png").read_bytes() == run(command, '"a"', *rest, "-").raw
    (source := tmp_path / "a.rx").write_text('"a"')
    assert (run(command, source, *rest, source).status, source.read_text()) == (2, '"a"')


@pytest.mark.parametrize(
    ("words", "found"),
    [
        (["(+ digit)"], "10"),
        (['"%d%d"'], "10"),
        (["a b:c.rx"], "Ab"),
        (["a b:c.rx:number-sign"], "-"),
        (["std:ipv4"], "10.0.0.1"),
        (["-E", r"-?\d+"], "-10"),
        (["-", "-E", r"\d+"], "10"),
        (["-iE", "aB"], "Ab"),
        (["-E", "--", "-1"], "-1"),
        (["-E", "aB", "--flags", "i"], "Ab"),
        (["-E", "%a+", "--dialect", "lua"], "Ab"),
        (["--from=pcre", "-E", r"A\Kb"], "b"),
        (["--dialect", "js", "-E", "/aB/gi"], "Ab"),
    ],
    ids=str,
)
def test_ways_to_name_a_pattern(words, found, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a b:c.rx").write_text('(define number-sign "[+%-]") (+ alpha)')
    assert run("grep", "-o", *words, stdin="Ab -10 10.0.0.1\n").out.splitlines()[0] == found


@pytest.mark.parametrize(
    ("text", "dialect", "expected"),
    [
        ("/a+/gi", "js", ("a+", "gim")),
        (r"/a\/[/]/m", "js", (r"a\/[/]", "m")),
        ("/usr/bin", "js", ("/usr/bin", "m")),
        ("/a/b/", "js", ("/a/b/", "m")),
        ("//", "js", ("//", "m")),
        ("/a/i", "python", ("/a/i", "m")),
    ],
)
def test_only_a_whole_javascript_literal_is_unwrapped(text, dialect, expected):
    assert split_literal(text, dialect, "m") == expected
