#include "binding/regex.h"

#include "engine.h"
#include "regex/reader.h"

static void free_tree(PyObject *capsule)
{
    Arena *arena = PyCapsule_GetContext(capsule);
    arena_free(arena);
    PyMem_RawFree(arena);
}

/* None if the reader gives up. */
static PyObject *capsule_of_tree(Reader *reader)
{
    Arena *arena = PyMem_RawMalloc(sizeof *arena);
    if (!arena)
        return PyErr_NoMemory();
    Tree *tree = read_regex(reader, arena);
    PyObject *capsule = tree ? PyCapsule_New(tree, TREE_CAPSULE, free_tree) : NULL;
    if (capsule) {
        PyCapsule_SetContext(capsule, arena);
        return capsule;
    }
    arena_free(arena);
    PyMem_RawFree(arena);
    return reader->gave_up ? Py_NewRef(Py_None) : NULL;
}

PyObject *read_common_regex(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Reader reader = {0};
    PyObject *flags, *core = NULL, *result = NULL;
    if (!PyArg_ParseTuple(arguments, "OO!O", &reader.regex, &PyLong_Type, &flags, &reader.sets.unicode_row))
        return NULL;
    int overflow; /* gives -1, which has flags that the reader does not know */
    reader.flags = PyLong_AsLongAndOverflow(flags, &overflow);
    if ((reader.name_of_group = PyList_New(0)) && (reader.number_of_name = PyDict_New()) &&
        (core = capsule_of_tree(&reader)))
        result = core == Py_None ? Py_NewRef(core)
                                 : Py_BuildValue("OlNO", core, reader.flags,
                                                 PyList_AsTuple(reader.name_of_group), reader.number_of_name);
    Py_XDECREF(core);
    Py_XDECREF(reader.name_of_group);
    Py_XDECREF(reader.number_of_name);
    return result;
}
