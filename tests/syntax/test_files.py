import codecs

import pytest

import rxlisp
from tests.support.rx import error_of

TEXT = '; a café\n(define dish "crème\nbrûlée")\n(seq dish\n  (+ digit)) ; done\n'
FORM = ["seq", "crème\nbrûlée", ["repeat", 1, None, True, ["digit"]]]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
    ],
)
def test_a_file_means_the_same_however_it_was_saved(tmp_path, mark, encoding, line_end):
    path = tmp_path / "menú du jour.rx"
    for text in (TEXT, TEXT.rstrip().replace("  ", "\t")):
        path.write_bytes(mark + text.replace("\n", line_end).encode(encoding))
        assert rxlisp.load(path).form == FORM


@pytest.mark.parametrize(
    ("content", "place", "message"),
    [
        (
            b"any\r\n; caf\xe9\r\n",
            "2:6",
            "byte 0xE9 is not valid UTF-8; if the file is in a legacy code page",
        ),
        (b"\x93a\x94", "1:1", "legacy code page"),
        (TEXT.encode("utf-16-le"), "1:1", "UTF-16 or UTF-32 without a byte-order mark"),
        (TEXT.encode("utf-16-be"), "1:1", "without a byte-order mark"),
        (codecs.BOM_UTF16_LE + b"a\0b", "1:2", "not valid UTF-16-LE"),
        ("any\r(seq\xa0any)".encode(), "2:5", "no-break space"),
    ],
    ids=["cp1252", "cp1252 quotes", "bare utf-16-le", "bare utf-16-be", "cut short", "no-break space"],
)
def test_a_file_that_cannot_be_read_names_the_cause_and_the_place(tmp_path, content, place, message):
    path = tmp_path / "bad.rx"
    path.write_bytes(content)
    error = error_of(path, rxlisp.load)
    assert str(error).startswith(f"{path}:{place}: ")
    assert message in error.msg
