/* Lines, their context and their matches, laid out and coloured as by GNU grep. */
#include "lines/lines.h"

#define BYTES_IN_A_WRITE 65536
#define MOST_DIGITS 20
#define ROOM_FOR_A_PREFIX 256 /* beside the label: its colour, two numbers and three marks */

#define COLOR(code) "\x1b[" code "m\x1b[K"
#define PUT(target, literal) ((char *)memcpy(target, literal, sizeof(literal) - 1) + sizeof(literal) - 1)

static char *put_number(char *target, unsigned long long number)
{
    char digits[2 * MOST_DIGITS] = {0}, *first = digits + MOST_DIGITS;
    for (; number >= 100; number /= 100) {
        unsigned pair = number % 100;
        *--first = (char)('0' + pair % 10);
        *--first = (char)('0' + pair / 10);
    }
    *--first = (char)('0' + number % 10);
    if (number >= 10)
        *--first = (char)('0' + number / 10);
    while (first < digits + MOST_DIGITS)
        *target++ = *first++;
    return target;
}

bool append_number(Bytes *bytes, long long number)
{
    if (!make_room(bytes, MOST_DIGITS))
        return false;
    bytes->length = put_number(bytes->data + bytes->length, number) - bytes->data;
    return true;
}

static char *put_mark(const Job *job, char *target, char mark)
{
    if (job->settings.colors)
        target = PUT(target, COLOR("36"));
    *target++ = mark;
    return job->settings.colors ? PUT(target, COLOR("")) : target;
}

static char *put_place(const Job *job, char *target, long long place, char mark)
{
    if (!job->settings.colors)
        return put_mark(job, put_number(target, place), mark);
    target = put_number(PUT(target, COLOR("32")), place);
    return put_mark(job, PUT(target, COLOR("")), mark);
}

/* Lines are asked for in order. */
Index number_of_line(Job *job, Index start)
{
    if (job->settings.numbers && job->file.counted < start)
        job->file.number += count_newlines(INPUT(job), job->file.counted, start);
    job->file.counted = start;
    return job->file.number;
}

/* Makes room for a prefix, and starts it with the label, if there is one, and `mark`. NULL on failure. */
static char *begin_prefix(Job *job, char mark)
{
    Bytes *output = &job->buffers->output;
    Index size = job->label ? PyBytes_GET_SIZE(job->label) : 0;
    if (!make_room(output, size + ROOM_FOR_A_PREFIX))
        return NULL;
    char *target = output->data + output->length;
    if (!size)
        return target;
    bool colors = job->settings.colors;
    target = colors ? PUT(target, COLOR("35")) : target;
    target = (char *)memcpy(target, PyBytes_AS_STRING(job->label), size) + size;
    target = colors ? PUT(target, COLOR("")) : target;
    if (job->settings.ends_names_with_nul)
        return PUT(target, "\0");
    return mark == '\n' ? PUT(target, "\n") : put_mark(job, target, mark);
}

/* `place` is that of a line or a match, in the line whose number was asked for last. */
static bool print_prefix(Job *job, Index place, char mark)
{
    Bytes *output = &job->buffers->output;
    char *target = begin_prefix(job, mark);
    if (!target)
        return false;
    if (job->settings.numbers)
        target = put_place(job, target, job->file.number, mark);
    if (job->settings.offsets)
        target = put_place(job, target, job->file.base + place, mark);
    output->length = target - output->data;
    return true;
}

static bool begin_line(Job *job, Index start, char mark)
{
    number_of_line(job, start);
    job->file.printed_to = start;
    return job->settings.shown != SHOW_LINES || print_prefix(job, start, mark);
}

static bool print_up_to(Job *job, Index end)
{
    return append_bytes(&job->buffers->output, INPUT(job) + job->file.printed_to, end - job->file.printed_to);
}

bool finish_output(Job *job)
{
    job->finished_output = job->buffers->output.length;
    return job->buffers->output.length < BYTES_IN_A_WRITE || flush_output(job);
}

static bool finish_line(Job *job, Index end)
{
    if (job->settings.shown == SHOW_LINES &&
        !(print_up_to(job, end) &&
          (INPUT(job)[end - 1] == '\n' || APPEND_LITERAL(&job->buffers->output, "\n"))))
        return false;
    job->file.printed_to = job->file.counted = end;
    job->file.number++;
    return finish_output(job);
}

static bool print_context_line(Job *job, Index start, Index end)
{
    return begin_line(job, start, '-') && finish_line(job, end_of_line(INPUT(job), start, end));
}

bool print_owed_lines(Job *job, Index end)
{
    for (; job->file.owed && job->file.printed_to < end; job->file.owed--)
        if (!print_context_line(job, job->file.printed_to, end))
            return false;
    return true;
}

/* The first of the unprinted lines that belong before the one at `start`. */
Index start_of_context(const Job *job, Index start)
{
    Index least = GREATER(0, job->file.printed_to);
    for (Index lines = 0; lines < job->settings.before && start > least; lines++)
        start = start_of_line(INPUT(job), least, start - 1);
    return start;
}

static bool print_context(Job *job, Index start)
{
    if (!print_owed_lines(job, start))
        return false;
    Bytes *output = &job->buffers->output;
    Index line = start_of_context(job, start);
    if (job->has_printed && line != job->file.printed_to &&
        !(job->settings.colors ? APPEND_LITERAL(output, COLOR("36") "--" COLOR("") "\n")
                               : APPEND_LITERAL(output, "--\n")))
        return false;
    job->has_printed = true;
    for (; line < start; line = job->file.printed_to)
        if (!print_context_line(job, line, start))
            return false;
    return true;
}

bool open_line(Job *job, Index start)
{
    return (!job->settings.separates || print_context(job, start)) && begin_line(job, start, ':');
}

bool print_match(Job *job, Index start, Index end)
{
    Bytes *output = &job->buffers->output;
    bool is_alone = job->settings.shown == SHOW_MATCHES, colors = job->settings.colors;
    if (start >= end)
        return true;
    if (!(is_alone ? print_prefix(job, start, ':') : print_up_to(job, start)))
        return false;
    job->file.printed_to = end;
    return (!colors || APPEND_LITERAL(output, COLOR("01;31"))) &&
           append_bytes(output, INPUT(job) + start, end - start) &&
           (!colors || APPEND_LITERAL(output, COLOR(""))) &&
           (!is_alone || (APPEND_LITERAL(output, "\n") && finish_output(job)));
}

bool close_line(Job *job, Index end)
{
    job->file.owed = job->settings.after;
    return finish_line(job, end);
}

bool print_summary(Job *job)
{
    Shown shown = job->settings.shown;
    if (shown != SHOW_COUNT && shown != (job->file.found ? SHOW_NAME_IF_ANY : SHOW_NAME_IF_NONE))
        return true;
    char *target = begin_prefix(job, shown == SHOW_COUNT ? ':' : '\n');
    if (!target)
        return false;
    if (shown == SHOW_COUNT) {
        target = put_number(target, job->file.found);
        *target++ = '\n';
    }
    job->buffers->output.length = target - job->buffers->output.data;
    return job->settings.is_line_buffered ? flush_output(job) : finish_output(job);
}
