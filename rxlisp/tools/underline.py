"""A match and its captures, marked under the text."""

from itertools import accumulate

from ..tree.places import display_width, printable


def underline(text: str, names: list[str], spans: tuple[tuple[int, int], ...]) -> list[str]:
    """The text, then a row for each span: carets under it (a bar if it is empty), its name and its text."""
    shown = [printable(char) for char in text]
    columns = [0, *accumulate(map(display_width, shown))]
    name_width = max(map(display_width, names))
    offsets_width = max(len(f"{start}-{end}") for start, end in spans if start >= 0)
    rows = ["".join(shown)]
    for name, (start, end) in zip(names, spans, strict=True):
        marks, detail = "", "unset"
        if start >= 0:
            marks = " " * columns[start] + ("^" * (columns[end] - columns[start]) or "|")
            detail = f"{start}-{end}".ljust(offsets_width) + '  "' + "".join(shown[start:end]) + '"'
        rows.append(f"{marks:<{columns[-1] + 1}} {name}{' ' * (name_width - display_width(name))}  {detail}")
    return rows
