/* sub and subn. The result is written into one buffer, with no object for each piece. */
#include "binding/objects.h"

#define MOST_TEMPLATES_KEPT 16

typedef struct {
    Pattern *pattern;
    Call call;
    PyObject *function, *pieces; /* one of the two; pieces are as in api/template.py */
    Index position;              /* the end of the last match */
    char *output;
    Index length, capacity; /* in characters and in bytes */
    int width;
} Substitution;

static void copy_characters(void *target, int target_width, const void *source, int source_width, Index count)
{
    if (target_width == source_width) {
        memcpy(target, source, count * target_width);
        return;
    }
    /* Last first, so that a buffer can be widened in place. */
    for (Index i = count - 1; i >= 0; i--) {
        uint32_t code = read_char(source, source_width, i);
        uint16_t half = (uint16_t)code;
        memcpy((char *)target + i * target_width, target_width == 2 ? (void *)&half : (void *)&code,
               target_width);
    }
}

static bool write_text(Substitution *job, const Text *text, Index start, Index end)
{
    if (start < 0 || end <= start || end > text->end)
        return true;
    int width = GREATER(job->width, text->width);
    if (!RESERVE(job->output, job->capacity, (job->length + end - start) * width)) {
        PyErr_NoMemory();
        return false;
    }
    if (width != job->width)
        copy_characters(job->output, width, job->output, job->width, job->length);
    job->width = width;
    const char *source = (const char *)text->data + start * text->width;
    copy_characters(job->output + job->length * width, width, source, text->width, end - start);
    job->length += end - start;
    return true;
}

static bool write_object(Substitution *job, PyObject *piece)
{
    bool binary = job->pattern->binary;
    if (binary ? !PyObject_CheckBuffer(piece) : !PyUnicode_Check(piece)) {
        PyErr_Format(PyExc_TypeError, "expected %s, %.80s found",
                     binary ? "a bytes-like object" : "str instance", Py_TYPE(piece)->tp_name);
        return false;
    }
    Subject subject;
    if (!subject_open(&subject, piece))
        return false;
    bool written = write_text(job, &subject.text, 0, subject.text.end);
    subject_close(&subject);
    return written;
}

static bool write_template(Substitution *job, const Index *registers)
{
    const Pattern *pattern = job->pattern;
    for (Index i = 0; i < PyTuple_GET_SIZE(job->pieces); i++) {
        PyObject *piece = PyTuple_GET_ITEM(job->pieces, i);
        Index reference;
        if (!PyLong_CheckExact(piece)) {
            if (!write_object(job, piece))
                return false;
            continue;
        }
        if (!read_reference(pattern, piece, &reference))
            return false;
        const Index *span = span_of(pattern, registers, reference);
        if (!write_text(job, &job->call.subject.text, span[0], span[1]))
            return false;
    }
    return true;
}

static bool replace_match(void *visitor, const Index *registers)
{
    Substitution *job = visitor;
    if (!write_text(job, &job->call.subject.text, job->position, registers[SPANS]))
        return false;
    job->position = registers[SPANS + 1];
    if (job->pieces)
        return write_template(job, registers);
    PyObject *match = match_new(job->pattern, &job->call, registers);
    PyObject *replacement = match ? PyObject_CallOneArg(job->function, match) : NULL;
    bool written = replacement && (replacement == Py_None || write_object(job, replacement));
    Py_XDECREF(replacement);
    Py_XDECREF(match);
    /* The function may take any time. */
    if (written && job->call.search.deadline && seconds_now() > job->call.search.deadline)
        return raise_timeout();
    return written;
}

static bool has_backslash(PyObject *template)
{
    if (PyBytes_CheckExact(template))
        return memchr(PyBytes_AS_STRING(template), '\\', PyBytes_GET_SIZE(template)) != NULL;
    return PyUnicode_FindChar(template, '\\', 0, PY_SSIZE_T_MAX, 1) != -1;
}

static PyObject *pieces_of(Pattern *pattern, PyObject *template)
{
    bool immutable = PyUnicode_CheckExact(template) || PyBytes_CheckExact(template);
    if (immutable && PyObject_Size(template) > 0 && !has_backslash(template))
        return PyTuple_Pack(1, template);
    if (immutable && PyObject_Size(template) == 0)
        return PyTuple_New(0);
    PyObject *pieces = immutable ? PyDict_GetItemWithError(pattern->templates, template) : NULL;
    if (pieces || PyErr_Occurred())
        return Py_XNewRef(pieces);
    PyObject *parsed = PyObject_CallMethod((PyObject *)pattern, "_template", "(O)", template);
    pieces = parsed ? PySequence_Tuple(parsed) : NULL;
    Py_XDECREF(parsed);
    if (PyDict_GET_SIZE(pattern->templates) >= MOST_TEMPLATES_KEPT)
        PyDict_Clear(pattern->templates);
    if (pieces && immutable && PyDict_SetItem(pattern->templates, template, pieces) < 0)
        Py_CLEAR(pieces);
    return pieces;
}

static PyObject *finish(Substitution *job, Index replaced)
{
    const Subject *subject = &job->call.subject;
    if (replaced == 0)
        return subject_slice(subject, 0, UNBOUNDED);
    if (!write_text(job, &subject->text, job->position, subject->text.end))
        return NULL;
    if (job->pattern->binary)
        return PyBytes_FromStringAndSize(job->output, job->length);
    return PyUnicode_FromKindAndData(job->width, job->output, job->length);
}

static PyObject *substitute(Pattern *pattern, const char *function, Index *replaced, ARGUMENTS)
{
    Signature signature = {function, 2, 3, {"repl", "string", "count", "timeout"}};
    PyObject *values[4] = {NULL}, *result = NULL;
    Index most = 0;
    if (!read_arguments(&signature, args, count, keywords, values) || !read_index(values[2], &most))
        return NULL;
    Substitution job;
    job.pattern = pattern;
    job.function = values[0];
    job.pieces = NULL;
    if (!PyCallable_Check(values[0]) && !(job.pieces = pieces_of(pattern, values[0])))
        return NULL;
    if (call_open(&job.call, pattern, values[1], NULL, NULL, values[3])) {
        job.output = NULL;
        job.position = job.length = job.capacity = 0;
        job.width = job.call.subject.text.width;
        /* A function sees each match before the next is looked for, since it may change the buffer. */
        *replaced =
            visit_matches(&job.call, most ? most : UNBOUNDED, job.pieces != NULL, replace_match, &job);
        result = *replaced < 0 ? NULL : finish(&job, *replaced);
        PyMem_RawFree(job.output);
        call_close(&job.call);
    }
    Py_XDECREF(job.pieces);
    return result;
}

PyObject *pattern_sub(Pattern *pattern, ARGUMENTS)
{
    Index replaced;
    return substitute(pattern, "sub", &replaced, args, count, keywords);
}

PyObject *pattern_subn(Pattern *pattern, ARGUMENTS)
{
    Index replaced;
    PyObject *result = substitute(pattern, "subn", &replaced, args, count, keywords);
    return result ? Py_BuildValue("Nn", result, replaced) : NULL;
}
