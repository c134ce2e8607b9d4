"""The regexes of Python's `re`."""
