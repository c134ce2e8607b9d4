/* Building the tables that scans read. */
#include "scan/scan.h"

#include <string.h>

#define BITS_FOR_AN_EDGE 768 /* so that a set of few ranges does not get a long bitmap */

/* Joins the ranges of `members` across their narrowest gaps until few enough are left. */
static void cover_bytes(Cover *cover, const uint64_t members[4])
{
    int first[128], last[128], count = 0;
    uint64_t carry = 0;
    bool inside = false;
    for (int word = 0; word < 4; carry = members[word++] >> 63) {
        for (uint64_t flips = members[word] ^ (members[word] << 1 | carry); flips; flips &= flips - 1) {
            int byte = 64 * word + (int)lowest_bit(flips);
            if ((inside = !inside))
                first[count++] = byte;
            last[count - 1] = inside ? 255 : byte - 1;
        }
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

static uint32_t last_bit_for(const uint32_t *edges, Index count)
{
    Index finite = edges_up_to(edges, count, LAST_CODE_POINT);
    uint32_t last = finite ? LESSER(edges[finite - 1], 65535) : 0;
    return last > 256 && last <= 2048 + BITS_FOR_AN_EDGE * count ? last : 256;
}

static size_t bitmap_offset(Index count)
{
    return (sizeof(CharSet) + count * sizeof(uint32_t) + 7) / 8 * 8;
}

size_t set_size(const uint32_t *edges, Index count)
{
    return bitmap_offset(count) + (last_bit_for(edges, count) / 64 + 1) * sizeof(uint64_t);
}

/* Each edge flips all the bits from itself on: first within its word, then by a carry. */
static void fill_bitmap(CharSet *set, uint64_t *bitmap)
{
    uint64_t carry = 0;
    const uint32_t *edge = set->edges, *end = edge + set->edge_count;
    for (uint32_t word = 0; word <= set->last_bit / 64; word++) {
        uint64_t bits = carry;
        for (; edge < end && *edge / 64 == word; edge++) {
            bits ^= ~(uint64_t)0 << *edge % 64;
            carry = ~carry;
        }
        bitmap[word] = bits;
    }
    set->bitmap = bitmap;
}

CharSet *set_build(void *memory, const uint32_t *edges, Index count)
{
    CharSet *set = memset(memory, 0, sizeof *set);
    set->edge_count = count;
    for (Index i = 0; i < count; i++)
        set->edges[i] = edges[i];
    Index below = edges_up_to(edges, count, 256);
    bool all_beyond = below == count - 1 && edges[below] > LAST_CODE_POINT;
    set->mixed_beyond = below < count && !all_beyond;
    set->holds_all[0] = count && edges[0] == 0 && edges[1] >= 256;
    set->holds_all[1] = count && edges[0] == 0 && edges[1] > LAST_CODE_POINT;
    set->last_bit = last_bit_for(edges, count);
    Index in_bitmap = edges_up_to(edges, count, set->last_bit);
    set->searched_from = in_bitmap < count ? edges[in_bitmap] : UINT32_MAX;
    fill_bitmap(set, (uint64_t *)((char *)set + bitmap_offset(count)));
    for (Index i = 0; i < count && edges[i] < 256; i += 2)
        memset(set->latin1 + edges[i], 1, LESSER(edges[i + 1], 256) - edges[i]);

    uint64_t stops[4] = {~set->bitmap[0], ~set->bitmap[1], ~set->bitmap[2], ~set->bitmap[3]};
    stops[3] |= (uint64_t)!all_beyond << 63;
    for (int high = 0; high < 16; high++) {
        uint32_t row = stops[high / 4] >> high % 4 * 16 & 0xFFFF;
        for (; row; row &= row - 1)
            set->stops[high / 8][lowest_bit(row)] |= 1 << high % 8;
    }
    cover_bytes(&set->stop_cover, stops);
    return set;
}

bool set_equals(const CharSet *one, const CharSet *other)
{
    return one == other || (one->edge_count == other->edge_count &&
                            memcmp(one->edges, other->edges, one->edge_count * sizeof(uint32_t)) == 0);
}

bool sets_are_apart(const CharSet *one, const CharSet *other)
{
    const CharSet *few = one->edge_count < other->edge_count ? one : other, *many = few == one ? other : one;
    for (Index i = 0; i < few->edge_count; i += 2) {
        Index place = edges_up_to(many->edges, many->edge_count, few->edges[i]);
        if (place % 2 || (place < many->edge_count && many->edges[place] < few->edges[i + 1]))
            return false;
    }
    return true;
}

Index edges_of_union(uint32_t *joined, const uint32_t *a, Index a_count, const uint32_t *b, Index b_count)
{
    Index count = 0;
    for (Index i = 0, j = 0; i < a_count || j < b_count;) {
        uint32_t edge = LESSER(i < a_count ? a[i] : UINT32_MAX, j < b_count ? b[j] : UINT32_MAX);
        i += i < a_count && a[i] == edge;
        j += j < b_count && b[j] == edge;
        if ((i % 2 || j % 2) != count % 2)
            joined[count++] = edge;
    }
    return count;
}

void filter_finish(Filter *filter)
{
    filter->last_offset = 0;
    for (Probe *probe = filter->probes; probe < filter->probes + filter->probe_count; probe++) {
        filter->last_offset = GREATER(filter->last_offset, probe->offset);
        uint64_t allowed[4] = {0};
        memset(probe->by_low, 0, sizeof probe->by_low);
        memset(probe->by_high, 0, sizeof probe->by_high);
        for (int key = 0; key < 256; key++) {
            uint8_t buckets = filter->buckets[probe->offset][key];
            if (!buckets)
                continue;
            probe->by_low[key % 16] |= buckets;
            probe->by_high[key / 16] |= buckets;
            allowed[key / 64] |= (uint64_t)1 << key % 64;
        }
        cover_bytes(&probe->cover, allowed);
    }
}
