;; Edits main.rx as a person would, and writes what Emacs shows to seen.json.  -*- lexical-binding: t -*-
(require 'eglot)
(require 'json)

(defvar seen nil)
(setq eglot-sync-connect t
      eglot-connect-timeout 60
      eglot-confirm-server-initiated-edits nil)

(defun note (key value)
  (push (cons key value) seen))

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 60)))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "No %s" what))
      (accept-process-output nil 0.05))))

(defun go-to (word)
  (goto-char (point-min))
  (search-forward word)
  (goto-char (match-beginning 0)))

(defun underlined ()
  (flymake-start)
  (mapcar (lambda (each)
            (buffer-substring-no-properties (flymake-diagnostic-beg each) (flymake-diagnostic-end each)))
          (flymake-diagnostics)))

;; A batch has no command loop and is never idle, so what those would do is done here.
(find-file "main.rx")
(run-hooks 'post-command-hook)
(wait-for "diagnostic" #'underlined)
(note 'typo (underlined))
(go-to "yeer")
(replace-match "year")
(eglot--signal-textDocument/didChange)
(wait-for "new diagnostic" (lambda () (string-prefix-p "\"" (or (car (underlined)) ""))))
(note 'failure (underlined))

(go-to "year")
(set-window-buffer nil (current-buffer))
(eglot-hover-eldoc-function (lambda (text &rest _) (note 'hover text)))
(wait-for "hover" (lambda () (assq 'hover seen)))
(note 'completions (all-completions "" (nth 2 (eglot-completion-at-point))))
(note 'outline (seq-filter #'stringp (flatten-tree (eglot-imenu))))
(let ((marker (xref-location-marker (xref-item-location (car (xref-backend-definitions 'eglot "year"))))))
  (with-current-buffer (marker-buffer marker)
    (goto-char marker)
    (note 'definition (list (buffer-name) (thing-at-point 'symbol t)))))

(eglot-rename "annum")
(note 'parts (with-current-buffer "parts.rx" (buffer-string)))
(eglot-format-buffer)
(note 'main (buffer-string))
(eglot-shutdown (eglot-current-server) nil 60)
(let ((coding-system-for-write 'utf-8))
  (write-region (json-encode seen) nil "seen.json"))
