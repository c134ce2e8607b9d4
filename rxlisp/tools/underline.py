"""A match and its captures, marked under the text."""

from itertools import accumulate, pairwise

from ..tree.places import display_width, printable


def underline(text: str, names: list[str], spans: tuple[tuple[int, int], ...]) -> list[str]:
    """Each line of the text, above a row for each span in it: carets, or a bar if it is empty, and its name.

    A span's first row also has its offsets and its text.
    """
    shown = [printable(char) for char in text]
    columns = [0, *accumulate(map(display_width, shown))]
    edges = [0, *(at for at, char in enumerate(text[:-1], 1) if char == "\n"), len(text)]
    width = max(columns[stop] - columns[first] for first, stop in pairwise(edges)) + 1
    name_width = max(map(display_width, names))
    offsets_width = max(len(f"{start}-{end}") for start, end in spans if start >= 0)
    rows = []
    for first, stop in pairwise(edges):
        rows.append("".join(shown[first:stop]))
        is_last = stop == len(text)
        for name, (start, end) in zip(names, spans, strict=True):
            left, right = columns[max(start, first)], columns[min(max(end, 0), stop)]
            marks = " " * (left - columns[first]) + ("^" * (right - left) or "|")
            if start < 0 and is_last:
                marks, detail = "", "unset"
            elif first <= start < stop + is_last:
                detail = f"{start}-{end}".ljust(offsets_width) + '  "' + "".join(shown[start:end]) + '"'
            elif start < first < end:
                detail = ""
            else:
                continue
            rows.append(
                f"{marks:<{width}} {name}{' ' * (name_width - display_width(name))}  {detail}".rstrip()
            )
    return rows
