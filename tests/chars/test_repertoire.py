import subprocess
import sys

import pytest

from rxlisp.chars import folding, repertoire, tables
from rxlisp.tree.classes import UNICODE_TESTS


@pytest.mark.parametrize("name", UNICODE_TESTS)
def test_the_stored_classes_are_those_of_this_python(name):
    assert repertoire.stored(name) == repertoire.select(*UNICODE_TESTS[name])


@pytest.mark.parametrize("rule", folding.UNICODE_RULES)
def test_the_stored_case_classes_are_those_of_this_python(rule):
    paired, others = folding.find_classes(rule)
    assert repertoire.stored(f"{rule}-pairs") == paired
    assert tables.stored_text(f"{rule}-others").split() == others


def test_a_python_with_no_table_works_its_classes_out():
    script = (
        "from rxlisp.chars import tables; tables.TABLE += '.absent'; from rxlisp import re\n"
        r"print(ascii(re.findall(r'(?i)\xe9\d\u03c3', '\xc9\u0663\u03c2')))"
    )
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert output.strip() == ascii(["É٣ς"])
