/* Match. What is not here is inherited from the class in api/match.py. */
#include "binding/objects.h"

PyTypeObject *match_type;

PyObject *match_new(Pattern *pattern, const Call *call, const Index *registers)
{
    Index kept = pattern->engine.kept;
    Match *match = pattern->spare_match;
    pattern->spare_match = NULL;
    if (match)
        PyObject_InitVar((PyVarObject *)match, match_type, kept);
    else if (!(match = PyObject_GC_NewVar(Match, match_type, kept)))
        return NULL;
    match->pattern = (Pattern *)Py_NewRef(pattern);
    match->string = Py_NewRef(call->subject.string);
    match->pos = call->pos;
    match->endpos = call->endpos;
    for (Index i = LAST_CLOSED; i < kept; i++)
        match->registers[i] = registers[i];
    if (may_be_in_cycle(pattern, match->string))
        PyObject_GC_Track(match);
    return (PyObject *)match;
}

PyObject *next_match(Pattern *pattern, Call *call, Goal goal)
{
    Index found = call_run(call, goal, 1);
    return found < 0 ? NULL : found ? match_new(pattern, call, call->search.found) : Py_NewRef(Py_None);
}

static void match_dealloc(Match *match)
{
    Pattern *pattern = match->pattern;
    PyObject_GC_UnTrack(match);
    Py_DECREF(match->string);
    if (pattern->spare_match)
        PyObject_GC_Del(match);
    else
        pattern->spare_match = match;
    Py_DECREF(pattern);
    Py_DECREF(match_type);
}

static int match_traverse(Match *match, visitproc visit, void *arg)
{
    Py_VISIT(match_type);
    Py_VISIT(match->pattern);
    Py_VISIT(match->string);
    return 0;
}

/* Spans and texts. A reference is as in Program.names. */

const Index *span_of(const Pattern *pattern, const Index *registers, Index reference)
{
    Index group = reference >= 0 ? reference : registers[-reference];
    return registers + SPANS + 2 * (group >= 0 && group <= pattern->groups ? group : 0);
}

PyObject *captured_text(const Subject *subject, const Index *span, PyObject *unset)
{
    return span[0] == UNSET ? Py_NewRef(unset) : subject_slice(subject, span[0], span[1]);
}

PyObject *captured_texts(const Pattern *pattern, const Subject *subject, const Index *registers,
                         PyObject *unset)
{
    PyObject *texts = PyTuple_New(pattern->groups);
    for (Index i = 0; texts && i < pattern->groups; i++) {
        PyObject *text = captured_text(subject, registers + SPANS + 2 + 2 * i, unset);
        if (text)
            PyTuple_SET_ITEM(texts, i, text);
        else
            Py_CLEAR(texts);
    }
    return texts;
}

bool read_reference(const Pattern *pattern, PyObject *value, Index *reference)
{
    return read_number(value, 1 - pattern->engine.kept, pattern->groups, reference);
}

/* The span of a group, by number or by name. */
static const Index *find_span(const Match *match, PyObject *group)
{
    const Pattern *pattern = match->pattern;
    Index reference;
    if (PyLong_CheckExact(group) || PyIndex_Check(group)) {
        reference = PyNumber_AsSsize_t(group, NULL);
        if (reference >= 0 && reference <= pattern->groups)
            return match->registers + SPANS + 2 * reference;
    } else if (PyDict_GET_SIZE(pattern->names)) {
        PyObject *known = PyDict_GetItemWithError(pattern->names, group);
        if (known && read_reference(pattern, known, &reference))
            return span_of(pattern, match->registers, reference);
    }
    if (!PyErr_Occurred())
        PyErr_SetString(PyExc_IndexError, "no such group");
    return NULL;
}

static PyObject *text_of(const Match *match, const Index *span, PyObject *unset)
{
    Subject subject;
    if (!span || !subject_open(&subject, match->string))
        return NULL;
    PyObject *text = captured_text(&subject, span, unset);
    subject_close(&subject);
    return text;
}

static PyObject *match_item(Match *match, PyObject *group)
{
    return text_of(match, find_span(match, group), Py_None);
}

static PyObject *match_group(Match *match, PyObject *const *groups, Py_ssize_t count)
{
    if (count <= 1)
        return count ? match_item(match, groups[0]) : text_of(match, match->registers + SPANS, Py_None);
    PyObject *texts = PyTuple_New(count);
    for (Index i = 0; texts && i < count; i++) {
        PyObject *text = match_item(match, groups[i]);
        if (text)
            PyTuple_SET_ITEM(texts, i, text);
        else
            Py_CLEAR(texts);
    }
    return texts;
}

static PyObject *read_default(const char *function, ARGUMENTS)
{
    Signature signature = {function, 0, 1, {"default"}};
    PyObject *value = NULL;
    if ((count || keywords) && !read_arguments(&signature, args, count, keywords, &value))
        return NULL;
    return value ? value : Py_None;
}

static PyObject *match_groups(Match *match, ARGUMENTS)
{
    PyObject *unset = read_default("groups", args, count, keywords);
    Subject subject;
    if (!unset || !subject_open(&subject, match->string))
        return NULL;
    PyObject *texts = captured_texts(match->pattern, &subject, match->registers, unset);
    subject_close(&subject);
    return texts;
}

static PyObject *referenced_text(const Match *match, PyObject *known, PyObject *unset)
{
    Index reference;
    if (!read_reference(match->pattern, known, &reference))
        return NULL;
    return text_of(match, span_of(match->pattern, match->registers, reference), unset);
}

static PyObject *match_text(Match *match, PyObject *arguments)
{
    PyObject *known, *unset;
    return PyArg_UnpackTuple(arguments, "_text", 2, 2, &known, &unset) ? referenced_text(match, known, unset)
                                                                       : NULL;
}

static PyObject *match_groupdict(Match *match, ARGUMENTS)
{
    PyObject *unset = read_default("groupdict", args, count, keywords), *name, *known;
    PyObject *texts = unset ? PyDict_Copy(match->pattern->names) : NULL;
    for (Py_ssize_t place = 0; texts && PyDict_Next(match->pattern->names, &place, &name, &known);) {
        PyObject *text = referenced_text(match, known, unset);
        if (!text || PyDict_SetItem(texts, name, text) < 0)
            Py_CLEAR(texts);
        Py_XDECREF(text);
    }
    return texts;
}

static const Index *span_argument(const Match *match, const char *function, PyObject *const *args,
                                  Index count)
{
    if (count <= 1)
        return count ? find_span(match, args[0]) : match->registers + SPANS;
    PyErr_Format(PyExc_TypeError, "%s expected at most 1 argument, got %zd", function, count);
    return NULL;
}

static PyObject *match_start(Match *match, PyObject *const *args, Py_ssize_t count)
{
    const Index *span = span_argument(match, "start", args, count);
    return span ? PyLong_FromSsize_t(span[0]) : NULL;
}

static PyObject *match_end(Match *match, PyObject *const *args, Py_ssize_t count)
{
    const Index *span = span_argument(match, "end", args, count);
    return span ? PyLong_FromSsize_t(span[1]) : NULL;
}

static PyObject *match_span(Match *match, PyObject *const *args, Py_ssize_t count)
{
    const Index *span = span_argument(match, "span", args, count);
    PyObject *pair = span ? PyTuple_New(2) : NULL;
    for (int i = 0; pair && i < 2; i++) {
        PyObject *number = PyLong_FromSsize_t(span[i]);
        if (number)
            PyTuple_SET_ITEM(pair, i, number);
        else
            Py_CLEAR(pair);
    }
    return pair;
}

static PyObject *match_lastindex(Match *match, void *Py_UNUSED(closure))
{
    Index group = match->registers[LAST_CLOSED];
    return group == UNSET ? Py_NewRef(Py_None) : PyLong_FromSsize_t(group);
}

static PyObject *match_lastgroup(Match *match, void *Py_UNUSED(closure))
{
    Index group = match->registers[LAST_CLOSED];
    return group == UNSET ? Py_NewRef(Py_None) : PySequence_GetItem(match->pattern->name_of_group, group - 1);
}

static PyMethodDef methods[] = {
    {"group", METHOD(match_group), METH_FASTCALL,
     "group($self, /, *groups)\n--\n\nThe text of the match, of one capture, or a tuple for several."},
    {"groups", METHOD(match_groups), METH_FASTCALL | METH_KEYWORDS,
     "groups($self, /, default=None)\n--\n\nThe text of every capture."},
    {"groupdict", METHOD(match_groupdict), METH_FASTCALL | METH_KEYWORDS,
     "groupdict($self, /, default=None)\n--\n\nThe text of every named capture."},
    {"span", METHOD(match_span), METH_FASTCALL, "span($self, group=0, /)\n--\n\nThe start and the end."},
    {"start", METHOD(match_start), METH_FASTCALL, "start($self, group=0, /)\n--\n\nThe start; -1 if unset."},
    {"end", METHOD(match_end), METH_FASTCALL, "end($self, group=0, /)\n--\n\nThe end; -1 if unset."},
    {"_text", METHOD(match_text), METH_VARARGS, NULL},
    {0},
};

static PyMemberDef members[] = {
    {"re", T_OBJECT, offsetof(Match, pattern), READONLY, "The pattern that made this match."},
    {"string", T_OBJECT, offsetof(Match, string), READONLY, "The text that was searched."},
    {"pos", T_PYSSIZET, offsetof(Match, pos), READONLY, "Where the search began."},
    {"endpos", T_PYSSIZET, offsetof(Match, endpos), READONLY, "Where the search was to stop."},
    {0},
};

static PyGetSetDef properties[] = {
    {"lastindex", (getter)match_lastindex, NULL, "The number of the last capture to close.", NULL},
    {"lastgroup", (getter)match_lastgroup, NULL, "The name of the last capture to close.", NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_dealloc, match_dealloc},
    {Py_tp_traverse, match_traverse},
    {Py_mp_subscript, match_item},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {Py_tp_getset, properties},
    {0},
};

PyType_Spec match_spec = {"rxlisp.Match", sizeof(Match), sizeof(Index), SEALED_TYPE, slots};
