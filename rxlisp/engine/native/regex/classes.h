/* The sets of characters in a regex of Python's, as tree/classes.py and chars/folding.py define them. */
#ifndef RX_CLASSES_H
#define RX_CLASSES_H

#include "plan/tree.h"

typedef enum { DIGITS, SPACES, WORD_CHARACTERS, NOT_NEWLINE, ANY_CHARACTER, CLASS_COUNT } ClassName;
typedef enum { MIND_CASE, FOLD_ASCII, FOLD_UNICODE } Folding;

typedef struct {
    uint32_t first, stop;
} Range;
typedef LIST(uint32_t) Codes;

/* Gathers one set at a time. Each function jumps out of the arenas if it fails. */
typedef struct {
    Arena *arena, *scratch;
    PyObject *unicode_row; /* gives a row of the running Python's table, by its name */
    LIST(Range) ranges;
    LIST(const CharSet *) classes;
    Codes edges, spare_edges;
    const CharSet **made; /* a hash table, since a set takes hundreds of bytes and most recur */
    Index made_count, made_capacity;
    const Table *backref_folds[FOLD_UNICODE + 1];
} SetMaker;

const CharSet *named_class(SetMaker *maker, ClassName name, bool unicode, bool negated);
const CharSet *character_set(SetMaker *maker, uint32_t code, Folding folding);

/* As in `re`, ignoring case changes no named class. */
void add_range(SetMaker *maker, uint32_t first, uint32_t last, Folding folding);
void add_class(SetMaker *maker, const CharSet *set);

/* All that was added since the last set was taken. */
const CharSet *take_set(SetMaker *maker, bool negated);

/* What a backreference compares by. */
const Table *backref_fold(SetMaker *maker, Folding folding);

#endif
