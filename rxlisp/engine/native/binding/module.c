/* The extension module. Only extension.py and api/pattern.py use it. */
#include "binding/objects.h"

PyObject *match_timeout, *checked_ends;

static PyObject *instructions(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing))
{
    return instruction_kinds();
}

static bool derive(PyTypeObject **type, PyType_Spec *spec, PyObject *base)
{
    if (!*type)
        *type = (PyTypeObject *)PyType_FromSpecWithBases(spec, base);
    return *type != NULL;
}

static PyObject *set_up(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *pattern_class, *match_class, *timeout_class, *ends_checker;
    if (!PyArg_ParseTuple(arguments, "OOOO", &pattern_class, &match_class, &timeout_class, &ends_checker) ||
        !derive(&pattern_type, &pattern_spec, pattern_class) ||
        !derive(&match_type, &match_spec, match_class) || !derive(&scanner_type, &scanner_spec, NULL))
        return NULL;
    Py_XSETREF(match_timeout, Py_NewRef(timeout_class));
    Py_XSETREF(checked_ends, Py_NewRef(ends_checker));
    Py_RETURN_NONE;
}

static PyObject *make_pattern(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *stages, *origin;
    if (!checked_ends)
        return PyErr_Format(PyExc_RuntimeError, "set_up has not been called");
    return PyArg_ParseTuple(arguments, "OO", &stages, &origin) ? pattern_new(stages, origin) : NULL;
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
    {"instructions", instructions, METH_NOARGS, "The operand kinds of each instruction."},
    {"set_up", set_up, METH_VARARGS,
     "Derives the types from Pattern and Match; takes MatchTimeout and checked_ends."},
    {"make_pattern", make_pattern, METH_VARARGS, "The Pattern of these Stages and this Origin."},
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
    return PyModule_Create(&definition);
}
