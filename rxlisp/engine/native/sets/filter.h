/* Which of many rules can match in a text, from one pass that finds the literals that they need.

   Each literal has a *window*: its rarest three to six characters. A table of hashed trigrams says which may
   begin or end a window of each width, so most places cost one lookup. Where both ends are there, the
   literals with that window are compared. A filter never changes once built, and needs no Python. */
#ifndef RX_SET_FILTER_H
#define RX_SET_FILTER_H

#include "sets/literals.h"

enum { WIDEST_WINDOW = 6, TRIGRAM = SHORTEST_LITERAL };

typedef LIST(Index) Indexes;

typedef struct Entry {
    Literal literal;
    uint64_t window;
    int offset;         /* of the window */
    Index number;       /* its place in `Pass.found` */
    Indexes wakes;      /* the rules that wait on a clause that it is in */
    struct Entry *next; /* with the same hash of its window */
} Entry;

/* The numbers of the literals of each clause but the one that it waits on. */
typedef struct {
    Indexes clauses[MOST_CLAUSES - 1];
    int clause_count;
} Rule;

typedef struct {
    Arena arena;
    Folds folds;
    Index rule_count, filtered_count, literal_count;
    Rule *rules;
    uint64_t *unfiltered; /* a bit for each rule that has no clause */
    Entry **chains;
    int chain_shift;
    uint8_t *trigrams; /* by hash, two bits for each width: may begin a window, may end one */
} SetFilter;

/* A tree may be NULL, and then rules nothing out. Gives NULL if memory runs out; free it by its arena. */
SetFilter *build_set_filter(const Tree *const *trees, Index count);

static inline size_t words_for(Index bits)
{
    return (size_t)bits / 64 + 1;
}

static inline void set_bit(uint64_t *words, Index bit)
{
    words[bit / 64] |= (uint64_t)1 << bit % 64;
}

/* In 16 bits, which vectors multiply many at a time. */
ALWAYS_INLINE uint16_t hash_of_trigram(const uint8_t *folded)
{
    return (uint16_t)(folded[0] * 0x9E37 + folded[1] * 0x0405 + folded[2]);
}

static inline uint64_t window_at(const uint8_t *folded, int width)
{
    uint64_t window = 0;
    for (int i = 0; i < width; i++)
        window = window << 8 | folded[i];
    return window;
}

static inline size_t chain_of(const SetFilter *filter, uint64_t window)
{
    return (size_t)(window * 0x9E3779B97F4A7C15u >> filter->chain_shift);
}

/* One text going through a filter. `found` starts as zeros, and `awake` as a copy of `unfiltered`. */
typedef struct {
    const SetFilter *filter;
    const Text *text;
    uint64_t *found, *awake; /* a bit for each literal, and for each rule */
    Index position;
} Pass;

/* Goes on for about so much work, in characters. False once the text is finished. */
bool pass_on(Pass *pass, Index work);

/* For a rule that is awake, after the pass. */
bool can_match(const Pass *pass, Index rule);

#endif
