"""An SVG chart of speeds relative to `re`: a bar for rxlisp and a mark for each peer, on a log scale."""

from __future__ import annotations

import math
from html import escape

from .comparison import Speeds
from .engines import OURS
from .report import ratio

_BAR = "#2563eb"
_PEERS = {"regex": "#d97706", "google-re2": "#059669", "pcre2": "#be185d"}
_WIDTH, _LEFT, _RIGHT, _TOP, _ROW = 860, 250, 780, 76, 18


def draw(speeds: Speeds) -> str:
    powers = [math.log10(speed) for row in speeds.values() for speed in row.values()]
    low, high = math.floor(min(powers)), math.floor(max(powers)) + 1
    bottom = _TOP + _ROW * len(speeds)

    def x_of(speed: float) -> float:
        return round(_LEFT + (math.log10(speed) - low) / (high - low) * (_RIGHT - _LEFT), 1)

    parts = _heading([peer for peer in _PEERS if any(peer in row for row in speeds.values())])
    for power in range(low, high + 1):
        x = x_of(10**power)
        parts.append(f'<path d="M{x} {_TOP - 4}V{bottom}" stroke="{"#ddd" if power else "#333"}"/>')
        parts.append(_text(x, _TOP - 14, f"{10**power:,}×" if power else "re", "middle"))
    ranked = sorted(speeds.items(), key=lambda item: -item[1][OURS.name])
    for index, (name, row) in enumerate(ranked):
        y = _TOP + _ROW * index + _ROW // 2
        parts.append(_text(_LEFT - 12, y, name, "end"))
        parts.append(_bar(x_of(1), x_of(row[OURS.name]), y))
        parts += [_mark(x_of(row[peer]), y, peer) for peer in _PEERS if peer in row]
        parts.append(_text(_WIDTH - 12, y, ratio(row[OURS.name]), "end"))
    size = f'width="{_WIDTH}" height="{bottom + 12}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">'
    return "\n".join([head, f'<rect {size} fill="white"/>', *parts, "</svg>\n"])


def _heading(peers: list[str]) -> list[str]:
    parts = [
        '<text x="12" y="22" font-size="14" font-weight="bold">First pass, relative to re</text>',
        _bar(_LEFT, _LEFT + 24, 18),
        _text(_LEFT + 30, 18, OURS.name),
    ]
    for index, peer in enumerate(peers, 1):
        parts += [_mark(_LEFT + 110 * index, 18, peer), _text(_LEFT + 110 * index + 10, 18, peer)]
    return parts


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y + 4}" text-anchor="{anchor}">{escape(text)}</text>'


def _bar(start: float, end: float, y: float) -> str:
    return f'<path d="M{start} {y}H{end}" stroke="{_BAR}" stroke-opacity="0.7" stroke-width="12"/>'


def _mark(x: float, y: float, peer: str) -> str:
    return f'<circle cx="{x}" cy="{y}" r="4" fill="{_PEERS[peer]}" stroke="white"/>'
