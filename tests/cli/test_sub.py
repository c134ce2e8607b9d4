import codecs
import os
import re

import pytest

from rxlisp.grep import blocks
from tests.support.cli import run

TEXT = "width=10 height=20\n\nno pairs here  \ndépth=3"


@pytest.mark.parametrize(
    ("regex", "replacement"),
    [
        (r"(\w+)=(\d+)", r"\2:\1"),
        (r"(?P<key>\w+)=", r"\g<key>\t"),
        (r"\s+", "_"),
        (r"\s+$", ""),
        (r"^", "> "),
        (r"x*", "-"),
        (r" ", r"\n"),
        (r"=", "->"),
    ],
)
def test_each_line_is_changed_as_re_changes_it(regex, replacement, backend):
    expected = "\n".join(re.sub(regex, replacement, line) for line in TEXT.split("\n"))
    assert run("sub", "-E", regex, replacement, stdin=TEXT) == (0, expected.encode(), "")


@pytest.mark.parametrize(
    ("options", "regex"), [(["--multiline"], r"\s+"), (["--multiline"], "^"), ([], r"\n+")]
)
def test_a_whole_file_is_changed_as_re_changes_it(options, regex):
    assert run("sub", *options, "-E", regex, r"<\g<0>>", stdin=TEXT).out == re.sub(regex, r"<\g<0>>", TEXT)


def test_ignoring_case():
    assert run("sub", "-i", '"É"', "e", stdin="café\n").out == "cafe\n"


def test_with_no_match_the_text_is_copied_and_the_status_is_1():
    assert run("sub", '"zebra"', "x", stdin=TEXT) == (1, TEXT.encode(), "")


@pytest.mark.parametrize(
    ("replacement", "cause"), [(r"\2", "group"), (r"\g<nope>", "nope"), (r"\q", "escape")]
)
def test_a_wrong_replacement_is_refused_before_any_output(replacement, cause):
    result = run("sub", '(capture x "w")', replacement, stdin=TEXT)
    assert (result.status, result.out) == (2, "")
    assert "REPLACEMENT" in result.err
    assert cause in result.err


@pytest.mark.parametrize(
    ("words", "before", "after"),
    [
        (['(seq "a" line-end)', "b"], b"a\r\na\na\ra\r\na", b"b\r\nb\na\rb\r\nb"),
        (["--multiline", '(seq "a" line-end)', "b"], b"a\r\na\na\ra\r\na", b"b\r\nb\na\rb\r\nb"),
        (["(seq (+ space) end)", ""], b"a \r\n \r\n", b"a\r\n\r\n"),
        (['","', r"\n"], b"a,b\r\nc,d", b"a\r\nb\r\nc\r\nd"),
        ([r'"a\nb"', r"[\g<0>]"], b"a\r\nb\r\n", b"[a\r\nb]\r\n"),
        (["--keep-cr", r'(seq "\r" end)', ""], b"a\r\nb\r\n", b"a\nb\n"),
    ],
)
@pytest.mark.parametrize("chunk", [1, 1000])
def test_line_ends_are_kept(words, before, after, chunk, monkeypatch):
    monkeypatch.setattr(blocks, "CHUNK_BYTES", chunk)
    assert run("sub", *words, stdin=before).raw == after


@pytest.mark.parametrize(
    ("mark", "codec", "undecodable"),
    [
        (b"", "utf-8", b"\xff\xc3"),
        (codecs.BOM_UTF8, "utf-8", b"\xed\xa0\x80"),
        (codecs.BOM_UTF16_LE, "utf-16-le", b"\x00\xd8"),
        (codecs.BOM_UTF16_BE, "utf-16-be", b"\xdc\x0a"),
        (codecs.BOM_UTF32_LE, "utf-32-le", b"\x00\x00\x11\x00"),
        (codecs.BOM_UTF32_BE, "utf-32-be", b"\x00\x00\xd8\x00"),
        (b"", "cp1252", b"\x81"),
    ],
)
@pytest.mark.parametrize("chunk", [1, 1000])
def test_encoding_mark_and_undecodable_bytes_are_kept(mark, codec, undecodable, chunk, monkeypatch):
    def file(word):
        return mark + f"{word} ".encode(codec) + undecodable + f" {word}\r\n".encode(codec) + undecodable[:1]

    monkeypatch.setattr(blocks, "CHUNK_BYTES", chunk)
    options = [] if mark else ["--encoding", codec]
    result = run("sub", *options, '"thé"', "café", stdin=file("thé"))
    assert result[:2] == (0, file("café"))
    assert result.err.count("\n") == 1 and f"not valid {codec}" in result.err


def test_in_place_changes_only_the_files_that_match(tmp_path):
    changed, other = tmp_path / "é a.txt", tmp_path / "other.txt"
    changed.write_bytes(b"cat\r\n")
    other.write_bytes(b"bird\n")
    inode = other.stat().st_ino
    result = run("sub", "--in-place", '"cat"', "dog", tmp_path / "missing", changed, other)
    assert result == (2, b"", f"rxlisp: {tmp_path}/missing: No such file or directory\n")
    assert changed.read_bytes() == b"dog\r\n"
    assert (other.read_bytes(), other.stat().st_ino) == (b"bird\n", inode)


@pytest.mark.parametrize(
    ("words", "content", "cause"),
    [
        (["--encoding", "latin-1", '"cat"', "€"], b"cat\n", "has no '€'"),
        (['"cat"', "dog"], b"cat\n\0", "binary file matches"),
    ],
)
def test_in_place_leaves_whole_a_file_that_it_would_spoil(words, content, cause, tmp_path):
    path = tmp_path / "file"
    path.write_bytes(content)
    result = run("sub", "--in-place", *words, path)
    assert result.status == 2
    assert cause in result.err
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (content, [path])


def test_in_place_changes_a_binary_file_when_told_to(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(b"cat\0")
    assert run("sub", "--in-place", "-a", '"cat"', "dog", path).status == 0
    assert path.read_bytes() == b"dog\0"


def test_in_place_needs_a_file():
    assert run("sub", "--in-place", '"a"', "b")[::2] == (
        2,
        "rxlisp: --in-place needs files; it cannot change standard input\n",
    )


@pytest.mark.parametrize(("written", "output", "fix"), [("$2$1", "$2$1", r"\2\1"), (r"\0", "\0", r"\g<0>")])
def test_another_tools_replacement_keeps_its_meaning_and_gets_a_warning(written, output, fix):
    result = run("sub", "-E", "(a)(1)", written, stdin="a1")
    [warning] = result.err.splitlines()
    assert (result.status, result.out) == (0, output)
    assert warning.startswith("rxlisp: warning: ") and fix in warning


@pytest.mark.parametrize(("written", "hint"), [(r"\U\1", "cannot change case"), (r"\k<x>", r"\g<name>")])
def test_another_tools_escape_is_refused_with_a_hint(written, hint):
    result = run("sub", '(capture x "a")', written)
    assert result.status == 2 and hint in result.err


def test_a_backup_is_the_old_file_and_never_replaces_an_earlier_one(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(b"a")
    path.chmod(0o640)
    old = path.stat()
    for before, after in ("ab", "bc", "zd"):
        run("sub", "--in-place", "--backup", "-E", before, after, path)
    contents = {each.name: each.read_bytes() for each in tmp_path.iterdir()}
    assert contents == {"file": b"c", "file.bak": b"a", "file.bak.2": b"b"}
    kept = (tmp_path / "file.bak").stat()
    assert (kept.st_mode, kept.st_mtime_ns) == (old.st_mode, old.st_mtime_ns)


def test_a_file_that_cannot_be_backed_up_is_unchanged(tmp_path):
    path = tmp_path / ("x" * os.pathconf(tmp_path, "PC_NAME_MAX"))
    path.write_bytes(b"a")
    assert run("sub", "--in-place", "--backup", '"a"', "b", path).status == 2
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"a", [path])


def test_backup_needs_in_place():
    result = run("sub", "--backup", '"a"', "b")
    assert result.status == 2 and "--in-place" in result.err
