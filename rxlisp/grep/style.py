"""GNU grep's colours, or none."""


class Style:
    def __init__(self, *, is_colored: bool) -> None:
        self.match, self.name, self.number, self.separator, self.rule = (
            (f"\x1b[{code}m\x1b[K{{}}\x1b[m\x1b[K" if is_colored else "{}").format
            for code in ("01;31", "35", "32", "36", "33")
        )
