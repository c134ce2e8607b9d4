"""Reads the self-contained `rx` forms in Emacs's own sources, and compares each with Emacs.

python -m tests.dialects.emacs.sources     (needs Debian's emacs-el)
"""

import subprocess
import sys
from base64 import b64decode
from collections import Counter
from contextlib import suppress
from random import Random

from rxlisp import PatternError, dialects, oracles
from rxlisp.api.environment import pattern_of
from rxlisp.oracles.process import find_program
from rxlisp.tree import nodes
from rxlisp.tree.classes import resolve
from rxlisp.tree.modes import Modes
from tests.dialects.emacs.differential import compare_read, difference, matches, read

# A form is self-contained if a bare Emacs can translate it without running any code. It is printed as it
# stands in its file, so that the dialect meets the real comments and escapes.
COLLECT = r"""(progn
  (require 'rx)
  (defun rx--expand-eval (_) (error "Not self-contained"))
  (dolist (file (directory-files-recursively (file-name-directory (locate-library "subr")) "\\.el\\.gz\\'"))
    (with-temp-buffer
      (let ((inhibit-message t)) (insert-file-contents file))
      (set-syntax-table emacs-lisp-mode-syntax-table)
      (while (re-search-forward "(rx[ \t\n(]" nil t)
        (let ((start (match-beginning 0)))
          (save-excursion
            (unless (nth 8 (syntax-ppss start))
              (goto-char start)
              (when (ignore-errors (rx-to-string (cons 'seq (cdr (read (current-buffer))))))
                (princ (base64-encode-string
                         (encode-coding-string (buffer-substring start (point)) 'utf-8) t))
                (terpri)))))))))"""


def forms():
    command = [find_program("emacs"), "-Q", "--batch", "--eval", COLLECT]
    lines = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
    return [b64decode(line).decode(errors="replace") for line in lines]


def sample(node, random):
    """A text that `node` is likely to match."""
    match node:
        case nodes.Text(text):
            return text
        case nodes.CharClass():
            chars = resolve(node, Modes())
            likely = [char for char in "ab Z09_-./:\t\né" if ord(char) in chars]
            return random.choice(likely or [chr(code) for code in chars.edges[:1]] or [""])
        case nodes.Alt(items):
            return sample(random.choice(items), random) if items else ""
        case nodes.Repeat(fewest, most, _, body):
            return "".join(sample(body, random) for _ in range(random.randint(fewest, most or fewest + 2)))
        case nodes.Use():
            return ""
    return "".join(sample(child, random) for child in node.children)


def texts_for(tree, random):
    whole = [sample(tree.root, random) for _ in range(8)]
    cuts = [(text, random.randint(0, len(text))) for text in whole]
    changed = [text[:at] + random.choice(["", " ", "x", "\n", "_"]) + text[at + 1 :] for text, at in cuts]
    return [*whole, *changed, *(f"a {text} b" for text in whole[:3]), whole[0].swapcase()]


def check(form):
    """Whether it is read, and any difference: as it is read, and as it is written back in each dialect."""
    try:
        tree = read(form, "rx", "")
    except PatternError as error:
        return f"refused: {error.msg[:60]}", None
    texts = texts_for(tree, Random(form))
    found = compare_read("rx", form, "", texts)[1] or compare_read("rx", form, "i", texts)[1]
    for dialect in ("rx", "emacs"):
        with suppress(PatternError):
            theirs = oracles.run(dialect, *dialects.write(tree, dialect), texts)
            found = found or difference(matches(pattern_of(tree), texts), theirs, texts)
    return "read", found and f"{form}: {found}"


def survey():
    outcomes = [check(form) for form in forms()]
    return Counter(outcome for outcome, _ in outcomes), [found for _, found in outcomes if found]


if __name__ == "__main__":
    counts, differences = survey()
    print(*differences, *[f"{count:6} {outcome}" for outcome, count in counts.most_common()], sep="\n")
    print(f"{counts['read'] / counts.total():.1%} of {counts.total()} are read; {len(differences)} differ")
    sys.exit(bool(differences))
