import pytest

from tests.support.cli import run


def test_the_match_and_each_capture_are_marked_under_the_text(backend):
    pattern = '(seq (capture key (+ word)) "=" (capture nil (* digit)) (? (capture unit "px")))'
    assert run("match", pattern, "so size=;").out.splitlines() == [
        "so size=;",
        '   ^^^^^   match  3-8  "size="',
        '   ^^^^    key    3-7  "size"',
        '        |  2      8-8  ""',
        "           unit   unset",
    ]


def test_marks_allow_for_wide_and_unprintable_characters():
    assert run("match", '"本"', "\t日本\n").out.splitlines() == [r"\t日本\n", '    ^^    match  2-3  "本"']


def test_no_match_says_how_far_the_longest_attempt_got(backend):
    result = run("match", '(define year (= 4 digit)) "(c) " year', "(a) (c) x")
    assert (result.status, result.out) == (1, "")
    assert result.err.splitlines() == [
        'rxlisp: no match: line 1, column 9: expected year, but found "x"',
        "  (a) (c) x",
        "          ^",
        "<pattern>:1:34: year",
    ]


@pytest.mark.parametrize("command", ["match", "trace"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_the_text_can_come_from_a_file_or_standard_input(command, encoding, tmp_path):
    text, pattern = "é\r\nb", '(seq start "é\\r\\nb" end)'
    (path := tmp_path / "text").write_bytes(text.encode(encoding))
    expected = run(command, pattern, text)
    assert expected.status == 0
    assert run(command, pattern, "--file", path) == expected
    assert run(command, pattern, stdin=path.read_bytes()) == expected
    assert run(command, pattern, "-f", "-", stdin=path.read_bytes()) == expected


@pytest.mark.parametrize(
    ("data", "warning"), [(b"caf\xe9", "not valid UTF-8"), ("cafe".encode("utf-16-le"), "looks like UTF-16")]
)
def test_a_text_that_is_probably_misread_gets_a_warning(data, warning):
    assert warning in run("match", '"c"', stdin=data).err


def test_a_dash_is_still_a_text_and_two_texts_are_refused():
    assert run("match", '"-"', "-").status == 0
    assert "not both" in run("match", '"-"', "-", "--file", "x").err


def test_of_a_long_text_only_the_lines_that_matter_are_shown():
    assert run("match", '"b"', "a\n" * 50 + "b\n" + "a\n" * 50).out.splitlines() == [
        "⋮",
        r"b\n",
        '^    match  100-101  "b"',
    ]


def test_each_line_has_its_own_marks():
    pattern = '(seq (capture a "b\\n  c") (? (capture z "z")) "\\n" (capture e (seq)))'
    assert run("match", pattern, "x\nab\n  c\nd").out.splitlines() == [
        r"x\n",
        r"ab\n",
        r' ^^^   match  3-9  "b\n  c\n"',
        r' ^^^   a      3-8  "b\n  c"',
        r"  c\n",
        r"^^^^^  match",
        r"^^^    a",
        r"d",
        r"       z      unset",
        r'|      e      9-9  ""',
    ]
