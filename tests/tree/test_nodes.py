import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from rxlisp.tree import nodes
from rxlisp.tree.nodes import Alt, Backref, Repeat, Seq, Text
from tests.support.few_frames import with_few_frames


def test_a_node_prints_as_the_call_that_builds_it():
    source = "Alt((Seq(()), Seq((Text('a'),)), Repeat(0, None, True, Backref((1, 2), 'x'))), False)"
    assert repr(eval(source, {kind.__name__: kind for kind in (Alt, Backref, Repeat, Seq, Text)})) == source


def test_a_deep_node_prints():
    node = Text("a")
    for _ in range(3000):
        node = Seq((node,))
    assert with_few_frames(repr, node) == "Seq((" * 3000 + "Text('a')" + ",))" * 3000


def test_every_class_of_node_is_of_a_known_kind():
    classes = {
        each for each in vars(nodes).values() if isinstance(each, type) and issubclass(each, nodes.Node)
    }
    unknown = {each for each in classes if not issubclass(each, nodes.Kind)}
    assert unknown == {nodes.Node, nodes.Wrapper, nodes.Reference}  # these are only bases


@pytest.mark.long
def test_mypy_lists_the_places_that_must_handle_a_new_kind(tmp_path):
    pytest.importorskip("mypy")
    package = tmp_path / "rxlisp"
    shutil.copytree(
        Path(nodes.__file__).parent.parent, package, ignore=shutil.ignore_patterns("*.so", "*.pyc")
    )
    source = package / "tree/nodes.py"
    added = "class Novel(Node):\n    pass\n\n\nKind = (\n    Novel |"
    source.write_text(source.read_text(encoding="utf-8").replace("Kind = (\n", added), encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--ignore-missing-imports", "rxlisp"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    listed = re.findall(r'rxlisp/(\S+)\.py:\d+: error: .*"assert_never".*"Novel"', report.replace("\\", "/"))
    analyses = {f"analysis/{name}" for name in ("first", "flow", "linearity", "nullable", "width")}
    assert set(listed) >= {*analyses, "dialects/writing/adapter"}, report
