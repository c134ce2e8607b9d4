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
    bool mixed_beyond;     /* holds some characters beyond Latin-1, but not all */
    const uint8_t *bitmap; /* of the first 65,536 characters, for a set of many ranges */
    Index edge_count;
    uint32_t edges[];
} CharSet;

#define FILTER_LENGTH 16
#define FILTER_PROBES 4

typedef struct {
    uint8_t by_low[16], by_high[16]; /* the buckets that allow each nibble */
    Cover cover;
    int offset;
} Probe;

/* Finds where `length` characters in a row are all allowed by one of eight buckets. */
typedef struct {
    int length, probe_count;
    Probe probes[FILTER_PROBES];
    uint8_t buckets[FILTER_LENGTH][256];
} Filter;

/* As in fingerprints.py. */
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

ALWAYS_INLINE bool set_has(const CharSet *set, uint32_t code)
{
    if (code < 256)
        return set->latin1[code];
    if (set->bitmap && code < 65536)
        return set->bitmap[code / 8] >> code % 8 & 1;
    return edges_up_to(set->edges, set->edge_count, code) % 2;
}

/* A set is one block of memory: allocate its size, fill in the edges, then finish it. */
size_t set_size(Index edge_count);
void set_finish(CharSet *set);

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
