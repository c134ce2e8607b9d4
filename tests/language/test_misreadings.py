import pickle
import random
import re
import warnings
from pathlib import Path

import pytest

import rxlisp
from rxlisp.api.trees import load_module, to_tree
from rxlisp.language.survey import Survey
from rxlisp.lisp import install
from rxlisp.syntax.files import source_of
from rxlisp.tools.lint import check_source
from tests.re.pygments_regexes import all_regexes, lexer_classes

MISREAD = {
    "stray-percent": r"""
        "100% done"  "(50%)"  "5%, or so"  "{% if"  "<%= x"  "%PATH%;"  "caf%C3%A9"  "[+% ]"  "50%discount"
    """,
    "text-as-set": r"""
        "[INFO] "  "[ERROR]"  "[warn]"  "[Debug]"  "[main]"  "[OK]"  "[FATAL]"  "[client 1]"  "[0-255]"
        "[1-12]"  "[cat|dog]"  (seq "/*" (* (not "*/")) "*/")  (not "-->")  (not "</b>")  (not "end")
        (and "foo" "bar")  (and alpha digit)  (and "a" digit)  (set "cat" "dog")  (minus word "foo")
    """,
    "regex-in-string": r"""
        "[a-z]+"  "%d+"  "%s*"  "%d{4}"  (not "%s")  "[\\d]"  "[^\\s,]"  "\\w+"  "[[:digit:]]"  "[:alpha:]"
        "\\bfoo\\b"  "\\<foo"  "\\(a\\)"  "a\\|b"  "(?i)a"  "https?"  "^ERROR"  (+ "0-9")  (set "a-zA-Z")
        (set "%w_")  (set "\\d")  (seq "^" digit "$")
    """,
    "posix-class": '(regex python "a[[:digit:]]")',
    "word-edge": r'(regex python "\\<foo")',
    "miscounted-width": '(regex java "(?<=a+b+)c")',
    "bytes-engine": '(regex pcre "é+")',
    "name-as-text": '(not "digit")  (set "alpha" "_")',
    "empty-body": """
        (capture digit)  (capture "[a-z]")  (seq (define n digit) (capture n))  (seq digit (+))  (= 3)
        (seq (nocase) "a")
    """,
}
SOUND = r"""
    "c++"  "[aeiou]"  "[AEIOUY]"  "[abc]"  "[xyz]"  "[ACGT]"  "[GATC]"  "[NESW]"  "[IVXLCDM]"
    "[smhd]"  "[DIWEF]"
    "[Tt]e"  "[rwx]"  "[0-46]"  "[\\bfnrt]"  "100%% done"  "127%.0"  "2024%-01"  "f%(1%)"  "%d%%"  "%[INFO]"
    "Ctrl+C"  "18+"  "2*3"  "a%+"  "\\begin"  (lit "100% [INFO] a+")  (not "\r\n")  (not "()")  (not "\"\\")
    (not "+-*/")  (not "aeiou")  (not "*" "/")  (set "INFO")  (and hex alpha)  (and alpha "é")  (capture nil)
    (capture here)  (capture word (+ word))  (capture digit (seq))  (or "^" "$")  (+ (lit "digit"))
"""


def cases(table):
    return re.split(r"\s{2,}", table.strip())


def warned(pattern, use=to_tree):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        use(pattern)
    return [str(each.message) for each in caught if each.category is rxlisp.PatternWarning]


def written_back(pattern):
    return [pattern.form, rxlisp.dumps(pattern.form), rxlisp.dumps(pattern.form, short=True)]


@pytest.mark.parametrize(
    ("code", "text"), [(code, text) for code in MISREAD for text in cases(MISREAD[code])]
)
@pytest.mark.filterwarnings("ignore::rxlisp.PatternWarning")
def test_a_misreading_warns_as_check_reports_it(code, text):
    finding = next(each for each in check_source(source_of(text)) if each.code == code)
    assert warned(text)[0].startswith(f"{finding.where}: {finding.message}; {finding.fix}\n")
    assert warned(rxlisp.loads(text))
    assert len(warned(f"{text} ; rxlisp: allow {code}")) == len(warned(text)) - 1
    pattern = rxlisp.compile(text)
    assert warned(pickle.dumps(pattern), pickle.loads) == []
    for form in written_back(pattern):
        assert warned(form) == [] and rxlisp.compile(form) == pattern


@pytest.mark.parametrize("text", cases(SOUND))
def test_a_sound_pattern_does_not_warn(text):
    assert warned(text) == warned(rxlisp.loads(text)) == []


def test_lists_and_lisps_warn_too():
    lisp = {}
    install(lisp)
    assert '["digit"]' in warned(["+", "digit"], lisp["rx-compile"])[0]


def test_a_definition_warns_once_and_is_allowed_in_its_own_file(tmp_path):
    (tmp_path / "parts.rx").write_text('(define a "5% a")\n(define b "5% b") ; rxlisp: allow stray-percent')
    (tmp_path / "main.rx").write_text('(import "parts.rx") ; rxlisp: allow stray-percent\n(seq a a b b)')
    (message,) = warned(tmp_path / "main.rx", rxlisp.load)
    assert "parts.rx:1:13: " in message


def test_the_bundled_files_raise_no_doubt():
    paths = [*(Path(__file__).parents[2] / "examples").rglob("*.rx")]
    for source in [load_module(path).document.where.source for path in ["std", *paths]]:
        assert [doubt.message for doubt in Survey(source).doubts] == []


def assert_silent(regex, dialect="python", flags=""):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            form = rxlisp.from_regex(regex, dialect, flags)
        except rxlisp.PatternError:
            return 0
    assert warned(form) == warned(rxlisp.dumps(form)) == [], regex
    return 1


@pytest.mark.parametrize("step", [150, pytest.param(1, marks=pytest.mark.long)])
def test_what_is_written_for_pygments_does_not_warn(step):
    regexes = all_regexes(lexer_classes()[::step])
    assert sum(assert_silent(regex, flags="x" * bool(flags & re.X)) for regex, flags in regexes) > 20


@pytest.mark.parametrize("count", [600, pytest.param(20_000, marks=pytest.mark.long)])
def test_what_is_written_for_random_regexes_does_not_warn(count):
    words = [
        r"a",
        r"d",
        r"s",
        r"1",
        r"0-255",
        r"INFO",
        r"digit",
        r"a-z",
        r"%",
        r"%d",
        r"%C",
        r"%A",
        r"\\",
        r"\+",
        r"\*",
        r"\?",
        r"\|",
        r"\^",
        r"\$",
        r"\(",
        r"\)",
        r"\{2\}",
        r"*/",
        r"-",
        r":",
        r"<b>",
        r"&&",
        r"\d",
    ]
    shapes = [
        "{}",
        "{}",
        "[{}]",
        "[^{}]",
        "(?:{})+",
        "(?<digit>){}",
        "(?:)*{}",
        "(?i:){}",
        "{} ",
        "[[{}]&&[a]]",
    ]
    pick = random.Random(count)

    def piece():
        return pick.choice(shapes).replace("{}", "".join(pick.choices(words, k=pick.randint(1, 3))))

    dialects = [("python", ""), ("pcre", ""), ("lua", ""), ("js", "v")]
    regexes = ["".join(piece() for _ in range(pick.randint(1, 3))) for _ in range(count)]
    assert sum(assert_silent(regex, *pick.choice(dialects)) for regex in regexes) > count // 3
