"""The Thompson NFA of a pattern: a program with no registers, whose counted repeats are written out.

What an NFA cannot say is replaced by something that matches at least as much. Such an NFA is not `exact`:
it only narrows down where the interpreter has to look.
"""

from __future__ import annotations

from itertools import accumulate
from operator import xor

from ..chars.charset import CODE_POINTS, EVERYTHING, CharSet
from ..tree import nodes
from ..tree.nodes import Alt, Node, Seq, Text
from .compile import core
from .compile.compiler import Compiler
from .compile.core import Core, Loop, OneOf, set_of_char
from .compile.instructions import Program

_MOST_WRITTEN_OUT = 2000  # instructions for one counted repeat
_MOST_INSTRUCTIONS = 200_000
_MOST_CLASSES = 256
_ANYTHING = Loop(0, None, True, "python", OneOf(EVERYTHING))
_ASSERTIONS = ("peek", "peek_back", "boundary")


class Nfa:
    def __init__(self, pattern: Core) -> None:
        self.exact = True
        self.endless = False  # whether something had to be replaced by any text at all
        self.root, self.size = self._relax(pattern.root)
        self._pattern = Core(self.root, pattern.tree, set(), recursive=False, calls_host=False)

    def program(self, backward: bool = False) -> Program:
        compiler = _NfaCompiler(self._pattern)
        compiler.registers.latest.clear()
        compiler.backward = backward
        return compiler.compile()

    def _relax(self, node: Node) -> tuple[Node, int]:
        """The node as an NFA can say it, and about how many instructions that takes."""
        if isinstance(node, Text | OneOf | core.CharLookaround | core.Boundary | nodes.Position):
            return node, max(1, node.shortest)
        if isinstance(node, Seq | Alt):
            relaxed = [self._relax(child) for child in node.children]
            return node.with_children([child for child, _ in relaxed]), 1 + sum(size for _, size in relaxed)
        if isinstance(node, nodes.Capture):
            return self._relax(node.body)
        if isinstance(node, Loop):
            return self._relax_loop(node)
        self.exact = False
        if isinstance(node, nodes.Atomic):
            return self._relax(node.body)
        if isinstance(node, nodes.If):
            return self._relax(Alt([node.yes, node.no]))
        if isinstance(node, core.Lookaround | nodes.Keep):
            return Seq([]), 1
        if isinstance(node, core.Predicate):
            return OneOf(EVERYTHING), 1
        self.endless = True
        return self._relax(_ANYTHING)

    def _relax_loop(self, loop: Loop) -> tuple[Node, int]:
        body, size = self._relax(loop.body)
        fewest, most = loop.min, loop.max
        if body.shortest == 0 and (most != 1 or loop.rule == "js"):
            self.exact = False  # the rules for an empty pass decide between ends in ways of their own
        if max(fewest, most or 0) > 1 and max(fewest, most or 0) * size > _MOST_WRITTEN_OUT:
            self.exact = False
            fewest, most = min(fewest, max(1, _MOST_WRITTEN_OUT // size)), None
        return Loop(fewest, most, loop.greedy, "python", body), max(1, fewest, most or 0) * (size + 1)


class _NfaCompiler(Compiler):
    def text(self, node: Text) -> None:
        for char in reversed(node.text) if self.backward else node.text:
            self.one_of(OneOf(set_of_char(char)))

    def loop(self, loop: Loop) -> None:
        copies = loop.min if loop.max is not None else max(0, loop.min - 1)
        for _ in range(copies):
            self.node(loop.body)
        if loop.max is None:
            self.simple_loop(Loop(loop.min - copies, None, loop.greedy, loop.rule, loop.body))
            return
        splits = []
        for _ in range(loop.max - copies):
            splits.append(len(self.code))
            self.emit("fail")
            self.node(loop.body)
        for split in splits:
            self.code[split] = self.loop_split(loop, split + 1, len(self.code))


class Automaton:
    """What the lazy DFA is built from: the NFA each way, and the classes of characters that it tells apart.

    Class `classes[i]` runs from `edges[i]` to the next edge. `examples` has a character of each class, and
    `contexts` maps each class to the first one that every assertion takes for the same.
    """

    def __init__(self, nfa: Nfa) -> None:
        self.exact = nfa.exact
        self.forward, self.backward = nfa.program(), nfa.program(backward=True)
        with_sets = [each for each in self.forward.code if each[0] in ("set", *_ASSERTIONS)]
        bit_of = {chars: 1 << index for index, chars in enumerate({each[1] for each in with_sets})}
        asserted = sum({bit_of[each[1]] for each in with_sets if each[0] in _ASSERTIONS})
        self.edges, signatures = _signatures(bit_of)
        example_of = dict(zip(reversed(signatures), reversed(self.edges), strict=True))
        class_of = {signature: number for number, signature in enumerate(example_of)}
        self.classes = [class_of[signature] for signature in signatures]
        self.examples = list(example_of.values())
        first_alike: dict[int, int] = {}
        self.contexts = [first_alike.setdefault(each & asserted, number) for each, number in class_of.items()]


def _signatures(bit_of: dict[CharSet, int]) -> tuple[list[int], list[int]]:
    """Each code point at which some set begins or ends, and the sets that hold it."""
    flips = {0: 0}
    for chars, bit in bit_of.items():
        for edge in chars.edges:
            flips[edge] = flips.get(edge, 0) ^ bit
    flips.pop(CODE_POINTS, None)
    edges = sorted(flips)
    return edges, list(accumulate((flips[edge] for edge in edges), xor))


def automaton_of(pattern: Core) -> Automaton | None:
    """None where a DFA would rule out no start, run to the end of the text from each, or be too large."""
    nfa = Nfa(pattern)
    if nfa.root.shortest == 0 or nfa.endless or nfa.size > _MOST_INSTRUCTIONS:
        return None
    automaton = Automaton(nfa)
    return automaton if len(automaton.examples) <= _MOST_CLASSES else None
