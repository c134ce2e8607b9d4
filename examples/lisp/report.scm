;;; Reports the failed requests in a web server's log:
;;;   python scheme.py report.scm access.log

;; A pattern is a list, so names and forms are defined with quote and quasiquote.
(rx-define 'field '(+ (not space)))
(rx-define-form 'between
  (lambda (open close) `(seq (lit ,open) (* (not ,close)) (lit ,close))))

;; (columns (name pattern) ...) is a pattern that captures each column of a line.
(define-macro (columns first . rest)
  `(quote (seq (capture ,@first)
               ,@(map (lambda (column) `(seq " " (capture ,@column))) rest))))

;; (with-captures (name ...) match body ...) makes each capture a variable.
(define-macro (with-captures names match . body)
  `(apply (lambda ,names ,@body)
          ((lambda (found) (map (lambda (name) (rx-group found name)) ',names)) ,match)))

(define entry
  (columns (client field)
           (identity field)
           (user field)
           (time (between "[" "]"))
           (request (between "\"" "\""))
           (status (= 3 "%d"))
           (size (or (+ "%d") "-"))))

(define (say . items)
  (for-each display items)
  (newline))

(define bytes-sent 0)

(define (report line)
  (let ((match (rx-match entry line)))
    (if match
        (with-captures (client request status size) match
          (if (rx-match '(+ digit) size)
              (set! bytes-sent (+ bytes-sent (string->number size))))
          (if (rx-match "[45]%d%d" status)
              (say status " for " client ": " (cadr (rx-split " " request)))))
        (say "not an entry: " line))))

(for-each report (rx-all '(+ nonl) (read-file (cadr (command-line)))))
(say bytes-sent " bytes sent")
