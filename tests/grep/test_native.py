"""The search in C must print what the plain one does, and both must agree with Python's own decoder."""

import itertools
import os
import random
import threading

import pytest

from rxlisp.api.classes import native as extension
from rxlisp.grep import blocks, native
from rxlisp.grep.inputs import Inputs
from tests.support.cli import run

pytestmark = pytest.mark.skipif(not extension, reason="needs the C extension")

PIECES = [
    *(b"a", b"b", b"k", b" ", b"12", b'"', b"\\", b"\t", b"\n", b"\n", b"\n", b"x" * 300, b"line\n" * 70),
    *(char.encode() for char in "é\u212aя😀\u2028\x85"),
]
ODD_PIECES = [b"\r\n", b"\r", b"\xff", b"\xe2\x82", b"\xa9", b"\0"]
REGEXES = [
    *("a", "é", "ab|я", "^", "$", "^$", "b$", ".", r"\w+", r"\bk\b", r"\B", "[^a]{2}", r"\s", "x*", "😀.?"),
    *(r"(.)\1", r"(?<=\w)(?P<n>\d+)(?P<rest>.)?", r"(?P<pair>(?P<one>\S)\S)+", r"\r", r"a(?!.)"),
]
OPTIONS = [
    *(
        "-n",
        "-b",
        "-o",
        "-v",
        "-i",
        "-w",
        "-c",
        "-l",
        "-L",
        "-H",
        "-Z",
        "-m2",
        "-A2",
        "-B2",
        "-C0",
        "-a",
        "-I",
    ),
    *("--color=always", "--keep-cr", "--json", "--records"),
]


def check_against_plain(seed, monkeypatch):
    chooser = random.Random(seed)
    chunk = chooser.choice([1, 3, 16, 700, 100_000])
    pieces = PIECES + chooser.sample(ODD_PIECES, chooser.randrange(3))
    text = chooser.choice([b"", b"", b"\xef\xbb\xbf"]) + b"".join(
        chooser.choices(pieces, k=chooser.randrange(60))
    )
    words = ["grep", *chooser.sample(OPTIONS, chooser.randrange(5)), "-E", chooser.choice(REGEXES)]
    with monkeypatch.context() as patch:
        patch.setattr(blocks, "CHUNK_BYTES", chunk)
        in_c = run(*words, stdin=text)
        patch.setattr(native, "is_possible", lambda *arguments: False)
        plain = run(*words, stdin=text)
    assert in_c[:2] == plain[:2], (seed, words, text)
    if chunk > len(text) and text.endswith(b"\n"):  # or each has looked at other bytes when it warns
        assert in_c.err == plain.err, (seed, words, text)


@pytest.mark.parametrize(
    "seeds", [range(150), pytest.param(range(150, 2000), marks=pytest.mark.long)], ids=str
)
def test_output_is_that_of_the_plain_search(seeds, monkeypatch):
    for seed in seeds:
        check_against_plain(seed, monkeypatch)


def searcher(monkeypatch, *words):
    """The object that a command line searches with."""
    made = []
    with monkeypatch.context() as patch:
        patch.setattr(native.NativeSearch, "file", lambda self, *source, **rest: made.append(self) or 0)
        run("grep", *words)
    return made[0]


def test_bytes_are_undecodable_just_where_python_says(monkeypatch):
    warned = []
    monkeypatch.setattr(Inputs, "warn_of_undecodable", lambda self: warned.append(True))
    search = searcher(monkeypatch, "-c", '"a"')
    leads = b"a\x80\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf3\xf4\xf5"
    others = b"a\x80\x8f\x90\x9f\xa0\xbf\xc2"
    for number, sequence in enumerate(itertools.product(leads, others, others, others)):
        text = (
            "é".encode()
            + b"x" * (number % 290)
            + bytes(sequence[: 2 + number % 3])
            + b"y" * (number % 7 * 200)
        )
        chunks = iter([text, b""])
        warned.clear()
        search.file(lambda size, chunks=chunks: next(chunks), is_named=False, has_printed=False)
        assert bool(warned) == (text.decode(errors="ignore").encode() != text), text


def test_threads_search_at_once(monkeypatch, tmp_path):
    search = searcher(monkeypatch, "-c", "-E", r"\wé\d")
    counts = {}

    def count(lines):
        (path := tmp_path / str(lines)).write_bytes("aé1\r\nnone\n".encode() * lines)
        for turn in range(5):
            descriptor = os.open(path, os.O_RDONLY)
            counts[lines, turn] = search.file(descriptor, is_named=False, has_printed=False)
            os.close(descriptor)

    threads = [threading.Thread(target=count, args=(lines,)) for lines in (9_000, 20_000, 30_000)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(counts) == 15 and all(found == lines for (lines, _), found in counts.items())


@pytest.mark.parametrize("in_c", [True, False])
def test_a_record_with_lists_is_made_within_a_timeout(in_c, monkeypatch):
    if not in_c:
        monkeypatch.setattr(native, "is_possible", lambda *arguments: False)
    result = run("grep", "--records", "--timeout", "60", "(+ (capture n digit))", stdin="12\n")
    assert result.out == '{"n": ["1", "2"]}\n'
