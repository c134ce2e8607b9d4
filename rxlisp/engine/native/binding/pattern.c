/* Pattern. What is not here is inherited from the class in api/pattern.py. */
#include "binding/objects.h"

PyTypeObject *pattern_type;

static PyObject *attribute_of_attribute(PyObject *owner, const char *outer, const char *inner)
{
    PyObject *middle = attribute(owner, outer);
    PyObject *value = middle ? attribute(middle, inner) : NULL;
    Py_XDECREF(middle);
    return value;
}

PyObject *pattern_new(PyObject *stages, PyObject *origin)
{
    Pattern *pattern = (Pattern *)PyType_GenericAlloc(pattern_type, 0);
    if (!pattern)
        return NULL;
    pattern->origin = Py_NewRef(origin);
    PyObject *binary = NULL;
    if (engine_load(&pattern->engine, stages) &&
        (pattern->names = attribute(stages, "names")) &&
        (PyDict_CheckExact(pattern->names) || invalid("its names are not a dict")) &&
        (pattern->templates = PyDict_New()) &&
        (pattern->name_of_group = attribute_of_attribute(stages, "tree", "names")) &&
        (binary = attribute_of_attribute(stages, "tree", "binary"))) {
        pattern->groups = pattern->engine.groups;
        pattern->binary = PyObject_IsTrue(binary) > 0;
        Py_DECREF(binary);
        return (PyObject *)pattern;
    }
    Py_DECREF(pattern);
    return NULL;
}

static void pattern_dealloc(Pattern *pattern)
{
    PyObject_GC_UnTrack(pattern);
    if (pattern->weak_references)
        PyObject_ClearWeakRefs((PyObject *)pattern);
    engine_free(&pattern->engine);
    if (pattern->spare_match)
        PyObject_GC_Del(pattern->spare_match);
    Py_XDECREF(pattern->origin);
    Py_XDECREF(pattern->names);
    Py_XDECREF(pattern->name_of_group);
    Py_XDECREF(pattern->templates);
    PyObject_GC_Del(pattern);
    Py_DECREF(pattern_type);
}

static int pattern_traverse(Pattern *pattern, visitproc visit, void *arg)
{
    Py_VISIT(pattern_type);
    Py_VISIT(pattern->origin);
    Py_VISIT(pattern->engine.stages);
    Py_VISIT(pattern->engine.keep);
    return 0;
}

static PyObject *first_match(Pattern *pattern, const char *function, Goal goal, ARGUMENTS)
{
    Call call;
    if (!call_open_method(&call, pattern, function, args, count, keywords))
        return NULL;
    PyObject *match = next_match(pattern, &call, goal);
    call_close(&call);
    return match;
}

static PyObject *pattern_search(Pattern *pattern, ARGUMENTS)
{
    return first_match(pattern, "search", ANYWHERE, args, count, keywords);
}

static PyObject *pattern_match(Pattern *pattern, ARGUMENTS)
{
    return first_match(pattern, "match", AT_START, args, count, keywords);
}

static PyObject *pattern_fullmatch(Pattern *pattern, ARGUMENTS)
{
    return first_match(pattern, "fullmatch", WHOLE_TEXT, args, count, keywords);
}

static PyObject *pattern_count(Pattern *pattern, ARGUMENTS)
{
    Call call;
    if (!call_open_method(&call, pattern, "_count", args, count, keywords))
        return NULL;
    Index found = call_run(&call, ENDS_ONLY, UNBOUNDED);
    call_close(&call);
    return found < 0 ? NULL : PyLong_FromSsize_t(found);
}

static PyObject *pattern_steps(Pattern *pattern, ARGUMENTS)
{
    Call call;
    if (!call_open_method(&call, pattern, "_steps", args, count, keywords))
        return NULL;
    Index found;
    while ((found = call_run(&call, ANYWHERE, 1)) > 0)
        continue;
    call_close(&call);
    return found < 0 ? NULL : PyLong_FromSsize_t(WORK_DONE(&call.search));
}

#define FLAGS (METH_FASTCALL | METH_KEYWORDS)
#define IN_TEXT "($self, /, string, pos=0, endpos=sys.maxsize, *, timeout=None)\n--\n\n"
#define REPLACING "($self, /, repl, string, count=0, *, timeout=None)\n--\n\n"

static PyMethodDef methods[] = {
    {"search", METHOD(pattern_search), FLAGS, "search" IN_TEXT "The first match in the text, or None."},
    {"match", METHOD(pattern_match), FLAGS, "match" IN_TEXT "The match that starts at `pos`, or None."},
    {"fullmatch", METHOD(pattern_fullmatch), FLAGS,
     "fullmatch" IN_TEXT "The match of the whole text, or None."},
    {"finditer", METHOD(pattern_scanner), FLAGS, "finditer" IN_TEXT "Each match in turn."},
    {"scanner", METHOD(pattern_scanner), FLAGS,
     "scanner" IN_TEXT "An object that goes on from match to match."},
    {"findall", METHOD(pattern_findall), FLAGS,
     "findall" IN_TEXT "The text of each match, or of its captures."},
    {"split", METHOD(pattern_split), FLAGS,
     "split($self, /, string, maxsplit=0, *, timeout=None)\n--\n\nThe pieces between matches, and the "
     "captures."},
    {"sub", METHOD(pattern_sub), FLAGS, "sub" REPLACING "The text with each match replaced."},
    {"subn", METHOD(pattern_subn), FLAGS, "subn" REPLACING "As `sub`, with the number of replacements."},
    {"_count", METHOD(pattern_count), FLAGS, NULL},
    {"_steps", METHOD(pattern_steps), FLAGS, NULL},
    {0},
};

static PyMemberDef members[] = {
    {"groups", T_PYSSIZET, offsetof(Pattern, groups), READONLY, "The number of captures."},
    {"_stages", T_OBJECT, offsetof(Pattern, engine.stages), READONLY, NULL},
    {"_origin", T_OBJECT, offsetof(Pattern, origin), READONLY, NULL},
    {"__weaklistoffset__", T_PYSSIZET, offsetof(Pattern, weak_references), READONLY, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_dealloc, pattern_dealloc},
    {Py_tp_traverse, pattern_traverse},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {0},
};

PyType_Spec pattern_spec = {"rxlisp.Pattern", sizeof(Pattern), 0, SEALED_TYPE, slots};
