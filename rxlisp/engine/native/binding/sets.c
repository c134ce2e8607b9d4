#include "binding/sets.h"

#include "sets/filter.h"

#define CAPSULE "rxlisp.SetFilter"
#define WORK_WITH_GIL (1 << 18)
#define WORK_WITHOUT_GIL (1 << 23)

static void free_filter(PyObject *capsule)
{
    arena_free(&((SetFilter *)PyCapsule_GetPointer(capsule, CAPSULE))->arena);
}

PyObject *make_set_filter(PyObject *Py_UNUSED(module), PyObject *patterns)
{
    if (!PyTuple_Check(patterns))
        return PyErr_Format(PyExc_TypeError, "expected a tuple of patterns");
    Index count = PyTuple_GET_SIZE(patterns);
    const Tree **trees = PyMem_Calloc(count + 1, sizeof *trees);
    for (Index i = 0; trees && i < count; i++) {
        Pattern *pattern = (Pattern *)PyTuple_GET_ITEM(patterns, i);
        if (Py_IS_TYPE(pattern, pattern_type)) {
            HAPPENS_AFTER(&pattern->groups);
            trees[i] = pattern->engine.tree;
        }
    }
    SetFilter *filter = trees ? build_set_filter(trees, count) : NULL;
    PyMem_Free(trees);
    if (!filter)
        return PyErr_NoMemory();
    HAPPENS_BEFORE(filter);
    PyObject *capsule = PyCapsule_New(filter, CAPSULE, free_filter);
    if (!capsule)
        arena_free(&filter->arena);
    return capsule ? Py_BuildValue("Nn", capsule, filter->filtered_count) : NULL;
}

static bool finish_pass(Pass *pass, Pace *pace)
{
    bool goes_on = pass_on(pass, WORK_WITH_GIL);
    while (goes_on) {
        if (!check_pace(pace))
            return false;
        PyThreadState *released = PyEval_SaveThread();
        goes_on = pass_on(pass, WORK_WITHOUT_GIL);
        PyEval_RestoreThread(released);
    }
    return true;
}

static PyObject *rules_that_can_match(const Pass *pass)
{
    PyObject *numbers = PyList_New(0);
    FOR_EACH_BIT (rule, pass->awake, words_for(pass->filter->rule_count)) {
        if (!numbers || !can_match(pass, rule))
            continue;
        PyObject *number = PyLong_FromSize_t(rule);
        if (!number || PyList_Append(numbers, number) < 0)
            Py_CLEAR(numbers);
        Py_XDECREF(number);
    }
    return numbers;
}

PyObject *filter_set(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count)
{
    if (count != 4 || !Py_IS_TYPE(args[1], pattern_type))
        return PyErr_Format(PyExc_TypeError, "expected a filter, a native pattern, a text and a timeout");
    const SetFilter *filter = PyCapsule_GetPointer(args[0], CAPSULE);
    Call call;
    if (!filter || !call_open(&call, (Pattern *)args[1], args[2], NULL, NULL, args[3]))
        return NULL;
    HAPPENS_AFTER(filter);
    size_t rule_words = words_for(filter->rule_count);
    uint64_t *bits = PyMem_Calloc(rule_words + words_for(filter->literal_count), sizeof *bits);
    PyObject *numbers = bits ? NULL : PyErr_NoMemory();
    if (bits) {
        memcpy(bits, filter->unfiltered, rule_words * sizeof *bits);
        Pass pass = {.filter = filter, .text = &call.search.text, .found = bits + rule_words, .awake = bits};
        numbers = finish_pass(&pass, &call.pace) ? rules_that_can_match(&pass) : NULL;
    }
    PyMem_Free(bits);
    call_close(&call);
    return numbers;
}
