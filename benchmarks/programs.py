"""Real programs in new processes, with `re` and with `rxlisp.re` in its place."""

from __future__ import annotations

import sys
from importlib.util import find_spec

from .commands import best_runs
from .options import Options
from .report import Report, duration, ratio

_SWAP = "import sys, rxlisp.re; sys.modules['re'] = rxlisp.re"

# Each works on `size` units of text and leaves its `result`.
_PROGRAMS = {
    "pygments": """
import argparse, pygments, pygments.formatters, pygments.lexers
text = open(argparse.__file__, encoding="utf-8").read()[:2000 * size]
result = pygments.highlight(text, pygments.lexers.PythonLexer(), pygments.formatters.HtmlFormatter())
""",
    "markdown": """
import markdown
text = "".join(
    f"## Part {n}\\n\\nSome *words*, **more**, `code {n}` and a [link](/page/{n}).\\n\\n- one\\n- two\\n\\n"
    for n in range(20 * size)
)
result = markdown.markdown(text, extensions=["extra"])
""",
    "docutils": """
import docutils.core
text = "".join(
    f"Part {n}\\n==========\\n\\nSome *words*, **more** and ``code {n}``.\\n\\n- one\\n- two\\n\\n"
    for n in range(10 * size)
)
result = docutils.core.publish_doctree(text).pformat()
""",
    "sqlparse": """
import sqlparse
text = "".join(
    f"select a, count(*) as n{n} from t{n} join u on t.id = u.id where b like 'x%' and c > {n} group by a;\\n"
    for n in range(5 * size)
)
result = sqlparse.format(text, keyword_case="upper")
""",
    "yaml": """
import yaml
text = "".join(f"- name: a{n}\\n  price: {n}.5\\n  on: yes\\n  day: 2024-01-02\\n" for n in range(20 * size))
result = yaml.safe_dump(yaml.safe_load(text))
""",
}
_DIGEST = "import zlib; print(zlib.crc32(result.encode()))"

# Name, size, rounds, and the most CPU time that we may take as a multiple of the time with `re`
_RUNS = [("short", 1, 9, 1.15), ("long", 50, 5, 1.0)]


def run(report: Report, options: Options) -> None:
    names = [name for name in _PROGRAMS if options.wants(name)]
    if absent := [name for name in names if not find_spec(name)]:
        report.note(f"Left out, since they are not installed: {', '.join(absent)}.")
    report.table("Programs in new processes: CPU time", "program", "with re", "with ours", "ratio")
    for length, size, rounds, most in _RUNS:
        ratios = {}
        for name in [name for name in names if name not in absent]:
            program = f"size = {size}{_PROGRAMS[name]}{_DIGEST}"
            commands = [[sys.executable, "-c", f"{first}\n{program}"] for first in ("import re", _SWAP)]
            theirs, ours = best_runs(commands, rounds)
            report.check(f"{name}, {length}", ours.output, theirs.output)
            ratios[name] = ours.seconds / theirs.seconds
            report.row(
                f"{name}, {length}", duration(theirs.seconds), duration(ours.seconds), ratio(ratios[name])
            )
        if ratios:
            worst = max(ratios, key=ratios.get)
            report.at_most(f"Real programs, {length} runs, the worst ({worst})", ratios[worst], most)
