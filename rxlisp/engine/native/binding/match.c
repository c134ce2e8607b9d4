/* Match. What is not here is inherited from MatchBase in api/classes.py. */
#include "binding/objects.h"

PyTypeObject *match_type;

#define UNLESS_OVERRIDDEN(method, args, count, keywords) \
    if (UNLIKELY(!match->pattern))                       \
    return call_override(match, method, args, count, keywords)

PyObject *match_new(Pattern *pattern, const Call *call, const Index *registers)
{
    Index kept = pattern->engine.kept;
    Match *match = pattern->spare_match;
    if (match) {
        pattern->spare_match = NULL;
        PyObject_InitVar((PyVarObject *)match, match_type, kept);
    } else if (!(match = PyObject_GC_NewVar(Match, match_type, kept))) {
        return NULL;
    }
    match->regs = NULL;
    match->pattern = (Pattern *)Py_NewRef(pattern);
    match->string = Py_NewRef(call->subject.string);
    match->pos = call->pos;
    match->endpos = call->endpos;
    copy_registers(match->registers, registers, kept);
    if (may_be_in_cycle(pattern, match->string))
        PyObject_GC_Track(match);
    return (PyObject *)match;
}

PyObject *next_match(Pattern *pattern, Call *call, Goal goal)
{
    Index found = call_run(call, goal, 1);
    return found < 0 ? NULL : found ? match_new(pattern, call, call->search.found) : Py_NewRef(Py_None);
}

static bool keep_as_spare(Pattern *pattern, Match *match)
{
#ifdef Py_GIL_DISABLED
    pattern = NULL;
#endif
    if (!pattern || pattern->spare_match)
        return false;
    pattern->spare_match = match;
    return true;
}

static void match_dealloc(Match *match)
{
    PyTypeObject *type = Py_TYPE(match);
    Pattern *pattern = match->pattern;
    PyObject_GC_UnTrack(match);
    Py_XDECREF(match->string);
    Py_XDECREF(match->regs);
    if (!keep_as_spare(pattern, match))
        PyObject_GC_Del(match);
    Py_XDECREF(pattern);
    Py_DECREF(type);
}

static int match_traverse(Match *match, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE(match));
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

PyObject *captured_text(const Subject *subject, const Index *span, PyObject *unset, Pace *pace)
{
    if (!keep_pace(pace, WORK_OF_A_PIECE + span[1] - span[0]))
        return NULL;
    return span[0] == UNSET ? Py_NewRef(unset) : subject_slice(subject, span[0], span[1]);
}

PyObject *captured_texts(const Pattern *pattern, const Subject *subject, const Index *registers,
                         PyObject *unset, Pace *pace)
{
    Index count = pattern->groups;
    PyObject *texts = keep_pace(pace, WORK_OF_A_PIECE * count) ? PyTuple_New(count) : NULL;
    const Index *span = registers + start_of(1);
    for (Index i = 0; texts && i < count; i++, span += 2) {
        /* In a lexer nearly all are unset. */
        PyObject *text = span[0] == UNSET ? Py_NewRef(unset) : captured_text(subject, span, unset, pace);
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
    PyObject *text = span[0] == UNSET ? Py_NewRef(unset) : subject_slice(&subject, span[0], span[1]);
    subject_close(&subject);
    return text;
}

static PyObject *match_item(Match *match, PyObject *group)
{
    UNLESS_OVERRIDDEN("__getitem__", &group, 1, NULL);
    return text_of(match, find_span(match, group), Py_None);
}

static PyObject *match_group(Match *match, PyObject *const *groups, Py_ssize_t count)
{
    UNLESS_OVERRIDDEN("group", groups, count, NULL);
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
    UNLESS_OVERRIDDEN("groups", args, count, keywords);
    PyObject *unset = read_default("groups", args, count, keywords);
    Subject subject;
    if (!unset || !subject_open(&subject, match->string))
        return NULL;
    PyObject *texts = captured_texts(match->pattern, &subject, match->registers, unset, &(Pace){0});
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

static PyObject *match_groupdict(Match *match, ARGUMENTS)
{
    UNLESS_OVERRIDDEN("groupdict", args, count, keywords);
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
    UNLESS_OVERRIDDEN("start", args, count, NULL);
    const Index *span = span_argument(match, "start", args, count);
    return span ? PyLong_FromSsize_t(span[0]) : NULL;
}

static PyObject *match_end(Match *match, PyObject *const *args, Py_ssize_t count)
{
    UNLESS_OVERRIDDEN("end", args, count, NULL);
    const Index *span = span_argument(match, "end", args, count);
    return span ? PyLong_FromSsize_t(span[1]) : NULL;
}

static PyObject *pair_of(const Index *span)
{
    PyObject *pair = PyTuple_New(2);
    for (int i = 0; pair && i < 2; i++) {
        PyObject *number = PyLong_FromSsize_t(span[i]);
        if (number)
            PyTuple_SET_ITEM(pair, i, number);
        else
            Py_CLEAR(pair);
    }
    return pair;
}

static PyObject *match_span(Match *match, PyObject *const *args, Py_ssize_t count)
{
    UNLESS_OVERRIDDEN("span", args, count, NULL);
    const Index *span = span_argument(match, "span", args, count);
    return span ? pair_of(span) : NULL;
}

static PyObject *match_expand(Match *match, ARGUMENTS)
{
    UNLESS_OVERRIDDEN("expand", args, count, keywords);
    static const Signature signature = {"expand", 1, 1, {"template"}};
    PyObject *template = NULL, *pieces, *text = NULL;
    if (!read_arguments(&signature, args, count, keywords, &template) ||
        !(pieces = template_pieces(match->pattern, template, NULL)))
        return NULL;
    Subject subject;
    if (subject_open(&subject, match->string)) {
        Output output = {.pace = &(Pace){0}, .binary = match->pattern->binary, .width = subject.text.width};
        if (write_template(&output, pieces, match->pattern, &subject.text, match->registers))
            text = output_text(&output);
        PyMem_RawFree(output.data);
        subject_close(&subject);
    }
    Py_DECREF(pieces);
    return text;
}

static PyObject *match_record(Match *match, ARGUMENTS)
{
    UNLESS_OVERRIDDEN("record", args, count, keywords);
    static const Signature signature = {"record", 0, 0, {"timeout"}};
    PyObject *timeout = NULL; /* only a second run needs it */
    if ((count || keywords) && !read_arguments(&signature, args, count, keywords, &timeout))
        return NULL;
    PyObject *layout = pattern_property(match->pattern, ITS_FLAT_LAYOUT);
    PyObject *record = !layout             ? NULL
                       : layout == Py_None ? call_override(match, "_record", args, count, keywords)
                                           : flat_record(match, layout);
    Py_XDECREF(layout);
    return record;
}

/* The closure of each property is its name, by which a subclass's own is found. */

static PyObject *all_spans(const Match *match)
{
    PyObject *spans = PyTuple_New(match->pattern->groups + 1);
    for (Index i = 0; spans && i <= match->pattern->groups; i++) {
        PyObject *pair = pair_of(match->registers + SPANS + 2 * i);
        if (pair)
            PyTuple_SET_ITEM(spans, i, pair);
        else
            Py_CLEAR(spans);
    }
    return spans;
}

static PyObject *match_regs(Match *match, void *name)
{
    if (!match->pattern)
        return attribute((PyObject *)match, name);
    PyObject *spans;
    BEGIN_EXCLUSIVE(match);
    spans = match->regs ? Py_NewRef(match->regs) : all_spans(match);
    if (!match->regs) /* asked again, since making a tuple can run the collector and so any code */
        match->regs = Py_XNewRef(spans);
    END_EXCLUSIVE(match);
    return spans;
}

static PyObject *match_lastindex(Match *match, void *name)
{
    if (!match->pattern)
        return attribute((PyObject *)match, name);
    Index group = match->registers[LAST_CLOSED];
    return group == UNSET ? Py_NewRef(Py_None) : PyLong_FromSsize_t(group);
}

static PyObject *match_lastgroup(Match *match, void *name)
{
    if (!match->pattern)
        return attribute((PyObject *)match, name);
    Index group = match->registers[LAST_CLOSED];
    PyObject *names = match->pattern->name_of_group;
    return Py_NewRef(group >= 1 && group <= PyTuple_GET_SIZE(names) ? PyTuple_GET_ITEM(names, group - 1)
                                                                    : Py_None);
}

static PyObject *match_began(Match *match, void *name)
{
    return match->pattern ? PyLong_FromSsize_t(match->registers[match->pattern->engine.tree->began])
                          : attribute((PyObject *)match, name);
}

static PyObject *match_class(Match *match, void *name)
{
    return match->pattern ? pattern_property(match->pattern, ITS_MATCH_CLASS)
                          : attribute((PyObject *)match, name);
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
    {"expand", METHOD(match_expand), METH_FASTCALL | METH_KEYWORDS,
     "expand($self, /, template)\n--\n\nThe template filled in, as `sub` does it."},
    {"record", METHOD(match_record), METH_FASTCALL | METH_KEYWORDS,
     "record($self, /, *, timeout=None)\n--\n\nThe named captures as nested dicts and lists."},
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
    {"lastindex", (getter)match_lastindex, NULL, "The number of the last capture to close.", "lastindex"},
    {"lastgroup", (getter)match_lastgroup, NULL, "The name of the last capture to close.", "lastgroup"},
    {"regs", (getter)match_regs, NULL, "The span of the match and of each capture.", "regs"},
    {"_began", (getter)match_began, NULL, NULL, "_began"},
    {"__class__", (getter)match_class, NULL, NULL, "__class__"},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "One match of a `Pattern`. It has every method and attribute of `re.Match`."},
    {Py_tp_dealloc, match_dealloc},
    {Py_tp_traverse, match_traverse},
    {Py_mp_subscript, match_item},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {Py_tp_getset, properties},
    {0},
};

PyType_Spec match_spec = {"rxlisp.Match", sizeof(Match), sizeof(Index), SEALED_TYPE | Py_TPFLAGS_BASETYPE,
                          slots};
