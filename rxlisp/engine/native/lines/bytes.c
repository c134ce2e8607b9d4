/* Passes over a block's bytes, with as many lanes as the compiler and the processor offer. */
#include "lines/lines.h"

#define LANES ((Index)sizeof(Lanes))
#define BYTE(value) ((int8_t)((value) < 128 ? (value) : (value)-256))

#ifdef __GNUC__
typedef int8_t Narrow __attribute__((vector_size(16)));
#else
typedef int8_t Narrow;
#endif
#define NAMED(name) narrow_##name
#define TARGET
#define Lanes Narrow
#include "lines/passes.h"

#if defined(__GNUC__) && defined(__x86_64__)
typedef int8_t Wide __attribute__((vector_size(32)));
#define NAMED(name) wide_##name
#define TARGET __attribute__((target("avx2")))
#define Lanes Wide
#include "lines/passes.h"
/* Wide lanes leave a long tail, so they pay only on a long stretch. */
#define BEST(name) (to - from >= 1024 && __builtin_cpu_supports("avx2") ? wide_##name : narrow_##name)
#else
#define BEST(name) narrow_##name
#endif

Index count_newlines(const char *data, Index from, Index to)
{
    return BEST(count_newlines)(data, from, to);
}

Index skip_plain(const char *data, Index from, Index to)
{
    return BEST(skip_plain)(data, from, to);
}

Index skip_ascii(const char *data, Index from, Index to)
{
    return BEST(skip_ascii)(data, from, to);
}

bool is_utf8(const char *data, Index from, Index to)
{
    return BEST(is_utf8)(data, from, to);
}
