"""The instruction set, and the plain program, which defines what a pattern means.

An instruction is a list: its name, then its operands. One that cannot do its job *fails*: the interpreter
goes back to the latest waypoint. The extension writes its own program from the same core tree, with these
instructions and a few shortcuts: see native/plan/program.h.
"""

from __future__ import annotations

from typing import Any

from ...tree.places import Place
from .registers import FRAME as FRAME
from .registers import FRAME_COUNT as FRAME_COUNT
from .registers import LAST_CLOSED as LAST_CLOSED
from .registers import SPANS as SPANS
from .registers import UNSET as UNSET

Instruction = list[Any]

# Operand kinds:
#   a  address       r  register        n  number, 0 or more    i  integer
#   s  CharSet       t  text            h  host callable        f  fold: None, "locale" or a dict of codes
#   k  memo key: a tuple of (register, reading) pairs
INSTRUCTIONS: dict[str, tuple[str, str, str]] = {
    # name: (kinds, operands, meaning)
    "fail": ("", "", "Fail."),
    "match": ("", "", "Succeed, if the caller's conditions on the end are met."),
    # Consuming text
    "char": ("n", "code", "Take this character."),
    "text": ("t", "text", "Take these characters."),
    "set": ("s", "chars", "Take one of `chars`."),
    "set_back": ("s", "chars", "Step back over one of `chars`."),
    "run": ("snn", "chars min max", "Take the most, and give back one by one."),
    "run_lazy": ("snn", "chars min max", "Take the fewest, and add one by one."),
    "run_all": ("snn", "chars min max", "Take the most and give none back."),
    "step_back": ("n", "count", "Step back over `count` characters."),
    "backref": (
        "rfnn",
        "start fold lenient backward",
        "Take a capture's text; if unset, pass when `lenient`.",
    ),
    "balanced": ("nnn", "open close backward", "Take a balanced run."),
    "host_class": ("hn", "test backward", "Take a character that the host accepts."),
    "host_matcher": ("h", "ends", "Go to each end that the host yields, in turn."),
    # Looking at the position
    "start": ("", "", "Be at the start of the text."),
    "end": ("", "", "Be at the end of the text."),
    "soft_end": ("", "", "Be at the end, or before a final newline."),
    "peek": ("sn", "chars wanted", "Whether one of `chars` comes next must equal `wanted`."),
    "peek_back": ("sn", "chars wanted", "Whether one of `chars` came last must equal `wanted`."),
    "boundary": ("sn", "chars wanted", "Whether just one neighbour is in `chars` must equal `wanted`."),
    "at": ("r", "register", "Be at the position in `register`."),
    "search_start": ("rn", "began reach", "Be where the search began. Only the memo needs `reach`."),
    # Choosing
    "jump": ("a", "target", "Go to `target`."),
    "split": ("aa", "first second", "Go to `first`, leaving a waypoint for `second`."),
    "count": ("rnnaa", "counter min max below reached", "Go to `below` under `min`, to `reached` at `max`."),
    "if_at": ("ra", "register target", "Go to `target` if at the position in `register`."),
    "if_set": ("ra", "register target", "Go to `target` if `register` holds a position."),
    "if_recursing": ("ia", "group target", "Go to `target` if the innermost call is of `group` (-1: any)."),
    "if_seen": (
        "ra",
        "history target",
        "Go to `target` if the captures were so before, here; else note them.",
    ),
    "not_stale": ("r", "history", "Fail if captures changed since they were noted here, and each was empty."),
    # Registers. Every write is undone on backtracking.
    "save": ("r", "register", "Put the position in `register`."),
    "close": ("rn", "register group", "Save, and note `group` as the last capture to close."),
    "copy": ("rr", "register source", "Put the value of `source` in `register`."),
    "store": ("ri", "register value", "Put `value` in `register`."),
    "increment": ("r", "register", "Add one to `register`."),
    # Scopes: lookaround and atomic groups
    "enter": (
        "aa",
        "leave failed",
        "Open the scope that ends at `leave`; go to `failed` if it cannot match.",
    ),
    "leave": ("n", "rewind", "Drop the scope's waypoints; with `rewind`, go back to where it opened."),
    # Recursion
    "call": ("aik", "target group key", "Note the registers in a frame and go to `target`."),
    "return": ("", "", "Restore the registers of the frame, and go on after its call."),
    # Linear time
    "memo": ("ak", "leave key", "If this state was met before, fail or go to `leave` as it did then."),
    # The trail, in an instrumented program
    "log": ("n", "tag", "Add an event to the history."),
    "expect": ("nr", "tag hush", "Note that `tag` could come here, unless at the position in `hush`."),
}

FAIL = 0  # the address of a `fail` in every program
ENTRY = 1
UNBOUNDED = 2**62
# How a register enters a memo key.
BY_VALUE = 0
BY_BEING_HERE = 1
BY_BEING_SET = 2
ONLY_IF_UNSET = 3  # it names a frame, which no key can stand for
BY_CALLERS = 4  # by the key of the call that made its frame, and by whether that was made here
BY_DISTANCE = 5  # plus a reach: by how far behind it is, where all distances beyond the reach are alike


class Program:
    """Instructions, and the layout of the registers.

    A match keeps the first `kept` registers. `names` maps a name to its group or, where several groups
    share it, to minus the register that says which of them matched last.
    """

    __slots__ = (
        "code",
        "register_count",
        "kept",
        "groups",
        "names",
        "calls_behind",
        "history",
        "began",
        "places",
    )

    def __init__(
        self, code: list[Instruction], register_count: int, kept: int, groups: int, names: dict[str, int]
    ) -> None:
        self.code = code
        self.register_count = register_count
        self.kept = kept
        self.groups = groups
        self.names = names
        self.calls_behind = False  # whether a call can be made at a position before its caller's
        self.history: int | None = None  # the register that holds the latest event
        self.began = SPANS  # the register in which an attempt finds where its search began
        self.places: dict[int, Place] = {}  # by address; filled only by `compile_tree`
