"""The text of the run-time support, cut down to what some generated code calls."""

from __future__ import annotations

import ast
from importlib.resources import files


def support_for(code: str) -> tuple[str, str]:
    """What comes before the classes, and the classes."""
    source = files(__package__).joinpath("machine.py").read_text(encoding="utf-8")
    lines = source.splitlines()
    module = ast.parse(source)
    classes = [node for node in module.body if isinstance(node, ast.ClassDef)]
    methods = {node.name: node for node in classes[-1].body if isinstance(node, ast.FunctionDef)}
    needed = _reached({"__init__", *(name for name in methods if f"m.{name}(" in code)}, methods)
    for name, method in reversed(methods.items()):
        if name not in needed:
            del lines[method.lineno - 2 : method.end_lineno]  # with the empty line before it
    preamble = lines[module.body[1].lineno - 1 : classes[0].lineno - 1]  # from after the docstring
    return "\n".join(preamble).strip(), "\n".join(lines[classes[0].lineno - 1 :])


def _reached(names: set[str], methods: dict[str, ast.FunctionDef]) -> set[str]:
    pending = list(names)
    while pending:
        for node in ast.walk(methods[pending.pop()]):
            if isinstance(node, ast.Attribute) and node.attr in methods and node.attr not in names:
                names.add(node.attr)
                pending.append(node.attr)
    return names
