import pytest

from tests.support.editor import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
