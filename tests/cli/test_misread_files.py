"""A file that `grep` and `sub` probably misread gets one warning, which names the cause."""

import bz2
import gzip
import lzma

import pytest

from rxlisp.grep.blocks import CHUNK_BYTES
from tests.support.cli import run

LINE = "user=José\n"
COMMANDS = [["grep", "-o", '(seq "user=" (+ word))'], ["grep", "-c", '"José"'], ["sub", '"user"', "é"]]
MISREAD = {
    "cp1252": (LINE.encode("cp1252") * 10_000, [], "--encoding"),
    "late cp1252": (LINE.encode() * CHUNK_BYTES + LINE.encode("cp1252"), [], "--encoding"),
    "a NUL too": (b"\0" + LINE.encode("cp1252"), ["-a"], "--encoding"),
    "cut short": (LINE.encode()[:-2], [], "not valid utf-8"),
    "not shift-jis": (b"a\x81\n", ["--encoding", "shift-jis"], "not valid shift_jis"),
    "utf-8 as latin-1": (LINE.encode(), ["--encoding", "latin-1"], "looks like UTF-8"),
    "ascii as utf-16": (b"user=Jo\n", ["--encoding", "utf-16"], "looks like UTF-8"),
    "wrong order": (LINE.encode("utf-16-be"), ["--encoding", "utf-16"], "--encoding utf-16-be"),
    "gzip": (gzip.compress(LINE.encode() * 100), [], "gzip -dc"),
    "bzip2": (bz2.compress(LINE.encode() * 100), [], "bzip2 -dc"),
    "xz": (lzma.compress(LINE.encode() * 100), [], "xz -dc"),
} | {
    f"{script} {codec}": (text.encode(codec), [], f"--encoding {codec}")
    for script, text in {"latin": "user=1", "cyrillic": "привет, мир\n", "han": "上海的天气\r\n"}.items()
    for codec in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
}


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
@pytest.mark.parametrize("name", MISREAD)
def test_the_warning_names_the_cause(words, name):
    content, options, cause = MISREAD[name]
    [warning] = run(*words, *options, stdin=content).err.splitlines()
    assert warning.startswith("rxlisp: warning: (standard input): ") and cause in warning


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
@pytest.mark.parametrize(
    "content",
    [
        "é€😀\n".encode() * 10_000,
        b"abcd\n\0",
        b"one two\0three \0",
        bytes(range(256)),
        LINE.encode("utf-16"),
        b"",
    ],
    ids=["utf-8", "one NUL", "list of names", "binary", "marked", "empty"],
)
def test_other_files_get_none(words, content):
    assert "warning" not in run(*words, stdin=content).err


def test_each_file_gets_its_own_and_the_status_stays(tmp_path):
    paths = [tmp_path / "a", tmp_path / "b"]
    for path in paths:
        path.write_bytes(LINE.encode("cp1252"))
    result = run("sub", "--in-place", '"user"', "name", *paths)
    assert (result.status, [line.split(": ")[2] for line in result.err.splitlines()]) == (
        0,
        [*map(str, paths)],
    )


def test_json_says_that_a_nul_costs_records_and_how_to_get_them():
    words, log = ["grep", "--json", '"a"'], b"a\n\0\na\n"
    assert "records are left out; -a" in run(*words, stdin=log).err
    assert len(run(*words, "-a", stdin=log).raw.splitlines()) == 2
