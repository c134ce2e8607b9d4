"""A small Scheme with tail calls, closures, quasiquote, macros and, from one call of `install`, patterns.

`python scheme.py` is a REPL, and `python scheme.py PROGRAM [ARGUMENT...]` runs a file.
"""

from __future__ import annotations

import math
import operator
import sys
from collections import ChainMap
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

from data import NIL, Incomplete, Pair, Symbol, make_list, read, write

import rxlisp.lisp

Scope = ChainMap[str, Any]


@dataclass(eq=False, repr=False)
class Closure:
    parameters: Any
    body: list[Any]
    scope: Scope

    def __call__(self, *arguments: Any) -> Any:
        return evaluate(*self.enter(make_list(*arguments)))

    def __repr__(self) -> str:
        return "#<procedure>"

    def enter(self, arguments: Any) -> tuple[Any, Scope]:
        """The body as one expression, and the scope to evaluate it in."""
        scope, names = self.scope.new_child(), self.parameters
        while isinstance(names, Pair) and isinstance(arguments, Pair):
            scope[names.car.name] = arguments.car
            names, arguments = names.cdr, arguments.cdr
        if isinstance(names, Symbol):
            scope[names.name] = arguments
        elif names != arguments:
            raise TypeError(f"wrong number of arguments for {write(self.parameters)}")
        return make_list(Symbol("begin"), *self.body), scope


@dataclass
class Macro:
    expand: Callable[..., Any]


def evaluate(expression: Any, scope: Scope) -> Any:
    # An expression in tail position goes round this loop, and takes no room on Python's stack.
    while isinstance(expression, Pair):
        match list(expression):
            case Symbol("quote"), datum:
                return datum
            case Symbol("quasiquote"), template:
                return fill(template, scope)
            case Symbol("lambda"), parameters, *body:
                return Closure(parameters, body, scope)
            case Symbol("define" | "define-macro" | "set!" as kind), target, *body:
                return assign(kind, target, body, scope)
            case Symbol("if"), test, yes, *no:
                expression = yes if evaluate(test, scope) is not False else next(iter(no), None)
            case Symbol("begin"), *steps, expression:
                for step in steps:
                    evaluate(step, scope)
            case head, *operands:
                procedure = evaluate(head, scope)
                if isinstance(procedure, Macro):
                    expression = procedure.expand(*operands)
                    continue
                arguments = [evaluate(operand, scope) for operand in operands]
                if not isinstance(procedure, Closure):
                    return procedure(*arguments)
                expression, scope = procedure.enter(make_list(*arguments))
    if isinstance(expression, Symbol):
        return frame_of(expression.name, scope)[expression.name]
    return expression


def frame_of(name: str, scope: Scope) -> Any:
    for frame in scope.maps:
        if name in frame:
            return frame
    raise NameError(f"unbound variable: {name}")


def assign(kind: str, target: Any, body: list[Any], scope: Scope) -> None:
    if isinstance(target, Pair):
        name, value = target.car.name, Closure(target.cdr, body, scope)
    else:
        name, value = target.name, evaluate(body[0], scope)
    frame = frame_of(name, scope) if kind == "set!" else scope
    frame[name] = Macro(value) if kind == "define-macro" else value


def fill(template: Any, scope: Scope, depth: int = 0) -> Any:
    """The value of a quasiquoted template. `depth` counts the quasiquotes entered inside it."""
    match template:
        case Pair(Symbol("unquote"), Pair(expression, _)) if not depth:
            return evaluate(expression, scope)
        case Pair(Pair(Symbol("unquote-splicing"), Pair(expression, _)), rest) if not depth:
            return make_list(*evaluate(expression, scope), tail=fill(rest, scope))
        case Pair(Symbol("quasiquote" | "unquote" | "unquote-splicing" as mark), rest):
            return Pair(template.car, fill(rest, scope, depth + (1 if mark == "quasiquote" else -1)))
        case Pair(first, rest):
            return Pair(fill(first, scope, depth), fill(rest, scope, depth))
    return template


PRIMITIVES: dict[str, Any] = {
    "+": lambda *numbers: sum(numbers),
    "*": lambda *numbers: math.prod(numbers),
    "-": lambda first, *rest: first - sum(rest) if rest else -first,
    "/": lambda *numbers: reduce(operator.truediv, numbers),
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    "equal?": operator.eq,
    "not": lambda value: value is False,
    "cons": Pair,
    "car": lambda pair: pair.car,
    "cdr": lambda pair: pair.cdr,
    "list": make_list,
    "null?": lambda value: value == NIL,
    "pair?": lambda value: isinstance(value, Pair),
    "symbol?": lambda value: isinstance(value, Symbol),
    "string?": lambda value: isinstance(value, str),
    "length": lambda items: sum(1 for _ in items),
    "append": lambda *lists: make_list(*(item for items in lists for item in items)),
    "map": lambda procedure, *lists: make_list(*map(procedure, *lists)),
    "apply": lambda procedure, arguments: procedure(*arguments),
    "string-append": lambda *strings: "".join(strings),
    "string->number": lambda text: read(text)[0],
    "number->string": str,
    "display": lambda value: print(value if isinstance(value, str) else write(value), end=""),
    "newline": print,
    "read-file": lambda path: Path(path).read_text(encoding="utf-8"),
    "command-line": lambda: make_list(*sys.argv[1:]),
}


def run(text: str, scope: Scope) -> Any:
    """Evaluates each expression in the text, and gives the value of the last."""
    return evaluate(make_list(Symbol("begin"), None, *read(text)), scope)


def global_scope() -> Scope:
    scope = Scope(dict(PRIMITIVES))
    rxlisp.lisp.install(scope, symbol=Symbol, pair=Pair, nil=NIL)
    run(Path(__file__).with_name("prelude.scm").read_text(encoding="utf-8"), scope)
    return scope


def repl(scope: Scope) -> None:
    text = ""
    while True:
        try:
            text += input(("... " if text else "> ") if sys.stdin.isatty() else "") + "\n"
            if (value := run(text, scope)) is not None:
                print(write(value))
        except Incomplete:
            continue
        except EOFError:
            return
        except (Exception, KeyboardInterrupt) as error:
            print(f"error: {str(error) or 'interrupted'}", file=sys.stderr)
        text = ""


def main() -> None:
    if len(sys.argv) == 1:
        return repl(global_scope())
    try:
        run(Path(sys.argv[1]).read_text(encoding="utf-8"), global_scope())
    except Exception as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
