"""Short ways for tests of the language to look at a result."""

import pytest

import rxlisp


def error_of(pattern, compile=rxlisp.compile, **options):
    with pytest.raises(rxlisp.PatternError) as caught:
        compile(pattern, **options)
    return caught.value


def found(pattern, text, compile=rxlisp.compile, **options):
    """The text of the first match, or None."""
    match = compile(pattern, **options).search(text)
    return match and match[0]
