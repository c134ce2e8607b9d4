import os

from rxlisp.grep.folders import files_under


def test_files_come_in_name_order_past_a_folder_that_vanishes(tmp_path):
    for name in ("c", "b/gone", "a/z", "a/y/x"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    errors = []
    files = files_under(str(tmp_path), errors.append)
    first = next(files)
    (tmp_path / "b").rename(tmp_path / "moved")
    assert [os.path.relpath(path, tmp_path) for path in (first, *files)] == ["a/y/x", "a/z", "c"]
    assert [error.filename for error in errors] == [str(tmp_path / "b")]
