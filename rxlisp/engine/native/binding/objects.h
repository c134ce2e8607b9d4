/* The Python objects: Pattern, Match and the scanner, and the texts that they work on. */
#ifndef RX_OBJECTS_H
#define RX_OBJECTS_H

#include "search.h"

#include <structmember.h>

typedef struct Match Match;

typedef struct {
    PyObject_HEAD
    Engine engine;
    PyObject *origin, *weak_references;
    PyObject *names, *name_of_group; /* Program.names and Tree.names */
    PyObject *templates;             /* the pieces of those used lately */
    Match *spare_match;              /* the memory of one that has died */
    Index groups;
    bool binary;
} Pattern;

struct Match {
    PyObject_VAR_HEAD
    Pattern *pattern;
    PyObject *string;
    Index pos, endpos;
    Index registers[];
};

/* A str, or a buffer that is held at its size until subject_close. */
typedef struct {
    PyObject *string; /* borrowed */
    Text text;
    Py_buffer view; /* its obj is NULL unless it must be released */
} Subject;

/* One call of a matching method. */
typedef struct {
    Subject subject;
    Search search;
    Index pos, endpos;
} Call;

#define SEALED_TYPE (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION)

extern PyTypeObject *pattern_type, *match_type, *scanner_type;
extern PyType_Spec pattern_spec, match_spec, scanner_spec;

/* Only through a host's function or an unusual text can a match or a scanner lead back to itself. */
static inline bool may_be_in_cycle(const Pattern *pattern, PyObject *string)
{
    return pattern->engine.calls_host || !(PyUnicode_CheckExact(string) || PyBytes_CheckExact(string));
}

/* subject.c */
bool subject_open(Subject *subject, PyObject *string);
PyObject *subject_slice(const Subject *subject, Index start, Index end);

static inline void subject_close(Subject *subject)
{
    if (subject->view.obj)
        PyBuffer_Release(&subject->view);
}

/* calls.c */
typedef struct {
    const char *function;
    int required, positional; /* the parameters after the positional ones are keywords only */
    const char *names[5];
} Signature;

#define ARGUMENTS PyObject *const *args, Py_ssize_t count, PyObject *keywords
#define METHOD(function) (PyCFunction)(void (*)(void))(function)

/* Fills `values`, which must start as NULLs, in the order of the names. */
bool read_arguments(const Signature *signature, ARGUMENTS, PyObject **values);
bool read_index(PyObject *value, Index *index); /* NULL leaves the index as it is */

/* Any of `pos`, `endpos` and `timeout` may be NULL. */
bool call_open(Call *call, Pattern *pattern, PyObject *string, PyObject *pos, PyObject *endpos,
               PyObject *timeout);
bool call_open_method(Call *call, Pattern *pattern, const char *function, ARGUMENTS);
Index call_run(Call *call, Goal goal, Index most);
void call_close(Call *call);

/* match.c */
PyObject *match_new(Pattern *pattern, const Call *call, const Index *registers);
PyObject *next_match(Pattern *pattern, Call *call, Goal goal); /* None if there is none */
bool read_reference(const Pattern *pattern, PyObject *value, Index *reference);
const Index *span_of(const Pattern *pattern, const Index *registers, Index reference);
PyObject *captured_text(const Subject *subject, const Index *span, PyObject *unset);
PyObject *captured_texts(const Pattern *pattern, const Subject *subject, const Index *registers,
                         PyObject *unset);

/* pattern.c, scanner.c, lists.c and substitute.c */
PyObject *pattern_new(PyObject *stages, PyObject *origin);
PyObject *pattern_scanner(Pattern *pattern, ARGUMENTS);
PyObject *pattern_findall(Pattern *pattern, ARGUMENTS);
PyObject *pattern_split(Pattern *pattern, ARGUMENTS);
PyObject *pattern_sub(Pattern *pattern, ARGUMENTS);
PyObject *pattern_subn(Pattern *pattern, ARGUMENTS);

/* Calls `visit` for up to `most` matches, which are found in batches so that other threads can run meanwhile.
   Returns how many there were, or -1 with an exception set. */
typedef bool Visit(void *visitor, const Index *registers);
Index visit_matches(Call *call, Index most, bool in_batches, Visit *visit, void *visitor);

#endif
