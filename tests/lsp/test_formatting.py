import pytest

from rxlisp.lsp.formatting import formatting


@pytest.mark.parametrize(("mark", "line_end"), [("", "\n"), ("\ufeff", "\r\n")])
def test_the_mark_and_the_line_ends_are_kept(folder, mark, line_end):
    [edit] = folder.ask(formatting, f'{mark}; a note{line_end}(seq   "😀" )')
    assert edit["newText"] == f'{mark}; a note{line_end}(seq "😀"){line_end}'
    assert edit["range"] == {"start": {"line": 0, "character": 0}, "end": {"line": 1, "character": 13}}


@pytest.mark.parametrize("text", ["(seq digit)\n", "(seq   digit", "(seq   [a])", ""])
def test_a_tidy_or_half_written_file_is_left_alone(folder, text):
    assert folder.ask(formatting, text) == []
