"""Prints rxlisp/chars/emacs.txt, by asking the Emacs on PATH about every character."""

import subprocess
from itertools import pairwise

from rxlisp.chars.charset import CharSet

SYNTAX = {"word": "w", "symbol": "_", "punctuation": ".", "whitespace": "-"}
SYNTAX |= {"open-parenthesis": "(", "close-parenthesis": ")"}
CATEGORIES = {"combining": "^", "chinese": "C", "hiragana": "H", "katakana": "K"}
REGEXES = {name: rf"\\s{code}" for name, code in SYNTAX.items()}
REGEXES |= {name: f"[[:{name}:]]" for name in ("upper", "lower")}
REGEXES |= {f"category-{name}": rf"\\c{code}" for name, code in CATEGORIES.items()}

# Prints the version, then a name and the first and last of a range on each line.
PROGRAM = r"""(with-temp-buffer
  (princ (format "%s\n" emacs-version))
  (dotimes (code #x110000) (insert code))
  (setq case-fold-search nil)
  (dolist (class '(CLASSES))
    (goto-char 1)
    (while (re-search-forward (concat (cdr class) "\\{1,9000\\}") nil t)
      (princ (format "%s %d %d\n" (car class) (- (match-beginning 0) 1) (- (match-end 0) 2)))))
  (map-char-table
    (lambda (key script)
      (princ (format "script-%s %d %d\n" script (or (car-safe key) key) (or (cdr-safe key) key))))
    char-script-table))"""


def main() -> None:
    classes = "".join(f'({name} . "{regex}")' for name, regex in REGEXES.items())
    command = ["emacs", "-Q", "--batch", "--eval", PROGRAM.replace("CLASSES", classes)]
    version, *lines = subprocess.check_output(command, text=True).splitlines()
    ranges: dict[str, list[tuple[int, int]]] = {}
    for name, first, last in map(str.split, lines):
        ranges.setdefault(name, []).append((int(first), int(last)))
    sets = {name: CharSet.from_ranges(pairs) for name, pairs in ranges.items()}
    sets["script-none"] = ~CharSet.union(sets[name] for name in sets if name.startswith("script-"))
    print(f"# Made by scripts/emacs_table.py, from what Emacs {version} matches with its standard tables.")
    print("# A line is a name, and in hex the steps between the code points at which membership flips.")
    print("# Categories and scripts, which decide where words end, hold only their word characters.")
    for name, chars in sets.items():
        edges = (chars & sets["word"] if name.startswith(("category-", "script-")) else chars).edges
        if edges:
            print(f"{name};{' '.join(f'{end - start:x}' for start, end in pairwise((0, *edges)))}")


if __name__ == "__main__":
    main()
