"""Reads a text from left to right, and says what each claim about a match asks of the rest of it.

A `Claim` is that a state succeeds here; or that it succeeds and leaves a register at the *mark*, which is one
position of the text. Two patterns agree on a register just if these claims agree wherever the mark is.

Given the next letter, a claim comes down to a formula over claims at the next position: its derivative. A
letter is a class of characters or the end of the text, marked or not. At the end every derivative is a
constant. There are only so many formulas, so they are the states of a deterministic automaton.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum
from typing import Any, NamedTuple

from ..chars.charset import NEWLINE, CharSet
from ..tree.nodes import EMPTY_TEXT_HAS_NON_BOUNDARY
from ..tree.walking import deeper, run
from .alphabet import Alphabet
from .automaton import Op, State
from .budget import Budget
from .formulas import FALSE, TRUE, Formula, Formulas

NO_REGISTER = 0

Cases = dict[Formula, int]  # the letters, as a mask, that lead to each formula

_STEPS_FOR_CASES = 6


class Ending(IntEnum):
    """Where a match may end: as for `match`, for `fullmatch`, and for `finditer` after an empty match."""

    ANYWHERE = 0
    AT_END = 1
    FURTHER_ON = 2


class Claim(NamedTuple):
    state: int
    ending: Ending = Ending.ANYWHERE
    register: int = NO_REGISTER
    at_mark: bool = False  # whether the register is at the mark so far


class Past:
    """All that matters of the text before a position.

    `last` is the characters that no assertion can tell from the last one, or 0 at the start. `behind` has a
    formula for each claim of a state that steps back; of the registers, only for `register`.
    """

    def __init__(self, last: int, is_marked: bool, register: int, behind: dict[Claim, Formula]) -> None:
        self.last, self.is_marked, self.register, self.behind = last, is_marked, register, behind
        self.of_claims: dict[Claim, Cases] = {}
        self.of_formulas: dict[Formula, Cases] = {}
        self.futures: list[tuple[Past, int]] | None = None


class Derivatives:
    def __init__(self, states: list[State], budget: Budget, *, binary: bool) -> None:
        self.states, self.formulas, self._budget = states, Formulas(budget), budget
        self.alphabet = alphabet = Alphabet([NEWLINE, *_sets(states)], budget, binary=binary)
        self._width = alphabet.end.bit_length()  # a marked letter is so many bits above the unmarked one
        self.unmarked = alphabet.any | alphabet.end
        self.ends = self._either(alphabet.end)
        self._accept = states.index(State(Op.ACCEPT))
        self._backs = [number for number, state in enumerate(states) if state.op is Op.BACK]
        self._writes, self._sure = _writes(states), _sure(states, self._accept)
        self._lasts = [alphabet.any]
        for mask in {alphabet.masks[chars] for chars in _sets_behind(states)}:
            self._lasts = [part for last in self._lasts for part in (last & mask, last & ~mask) if part]
        self._claims: dict[int, Claim] = {}
        self._pasts: dict[tuple[object, ...], Past] = {}

    def _either(self, mask: int) -> int:
        return mask | mask << self._width

    def classes(self, letters: int) -> int:
        return (letters | letters >> self._width) & self.alphabet.any

    def may_write(self, state: int, register: int) -> bool:
        return bool(self._writes[state] >> register & 1)

    # The text so far

    def beginning(self, register: int = NO_REGISTER) -> Past:
        """The start of a text, for claims on `register`. With none, no mark is to come."""
        claims = [Claim(state) for state in self._backs]
        for state in self._backs:
            if self.may_write(state, register):
                claims += [Claim(state, Ending.ANYWHERE, register, at_mark) for at_mark in (False, True)]
        followed = register if len(claims) > len(self._backs) else NO_REGISTER
        return self._past(0, register == NO_REGISTER, followed, dict.fromkeys(claims, FALSE))

    def _past(self, last: int, is_marked: bool, register: int, behind: dict[Claim, Formula]) -> Past:
        key = last, is_marked, register, *behind.values()
        self._budget.spend(len(key))
        if key not in self._pasts:
            self._pasts[key] = Past(last, is_marked, register, behind)
        return self._pasts[key]

    def letters(self, past: Past) -> int:
        return self.unmarked if past.is_marked else self._either(self.unmarked)

    def futures(self, past: Past) -> list[tuple[Past, int]]:
        """Each past of the next position, with the letters that lead to it."""
        if past.futures is None:
            shifts = (0,) if past.is_marked else (0, self._width)
            ways: list[tuple[int, int, tuple[Formula, ...]]]
            ways = [(last << shift, last, ()) for shift in shifts for last in self._lasts]
            for claim in past.behind:
                _, chars, (target,) = self.states[claim.state]
                after = run(self._of_claim(past, Claim(target, *claim[1:])))
                cases = self._where(past, self._either(self.alphabet.masks[chars]), after)
                self._budget.spend(len(ways) * len(cases))
                ways = [
                    (letters & mask, last, (*formulas, formula))
                    for letters, last, formulas in ways
                    for formula, mask in cases.items()
                    if letters & mask
                ]
            past.futures = []
            for letters, last, formulas in ways:
                is_marked = past.is_marked or letters > self.unmarked
                behind = dict(zip(past.behind, formulas, strict=True))
                past.futures.append((self._past(last, is_marked, past.register, behind), letters))
        return past.futures

    # Claims as formulas

    def formula(self, claim: Claim) -> Formula:
        if (plain := self._plainest(claim)) is None:
            return FALSE
        state, ending, register, at_mark = plain
        if register == NO_REGISTER and ending is Ending.ANYWHERE and state in self._sure:
            return TRUE
        # The claims of one state stay together in the order of variables, which keeps diagrams small.
        number = (state << 32 | register) << 3 | ending << 1 | at_mark
        self._claims[number] = plain
        variable = self.formulas.variable(number)
        if register == NO_REGISTER:
            return variable
        # It implies success. Saying so spares formulas that differ only in what cannot happen.
        return self.formulas.choose(self.formula(Claim(state, ending)), variable, FALSE)

    def _plainest(self, claim: Claim) -> Claim | None:
        """The same claim without what cannot matter to it, or None if it is false."""
        state, ending, register, at_mark = claim
        if register != NO_REGISTER and not self.may_write(state, register):
            if not at_mark:
                return None
            register, at_mark = NO_REGISTER, False
        while (each := self.states[state]).op in (Op.SAVE, Op.CLEAR) and each.label != register:
            (state,) = each.targets
        return None if each.op is Op.FAIL else Claim(state, ending, register, at_mark)

    # Derivatives

    def of(self, past: Past, formula: Formula) -> Cases:
        return past.of_formulas.get(formula) or run(self._of_formula(past, formula))

    def onward(self, past: Past, formula: Formula) -> Iterator[tuple[int, tuple[Past, Formula]]]:
        """The past and the formula after each character, with the letters that lead to them."""
        cases, futures = self.of(past, formula), self.futures(past)
        self._budget.spend(_STEPS_FOR_CASES + len(cases) * len(futures))
        for derivative, letters in cases.items():
            yield from ((letters & mask, (future, derivative)) for future, mask in futures if letters & mask)

    def holds_at_end(self, past: Past, formula: Formula) -> bool:
        return bool(self.of(past, formula).get(TRUE, 0) & self.alphabet.end)

    def of_state(self, past: Past, state: int) -> Cases:
        return past.of_claims.get(Claim(state)) or run(self._of_claim(past, Claim(state)))

    async def _of_formula(self, past: Past, formula: Formula) -> Cases:
        if formula <= TRUE:
            return {formula: self.letters(past)}
        if formula not in past.of_formulas:
            variable, yes, no = self.formulas.nodes[formula]
            past.of_formulas[formula] = self._choose(
                await self._of_claim(past, self._claims[variable]),
                past.of_formulas.get(yes) or await deeper(self._of_formula(past, yes)),
                past.of_formulas.get(no) or await deeper(self._of_formula(past, no)),
            )
        return past.of_formulas[formula]

    async def _of_claim(self, past: Past, claim: Claim) -> Cases:
        if claim not in past.of_claims:
            if (plain := self._plainest(claim)) is None:
                return {FALSE: self.letters(past)}
            cases = past.of_claims.get(plain) or await deeper(self._work_out(past, plain))
            past.of_claims[claim] = past.of_claims[plain] = cases
        return past.of_claims[claim]

    async def _work_out(self, past: Past, claim: Claim) -> Cases:
        state, ending, register, at_mark = claim
        op, label, targets = self.states[state]
        everywhere = self.letters(past)

        def at(target: int, is_at_mark: bool = at_mark) -> Any:
            return self._of_claim(past, Claim(target, ending, register, is_at_mark))

        match op:
            case Op.ACCEPT:
                return self._where(past, (everywhere, self.ends, 0)[ending], {TRUE: everywhere})
            case Op.CHAR:
                letters = self._either(self.alphabet.masks[label])
                if register not in (NO_REGISTER, past.register) and not at_mark:
                    letters &= 0 if past.is_marked else self.unmarked  # nothing steps back to a passed mark
                ending = Ending.ANYWHERE if ending is Ending.FURTHER_ON else ending
                onward = self.formula(Claim(targets[0], ending, register, at_mark)) if letters else FALSE
                return self._where(past, letters, {onward: everywhere})
            case Op.BACK:
                return await self._of_formula(past, past.behind[claim])
            case Op.ASSERT:
                return self._choose(self.assertion(past, *label), await at(targets[0]), {FALSE: everywhere})
            case Op.SAVE:
                is_mark = self._where(past, ~self.unmarked, {TRUE: everywhere})
                return self._choose(is_mark, await at(targets[0], True), await at(targets[0], False))
            case Op.CLEAR:
                return await at(targets[0], False)  # type: ignore[no-any-return]
            case Op.SPLIT:
                first = await self._of_claim(past, Claim(targets[0], ending))
                yes = {TRUE: everywhere} if register == NO_REGISTER else await at(targets[0])
                return self._choose(first, yes, await at(targets[1]))
            case Op.COMMIT | Op.LOOK:
                probe, if_so, if_not = targets
                if op is Op.LOOK and self.may_write(probe, register):
                    is_mark = await self._of_claim(past, Claim(probe, Ending.ANYWHERE, register, at_mark))
                    yes = self._choose(is_mark, await at(if_so, True), await at(if_so, False))
                else:
                    yes = await at(if_so)
                return self._choose(await self._of_claim(past, Claim(probe)), yes, await at(if_not))
            case Op.OPAQUE:  # a guess, which no proof uses: it stays open, and fails in the end
                return self._where(past, ~self.ends, {self.formula(claim): everywhere})
        raise AssertionError(op)

    def assertion(self, past: Past, name: str, chars: CharSet | None = None, wanted: bool = True) -> Cases:
        everywhere = self.letters(past)
        mask = self.alphabet.masks[chars] if chars is not None else 0
        if name == "soft_end":
            newline = self._either(self.alphabet.masks[NEWLINE])
            is_last = self.formula(Claim(self._accept, Ending.AT_END))
            return self._where(past, newline | self.ends, {is_last: newline, TRUE: self.ends})
        inside, is_after = self._either(mask), bool(past.last & mask)
        holds = {
            "start": 0 if past.last else everywhere,
            "search_start": 0 if past.last else everywhere,  # it is an assertion only with `Began.AT_START`
            "end": self.ends,
            "peek": inside,
            "peek_back": everywhere if is_after else 0,
            "boundary": ~inside if is_after else inside,
        }[name]
        holds = holds if wanted else ~holds
        if name == "boundary" and not past.last and not EMPTY_TEXT_HAS_NON_BOUNDARY:
            holds &= ~self.ends  # as in `re`, an empty text has neither a boundary nor the lack of one
        return self._where(past, holds, {TRUE: everywhere})

    def _where(self, past: Past, letters: int, cases: Cases) -> Cases:
        """`cases` on `letters`, and false on the others."""
        self._budget.spend(_STEPS_FOR_CASES + len(cases))
        everywhere = self.letters(past)
        letters &= everywhere
        kept = {formula: mask & letters for formula, mask in cases.items() if mask & letters}
        if letters != everywhere:
            kept[FALSE] = kept.get(FALSE, 0) | everywhere & ~letters
        return kept

    def _choose(self, test: Cases, yes: Cases, no: Cases) -> Cases:
        chosen: Cases = {}
        steps = _STEPS_FOR_CASES + len(test) * (len(yes) + len(no)) // 8
        for condition, letters in test.items():
            if condition <= TRUE:
                for formula, mask in (yes if condition else no).items():
                    if mask := mask & letters:
                        chosen[formula] = chosen.get(formula, 0) | mask
                continue
            for if_so, some in yes.items():
                if some := some & letters:
                    for if_not, mask in no.items():
                        if mask := mask & some:
                            steps += 1
                            formula = self.formulas.choose(condition, if_so, if_not)
                            chosen[formula] = chosen.get(formula, 0) | mask
        self._budget.spend(steps + len(chosen) // 2)
        return chosen


def _sets(states: list[State]) -> Iterator[CharSet]:
    for op, label, _ in states:
        if op in (Op.CHAR, Op.BACK):
            yield label
        elif op is Op.ASSERT and label[1:]:
            yield label[1]


def _sets_behind(states: list[State]) -> Iterator[CharSet]:
    return (label[1] for op, label, _ in states if op is Op.ASSERT and label[0] in ("peek_back", "boundary"))


def _writes(states: list[State]) -> list[int]:
    """For each state, a mask of the registers that may be written from there on."""
    writes = [1 << label if op in (Op.SAVE, Op.CLEAR) else 0 for op, label, _ in states]
    sources: list[list[int]] = [[] for _ in states]
    for number, (op, _, targets) in enumerate(states):
        for target in targets[op is Op.COMMIT :]:
            sources[target].append(number)
    pending = [number for number, mask in enumerate(writes) if mask]
    while pending:
        target = pending.pop()
        for source in sources[target]:
            if writes[target] & ~writes[source]:
                writes[source] |= writes[target]
                pending.append(source)
    return writes


def _sure(states: list[State], accept: int) -> set[int]:
    """States that succeed on any text, as they have a way to accept that asks nothing of it."""
    sources: list[list[int]] = [[] for _ in states]
    for number, (op, _, targets) in enumerate(states):
        if op in (Op.SPLIT, Op.SAVE, Op.CLEAR):
            for target in targets:
                sources[target].append(number)
    sure, pending = {accept}, [accept]
    while pending:
        found = set(sources[pending.pop()]) - sure
        sure |= found
        pending += found
    return sure
