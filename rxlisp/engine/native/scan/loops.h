/* The vector loops, included once for each instruction set.

   The includer defines NAMED(name), NARROWER(name) (the loops for a text shorter than a block), TARGET,
   LANES, LANE_BITS (bits a lane takes in a mask), the type Vector and the functions clamped, keys, stop_mask,
   probe_lanes, both, nonzero_mask and ones_mask (for lanes that are all ones or all zeros). Every load lies
   inside the text: the last block overlaps the one before. */

#define LANE_OF_LOWEST(mask) (__builtin_ctzll(mask) / LANE_BITS)
#define LANE_OF_HIGHEST(mask) ((63 - __builtin_clzll(mask)) / LANE_BITS)
#define WITHOUT_LANES_BELOW(mask, lane) ((mask) & ~(uint64_t)0 << (lane)*LANE_BITS)
#define BLOCK(text, index, width) ((const char *)(text)->data + (index) * (width))

TARGET ALWAYS_INLINE Index NAMED(span_in)(const CharSet *set, const Text *text, Index from, Index to,
                                          int width)
{
    while (from < to) {
        Index block = LESSER(from, text->end - LANES);
        uint64_t mask = NAMED(stop_mask)(set, NAMED(clamped)(BLOCK(text, block, width), width));
        mask = WITHOUT_LANES_BELOW(mask, from - block);
        if (!mask) {
            from = block + LANES;
            continue;
        }
        Index stop = block + LANE_OF_LOWEST(mask);
        if (stop >= to || !set_has_at(set, text->data, stop, width))
            return LESSER(stop, to);
        /* The vector could not tell. More such characters probably follow, so take a stretch one by one. */
        Index stretch = LESSER(to, stop + 2 * LANES);
        if ((from = plain_span_in(set, text, stop, stretch, width)) < stretch)
            return from;
    }
    return to;
}

TARGET static Index NAMED(span)(const CharSet *set, const Text *text, Index from, Index to)
{
    if (text->end < LANES)
        return NARROWER(span)(set, text, from, to);
    return FOR_WIDTH(text->width, NAMED(span_in), set, text, from, to);
}

TARGET ALWAYS_INLINE Index NAMED(span_back_in)(const CharSet *set, const Text *text, Index from, Index to,
                                               int width)
{
    while (to > from && to >= LANES) {
        uint64_t mask = NAMED(stop_mask)(set, NAMED(clamped)(BLOCK(text, to - LANES, width), width));
        if (!mask) {
            to -= LANES;
            continue;
        }
        Index after_stop = to - LANES + LANE_OF_HIGHEST(mask) + 1;
        if (after_stop <= from)
            return from;
        Index stretch = GREATER(from, after_stop - 2 * LANES);
        if ((to = plain_span_back_in(set, text, stretch, after_stop, width)) > stretch)
            return to;
    }
    return to <= from ? from : plain_span_back_in(set, text, from, to, width);
}

TARGET static Index NAMED(span_back)(const CharSet *set, const Text *text, Index from, Index to)
{
    return FOR_WIDTH(text->width, NAMED(span_back_in), set, text, from, to);
}

TARGET ALWAYS_INLINE uint64_t NAMED(hits)(const Probe *probes, int count, const char *block, int width)
{
    Vector lanes = NAMED(probe_lanes)(probes, NAMED(keys)(block + probes->offset * width, width));
#pragma GCC unroll 4
    for (int i = 1; i < count; i++) {
        Vector keys = NAMED(keys)(block + probes[i].offset * width, width);
        lanes = NAMED(both)(lanes, NAMED(probe_lanes)(probes + i, keys));
    }
    return NAMED(nonzero_mask)(lanes);
}

typedef uint8_t NAMED(Bytes) __attribute__((vector_size(LANES)));
typedef uint16_t NAMED(Halves) __attribute__((vector_size(LANES)));
typedef uint32_t NAMED(Words) __attribute__((vector_size(LANES), aligned(1), may_alias));

/* A vector of probes by equality, each character at its own width. */
typedef struct {
    NAMED(Words) value, significant;
    const char *data;
} NAMED(Comparison);

TARGET ALWAYS_INLINE NAMED(Words) NAMED(everywhere)(uint32_t code, int width)
{
    uint32_t word = width == 1   ? (code & 0xFF) * 0x01010101
                    : width == 2 ? (code & 0xFFFF) * 0x00010001
                                 : code;
    return (NAMED(Words)){0} + word;
}

/* The first byte of each character that passes is all ones, and so is no other character's. */
TARGET ALWAYS_INLINE NAMED(Words)
    NAMED(equal)(const NAMED(Comparison) * comparisons, int count, Index byte, int width)
{
    NAMED(Words) differences = {0};
#pragma GCC unroll 4
    for (int i = 0; i < count; i++)
        differences |= (*(const NAMED(Words) *)(comparisons[i].data + byte) ^ comparisons[i].value) &
                       comparisons[i].significant;
    return width == 1   ? (NAMED(Words))((NAMED(Bytes))differences == 0)
           : width == 2 ? (NAMED(Words))((NAMED(Halves))differences == 0)
                        : (NAMED(Words))(differences == 0);
}

/* Goes over four vectors at a time. True if it stops at a find, and false at the first place not looked at.
 */
TARGET ALWAYS_INLINE bool NAMED(skim)(const Filter *filter, const Text *text, Index *from, Index to,
                                      int count, int width)
{
    NAMED(Comparison) comparisons[FILTER_PROBES];
#pragma GCC unroll 4
    for (int i = 0; i < count; i++) {
        const Probe *probe = filter->probes + i;
        comparisons[i] = (NAMED(Comparison)){NAMED(everywhere)(probe->value, width),
                                             NAMED(everywhere)(probe->significant, width),
                                             BLOCK(text, probe->offset, width)};
    }
    Index byte = *from * width;
    for (Index last = to * width - 4 * LANES; byte <= last; byte += 4 * LANES) {
        NAMED(Words) equal[4];
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++)
            equal[i] = NAMED(equal)(comparisons, count, byte + i * LANES, width);
        if (!UNLIKELY(NAMED(ones_mask)((Vector)(equal[0] | equal[1] | equal[2] | equal[3]))))
            continue;
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            uint64_t mask = NAMED(ones_mask)((Vector)(equal[i] & NAMED(everywhere)(0xFF, width)));
            for (; mask; mask &= mask - 1) {
                *from = (byte + i * LANES + LANE_OF_LOWEST(mask)) / width;
                if (filter_passes(filter, text->data, *from, width))
                    return true;
            }
        }
    }
    *from = byte / width;
    return false;
}

TARGET ALWAYS_INLINE Index NAMED(find_in)(const Filter *filter, const Text *text, Index from, Index to,
                                          int count, int width)
{
    if (filter->by_equality && (to - from) * width >= 4 * LANES &&
        NAMED(skim)(filter, text, &from, to, count, width))
        return from;
    const char *data = text->data;
    Index last_block = text->end - filter->last_offset - LANES;
    Index last_plain_block = LESSER(last_block, to - 1);
    while (from < to) {
        uint64_t mask = 0;
        while (from <= last_plain_block &&
               !(mask = NAMED(hits)(filter->probes, count, data + from * width, width)))
            from += LANES;
        if (!mask) {
            if (from >= to)
                break;
            mask = NAMED(hits)(filter->probes, count, data + last_block * width, width);
            mask = WITHOUT_LANES_BELOW(mask, from - last_block);
            from = last_block;
        }
        for (; mask; mask &= mask - 1) {
            Index hit = from + LANE_OF_LOWEST(mask);
            if (hit >= to || filter_passes(filter, data, hit, width))
                return LESSER(hit, to);
        }
        from += LANES;
    }
    return to;
}

TARGET static Index NAMED(find)(const Filter *filter, const Text *text, Index from, Index to)
{
    if (text->end - filter->last_offset < LANES)
        return NARROWER(find)(filter, text, from, to);
    switch (filter->probe_count) {
    case 1: return FOR_WIDTH(text->width, NAMED(find_in), filter, text, from, to, 1);
    case 2: return FOR_WIDTH(text->width, NAMED(find_in), filter, text, from, to, 2);
    case 3: return FOR_WIDTH(text->width, NAMED(find_in), filter, text, from, to, 3);
    default: return FOR_WIDTH(text->width, NAMED(find_in), filter, text, from, to, 4);
    }
}

#undef NAMED
#undef NARROWER
#undef TARGET
#undef LANES
#undef LANE_BITS
#undef Vector
