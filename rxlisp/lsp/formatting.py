"""`rxlisp fmt`, as an edit."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..tools.format import format_source
from .positions import Json
from .project import Project


def formatting(project: Project, uri: str) -> Iterator[list[Json]]:
    """A file that does not read is left as it is. Its diagnostics say why."""
    file, written = project.open(uri), project.buffers.get(uri, "")
    if file.source.faults:
        yield []
        return
    line_end = re.search(r"\r\n?|\n", written)
    mark = "\ufeff" if written.startswith("\ufeff") else ""
    text = mark + format_source(file.source).replace("\n", line_end[0] if line_end else "\n")
    whole = {"start": file.written.position(0), "end": file.written.position(len(file.text))}
    yield [] if text == written else [{"range": whole, "newText": text}]
