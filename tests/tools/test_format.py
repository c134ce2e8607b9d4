import codecs
import stat
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rxlisp.syntax.reader import read
from rxlisp.tools.format import format_source
from rxlisp.tree.places import Source
from tests.support.canonical import content
from tests.support.cli import run

LONG = '"' + "x" * 36 + '"'


def formatted(text):
    return format_source(Source("test.rx", text))


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ('  ( seq\t"a"   digit )', ['(seq "a" digit)']),
        ('(seq "a"\n"b" "c"\n)', ['(seq "a"', '     "b" "c")']),
        ('(define a\n(or\n"a"\n\n\n"b"))', ["(define a", "  (or", '    "a"', "", '    "b"))']),
        ("\n\nstart end\n\n\n\nany\n\n", ["start", "end", "", "any"]),
        (f"(or (+ {LONG}) (* {LONG}))", [f"(or (+ {LONG})", f"    (* {LONG}))"]),
        (f"(capture x (+ {LONG}) (* {LONG}))", ["(capture x", f"  (+ {LONG})", f"  (* {LONG}))"]),
        (f"(or {LONG} {LONG} {LONG} any)", [f"(or {LONG}", f"    {LONG}", f"    {LONG} any)"]),
        ('(seq "a" ;one \n digit    ; two\n)', ['(seq "a"    ;one', "     digit  ; two", "     )"]),
        ("#| a\n   b |#\n  ;; c\n(+ #| d |# any)", ["#| a", "   b |#", ";; c", "(+ #| d |# any)"]),
        (r"""(SEQ  "\x41"  'b  #T  +1)""", [r"""(SEQ "\x41" 'b #T +1)"""]),
        ("", []),
    ],
    ids=range(11),
)
def test_layout(text, lines):
    assert formatted(text) == "".join(line + "\n" for line in lines)


ATOMS = ["seq", "capture", "define", "repeat", "1", "'x", '"a"', '"a \n b"', '"字"', LONG, LONG + LONG]
ATOMS += ["; note \n", ";\n", "#| note |#", "#| two\n lines |#"]
GAPS = st.sampled_from([" ", " ", " ", "  \t", "\n", "\n   ", "\n\n", "\n \n\n"])


def spaced(pieces):
    return st.lists(st.tuples(GAPS, pieces).map("".join), max_size=6).map("".join)


def listed(pieces):
    openings = st.sampled_from(["(", "(or ", "(capture x ", "'(", "(not-ahead "])
    return st.tuples(openings, spaced(pieces), st.sampled_from([")", ")", "\n)"])).map("".join)


def blank_line_groups(form):
    """For each list, before which of its pieces a blank line stands."""
    pieces = getattr(form, "pieces", [])
    gaps = [form.where.source.text[a.where.end : b.where.start] for a, b in pairwise(pieces)]
    return [gap.count("\n") > 1 for gap in gaps], [blank_line_groups(piece) for piece in pieces]


@pytest.mark.parametrize("count", [40, pytest.param(200, marks=pytest.mark.long)])
def test_keeps_forms_comments_and_groups_and_is_idempotent(count):
    texts = spaced(st.recursive(st.sampled_from(ATOMS), listed, max_leaves=30))
    settings(max_examples=count, derandomize=True, deadline=None, database=None)(given(texts)(check_kept))()


def check_kept(text):
    before, after = Source("", text), Source("", formatted(text))
    assert content(after) == content(before)
    assert blank_line_groups(read(after)) == blank_line_groups(read(before))
    assert formatted(after.text) == after.text


@pytest.fixture
def messy(tmp_path):
    path = tmp_path / "messy.rx"
    path.write_text('( seq  "a" )')
    return path


def test_replaces_a_file_and_keeps_its_mode(messy):
    messy.chmod(0o640)
    assert run("fmt", messy.parent) == (0, b"", "")
    assert messy.read_text() == '(seq "a")\n'
    assert stat.S_IMODE(messy.stat().st_mode) == 0o640
    assert list(messy.parent.iterdir()) == [messy]


def test_check_lists_files_and_changes_none(messy):
    result = run("fmt", "--check", messy)
    assert (result.status, result.out) == (1, f"{messy}: not formatted\n")
    assert messy.read_text() == '( seq  "a" )'
    run("fmt", messy)
    inode = messy.stat().st_ino
    assert run("fmt", "--check", messy) == run("fmt", messy) == (0, b"", "")
    assert messy.stat().st_ino == inode


def test_a_file_that_does_not_parse_is_untouched_and_the_others_are_formatted(messy):
    broken = Path(messy.parent, "broken.rx")
    broken.write_text('( seq  "a"')
    result = run("fmt", broken, messy.parent / "gone.rx", messy)
    assert result.status == 2
    assert "broken.rx:1:1" in result.err and "gone.rx" in result.err
    assert (broken.read_text(), messy.read_text()) == ('( seq  "a"', '(seq "a")\n')


@pytest.mark.parametrize(
    ("mark", "encoding", "end"),
    [(codecs.BOM_UTF8, "utf-8", "\r\n"), (codecs.BOM_UTF16_BE, "utf-16-be", "\r\n"), (b"", "utf-8", "\r")],
)
def test_keeps_the_encoding_and_the_line_ends(messy, mark, encoding, end):
    messy.write_bytes(mark + f'; é{end}( seq  "a" )'.encode(encoding))
    run("fmt", messy)
    assert messy.read_bytes() == mark + f'; é{end}(seq "a"){end}'.encode(encoding)


def test_formats_standard_input():
    assert run("fmt", "-", stdin="( +  any )") == (0, b"(+ any)\n", "")
