"""The collector can free any of our objects that is in a cycle."""

import gc
import subprocess
import sys
import weakref

import pytest

import rxlisp
from rxlisp import re

# The order in which the collector clears a cycle follows the order in which its objects were made.
IN_A_DEAD_FRAME = """
import gc, mmap
from rxlisp import re

class Exporter:
    def __buffer__(self, flags):
        return memoryview(b"one two")

def leave_a_cycle(make_text, use):
    held = use(make_text())
    try:
        raise ValueError
    except ValueError as error:
        kept = error

texts = [
    lambda: memoryview(b"one two"),
    lambda: memoryview(bytearray(b"one two"))[1:],
    lambda: memoryview(mmap.mmap(-1, 8)),
    lambda: bytearray(b"one two"),
] + [Exporter] * hasattr(bytes, "__buffer__")
uses = [lambda text: re.finditer(b"", text), re.compile(b"").scanner, re.compile(b"").match]
for make_text in texts:
    for use in [*uses, lambda text: [(each := re.finditer(b"", text)), next(each)]]:
        leave_a_cycle(make_text, use)
        gc.collect()
gc.collect()
"""


def test_a_search_of_a_view_survives_the_collector(backend):
    done = subprocess.run([sys.executable, "-c", IN_A_DEAD_FRAME], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


class Text(str):
    pass


class Buffer(bytearray):
    pass


class Form(list):
    pass


@pytest.mark.parametrize(
    ("make", "use"),
    [
        (lambda: Buffer(b"aa"), lambda text: (re.finditer(b"a", text), re.match(b"a", text))),
        (lambda: Text("a+"), lambda regex: (re.finditer(regex, "a"), re.match(regex, "a").re.pattern)),
        (lambda: Text("a+"), lambda regex: (re.match(regex, "a"), hash(re.compile(regex)))),
        (lambda: Form(["+", "a"]), lambda form: rxlisp.compile(form).match("a")),
    ],
    ids=["buffer", "regex of a scanner", "regex of a match", "form"],
)
def test_an_object_that_holds_its_own_search_is_freed(backend, make, use):
    owner = make()
    owner.search = use(owner)
    reference = weakref.ref(owner)
    del owner
    re.purge()
    gc.collect()
    assert reference() is None
