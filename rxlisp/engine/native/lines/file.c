/* A file, block by block: whether it is binary or being misread, and what to keep for the next block. */
#include "lines/lines.h"

#define SAMPLE_BYTES 4096 /* as in grep/sniffing.py */

static bool read_chunk(Job *job)
{
    const Bytes *input = &job->buffers->input;
    Index size = GREATER(job->settings.chunk, job->file.position); /* kept context is moved for each block */
    bool is_first = input->length == 0 && job->file.base == 0;
    if (!(is_first && job->is_regular && job->settings.binary_rule == BINARY_IS_SKIPPED &&
          size > SAMPLE_BYTES))
        return read_more(job, size);
    /* Most binary files show it at once, and then the rest need not be copied. */
    return read_more(job, SAMPLE_BYTES) &&
           (input->length < SAMPLE_BYTES || memchr(input->data, 0, SAMPLE_BYTES) ||
            read_more(job, size - SAMPLE_BYTES));
}

/* Reads until a line is whole or the file is known to be skipped, and gives the end of the last whole line.
 */
static bool read_block(Job *job, Index *end)
{
    const Bytes *input = &job->buffers->input;
    for (*end = job->file.position; *end == job->file.position;) {
        Index old = input->length;
        if (!read_chunk(job))
            return false;
        Index last_line = start_of_line(input->data, old, input->length);
        if (last_line > old)
            *end = last_line;
        else if (job->file.has_ended || (job->settings.binary_rule == BINARY_IS_SKIPPED &&
                                         memchr(input->data + old, 0, input->length - old)))
            return *end = input->length, true;
    }
    return true;
}

/* Small files are never moved, so their lines are counted only if one is printed. */
static void drop_old_lines(Job *job)
{
    if (job->file.position < job->settings.chunk / 2)
        return;
    Index kept = start_of_context(job, job->file.position);
    if (job->file.counted < kept)
        number_of_line(job, kept);
    drop_input(job, kept);
    job->file.position -= kept;
    job->file.counted -= kept;
    job->file.printed_to = GREATER(-1, job->file.printed_to - kept);
}

/* Whether sniffing.py could have anything to say. Wide text has NULs, but never four as one code unit. */
static bool is_odd(const Job *job)
{
    const Bytes *head = &job->buffers->input;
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
    Bytes *head = &job->buffers->input;
    if (!is_odd(job))
        return true;
    Index mark = 0;
    PyObject *answer =
        prepare_host(job) ? PyObject_CallMethod(job->host, "inspect", "y#", head->data, head->length) : NULL;
    bool read = answer && read_number(answer, -1, *end, &mark);
    Py_XDECREF(answer);
    if (read && !(*is_declined = mark < 0)) {
        drop_input(job, mark);
        *end -= mark;
    }
    return read;
}

static bool warn_of_misreading(Job *job, Index first_wide, Index end, bool is_first)
{
    const char *data = INPUT(job);
    bool is_text = !job->file.is_binary || job->settings.binary_rule == BINARY_IS_TEXT;
    if (is_text && !job->file.has_undecodable && first_wide < end && !is_utf8(data, first_wide, end)) {
        job->file.has_undecodable = true;
        return tell_host(job, "warn_of_undecodable");
    }
    bool is_one_line = is_first && job->file.has_cr && !job->file.is_binary && data[end - 1] != '\n';
    return !is_one_line || tell_host(job, "warn_of_lone_cr");
}

/* One line is enough to say that a binary file matches. */
static bool search_binary_block(Job *job, Index first_wide, Index end)
{
    Settings wanted = job->settings;
    Index found = job->file.found;
    job->settings.shown = SHOW_NOTHING;
    job->settings.limit = LESSER(wanted.limit, found + 1);
    job->file.owed = 0;
    bool searched = search_block(job, first_wide, end);
    job->settings = wanted;
    if (!searched || job->file.found == found)
        return searched;
    job->file.has_ended = true; /* nothing more is wanted of it */
    return tell_host(job, "report_binary_match");
}

static bool search_blocks(Job *job, bool *is_declined)
{
    const Settings *settings = &job->settings;
    for (bool is_first = true; !job->file.has_ended && (job->file.found < settings->limit || job->file.owed);
         is_first = false) {
        Index end;
        drop_old_lines(job);
        if (!read_block(job, &end) || (is_first && !pass_mark(job, &end, is_declined)))
            return false;
        if (*is_declined || end == job->file.position)
            break;
        const char *data = INPUT(job);
        Index length = job->buffers->input.length, odd = skip_plain(data, job->file.position, length);
        job->file.is_binary = job->file.is_binary || memchr(data + odd, 0, length - odd);
        if (job->file.is_binary && settings->binary_rule == BINARY_IS_SKIPPED)
            return job->file.found = 0, true;
        job->file.has_cr = !settings->keeps_cr && odd < end && memchr(data + odd, '\r', end - odd);
        Index first_wide = skip_ascii(data, LESSER(odd, end), end);
        bool is_hidden =
            job->file.is_binary && settings->binary_rule == BINARY_IS_REPORTED && prints_lines(job);
        if (!warn_of_misreading(job, first_wide, end, is_first) ||
            !(is_hidden ? search_binary_block : search_block)(job, first_wide, end) ||
            !print_owed_lines(job, end))
            return false;
        bool is_long = job->file.base + end >= settings->chunk / 2;
        if ((settings->is_line_buffered || is_long) && !flush_output(job))
            return false;
        if (job->deadline && seconds_now() > job->deadline)
            return raise_timeout();
    }
    return true;
}

bool search_file(Job *job, bool *is_declined)
{
    job->file = (File){.printed_to = -1, .number = 1};
    job->buffers->input.length = 0;
    job->deadline = job->settings.timeout < 0 ? 0 : seconds_now() + job->settings.timeout;
    return search_blocks(job, is_declined) && (*is_declined || print_summary(job));
}
