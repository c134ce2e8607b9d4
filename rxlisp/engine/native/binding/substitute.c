/* sub and subn. */
#include "binding/objects.h"

typedef struct {
    Pattern *pattern;
    Call call;
    PyObject *function, *pieces; /* one of the two */
    Index position;              /* the end of the last match */
    Output output;
} Substitution;

static bool replace_match(void *visitor, const Index *registers)
{
    Substitution *job = visitor;
    const Text *text = &job->call.subject.text;
    if (!write_text(&job->output, text, job->position, registers[SPANS]))
        return false;
    job->position = registers[SPANS + 1];
    if (job->pieces)
        return write_template(&job->output, job->pieces, job->pattern, text, registers);
    PyObject *match = match_new(job->pattern, &job->call, registers);
    PyObject *replacement = match ? PyObject_CallOneArg(job->function, match) : NULL;
    bool written = replacement && (replacement == Py_None || write_object(&job->output, replacement));
    Py_XDECREF(replacement);
    Py_XDECREF(match);
    return written && check_pace(&job->call.pace); /* the function may take any time, and may be in C */
}

static PyObject *finish(Substitution *job, Index replaced)
{
    const Subject *subject = &job->call.subject;
    if (replaced == 0)
        return subject_slice(subject, 0, UNBOUNDED);
    if (!write_text(&job->output, &subject->text, job->position, subject->text.end))
        return NULL;
    return output_text(&job->output);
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
    double began = values[3] ? seconds_now() : 0;
    if (!PyCallable_Check(values[0]) && !(job.pieces = template_pieces(pattern, values[0], values[3])))
        return NULL;
    if (call_open(&job.call, pattern, values[1], NULL, NULL, values[3])) {
        if (job.call.search.deadline) /* reading the template counts too */
            job.call.pace.deadline = job.call.search.deadline -= seconds_now() - began;
        job.position = 0;
        job.output =
            (Output){.pace = &job.call.pace, .binary = pattern->binary, .width = job.call.subject.text.width};
        /* A function sees each match before the next is looked for, since it may change the buffer. */
        *replaced =
            visit_matches(&job.call, most ? most : UNBOUNDED, job.pieces != NULL, replace_match, &job);
        result = *replaced < 0 ? NULL : finish(&job, *replaced);
        PyMem_RawFree(job.output.data);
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
