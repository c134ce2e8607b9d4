"""The regexes of PCRE2."""
