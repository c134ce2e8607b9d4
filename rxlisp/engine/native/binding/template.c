/* Replacement templates. api/template.py parses one into pieces, which its pattern remembers. */
#include "binding/objects.h"

#define MOST_TEMPLATES_KEPT 128

static bool has_backslash(PyObject *template)
{
    if (PyBytes_CheckExact(template))
        return memchr(PyBytes_AS_STRING(template), '\\', PyBytes_GET_SIZE(template)) != NULL;
    return PyUnicode_FindChar(template, '\\', 0, PY_SSIZE_T_MAX, 1) != -1;
}

/* A new reference, taken before another thread can drop the dict's own. */
static PyObject *known_pieces(Pattern *pattern, PyObject *template)
{
#if PY_VERSION_HEX >= 0x030D0000
    PyObject *pieces;
    PyDict_GetItemRef(pattern->templates, template, &pieces);
    return pieces;
#else
    return Py_XNewRef(PyDict_GetItemWithError(pattern->templates, template));
#endif
}

PyObject *template_pieces(Pattern *pattern, PyObject *template, PyObject *timeout)
{
    bool immutable = PyUnicode_CheckExact(template) || PyBytes_CheckExact(template);
    if (immutable && !has_backslash(template))
        return PyObject_Size(template) ? PyTuple_Pack(1, template) : PyTuple_New(0);
    PyObject *pieces = immutable ? known_pieces(pattern, template) : NULL;
    if (pieces || PyErr_Occurred())
        return pieces;
    PyObject *parsed =
        PyObject_CallMethod((PyObject *)pattern, "_template", "OO", template, timeout ? timeout : Py_None);
    pieces = parsed ? PySequence_Tuple(parsed) : NULL;
    Py_XDECREF(parsed);
    if (!pieces || !immutable)
        return pieces;
    if (PyDict_Size(pattern->templates) >= MOST_TEMPLATES_KEPT)
        PyDict_Clear(pattern->templates);
    if (PyDict_SetItem(pattern->templates, template, pieces) < 0)
        Py_CLEAR(pieces);
    return pieces;
}

bool write_template(Output *output, PyObject *pieces, const Pattern *pattern, const Text *text,
                    const Index *registers)
{
    for (Index i = 0; i < PyTuple_GET_SIZE(pieces); i++) {
        PyObject *piece = PyTuple_GET_ITEM(pieces, i);
        Index reference;
        if (!PyLong_CheckExact(piece)) {
            if (!write_object(output, piece))
                return false;
        } else if (!read_reference(pattern, piece, &reference)) {
            return false;
        } else {
            const Index *span = span_of(pattern, registers, reference);
            if (!write_text(output, text, span[0], span[1]))
                return false;
        }
    }
    return keep_pace(output->pace, WORK_OF_A_PIECE * PyTuple_GET_SIZE(pieces));
}
