"""`\\X`: one extended grapheme cluster, by the rules of Unicode's annex 29."""

from __future__ import annotations

from ...tree.nodes import Alt, Atomic, Complement, Look, Mode, Node, Property, Repeat, Seq, Text, Union
from ...tree.places import Span


def grapheme_cluster(where: Span) -> Node:
    def one(*values: str) -> Union:
        return Union([Property(f"gcb={value}", where) for value in values], where)

    def seq(*items: Node) -> Node:
        return Seq(items, where)

    def either(*items: Node) -> Node:
        return Alt(items, where=where)

    def repeat(body: Node, fewest: int = 0) -> Node:
        return Repeat(fewest, None, greedy=True, body=body, where=where)

    control, indicator = one("Control", "CR", "LF"), one("Regional_Indicator")
    pictograph = Property("Extended_Pictographic", where)
    syllable = seq(repeat(one("L")), either(seq(one("V", "LV"), repeat(one("V"))), one("LVT")))
    hangul = either(seq(syllable, repeat(one("T"))), repeat(one("L"), 1), repeat(one("T"), 1))
    emoji = seq(pictograph, repeat(seq(repeat(one("Extend")), one("ZWJ"), pictograph)))
    # Indicators pair off from the start of their run, wherever the match began.
    pairs = seq(Look(behind=True, negated=True, body=indicator), repeat(seq(indicator, indicator)))
    even_so_far = Look(behind=True, negated=False, body=pairs, where=where)
    flag = seq(indicator, indicator, Mode("semantics", "python", even_so_far, where))
    prefix, suffix = one("Prepend"), repeat(one("Extend", "ZWJ", "SpacingMark"))
    other = Complement((control, indicator, pictograph), where)
    # PCRE2 departs from the annex twice: nothing extends a flag, and no prefix joins an emoji.
    prefixed = seq(repeat(prefix), either(flag, indicator, seq(either(hangul, other), suffix)))
    return Atomic(either(Text("\r\n", where), control, seq(emoji, suffix), prefixed), where)
