;;; The part of the Scheme that is written in itself.

(define (cadr items) (car (cdr items)))

(define-macro (let bindings . body)
  `((lambda ,(map car bindings) ,@body) ,@(map cadr bindings)))

(define-macro (cond . clauses)
  (if (pair? clauses)
      `(if ,(car (car clauses)) (begin ,@(cdr (car clauses))) (cond ,@(cdr clauses)))))
(define else #t)

(define-macro (and . tests)
  (cond ((null? tests) #t)
        ((null? (cdr tests)) (car tests))
        (else `(if ,(car tests) (and ,@(cdr tests)) #f))))

;; The other tests wait in a closure made outside `value`, which therefore cannot hide a caller's name.
(define-macro (or . tests)
  (if (null? tests)
      #f
      `((lambda (value others) (if value value (others)))
        ,(car tests)
        (lambda () (or ,@(cdr tests))))))

(define (for-each procedure items)
  (if (pair? items)
      (begin (procedure (car items))
             (for-each procedure (cdr items)))))

(define (assoc key pairs)
  (cond ((null? pairs) #f)
        ((equal? key (car (car pairs))) (car pairs))
        (else (assoc key (cdr pairs)))))
