"""What a name stands for, in Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from .. import dialects
from ..api.sampling import samples_of
from ..language.expander import Expander
from ..language.meanings import Definition
from ..language.modules import Module
from ..language.table import Entry
from ..syntax.forms import Comment, Form, List
from ..syntax.strings import quote
from ..tools.excerpts import one_line
from ..tree.errors import PatternError
from ..tree.nodes import Tree
from .limits import CutOff, one_step
from .names import Capture, Index, Parameter
from .positions import Json
from .project import Project, span

_LONGEST_REGEX = 600
_LONGEST_SAMPLE = 100
_SAMPLES = 4


def hover(project: Project, uri: str, position: Json) -> Iterator[Json]:
    file, index = project.open(uri), Index()
    if not (name := index.at(file.module, file.offset(position))):
        return
    parts: list[str] = []
    target = name.target

    def adding(*more: str) -> Json:
        parts.extend(filter(None, more))
        return {
            "contents": {"kind": "markdown", "value": "\n\n".join(parts)},
            "range": file.range(name.where),
        }

    if isinstance(target, Entry):
        yield adding(_code(target.signature, "rxlisp"), target.meaning)
    elif isinstance(target, Parameter):
        yield adding("a parameter of", _code(signature(target.owner), "rxlisp"))
    elif isinstance(target, Capture):
        yield adding("the name of a capture")
    elif isinstance(target, Definition):
        yield adding(_code(signature(target), "rxlisp"), comment_of(target))
        if not target.parameters and project.is_sound(index.reach(target)):
            yield from map(adding, _descriptions(target))


def _descriptions(definition: Definition) -> Iterator[str]:
    """Those that can be had in good time."""
    try:
        with one_step():
            tree = Expander(definition).expand()
    except (PatternError, CutOff):
        return
    for describe in (_regex, _samples):
        with suppress(PatternError, CutOff):
            with one_step():
                description = describe(tree)
            yield description


def signature(definition: Definition) -> str:
    words = " ".join([definition.name, *definition.parameters])
    return f"({words})" if definition.parameters else words


def comment_of(definition: Definition) -> str:
    """The comments just above a definition, or else one on the line where it starts."""
    assert isinstance(definition.home, Module)
    pieces = definition.home.document.pieces
    at = next((at for at, piece in enumerate(pieces) if piece.where is definition.where), None)
    if at is None:
        return ""
    first = at
    while first and isinstance(pieces[first - 1], Comment) and _line_ends(*pieces[first - 1 : first + 1]) < 2:
        if first > 1 and not _line_ends(*pieces[first - 2 : first]):
            break  # it is about the code beside it
        first -= 1
    comments = pieces[first:at]
    if not comments:
        form, line = pieces[at], span(definition.where).line
        near = [*(form.pieces if isinstance(form, List) else []), *pieces[at + 1 : at + 2]]
        comments = [each for each in near if isinstance(each, Comment) and span(each.where).line == line]
    texts = (each.spelling().lstrip(";").removeprefix("#|").removesuffix("|#") for each in comments)
    lines = [line.strip() for text in texts for line in text.split("\n")]
    return "\n".join(line for line in lines if not line.startswith("rxlisp: allow")).strip()


def _line_ends(before: Form, after: Form) -> int:
    where = span(before.where)
    return where.source.text.count("\n", where.end, span(after.where).start)


def _regex(tree: Tree) -> str:
    """In the first dialect that can say it."""
    for dialect in dialects.REGISTRY:
        with suppress(PatternError):
            regex, flags = dialects.write(tree, dialect.name)
            title = f"As a {dialect.name} regex" + (f", with the flags {flags}" if flags else "")
            return f"{title}:\n{_code(one_line(str(regex), _LONGEST_REGEX))}"
    return ""


def _samples(tree: Tree) -> str:
    lines = [one_line(quote(text), _LONGEST_SAMPLE) for text in samples_of(tree, _SAMPLES)]
    return "It matches, for example:\n" + _code("\n".join(lines)) if lines else ""


def _code(text: str, language: str = "text") -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"
