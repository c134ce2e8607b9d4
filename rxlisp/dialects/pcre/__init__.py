"""The regexes of PCRE2."""

FLAGS = "imsxnuADJUg"


def with_flags(source: str, flags: str, *, in_string: bool) -> tuple[str, str]:
    return ("(*UTF)(*UCP)" + source, "") if flags == "u" else (source, flags)
