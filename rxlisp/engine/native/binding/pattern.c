/* Pattern. What is not here is inherited from PatternBase in api/classes.py. */
#include "binding/objects.h"

PyTypeObject *pattern_type;

/* Takes over the reference to `items`, which may be NULL after an error. */
static PyObject *as_tuple(PyObject *items)
{
    PyObject *tuple = items ? PySequence_Tuple(items) : NULL;
    Py_XDECREF(items);
    return tuple;
}

PyObject *pattern_new(PyObject *stages, PyObject *origin, bool holds_user_objects)
{
    Pattern *pattern = (Pattern *)PyType_GenericAlloc(pattern_type, 0);
    if (!pattern)
        return NULL;
    HAPPENS_AFTER(pattern); /* the last use of this memory, which Python's allocator orders */
    pattern->origin = Py_NewRef(origin);
    PyObject *binary = NULL;
    if (engine_load(&pattern->engine, stages) && (pattern->names = attribute(stages, "names")) &&
        (PyDict_CheckExact(pattern->names) || invalid("its names are not a dict")) &&
        (pattern->templates = PyDict_New()) &&
        (pattern->name_of_group = as_tuple(attribute(stages, "group_names"))) &&
        (binary = attribute(stages, "binary"))) {
        pattern->groups = pattern->engine.groups;
        pattern->holds_user_objects = holds_user_objects || pattern->engine.calls_host;
        pattern->binary = PyObject_IsTrue(binary) > 0;
        Py_DECREF(binary);
        HAPPENS_BEFORE(&pattern->groups); /* any use, which Python orders by the way that it passes it on */
        return (PyObject *)pattern;
    }
    Py_DECREF(pattern);
    return NULL;
}

static void pattern_dealloc(Pattern *pattern)
{
    PyTypeObject *type = Py_TYPE(pattern);
    HAPPENS_AFTER(&pattern->engine.stages);
    PyObject_GC_UnTrack(pattern);
    if (pattern->weak_references)
        PyObject_ClearWeakRefs((PyObject *)pattern);
    if (type == pattern_type)
        engine_free(&pattern->engine);
    if (pattern->spare_match)
        PyObject_GC_Del(pattern->spare_match);
    Py_XDECREF(pattern->origin);
    Py_XDECREF(pattern->names);
    Py_XDECREF(pattern->name_of_group);
    Py_XDECREF(pattern->templates);
    for (int i = 0; i < PROPERTY_COUNT; i++)
        Py_XDECREF(pattern->remembered[i]);
    HAPPENS_BEFORE(pattern);
    PyObject_GC_Del(pattern);
    Py_DECREF(type);
}

static int pattern_traverse(Pattern *pattern, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE(pattern));
    for (int i = 0; i < PROPERTY_COUNT; i++)
        Py_VISIT(pattern->remembered[i]);
    Py_VISIT(pattern->origin);
    Py_VISIT(pattern->engine.stages);
    Py_VISIT(pattern->engine.keep);
    return 0;
}

static PyObject *ask_base(Pattern *pattern, PatternProperty property)
{
    static const char *const names[PROPERTY_COUNT] = {"pattern",   "flags",          "groupindex",
                                                      "_key",      "_pattern_class", "_match_class",
                                                      "_recorder", "_flat_layout"};
    PyObject *descriptor = attribute((PyObject *)pattern_type->tp_base, names[property]);
    PyObject *value = descriptor ? PyObject_CallMethod(descriptor, "__get__", "(O)", pattern) : NULL;
    Py_XDECREF(descriptor);
    return value;
}

PyObject *pattern_property(Pattern *pattern, PatternProperty property)
{
    PyObject *value, **remembered = &pattern->remembered[property];
    HAPPENS_AFTER(&pattern->groups);
    BEGIN_EXCLUSIVE(pattern);
    value = Py_XNewRef(*remembered);
    END_EXCLUSIVE(pattern);
    if (value || !(value = ask_base(pattern, property)))
        return value;
    BEGIN_EXCLUSIVE(pattern);
    if (!*remembered) /* another thread may have filled it while Python ran */
        *remembered = Py_NewRef(value);
    END_EXCLUSIVE(pattern);
    return value;
}

static PyObject *get_property(Pattern *pattern, void *property)
{
    return pattern_property(pattern, (PatternProperty)(uintptr_t)property);
}

static Py_hash_t pattern_hash(Pattern *pattern)
{
    PyObject *key = pattern_property(pattern, ITS_KEY);
    Py_hash_t hash = key ? PyObject_Hash(key) : -1;
    Py_XDECREF(key);
    return hash;
}

static PyObject *pattern_compare(Pattern *pattern, PyObject *other, int operation)
{
    if ((operation != Py_EQ && operation != Py_NE) || !PyObject_TypeCheck(other, pattern_type))
        Py_RETURN_NOTIMPLEMENTED;
    if ((PyObject *)pattern == other)
        return PyBool_FromLong(operation == Py_EQ);
    PyObject *key = pattern_property(pattern, ITS_KEY);
    PyObject *other_key = key ? pattern_property((Pattern *)other, ITS_KEY) : NULL;
    PyObject *answer = other_key ? PyObject_RichCompare(key, other_key, operation) : NULL;
    Py_XDECREF(key);
    Py_XDECREF(other_key);
    return answer;
}

/* The plan, if this call can be judged by a glance: it has a plain text of the right kind, and at most a
   position within it. Every other call, wrong ones included, goes the long way. */
ALWAYS_INLINE Plan *plan_for_a_glance(Pattern *pattern, ARGUMENTS, Text *text, Index *start)
{
    if (keywords || count < 1 || count > 2)
        return NULL;
    PyObject *string = args[0];
    HAPPENS_AFTER(&pattern->groups);
    if (pattern->binary && PyBytes_CheckExact(string))
        *text = (Text){PyBytes_AS_STRING(string), PyBytes_GET_SIZE(string), 1};
    else if (!pattern->binary && PyUnicode_CheckExact(string) && PyUnicode_IS_COMPACT(string))
        *text = (Text){PyUnicode_DATA(string), PyUnicode_GET_LENGTH(string), PyUnicode_KIND(string)};
    else
        return NULL;
    int overflow;
    *start = count == 1 ? 0 : PyLong_CheckExact(args[1]) ? PyLong_AsLongAndOverflow(args[1], &overflow) : -1;
    return 0 <= *start && *start <= text->end ? shared_load(pattern->engine.plans + (text->width > 1)) : NULL;
}

ALWAYS_INLINE PyObject *first_match(Pattern *pattern, const char *function, Goal goal, ARGUMENTS)
{
    Text text;
    Index start;
    Plan *plan = plan_for_a_glance(pattern, args, count, keywords, &text, &start);
    if (plan && is_hopeless(plan, &text, start, goal)) {
        HAPPENS_BEFORE(&pattern->engine.stages);
        Py_RETURN_NONE;
    }
    Call call;
    if (!call_open_method(&call, pattern, function, args, count, keywords))
        return NULL;
    call.search.has_hope = plan != NULL;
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

#define OVERRIDABLE(method, function)                                                                      \
    static PyObject *method##_method(Pattern *pattern, ARGUMENTS)                                          \
    {                                                                                                      \
        return Py_IS_TYPE(pattern, pattern_type) ? function(pattern, args, count, keywords)                \
                                                 : call_override(pattern, #method, args, count, keywords); \
    }

OVERRIDABLE(search, pattern_search)
OVERRIDABLE(match, pattern_match)
OVERRIDABLE(fullmatch, pattern_fullmatch)
OVERRIDABLE(finditer, pattern_scanner)
OVERRIDABLE(scanner, pattern_scanner)
OVERRIDABLE(findall, pattern_findall)
OVERRIDABLE(split, pattern_split)
OVERRIDABLE(sub, pattern_sub)
OVERRIDABLE(subn, pattern_subn)
OVERRIDABLE(_count, pattern_count)
OVERRIDABLE(_steps, pattern_steps)
OVERRIDABLE(_follow, pattern_follow)

#define FLAGS (METH_FASTCALL | METH_KEYWORDS)
#define IN_TEXT "($self, /, string, pos=0, endpos=sys.maxsize, *, timeout=None)\n--\n\n"
#define REPLACING "($self, /, repl, string, count=0, *, timeout=None)\n--\n\n"

static PyMethodDef methods[] = {
    {"search", METHOD(search_method), FLAGS, "search" IN_TEXT "The first match in the text, or None."},
    {"match", METHOD(match_method), FLAGS, "match" IN_TEXT "The match that starts at `pos`, or None."},
    {"fullmatch", METHOD(fullmatch_method), FLAGS,
     "fullmatch" IN_TEXT "The match of the whole text, or None."},
    {"finditer", METHOD(finditer_method), FLAGS, "finditer" IN_TEXT "Each match in turn."},
    {"scanner", METHOD(scanner_method), FLAGS,
     "scanner" IN_TEXT "An object that goes on from match to match."},
    {"findall", METHOD(findall_method), FLAGS,
     "findall" IN_TEXT "The text of each match, or of its captures."},
    {"split", METHOD(split_method), FLAGS,
     "split($self, /, string, maxsplit=0, *, timeout=None)\n--\n\nThe pieces between matches, and the "
     "captures."},
    {"sub", METHOD(sub_method), FLAGS, "sub" REPLACING "The text with each match replaced."},
    {"subn", METHOD(subn_method), FLAGS, "subn" REPLACING "As `sub`, with the number of replacements."},
    {"_count", METHOD(_count_method), FLAGS, NULL},
    {"_steps", METHOD(_steps_method), FLAGS, NULL},
    {"_follow", METHOD(_follow_method), FLAGS, NULL},
    {0},
};

static PyMemberDef members[] = {
    {"groups", T_PYSSIZET, offsetof(Pattern, groups), READONLY, "The number of captures."},
    {"_stages", T_OBJECT, offsetof(Pattern, engine.stages), READONLY, NULL},
    {"_origin", T_OBJECT, offsetof(Pattern, origin), READONLY, NULL},
    {"__weaklistoffset__", T_PYSSIZET, offsetof(Pattern, weak_references), READONLY, NULL},
    {0},
};

static PyGetSetDef properties[] = {
    {"pattern", (getter)get_property, NULL, "What this was compiled from.", (void *)ITS_PATTERN},
    {"flags", (getter)get_property, NULL, "The flags, as in `re`.", (void *)ITS_FLAGS},
    {"groupindex", (getter)get_property, NULL, "The number of each named capture.", (void *)ITS_GROUPINDEX},
    {"__class__", (getter)get_property, NULL, NULL, (void *)ITS_CLASS},
    {"_recorder", (getter)get_property, NULL, NULL, (void *)ITS_RECORDER},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "A compiled pattern. It has every method and attribute of `re.Pattern`.\n\n"
                "Each matching method also takes `timeout`, in seconds, and raises `MatchTimeout` after it."},
    {Py_tp_hash, pattern_hash},
    {Py_tp_richcompare, pattern_compare},
    {Py_tp_getset, properties},
    {Py_tp_dealloc, pattern_dealloc},
    {Py_tp_traverse, pattern_traverse},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {0},
};

PyType_Spec pattern_spec = {"rxlisp.Pattern", sizeof(Pattern), 0, SEALED_TYPE | Py_TPFLAGS_BASETYPE, slots};
