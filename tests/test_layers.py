"""Imports flow one way, and nothing hands a pattern to another engine."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "rxlisp"
TOP = "top level"
BELOW_TOP = {"tree", "syntax", "dialects", "engine", "language"}
MAY_IMPORT = {
    "tree": set(),
    "syntax": {"tree"},
    "dialects": {"tree"},
    "engine": {"tree"},
    "language": {"tree", "syntax", "dialects"},
    TOP: BELOW_TOP,
    "lisp": {*BELOW_TOP, TOP},
    "hy": {*BELOW_TOP, TOP, "lisp"},
    "tools": {*BELOW_TOP, TOP},
    "cli": {*BELOW_TOP, TOP, "tools"},
}
ENTRY_POINTS = {PACKAGE / "__init__.py", PACKAGE / "__main__.py"}
FILES = sorted(set(PACKAGE.rglob("*.py")) - ENTRY_POINTS)


def layer_of(module):
    folder = module.split(".")[1]
    return folder if folder in MAY_IMPORT else TOP


def imports_of(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parent.parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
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
        if module.startswith("rxlisp.") and layer_of(module) not in {layer, *MAY_IMPORT[layer]}
    ]
    assert files and upward == []


def test_other_engines_are_imported_only_to_test_exports_on_them():
    others = ("regex", "re2", "pcre2", "lupa", "_sre", "sre_parse", "sre_compile", "sre_constants")
    users = {
        path.parent.relative_to(PACKAGE).as_posix()
        for path in FILES
        for module in imports_of(path)
        if module.split(".")[0] in others or module.startswith("re._")
    }
    assert users <= {"tools/engines"}
