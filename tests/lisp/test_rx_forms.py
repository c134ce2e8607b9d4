"""`rx-from-regex` on a form of Emacs's `rx`, held as the host's own data."""

import pytest

import rxlisp
from tests.support.lisps import LISPS, Atom, Buffer, Cell, Symbol, lisp_with_its_own_values, plain_lisp


@pytest.mark.parametrize("make_lisp", LISPS)
@pytest.mark.parametrize(
    ("form", "text", "found"),
    [
        ('\'(rx bol (group (+ (any "a-z" ?_))))', "a_b c", '("a_b")'),
        ('\'(rx (or "in" "int") (? ".") (= 2 digit)) \'rx', "int.12 intx12", '("int.12")'),
        ("'(: (1+ (any (?a . ?c) 120))) 'rx \"i\"", "Axd", '("Ax")'),
        ("'bol 'rx", "a", '("")'),
    ],
)
def test_a_form_is_read_as_emacs_would(make_lisp, form, text, found):
    lisp = make_lisp()
    assert lisp(f'(rx-all (rx-from-regex {form}) "{text}")') == lisp.data(found)


def test_a_range_may_be_a_cons_cell():
    lisp = lisp_with_its_own_values()
    pattern = lisp.globals["rx-from-regex"](lisp.make_list([Atom("any"), Cell(97, 99)]))
    assert lisp.globals["rx-all"](pattern, Buffer(list("cd"))) == lisp.data('("c")')


def test_a_symbol_cannot_pass_for_other_forms():
    with pytest.raises(rxlisp.PatternError, match="unknown rx name 'bol eol'"):
        plain_lisp().globals["rx-from-regex"]([Symbol("rx"), Symbol("bol eol")])


def test_a_name_held_as_a_plain_str_is_doubted():
    with pytest.warns(rxlisp.PatternWarning, match="symbol= and string="):
        plain_lisp().globals["rx-from-regex"](["rx", ["+", "digit"]])


def test_a_cyclic_form_is_refused():
    form = [Symbol("seq")]
    form.append(form)
    with pytest.raises(rxlisp.PatternError, match="too deeply"):
        plain_lisp().globals["rx-from-regex"](form)
