"""Every way that the engine can be made to run, and what a pattern answers."""

from rxlisp.api.pattern import build
from rxlisp.engine.tuning import NEVER, Tuning

PLANNED = {"memo_after": NEVER, "dfa_after": NEVER, "prefilter_after": 0}
PLAIN = {**PLANNED, "rewrites": False, "shortcuts": False, "bounds": False, "prefilter_after": NEVER}

# Name: (backend, switches). The first is the definition of a match.
SETTINGS = {
    "python": ("python", PLAIN),
    "python, as shipped": ("python", {}),
    "python, memo always": ("python", {"memo_after": 0}),
    "python, memo midway": ("python", {"memo_after": 20}),
    "native": ("native", PLAIN),
    "native, as shipped": ("native", {}),
    "native, memo always": ("native", {**PLAIN, "memo_after": 0}),
    "native, memo midway": ("native", {**PLAIN, "memo_after": 20}),
    "native, fast paths midway": ("native", {"prefilter_after": 60, "dfa_after": 30}),
    "native, planned": ("native", PLANNED),
    "native, planned, memo always": ("native", {**PLANNED, "memo_after": 0}),
    "native, DFA": ("native", {**PLANNED, "dfa_after": 0}),
    "native, DFA, memo midway": ("native", {**PLANNED, "dfa_after": 0, "memo_after": 40}),
    "native, DFA, tiny cache": ("native", {**PLANNED, "dfa_after": 0, "dfa_cache_bytes": 400}),
    "native, DFA alone": ("native", {**PLAIN, "dfa_after": 0}),
    "native, prefilter alone": ("native", {**PLAIN, "prefilter_after": 0}),
    **{
        f"native, {switch} alone": ("native", {**PLAIN, switch: True})
        for switch in ("rewrites", "shortcuts", "bounds")
    },
}


def tuned(tree, backend, **switches):
    return build(tree, None, backend, tuning=Tuning(**switches))


def compile_with(setting, tree):
    backend, switches = SETTINGS[setting]
    return tuned(tree, backend, **switches)


def summary(match):
    return match and (match.regs, match.lastindex)


def answers(pattern, text, *window):
    return {
        "finditer": [summary(match) for match in pattern.finditer(text, *window)],
        "match": summary(pattern.match(text, *window)),
        "fullmatch": summary(pattern.fullmatch(text, *window)),
    }
