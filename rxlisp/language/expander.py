"""From a definition to a tree: names are looked up, and definitions and macros expanded."""

from __future__ import annotations

from collections.abc import Coroutine
from typing import Any, cast

from ..syntax.atoms import read_atoms
from ..syntax.forms import (
    BrokenString,
    Compiled,
    ExactString,
    Form,
    List,
    Number,
    String,
    Symbol,
    head,
    show,
    truth,
)
from ..syntax.refusals import RX_HEADS, TOO_DEEP, Report, stop
from ..tree.errors import Doubt, PatternError
from ..tree.modes import initial_modes
from ..tree.nodes import Frontier, HostClass, HostMatcher, Named, Node, Seq, SetOperation, Text, Tree, Use
from ..tree.places import Place
from ..tree.walking import deeper, run
from . import misreadings
from .budget import MAX_USES, Budget
from .builders import BUILDERS
from .calls import Call, Expansion
from .derived import DERIVED
from .hints import unknown_form, wrong_arguments
from .macros import MacroStopped, apply_derived, apply_hosts
from .meanings import Definition, Macro, Meaning
from .modules import Module, standard_library
from .pending import fill_in
from .recursion import MOST_VARIANTS, Instance, Recursion, check_left_recursion, variants_around
from .scopes import Bound, Scope
from .splicing import splice
from .table import FORMS

_HOMES = {"Files": "at the top level of a file", "Checks": "in a test", "Conditions": "as the test of an if"}


class Expander:
    """Expands `root` once. Afterwards `doubts` has its likely misreadings, and `used` its definitions."""

    def __init__(self, root: Definition, binary: bool = False, report: Report = stop, stored: bool = False):
        self.root, self.binary, self.report = root, binary, report
        self.budget = Budget(root, stored)
        self.doubts: list[Doubt] = []
        self.used: set[Definition] = set()
        self.groups = 0
        self.has_references = self.has_conversions = False
        self.recursion = Recursion()
        self.must_be_whole: list[Node] = []  # spliced trees that recurse into their whole selves
        self._atoms: dict[String, tuple[Node, int]] = {}
        # What surrounds the form being expanded:
        self.modes = initial_modes(binary)
        self.lookarounds = self._levels = self._uses = 0
        self._copies = 1  # how often the macros around it will have it expanded

    def expand(self) -> Tree:
        root = self.root
        if root.parameters:
            usage = " ".join([root.name, *root.parameters])
            raise PatternError(f"{root.name!r} has parameters; use it in a pattern: ({usage})", root.where)
        node = self.expand_body(Scope(root.home, None, root))
        self._check_whole(node)
        if self.recursion.count:
            node = self.recursion.mark_called(node)
        if self.has_references:
            node = fill_in(node, self.report)
        if self.recursion.count:
            check_left_recursion(node, self.report)
        if self.has_conversions:
            from .conversions import check_conversions

            check_conversions(node, self.report)
        return Tree(node, self.binary, None if self.groups else ())

    def expand_body(self, scope: Scope) -> Node:
        root = self.root
        instance = self.recursion.begin(root.name, scope, self.modes)
        try:
            use = run(self.instance(instance, self.body(root.body, scope, root.where), root.where))
        except MacroStopped as carrier:
            (stopped,) = carrier.args
        else:
            if root.parameters and instance.group and not self.has_references:  # `expand` never sees it
                check_left_recursion(self.recursion.mark_called(use), self.report)
            return use if instance.group else use.body
        raise stopped

    async def instance(self, instance: Instance, body: Expansion, where: Place) -> Use:
        try:
            instance.node = Use(instance.name, await body, where)
        finally:
            self.recursion.end(instance)
        return instance.node

    def _check_whole(self, node: Node) -> None:
        for spliced in self.must_be_whole:
            while node is not spliced and isinstance(node, (Use, Seq)) and len(node.children) == 1:
                node = node.children[0]
            if node is not spliced:
                message = "this recurses into its whole self, so it cannot be part of a larger pattern"
                self.report(PatternError(f"{message}; put it in a group and call that group", spliced.where))

    async def body(self, forms: list[Form], scope: Scope, where: Place) -> Node:
        nodes = await self.sequence(forms, scope)
        return nodes[0] if len(nodes) == 1 else Seq(nodes, where)

    def sequence(self, forms: list[Form], scope: Scope) -> Coroutine[Any, Any, list[Node]]:
        """As `patterns`, for forms that follow one another."""
        if len(forms) > 2 and _is_string(forms[0], "^") and _is_string(forms[-1], "$"):
            message = (
                '"^" and "$" match those characters; write start and end, or (lit "^") for the character'
            )
            self.doubts.append(Doubt("regex-in-string", message, forms[0].where))
        return self.patterns(forms, scope)

    async def patterns(self, forms: list[Form], outer: Scope) -> list[Node]:
        nodes: list[Node] = []
        levels, uses, copies, budget = self._levels, self._uses, self._copies, self.budget
        for written in forms:
            form, scope = outer.resolve(written)
            spent = budget.nodes
            if budget.copies:
                self._copies = copies * budget.copies.get(written, 1)
            try:
                node = self._string(form) if isinstance(form, String) else self._named(form, scope)
                nodes.append(node if isinstance(node, Node) else await deeper(node))
            except PatternError as error:
                nodes.append(self.recover(error))
                await deeper(self._salvage(form, scope))
            else:
                if self._copies > 1:
                    budget.expect(self._copies * (budget.nodes - spent), self.root.where)
                if (
                    not scope.arguments and not self.recursion.count
                ):  # so the form has this size wherever it is reached from
                    budget.measure(form, budget.nodes - spent)
            finally:
                self._levels, self._uses, self._copies = levels, uses, copies
        return nodes

    def recover(self, error: PatternError) -> HostClass:
        """Reports an error. If that returns, gives a node to go on with, of which nothing is known."""
        if self.budget.exhausted:
            raise error
        self.report(error)
        return HostClass("error", lambda char: False, error._where)

    async def _salvage(self, form: Form, scope: Scope) -> None:
        """Looks for more errors inside a form that is wrong itself."""
        self._levels += 1
        if isinstance(form, List) and self._levels <= self.budget.max_depth and head(form) not in RX_HEADS:
            entry = FORMS.get((head(form) or "").lower())
            for index, item in enumerate(form.items[1:]):
                if entry.takes_pattern(index) if entry else isinstance(item, List):
                    await self.patterns([item], scope)

    def check_text(self, string: String) -> None:
        if isinstance(string, BrokenString):
            raise string.error
        self.budget.spend_text(len(string.text), string.where)
        if self.binary and max(string.text, default="") > "\xff":
            at, char = next(pair for pair in enumerate(string.text) if pair[1] > "\xff")
            spelled = "".join(f"\\x{byte:02x}" for byte in char.encode("utf-8", "surrogatepass"))
            message = f"{char!r} is not a byte, and this pattern is binary; for its UTF-8, write {spelled}"
            raise PatternError(message, string.place(at, at + 1))

    def check_keep(self, where: Place) -> None:
        if self.lookarounds:
            raise PatternError("keep cannot be used inside lookaround", where)

    def check_arguments(self, call: Call) -> None:
        entry, count = FORMS[call.name], len(call.arguments)
        if count < entry.fewest or (entry.most is not None and count > entry.most):
            fault = "too few" if count < entry.fewest else "too many"
            raise PatternError(f"{fault} arguments; {wrong_arguments(call.name, call.arguments)}", call.where)

    def _string(self, string: String) -> Node:
        self.check_text(string)
        if string.text.isalnum():  # the commonest string, with nothing in it to read or to doubt
            self.budget.spend(1, string.where)
            return Text(string.text, string.where)
        if string not in self._atoms:
            nodes = read_atoms(string)
            if not isinstance(string, ExactString):
                self._examine(string, nodes)
            node = nodes[0] if len(nodes) == 1 else Seq(nodes, string.where)
            self._atoms[string] = node, (len(nodes) or 1) + sum(map(_set_size, nodes))
        node, size = self._atoms[string]
        self.budget.spend(size, string.where)
        return node

    def _examine(self, string: String, atoms: list[Node]) -> None:
        for code, message, start, end in misreadings.in_pattern(string.text):
            self.doubts.append(Doubt(code, message, string.place(start, end)))
        if "." in string.text:
            self.doubts += [
                Doubt("bare-dot", misreadings.BARE_DOT, dot.where) for dot in filter(_is_dot, atoms)
            ]

    def _named(self, form: Form, scope: Scope) -> Node | Expansion:
        self.budget.spend(1, form.where)
        if isinstance(form, Compiled):
            return splice(form.tree, Call(self, "", [], scope, form.where))
        name = form.name if isinstance(form, Symbol) else head(form)
        if name is None or truth(form) is not None:
            raise PatternError(_not_a_pattern(form), form.where)
        word, *arguments = form.items if isinstance(form, List) else [form]
        call = Call(self, name, arguments, scope, form.where)
        if meaning := self._meaning(call, scope):
            return self._apply(meaning, call)
        if name.lower() not in FORMS:
            raise _unknown(name, form, scope, word.where)
        call.name = name.lower()
        if isinstance(form, Symbol) and not FORMS[call.name].bare:
            raise PatternError(f"{name} needs parentheses; write {FORMS[call.name].signature}", form.where)
        return self._built_in(call)

    def _meaning(self, call: Call, scope: Scope) -> Meaning | None:
        """What the call's name stands for, unless it is a built-in form."""
        meaning = scope.find(call.name, call.where)
        if call.name.lower() in FORMS:
            # After (define number …), the form (number 0 255) is still the built-in one.
            takes_arguments = isinstance(meaning, Macro) or getattr(meaning, "parameters", None)
            return meaning if takes_arguments or not call.arguments else None
        while not meaning and (caller := scope.caller):
            meaning, scope = caller.find(call.name, call.where), caller
        return meaning

    def _built_in(self, call: Call) -> Node | Expansion:
        entry = FORMS[call.name]
        if call.name not in BUILDERS and call.name not in DERIVED:
            raise PatternError(f"{call.name} belongs {_HOMES[entry.group]}", call.where)
        self.check_arguments(call)
        if not entry.bare:
            self._levels += 1
            if self._levels > self.budget.max_depth:
                self.budget.refuse(TOO_DEEP, call.where)
        if call.name in BUILDERS:
            return BUILDERS[call.name](call)
        core, call.arguments = apply_derived(DERIVED[call.name], call)
        node = BUILDERS[core](call)
        return node if core == "repeat" else _as_use(call.name, cast("Expansion", node), call.where)

    def _apply(self, meaning: Meaning, call: Call) -> Node | Expansion:
        self._uses += 1
        if self._uses > MAX_USES:
            message = f"definitions and macros are nested too deeply: the limit is {MAX_USES} levels"
            self.budget.refuse(message, call.where)
        if isinstance(meaning, Definition):
            return self._use(meaning, call)
        if isinstance(meaning, Macro):
            names = call.scope.names
            inner = Scope(names.host if isinstance(names, Module) else names, call.scope)
            return _as_use(
                meaning.name, self.body([apply_hosts(meaning, call)], inner, call.where), call.where
            )
        if call.arguments:
            raise PatternError(f"{meaning.name!r} takes no arguments", call.where)
        if isinstance(meaning, HostClass):
            return HostClass(meaning.name, meaning.test, call.where)
        return HostMatcher(meaning.name, meaning.ends, call.where)

    def _use(self, definition: Definition, call: Call) -> Node | Expansion:
        name, parameters = definition.name, definition.parameters
        self.used.add(definition)
        self.budget.multiplies = True
        if len(call.arguments) != len(parameters):
            fault = "too few" if len(call.arguments) < len(parameters) else "too many"
            usage = f"({' '.join([name, *parameters])})" if parameters else name
            raise PatternError(f"{fault} arguments; write {usage}", call.where)
        scope = Scope(definition.home, call.scope, definition)
        for parameter, form in zip(parameters, call.arguments, strict=True):
            scope.arguments[parameter] = Bound(*call.scope.resolve(form))
        if earlier := self.recursion.earlier(scope, self.modes):
            return self.recursion.call(earlier, call.where)
        if parameters and variants_around(scope) > MOST_VARIANTS:
            message = f"{name!r} uses itself with new arguments each time; pass its parameters on as they are"
            self.budget.refuse(message, call.where)
        instance = self.recursion.begin(name, scope, self.modes)
        return self.instance(instance, self.body(definition.body, scope, definition.where), call.where)


async def _as_use(name: str, body: Expansion, where: Place) -> Node:
    return Use(name, await body, where)


def _set_size(node: Node) -> int:
    chars = node.set if isinstance(node, Frontier) else node
    return len(chars.items) if isinstance(chars, SetOperation) else 0


def _is_string(form: Form, text: str) -> bool:
    return type(form) is String and form.text == text


def _is_dot(node: Node) -> bool:
    return isinstance(node, Named) and node.name == "any"


def _not_a_pattern(form: Form) -> str:
    if isinstance(form, Number):
        return f'expected a pattern, not a number; for the text, write "{form.value}"'
    if truth(form) is not None:
        return f"expected a pattern, not {show(form)}; for the empty string, write (seq)"
    return "a list must start with the name of a form, such as seq"


def _unknown(name: str, form: Form, scope: Scope, where: Place) -> PatternError:
    if name in scope.arguments:
        return PatternError(f"the parameter {name!r} stands for a pattern, and takes no arguments", where)
    defined = [*scope.names.names(), *scope.arguments]
    in_std = name in standard_library().definitions
    return PatternError(unknown_form(name, form, defined, in_std=in_std), where)
