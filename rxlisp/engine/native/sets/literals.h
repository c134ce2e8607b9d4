/* The literals that a text must contain if a pattern is to match in it. */
#ifndef RX_LITERALS_H
#define RX_LITERALS_H

#include "plan/probes.h"

/* Literals and texts are compared by *folded* characters: bytes that the cases of a letter share. Many other
   characters share one too, which costs only time. None is zero. */
enum { FOLD_BIT = 0x20, END_OF_FOLD_TABLE = 0x2200 };

typedef struct {
    uint8_t of_code[END_OF_FOLD_TABLE];
} Folds;

ALWAYS_INLINE uint8_t fold_of(const Folds *folds, uint32_t code)
{
    return code < END_OF_FOLD_TABLE ? folds->of_code[code] : filter_key(code) | FOLD_BIT;
}

/* A character of Latin-1 gets FOLD_BIT and nothing more, so narrow text needs no table. */
void fill_folds(Folds *folds);

enum { SHORTEST_LITERAL = 3, LONGEST_LITERAL = 15, MOST_CLAUSES = 4 };

/* The bytes past its length are zero. */
typedef struct {
    uint8_t folded[LONGEST_LITERAL], length;
} Literal;

typedef LIST(Literal) Literals;

/* One of these must be in the text. `chance` is a guess at how often one is, for each character. */
typedef struct {
    Literals literals;
    float chance;
} Clause;

/* All of these must hold. They are the rarest that were found, rarest first. */
typedef struct {
    Clause clauses[MOST_CLAUSES];
    int count;
} Needs;

typedef struct {
    Arena *scratch;
    const Folds *folds;
    Shares shares;
} LiteralFinder;

Needs find_needs(const LiteralFinder *finder, const Tree *tree);
float chance_of(const Shares *shares, const uint8_t *folded, int length);

#endif
