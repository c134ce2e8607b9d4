"""The regexes of JavaScript."""
