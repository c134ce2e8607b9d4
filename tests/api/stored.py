"""One of everything that a user could pickle, and what can be seen of each.

A release adds its own file to tests/api/pickles: python -m tests.api.stored > tests/api/pickles/VERSION.json
"""

import functools
import json
import pickle
import re as stdlib
import warnings

import rxlisp
import rxlisp.lisp
from rxlisp import re

TEXT = "in 2024-ADs, abab xx"
PROTOCOLS = (2, 4)


def twice(form):
    return ["seq", form, form]


def two_on(text, position):
    return [position + 2] if position + 2 <= len(text) else []


def environment():
    names = rxlisp.Environment()
    names.define("year", ["=", 4, ["digit"]])
    names.define(["tagged", "x"], ["capture", "tag", ["repeat", 1, None, True, ["x"]], "[a-z]%-?"])
    names.define("parsed", ["regex", "python", "(?:ab)+"])
    names.define_form("twice", twice)
    names.define_class("capital", str.isupper)
    names.define_matcher("pair", two_on)
    return names


USES = ["year", "(tagged capital)", "parsed", '(twice "x")', "(+ capital)", '(seq "-" pair)']


def raised(function, *arguments, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            function(*arguments, **keywords)
        except Exception as error:
            return error
    raise AssertionError("nothing was raised")


def patterns():
    return {
        "text": rxlisp.compile('(seq (capture year (= 4 digit)) "-" (nocase "ad"))'),
        "lists": rxlisp.compile(["+", ["or", "ab", ["unicode", "Lu"]]]),
        "binary": rxlisp.compile("(+ digit)", binary=True),
        "python backend": rxlisp.compile("(+ digit)", backend="python"),
        "std": rxlisp.load("std", "ipv4"),
        "with hosts": environment().compile("(seq capital pair)"),
        "converting": rxlisp.compile("(capture year (as int (+ digit)))"),
        "recursive": rxlisp.compile('(define pairs (capture pair "ab" (? pairs))) pairs'),
        "regex": re.compile(r"(?P<n>\d+)-ad", re.I),
        "bytes regex": re.compile(rb"(ab)\1"),
    }


def errors():
    return {
        "in text": raised(rxlisp.compile, '(seq "a"\n  (repaet 1))'),
        "in lists": raised(rxlisp.compile, ["seq", "a", ["repaet", 1]]),
        "in a regex": raised(rxlisp.from_regex, "a(", "pcre"),
        "in a regex form": raised(rxlisp.compile, '(regex python "a(")'),
        "untranslatable": raised(rxlisp.to_regex, '(or "ab" "cd")', "lua"),
        "in a template": raised(re.sub, "a", r"\9", "a"),
        "of re": raised(re.compile, "a("),
        "timeout": raised(
            rxlisp.compile('(seq (* any) "!")', backend="python").search, "a" * 99999, timeout=0
        ),
        "mismatch": raised(rxlisp.compile("(+ digit)").parse, "12a"),
        "undecided": raised(rxlisp.compare, re.compile(r"(a+)\1"), '"a"'),
        "warning": raised(rxlisp.compile, '"a.b"'),
    }


def references():
    matching = ["search", "match", "fullmatch", "findall", "finditer", "sub", "subn", "split"]
    owners = {
        "rxlisp": (rxlisp, rxlisp.__all__),
        "re": (re, ["compile", *matching, "purge", "Scanner"]),
        "lisp": (rxlisp.lisp, ["install"]),
        "Pattern": (rxlisp.Pattern, matching),
        "Match": (rxlisp.Match, ["group", "groups", "groupdict", "span", "start", "end", "expand"]),
        "Environment": (rxlisp.Environment, ["compile", "load", "define"]),
        "Scanner": (re.Scanner, ["scan"]),
    }
    return {f"{key}.{name}": getattr(owner, name) for key, (owner, names) in owners.items() for name in names}


def others():
    return {
        "Environment": environment(),
        "Regex": rxlisp.to_regex('(nocase "a")', "js"),
        "PatternSet": rxlisp.PatternSet({"year": "(= 4 digit)", "absent": '"z"', "pair": re.compile("x{2}")}),
        "Comparison": rxlisp.compare('"a"', '(+ "a")'),
        "flags": re.I | stdlib.M,
        "bound method": re.compile(r"\d+").findall,
        "partial": functools.partial(re.sub, r"\d", "#"),
    }


def everything():
    return {kind.__name__: kind() for kind in (patterns, errors, references, others)}


def main():
    stored = {
        f"{kind}: {name}": {
            "pickles": [pickle.dumps(value, protocol).decode("latin-1") for protocol in PROTOCOLS],
            **({"text": str(value)} if kind == "errors" else {}),
        }
        for kind, values in everything().items()
        for name, value in values.items()
    }
    print(
        "{\n" + ",\n".join(f"{json.dumps(key)}: {json.dumps(entry)}" for key, entry in stored.items()) + "\n}"
    )


if __name__ == "__main__":
    from tests.api import stored  # so that pickles name this module, and not `__main__`

    stored.main()
