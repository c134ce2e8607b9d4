#include "plan/probes.h"

#define LOOKUP_COST 0.022f
#define COMPARISON_COST 0.006f
#define WIDE_FACTOR 2.0f
#define HIT_COST 12.0f
#define CANDIDATE_COST 30.0f

#define SAMPLED_STRETCHES 32
#define STRETCH 32
#define WEIGHT_OF_GUESS 400.0f /* in characters of the sample */
#define RARE 0.0004f
#define RARE_IN_WIDE_TEXT 0.002f

/* The rough share of each character in prose and source code. */
static const struct {
    const char *chars;
    float share;
} GUESSES[] = {
    {" ", 0.16f},
    {"e", 0.09f},
    {"taoinsr", 0.055f},
    {"hldu\n", 0.03f},
    {"cmfpgwyb.,", 0.016f},
    {"vk012_-'\"()=:/TISAE", 0.006f},
    {"3456789CRNOLMPDWHB;#\t[]", 0.003f},
    {"xjqzFGUYKV<>{}*+!?\\", 0.0015f},
};

void estimate_shares(const Text *sample, bool wide, Shares *shares)
{
    Index length = sample ? sample->end : 0;
    Index stretches = LESSER(length / STRETCH, SAMPLED_STRETCHES);
    float each = 1 / (WEIGHT_OF_GUESS + (float)(stretches * STRETCH)), of_guess = WEIGHT_OF_GUESS * each;
    shares->wide = wide;
    for (int key = 0; key < 256; key++)
        shares->of_key[key] = of_guess * (wide ? RARE_IN_WIDE_TEXT : RARE);
    for (size_t i = 0; i < sizeof GUESSES / sizeof *GUESSES; i++)
        for (const char *code = GUESSES[i].chars; *code; code++)
            shares->of_key[(uint8_t)*code] += of_guess * GUESSES[i].share;
    for (Index stretch = 0; stretch < stretches; stretch++)
        for (Index i = 0, start = length / stretches * stretch; i < STRETCH; i++)
            shares->of_key[filter_key(char_at(sample, start + i))] += each;
}

typedef struct {
    const Fingerprints *prints;
    float shares[FILTER_BUCKETS][FILTER_LENGTH];
    float factor;
} Estimate;

static float share_of(const Column *column, const Shares *shares)
{
    float share = 0;
    for (int word = 0; word < 4; word++)
        for (uint64_t left = column->keys[word]; left && share < 1; left &= left - 1)
            share += shares->of_key[64 * word + lowest_bit(left)];
    share = LESSER(share, 1);
    return share * (1.5f - 0.5f * share); /* neighbours in real text agree more often than by chance */
}

static int count_bits(uint64_t bits)
{
    int count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

/* Whether comparing just the bits that its characters agree in lets few others through. */
static bool can_compare(const Column *column)
{
    int varying = count_bits(column->any_have & ~column->all_have), members = 0;
    for (int word = 0; word < 4 && varying <= 4; word++)
        members += count_bits(column->keys[word]);
    return varying <= 4 && members && 1 << varying <= 2 * members;
}

/* Adds the best of the `allowed` offsets, for as long as that pays. */
static Probes add_probes(const Estimate *estimate, uint32_t allowed, bool by_equality)
{
    const Fingerprints *prints = estimate->prints;
    float probe_cost = estimate->factor * (by_equality ? COMPARISON_COST : LOOKUP_COST),
          passing[FILTER_BUCKETS];
    Probes probes = {.cost = 2 * HIT_COST * FILTER_BUCKETS, .by_equality = by_equality};
    for (int bucket = 0; bucket < prints->count; bucket++)
        passing[bucket] = 1;
    for (uint32_t beside = 0; probes.count < FILTER_PROBES && allowed;) {
        int best = 0;
        float least = 0;
        for (uint32_t left = allowed; left; left &= left - 1) {
            int offset = (int)lowest_bit(left);
            float hits = 0;
            for (int bucket = 0; bucket < prints->count; bucket++)
                hits += passing[bucket] * estimate->shares[bucket][offset];
            hits *= beside >> offset & 1 ? 1.3f : 1; /* it says less than a distant one */
            if (left == allowed || hits < least) {
                least = hits;
                best = offset;
            }
        }
        float cost = probe_cost * (float)(probes.count + 1) + HIT_COST * least;
        if (cost >= probes.cost)
            break;
        probes.cost = cost;
        probes.offsets[probes.count++] = best;
        allowed &= ~(1u << best);
        beside |= 5u << best >> 1;
        for (int bucket = 0; bucket < prints->count; bucket++)
            passing[bucket] *= estimate->shares[bucket][best];
    }
    return probes;
}

Probes choose_probes(const Fingerprints *prints, const Shares *shares)
{
    Estimate estimate;
    estimate.prints = prints;
    estimate.factor = shares->wide ? WIDE_FACTOR : 1;
    float candidates = 0;
    uint32_t comparable = 0;
    for (int bucket = 0; bucket < prints->count; bucket++) {
        const Column *columns = prints->buckets[bucket];
        float *row = estimate.shares[bucket], passing = 1;
        for (int offset = 0; offset < prints->length; offset++) {
            bool as_before =
                offset && memcmp(columns[offset].keys, columns[offset - 1].keys, sizeof columns->keys) == 0;
            row[offset] = as_before ? row[offset - 1] : share_of(columns + offset, shares);
            passing *= row[offset];
            comparable |= (uint32_t)(prints->count == 1 && can_compare(columns + offset)) << offset;
        }
        candidates += passing;
    }
    Probes looked_up = add_probes(&estimate, (1u << prints->length) - 1, false);
    Probes compared = add_probes(&estimate, comparable, true);
    Probes best = compared.cost < looked_up.cost ? compared : looked_up;
    best.cost += CANDIDATE_COST * candidates;
    return best;
}

void fill_filter(const Fingerprints *prints, const Probes *probes, Filter *filter)
{
    filter->length = prints->length;
    filter->probe_count = probes->count;
    filter->by_equality = probes->by_equality;
    memset(filter->buckets, 0, prints->length * sizeof *filter->buckets);
    for (int bucket = 0; bucket < prints->count; bucket++)
        for (int offset = 0; offset < prints->length; offset++)
            FOR_EACH_BIT (key, prints->buckets[bucket][offset].keys, 4)
                filter->buckets[offset][key] |= (uint8_t)(1 << bucket);
    for (int i = 0; i < probes->count; i++) {
        const Column *column = prints->buckets[0] + probes->offsets[i];
        filter->probes[i].offset = probes->offsets[i];
        filter->probes[i].value = column->all_have;
        filter->probes[i].significant = ~(column->any_have & ~column->all_have);
    }
    filter_finish(filter);
}
