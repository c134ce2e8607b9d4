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


def test_no_match():
    assert run("match", '"a"', "b") == (1, b"", "rxlisp: no match\n")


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
