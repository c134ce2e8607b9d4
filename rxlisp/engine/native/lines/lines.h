/* grep's loop over the lines of a UTF-8 file. grep/native.py calls it, and grep/plain.py is its definition.

   A file is read in blocks of whole lines, and a block is searched in stretches: as it lies in the buffer
   where the pattern allows, or else decoded. Threads share nothing but a spare buffer. */
#ifndef RX_LINES_H
#define RX_LINES_H

#include "binding/objects.h"

#ifdef _WIN32
#include <io.h>
#endif

extern PyMethodDef line_functions[];

/* These three are as in grep/native.py, which says what each field means. */
typedef enum {
    SHOW_NOTHING,
    SHOW_COUNT,
    SHOW_NAME_IF_ANY,
    SHOW_NAME_IF_NONE,
    SHOW_LINES,
    SHOW_MATCHES,
    SHOW_JSON
} Shown;
typedef enum { BINARY_IS_TEXT, BINARY_IS_REPORTED, BINARY_IS_SKIPPED } BinaryRule;

typedef struct {
    Pattern *pattern;
    PyObject *odd_starts, *fields;
    Index chunk, limit, before, after;
    double timeout;
    int shown, binary_rule;
    int takes_bytes, inverts, keeps_cr, numbers, offsets, separates, colors, ends_names_with_nul;
    int is_line_buffered, reports_progress;
} Settings;

typedef struct {
    char *data;
    Index length, capacity;
} Bytes;

/* Reading to an address that agrees with the file offset in its low bits can be twice as fast. */
#define ALIGNMENT 64

typedef struct {
    Bytes input, output, without_cr;
    char *memory; /* `input` lies up to ALIGNMENT bytes into it */
} Buffers;

typedef struct Field Field;

/* How far the search of a file has come. Places are offsets in the input buffer. */
typedef struct {
    long long base; /* the offset in the file of the buffer's first byte */
    bool has_ended, is_binary, has_undecodable, has_cr;
    Index position;        /* the lines before it have been chosen or passed over */
    Index found;           /* lines chosen */
    Index printed_to;      /* -1 if no line of the buffer has been */
    Index owed;            /* lines of context, after `printed_to` */
    Index counted, number; /* a place, and the number of its line */
} File;

/* One call from Python. */
typedef struct {
    Settings settings;
    PyObject *host;
    Buffers *buffers;
    Index finished_output; /* what follows is part of a line */
    int has_printed;

    File file;
    PyObject *label, *read; /* either may be NULL */
    bool is_regular;
    int descriptor;    /* unless there is `read` */
    Index unannounced; /* the file's index in its run, or -1 if the host knows which is open */
    double deadline;   /* 0 is none */

    /* Owned, and made on first use */
    PyObject *sieve, *record_method;
    Field *fields;
    Index field_count;
} Job;

static inline bool prints_lines(const Job *job)
{
    return job->settings.shown >= SHOW_LINES;
}

#define INPUT(job) ((job)->buffers->input.data)

/* Each function that gives a bool gives false, with an exception set, if the search has to stop. */

/* bytes.c */
Index count_newlines(const char *data, Index from, Index to);
Index skip_plain(const char *data, Index from, Index to); /* to the first NUL, CR or byte beyond ASCII */
Index skip_ascii(const char *data, Index from, Index to);
bool is_utf8(const char *data, Index from, Index to);

/* The start of the line that holds `at`, but not before `from`. */
static inline Index start_of_line(const char *data, Index from, Index at)
{
#ifdef HAVE_MEMRCHR
    const char *newline = memrchr(data + from, '\n', at - from);
    return newline ? newline + 1 - data : from;
#else
    while (at > from && data[at - 1] != '\n')
        at--;
    return at;
#endif
}

/* The place after the newline that ends it, but not after `to`. */
static inline Index end_of_line(const char *data, Index at, Index to)
{
    const char *newline = memchr(data + at, '\n', to - at);
    return newline ? newline + 1 - data : to;
}

static inline bool make_room(Bytes *bytes, Index more)
{
    if (!UNLIKELY(!RESERVE(bytes->data, bytes->capacity, bytes->length + more)))
        return true;
    PyErr_NoMemory();
    return false;
}

static inline bool append_bytes(Bytes *bytes, const char *data, Index length)
{
    if (!make_room(bytes, length + 1))
        return false;
    memcpy(bytes->data + bytes->length, data, length);
    bytes->length += length;
    return true;
}

#define APPEND_LITERAL(bytes, literal) append_bytes(bytes, literal, sizeof(literal) - 1)

/* host.c. Time spent waiting to read or write does not count toward the timeout. */
void drop_input(Job *job, Index size);
bool read_more(Job *job, Index size);
bool flush_output(Job *job);
bool announce_file(Job *job);
bool prepare_host(Job *job);
bool tell_host(Job *job, const char *method);
const Pattern *as_pattern(PyObject *object);

/* file.c */
bool search_file(Job *job, bool *is_declined);

/* stretches.c: deals with the lines from `position` to `end`. All before `first_wide` is ASCII. */
bool search_block(Job *job, Index first_wide, Index end);

/* printing.c */
bool append_number(Bytes *bytes, long long number);
bool finish_output(Job *job);
Index number_of_line(Job *job, Index start);
Index start_of_context(const Job *job, Index start);
bool print_owed_lines(Job *job, Index end);
bool open_line(Job *job, Index start);
bool print_match(Job *job, Index start, Index end);
bool close_line(Job *job, Index end);
bool print_summary(Job *job);

/* json.c. `string` holds `text`, and the ends of the match's line are places in it. */
typedef struct {
    PyObject *string;
    const Text *text;
    Index line_start, line_end;
    const Index *registers;
} Found;

bool print_json(Job *job, const Found *found);

#endif
