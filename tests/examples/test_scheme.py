import importlib
import subprocess
import sys
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "examples" / "lisp"


@pytest.fixture
def scheme(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    return importlib.import_module("scheme")


def run_script(*arguments, typed=""):
    command = [sys.executable, "scheme.py", *arguments]
    return subprocess.run(command, cwd=FOLDER, input=typed, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("program", "value"),
    [
        ('\'(1 -2.5 1+ "a\\"b" #f (c . d)) ; comment', '(1 -2.5 1+ "a\\"b" #f (c . d))'),
        ("(define (counter n) (lambda () (set! n (+ n 1)) n)) (define c (counter 5)) (c) (c)", "7"),
        ("(define (down n) (cond ((= n 0) 'done) (else (down (- n 1))))) (down 1500)", "done"),
        ("((lambda (a . rest) rest) 1 2 3)", "(2 3)"),
        ("(let ((x 1) (xs '(2 3))) `(,x ,@xs . ,x))", "(1 2 3 . 1)"),
        ("`(a `(b ,(c ,(+ 1 2))))", "(a (quasiquote (b (unquote (c 3)))))"),
        ("(define-macro (unless test . body) `(if ,test #f (begin ,@body))) (unless #f 1 2)", "2"),
        ("(let ((value 3)) (list (or #f value) (and 1 #f (car '())) (if '() 'yes 'no)))", "(3 #f yes)"),
        ('(define sep ",") (rx-split `(seq ,sep (* space)) "a, b,c")', '("a" "b" "c")'),
        ("(assoc 'n (rx-captures (rx-search '(capture n (+ digit)) \"a12\")))", '(n . "12")'),
        ('(rx-replace \'digit (lambda (m) (string-append (rx-group m 0) "!")) "a1b2")', '"a1!b2!"'),
    ],
)
def test_programs(scheme, program, value):
    assert scheme.write(scheme.run(program, scheme.global_scope())) == value


def test_the_repl_joins_lines_and_outlives_errors():
    done = run_script(typed='(define x\n  2)\n(rx-compile \'(repaet "a"))\nnothing\n(list x "a\nb")\n')
    assert done.stdout == '(2 "a\\nb")\n'
    assert '(repaet "a")' in done.stderr and "unbound variable: nothing" in done.stderr


def test_the_report_reads_the_log():
    assert run_script("report.scm", "access.log").stdout.splitlines() == [
        "404 for 198.51.100.7: /old/page",
        "not an entry: -- log rotated --",
        "500 for 203.0.113.5: /orders",
        f"{5120 + 153 + 27} bytes sent",
    ]
