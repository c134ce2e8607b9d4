/* The passes of bytes.c, included once for each width. The includer defines NAMED(name), TARGET and Lanes. */

TARGET ALWAYS_INLINE Lanes NAMED(load)(const char *data)
{
    Lanes lanes;
    memcpy(&lanes, data, sizeof lanes);
    return lanes;
}

TARGET ALWAYS_INLINE bool NAMED(any)(Lanes lanes)
{
    uint64_t words[4] = {0};
    memcpy(words, &lanes, sizeof lanes);
    return words[0] | words[1] | words[2] | words[3];
}

TARGET static Index NAMED(count_newlines)(const char *data, Index from, Index to)
{
    Index count = 0;
    while (to - from >= 4 * LANES) {
        Lanes sums = {0};
        for (int turn = 0; turn < 31 && to - from >= 4 * LANES; turn++, from += 4 * LANES) /* 124 a lane */
            sums += (NAMED(load)(data + from) == '\n') + (NAMED(load)(data + from + LANES) == '\n') +
                    (NAMED(load)(data + from + 2 * LANES) == '\n') +
                    (NAMED(load)(data + from + 3 * LANES) == '\n');
        int8_t each[sizeof sums];
        memcpy(each, &sums, sizeof sums);
        for (Index lane = 0; lane < LANES; lane++)
            count += abs(each[lane]); /* in a vector, true is -1 */
    }
    for (; from < to; from++)
        count += data[from] == '\n';
    return count;
}

TARGET ALWAYS_INLINE Lanes NAMED(not_plain)(const char *data)
{
    return (NAMED(load)(data) < 1) | (NAMED(load)(data) == '\r');
}

TARGET static Index NAMED(skip_plain)(const char *data, Index from, Index to)
{
    while (to - from >= 4 * LANES &&
           !NAMED(any)(NAMED(not_plain)(data + from) | NAMED(not_plain)(data + from + LANES) |
                       NAMED(not_plain)(data + from + 2 * LANES) | NAMED(not_plain)(data + from + 3 * LANES)))
        from += 4 * LANES;
    while (from < to && (int8_t)data[from] > 0 && data[from] != '\r')
        from++;
    return from;
}

TARGET static Index NAMED(skip_ascii)(const char *data, Index from, Index to)
{
    while (to - from >= 4 * LANES &&
           !NAMED(any)((NAMED(load)(data + from) | NAMED(load)(data + from + LANES) |
                        NAMED(load)(data + from + 2 * LANES) | NAMED(load)(data + from + 3 * LANES)) < 0))
        from += 4 * LANES;
    while (to - from >= LANES && !NAMED(any)(NAMED(load)(data + from) < 0))
        from += LANES;
    while (from < to && (int8_t)data[from] >= 0)
        from++;
    return from;
}

/* The bytes that cannot follow the three before them, by table 3-7 of the Unicode Standard. */
TARGET ALWAYS_INLINE Lanes NAMED(ill_formed)(const char *data)
{
    Lanes byte = NAMED(load)(data), last = NAMED(load)(data - 1);
    Lanes is_owed = ((last & BYTE(0xC0)) == BYTE(0xC0)) |
                    ((NAMED(load)(data - 2) & BYTE(0xE0)) == BYTE(0xE0)) |
                    ((NAMED(load)(data - 3) & BYTE(0xF0)) == BYTE(0xF0));
    Lanes never_occurs = ((byte & BYTE(0xFE)) == BYTE(0xC0)) | ((byte > BYTE(0xF4)) & (byte < 0));
    Lanes is_out_of_range =
        ((last == BYTE(0xE0)) & (byte < BYTE(0xA0))) | ((last == BYTE(0xED)) & (byte > BYTE(0x9F))) |
        ((last == BYTE(0xF0)) & (byte < BYTE(0x90))) | ((last == BYTE(0xF4)) & (byte > BYTE(0x8F)));
    return (is_owed ^ (byte < BYTE(0xC0))) | never_occurs | is_out_of_range;
}

/* The same at `at`, near an end of the bytes. Beyond them it sees NULs. */
TARGET static Lanes NAMED(ill_formed_at_edge)(const char *data, Index from, Index to, Index at)
{
    char padded[3 + sizeof(Lanes)] = {0};
    Index first = GREATER(from, at - 3);
    memcpy(padded + 3 + (first - at), data + first, LESSER(to, at + LANES) - first);
    return NAMED(ill_formed)(padded + 3);
}

TARGET static bool NAMED(is_utf8)(const char *data, Index from, Index to)
{
    Lanes faults = {0};
    for (Index at = from; at <= to;) {
        if (at < from + 3 || to - at < 8 * LANES) {
            faults |= NAMED(ill_formed_at_edge)(data, from, to, at);
            at += LANES;
            continue;
        }
        Lanes bits = NAMED(load)(data + at - 3) | NAMED(load)(data + at - 2) | NAMED(load)(data + at - 1);
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++)
            bits |= NAMED(load)(data + at + i * LANES);
        for (int i = NAMED(any)(bits < 0) ? 0 : 8; i < 8; i++)
            faults |= NAMED(ill_formed)(data + at + i * LANES);
        at += 8 * LANES;
    }
    return !NAMED(any)(faults);
}

#undef NAMED
#undef TARGET
#undef Lanes
