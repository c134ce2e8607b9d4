/* Choosing the lines of a block. No match of the pattern holds a newline, so one search covers many lines. */
#include "lines/lines.h"

/* Between lines that must be decoded, a shorter run of ASCII is not worth a search of its own. */
#define SHORTEST_ASCII_RUN 256
#define MOST_BYTES_DECODED 4096

/* Whole lines, as the pattern sees them: perhaps decoded, perhaps without the CR of each CRLF. */
typedef struct {
    Search search;
    PyObject *decoded;
    Index start, end; /* in the input */
    bool lacks_crs, has_multibyte;
    Index mapped, mapped_to; /* a place in the text, and the same in the input */
} Stretch;

static bool remove_crs(Job *job, Text *text)
{
    Bytes *copy = &job->buffers->without_cr;
    copy->length = 0;
    if (!make_room(copy, text->end))
        return false;
    const char *data = text->data;
    for (Index start = 0, end; start < text->end; start = end) {
        end = end_of_line(data, start, text->end);
        memcpy(copy->data + copy->length, data + start, end - start);
        copy->length += end - start;
        if (end - start > 1 && data[end - 2] == '\r' && data[end - 1] == '\n')
            copy->data[--copy->length - 1] = '\n';
    }
    *text = (Text){copy->data, copy->length, 1};
    return true;
}

static bool open_stretch(Stretch *stretch, Job *job, const Pattern *pattern, Index end, bool decodes)
{
    Text text = {INPUT(job) + job->file.position, end - job->file.position, 1};
    if (job->file.has_cr && memchr(text.data, '\r', text.end) && !remove_crs(job, &text))
        return false;
    stretch->start = stretch->mapped_to = job->file.position;
    stretch->end = end;
    stretch->mapped = 0;
    stretch->lacks_crs = text.end < end - job->file.position;
    stretch->decoded = decodes ? PyUnicode_DecodeUTF8(text.data, text.end, "surrogateescape") : NULL;
    stretch->has_multibyte = false;
    if (decodes) {
        PyObject *decoded = stretch->decoded;
        if (!decoded)
            return false;
        stretch->has_multibyte = PyUnicode_GET_LENGTH(decoded) < text.end;
        text = (Text){PyUnicode_DATA(decoded), PyUnicode_GET_LENGTH(decoded), PyUnicode_KIND(decoded)};
    }
    stretch->search.text = text;
    search_open(&stretch->search, (Engine *)&pattern->engine, NULL, 0, -1);
    return true;
}

static void close_stretch(Stretch *stretch)
{
    search_close(&stretch->search);
    Py_XDECREF(stretch->decoded);
}

/* 1 if there is another match, 0 if not, or -1 with an exception set. */
static Index find_match(Stretch *stretch, const Job *job, Goal goal)
{
    Search *search = &stretch->search;
    search->deadline = job->deadline;
    Index found = search_run(search, goal, 1);
    bool is_after_last_line = found > 0 && search->found[SPANS + 1] == search->text.end &&
                              char_at(&search->text, search->text.end - 1) == '\n';
    return is_after_last_line ? 0 : found;
}

/* The number of bytes that the characters were decoded from. */
ALWAYS_INLINE Index encoded_size(const void *data, Index from, Index to, int width)
{
    Index size = to - from;
    for (; from < to; from++) {
        uint32_t code = read_char(data, width, from);
        size += code >> 7 == 0xDC80 >> 7 ? 0 : (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    }
    return size;
}

/* The first newline in [from, to), else `to`. */
static Index next_newline(const Text *text, Index from, Index to)
{
    if (text->width == 1) {
        const char *data = text->data, *newline = memchr(data + from, '\n', to - from);
        return newline ? newline - data : to;
    }
    while (from < to && char_at(text, from) != '\n')
        from++;
    return from;
}

/* Where a place in the text is in the input. The places that are asked for never go back. */
static Index input_place(Stretch *stretch, const Job *job, Index place)
{
    const Text *text = &stretch->search.text;
    if (!stretch->has_multibyte && !stretch->lacks_crs)
        return stretch->start + place;
    while (stretch->mapped < place) {
        Index from = stretch->mapped, to = stretch->lacks_crs ? next_newline(text, from, place) : place;
        stretch->mapped_to +=
            stretch->has_multibyte ? FOR_WIDTH(text->width, encoded_size, text->data, from, to) : to - from;
        if ((stretch->mapped = to) < place) {
            stretch->mapped++;
            stretch->mapped_to += INPUT(job)[stretch->mapped_to] == '\r' ? 2 : 1;
        }
    }
    return stretch->mapped_to;
}

static bool is_full(const Job *job)
{
    return job->file.found >= job->settings.limit;
}

/* Deals with the lines up to `end`, none of which has a match. */
static bool pass_over(Job *job, Index end)
{
    const char *data = INPUT(job);
    Index start = job->file.position;
    job->file.position = end;
    if (!job->settings.inverts || start == end)
        return true;
    if (!prints_lines(job)) {
        Index lines = count_newlines(data, start, end) + (data[end - 1] != '\n');
        job->file.found = LESSER(job->file.found + lines, job->settings.limit);
        return true;
    }
    for (; start < end && !is_full(job); job->file.found++) {
        Index next = end_of_line(data, start, end);
        if (!open_line(job, start) || !close_line(job, next))
            return false;
        start = next;
    }
    return true;
}

/* Goes on from the line after the one whose newline is at `newline`. False if there is none. */
static bool skip_line(Search *search, Index newline)
{
    search->from = search->start = newline + 1;
    search->not_empty = false;
    return search->start < search->text.end;
}

static bool count_lines(Stretch *stretch, Job *job)
{
    Search *search = &stretch->search;
    Index found = 0;
    while (!is_full(job) && (found = find_match(stretch, job, ENDS_ONLY)) > 0) {
        job->file.found++;
        if (!skip_line(search, next_newline(&search->text, search->found[SPANS + 1], search->text.end)))
            break;
    }
    return found >= 0;
}

static bool choose_lines(Stretch *stretch, Job *job)
{
    Search *search = &stretch->search;
    Index found = 0;
    while (!is_full(job) && (found = find_match(stretch, job, ENDS_ONLY)) > 0) {
        Index place = search->found[SPANS + 1],
              newline = next_newline(&search->text, place, search->text.end);
        Index start = start_of_line(INPUT(job), job->file.position, input_place(stretch, job, place));
        Index end = input_place(stretch, job, LESSER(newline + 1, search->text.end));
        if (!pass_over(job, start))
            return false;
        job->file.position = end;
        if (!job->settings.inverts) {
            job->file.found++;
            if (!open_line(job, start) || !close_line(job, end))
                return false;
        }
        if (!skip_line(search, newline))
            break;
    }
    return found >= 0;
}

static bool show_matches(Stretch *stretch, Job *job)
{
    const Search *search = &stretch->search;
    const Text *text = &search->text;
    bool is_json = job->settings.shown == SHOW_JSON;
    Index found = find_match(stretch, job, ANYWHERE);
    while (found > 0) {
        Index line = search->found[SPANS], newline = next_newline(text, line, text->end);
        if (!open_line(job, start_of_line(INPUT(job), job->file.position, input_place(stretch, job, line))))
            return false;
        while (is_json && line > 0 && char_at(text, line - 1) != '\n')
            line--;
        do {
            Index start = is_json ? 0 : input_place(stretch, job, search->found[SPANS]);
            if (!(is_json ? print_json(job, &(Found){stretch->decoded, text, line, newline, search->found})
                          : print_match(job, start, input_place(stretch, job, search->found[SPANS + 1]))))
                return false;
        } while ((found = find_match(stretch, job, ANYWHERE)) > 0 && search->found[SPANS] <= newline);
        job->file.position = input_place(stretch, job, LESSER(newline + 1, text->end));
        job->file.found++;
        if (found < 0 || !close_line(job, job->file.position))
            return false;
        if (is_full(job))
            break;
    }
    return found >= 0;
}

static bool search_stretch(Job *job, Index end, bool decodes)
{
    const Settings *settings = &job->settings;
    Stretch stretch;
    if (job->file.position == end || is_full(job))
        return true;
    if (!open_stretch(&stretch, job, settings->pattern, end, decodes || settings->shown == SHOW_JSON))
        return false;
    bool searched = settings->inverts                                    ? choose_lines(&stretch, job)
                    : !prints_lines(job)                                 ? count_lines(&stretch, job)
                    : settings->shown == SHOW_LINES && !settings->colors ? choose_lines(&stretch, job)
                                                                         : show_matches(&stretch, job);
    close_stretch(&stretch);
    return searched && pass_over(job, end);
}

/* Passes over the lines before `end` in whose bytes the host's sieve finds nothing, up to one where it does.
 */
static bool sift(Job *job, Index end)
{
    if (!job->sieve && !(job->sieve = PyObject_GetAttrString(job->host, "sieve")))
        return false;
    if (job->sieve == Py_None)
        return true;
    const Pattern *sieve = as_pattern(job->sieve);
    Stretch stretch;
    if (!sieve || !open_stretch(&stretch, job, sieve, end, false))
        return false;
    Index found = find_match(&stretch, job, ENDS_ONLY);
    if (found > 0)
        end = start_of_line(INPUT(job), job->file.position,
                            input_place(&stretch, job, stretch.search.found[SPANS + 1]));
    close_stretch(&stretch);
    return found >= 0 && pass_over(job, end);
}

/* The end of the lines to decode along with the one at `wide`. */
static Index end_of_wide_lines(const char *data, Index wide, Index end)
{
    for (Index most = wide + MOST_BYTES_DECODED;;) {
        Index next = end_of_line(data, wide, end), horizon = LESSER(end, next + SHORTEST_ASCII_RUN);
        if (next >= most || (wide = skip_ascii(data, next, horizon)) == horizon)
            return next;
    }
}

bool search_block(Job *job, Index first_wide, Index end)
{
    const char *data = INPUT(job);
    Index wide = job->settings.takes_bytes ? end : first_wide;
    for (; wide < end && !is_full(job); wide = skip_ascii(data, job->file.position, end)) {
        Index wide_end = end_of_wide_lines(data, wide, end);
        if (!search_stretch(job, start_of_line(data, job->file.position, wide), false) ||
            !sift(job, wide_end) || !search_stretch(job, wide_end, true))
            return false;
    }
    bool searched = search_stretch(job, end, false);
    job->file.position = end;
    return searched;
}
