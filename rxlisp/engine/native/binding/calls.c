/* What every matching method does first and last: its arguments, its text and its search. */
#include "binding/objects.h"

#define REGISTERS_IN_A_BATCH 32768

static bool read_keyword(const Signature *signature, PyObject *name, PyObject *value, PyObject **values)
{
    for (int i = 0; signature->names[i]; i++) {
        if (PyUnicode_CompareWithASCIIString(name, signature->names[i]) != 0)
            continue;
        if (values[i]) {
            PyErr_Format(PyExc_TypeError, "argument for %s() given by name ('%U') and position (%d)",
                         signature->function, name, i + 1);
            return false;
        }
        values[i] = value;
        return true;
    }
    PyErr_Format(PyExc_TypeError, "'%U' is an invalid keyword argument for %s()", name, signature->function);
    return false;
}

bool read_arguments(const Signature *signature, ARGUMENTS, PyObject **values)
{
    if (count > signature->positional) {
        PyErr_Format(PyExc_TypeError, "%s() takes at most %d argument%s (%zd given)", signature->function,
                     signature->positional, signature->positional == 1 ? "" : "s", count);
        return false;
    }
    for (Index i = 0; i < count; i++)
        values[i] = args[i];
    for (Index i = 0; keywords && i < PyTuple_GET_SIZE(keywords); i++)
        if (!read_keyword(signature, PyTuple_GET_ITEM(keywords, i), args[count + i], values))
            return false;
    for (int i = 0; i < signature->required; i++) {
        if (!values[i]) {
            PyErr_Format(PyExc_TypeError, "%s() missing required argument '%s' (pos %d)", signature->function,
                         signature->names[i], i + 1);
            return false;
        }
    }
    return true;
}

bool read_index(PyObject *value, Index *index)
{
    if (!value)
        return true;
    *index =
        PyLong_CheckExact(value) ? PyLong_AsSsize_t(value) : PyNumber_AsSsize_t(value, PyExc_OverflowError);
    return *index != -1 || !PyErr_Occurred();
}

static bool read_timeout(PyObject *value, double *seconds)
{
    if (!value || value == Py_None || (*seconds = PyFloat_AsDouble(value)) >= 0)
        return true;
    if (!PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, "timeout must be a number of seconds, 0 or more");
    return false;
}

bool call_open(Call *call, Pattern *pattern, PyObject *string, PyObject *pos, PyObject *endpos,
               PyObject *timeout)
{
    Index start = 0, end = PY_SSIZE_T_MAX;
    double seconds = -1;
    HAPPENS_AFTER(&pattern->groups);
    if (!read_index(pos, &start) || !read_index(endpos, &end) || !read_timeout(timeout, &seconds) ||
        !subject_open(&call->subject, string))
        return false;
    if (pattern->binary == (PyUnicode_Check(string) != 0)) {
        subject_close(&call->subject);
        PyErr_SetString(PyExc_TypeError, pattern->binary
                                             ? "cannot use a bytes pattern on a string-like object"
                                             : "cannot use a string pattern on a bytes-like object");
        return false;
    }
    const Text *whole = &call->subject.text;
    call->pos = GREATER(0, LESSER(start, whole->end));
    call->endpos = GREATER(0, LESSER(end, whole->end));
    call->search.text = (Text){whole->data, GREATER(call->pos, call->endpos), whole->width};
    search_open(&call->search, &pattern->engine, string, call->pos, seconds);
    call->pace = (Pace){0, call->search.deadline};
    return true;
}

bool call_open_method(Call *call, Pattern *pattern, const char *function, ARGUMENTS)
{
    if ((count == 1 || count == 2) && !keywords)
        return call_open(call, pattern, args[0], count == 2 ? args[1] : NULL, NULL, NULL);
    Signature signature = {function, 1, 3, {"string", "pos", "endpos", "timeout"}};
    PyObject *values[4] = {NULL};
    return read_arguments(&signature, args, count, keywords, values) &&
           call_open(call, pattern, values[0], values[1], values[2], values[3]);
}

Index call_run(Call *call, Goal goal, Index most)
{
    /* `re` lets only `match` find an empty text when pos > endpos. */
    return call->pos > call->endpos && goal != AT_START ? 0 : search_run(&call->search, goal, most);
}

void call_close(Call *call)
{
    search_close(&call->search);
    HAPPENS_BEFORE(&call->search.engine->stages); /* the end of the pattern, which its references order */
    subject_close(&call->subject);
}

bool check_pace(Pace *pace)
{
    pace->work = 0;
    if (pace->deadline && seconds_now() > pace->deadline)
        return raise_timeout();
    return PyErr_CheckSignals() == 0;
}

PyObject *call_override(void *self, const char *method, ARGUMENTS)
{
    PyObject *bound = attribute(self, method);
    PyObject *result = bound ? PyObject_Vectorcall(bound, args, count, keywords) : NULL;
    Py_XDECREF(bound);
    return result;
}

Index visit_matches(Call *call, Index most, bool in_batches, Visit *visit, void *visitor)
{
    Index kept = call->search.engine->kept, total = 0;
    Index batch = in_batches ? 1 + REGISTERS_IN_A_BATCH / kept : 1;
    while (total < most) {
        Index wanted = LESSER(batch, most - total), found = call_run(call, ANYWHERE, wanted);
        for (Index i = 0; i < found; i++)
            if (!visit(visitor, call->search.found + i * kept))
                return -1;
        if (found < wanted)
            return found < 0 ? -1 : total + found;
        total += found;
    }
    return total;
}
