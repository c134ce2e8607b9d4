"""A long differential run: python -m tests.tools.test_emit [CASES] [SEED]"""

import random
import re
import subprocess
import sys
import warnings
from types import SimpleNamespace

import pytest

import rxlisp
from rxlisp import dialects
from rxlisp.api.environment import pattern_of
from rxlisp.api.trees import to_tree
from rxlisp.tools.emit import emit
from tests.support.cli import run
from tests.support.exportable_trees import TreeMaker
from tests.support.python_regexes import Generator

# `re` gets some possessive repeats and some conditionals in loops wrong.
DOUBTFUL = re.compile(r"[*+?}]\+|\(\?\(")


def module_of(tree):
    names = {}
    exec(emit(tree), names)
    return names


def spans(match):
    return match and list(match.regs)


def differences_from_the_interpreter(cases, seed):
    source = random.Random(seed)
    for _ in range(cases):
        maker = TreeMaker(source, binary=source.random() < 0.1)
        tree = maker.tree()
        try:
            pattern = pattern_of(tree, "python")
        except rxlisp.PatternError:
            continue
        search = module_of(tree)["search"]
        yield from (
            (tree.root, text) for text in maker.texts(8) if search(text) != spans(pattern.search(text))
        )


def differences_from_re(cases, seed):
    generator = Generator(random.Random(seed))
    for _ in range(cases):
        regex, _, texts = generator.case()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                theirs = re.compile(regex)
            except (re.error, OverflowError, ValueError):
                continue
            if theirs.flags & re.LOCALE or DOUBTFUL.search(repr(regex)):
                continue
            search = module_of(dialects.read(regex, "python"))["search"]
        yield from ((regex, text) for text in texts if search(text) != spans(theirs.search(text)))


SAMPLES = pytest.mark.parametrize("cases", [100, pytest.param(400, marks=pytest.mark.long)])


@SAMPLES
def test_agrees_with_the_interpreter_on_random_trees(cases):
    assert list(differences_from_the_interpreter(cases, seed=1)) == []


def test_an_onigmo_loop_fails_at_a_capture_that_was_empty_elsewhere():
    search = module_of(dialects.read("(?:(a*)b?)*", "ruby"))["search"]
    assert [search("b"), search("ab")] == [[(0, 1), (0, 0)], [(0, 2), (2, 2)]]  # as in Ruby


@SAMPLES
def test_agrees_with_re_on_random_regexes(cases):
    assert list(differences_from_re(cases, seed=1)) == []


@pytest.mark.parametrize(
    ("regex", "text"),
    [
        (r"(a)|(b)", "xb"),
        (r"(a|())*", "aaa"),
        (r"(?=a*(b))ab", "aab"),
        (r"(?=(a*))ab", "aab"),
        (r"(?:a{1,2}){2}b", "aaaaab"),
        (r"^(?:(a)|a)x*(?(1)b|c)", "ac"),
        (r"(?i)(é)\1", "xéÉ"),
        (r"a{2,4}?b", "aaaaab"),
        ("'''\"\"\"\\\\\n\r\0\ud800", "x'''\"\"\"\\\n\r\0\ud800"),
        (rb"\xff(\w+)", b"\xffab\xe9"),
        (r"x", ""),
        (r"\B", ""),
        (r"\B", "a  b"),
    ],
)
def test_gives_the_spans_that_re_does(regex, text):
    assert module_of(dialects.read(regex, "python"))["search"](text) == spans(re.search(regex, text))


@pytest.mark.parametrize("regex", [r"(a*)*b", r"(a|aa)+b", r"(?:(?=a*)a)*b", r"a*a*a*b"])
def test_work_is_linear_in_the_text(regex):
    def backtracks(length):
        module = module_of(dialects.read(regex, "python"))
        machine, count = module["Machine"], []
        waypoint = machine.waypoint
        machine.waypoint = lambda *arguments: count.append(waypoint(*arguments))
        assert module["search"]("a" * length) is None
        return len(count)

    assert backtracks(800) < 2.2 * backtracks(400)


def test_deep_recursion_and_long_texts_need_no_stack():
    search = module_of(to_tree('(capture nest "(" (? (recurse nest)) ")")'))["search"]
    assert search("(" * 3000 + ")" * 3000) == [(0, 6000), (0, 6000)]


def test_the_module_runs_with_neither_us_nor_re(tmp_path):
    assert run("emit", "std:ipv4", "-o", tmp_path / "finder.py").status == 0
    script = "import sys, finder; print(finder.search('at 10.0.0.1'), {'re', 'rxlisp'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-S", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "[(3, 11)] set()\n"


def test_the_module_works_with_only_the_support_that_it_needs():
    module = module_of(to_tree('(seq "a" (= 2 "%d"))'))
    assert [module["search"](text) for text in ("a1a23", "a1")] == [[(2, 5)], None]
    assert not {"take_balanced", "call"} & set(vars(module["Machine"]))


def test_each_comment_stands_above_the_code_of_its_form():
    lines = run("emit", '(seq "a" ; a note\n (= 2 "%d"))').out.splitlines()
    at = lines.index('    # (= 2 "%d")')
    module = {}
    exec("\n".join(lines[:at] + lines[at + 3 :]), module)  # without the comment and its one test
    assert module["search"]("xab") == [(1, 2)]


@pytest.mark.parametrize(("version", "found"), [((3, 13), None), ((3, 14), [(0, 0)])])
def test_a_non_boundary_in_an_empty_text_follows_the_python_that_runs_the_module(version, found):
    module = module_of(dialects.read(r"\B", "python"))
    module["sys"] = SimpleNamespace(version_info=version)
    assert module["search"]("") == found


def test_a_text_of_the_wrong_type_is_refused():
    with pytest.raises(TypeError):
        module_of(to_tree('"a"'))["search"](b"a")


@pytest.mark.parametrize(
    "form", ["(seq vowel)", "(seq weekday)", "(locale word)", "(locale (nocase (capture x any) (backref x)))"]
)
def test_what_needs_the_host_or_the_locale_is_refused(form):
    environment = rxlisp.Environment()
    environment.define_class("vowel", str.isalpha)
    environment.define_matcher("weekday", lambda text, position: [position])
    with pytest.raises(rxlisp.Untranslatable, match="cannot ask the host or the locale"):
        emit(to_tree(environment.compile(form, binary=True)))


def main(cases=20_000, seed=2):
    found = [
        *differences_from_the_interpreter(int(cases), int(seed)),
        *differences_from_re(int(cases), int(seed)),
    ]
    print(*found, f"{len(found)} differences", sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
