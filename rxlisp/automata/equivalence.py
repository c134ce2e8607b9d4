"""Whether two patterns are the same.

`search` and `finditer` are made of attempts at one position each, so it is enough that every attempt agrees:
after any text, under each `Ending`, on success and on each register. With `search-start`, the first attempt
of a search and the later ones are compared apart.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import islice, product
from random import Random
from typing import NamedTuple

from ..chars.charset import EVERYTHING
from ..engine.compile.compiler import Compiler
from ..engine.compile.core import Core
from ..engine.compile.instructions import SPANS
from ..engine.compile.lowering import lower
from ..engine.compile.registers import start_of
from ..engine.reference.search import Programs, Search
from ..engine.reference.subject import Subject
from ..tree.nodes import Tree
from .alphabet import as_subject, lowest
from .automaton import MATCH_START, Began, Op, State, automaton_of
from .budget import Budget, OverBudget, Undecided, check_states
from .derivatives import NO_REGISTER, Claim, Derivatives, Ending, Past
from .drafts import Drafter
from .formulas import FALSE, Formula
from .merging import merged

Spans = tuple[tuple[int, int], ...]  # of a match and its captures

CRITERIA = ("captures", "span", "language")
_METHODS = ("search", "fullmatch", "finditer", "match")
_MOST_CANDIDATES = 30
_UNLIKE_CHARACTERS = "-a0 \n"
_DRAFTS = 10
_LONG_TEXT = 200
_STEPS_FOR_A_BETTER_TEXT = 50_000
_STEPS_FOR_A_PAIR = 8


class Difference(NamedTuple):
    """A call that tells two patterns apart, and the matches that it gives for each."""

    text: str
    method: str
    pos: int
    matches: tuple[list[Spans], list[Spans]]


def difference(first: Tree, second: Tree, by: str) -> Difference | None:
    """None is a proof that there is none."""
    patterns = lower(first), lower(second)
    if len(first.names) == len(second.names) or by != "captures":
        codes = (Compiler(pattern).compile().code for pattern in patterns)
        if first.root == second.root or next(codes) == next(codes):
            return None
    try:
        return _explored(patterns, by)
    except OverBudget as reason:
        if found := _stumbled_on(patterns, by):
            return found
        message = str(reason)
    raise Undecided(message)  # out here, it does not keep the states alive


def _stumbled_on(patterns: tuple[Core, Core], by: str) -> Difference | None:
    """Where there are too many states to explore, a text that one of them matches may yet show it."""
    drafters = [Drafter(each, Random(0)) for each in patterns]
    for drafter in drafters * _DRAFTS:
        draft = drafter.draft() if drafter.work < _DRAFTS * _LONG_TEXT else None
        if draft and len(draft[0]) < _LONG_TEXT and (found := _confirmed(patterns, by, draft[0], 0)):
            return found
    return None


def _explored(patterns: tuple[Core, Core], by: str) -> Difference | None:
    budget = Budget()
    best, is_in_doubt = None, False
    try:
        for text, pos in islice(_candidates(patterns, by, budget), _MOST_CANDIDATES):
            found = _confirmed(patterns, by, text, pos)
            if found and found.pos == 0:
                return found
            best, is_in_doubt = best or found, True
            if found:  # a difference that needs no `pos` is easier to see, and may be near
                budget.steps_left = min(budget.steps_left, _STEPS_FOR_A_BETTER_TEXT)
    except Undecided:
        if not best:
            raise
    if is_in_doubt and not best:  # `keep` can make a later attempt stand in for one that failed
        raise Undecided("their attempts differ, but no text was found on which that shows")
    return best


def _confirmed(patterns: tuple[Core, Core], by: str, text: str, pos: int) -> Difference | None:
    programs = [Programs(pattern, None) for pattern in patterns]
    methods = ["fullmatch"] if by == "language" else [*_METHODS]
    if len(text) >= _LONG_TEXT:  # a search may take the length of the text times that of the pattern
        methods.sort(key=lambda method: not method.endswith("match"))
    starts = {0, pos, max(0, pos - 1)} if any(each.has_search_start for each in patterns) else {0, pos}
    for start, method in product(sorted(starts), methods):
        subject = Subject(as_subject(text, patterns[0].tree), patterns[0].tree.binary, start)
        first, second = (_matches(each, subject, method, by) for each in programs)
        if bool(first) != bool(second) if by == "language" else first != second:
            return Difference(text, method, start, (first, second))
    return None


def _matches(programs: Programs, subject: Subject, method: str, by: str) -> list[Spans]:
    search, found = Search(programs, subject), []
    stop = start_of(programs.plain.groups + 1 if by == "captures" else 1)
    while registers := search.find(anchored=method.endswith("match"), to_end=method == "fullmatch"):
        found.append(tuple((registers[at], registers[at + 1]) for at in range(SPANS, stop, 2)))
        if method != "finditer":
            break
    return found


def _candidates(patterns: tuple[Core, Core], by: str, budget: Budget) -> Iterator[tuple[str, int]]:
    """Texts, each with the position of an attempt that differs. There are none only if no attempt does."""
    if by == "language" or not any(pattern.has_search_start for pattern in patterns):
        yield from _differing_attempts(patterns, by, budget, Began.AT_START)
        return
    yield from _differing_attempts(patterns, by, budget, Began.HERE)
    for text, pos in _differing_attempts(patterns, by, budget, Began.EARLIER):
        yield text, pos
        # A search gets to that attempt only if the one before fails, which another character may bring about.
        yield from ((text[: pos - 1] + char + text[pos:], pos) for char in _UNLIKE_CHARACTERS)


def _differing_attempts(
    patterns: tuple[Core, Core], by: str, budget: Budget, began: Began
) -> Iterator[tuple[str, int]]:
    automata = [automaton_of(pattern, budget, captures=by == "captures", began=began) for pattern in patterns]
    for automaton in automata:
        if automaton.beyond:
            raise Undecided(f"{automaton.beyond} is beyond a finite automaton")
    states, starts = merged(automata)
    groups = {len(pattern.tree.names) if by == "captures" else 0 for pattern in patterns}
    if len(groups) == len(set(starts)) == 1:
        return
    if began is Began.EARLIER:  # so the attempt comes after a character
        states += [State(Op.ASSERT, ("peek_back", EVERYTHING, True), (start,)) for start in starts]
        starts = [len(states) - 2, len(states) - 1]
    registers = sorted({label for op, label, _ in states if op in (Op.SAVE, Op.CLEAR)})
    if MATCH_START in registers:
        states += [State(Op.SAVE, MATCH_START, (start,)) for start in starts]
        starts = [len(states) - 2, len(states) - 1]
    derivatives = Derivatives(states, budget, binary=patterns[0].tree.binary)
    questions: list[_Question] = []
    if len(groups) > 1:  # any match at all shows it
        questions = [(NO_REGISTER, derivatives.formula(Claim(start)), FALSE) for start in starts]
    else:
        asked = [(NO_REGISTER, Ending.AT_END)] if by == "language" else product(registers, Ending)
        for register, ending in asked:
            first, second = (derivatives.formula(Claim(start, ending, register)) for start in starts)
            questions.append((register, first, second))
    yield from _Exploration(derivatives, budget).disagreements(questions, anywhere=by != "language")


_Question = tuple[int, Formula, Formula]  # a register, and two formulas that should agree
_Pair = tuple[Past, Formula, Formula]
_Node = _Pair | Past  # a past alone is a position before the attempt


class _Exploration:
    """Breadth first, so that the shortest texts come first."""

    def __init__(self, derivatives: Derivatives, budget: Budget) -> None:
        self._derivatives, self._budget = derivatives, budget
        self._reached: dict[_Node, tuple[_Node | None, int]] = {}  # from where, and by which classes
        self._pending: deque[tuple[_Node, list[_Question]]] = deque()

    def disagreements(self, questions: list[_Question], *, anywhere: bool) -> Iterator[tuple[str, int]]:
        by_beginning: dict[Past, list[_Question]] = {}
        for question in questions:
            by_beginning.setdefault(self._derivatives.beginning(question[0]), []).append(question)
        for past, asked in by_beginning.items():
            self._reach(past, None, 0, asked)
        while self._pending:
            node, asked = self._pending.popleft()
            if not isinstance(node, Past):
                if self._follow(node):
                    yield self._text(node)
            elif anywhere:
                for future, letters in self._derivatives.futures(node):
                    # A mark before the attempt matters only to a capture in lookbehind.
                    if future.is_marked == node.is_marked or node.register != NO_REGISTER:
                        self._reach(future, node, self._derivatives.classes(letters), asked)

    def _reach(self, node: _Node, source: _Node | None, classes: int, asked: list[_Question]) -> None:
        if node in self._reached:
            return
        self._reached[node] = source, classes
        check_states(len(self._reached))
        if isinstance(node, Past):
            for _, first, second in asked:
                self._reach((node, first, second), node, 0, [])
        self._pending.append((node, asked))

    def _follow(self, pair: _Pair) -> bool:
        """Reaches the pairs that are one character on, and says whether the two differ if the text ends."""
        derivatives = self._derivatives
        past, *formulas = pair
        firsts, seconds = (derivatives.of(past, formula) for formula in formulas)
        futures = derivatives.futures(past)
        unlike = [
            (letters, first, second)
            for first, some in firsts.items()
            for second, others in seconds.items()
            if (letters := some & others) and first != second
        ]
        self._budget.spend(_STEPS_FOR_A_PAIR + len(firsts) * len(seconds) // 8 + len(unlike) * len(futures))
        onward = [
            (derivatives.classes(letters & mask), (future, first, second))
            for letters, first, second in unlike
            for future, mask in futures
            if letters & mask
        ]
        for classes, node in sorted(onward, key=lambda way: lowest(way[0])):
            self._reach(node, pair, classes, [])
        return any(letters & derivatives.ends for letters, _, _ in unlike)

    def _text(self, pair: _Pair) -> tuple[str, int]:
        masks, pos = [], 0
        node: _Node | None = pair
        while node:
            source, classes = self._reached[node]
            if classes:
                masks.append(classes)
                pos += isinstance(node, Past)
            node = source
        return self._derivatives.alphabet.spell(reversed(masks)), pos
