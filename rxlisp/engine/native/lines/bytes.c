/* Passes over a block's bytes. Each is written once, for as many lanes as the compiler offers. */
#include "lines/lines.h"

#ifdef __GNUC__
typedef int8_t Lanes __attribute__((vector_size(16)));
#else
typedef int8_t Lanes;
#endif

#define LANES ((Index)sizeof(Lanes))
#define BYTE(value) ((int8_t)((value) < 128 ? (value) : (value)-256))

ALWAYS_INLINE Lanes load(const char *data)
{
    Lanes lanes;
    memcpy(&lanes, data, sizeof lanes);
    return lanes;
}

ALWAYS_INLINE bool any(Lanes lanes)
{
    uint64_t halves[2] = {0};
    memcpy(halves, &lanes, sizeof lanes);
    return halves[0] | halves[1];
}

Index count_newlines(const char *data, Index from, Index to)
{
    Index count = 0;
    while (to - from >= 4 * LANES) {
        Lanes sums = {0};
        for (int turn = 0; turn < 31 && to - from >= 4 * LANES; turn++, from += 4 * LANES) /* 124 a lane */
            sums += (load(data + from) == '\n') + (load(data + from + LANES) == '\n') +
                    (load(data + from + 2 * LANES) == '\n') + (load(data + from + 3 * LANES) == '\n');
        int8_t each[sizeof sums];
        memcpy(each, &sums, sizeof sums);
        for (Index lane = 0; lane < LANES; lane++)
            count += abs(each[lane]); /* in a vector, true is -1 */
    }
    for (; from < to; from++)
        count += data[from] == '\n';
    return count;
}

Index skip_ascii(const char *data, Index from, Index to)
{
    while (to - from >= 4 * LANES &&
           !any((load(data + from) | load(data + from + LANES) | load(data + from + 2 * LANES) |
                 load(data + from + 3 * LANES)) < 0))
        from += 4 * LANES;
    while (to - from >= LANES && !any(load(data + from) < 0))
        from += LANES;
    while (from < to && (int8_t)data[from] >= 0)
        from++;
    return from;
}

/* The bytes that cannot follow the three before them, by table 3-7 of the Unicode Standard. */
ALWAYS_INLINE Lanes ill_formed(const char *data)
{
    Lanes byte = load(data), last = load(data - 1);
    Lanes is_owed = ((last & BYTE(0xC0)) == BYTE(0xC0)) | ((load(data - 2) & BYTE(0xE0)) == BYTE(0xE0)) |
                    ((load(data - 3) & BYTE(0xF0)) == BYTE(0xF0));
    Lanes never_occurs = ((byte & BYTE(0xFE)) == BYTE(0xC0)) | ((byte > BYTE(0xF4)) & (byte < 0));
    Lanes is_out_of_range =
        ((last == BYTE(0xE0)) & (byte < BYTE(0xA0))) | ((last == BYTE(0xED)) & (byte > BYTE(0x9F))) |
        ((last == BYTE(0xF0)) & (byte < BYTE(0x90))) | ((last == BYTE(0xF4)) & (byte > BYTE(0x8F)));
    return (is_owed ^ (byte < BYTE(0xC0))) | never_occurs | is_out_of_range;
}

/* The same at `at`, near an end of the bytes. Beyond them it sees NULs. */
static Lanes ill_formed_at_edge(const char *data, Index from, Index to, Index at)
{
    char padded[3 + sizeof(Lanes)] = {0};
    Index first = GREATER(from, at - 3);
    memcpy(padded + 3 + (first - at), data + first, LESSER(to, at + LANES) - first);
    return ill_formed(padded + 3);
}

bool is_utf8(const char *data, Index from, Index to)
{
    Lanes faults = {0};
    for (Index at = from; at <= to;) {
        if (at < from + 3 || to - at < 8 * LANES) {
            faults |= ill_formed_at_edge(data, from, to, at);
            at += LANES;
            continue;
        }
        Lanes bits = load(data + at - 3) | load(data + at - 2) | load(data + at - 1);
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++)
            bits |= load(data + at + i * LANES);
        for (int i = any(bits < 0) ? 0 : 8; i < 8; i++)
            faults |= ill_formed(data + at + i * LANES);
        at += 8 * LANES;
    }
    return !any(faults);
}
