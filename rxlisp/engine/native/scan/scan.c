/* The plain scanning loops, and the choice of vector ones for this processor. */
#include "scan/scan.h"

ALWAYS_INLINE Index plain_span_in(const CharSet *set, const Text *text, Index from, Index to, int width)
{
    while (from < to && set_has_at(set, text->data, from, width))
        from++;
    return from;
}

ALWAYS_INLINE Index plain_span_back_in(const CharSet *set, const Text *text, Index from, Index to, int width)
{
    while (to > from && set_has_at(set, text->data, to - 1, width))
        to--;
    return to;
}

ALWAYS_INLINE bool filter_passes(const Filter *filter, const void *data, Index index, int width)
{
    uint8_t buckets = 0xFF;
    for (int offset = 0; offset < filter->length && buckets; offset++)
        buckets &= filter->buckets[offset][filter_key(read_char(data, width, index + offset))];
    for (int i = 0; buckets && filter->by_equality && i < filter->probe_count; i++) {
        const Probe *probe = filter->probes + i;
        if ((read_char(data, width, index + probe->offset) ^ probe->value) & probe->significant)
            return false;
    }
    return buckets != 0;
}

ALWAYS_INLINE Index plain_find_in(const Filter *filter, const Text *text, Index from, Index to, int width)
{
    int rarest = filter->probes[0].offset;
    for (; from < to; from++)
        if (filter->buckets[rarest][filter_key(read_char(text->data, width, from + rarest))] &&
            filter_passes(filter, text->data, from, width))
            break;
    return from;
}

static Index plain_span(const CharSet *set, const Text *text, Index from, Index to)
{
    return FOR_WIDTH(text->width, plain_span_in, set, text, from, to);
}

static Index plain_span_back(const CharSet *set, const Text *text, Index from, Index to)
{
    return FOR_WIDTH(text->width, plain_span_back_in, set, text, from, to);
}

static Index plain_find(const Filter *filter, const Text *text, Index from, Index to)
{
    return FOR_WIDTH(text->width, plain_find_in, filter, text, from, to);
}

#define SCANS(name)                                       \
    {                                                     \
#name, name##_span, name##_span_back, name##_find \
    }
#define BIT_OF_NIBBLE ((const uint8_t[16]){1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128})

#if defined(__GNUC__) && defined(__x86_64__)
#define X86_64
#include "scan/sse2.h"
#include "scan/avx2.h" /* after SSE2, which it falls back on */
#elif defined(__GNUC__) && defined(__AARCH64EL__)
#define AARCH64
#include "scan/neon.h"
#endif

Scans scans = SCANS(plain);

void list_scans(const Scans *usable[4])
{
#if defined(X86_64)
    static const Scans avx2 = SCANS(avx2), sse2 = SCANS(sse2);
    if (__builtin_cpu_supports("avx2"))
        *usable++ = &avx2;
    *usable++ = &sse2;
#elif defined(AARCH64)
    static const Scans neon = SCANS(neon);
    *usable++ = &neon;
#endif
    static const Scans plain = SCANS(plain);
    *usable++ = &plain;
    *usable = NULL;
}
