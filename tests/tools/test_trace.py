import html
import json
import os
import random
import re
import shutil
import subprocess

import pytest

from rxlisp import PatternError
from rxlisp.api.environment import pattern_of
from rxlisp.tools.trace.page import as_page
from rxlisp.tools.trace.recording import record
from rxlisp.tools.trace.table import as_table
from tests.support.cli import run
from tests.support.exportable_trees import TreeMaker

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
CHROMIUM_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),  # root cannot have one
]

# Added to a page, this works its controls and notes what is on show after each move.
VISITOR = """<script>
const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
const click = (id) => document.getElementById(id).click();
const tour = [[click, "back"], [click, "next"], [press, "ArrowRight"], [click, "last"], [press, "ArrowLeft"]];
const read = (selector) => Array.from(document.querySelectorAll(selector), (each) => each.textContent);
const parts = ["#counter", "#source mark", "#text mark", "#waypoints li", "#captures li", "#text", "img"];
const views = tour.map(([act, target]) => (act(target), parts.map(read)));
document.title = JSON.stringify(views);
</script>"""


def visit(page, script):
    """What the script, run at the end of the page, leaves in its title."""
    with page.open("a") as file:
        file.write(script)
    command = [
        CHROMIUM,
        *CHROMIUM_FLAGS,
        f"--user-data-dir={page.parent / 'profile'}",
        "--dump-dom",
        page.as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))


def test_each_step_shows_its_position_form_and_waypoints():
    result = run("trace", '(seq (or "a" "aa") "b")', "aab")
    assert result.status == 0
    assert [re.split(" {2,}", line.strip())[1:] for line in result.out.splitlines()[1:-1]] == [
        ["0", "▸aab", '(or "a" "aa")', "leaves a waypoint", '"aa"@0'],
        ["0", "▸aab", '"a"', 'takes "a"', '"aa"@0'],
        ["1", "a▸ab", '"b"', "fails; back to 0"],
        ["0", "▸aab", '"aa"', 'takes "aa"'],
        ["2", "aa▸b", '"b"', 'takes "b"'],
        ["3", "aab▸", "(done)", "matches"],
    ]


def test_no_match_is_status_1():
    result = run("trace", "-E", "b", "a")
    assert (result.status, result.out.splitlines()[-1]) == (1, "no match, after 2 steps")


def test_a_long_loop_is_folded_unless_all_is_asked_for():
    words = "trace", "-E", "(?:ab)*c", "ab" * 500 + "c"
    lines = run(*words).out.splitlines()
    assert len(lines) < 15
    assert "⋮  the last 2 steps again, 498 times" in map(str.strip, lines)
    assert len(run(*words, "--all").out.splitlines()) == 1 + (2 * 500 + 4) + 1


def test_of_the_failed_attempts_the_one_that_got_farthest_is_shown():
    lines = run("trace", "-E", r"a\d+!", "." * 30 + "a12?" + "." * 30).out.splitlines()[1:-1]
    rows = [re.split(" {2,}", line.strip()) for line in lines]
    assert [row[1] if row[0] == "⋮" else (row[1], row[4]) for row in rows] == [
        ("0", "fails"),
        "no match from any start between 1 and 29",
        ("30", 'takes "a"'),
        ("31", 'takes "12"'),
        ("33", "fails; back to 32"),
        ("32", "fails"),
        "no match from any start between 31 and 64",
    ]


@pytest.mark.parametrize("pattern", ['(seq (* (* "a")) "b")', "(= 4000000000 (= 4000000000 (seq)))"])
def test_an_endless_search_stops_at_the_limit(pattern):
    result = run("trace", pattern, "a" * 40, "--limit", 2000)
    assert result.status == 2
    assert "--limit allows more" in result.out
    assert len(result.out.splitlines()) < 130


def test_control_characters_do_not_reach_the_terminal():
    assert run("trace", '(seq "\x1b" any)', "\x1b\n").out.replace("\n", "").isprintable()


def test_a_trace_ends_as_a_search_does():
    source = random.Random(1)
    for _ in range(300):
        maker = TreeMaker(source)
        tree, text = maker.tree(), maker.texts(2)[1]
        try:
            match = pattern_of(tree).search(text)
        except PatternError:
            continue
        trace = record(tree, text, limit=100_000)
        assert trace.span == (match and match.span())
        rows = as_table(trace, fold=False).splitlines()[1:-1]
        assert [int(row.split()[1]) for row in rows] == [step.position for step in trace.steps]
        page = json.loads(re.search('type="application/json">(.*?)</script>', as_page(trace))[1])
        assert page["text"] == text
        if match:
            shown = [tuple(span or (-1, -1)) for span in page["steps"][-1]["captures"]]
            assert shown == [span if span[0] <= span[1] else (-1, -1) for span in match.regs[1:]]


@pytest.mark.long
@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_the_page_steps_forward_and_back_and_keeps_markup_as_text(tmp_path):
    page = tmp_path / "trace.html"
    text = "😀😀b</script><img src=x>"
    pattern = '(seq (capture x (or "😀" "😀😀")) "b") ; </script><img src=x>'
    assert run("trace", pattern, text, "--html", page) == (0, b"", "")
    views = visit(page, VISITOR)
    assert [view[:5] for view in views] == [
        [["step 1 of 9"], ['(capture x (or "😀" "😀😀"))'], [""], [], ["x: unset"]],
        [["step 2 of 9"], ['(or "😀" "😀😀")'], [""], ['"😀😀" at 0'], ["x: unset"]],
        [["step 3 of 9"], ['"😀"'], ["😀"], ['"😀😀" at 0'], ["x: unset"]],
        [["step 9 of 9"], [""], ["😀😀b"], [], ['x: "😀😀"']],
        [["step 8 of 9"], ['"b"'], ["😀😀b"], [], ['x: "😀😀"']],
    ]
    assert all(view[5:] == [[text], []] for view in views)


@pytest.mark.long
@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_the_page_shows_runs_of_spaces_as_they_are(tmp_path):
    page = tmp_path / "trace.html"
    run("trace", '"a   b"', "a   b  ", "--html", page)
    rendered = '["form", "action", "text", "outcome"].map((id) => document.getElementById(id).innerText)'
    assert visit(
        page, f"<script>document.title = JSON.stringify({rendered}).replaceAll(' ', '_')</script>"
    ) == [
        '"a___b"',
        'at_0:_takes_"a___b"',
        "a___b__",
        'matched_"a___b"_at_0-5,_after_2_steps',
    ]


@pytest.mark.parametrize(
    ("pattern", "text", "row"),
    [
        ('(seq start (* (or "ax" "aby!" "aby?" "ab" "y")) end)', "ax" * 50 + "ab" + "ax" * 50 + "aby#", 202),
        (
            '(seq start (* (capture x (or "a" "b" "c" "d"))) (or "!" "?"))',
            "abdcadbbcadcbdacbadcabbdca" * 8 + "#",
            208,
        ),
    ],
)
def test_a_folded_trace_keeps_the_farthest_failure_and_says_what_match_says(pattern, text, row):
    result = run("trace", pattern, text)
    rows = [re.split(" {2,}", line.strip()) for line in result.out.splitlines()[1:-1]]
    assert len(rows) < 130
    assert any(each[1] == str(row) and each[4].startswith("fails") for each in rows if each[0] != "⋮")
    assert result.err == run("match", pattern, text).err != ""
