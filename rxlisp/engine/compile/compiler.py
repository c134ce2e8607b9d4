"""Core tree to program.

`Compiler` writes the plain program, which defines what a pattern means. `memo_points.py` overrides a few
hooks to add memo points.
"""

from __future__ import annotations

from typing import ClassVar

from ...analysis.captures import captures
from ...chars.charset import EVERYTHING
from ...tree import nodes
from ...tree.nodes import Capture, Node, Tree
from ...tree.places import Place
from ...tree.walking import deeper, run, walk
from . import core
from .assembler import LATER
from .core import Core, Loop
from .instructions import FAIL, UNBOUNDED, UNSET, Instruction, Program
from .loops import LoopCompiler
from .lowering import lower
from .registers import start_of


def compile_tree(tree: Tree) -> Program:
    """The plain program, with the place in the source of each instruction."""
    return PlacingCompiler(lower(tree)).compile()


class Compiler(LoopCompiler):
    def __init__(self, pattern: Core) -> None:
        super().__init__(pattern)
        self._calls_behind = False
        self._calls: list[tuple[Instruction, bool, bool]] = []
        self._looking = False  # whether the code being written is inside lookaround
        self._hushes: list[int] = []  # a register for each depth of `Hushed`
        self._hushes_open = 0

    def compile(self) -> Program:
        layout = self.registers
        for groups, latest in layout.latest.items():
            self.emit("store", latest, groups[0])
        if self.pattern.keeps and not self.pattern.has_search_start:
            self.emit("save", layout.began)
        history = self._register_holding(UNSET) if self.pattern.logs else None
        run(self._whole())
        program = Program(self.code, layout.count, layout.kept, layout.groups, layout.names)
        program.calls_behind, program.history, program.began = self._calls_behind, history, layout.began
        return program

    async def _whole(self) -> None:
        await self.node(self.pattern.root)
        self.code.append(["match"])
        if self._calls:
            await self._subroutines()

    async def node(self, node: Node) -> None:
        if rest := getattr(self, self._METHODS[type(node)])(node):  # only a node with children has any
            await deeper(rest)

    # Characters and positions

    def text(self, node: nodes.Text) -> None:
        if self.backward:
            self.code += [["set_back", core.set_of_char(char)] for char in reversed(node.text)]
        elif node.shortest == 1:
            self.code.append(["char", ord(node.text)])
        elif node.text:
            self.code.append(["text", node.text])

    def one_of(self, node: core.OneOf) -> None:
        self.code.append(["set_back" if self.backward else "set", node.chars])

    def predicate(self, node: core.Predicate) -> None:
        self.emit("host_class", node.test, self.backward)

    def host_matcher(self, node: nodes.HostMatcher) -> None:
        self.choice_point()
        self.emit("host_matcher", node.ends)

    def balanced(self, node: nodes.Balanced) -> None:
        first, last = (node.close, node.open) if self.backward else (node.open, node.close)
        self.emit("balanced", ord(first), ord(last), self.backward)

    def position(self, node: nodes.Position) -> None:
        if node.kind == "search-start":
            reach = self.pattern.reach
            self.emit("search_start", self.registers.began, UNBOUNDED if reach is None else reach)
        else:
            self.emit(node.kind.replace("-", "_"))

    def char_lookaround(self, node: core.CharLookaround) -> None:
        self.emit("peek_back" if node.behind else "peek", node.chars, node.wanted)

    def boundary(self, node: core.Boundary) -> None:
        self.emit("boundary", node.chars, node.wanted)

    # Sequences and alternatives

    async def seq(self, node: nodes.Seq) -> None:
        for item in reversed(node.items) if self.backward else node.items:
            await self.node(item)

    async def alt(self, node: nodes.Alt) -> None:
        if not node.items:
            self.emit("fail")
            return
        self.choice_point()
        code = self.code
        exits = []
        for item in node.items[:-1]:
            code.append(split := ["split", len(code) + 1, LATER])
            await self.node(item)
            code.append(jump := ["jump", LATER])
            exits.append(jump)
            split[2] = len(code)
        await self.node(node.items[-1])
        self.land(exits)

    # Captures and references

    async def capture(self, node: Capture) -> None:
        start = start_of(node.index)
        opens, closes = (start + 1, start) if self.backward else (start, start + 1)
        if node.index in self.registers.read_groups:  # it must keep its old span until it closes
            held = self.registers.fresh()
            self.emit("save", held)
            await self.node(node.body)
            self.emit("copy", opens, held)
        else:
            self.code.append(["save", opens])
            await self.node(node.body)
        self.code.append(["close", closes, node.index])
        for latest in self.registers.latest_of_group.get(node.index, ()):
            self.emit("store", latest, node.index)

    def keep(self, node: nodes.Keep) -> None:
        self.emit("save", start_of(0))

    def backreference(self, node: core.Backreference) -> None:
        fold = node.table
        *others, last = sorted(node.groups)
        exits = []
        for group in others:
            later = self.emit("count", self.registers.latest[node.groups], 0, group + 1, FAIL, LATER)
            self.emit("backref", start_of(group), fold, node.lenient, self.backward)
            exits.append(self.emit("jump", LATER))
            self.land([later])
        self.emit("backref", start_of(last), fold, node.lenient, self.backward)
        self.land(exits)

    async def conditional(self, node: nodes.If) -> None:
        test, first, second = node.test, node.no, node.yes
        if isinstance(test, core.Lookaround):
            to_second = [await self.scope(test.body, backward=test.backward, rewind=True)]
            if test.wanted:
                first, second = second, first
        elif isinstance(test, nodes.IsSet):
            to_second = [self.emit("if_set", start_of(group), LATER) for group in test.groups]
        else:
            assert isinstance(test, nodes.Recursing)
            to_second = [self.emit("if_recursing", group, LATER) for group in test.groups or (-1,)]
        await self.node(first)
        jump = self.emit("jump", LATER)
        self.land(to_second)
        await self.node(second)
        self.land([jump])

    # Scopes

    async def scope(self, body: Node, *, backward: bool, rewind: bool) -> Instruction:
        """Returns the `enter`, whose `failed` the caller may change."""
        enter = self.emit("enter", LATER, FAIL)
        outer, self.backward = self.backward, backward
        looking, self._looking = self._looking, self._looking or rewind
        self._calls_behind |= backward and self.has_calls(body)
        await self.node(body)
        self.backward, self._looking = outer, looking
        enter[1] = len(self.code)
        self.emit("leave", rewind)
        return enter

    async def atomic(self, node: nodes.Atomic) -> None:
        await self.scope(node.body, backward=self.backward, rewind=False)

    async def lookaround(self, node: core.Lookaround) -> None:
        enter = await self.scope(node.body, backward=node.backward, rewind=True)
        if not node.wanted:
            self.emit("fail")
            self.land([enter])

    async def forward_lookbehind(self, node: core.ForwardLookbehind) -> None:
        self._calls_behind |= self.has_calls(node)
        if node.fewest == node.most:
            self.emit("step_back", node.fewest)
            await self.node(node.body)
            return
        here = self.registers.fresh()
        self.emit("save", here)
        self.backward = True
        step = core.OneOf(EVERYTHING)
        await self.general_loop(Loop(node.fewest, node.most, node.farthest_first, "python", step))
        self.backward = False
        await self.node(node.body)
        self.emit("at", here)

    # Recursion

    def recurse(self, node: nodes.Recurse) -> None:
        self._calls.append((self.emit("call", LATER, node.group, ()), self.backward, self._looking))

    def has_calls(self, node: Node) -> bool:
        return self.pattern.recursive and any(isinstance(each, nodes.Recurse) for each in walk(node))

    async def _subroutines(self) -> None:
        """Each group that is called gets a second copy of its code, for each setting that it runs in."""
        bodies = {group: same[0].body for group, same in captures(self.pattern.root).items()}
        bodies |= {0: self.pattern.root, **(self.pattern.subroutines or {})}
        addresses: dict[tuple[int, bool, bool], int] = {}
        expects = any(isinstance(node, core.Expect) for node in walk(self.pattern.root))
        while self._calls:
            call, self.backward, self._looking = self._calls.pop()
            setting = call[2], self.backward, self._looking and expects
            if setting not in addresses:
                addresses[setting] = len(self.code)
                await self.node(bodies[call[2]])
                self.emit("return")
            call[1] = addresses[setting]

    # The trail

    async def logged(self, node: core.Logged) -> None:
        self.emit("log", node.tag)
        await self.node(node.body)
        self.emit("log", node.tag + 1)

    def expect(self, node: core.Expect) -> None:
        if not self._looking:
            self.emit("expect", node.tag, self._hushes[self._hushes_open - 1] if self._hushes_open else UNSET)

    async def hushed(self, node: core.Hushed) -> None:
        """Only the innermost matters: once it has taken a character, so have all around it."""
        if self._hushes_open == len(self._hushes):
            self._hushes.append(self.registers.fresh())
        self.emit("save", self._hushes[self._hushes_open])
        self._hushes_open += 1
        await self.node(node.body)
        self._hushes_open -= 1

    _METHODS: ClassVar[dict[type[Node], str]] = {
        nodes.Text: "text",
        nodes.Seq: "seq",
        nodes.Alt: "alt",
        nodes.Capture: "capture",
        nodes.Atomic: "atomic",
        nodes.If: "conditional",
        nodes.Position: "position",
        nodes.Keep: "keep",
        nodes.Recurse: "recurse",
        nodes.Balanced: "balanced",
        nodes.HostMatcher: "host_matcher",
        core.OneOf: "one_of",
        core.Predicate: "predicate",
        core.CharLookaround: "char_lookaround",
        core.Boundary: "boundary",
        core.Backreference: "backreference",
        core.Loop: "loop",
        core.Lookaround: "lookaround",
        core.ForwardLookbehind: "forward_lookbehind",
        core.Logged: "logged",
        core.Expect: "expect",
        core.Hushed: "hushed",
    }


class PlacingCompiler(Compiler):
    def compile(self) -> Program:
        self.places: dict[int, Place] = {}
        program = super().compile()
        program.places = self.places
        return program

    async def node(self, node: Node) -> None:
        first = len(self.code)
        await super().node(node)
        if node.where is not None:
            for address in range(first, len(self.code)):
                self.places.setdefault(address, node.where)
