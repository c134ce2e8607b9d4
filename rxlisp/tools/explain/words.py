"""A pattern as an outline in plain English."""

from __future__ import annotations

from ...tree import nodes
from ...tree.nodes import Node, Tree, by_kind
from ...tree.places import printable
from ...tree.walking import deeper, run
from .. import phrases
from ..glossary import Glossary


def in_words(tree: Tree) -> str:
    glossary = Glossary()
    sections = [_titled("Match", run(_outline(tree.root, glossary)))]
    sections += [_titled(label, run(_outline(body, glossary))) for label, body in glossary.entries]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in sections)


async def _outline(node: Node, glossary: Glossary) -> list[str]:
    """One line, or a line that ends with a colon and the indented lines that it introduces."""
    if label := glossary.label_of(node):
        return [label]
    parts = [await deeper(_outline(child, glossary)) for child in node.children]
    match node := by_kind(node):
        case nodes.Seq():
            return _listed("in order", parts) if parts else ["nothing"]
        case nodes.Alt():
            return _listed("the first that works of", parts) if parts else ["never matches"]
        case nodes.If():
            return _listed("depending on a test", list(map(_titled, ("if", "then", "else"), parts)))
        case nodes.Conversion():
            return _titled(phrases.heading(node), parts[0])
        case nodes.Annotation():
            note = f"  ; {' '.join(node.comment.split())}" if isinstance(node, nodes.Noted) else ""
            return [parts[0][0] + note, *parts[0][1:]]
        case nodes.Repeat():
            return _titled(phrases.times(node), parts[0])
        case nodes.Capture() | nodes.Look() | nodes.Mode() | nodes.Atomic():
            return _titled(phrases.heading(node), parts[0])
    return [phrases.leaf(node)]


def _titled(title: str, lines: list[str]) -> list[str]:
    return [f"{title}{',' if len(lines) > 1 else ':'} {lines[0]}", *lines[1:]]


def _listed(title: str, parts: list[list[str]]) -> list[str]:
    return parts[0] if len(parts) == 1 else [f"{title}:", *(f"  {line}" for part in parts for line in part)]
