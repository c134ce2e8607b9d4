"""Which register holds what."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .core import Core

UNSET = -1

# Registers that every program has. Capture n has its start at SPANS + 2n and its end after that.
FRAME = 0  # the innermost call
FRAME_COUNT = 1
LAST_CLOSED = 2
SPANS = 3


def start_of(group: int) -> int:
    return SPANS + 2 * group


class Registers:
    """Lays out the registers that a match keeps, and hands out more as the compiler needs them."""

    __slots__ = ("groups", "count", "kept", "names", "latest", "latest_of_group", "read_groups", "began")

    def __init__(self, pattern: Core) -> None:
        names = pattern.tree.names
        self.groups = len(names)
        self.count = start_of(self.groups + 1)
        self.latest: dict[tuple[int, ...], int] = {}  # the register that says which of them matched last
        self.latest_of_group: dict[int, list[int]] = {}
        self.names = self._references(names) if any(names) else {}
        self.read_groups: set[int] = set()
        for reference in sorted(pattern.references):
            self.read_groups.update(reference)
            if len(reference) > 1:
                self._follow(reference)
        # Where the attempt began, or with `search-start` the search, for a second run.
        self.began = self.fresh() if pattern.keeps else SPANS
        self.kept = self.count

    def _references(self, names: tuple[str | None, ...]) -> dict[str, int]:
        """As `Program.names`."""
        groups_of_name: dict[str, list[int]] = {}
        for group, name in enumerate(names, 1):
            if name is not None:
                groups_of_name.setdefault(name, []).append(group)
        return {
            name: groups[0] if len(groups) == 1 else -self._follow(tuple(groups))
            for name, groups in groups_of_name.items()
        }

    def _follow(self, groups: tuple[int, ...]) -> int:
        if groups not in self.latest:
            self.latest[groups] = self.fresh()
            for group in groups:
                self.latest_of_group.setdefault(group, []).append(self.latest[groups])
        return self.latest[groups]

    def fresh(self) -> int:
        self.count += 1
        return self.count - 1
