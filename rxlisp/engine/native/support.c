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
    PyErr_Format(PyExc_ValueError, "invalid program: %s", what);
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

uint32_t *read_numbers_attribute(PyObject *owner, const char *name, Index highest, Index *count)
{
    PyObject *value = attribute(owner, name);
    PyObject *items = value ? PySequence_Tuple(value) : NULL;
    Py_XDECREF(value);
    if (!items)
        return NULL;
    *count = PyTuple_GET_SIZE(items);
    uint32_t *numbers = PyMem_RawMalloc(*count * sizeof *numbers);
    if (!numbers)
        PyErr_NoMemory();
    for (Index i = 0, number; numbers && i < *count; i++) {
        if (read_number(PyTuple_GET_ITEM(items, i), 0, highest, &number)) {
            numbers[i] = (uint32_t)number;
        } else {
            PyMem_RawFree(numbers);
            numbers = NULL;
        }
    }
    Py_DECREF(items);
    return numbers;
}

static const char SET_CAPSULE[] = "rxlisp.CharSet";

static void free_set(PyObject *capsule)
{
    PyMem_RawFree(PyCapsule_GetPointer(capsule, SET_CAPSULE));
}

static PyObject *make_set(PyObject *chars)
{
    Index count;
    uint32_t *edges = read_numbers_attribute(chars, "edges", 0x110000, &count);
    if (!edges)
        return NULL;
    bool sorted = count % 2 == 0;
    for (Index i = 1; i < count; i++)
        sorted &= edges[i - 1] < edges[i];
    PyObject *capsule = NULL;
    CharSet *set = NULL;
    if (!sorted) {
        invalid("the edges of a set are out of order");
    } else if (!(set = PyMem_RawMalloc(set_size(count)))) {
        PyErr_NoMemory();
    } else {
        set->edge_count = count;
        memcpy(set->edges, edges, count * sizeof *edges);
        set_finish(set);
        if (!(capsule = PyCapsule_New(set, SET_CAPSULE, free_set)))
            PyMem_RawFree(set);
    }
    PyMem_RawFree(edges);
    return capsule;
}

const CharSet *read_set(PyObject *chars, PyObject *keep)
{
    static PyObject *native;
    if (!native && !(native = PyUnicode_InternFromString("native")))
        return NULL;
    PyObject *capsule = PyObject_GetAttr(chars, native);
    if (capsule == Py_None) {
        Py_SETREF(capsule, make_set(chars));
        if (capsule && PyObject_SetAttr(chars, native, capsule) < 0)
            Py_CLEAR(capsule);
    }
    const CharSet *set = NULL;
    if (capsule && PyList_Append(keep, capsule) == 0)
        set = PyCapsule_GetPointer(capsule, SET_CAPSULE);
    Py_XDECREF(capsule);
    return set;
}
