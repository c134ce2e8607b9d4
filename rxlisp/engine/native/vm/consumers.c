/* The steps that take text which the program cannot spell out: backreferences, balanced runs and hosts. */
#include "vm/steps.h"

#include <ctype.h>

#define STRETCH 4096 /* characters between chances to stop */

/* Moves over one character; false at the edge of the text. */
static bool take(const Search *search, Cursor *cursor, bool backward, uint32_t *code)
{
    Index index = cursor->position - backward;
    if (index < 0 || index >= search->text.end)
        return false;
    cursor->position += backward ? -1 : 1;
    *code = char_at(&search->text, index);
    return true;
}

static uint32_t folded(const Table *fold, uint32_t code)
{
    if (fold->length == 0)
        return code < 256 ? (uint32_t)tolower((int)code) : code;
    Index count = fold->length / 2, place = edges_up_to(fold->items, count, code);
    return place && fold->items[place - 1] == code ? fold->items[count + place - 1] : code;
}

Outcome step_backref(Search *search, Cursor *cursor)
{
    const Operand *operands = cursor->instruction++->operands;
    const Index *span = search->space->registers + operands[0].number;
    const Table *fold = operands[1].table;
    bool lenient = operands[2].number, backward = operands[3].number;
    if (span[0] < 0 || span[1] < span[0] || span[1] > search->text.end)
        return lenient ? FOUND : NOT_FOUND;
    Index length = span[1] - span[0], from = backward ? cursor->position - length : cursor->position;
    if (from < 0 || length > search->text.end - from)
        return NOT_FOUND;
    for (Index done = 0; done < length;) {
        Index stop = LESSER(length, done + STRETCH), begun = done;
        for (; done < stop; done++) {
            uint32_t code = char_at(&search->text, from + done),
                     other = char_at(&search->text, span[0] + done);
            if (code != other && !(fold && folded(fold, code) == folded(fold, other)))
                break;
        }
        if (!spend(search, 1 + (done - begun) / 4))
            return STOPPED;
        if (done < stop)
            return NOT_FOUND;
    }
    cursor->position = backward ? from : from + length;
    return FOUND;
}

Outcome step_balanced(Search *search, Cursor *cursor)
{
    const Operand *operands = cursor->instruction++->operands;
    Index opener = operands[0].number, closer = operands[1].number, depth = 1;
    bool backward = operands[2].number;
    uint32_t code;
    if (!take(search, cursor, backward, &code) || (Index)code != opener)
        return NOT_FOUND;
    while (depth && take(search, cursor, backward, &code)) {
        depth += (Index)code == closer ? -1 : (Index)code == opener;
        if (!spend(search, 1))
            return STOPPED;
    }
    return depth ? NOT_FOUND : FOUND;
}

/* A pattern that calls the host never lets go of the GIL. A call may take any time, so a checkpoint follows.
 */
static Outcome after_host(Search *search, Outcome outcome)
{
    if (outcome == STOPPED)
        return stop_for(search, RAISED);
    search->fuel--;
    return checkpoint(search) ? outcome : STOPPED;
}

Outcome step_host_class(Search *search, Cursor *cursor)
{
    const Operand *operands = cursor->instruction++->operands;
    uint32_t code;
    if (!take(search, cursor, operands[1].number, &code))
        return NOT_FOUND;
    PyObject *character = PyUnicode_FromOrdinal((int)code);
    PyObject *answer = character ? PyObject_CallOneArg(operands[0].host, character) : NULL;
    int truth = answer ? PyObject_IsTrue(answer) : -1;
    Py_XDECREF(answer);
    Py_XDECREF(character);
    return after_host(search, truth < 0 ? STOPPED : truth ? FOUND : NOT_FOUND);
}

Outcome step_host_matcher(Search *search, Cursor *cursor)
{
    if (!search->host_ends && !(search->host_ends = PyList_New(0)))
        return stop_for(search, RAISED);
    PyObject *ends = PyObject_CallFunction(checked_ends, "OOnn", cursor->instruction->operands[0].host,
                                           search->string, cursor->position, search->text.end);
    bool added = ends && PyList_Append(search->host_ends, ends) == 0;
    Py_XDECREF(ends);
    return added ? next_host_end(search, cursor, PyList_GET_SIZE(search->host_ends) - 1)
                 : stop_for(search, RAISED);
}

Outcome next_host_end(Search *search, Cursor *cursor, Index iterator_number)
{
    PyObject *iterators = search->host_ends;
    if (PyList_SetSlice(iterators, iterator_number + 1, PY_SSIZE_T_MAX, NULL) < 0)
        return stop_for(search, RAISED);
    PyObject *item = PyIter_Next(PyList_GET_ITEM(iterators, iterator_number));
    if (!item) {
        bool raised =
            PyErr_Occurred() || PyList_SetSlice(iterators, iterator_number, PY_SSIZE_T_MAX, NULL) < 0;
        return after_host(search, raised ? STOPPED : NOT_FOUND);
    }
    bool read = read_number(item, UNSET, search->text.end, &cursor->position);
    Py_DECREF(item);
    if (read && !push(search, HOST, OFFSET_OF(search->program->code, cursor->instruction++), iterator_number))
        return STOPPED;
    return after_host(search, !read ? STOPPED : cursor->position == UNSET ? NOT_FOUND : FOUND);
}
