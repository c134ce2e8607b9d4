/* Reading a str or a buffer in place. */
#include "binding/objects.h"

bool subject_open(Subject *subject, PyObject *string)
{
    subject->string = string;
    subject->view.obj = NULL;
    if (PyUnicode_Check(string)) {
#if PY_VERSION_HEX < 0x030C0000
        if (PyUnicode_READY(string) < 0)
            return false;
#endif
        subject->text = (Text){PyUnicode_DATA(string), PyUnicode_GET_LENGTH(string), PyUnicode_KIND(string)};
    } else if (PyBytes_CheckExact(string)) {
        subject->text = (Text){PyBytes_AS_STRING(string), PyBytes_GET_SIZE(string), 1};
    } else if (PyObject_GetBuffer(string, &subject->view, PyBUF_SIMPLE) == 0) {
        subject->text = (Text){subject->view.len ? subject->view.buf : "", subject->view.len, 1};
    } else {
        const char *format = PY_VERSION_HEX >= 0x030B0000
                                 ? "expected string or bytes-like object, got '%.200s'"
                                 : "expected string or bytes-like object";
        PyErr_Format(PyExc_TypeError, format, Py_TYPE(string)->tp_name);
        return false;
    }
    return true;
}

/* A buffer may have shrunk since it was matched, so the slice is cut to fit. */
PyObject *subject_slice(const Subject *subject, Index start, Index end)
{
    PyObject *string = subject->string;
    end = GREATER(0, LESSER(end, subject->text.end));
    start = GREATER(0, LESSER(start, end));
    const char *from = (const char *)subject->text.data + start * subject->text.width;
    if (!PyUnicode_Check(string)) {
        bool whole = PyBytes_CheckExact(string) && end - start == PyBytes_GET_SIZE(string);
        return whole ? Py_NewRef(string) : PyBytes_FromStringAndSize(from, end - start);
    }
    if (!PyUnicode_IS_ASCII(string) || end - start < 2 || end - start == subject->text.end)
        return PyUnicode_Substring(string, start, end);
    PyObject *slice = PyUnicode_New(end - start, 127);
    if (slice)
        memcpy(PyUnicode_1BYTE_DATA(slice), from, end - start);
    return slice;
}
