import os
import stat

import pytest

from rxlisp.tools.files import replace_atomically


def test_replacing_keeps_permissions_and_links(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_bytes(b"old")
    target.chmod(0o751)
    link.symlink_to("target")
    replace_atomically(link, [b"n", b"ew"])
    assert link.is_symlink()
    assert (target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (b"new", 0o751)


def test_a_new_file_is_made_as_any_other(tmp_path):
    replace_atomically(tmp_path / "new", b"text")
    (tmp_path / "usual").touch()
    assert (tmp_path / "new").read_bytes() == b"text"
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_an_interruption_leaves_the_old_file_and_nothing_else(tmp_path):
    def content():
        yield b"half"
        raise KeyboardInterrupt

    path = tmp_path / "file"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt):
        replace_atomically(path, content())
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


@pytest.mark.parametrize("name", ["pipe", "missing/file"])
def test_an_error_names_the_path_that_was_asked_for(name, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(OSError) as caught:
        replace_atomically(tmp_path / name, b"")
    assert caught.value.filename == str(tmp_path / name)
