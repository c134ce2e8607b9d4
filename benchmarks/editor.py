"""From a change in the editor to its diagnostics, through the protocol and by the wall clock."""

from __future__ import annotations

import asyncio
import re
import sys
import time
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from statistics import median

from rxlisp.language.modules import STD_PATH, standard_library

from .options import Options
from .report import Report, duration

_LINES = 500
_GOAL = 0.1
_ROUNDS = 3
_OPENING = "opening the file"


def _long_file() -> str:
    """The standard library with its tests, over and over under new names."""
    library, names = Path(STD_PATH).read_text(encoding="utf-8"), standard_library().definitions
    words = re.split(r'("(?:\\.|[^"\\])*"|[\w-]+)', library)
    text = ""
    for copy in count():
        renamed = "".join(f"{word}-{copy}" if word in names else word for word in words)
        for section in re.split(r"(?m)^(?=;;; )", renamed):
            text += section
            if text.count("\n") >= _LINES:
                return text


def run(report: Report, options: Options) -> None:
    if not find_spec("pygls"):
        report.note("The section 'editor' needs pygls, and is left out.")
        return
    text = _long_file()
    times = asyncio.run(_measure(report, text))
    report.table(f"Diagnostics of {len(text.splitlines())} lines", "after", "median", "slowest")
    for name, seconds in times.items():
        report.row(name, duration(median(seconds)), duration(max(seconds)))
        report.at_most(f"diagnostics after {name}", median(seconds), _GOAL, duration)
    slowest = max(max(seconds) for name, seconds in times.items() if name != _OPENING)
    report.at_most("diagnostics after the slowest change", slowest, _GOAL, duration)


async def _measure(report: Report, text: str) -> dict[str, list[float]]:
    from lsprotocol import types
    from pygls.lsp.client import LanguageClient

    client, published = LanguageClient("benchmark", "1"), asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))
    await client.start_io(sys.executable, "-m", "rxlisp", "lsp")
    await client.initialize_async(types.InitializeParams(capabilities=types.ClientCapabilities()))
    numbers = count(1)

    async def timed(send, params, is_wrong: bool) -> float:
        began = time.perf_counter()
        send(params)
        while (answer := await published.get()).version != params.text_document.version:
            pass
        seconds = time.perf_counter() - began
        report.check("diagnostics", any(each.code == "error" for each in answer.diagnostics), is_wrong)
        return seconds

    async def change(at: int, typed: str, is_wrong: bool) -> float:
        """Each text is new, so the server has never seen the changed definition."""
        number = next(numbers)
        changed = text[:at] + typed.format(number) + text[at:]
        document = types.VersionedTextDocumentIdentifier(uri=uri, version=number)
        params = types.DidChangeTextDocumentParams(
            text_document=document, content_changes=[types.TextDocumentContentChangeWholeDocument(changed)]
        )
        return await timed(client.text_document_did_change, params, is_wrong)

    opening = []
    for _ in range(_ROUNDS):
        uri = f"untitled:{(number := next(numbers))}"
        params = types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "rxlisp", number, text))
        opening.append(await timed(client.text_document_did_open, params, False))
    times = {_OPENING: [min(opening)]}
    # In each sequence of the library's first copy, in turn.
    places = [found.end() for found in re.finditer(r"\(define \S+-0\s+\(seq ", text)]
    for name, typed, is_wrong in [
        ("an edit", '(? "q{}") ', False),
        ("a misspelt name", "digt{} ", True),
        ("an unclosed string", '(or "q{} ', True),
    ]:
        times[name] = [min([await change(at, typed, is_wrong) for _ in range(_ROUNDS)]) for at in places]
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()
    return times
