/* The extension module. Only extension.py and api/ use it. */
#include "binding/describe.h"
#include "binding/objects.h"
#include "binding/regex.h"
#include "binding/sets.h"
#include "lines/lines.h"

#define INTERFACE 5 /* as in extension.py */

PyObject *match_timeout, *checked_ends;

static bool derive(PyTypeObject **type, PyType_Spec *spec, PyObject *base)
{
    /* A spec may not ask for this flag when its base is a Python class. */
    if (!*type && (*type = (PyTypeObject *)PyType_FromSpecWithBases(spec, base)))
        (*type)->tp_flags |= Py_TPFLAGS_IMMUTABLETYPE;
    return *type != NULL;
}

/* It is called while api/classes.py is imported, so by one thread, and before there is any pattern. */
static PyObject *set_up(PyObject *module, PyObject *arguments)
{
    PyObject *pattern_base, *match_base, *timeout_class, *ends_checker;
    if (!PyArg_ParseTuple(arguments, "OOOO", &pattern_base, &match_base, &timeout_class, &ends_checker) ||
        !derive(&pattern_type, &pattern_spec, pattern_base) ||
        !derive(&match_type, &match_spec, match_base) || !derive(&scanner_type, &scanner_spec, NULL) ||
        PyModule_AddType(module, pattern_type) < 0 || PyModule_AddType(module, match_type) < 0)
        return NULL;
    Py_XSETREF(match_timeout, Py_NewRef(timeout_class));
    Py_XSETREF(checked_ends, Py_NewRef(ends_checker));
    Py_RETURN_NONE;
}

static PyObject *make_pattern(PyObject *Py_UNUSED(module), PyObject *arguments, PyObject *keywords)
{
    static char *names[] = {"", "", "holds_user_objects", NULL};
    PyObject *stages, *origin;
    int holds_user_objects = false;
    if (!checked_ends)
        return PyErr_Format(PyExc_RuntimeError, "set_up has not been called");
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "OO|$p", names, &stages, &origin,
                                     &holds_user_objects))
        return NULL;
    return pattern_new(stages, origin, holds_user_objects);
}

static bool is_subclass(PyObject *candidate, PyTypeObject *base)
{
    PyTypeObject *type = (PyTypeObject *)candidate;
    return PyType_Check(candidate) && type != base && PyType_IsSubtype(type, base);
}

static PyObject *allocate(PyObject *Py_UNUSED(module), PyObject *type)
{
    if (!is_subclass(type, pattern_type) && !is_subclass(type, match_type))
        return PyErr_Format(PyExc_TypeError, "expected a subclass of Pattern or Match");
    return PyType_GenericAlloc((PyTypeObject *)type, 0);
}

static PyObject *use_scans(PyObject *Py_UNUSED(module), PyObject *name)
{
    const Scans *usable[4];
    list_scans(usable);
    for (const Scans **each = usable; *each; each++) {
        if (name == Py_None ||
            (PyUnicode_Check(name) && PyUnicode_CompareWithASCIIString(name, (*each)->name) == 0)) {
            scans = **each;
            return PyUnicode_FromString(scans.name);
        }
    }
    Py_RETURN_NONE;
}

static PyMethodDef functions[] = {
    {"describe", describe, METH_VARARGS, "The plan of these Stages for narrow or wide text, as a dict."},
    {"set_up", set_up, METH_VARARGS,
     "Derives Pattern and Match from their bases; takes MatchTimeout and checked_ends."},
    {"allocate", allocate, METH_O, "An empty instance of a subclass of Pattern or Match."},
    {"make_pattern", METHOD(make_pattern), METH_VARARGS | METH_KEYWORDS,
     "The Pattern of these Stages and this Origin."},
    {"read_common_regex", read_common_regex, METH_VARARGS,
     "Given a regex, flags and a source of Unicode rows: its core, flags, group names and names; or None."},
    {"build_record", build_record, METH_VARARGS, "The record for this layout, text and history."},
    {"make_set_filter", make_set_filter, METH_O,
     "The filter for a tuple of patterns, and how many of them it can rule out."},
    {"filter_set", METHOD(filter_set), METH_FASTCALL,
     "Given a filter, a native pattern of it, a text and a timeout: the indexes of those that may match."},
    {"use_scans", use_scans, METH_O,
     "Switches to these vector loops, or the best; gives their name, or None."},
    {0},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_size = -1,
                                        .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void)
{
    const Scans *usable[4];
    list_scans(usable);
    scans = *usable[0];
    PyObject *module = intern_field_names() && intern_set_names() ? PyModule_Create(&definition) : NULL;
    if (module &&
        (PyModule_AddIntMacro(module, INTERFACE) < 0 || PyModule_AddFunctions(module, line_functions) < 0))
        Py_CLEAR(module);
#ifdef Py_GIL_DISABLED
    if (module && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) < 0)
        Py_CLEAR(module);
#endif
    return module;
}
