/* A fast path from a regex of Python's to its core tree, for the syntax that nearly all regexes keep to.

   It gives the tree that dialects/python and compile/lowering.py would. It knows no error or warning: it
   gives up at anything that might be one, and at LOCALE and \N{…}, and only then does Python read the regex.
 */
#ifndef RX_READER_H
#define RX_READER_H

#include "regex/classes.h"

/* As in `re`. */
enum { IGNORECASE = 2, MULTILINE = 8, DOTALL = 16, UNICODE_CLASSES = 32, VERBOSE = 64, ASCII_CLASSES = 256 };

/* Follows the last character, often enough for any look ahead. */
enum { END = LAST_CODE_POINT + 1, FARTHEST_LOOK = 4 };

typedef enum { WHOLE, PLAIN, CAPTURING, ATOMIC, LOOKAHEAD, LOOKBEHIND, CONDITIONAL } GroupKind;

/* One that is open. Its finished branches are in Reader.nodes, and after them the items of its last. */
typedef struct {
    GroupKind kind;
    bool wanted;
    uint32_t number; /* that it captures or tests */
    long outer_flags;
    Index first_branch, first_item;
} OpenGroup;

typedef struct {
    /* From the caller. The flags end as the regex sets them, and the names of its groups are filled in. */
    PyObject *regex;
    long flags;
    PyObject *name_of_group, *number_of_name; /* a list and a dict */
    SetMaker sets;
    bool gave_up;

    Arena *arena, *scratch;
    Tree *tree;
    bool binary;
    const uint32_t *at;
    Codes literal; /* text that is not yet a node */
    Nodes nodes;
    Nodes captures; /* by number less one; NULL while open */
    LIST(OpenGroup) groups;
    Index lookbehinds_open;
    bool is_repeatable; /* the last piece */
} Reader;

/* NULL with an exception set, or with `gave_up`. */
Tree *read_regex(Reader *reader, Arena *arena);

static inline void require(Reader *reader, bool is_common)
{
    if (UNLIKELY(!is_common)) {
        reader->gave_up = !PyErr_Occurred();
        longjmp(*reader->arena->escape, 1);
    }
}

static inline uint32_t take(Reader *reader)
{
    require(reader, *reader->at != END);
    return *reader->at++;
}

static inline bool skip(Reader *reader, uint32_t code)
{
    return *reader->at == code && reader->at++;
}

static inline bool is_digit(uint32_t code)
{
    return '0' <= code && code <= '9';
}

static inline bool is_unicode(const Reader *reader)
{
    return !reader->binary && !(reader->flags & ASCII_CLASSES);
}

static inline Folding folding_of(const Reader *reader)
{
    return !(reader->flags & IGNORECASE) ? MIND_CASE : is_unicode(reader) ? FOLD_UNICODE : FOLD_ASCII;
}

/* characters.c. Each begins after the backslash or the bracket. */
const CharSet *take_class_escape(Reader *reader); /* NULL, with nothing taken, at any other escape */
bool is_octal_escape(const uint32_t *at);
uint32_t take_escaped_character(Reader *reader);
const CharSet *take_bracketed_set(Reader *reader);

#endif
