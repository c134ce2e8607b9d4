/* findall and split. */
#include "binding/objects.h"

typedef struct {
    const Pattern *pattern;
    Call call;
    PyObject *list, *empty;
    Index position; /* the end of the last match */
} Lister;

/* Takes over the reference to `item`, which may be NULL after an error. */
static bool append(Lister *lister, PyObject *item)
{
    bool added = item && PyList_Append(lister->list, item) == 0;
    Py_XDECREF(item);
    return added;
}

static bool add_found(void *visitor, const Index *registers)
{
    Lister *lister = visitor;
    const Subject *subject = &lister->call.subject;
    Pace *pace = &lister->call.pace;
    Index groups = lister->pattern->groups;
    if (groups > 1)
        return append(lister, captured_texts(lister->pattern, subject, registers, lister->empty, pace));
    return append(lister, captured_text(subject, registers + SPANS + 2 * groups, lister->empty, pace));
}

PyObject *pattern_findall(Pattern *pattern, ARGUMENTS)
{
    Lister lister;
    if (!call_open_method(&lister.call, pattern, "findall", args, count, keywords))
        return NULL;
    lister.pattern = pattern;
    lister.empty = subject_slice(&lister.call.subject, 0, 0);
    lister.list = lister.empty ? PyList_New(0) : NULL;
    if (lister.list && visit_matches(&lister.call, UNBOUNDED, true, add_found, &lister) < 0)
        Py_CLEAR(lister.list);
    Py_XDECREF(lister.empty);
    call_close(&lister.call);
    return lister.list;
}

static bool add_piece(void *visitor, const Index *registers)
{
    Lister *lister = visitor;
    const Subject *subject = &lister->call.subject;
    Pace *pace = &lister->call.pace;
    Index before[] = {lister->position, registers[SPANS]};
    bool added = append(lister, captured_text(subject, before, Py_None, pace));
    for (Index group = 1; added && group <= lister->pattern->groups; group++)
        added = append(lister, captured_text(subject, registers + SPANS + 2 * group, Py_None, pace));
    lister->position = registers[SPANS + 1];
    return added;
}

PyObject *pattern_split(Pattern *pattern, ARGUMENTS)
{
    static const Signature signature = {"split", 1, 2, {"string", "maxsplit", "timeout"}};
    PyObject *values[3] = {NULL};
    Index most = 0;
    Lister lister;
    if (!read_arguments(&signature, args, count, keywords, values) || !read_index(values[1], &most) ||
        !call_open(&lister.call, pattern, values[0], NULL, NULL, values[2]))
        return NULL;
    lister.pattern = pattern;
    lister.position = 0;
    lister.list = PyList_New(0);
    if (lister.list && (visit_matches(&lister.call, most ? most : UNBOUNDED, true, add_piece, &lister) < 0 ||
                        !append(&lister, subject_slice(&lister.call.subject, lister.position, UNBOUNDED))))
        Py_CLEAR(lister.list);
    call_close(&lister.call);
    return lister.list;
}
