/* Skipping over text, with vector instructions where there are any. Nothing here needs Python. */
#ifndef RX_SCAN_H
#define RX_SCAN_H

#include "scan/text.h"

/* A few ranges that hold some bytes and perhaps others, for SSE2, which cannot look bytes up. */
#define COVER_RANGES 4
typedef struct {
    uint8_t first[COVER_RANGES], span[COVER_RANGES];
} Cover;

typedef struct {
    bool latin1[256];
    /* The bytes at which a vector loop has to stop and look; 255 also stands for all wider characters.
       Byte b is bit (b >> 4) % 8 of stops[b >> 7][b % 16]. */
    uint8_t stops[2][16];
    Cover stop_cover;
    bool mixed_beyond; /* holds some characters beyond Latin-1, but not all */
    bool holds_all[2]; /* of Latin-1, and of all characters */
    /* A character below `searched_from` has a bit; the one at `last_bit` also stands for those after it. */
    const uint64_t *bitmap;
    uint32_t last_bit, searched_from;
    Index edge_count;
    uint32_t edges[];
} CharSet;

enum { FILTER_LENGTH = 16, FILTER_PROBES = 4, FILTER_BUCKETS = 8 };

typedef struct {
    uint8_t by_low[16], by_high[16]; /* the buckets that allow each nibble */
    Cover cover;
    int offset;
    uint32_t value, significant; /* by equality, the character must agree with `value` in these bits */
} Probe;

/* Finds where `length` characters in a row are all allowed by one of eight buckets. */
typedef struct {
    int length, probe_count, last_offset; /* of any probe */
    bool by_equality;                     /* comparing is about four times as fast as looking up */
    Probe probes[FILTER_PROBES];
    uint8_t buckets[][256]; /* by offset and key */
} Filter;

static inline size_t filter_size(int length)
{
    return sizeof(Filter) + (size_t)length * 256;
}

/* One byte for a character. The factor moves Greek and Cyrillic off ASCII. */
ALWAYS_INLINE uint8_t filter_key(uint32_t code)
{
    return (uint8_t)(code + 32 * (code >> 8));
}

/* How many of the sorted `edges` are at most `code`. */
static inline Index edges_up_to(const uint32_t *edges, Index count, uint32_t code)
{
    Index low = 0;
    while (low < count) {
        Index middle = (low + count) / 2;
        if (edges[middle] <= code)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* Wide text mixes Latin-1 with other characters, so there no branch tells them apart. */
ALWAYS_INLINE bool set_has(const CharSet *set, uint32_t code, int width)
{
    if (width == 1)
        return set->latin1[code];
    if (UNLIKELY(code >= set->searched_from))
        return edges_up_to(set->edges, set->edge_count, code) % 2;
    code = LESSER(code, set->last_bit);
    return set->bitmap[code / 64] >> code % 64 & 1;
}

ALWAYS_INLINE bool set_has_at(const CharSet *set, const void *data, Index index, int width)
{
    return set_has(set, read_char(data, width, index), width);
}

/* A set is one block of memory, made from the sorted characters at which membership flips. */
size_t set_size(const uint32_t *edges, Index count);
CharSet *set_build(void *memory, const uint32_t *edges, Index count);

bool set_equals(const CharSet *one, const CharSet *other);
bool sets_are_apart(const CharSet *one, const CharSet *other);

/* Writes the edges of a union, and gives their number. */
Index edges_of_union(uint32_t *joined, const uint32_t *a, Index a_count, const uint32_t *b, Index b_count);

/* Fills in the probes, given their offsets and the buckets. */
void filter_finish(Filter *filter);

typedef struct {
    const char *name;
    /* The first index in [from, to) of a character that is not in the set, else `to`. */
    Index (*span)(const CharSet *set, const Text *text, Index from, Index to);
    /* The lowest index in [from, to] such that all from there up to `to` is in the set. */
    Index (*span_back)(const CharSet *set, const Text *text, Index from, Index to);
    /* The first index in [from, to) that the filter passes, else `to`. Its whole length must fit there. */
    Index (*find)(const Filter *filter, const Text *text, Index from, Index to);
} Scans;

extern Scans scans;

/* Those that this processor can run, best first, and then NULL. */
void list_scans(const Scans *usable[4]);

#endif
