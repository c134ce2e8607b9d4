"""The kinds of work that rebar times. Each takes a compiled pattern and a haystack, and gives a number."""


def count(pattern, haystack):
    return sum(1 for _ in pattern.finditer(haystack))


def count_spans(pattern, haystack):
    """The total length of the matches, in UTF-8 bytes."""
    if isinstance(haystack, str):
        return sum(len(match.group().encode()) for match in pattern.finditer(haystack))
    return sum(len(match.group()) for match in pattern.finditer(haystack))


def count_captures(pattern, haystack):
    """The number of groups that took part in each match, the whole match included."""
    total = 0
    for match in pattern.finditer(haystack):
        groups = match.groups()
        total += 1 + len(groups) - groups.count(None)
    return total


def grep(pattern, haystack):
    search = pattern.search
    return sum(1 for line in haystack.splitlines() if search(line))


def grep_captures(pattern, haystack):
    total = 0
    for line in haystack.splitlines():
        for match in pattern.finditer(line):
            groups = match.groups()
            total += 1 + len(groups) - groups.count(None)
    return total
