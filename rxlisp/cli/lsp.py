"""`rxlisp lsp`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec

from .console import CommandError


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="changes nothing; some editors always pass it")


def run(args: Namespace) -> int:
    if not (find_spec("pygls") and find_spec("pygls.lsp.server")):
        raise CommandError("the language server needs pygls 2 or later; run: pip install 'rxlisp[lsp]'")
    from ..lsp.server import serve

    return serve()
