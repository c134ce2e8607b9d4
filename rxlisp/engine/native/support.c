#include "support.h"

bool grow_array(void *array_pointer, Index *capacity, Index needed, size_t item_size)
{
    Index wanted = GREATER(needed, *capacity < 65536 ? 2 * *capacity + 16 : *capacity + *capacity / 4);
    void *array;
    memcpy(&array, array_pointer, sizeof array);
    if ((size_t)wanted > PY_SSIZE_T_MAX / item_size || !(array = PyMem_RawRealloc(array, wanted * item_size)))
        return false;
    memcpy(array_pointer, &array, sizeof array);
    *capacity = wanted;
    return true;
}

bool invalid(const char *what)
{
    PyErr_Format(PyExc_ValueError, "invalid pattern: %s", what);
    return false;
}

/* With a fresh name each time, every lookup would take another place in the cache of type attributes. */
PyObject *attribute(PyObject *owner, const char *name)
{
    PyObject *interned = PyUnicode_InternFromString(name);
    PyObject *value = interned ? PyObject_GetAttr(owner, interned) : NULL;
    Py_XDECREF(interned);
    return value;
}

bool read_number(PyObject *value, Index lowest, Index highest, Index *number)
{
    if (!PyLong_Check(value))
        return invalid("a number is not an int");
    Index read = PyNumber_AsSsize_t(value, NULL);
    *number = LESSER(read, UNBOUNDED);
    return (*number >= lowest && *number <= highest) || invalid("a number is out of range");
}

bool read_number_attribute(PyObject *owner, const char *name, Index lowest, Index highest, Index *number)
{
    PyObject *value = attribute(owner, name);
    bool read = value && read_number(value, lowest, highest, number);
    Py_XDECREF(value);
    return read;
}

static const char SET_CAPSULE[] = "rxlisp.CharSet";

static void free_set(PyObject *capsule)
{
    PyMem_RawFree(PyCapsule_GetPointer(capsule, SET_CAPSULE));
}

static bool read_edges(PyObject *numbers, uint32_t *edges)
{
    for (Index i = 0; i < PyTuple_GET_SIZE(numbers); i++) {
        PyObject *number = PyTuple_GET_ITEM(numbers, i);
        int overflow;
        long edge = PyLong_CheckExact(number) ? PyLong_AsLongAndOverflow(number, &overflow) : -1;
        if (edge < (i ? (long)edges[i - 1] + 1 : 0) || edge > (long)LAST_CODE_POINT + 1)
            return invalid("the edges of a set are out of order");
        edges[i] = (uint32_t)edge;
    }
    return true;
}

static PyObject *set_of_edges(PyObject *numbers)
{
    if (!PyTuple_Check(numbers) || PyTuple_GET_SIZE(numbers) % 2) {
        invalid("the edges of a set are not in pairs");
        return NULL;
    }
    Index count = PyTuple_GET_SIZE(numbers);
    uint32_t *edges = PyMem_RawMalloc(count * sizeof *edges);
    void *memory = edges && read_edges(numbers, edges) ? PyMem_RawMalloc(set_size(edges, count)) : NULL;
    PyObject *capsule = memory ? PyCapsule_New(set_build(memory, edges, count), SET_CAPSULE, free_set) : NULL;
    PyMem_RawFree(edges);
    if (!capsule)
        PyMem_RawFree(memory);
    return capsule || PyErr_Occurred() ? capsule : PyErr_NoMemory();
}

static PyObject *native_name, *edges_name;

bool intern_set_names(void)
{
    return (native_name = PyUnicode_InternFromString("native")) &&
           (edges_name = PyUnicode_InternFromString("edges"));
}

/* Threads that race here each make the tables, and each keeps its own. */
const CharSet *read_set(PyObject *chars, PyObject *keep)
{
    PyObject *capsule = PyObject_GetAttr(chars, native_name);
    if (capsule == Py_None) {
        PyObject *edges = PyObject_GetAttr(chars, edges_name);
        Py_SETREF(capsule, edges ? set_of_edges(edges) : NULL);
        Py_XDECREF(edges);
        HAPPENS_BEFORE(chars);
        if (capsule && PyObject_SetAttr(chars, native_name, capsule) < 0)
            Py_CLEAR(capsule);
    }
    HAPPENS_AFTER(chars);
    const CharSet *set = NULL;
    if (capsule && PyList_Append(keep, capsule) == 0)
        set = PyCapsule_GetPointer(capsule, SET_CAPSULE);
    Py_XDECREF(capsule);
    return set;
}
