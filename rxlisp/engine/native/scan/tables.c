/* Building the tables that scans read. */
#include "scan/scan.h"

#include <string.h>

#define BITMAP_BYTES (65536 / 8)
#define FEWEST_EDGES_FOR_BITMAP 4

/* Joins the ranges of `members` across their narrowest gaps until few enough are left. */
static void cover_bytes(Cover *cover, const bool members[256])
{
    int first[128], last[128], count = 0;
    for (int byte = 0; byte < 256; byte++) {
        if (!members[byte])
            continue;
        if (count == 0 || last[count - 1] != byte - 1)
            first[count++] = byte;
        last[count - 1] = byte;
    }
    for (; count > COVER_RANGES; count--) {
        int narrowest = 1;
        for (int i = 2; i < count; i++)
            if (first[i] - last[i - 1] < first[narrowest] - last[narrowest - 1])
                narrowest = i;
        memmove(first + narrowest, first + narrowest + 1, (count - narrowest - 1) * sizeof(int));
        memmove(last + narrowest - 1, last + narrowest, (count - narrowest) * sizeof(int));
    }
    for (int i = 0; i < COVER_RANGES; i++) {
        cover->first[i] = count ? first[i % count] : 0;
        cover->span[i] = count ? last[i % count] - first[i % count] : 0;
    }
}

size_t set_size(Index edge_count)
{
    size_t bitmap = edge_count >= FEWEST_EDGES_FOR_BITMAP ? BITMAP_BYTES : 0;
    return sizeof(CharSet) + edge_count * sizeof(uint32_t) + bitmap;
}

static void fill_bitmap(CharSet *set)
{
    uint8_t *bitmap = (uint8_t *)(set->edges + set->edge_count);
    memset(bitmap, 0, BITMAP_BYTES);
    for (Index i = 0; i < set->edge_count; i += 2) {
        uint32_t stop = LESSER(set->edges[i + 1], 65536);
        for (uint32_t code = set->edges[i]; code < stop;) {
            bool whole_byte = code % 8 == 0 && code + 8 <= stop;
            bitmap[code / 8] |= whole_byte ? 0xFF : 1 << code % 8;
            code += whole_byte ? 8 : 1;
        }
    }
    set->bitmap = bitmap;
}

void set_finish(CharSet *set)
{
    Index count = set->edge_count, below = edges_up_to(set->edges, count, 256);
    bool all_beyond = below == count - 1 && set->edges[count - 1] >= 0x110000;
    set->mixed_beyond = below < count && !all_beyond;
    set->bitmap = NULL;
    if (set->mixed_beyond && count >= FEWEST_EDGES_FOR_BITMAP)
        fill_bitmap(set);

    memset(set->latin1, 0, sizeof set->latin1);
    for (Index i = 0; i < count && set->edges[i] < 256; i += 2)
        memset(set->latin1 + set->edges[i], 1, LESSER(set->edges[i + 1], 256) - set->edges[i]);

    bool stops[256];
    memset(set->stops, 0, sizeof set->stops);
    for (int byte = 0; byte < 256; byte++) {
        stops[byte] = !set->latin1[byte] || (byte == 255 && !all_beyond);
        set->stops[byte >> 7][byte % 16] |= stops[byte] << (byte >> 4) % 8;
    }
    cover_bytes(&set->stop_cover, stops);
}

void filter_finish(Filter *filter)
{
    for (Probe *probe = filter->probes; probe < filter->probes + filter->probe_count; probe++) {
        bool allowed[256];
        memset(probe->by_low, 0, sizeof probe->by_low);
        memset(probe->by_high, 0, sizeof probe->by_high);
        for (int key = 0; key < 256; key++) {
            uint8_t buckets = filter->buckets[probe->offset][key];
            probe->by_low[key % 16] |= buckets;
            probe->by_high[key / 16] |= buckets;
            allowed[key] = buckets != 0;
        }
        cover_bytes(&probe->cover, allowed);
    }
}
