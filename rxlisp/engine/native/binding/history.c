/* Running an instrumented pattern, and handing its trail to Python as the Findings of reference/trail.py. */
#include "binding/objects.h"
#include "vm/trail.h"

typedef struct {
    Stretch *pending;
    LoggedEvent *backward;
    Index pending_count, pending_capacity, count, capacity;
} Walk;

static bool walk_back(Walk *walk, const Trail *trail, Index latest, Pace *pace)
{
    Stretch rest = {UNSET, latest};
    while (rest.latest != rest.since || walk->pending_count) {
        if (rest.latest == rest.since) {
            rest = walk->pending[--walk->pending_count];
            continue;
        }
        const Event *event = trail->events + rest.latest;
        rest.latest = event->before;
        if (!RESERVE(walk->pending, walk->pending_capacity, walk->pending_count + 1) ||
            !RESERVE(walk->backward, walk->capacity, walk->count + 1)) {
            PyErr_NoMemory();
            return false;
        }
        if (event->tag == REPEAT_OF_STRETCH) {
            walk->pending[walk->pending_count++] = rest;
            rest = trail->stretches[event->position];
        } else {
            walk->backward[walk->count++] = (LoggedEvent){event->tag, event->position};
        }
        if (!keep_pace(pace, sizeof(Event)))
            return false;
    }
    return true;
}

static PyObject *events_of_match(Call *call)
{
    const Search *search = &call->search;
    Index history = search->program->history;
    Walk walk = {0};
    PyObject *events = NULL;
    if (walk_back(&walk, search->trail, history == UNSET ? UNSET : search->found[history], &call->pace))
        events = PyBytes_FromStringAndSize(NULL, walk.count * sizeof(LoggedEvent));
    for (Index i = 0; events && i < walk.count; i++)
        memcpy(PyBytes_AS_STRING(events) + i * sizeof(LoggedEvent), walk.backward + walk.count - 1 - i,
               sizeof(LoggedEvent));
    PyMem_RawFree(walk.pending);
    PyMem_RawFree(walk.backward);
    return events;
}

static PyObject *expected_tags(const Trail *trail, Index expectations)
{
    PyObject *tags = PyList_New(0);
    for (Index tag = 0; tags && trail->advances && tag < expectations; tag++) {
        if (trail->noted[tag] != trail->advances)
            continue;
        PyObject *number = PyLong_FromSsize_t(tag);
        if (!number || PyList_Append(tags, number) < 0)
            Py_CLEAR(tags);
        Py_XDECREF(number);
    }
    return tags;
}

static PyObject *findings(Call *call, Goal goal, Index expectations)
{
    const Trail *trail = call->search.trail;
    Index found = call_run(call, goal, 1);
    PyObject *events = found < 0 ? NULL : found ? events_of_match(call) : Py_NewRef(Py_None);
    PyObject *tags = events ? expected_tags(trail, expectations) : NULL;
    PyObject *all = tags ? Py_BuildValue("OnnO", events, trail->start, trail->farthest, tags) : NULL;
    Py_XDECREF(events);
    Py_XDECREF(tags);
    return all;
}

/* _follow(string, pos, endpos, timeout, goal, not_empty) */
PyObject *pattern_follow(Pattern *pattern, ARGUMENTS)
{
    Index goal, not_empty, expectations = pattern->engine.tree->expectations;
    Call call;
    if (count != 6 || keywords)
        return PyErr_Format(PyExc_TypeError, "_follow() takes 6 positional arguments");
    if (!read_number(args[4], ANYWHERE, WHOLE_TEXT, &goal) || !read_number(args[5], 0, 1, &not_empty) ||
        !call_open(&call, pattern, args[0], args[1], args[2], args[3]))
        return NULL;
    Trail trail = {.farthest = UNSET, .noted = PyMem_RawCalloc(expectations + 1, sizeof(Index))};
    call.search.trail = &trail;
    call.search.not_empty = not_empty;
    PyObject *result = trail.noted ? findings(&call, (Goal)goal, expectations) : PyErr_NoMemory();
    call_close(&call);
    PyMem_RawFree(trail.events);
    PyMem_RawFree(trail.stretches);
    PyMem_RawFree(trail.noted);
    return result;
}
