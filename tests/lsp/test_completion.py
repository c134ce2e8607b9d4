import pytest

from rxlisp.dialects import DIALECTS
from rxlisp.language.table import FORMS
from rxlisp.lsp.completion import complete
from tests.support.editor import edited, without_cursor

FILE = """(import std)
(define year (capture y (= 4 digit)))
(define (tagged name) (capture name alpha))
(define other (capture elsewhere digit))
"""


def labels(folder, text):
    return {item["label"] for item in folder.ask(complete, text)}


@pytest.mark.parametrize(
    ("typed", "wanted", "unwanted"),
    [
        ("(seq ‸", {"digit", "year", "semver"}, {"define", "matches", "name", "y"}),
        ("(seq (ca‸))", {"capture", "tagged"}, {"define"}),
        ("(‸", {"define", "import", "test", "seq"}, {"matches"}),
        ("(define (list-of item) (+ it‸", {"item"}, {"name"}),
        (
            "(seq year (tagged t1) (capture z any) (backref ‸",
            {"y", "z", "t1"},
            {"elsewhere", "digit", "name"},
        ),
        ("(test ‸", {"year"}, {"matches"}),
        ("(test year (‸", {"matches", "captures"}, {"seq", "year"}),
        ('(test year (captures "2024" (‸', {"y"}, {"elsewhere", "seq"}),
        ("(seq year (if ‸", {"y"}, {"digit"}),
        ("(if (‸ digit) any)", {"ahead", "captured"}, {"seq"}),
        ("(regex ‸", set(DIALECTS), {"digit"}),
        ("(folding ‸", {"simple"}, {"digit"}),
        ("(capture n (as ‸", {"int", "float"}, {"digit"}),
        ("(test year (same-as ‸", {"year", "regex"}, {"matches"}),
        ("(import ‸", {"std"}, {"digit"}),
    ],
)
def test_what_is_offered_can_stand_there(folder, typed, wanted, unwanted):
    offered = labels(folder, f"{FILE}{typed}\n(define after digit)\n")
    assert wanted <= offered and not unwanted & offered


def test_every_form_that_people_write_is_offered_somewhere(folder):
    places = ["(‸", "(test digit (‸", "(if (‸ digit) any)"]
    offered = set().union(*(labels(folder, text) for text in places))
    assert set(FORMS) - offered == {"quote", "recursive", "again"}


@pytest.mark.parametrize("text", ['"di‸"', '(seq "di‸', "; di‸", "(define di‸", "(capture di‸"])
def test_nothing_is_offered_in_a_string_a_comment_or_a_new_name(folder, text):
    assert labels(folder, text) == set()


def test_the_whole_of_what_was_typed_is_replaced(folder):
    text = '(seq "😀" line-s‸)'
    [item] = [item for item in folder.ask(complete, text) if item["label"] == "line-start"]
    assert edited(without_cursor(text)[0], [item["textEdit"]]) == '(seq "😀" line-start)'
