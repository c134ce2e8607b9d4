"""Fuzzes the C validator: any program is either refused, or runs without harm."""

import contextlib

from rxlisp import MatchTimeout
from rxlisp.api.pattern import _native
from rxlisp.chars.charset import EMPTY, EVERYTHING, CharSet
from rxlisp.dialects import read
from rxlisp.engine.compile.instructions import END_KEY, INSTRUCTIONS, UNBOUNDED
from rxlisp.engine.stages import Stages
from rxlisp.engine.tuning import NEVER, tuned
from tests.fuzz.harness import fuzz

NAMES = list(INSTRUCTIONS)
TREE = read("(a)(b)", "python")
TEXTS = ["", "aab(ab)\n" * 5, "aшb" * 12, "a😀"]
NUMBERS = [*range(20), 97, 98, -1, -2, 2**31, UNBOUNDED, 2**70]
SETS = [EMPTY, EVERYTHING, CharSet.of("a"), CharSet.of("abш"), CharSet((3, 2)), CharSet((1,))]
HOSTS = [lambda *arguments: range(len(arguments) * 20), lambda text, position=0: [position], None]


def operand(kind, byte):
    number = NUMBERS[byte % len(NUMBERS)]
    if byte == 255:
        return None
    choices = {
        "s": SETS,
        "t": ["", "ab", "ш", b"a"],
        "h": HOSTS,
        "f": [None, "locale", {65: 97}, {97: number}],
        "d": [((number,),) * (END_KEY + 1), ((), (1, number)) * (END_KEY // 2) + ((),), ((number,),)],
        "k": [(), ((number, byte % 5),), ((3, 0), (number, 1))],
    }.get(kind, NUMBERS)
    return choices[byte % len(choices)]


def stages_of(data):
    stream = iter(data)
    with tuned(plan_after=NEVER, memo_after=[NEVER, 0, 30][next(stream, 0) % 3]):
        stages = Stages(TREE)
    program = stages.plain_with_memo = stages.plain
    stages.linear = next(stream, 0) % 2 == 0
    program.register_count, program.steps_back = 14, next(stream, 0) % 2
    program.code = [["fail"]]
    for byte in stream:
        name = NAMES[byte % len(NAMES)]
        program.code.append([name, *(operand(kind, next(stream, 0)) for kind in INSTRUCTIONS[name][0])])
    program.code.append(["match"])
    return stages


def target(data):
    try:
        pattern = _native().make_pattern(stages_of(data), None)
    except (ValueError, AttributeError):
        return
    for text in TEXTS:
        # The hosts above are wrong on purpose, which gives the other two errors.
        with contextlib.suppress(MatchTimeout, TypeError, ValueError):
            if match := pattern.search(text, timeout=0.0005):
                assert len(match.groups()) + 1 == len(match.regs) and match.lastgroup is None
            pattern.sub(r"\1\2", text, 3, timeout=0.0005)


if __name__ == "__main__":
    fuzz(target, [bytes([1, 0, 0, number, 4, 4, 4, 4, 4]) for number in range(len(NAMES))])
