/* Successive matches: what Pattern.scanner and finditer return. */
#include "binding/objects.h"

typedef struct {
    PyObject_HEAD
    Pattern *pattern;
    bool open, running;
    double paused_at;
    Call call; /* while open, the scanner owns a reference to its string */
} Scanner;

PyTypeObject *scanner_type;

PyObject *pattern_scanner(Pattern *pattern, ARGUMENTS)
{
    Scanner *scanner = PyObject_GC_New(Scanner, scanner_type);
    if (!scanner)
        return NULL;
    scanner->pattern = (Pattern *)Py_NewRef(pattern);
    scanner->running = false;
    if (!(scanner->open = call_open_method(&scanner->call, pattern, "finditer", args, count, keywords))) {
        Py_DECREF(scanner);
        return NULL;
    }
    PyObject *string = Py_NewRef(scanner->call.subject.string);
    scanner->paused_at = scanner->call.search.deadline ? seconds_now() : 0;
    if (may_be_in_cycle(pattern, string))
        PyObject_GC_Track(scanner);
    return (PyObject *)scanner;
}

static int scanner_close(Scanner *scanner)
{
    if (scanner->open) {
        scanner->open = false;
        call_close(&scanner->call);
        Py_DECREF(scanner->call.subject.string);
    }
    return 0;
}

static void scanner_dealloc(Scanner *scanner)
{
    PyObject_GC_UnTrack(scanner);
    scanner_close(scanner);
    Py_DECREF(scanner->pattern);
    PyObject_GC_Del(scanner);
    Py_DECREF(scanner_type);
}

static int scanner_traverse(Scanner *scanner, visitproc visit, void *arg)
{
    Py_VISIT(scanner_type);
    Py_VISIT(scanner->pattern);
    if (!scanner->open)
        return 0;
    const Subject *subject = &scanner->call.subject;
    Py_VISIT(subject->string);
    /* The collector would clear a memoryview even while we hold its buffer, and crash when we let go. So our
       hold on one, or on a wrapper of one, is hidden, and keeps it alive until the scanner has gone. */
    if (subject->view.obj == subject->string && !PyMemoryView_Check(subject->string))
        Py_VISIT(subject->view.obj);
    return 0;
}

static PyObject *advance_alone(Scanner *scanner, Goal goal)
{
    Search *search = &scanner->call.search;
    if (!scanner->open)
        Py_RETURN_NONE;
    if (scanner->running) {
        PyErr_SetString(PyExc_ValueError, "regular expression scanner already executing");
        return NULL;
    }
    scanner->running = true;
    HAPPENS_BEFORE(scanner); /* the search may let go of the scanner, and take it again */
    if (search->deadline)    /* the caller's time between matches does not count */
        search->deadline += seconds_now() - scanner->paused_at;
    PyObject *match = next_match(scanner->pattern, &scanner->call, goal);
    search_pause(search);
    if (search->deadline)
        scanner->paused_at = seconds_now();
    HAPPENS_AFTER(scanner);
    scanner->running = false;
    if (match == Py_None)
        scanner_close(scanner);
    return match;
}

/* Threads take turns. One finds the scanner running only if the search has let go, as a long one does. */
static PyObject *advance(Scanner *scanner, Goal goal)
{
    PyObject *match;
    BEGIN_EXCLUSIVE(scanner);
    match = advance_alone(scanner, goal);
    END_EXCLUSIVE(scanner);
    return match;
}

static PyObject *scanner_next(Scanner *scanner)
{
    PyObject *match = advance(scanner, ANYWHERE);
    if (match == Py_None)
        Py_CLEAR(match);
    else if (!match &&
             PyErr_ExceptionMatches(PyExc_StopIteration)) /* it would look like the end of the matches */
        PyErr_SetString(PyExc_RuntimeError, "a callback raised StopIteration");
    return match;
}

static PyObject *scanner_search(Scanner *scanner, PyObject *Py_UNUSED(nothing))
{
    return advance(scanner, ANYWHERE);
}

static PyObject *scanner_match(Scanner *scanner, PyObject *Py_UNUSED(nothing))
{
    return advance(scanner, AT_START);
}

/* The scanners of a PatternSet share one timeout. Each is used by one generator, so by one thread at a time.
 */
static PyObject *scanner_allow(Scanner *scanner, PyObject *timeout)
{
    double seconds = PyFloat_AsDouble(timeout);
    if (seconds == -1 && PyErr_Occurred())
        return NULL;
    scanner->paused_at = seconds_now();
    scanner->call.search.deadline = scanner->paused_at + seconds;
    Py_RETURN_NONE;
}

static PyMethodDef methods[] = {
    {"_allow", METHOD(scanner_allow), METH_O, NULL},
    {"search", METHOD(scanner_search), METH_NOARGS, "The next match, or None."},
    {"match", METHOD(scanner_match), METH_NOARGS, "The match that starts where the last one ended, or None."},
    {0},
};

static PyMemberDef members[] = {{"pattern", T_OBJECT, offsetof(Scanner, pattern), READONLY, NULL}, {0}};

static PyType_Slot slots[] = {
    {Py_tp_dealloc, scanner_dealloc}, {Py_tp_traverse, scanner_traverse},
    {Py_tp_clear, scanner_close},     {Py_tp_iter, PyObject_SelfIter},
    {Py_tp_iternext, scanner_next},   {Py_tp_methods, methods},
    {Py_tp_members, members},         {0},
};

PyType_Spec scanner_spec = {"rxlisp.Scanner", sizeof(Scanner), 0, SEALED_TYPE, slots};
