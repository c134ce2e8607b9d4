/* Sets of characters as 512 bits, so that the planner can join and compare them in nanoseconds.

   A character's *key* is its code if it is Latin-1. The others fall into at most 256 classes, which have the
   keys from 256 on. A plan for narrow text (bytes, or a str of Latin-1) has no such classes. */
#ifndef RX_ALPHABET_H
#define RX_ALPHABET_H

#include "plan/arena.h"

enum { KEY_COUNT = 512, MASK_WORDS = KEY_COUNT / 64, LATIN_1_WORDS = 4 };

typedef struct {
    uint64_t words[MASK_WORDS];
} Mask;

ALWAYS_INLINE bool mask_has(const Mask *mask, uint32_t key)
{
    return mask->words[key / 64] >> key % 64 & 1;
}

static inline void mask_add(Mask *mask, uint32_t key)
{
    mask->words[key / 64] |= (uint64_t)1 << key % 64;
}

#define WORD_BY_WORD(name, expression)                    \
    static inline Mask name(const Mask *a, const Mask *b) \
    {                                                     \
        Mask result;                                      \
        for (int i = 0; i < MASK_WORDS; i++)              \
            result.words[i] = expression;                 \
        return result;                                    \
    }
WORD_BY_WORD(mask_union, a->words[i] | b->words[i])
WORD_BY_WORD(mask_intersection, a->words[i] & b->words[i])
WORD_BY_WORD(mask_difference, a->words[i] & ~b->words[i])

static inline bool mask_is_empty(Mask mask)
{
    uint64_t any = 0;
    for (int i = 0; i < MASK_WORDS; i++)
        any |= mask.words[i];
    return any == 0;
}

#define FOR_EACH_BIT(bit, words, word_count)                                                         \
    for (uint32_t word_ = 0, bit; word_ < (word_count); word_++)                                     \
        for (uint64_t left_ = (words)[word_]; left_ && (bit = 64 * word_ + lowest_bit(left_), true); \
             left_ &= left_ - 1)
#define FOR_EACH_KEY(key, mask) FOR_EACH_BIT (key, (mask)->words, MASK_WORDS)

/* In an `exact` alphabet every set of the pattern holds all of a class or none of it. Where that would take
   too many classes, a character's class is its low byte, and the mask of a set may hold too much. */
typedef struct {
    bool wide, exact;
    Mask all;
    const uint8_t **blocks; /* the low byte of each key, for each 256 of the first 65,536 characters */
    Index class_count, range_count;
    uint32_t *range_starts, *examples; /* the ranges begin at 256; there is an example of each class */
    uint8_t *range_classes;
} Alphabet;

ALWAYS_INLINE uint32_t key_of(const Alphabet *alphabet, uint32_t code, int width)
{
    if (width == 1)
        return code;
    if (width == 2 || code < 65536)
        return alphabet->blocks[code / 256][code % 256] | (uint32_t)(code >= 256) << 8;
    if (!alphabet->exact)
        return 256 + code % 256;
    return 256 +
           alphabet->range_classes[edges_up_to(alphabet->range_starts, alphabet->range_count, code) - 1];
}

struct Tree;
void choose_alphabet(Arena *arena, Arena *scratch, const struct Tree *tree, bool wide, Alphabet *alphabet);

/* The keys of which some character is in the set, and those of which all are. */
Mask keys_touching(const Alphabet *alphabet, const CharSet *set);
Mask keys_within(const Alphabet *alphabet, const CharSet *set);

/* The characters that have these keys. An inexact alphabet gives more of them, or fewer. */
typedef enum { ROUND_DOWN, ROUND_UP } Rounding;
const CharSet *set_of_keys(Arena *arena, Arena *scratch, const Alphabet *alphabet, const Mask *mask,
                           Rounding rounding);

#endif
