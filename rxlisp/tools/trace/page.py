"""A trace as one self-contained web page."""

from __future__ import annotations

import json
from importlib.resources import files

from ...tree.places import Source
from .recording import DEEPEST, Trace

_FORM_WIDTH = 60


def as_page(trace: Trace) -> str:
    addresses = {step.address for step in trace.steps}
    addresses.update(each.address for step in trace.steps for each in step.waypoints)
    sources: dict[Source, int] = {}
    forms = {}
    for address in sorted(addresses):
        place = trace.place(address)
        where = place and [sources.setdefault(place.source, len(sources)), place.start, place.end]
        forms[address] = {"text": trace.form(address, _FORM_WIDTH), "where": where}
    data = {
        "text": trace.text,
        "names": trace.names,
        "sources": [{"name": source.name, "text": source.text} for source in sources],
        "forms": forms,
        "steps": [step._asdict() for step in trace.steps],
        "deepest": DEEPEST,
        "outcome": trace.outcome()
        + (f": {trace.mismatch.msg} at {trace.mismatch.pos}" if trace.mismatch else ""),
    }
    # With no "<" in it, nothing in a pattern or a text can end the element that holds the data.
    payload = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return files(__package__).joinpath("page.html").read_text(encoding="utf-8").replace("$TRACE", payload)
