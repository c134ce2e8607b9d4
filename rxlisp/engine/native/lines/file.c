/* A file, block by block: whether it is binary or being misread, and what to keep for the next block. */
#include "lines/lines.h"

#define SAMPLE_BYTES 4096 /* as in grep/sniffing.py */
#define MOST_BYTES_KEPT (1 << 20)

/* Reads until a line is whole or the file is known to be skipped, and gives the end of the last whole line.
 */
static bool read_block(Job *job, Index *end)
{
    const Bytes *input = &job->buffers.input;
    for (*end = job->position; *end == job->position;) {
        Index old = input->length;
        /* Context that is kept is moved for each block, so no block is smaller. */
        if (!read_more(job, GREATER(job->settings.chunk, job->position)))
            return false;
        Index last_line = start_of_line(input->data, old, input->length);
        if (last_line > old)
            *end = last_line;
        else if (job->has_ended || (job->settings.binary_rule == BINARY_IS_SKIPPED &&
                                    memchr(input->data + old, 0, input->length - old)))
            return *end = input->length, true;
    }
    return true;
}

/* Small files are never moved, so their lines are counted only if one is printed. */
static void drop_old_lines(Job *job)
{
    Bytes *input = &job->buffers.input;
    if (job->position < job->settings.chunk / 2)
        return;
    Index kept = start_of_context(job, job->position);
    if (job->counted < kept)
        number_of_line(job, kept);
    memmove(input->data, input->data + kept, input->length -= kept);
    job->base += kept;
    job->position -= kept;
    job->counted -= kept;
    job->printed_to = GREATER(-1, job->printed_to - kept);
}

/* Whether sniffing.py could have anything to say. Wide text has NULs, but never four as one code unit. */
static bool is_odd(const Job *job)
{
    const Bytes *head = &job->buffers.input;
    for (Index i = 0; i < PyTuple_GET_SIZE(job->settings.odd_starts); i++) {
        PyObject *start = PyTuple_GET_ITEM(job->settings.odd_starts, i);
        if (PyBytes_Check(start) && PyBytes_GET_SIZE(start) <= head->length &&
            PyBytes_AS_STRING(start)[0] == head->data[0] &&
            memcmp(PyBytes_AS_STRING(start), head->data, PyBytes_GET_SIZE(start)) == 0)
            return true;
    }
    Index size = LESSER(head->length, SAMPLE_BYTES);
    if (!memchr(head->data, 0, size))
        return false;
    for (Index at = 0; at + 4 <= size; at += 4)
        if (memcmp(head->data + at, "\0\0\0", 4) == 0)
            return false;
    return true;
}

/* The host looks at an odd start, and gives the length of its mark, or -1 to take the file over. */
static bool pass_mark(Job *job, Index *end, bool *is_declined)
{
    Bytes *head = &job->buffers.input;
    if (!is_odd(job))
        return true;
    Index mark = 0;
    PyObject *answer = PyObject_CallMethod(job->host, "inspect", "y#", head->data, head->length);
    bool read = answer && read_number(answer, -1, *end, &mark);
    Py_XDECREF(answer);
    if (read && !(*is_declined = mark < 0)) {
        memmove(head->data, head->data + mark, head->length -= mark);
        job->base = mark;
        *end -= mark;
    }
    return read;
}

static bool warn_of_misreading(Job *job, Index first_wide, Index end, bool is_first)
{
    const char *data = INPUT(job);
    bool is_text = !job->is_binary || job->settings.binary_rule == BINARY_IS_TEXT;
    if (is_text && !job->has_undecodable && first_wide < end && !is_utf8(data, first_wide, end)) {
        job->has_undecodable = true;
        return tell_host(job, "warn_of_undecodable");
    }
    bool is_one_line = is_first && job->has_cr && !job->is_binary && data[end - 1] != '\n';
    return !is_one_line || tell_host(job, "warn_of_lone_cr");
}

/* One line is enough to say that a binary file matches. */
static bool search_binary_block(Job *job, Index first_wide, Index end)
{
    Settings wanted = job->settings;
    Index found = job->found;
    job->settings.shown = SHOW_NOTHING;
    job->settings.limit = LESSER(wanted.limit, found + 1);
    job->owed = 0;
    bool searched = search_block(job, first_wide, end);
    job->settings = wanted;
    if (!searched || job->found == found)
        return searched;
    job->settings.limit = job->found;
    return tell_host(job, "report_binary_match");
}

static bool search_file(Job *job, bool *is_declined)
{
    const Settings *settings = &job->settings;
    for (bool is_first = true; !job->has_ended && (job->found < settings->limit || job->owed);
         is_first = false) {
        Index end;
        drop_old_lines(job);
        if (!read_block(job, &end) || (is_first && !pass_mark(job, &end, is_declined)))
            return false;
        if (*is_declined || end == job->position)
            break;
        const char *data = INPUT(job);
        Index length = job->buffers.input.length, odd = skip_plain(data, job->position, length);
        job->is_binary = job->is_binary || memchr(data + odd, 0, length - odd);
        if (job->is_binary && settings->binary_rule == BINARY_IS_SKIPPED)
            return job->found = 0, true;
        job->has_cr = !settings->keeps_cr && odd < end && memchr(data + odd, '\r', end - odd);
        Index first_wide = skip_ascii(data, LESSER(odd, end), end);
        bool is_hidden =
            job->is_binary && settings->binary_rule == BINARY_IS_REPORTED && settings->shown != SHOW_NOTHING;
        if (!warn_of_misreading(job, first_wide, end, is_first) ||
            !(is_hidden ? search_binary_block : search_block)(job, first_wide, end) ||
            !print_owed_lines(job, end) || !flush_output(job))
            return false;
        if (job->deadline && seconds_now() > job->deadline)
            return raise_timeout();
    }
    return true;
}

static bool read_settings(PyObject *tuple, Settings *to)
{
    PyObject *pattern;
    if (!PyArg_ParseTuple(tuple, "OpO!O!nnnndiippppppp", &pattern, &to->takes_bytes, &PyTuple_Type,
                          &to->odd_starts, &PyTuple_Type, &to->fields, &to->chunk, &to->limit, &to->before,
                          &to->after, &to->timeout, &to->shown, &to->binary_rule, &to->inverts, &to->keeps_cr,
                          &to->numbers, &to->offsets, &to->separates, &to->colors, &to->reports_progress) ||
        !(to->pattern = (Pattern *)as_pattern(pattern)))
        return false;
    if (to->chunk > 0 && to->before >= 0 && to->after >= 0)
        return true;
    PyErr_SetString(PyExc_ValueError, "a size is out of range");
    return false;
}

/* Fresh pages for each file of a folder would cost more than searching it. */
static void *spare_buffers;

static void free_buffers(Buffers *buffers)
{
    PyMem_RawFree(buffers->input.data);
    PyMem_RawFree(buffers->output.data);
    PyMem_RawFree(buffers->without_cr.data);
    PyMem_RawFree(buffers);
}

static void put_back(Buffers *buffers)
{
    Index size = buffers->input.capacity + buffers->output.capacity + buffers->without_cr.capacity;
    buffers->input.length = buffers->output.length = 0;
    HAPPENS_BEFORE(&spare_buffers);
    if (size > MOST_BYTES_KEPT || !shared_set_if_null(&spare_buffers, buffers))
        free_buffers(buffers);
}

/* Whole lines that were chosen before a timeout or a faulty capture are still results. */
static void flush_after_error(Job *job)
{
    Bytes *output = &job->buffers.output;
    PyObject *kind, *error, *traceback;
    PyErr_Fetch(&kind, &error, &traceback);
    output->length = output->length ? start_of_line(output->data, 0, output->length) : 0;
    flush_output(job);
    PyErr_Restore(kind, error, traceback);
}

static PyObject *search_lines(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Job job = {.printed_to = -1, .number = 1};
    PyObject *settings;
    int has_printed;
    if (!PyArg_ParseTuple(arguments, "O!OOSp", &PyTuple_Type, &settings, &job.host, &job.source, &job.label,
                          &has_printed) ||
        !read_settings(settings, &job.settings) ||
        (PyLong_Check(job.source) && PyObject_AsFileDescriptor(job.source) < 0))
        return NULL;
    Buffers *buffers = shared_exchange(&spare_buffers, NULL);
    HAPPENS_AFTER(&spare_buffers);
    if (!buffers && !(buffers = PyMem_RawCalloc(1, sizeof *buffers)))
        return PyErr_NoMemory();
    job.buffers = *buffers;
    job.has_printed = has_printed;
    job.deadline = job.settings.timeout < 0 ? 0 : seconds_now() + job.settings.timeout;
    bool is_declined = false, searched = search_file(&job, &is_declined);
    if (!searched && !PyErr_ExceptionMatches(PyExc_KeyboardInterrupt))
        flush_after_error(&job);
    *buffers = job.buffers;
    put_back(buffers);
    PyMem_RawFree(job.fields);
    Py_XDECREF(job.sieve);
    Py_XDECREF(job.record_method);
    HAPPENS_BEFORE(&job.settings.pattern->engine.stages);
    return searched ? PyLong_FromSsize_t(is_declined ? -1 : job.found) : NULL;
}

PyMethodDef line_functions[] = {
    {"search_lines", search_lines, METH_VARARGS,
     "Searches a file as grep does; gives how many lines it chose, or -1 if the host took the file over."},
    {0},
};
