/* The vector loops, included once for each instruction set.

   The includer defines NAMED(name), NARROWER(name) (the loops for a text shorter than a block), TARGET,
   LANES, LANE_BITS (bits a lane takes in a mask), the type Vector and the functions clamped, keys, stop_mask,
   probe_lanes, both and nonzero_mask. Every load lies inside the text: the last block overlaps the one
   before. */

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
        if (stop >= to || !set_has(set, read_char(text->data, width, stop)))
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

TARGET ALWAYS_INLINE Index NAMED(find_in)(const Filter *filter, const Text *text, Index from, Index to,
                                          int count, int width)
{
    const char *data = text->data;
    Index last_block = text->end - filter->length + 1 - LANES;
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
        for (; mask; mask &= mask - 1)
            if (filter_passes(filter, data, from + LANE_OF_LOWEST(mask), width))
                return LESSER(from + LANE_OF_LOWEST(mask), to);
        from += LANES;
    }
    return to;
}

TARGET static Index NAMED(find)(const Filter *filter, const Text *text, Index from, Index to)
{
    if (text->end - filter->length + 1 < LANES)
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
