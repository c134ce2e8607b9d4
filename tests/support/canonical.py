"""Views of trees and of texts in which only the meaning is left, for comparing them."""

from rxlisp.syntax.forms import flat_text
from rxlisp.syntax.reader import comments, read
from rxlisp.tree import nodes
from rxlisp.tree.classes import resolve
from rxlisp.tree.modes import enter, initial_modes


def meaning(tree):
    """Equal for trees that differ only in grouping, in annotations, or in how they spell a set."""
    return tree.binary, tree.names, _steps(tree.root, initial_modes(tree.binary))


def _steps(node, modes):
    match node:
        case nodes.Text(text):
            return list(text)
        case nodes.CharClass():
            return [resolve(node, modes)]
        case nodes.Frontier(chars):
            return [("frontier", resolve(chars, modes))]
        case nodes.Seq() | nodes.Annotation() | nodes.Alt((_,)):
            return [step for child in node.children for step in _steps(child, modes)]
        case nodes.Reference(groups):
            return [(type(node), sorted(groups))]
        case nodes.Recurse(group):
            return [(nodes.Recurse, group)]
        case nodes.Mode(aspect, value):
            modes = enter(modes, aspect, value)
    fields = [getattr(node, name) for name in node.__match_args__]
    settings = [field for field in fields if not isinstance(field, (nodes.Node, tuple))]
    return [(type(node), settings, [_steps(child, modes) for child in node.children])]


def content(source):
    """A text's forms, and its comments."""
    document = read(source)
    return flat_text(document), [comment.text.rstrip() for comment in comments(document)]
