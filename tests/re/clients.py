"""Runs programs that use `re` on real input, and prints what they give.

python -m tests.re.clients re|rxlisp.re
"""

import builtins
import importlib
import io
import json
import sys
import sysconfig
from pathlib import Path

CLIENTS = ("pygments", "tokenize", "textwrap", "_strptime")
LIBRARY = Path(sysconfig.get_path("stdlib"))
ROOT = Path(__file__).parents[2]
DATES = [
    ("2024-02-29 23:59:07.250", "%Y-%m-%d %H:%M:%S.%f"),
    ("Tue, 03 Jun 2008 11:05:30 +0530", "%a, %d %b %Y %H:%M:%S %z"),
    ("10/OCT/2000:01:55:36   pm (utc)", "%d/%b/%Y:%I:%M:%S %p (%Z)"),
    ("Wednesday 2020-W53 [3] 100%", "%A %G-W%V [%u] 100%%"),
    ("Mon Dec 31 17:41:00 1999", "%c"),
    ("2023-13-01", "%Y-%m-%d"),
    ("12:30 extra", "%H:%M"),
]


def give_clients(module):
    """From now on, `import re` in a client gives `module`."""
    usual_import = builtins.__import__

    def client_import(name, globals=None, locals=None, fromlist=(), level=0):
        importer = (globals or {}).get("__name__", "").partition(".")[0]
        if name == "re" and importer in CLIENTS:
            return module
        return usual_import(name, globals, locals, fromlist, level)

    for name in CLIENTS:
        sys.modules.pop(name, None)
    builtins.__import__ = client_import


def highlighted():
    from pygments import highlight
    from pygments.formatters import HtmlFormatter
    from pygments.lexers import get_lexer_by_name

    files = {
        "python": LIBRARY / "textwrap.py",
        "c": Path(sysconfig.get_path("include")) / "object.h",
        "css": LIBRARY / "pydoc_data" / "_pydoc.css",
        "toml": ROOT / "pyproject.toml",
        "markdown": ROOT / "docs" / "re.md",
    }
    texts = {name: path.read_text("utf-8")[:6000] for name, path in files.items()}
    pages = [highlight(text, get_lexer_by_name(name), HtmlFormatter()) for name, text in texts.items()]
    return [*pages, highlight(pages[0][:6000], get_lexer_by_name("html"), HtmlFormatter())]


def tokens():
    import tokenize

    source = (LIBRARY / "fractions.py").read_bytes()
    return [list(token) for token in tokenize.tokenize(io.BytesIO(source).readline)]


def wrapped():
    import textwrap

    text = (LIBRARY / "difflib.py").read_text("utf-8")[:8000]
    filled = textwrap.fill(text, 23, fix_sentence_endings=True)
    return [
        filled,
        textwrap.wrap(text, 40, break_on_hyphens=False),
        textwrap.dedent(textwrap.indent(text, "\t ")),
    ]


def dates():
    import _strptime

    def parsed(text, format):
        try:
            return repr(_strptime._strptime(text, format))
        except ValueError as error:
            return str(error)

    return [parsed(*date) for date in DATES]


def main(module_name):
    module = importlib.import_module(module_name)
    give_clients(module)
    outputs = dict(zip(CLIENTS, (highlighted(), tokens(), wrapped(), dates()), strict=True))
    assert all(sys.modules[name].re is module for name in ("pygments.lexer", "tokenize", "textwrap"))
    assert sys.modules["_strptime"].re_compile is module.compile
    json.dump(outputs, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
