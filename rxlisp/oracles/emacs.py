"""Emacs's `string-match`, in batch mode, under the standard syntax and case tables."""

from __future__ import annotations

from .process import InlineFlagsEngine, find_program

# It speaks as `InlineFlagsEngine` describes. `translate` gives the regex for what it is sent.
_SERVER = r"""(progn
  (defun from-hex (hex)
    (let ((bytes (mapcar (lambda (at) (string-to-number (substring hex at (+ at 2)) 16))
                         (number-sequence 0 (- (length hex) 2) 2))))
      (string-to-multibyte (decode-coding-string (apply #'unibyte-string bytes) 'utf-8-unix))))
  (defun group-count (regex)
    (string-match (concat "\\`a\\(?:" regex "\\)\\|\\(\\)") "")
    (- (/ (length (match-data)) 2) 2))
  (defun offsets (regex groups text all)
    (let ((at 0) found)
      (while (and at (<= at (length text)) (string-match regex text at))
        (push (vconcat (mapcan (lambda (n) (list (or (match-beginning n) -1) (or (match-end n) -1)))
                               (number-sequence 0 groups)))
              found)
        (setq at (and all (max (match-end 0) (1+ (match-beginning 0))))))
      (vconcat (nreverse found))))
  (defun answer (how flags source &rest texts)
    (let ((case-fold-search (not (equal flags ""))) regex groups)
      (condition-case failure
          (progn
            (string-match (setq regex (string-to-multibyte (translate source))) "")
            (setq groups (group-count regex))
            (when (equal how "whole") (setq regex (concat "\\`\\(?:" regex "\\)\\'")))
            (concat "found " (json-encode (vconcat (mapcar
              (lambda (text) (offsets regex groups text (equal how "all"))) texts)))))
        (error (concat (if groups "failed " "rejected ")
                       (subst-char-in-string ?\n ?\s (error-message-string failure)))))))
  (require 'json)
  (with-temp-buffer
    (let (line)
      (while (setq line (ignore-errors (read-from-minibuffer "")))
        (send-string-to-terminal
          (concat (apply #'answer (mapcar #'from-hex (split-string line ","))) "\n"))))))"""


def start(translate: str = "(defalias 'translate #'identity)") -> InlineFlagsEngine:
    emacs = find_program("emacs", "; Debian's package is emacs-nox")
    return InlineFlagsEngine("Emacs", [emacs, "-Q", "--batch", "--eval", translate, "--eval", _SERVER], "i")
