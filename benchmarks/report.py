"""Prints tables as their rows arrive, and keeps them to write as Markdown."""

from __future__ import annotations

_NAME_WIDTH = 42
_CELL_WIDTH = 10


def duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{_three_digits(seconds / size)} {unit}"
    return f"{seconds * 1e9:.0f} ns"


def megabytes(size: float) -> str:
    return f"{size / 1e6:.0f} MB"


def ratio(value: float) -> str:
    return f"{_three_digits(value)}×"


def _three_digits(value: float) -> str:
    if value < 0.1:
        return f"{value:.2g}"
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


class Report:
    def __init__(self) -> None:
        self.wrong_answers: list[str] = []
        self.search_speeds: dict[str, dict[str, float]] = {}  # by workload, then engine; for the chart
        self._targets: list[tuple[str, str, str, str]] = []
        self._lines: list[str] = []
        self._widths: list[int] = []

    def note(self, text: str) -> None:
        print(text, flush=True)
        self._lines += ["", text]

    def table(self, title: str, *columns: str) -> None:
        print(f"\n{title}\n{'-' * len(title)}")
        self._widths = [_NAME_WIDTH, *(max(len(column), _CELL_WIDTH) for column in columns[1:])]
        self._lines += ["", f"### {title}", ""]
        self.row(*columns)
        self._lines.append("|---|" + "--:|" * (len(columns) - 1))

    def row(self, name: str, *cells: str) -> None:
        padded = [cell.rjust(width) for cell, width in zip(cells, self._widths[1:], strict=True)]
        print(name.ljust(self._widths[0]), *padded, flush=True)
        self._lines.append("| " + " | ".join(cell.replace("|", r"\|") for cell in (name, *cells)) + " |")

    def at_least(self, work: str, value: float, goal: float, show=ratio) -> None:
        self._target(work, show(value), f"≥ {show(goal)}", value >= goal)

    def at_most(self, work: str, value: float, goal: float, show=ratio) -> None:
        self._target(work, show(value), f"≤ {show(goal)}", value <= goal)

    def _target(self, work: str, value: str, goal: str, met: bool) -> None:
        self._targets.append((work, value, goal, "met" if met else "MISSED"))

    def check(self, work: str, answer: object, expected: object) -> bool:
        """Whether rxlisp's answer is right. A wrong one fails the whole run."""
        if answer != expected:
            self.wrong_answers.append(f"{work}: {answer!r:.100} should be {expected!r:.100}")
        return answer == expected

    def summarise(self) -> None:
        if self._targets:
            width = max(_NAME_WIDTH, *(len(target[0]) for target in self._targets))
            self.table("Targets", "work".ljust(width), "measured", "target", "verdict")
            self._widths[0] = width
            for target in self._targets:
                self.row(*target)
        for wrong in self.wrong_answers:
            self.note(f"WRONG ANSWER in {wrong}")

    def markdown(self) -> str:
        return "\n".join(self._lines).strip() + "\n"
