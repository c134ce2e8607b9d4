"""Imports flow one way, and nothing hands a pattern to another engine."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "rxlisp"
TREES = {"chars", "tree", "analysis"}
BELOW_API = {*TREES, "syntax", "dialects", "engine", "language", "automata"}
MAY_IMPORT = {
    "chars": set(),
    "tree": {"chars"},
    "analysis": {"chars", "tree"},
    "syntax": {"chars", "tree"},
    "dialects": TREES,
    "engine": TREES,
    "language": {*TREES, "syntax", "dialects"},
    "automata": {*TREES, "engine"},
    "api": BELOW_API,
    "re": {*BELOW_API, "api"},
    "lisp": {*BELOW_API, "api"},
    "hy": {*BELOW_API, "api", "lisp"},
    "grep": {*BELOW_API, "api"},
    "oracles": {*BELOW_API, "api"},
    "tools": {*BELOW_API, "api", "oracles"},
    "lsp": {*BELOW_API, "api", "tools"},
    "cli": {*BELOW_API, "api", "re", "grep", "oracles", "tools", "lsp"},
}
ENTRY_POINTS = set(PACKAGE.glob("*.py"))
FILES = sorted(set(PACKAGE.rglob("*.py")) - ENTRY_POINTS)


def layer_of(module):
    return module.split(".")[1]


def without_typing(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            node.body = []
    return tree


def imports_of(path, prepare=lambda tree: tree):
    package = ".".join(path.relative_to(PACKAGE.parent).parent.parts)
    for node in ast.walk(prepare(ast.parse(path.read_text(encoding="utf-8")))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{base}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    files = [path for path in FILES if layer_of(".".join(path.relative_to(PACKAGE.parent).parts)) == layer]
    upward = [
        (path.name, module)
        for path in files
        for module in imports_of(path)
        if module.startswith("rxlisp.") and layer_of(module) not in {"__version__", layer, *MAY_IMPORT[layer]}
    ]
    assert files and upward == []


def test_no_modules_import_each_other_in_a_circle_but_for_typing():
    paths = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
        for path in FILES
    }
    graph = {
        module: {
            name if name in paths else name.rpartition(".")[0] for name in imports_of(path, without_typing)
        }
        for module, path in paths.items()
    }
    assert set(TopologicalSorter(graph).static_order()) >= set(paths)


def test_other_engines_are_imported_only_to_test_exports_on_them():
    others = ("regex", "re2", "pcre2", "lupa", "_sre", "sre_parse", "sre_compile", "sre_constants")
    users = {
        path.parent.relative_to(PACKAGE).as_posix()
        for path in FILES
        for module in imports_of(path)
        if module.split(".")[0] in others or module.startswith("re._")
    }
    assert users <= {"oracles"}
