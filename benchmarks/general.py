"""Workloads in the style of rebar's wider set, to show whether gains carry beyond the curated ones."""

from __future__ import annotations

from . import rebar
from .comparison import Workload, compare, mean_speed
from .models import count, count_captures, count_spans, grep, grep_captures
from .options import Options
from .report import Report

_OCTET = r"(?:25[0-5]|2[0-4][0-9]|[01]?[0-9][0-9]?)"

# Name, regex, haystack, model
_WORKLOADS = [
    ("sherlock/common-word", r"the", "english", count),
    ("sherlock/common-word-casei", r"(?i)the", "english", count),
    ("sherlock/absent", r"zqj", "english", count),
    ("sherlock/name-space", r"Sherlock\s+Holmes", "english", count_spans),
    ("sherlock/name-stems-casei", r"(?i)Sher[a-z]+|Hol[a-z]+", "english", count_spans),
    ("sherlock/near", r"Holmes.{0,25}Watson|Watson.{0,25}Holmes", "english", count_spans),
    ("sherlock/quotes", r"""["'][^"']{0,30}[?!.]["']""", "english", count_spans),
    ("sherlock/line-edges", r"(?m)^Sherlock Holmes|Sherlock Holmes$", "english", count_spans),
    ("sherlock/negated-run", r"[a-q][^u-z]{13}x", "english", count_spans),
    ("suffix/word-before", r"\w+\s+Holmes", "english", count_spans),
    ("suffix/ing", r"[a-zA-Z]+ing", "english", count_spans),
    ("suffix/ing-bounded", r"\s[a-zA-Z]{0,12}ing\s", "english", count_spans),
    ("suffix/last-letter", r"\b\w+n\b", "english", count_spans),
    ("suffix/russian", r"\w+ость\b", "russian", count_spans),
    ("inner/words-around", r"\w+\s+Holmes\s+\w+", "english", count_spans),
    ("inner/email", r"[\w.+-]+@[\w.-]+\.[\w.-]+", "source", count),
    ("inner/url", r"\w+://[^/\s?#]+[^\s?#]+(?:\?[^\s#]*)?(?:#\S*)?", "source", count),
    ("classes/ipv4", rf"(?:{_OCTET}\.){{3}}{_OCTET}", "source", count),
    ("classes/numbers", r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?", "source", count_spans),
    ("classes/keywords", r"\b(?:class|def|elif|except|finally|import|lambda|yield)\b", "source", count),
    ("classes/chinese-run", r"[一-龥]{12,}", "chinese", count),
    ("captures/name-pairs", r"([A-Z][a-z]+) ([A-Z][a-z]+)", "english", count_captures),
    ("captures/assignments", r"(\w+)\s*=\s*(\d+|'[^']*'|None)", "source", count_captures),
    ("captures/definitions", r"^\s*def (\w+)\((.*)\):$", "source", grep_captures),
    ("lines/long", r"^.{80,}$", "source", grep),
    ("lookaround/attribute", r"(?<=self\.)\w+(?=\()", "source", count),
    ("lookaround/not-followed", r"\b[A-Z]\w+\b(?![ ,.!?])", "english", count),
    ("backreference/doubled-word", r"\b(\w+) \1\b", "english", count),
    ("backreference/string", r"""(["'])(?:\\.|[^\\\n])*?\1""", "source", count_spans),
]


def run(report: Report, options: Options) -> None:
    haystacks = {
        "english": rebar.haystack(options.rebar, "opensubtitles/en-sampled.txt"),
        "russian": rebar.haystack(options.rebar, "opensubtitles/ru-sampled.txt").decode(),
        "chinese": rebar.haystack(options.rebar, "opensubtitles/zh-sampled.txt").decode(),
        "source": rebar.python_source(),
    }
    workloads = [
        Workload(name, regex if isinstance(haystacks[text], str) else regex.encode(), haystacks[text], model)
        for name, regex, text, model in _WORKLOADS
    ]
    if speeds := compare(report, options, "Other searches", workloads):
        report.at_least(f"{len(speeds)} other searches, mean speed against re", mean_speed(speeds), 4)
