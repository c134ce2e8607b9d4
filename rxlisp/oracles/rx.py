"""Emacs's `rx`, and then its `string-match`."""

from functools import partial

from . import emacs

# A text holds (rx …), (rx-to-string '…), or the forms that would go inside. No Lisp in it is run.
_TRANSLATE = r"""(progn
  (require 'rx)
  (defun rx--expand-eval (_) (error "Only data is translated"))
  (defun translate (text)
    (let* ((read (read-from-string (concat "(" text "\n)")))
           (forms (car read))
           (only (and (not (cdr forms)) (car forms))))
      (when (or (null forms) (< (cdr read) (+ (length text) 3))) (error "Not an rx form"))
      (when (eq (car-safe only) 'rx-to-string) (setq only (cadr only) forms (list only)))
      (when (memq (car-safe only) '(quote \`)) (setq only (cadr only) forms (list only)))
      (rx-to-string (cons 'seq (if (eq (car-safe only) 'rx) (cdr only) forms)) t))))"""

start = partial(emacs.start, _TRANSLATE)
