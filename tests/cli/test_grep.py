"""What `rxlisp grep` does beyond GNU grep: JSON, several lines, encodings and line ends."""

import codecs
import json
import os

import pytest

from rxlisp.grep import blocks
from tests.support.cli import run

PAIR = '(seq (capture key (+ word)) "=" (capture nil (+ digit)) (? (capture unit "px")))'


def records(*words, stdin):
    return [json.loads(line) for line in run("grep", "--json", *words, stdin=stdin).raw.decode().splitlines()]


def test_json_gives_each_match_with_offsets_in_characters(backend):
    place = {"path": "(standard input)", "line": 2}
    assert records(PAIR, stdin="none\né😀 a=1px b=22\n") == [
        {**place, "start": 3, "end": 8, "text": "a=1px", "captures": {"key": "a", "2": "1", "unit": "px"}},
        {**place, "start": 9, "end": 13, "text": "b=22", "captures": {"key": "b", "2": "22", "unit": None}},
    ]


def test_json_gives_the_last_capture_of_a_shared_name():
    found = records('(or (capture x "a") (capture x "b"))', stdin="ab")
    assert [record["captures"] for record in found] == [{"x": "a"}, {"x": "b"}]


def test_json_is_valid_whatever_the_input():
    [record] = records("(+ any)", stdin=b'\xff"\\\x1b\t' + "\u2028\x85".encode() + b"\xe2\x82\r\n")
    assert record["text"] == '\ufffd"\\\x1b\t\u2028\x85\ufffd\ufffd'
    assert record["end"] == len(record["text"])


@pytest.mark.parametrize(
    ("data", "advice"), [(b"caf\xe9\nth\xe9\n", "--encoding"), (b"one\rtwo\r", "lines end with CR alone")]
)
def test_a_file_that_is_probably_misread_gets_one_warning(data, advice):
    result = run("grep", "--json", "(+ any)", stdin=data)
    [warning] = result.err.splitlines()
    assert result.status == 0
    assert warning.startswith("rxlisp: warning: (standard input): ")
    assert advice in warning


def test_whole_line_test_is_no_part_of_a_recursion():
    found = records("-x", '(seq "(" (? (recurse 0)) ")")', stdin="(())\n(()\n")
    assert [(record["text"], record["captures"]) for record in found] == [("(())", {})]


def test_json_of_inverted_lines_is_refused():
    result = run("grep", "--json", "-v", '"a"')
    assert result.status == 2
    assert "-v" in result.err


@pytest.mark.parametrize(
    ("options", "pattern", "expected"),
    [
        ("-n", r'"b\nc"', "1:ab\n2:cd\n"),
        ("-on", r'"b\nc"', "1:b\nc\n"),
        ("-n", r'"b\n"', "1:ab\n"),
        ("-n", r'(or "b\nc" "d\ne")', "1:ab\n2:cd\n3:ef\n"),
        ("-on", r'(or "b\nc" "d\ne")', "1:b\nc\n2:d\ne\n"),
        ("-nv", r'"b\nc"', "3:ef\n4:gh\n"),
        ("-nC1", r'"f\ng"', "2-cd\n3:ef\n4:gh\n"),
        ("-c", r'"b\nc"', "1\n"),
        ("-n", "(seq start)", "1:ab\n"),
        ("-c", "(seq line-start)", "4\n"),
        ("-x", r'"cd\nef"', "cd\nef\n"),
        ("--color=always", r'"b\nc"', "a\x1b[01;31m\x1b[Kb\x1b[m\x1b[K\n\x1b[01;31m\x1b[Kc\x1b[m\x1b[Kd\n"),
    ],
)
@pytest.mark.parametrize("last", ["\n", ""])
def test_multiline(options, pattern, expected, last):
    assert run("grep", "--multiline", options, pattern, stdin="ab\ncd\nef\ngh" + last).out == expected


def test_multiline_json_counts_from_the_line_where_a_match_starts():
    found = records("--multiline", r'(or "b\nc" "d\ne")', stdin="\r\nab\r\ncd\r\nef\r\n")
    assert [(r["line"], r["start"], r["end"], r["text"]) for r in found] == [
        (2, 1, 4, "b\nc"),
        (3, 1, 4, "d\ne"),
    ]


def test_a_pattern_that_needs_a_newline_gets_advice():
    result = run("grep", r'"a\nb"', stdin="a\nb\n")
    assert (result.status, result.out) == (1, "")
    assert "--multiline" in result.err


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (['(seq "b" line-end)'], b"ab\r\nb\nb\n"),
        (["-x", '"ab"'], b"ab\r\n"),
        (["-n", "(seq start end)"], b"2:\r\n"),
        (["-vn", '"b"'], b"2:\r\n"),
        (["-o", '(seq "a" (* any))'], b"ab\n"),
        (["-A1", '"a"'], b"ab\r\n\r\n"),
        ([r'"\r"'], b"b\rc\r\n"),
        (["--keep-cr", "-c", r'(seq "\r" end)'], b"3\n"),
        (["--color", "always", '"ab"'], b"\x1b[01;31m\x1b[Kab\x1b[m\x1b[K\r\n"),
    ],
)
@pytest.mark.parametrize("chunk", [1, 1000])
def test_crlf_is_a_line_end_and_is_printed_as_it_was(words, expected, chunk, monkeypatch):
    monkeypatch.setattr(blocks, "CHUNK_BYTES", chunk)
    assert run("grep", *words, stdin=b"ab\r\n\r\nb\nb\rc\r\nb").raw == expected


@pytest.mark.parametrize(
    ("mark", "codec", "options"),
    [
        (codecs.BOM_UTF8, "utf-8", []),
        (codecs.BOM_UTF16_LE, "utf-16-le", []),
        (codecs.BOM_UTF16_BE, "utf-16-be", []),
        (codecs.BOM_UTF32_LE, "utf-32-le", []),
        (codecs.BOM_UTF32_BE, "utf-32-be", []),
        (codecs.BOM_UTF16_BE, "utf-16-be", ["--encoding", "UTF-16"]),
        (codecs.BOM_UTF8, "utf-8", ["--encoding", "cp1252"]),
        (b"", "utf-16-le", ["--encoding", "utf-16"]),
        (b"", "utf-16-be", ["--encoding", "utf-16-be"]),
        (b"", "cp1252", ["--encoding", "windows-1252"]),
        (b"", "gb18030", ["--encoding", "gb18030"]),
    ],
)
@pytest.mark.parametrize("pattern", ['"café"', "(= 4 word)"])
@pytest.mark.parametrize("chunk", [1, 1000])
def test_any_encoding_is_printed_as_utf8(mark, codec, options, pattern, chunk, monkeypatch):
    monkeypatch.setattr(blocks, "CHUNK_BYTES", chunk)
    data = mark + "café\n€1\ncafé\n".encode(codec)
    assert run("grep", "-nx", pattern, *options, stdin=data) == (0, "1:café\n3:café\n".encode(), "")


@pytest.mark.parametrize("name", ["klingon", "base64"])
def test_an_unknown_encoding_is_named(name):
    result = run("grep", "--encoding", name, '"a"')
    assert result.status == 2
    assert f"unknown encoding {name!r}" in result.err


@pytest.mark.parametrize("pattern", ['"cat"', "(= 3 word)"])
def test_undecodable_bytes_are_searched_past_and_printed_unchanged(pattern):
    assert run("grep", pattern, stdin=b"\x80\n\xe9 cat \xff\n\xc3").raw == b"\xe9 cat \xff\n"


def test_a_line_longer_than_many_blocks():
    line = b"x" * (5 * blocks.CHUNK_BYTES) + b"cat\n"
    assert run("grep", "-n", '(seq "xcat" end)', stdin=b"\n" + line + b"dog\n").raw == b"2:" + line


@pytest.mark.parametrize("options", ["-n", "-c", "-l", "-L", "-A1", "-I", "--json", "--records"])
def test_odd_files_in_a_folder_are_searched_as_by_the_python_backend(options, tmp_path, monkeypatch):
    contents = [
        b"cat\n",
        "cat\n".encode("utf-16"),
        b"\xef\xbb\xbfcat",
        b"cat \xff\n",
        b"",
        b"cat\0",
        b"cat\r",
    ]
    for number, content in enumerate([*contents, b"cat\n" * 2000 + b"\0", b"dog\ncat\n"]):
        (tmp_path / str(number)).write_bytes(content)
    words = ["grep", "-r", options, '(capture pet "cat")', tmp_path]
    result = run(*words)
    monkeypatch.setenv("RXLISP_BACKEND", "python")
    assert result == run(*words) and result.status == 0


def test_recursion_follows_no_link_and_opens_no_pipe(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "é a.txt").write_text("cat\n")
    (tmp_path / "sub" / "loop").symlink_to(tmp_path)
    (tmp_path / "dangling").symlink_to("nowhere")
    os.mkfifo(tmp_path / "pipe")
    assert run("grep", "-r", '"cat"', tmp_path) == (0, f"{tmp_path}/sub/é a.txt:cat\n".encode(), "")


@pytest.mark.parametrize(("codec", "expected"), [("utf-8-sig", "7:b\n"), ("utf-16", "8:b\n")])
def test_offsets_count_the_bytes_of_the_file(codec, expected, backend):
    assert run("grep", "-b", '"b"', stdin="é\r\nb\n".encode(codec)).out == expected


def test_each_line_of_a_file_of_patterns_is_a_pattern(tmp_path):
    (tmp_path / "list").write_bytes(b'; pets\r\n"cat"\r\n\r\nstd:ipv4\r\n')
    result = run("grep", "-f", tmp_path / "list", "-e", '"dog"', stdin="cat\ncow\n10.0.0.1\ndog\n")
    assert result == (0, b"cat\n10.0.0.1\ndog\n", "")


def test_a_file_of_patterns_with_lone_crs_gets_a_warning():
    assert "CR alone" in run("grep", "-Ff", "-", os.devnull, stdin="cat\rdog\r").err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-Ef", "-"], "-:2: "),
        (["-EF", "a"], "only one"),
        (["-e"], "expected one argument"),
        (["--rules", "std", "-e", '"a"'], "--rules takes the place"),
        (["--timeout", "soon", '"a"'], "number of seconds"),
        (["--timeout=nan", '"a"'], "number of seconds"),
        (["--records", "--json", '"a"'], "only one"),
        (["--records", "-v", '"a"'], "--records prints matches"),
    ],
)
def test_a_faulty_command_line_is_explained(words, cause):
    result = run("grep", *words, stdin="a\n(\n")
    assert result.status == 2 and cause in result.err


@pytest.mark.parametrize("options", [[], ["-s"], ["-o"], ["--multiline"], ["-z"]])
def test_a_file_that_takes_too_long_is_reported_and_the_others_are_searched(options, backend, tmp_path):
    (tmp_path / "slow").write_text("ab" * 3000 + "-=!\n")
    (tmp_path / "then").write_text("=!\n")
    regex = r"(\w*)(\w*)(\w*)(\w+)-\4\3\2\1=!|^=!"
    result = run(
        "grep", "-h", "--timeout", "0.05", *options, "-E", regex, tmp_path / "slow", tmp_path / "then"
    )
    assert (result.status, result.out[:2]) == (2, "=!")
    assert f"{tmp_path / 'slow'}: the search timed out after 0.05 s" in result.err


RULES = """
(define digits (+ digit))
(define port (seq ":" (capture port (as int digits))))
(define host (seq line-start (capture name (+ alpha))))
"""


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], "port,host:db:80\nport::1 :2\n"),
        (["-nA1"], "1:port,host:db:80\n2--\n3:port::1 :2\n"),
        (["-o"], "host:db\nport::80\nport::1\nport::2\n"),
        (["-x"], ""),
        (["-v"], "-\n"),
        (["-c"], "2\n"),
        (["-m1", "--records"], '{"rule": "host", "name": "db"}\n{"rule": "port", "port": 80}\n'),
    ],
)
def test_rules_are_named(options, expected, backend, tmp_path):
    (tmp_path / "rules.rx").write_text(RULES)
    assert run("grep", *options, "--rules", tmp_path / "rules.rx", stdin="db:80\n-\n:1 :2\n").out == expected


def test_json_names_the_rule(tmp_path):
    (tmp_path / "rules.rx").write_text(RULES)
    found = records("--rules", tmp_path / "rules.rx", stdin="-\ndb:80")
    assert [(r["rule"], r["line"], r["start"], r["captures"]) for r in found] == [
        ("host", 2, 0, {"name": "db"}),
        ("port", 2, 2, {"port": "80"}),
    ]


def test_a_capture_cannot_take_the_place_of_the_rules_name(tmp_path):
    (tmp_path / "rules.rx").write_text('(define a (capture rule "a"))')
    result = run("grep", "--records", "--rules", tmp_path / "rules.rx")
    assert result.status == 2 and "rename that capture in a" in result.err


PAIRS = """
(define pair (capture pair (capture key (+ alpha)) "=" (capture value (as float (+ (not space))))))
(seq line-start (capture host (+ word)) (? ":" (capture port (as int (? "-") (+ digit)))) (* " " pair))
"""


def test_records_are_nested_and_have_numbers(backend):
    result = run("grep", "--records", PAIRS, stdin=f"db a=1 b=2.5\r\n-\né:-7\nbig:{10**30}")
    assert [*map(json.loads, result.out.splitlines())] == [
        {"host": "db", "port": None, "pair": [{"key": "a", "value": 1.0}, {"key": "b", "value": 2.5}]},
        {"host": "é", "port": -7, "pair": []},
        {"host": "big", "port": 10**30, "pair": []},
    ]


def test_a_record_that_cannot_be_written_is_reported_and_the_others_are_printed(backend):
    result = run("grep", "--records", PAIRS, stdin="one\ntwo a=x\nthree a=1e999\nfour\n")
    assert [json.loads(line)["host"] for line in result.out.splitlines()] == ["one", "four"]
    unconverted, infinite = result.err.splitlines()
    assert "(standard input):2: the capture 'value' took 'x' at 6" in unconverted
    assert "(standard input):3: " in infinite and result.status == 2


@pytest.mark.parametrize("depth", [2, 100, 20_000])
def test_a_record_of_any_depth(depth):
    result = run(
        "grep", "--records", '(define n (capture n "(" (? n) ")")) n', stdin="(" * depth + ")" * depth
    )
    assert result == (0, ('{"n": ' * (depth + 1) + "null" + "}" * (depth + 1) + "\n").encode(), "")
