"""A match and its captures, marked under the text."""

from bisect import bisect
from itertools import accumulate, pairwise

from ..tree.places import display_width, printable

_FEW_LINES = 20
_LONGEST_DETAIL = 200


def underline(text: str, names: list[str], spans: tuple[tuple[int, int], ...]) -> list[str]:
    """Each line of the text, above a row for each span in it: carets, or a bar if it is empty, and its name.

    A span's first row also has its offsets and its text. Of many lines, only those in which a span starts or
    ends are shown.
    """
    shown = [printable(char) for char in text]
    columns = [0, *accumulate(map(display_width, shown))]
    edges = [0, *(at for at, char in enumerate(text[:-1], 1) if char == "\n"), len(text)]
    lines = list(pairwise(edges))
    if len(lines) > _FEW_LINES:
        ends = {at for start, end in spans if start >= 0 for at in (start, max(start, end - 1))}
        lines = [lines[number] for number in sorted({min(bisect(edges, at), len(lines)) - 1 for at in ends})]
    width = max(columns[stop] - columns[first] for first, stop in lines) + 1
    name_width = max(map(display_width, names))
    offsets_width = max(len(f"{start}-{end}") for start, end in spans if start >= 0)
    rows = []
    for (_, before), (first, stop) in pairwise([(0, 0), *lines]):
        rows += ["⋮"] * (before < first) + ["".join(shown[first:stop])]
        for name, (start, end) in zip(names, spans, strict=True):
            left, right = columns[max(start, first)], columns[min(max(end, 0), stop)]
            marks = " " * (left - columns[first]) + ("^" * (right - left) or "|")
            if start < 0 and stop == lines[-1][1]:
                marks, detail = "", "unset"
            elif first <= start < stop + (stop == len(text)):
                detail = f"{start}-{end}".ljust(offsets_width) + f'  "{_cut(shown[start:end])}"'
            elif start < first < end:
                detail = ""
            else:
                continue
            rows.append(
                f"{marks:<{width}} {name}{' ' * (name_width - display_width(name))}  {detail}".rstrip()
            )
    return rows


def _cut(chars: list[str]) -> str:
    return "".join(chars[:_LONGEST_DETAIL]) + "…" * (len(chars) > _LONGEST_DETAIL)
