"""CSS selectors as patterns over an element's chain of ancestors.

Each element of a document is given a character, so that a chain such as html, body, ul, li is a text of
four characters. A simple selector is then a class of characters, and `ul.menu > li a` is the pattern

    (seq (and (tag "ul") (class "menu")) (tag "li") descendants (tag "a") end)
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from pathlib import Path
from typing import Any

from document import Element, parse

import rxlisp

SYNTAX = Path(__file__).with_name("selectors.rx")
SELECTORS = rxlisp.load(SYNTAX)
TOKEN = rxlisp.load(SYNTAX, "token")

# The attributes whose values HTML compares without regard to case.
CASELESS = """accept accept-charset align alink axis bgcolor charset checked clear codetype color compact
declare defer dir direction disabled enctype face frame hreflang http-equiv lang language link media method
multiple nohref noresize noshade nowrap readonly rel rev rules scope scrolling selected shape target text type
valign valuetype vlink"""


def has_tag(tag: str, element: Element) -> bool:
    return element.tag == tag.lower()


def has_class(name: str, element: Element) -> bool:
    return name in element.attributes.get("class", "").split()


def has_attribute(name: str, element: Element) -> bool:
    return name.lower() in element.attributes


def has_value(name: str, value: str, element: Element) -> bool:
    actual = element.attributes.get(name.lower())
    if actual and name.lower() in CASELESS.split():
        return actual.lower() == value.lower()
    return actual == value


def language_for(elements: list[Element]) -> rxlisp.Environment:
    """The pattern language, with forms that ask about these elements."""
    environment = rxlisp.Environment()
    serial = count()

    def class_of_elements(test: Callable[..., bool], *arguments: str) -> list[str]:
        name = f"elements-{next(serial)}"
        environment.define_class(name, lambda char: test(*arguments, elements[ord(char)]))
        return [name]

    tests = {"tag": has_tag, "class": has_class, "attribute": has_attribute, "value": has_value}
    for name, test in tests.items():
        environment.define_form(name, partial(class_of_elements, test))
    environment.define("descendants", ["*", ["any"]])
    return environment


def to_form(selectors: str) -> list[Any]:
    """The pattern for a list of selectors. It matches the end of a selected element's chain."""
    if not SELECTORS.fullmatch(selectors):
        raise ValueError(f"not a selector that this example knows: {selectors!r}")
    compound: list[Any] = ["and", ["any"]]
    choices: list[list[Any]] = [["seq", compound]]
    for token in TOKEN.finditer(selectors.strip(" \t\r\n\f")):
        if token["joint"] is None:
            compound.append(simple_form(token))
            continue
        compound = ["and", ["any"]]
        match token["joint"].strip():
            case ",":
                choices.append(["seq", compound])
            case ">":
                choices[-1].append(compound)
            case _:
                choices[-1] += [["descendants"], compound]
    return ["seq", ["or", *choices], ["end"]]


def simple_form(token: rxlisp.Match) -> list[str]:
    if token["id"]:
        return ["value", "id", token["id"]]
    if token["value"] is not None:
        return ["value", token["attribute"], token["value"]]
    return next(([kind, token[kind]] for kind in ("tag", "class", "attribute") if token[kind]), ["any"])


def select(selectors: str, elements: list[Element]) -> Iterator[Element]:
    """The elements that match, in document order."""
    pattern = language_for(elements).compile(to_form(selectors))
    return (element for element in elements if pattern.search("".join(map(chr, element.chain))))


def select_first(selectors: str, elements: list[Element]) -> Element | None:
    return next(select(selectors, elements), None)


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the text of each element that a selector matches.")
    parser.add_argument("selector")
    parser.add_argument("file", type=Path, help="an HTML file in UTF-8")
    parser.add_argument("--first", action="store_true", help="stop at the first match")
    args = parser.parse_args()
    try:
        found = select(args.selector, parse(args.file.read_text(encoding="utf-8-sig", errors="replace")))
    except (OSError, ValueError) as error:
        parser.error(str(error))
    for element in islice(found, 1 if args.first else None):
        print(element.text)


if __name__ == "__main__":
    main()
