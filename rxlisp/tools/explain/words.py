"""A pattern as an outline in plain English."""

from __future__ import annotations

from ...tree.nodes import Alt, If, Node, Noted, Repeat, Seq, Tree, Use, Wrapper
from ...tree.places import printable
from .. import phrases
from ..glossary import Glossary


def in_words(tree: Tree) -> str:
    glossary = Glossary()
    sections = [_titled("Match", _outline(tree.root, glossary))]
    sections += [_titled(label, _outline(body, glossary)) for label, body in glossary.entries]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in sections)


def _outline(node: Node, glossary: Glossary) -> list[str]:
    """One line, or a line that ends with a colon and the indented lines that it introduces."""
    match node:
        case Seq((only,)) | Alt((only,)):
            return _outline(only, glossary)
        case Seq(items):
            return _listed("in order", items, glossary) if items else ["nothing"]
        case Alt(items):
            return _listed("the first that works of", items, glossary) if items else ["never matches"]
        case Use():
            return [glossary.label(node)]
        case Noted(comment, body):
            first, *rest = _outline(body, glossary)
            return [f"{first}  ; {' '.join(comment.split())}", *rest]
        case Repeat(body=body):
            return _titled(phrases.times(node), _outline(body, glossary))
        case Wrapper():
            return _titled(phrases.heading(node), _outline(node.body, glossary))
        case If(test, yes, no):
            parts = {"if": test, "then": yes, "else": no}
            lines = [_titled(title, _outline(part, glossary)) for title, part in parts.items()]
            return ["depending on a test:", *_indented(lines)]
    return [phrases.leaf(node)]


def _titled(title: str, lines: list[str]) -> list[str]:
    return [f"{title}{',' if len(lines) > 1 else ':'} {lines[0]}", *lines[1:]]


def _listed(title: str, items: tuple[Node, ...], glossary: Glossary) -> list[str]:
    return [f"{title}:", *_indented([_outline(item, glossary) for item in items])]


def _indented(outlines: list[list[str]]) -> list[str]:
    return [f"  {line}" for lines in outlines for line in lines]
