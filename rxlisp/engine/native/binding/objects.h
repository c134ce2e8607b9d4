/* The Python objects: Pattern, Match and the scanner, and the texts that they work on. */
#ifndef RX_OBJECTS_H
#define RX_OBJECTS_H

#include "search.h"

#include <structmember.h>

/* Without a GIL, these keep other threads off one object. A fork or a wait for a lock lets go of it. */
#ifdef Py_GIL_DISABLED
#define BEGIN_EXCLUSIVE(object)        \
    Py_BEGIN_CRITICAL_SECTION(object); \
    HAPPENS_AFTER(object)
#define END_EXCLUSIVE(object) \
    HAPPENS_BEFORE(object);   \
    Py_END_CRITICAL_SECTION()
#else
#define BEGIN_EXCLUSIVE(object) {
#define END_EXCLUSIVE(object) }
#endif

typedef struct Match Match;

/* Properties of a pattern's Python base class that are asked for only once. */
typedef enum {
    ITS_PATTERN,
    ITS_FLAGS,
    ITS_GROUPINDEX,
    ITS_KEY,
    ITS_CLASS,
    ITS_MATCH_CLASS,
    ITS_RECORDER,
    ITS_FLAT_LAYOUT,
    PROPERTY_COUNT
} PatternProperty;

typedef struct {
    PyObject_HEAD
    Engine engine;
    PyObject *origin, *weak_references;
    PyObject *names, *name_of_group; /* Program.names and Tree.names */
    PyObject *templates;             /* the pieces of those used lately */
    PyObject *remembered[PROPERTY_COUNT];
    Match *spare_match; /* the memory of one that has died; only a GIL makes it safe to share */
    Index groups;
    bool binary, holds_user_objects;
} Pattern;

struct Match {
    PyObject_VAR_HEAD
    Pattern *pattern;
    PyObject *string, *regs; /* `regs` is made on demand */
    Index pos, endpos;
    Index registers[];
};

/* A str, or a buffer that is held at its size until subject_close. */
typedef struct {
    PyObject *string; /* borrowed */
    Text text;
    Py_buffer view; /* its obj is NULL unless it must be released */
} Subject;

/* Work outside the engine, in characters copied. Like the engine's, it stops for timeouts and signals. */
typedef struct {
    Index work;
    double deadline; /* 0 is none */
} Pace;

#define WORK_BETWEEN_CHECKS (1 << 20)
#define WORK_OF_A_PIECE 32

typedef struct {
    Pace *pace;
    bool binary;
    int width;
    char *data;             /* free it with PyMem_RawFree */
    Index length, capacity; /* in characters and in bytes */
} Output;

/* One call of a matching method. */
typedef struct {
    Subject subject;
    Search search;
    Pace pace;
    Index pos, endpos;
} Call;

#define SEALED_TYPE (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION)

extern PyTypeObject *pattern_type, *match_type, *scanner_type;
extern PyType_Spec pattern_spec, match_spec, scanner_spec;

/* Only through the user's own objects can a match or a scanner lead back to itself. */
static inline bool may_be_in_cycle(const Pattern *pattern, PyObject *string)
{
    return pattern->holds_user_objects || !(PyUnicode_CheckExact(string) || PyBytes_CheckExact(string));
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
bool check_pace(Pace *pace);

/* False, with an exception set, if the work has to stop. */
static inline bool keep_pace(Pace *pace, Index work)
{
    return (pace->work += work) < WORK_BETWEEN_CHECKS || check_pace(pace);
}

/* The Python interpreter's objects are of subclasses, whose C fields are empty. They override each method,
   so only an unbound call such as `Pattern.search(pattern, text)` brings one here, to be sent back. */
PyObject *call_override(void *self, const char *method, ARGUMENTS);

/* output.c and template.c. `timeout` may be NULL. */
bool write_text(Output *output, const Text *text, Index start, Index end);
bool write_object(Output *output, PyObject *piece);
PyObject *output_text(const Output *output);
PyObject *template_pieces(Pattern *pattern, PyObject *template, PyObject *timeout);
bool write_template(Output *output, PyObject *pieces, const Pattern *pattern, const Text *text,
                    const Index *registers);

/* match.c */
PyObject *match_new(Pattern *pattern, const Call *call, const Index *registers);
PyObject *next_match(Pattern *pattern, Call *call, Goal goal); /* None if there is none */
bool read_reference(const Pattern *pattern, PyObject *value, Index *reference);
const Index *span_of(const Pattern *pattern, const Index *registers, Index reference);
PyObject *captured_text(const Subject *subject, const Index *span, PyObject *unset, Pace *pace);
PyObject *captured_texts(const Pattern *pattern, const Subject *subject, const Index *registers,
                         PyObject *unset, Pace *pace);

/* history.c and records.c */
typedef struct {
    int64_t tag, position;
} LoggedEvent;

PyObject *pattern_follow(Pattern *pattern, ARGUMENTS);
PyObject *build_record(PyObject *module, PyObject *arguments);
PyObject *flat_record(const Match *match, PyObject *layout);

/* pattern.c, scanner.c, lists.c and substitute.c */
PyObject *pattern_new(PyObject *stages, PyObject *origin, bool holds_user_objects);
PyObject *pattern_property(Pattern *pattern, PatternProperty property);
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
