/* The pass of a SetFilter over a text, a block at a time. */
#include "sets/filter.h"

/* A block is folded with a margin each side, where a literal can reach. Outside the text that is zeros. */
enum { BLOCK = 1024, MARGIN = 24, WORD = 8 };

/* The loops are plain, for the compiler to turn into vector instructions. */
#if defined(__GNUC__) && !defined(__clang__)
#define VECTORIZED __attribute__((optimize("tree-vectorize", "vect-cost-model=dynamic")))
#else
#define VECTORIZED
#endif

ALWAYS_INLINE void fold_narrow(const uint8_t *restrict text, Index length, uint8_t *restrict folded)
{
    for (Index i = 0; i < length; i++)
        folded[i] = text[i] | FOLD_BIT;
}

ALWAYS_INLINE void hash_trigrams(const uint8_t *restrict folded, Index length, uint16_t *restrict hashes)
{
    for (Index i = 0; i < length; i++)
        hashes[i] = hash_of_trigram(folded + i);
}

ALWAYS_INLINE void find_windows(const uint8_t *restrict marks, Index length, uint8_t *restrict widths)
{
    for (Index i = 0; i < length; i++) {
        uint8_t ends = (marks[i] & 2) | (marks[i + 1] & 8) | (marks[i + 2] & 32) | (marks[i + 3] & 128);
        widths[i] = marks[i] & ends >> 1;
    }
}

ALWAYS_INLINE void fold_text(const Pass *pass, Index from, Index to, uint8_t *folded, int width)
{
    if (width == 1)
        fold_narrow((const uint8_t *)pass->text->data + from, to - from, folded);
    else
        for (; from < to; from++)
            *folded++ = fold_of(&pass->filter->folds, read_char(pass->text->data, width, from));
}

static bool has_bit(const uint64_t *words, Index bit)
{
    return words[bit / 64] >> bit % 64 & 1;
}

/* `widths` has bit 2n if a window of TRIGRAM + n may be here. Gives the work done. */
static Index compare_literals(Pass *pass, const uint8_t *folded, uint32_t widths)
{
    Index work = 0;
    for (; widths; widths &= widths - 1) {
        uint64_t window = window_at(folded, TRIGRAM + (int)lowest_bit(widths) / 2);
        const Entry *entry = pass->filter->chains[chain_of(pass->filter, window)];
        for (; entry; entry = entry->next, work += WORD) {
            if (entry->window != window || has_bit(pass->found, entry->number) ||
                memcmp(folded - entry->offset, entry->literal.folded, entry->literal.length) != 0)
                continue;
            set_bit(pass->found, entry->number);
            for (Index i = 0; i < entry->wakes.count; i++)
                set_bit(pass->awake, entry->wakes.items[i]);
        }
    }
    return work;
}

ALWAYS_INLINE Index scan_block(Pass *pass, const uint8_t *folded, Index length)
{
    const uint8_t *trigrams = pass->filter->trigrams;
    uint16_t hashes[BLOCK + WORD];
    uint8_t marks[BLOCK + WORD], widths[BLOCK + 4 * WORD];
    Index work = length, padded = (length + WORD - 1) / WORD * WORD;
    hash_trigrams(folded, padded + WORD, hashes);
    for (Index i = 0; i < padded + WORD; i += WORD) {
#define MARK(n) marks[i + n] = trigrams[hashes[i + n]]
        MARK(0), MARK(1), MARK(2), MARK(3), MARK(4), MARK(5), MARK(6), MARK(7);
    }
    find_windows(marks, padded, widths);
    memset(widths + padded, 0, 4 * WORD);
    for (const uint8_t *stretch = widths; stretch < widths + padded; stretch += 4 * WORD) {
        uint64_t words[4];
        memcpy(words, stretch, sizeof words);
        if (!UNLIKELY(words[0] | words[1] | words[2] | words[3]))
            continue;
        uint32_t places = 0;
        for (int i = 0; i < 4 * WORD; i++)
            places |= (uint32_t)(stretch[i] != 0) << i;
        for (; places; places &= places - 1) {
            Index place = stretch - widths + lowest_bit(places);
            work += compare_literals(pass, folded + place, widths[place]);
        }
    }
    return work;
}

ALWAYS_INLINE bool scan_blocks(Pass *pass, Index work)
{
    uint8_t memory[MARGIN + BLOCK + MARGIN], *folded = memory + MARGIN;
    Index end = pass->text->end;
    while (work > 0 && pass->position < end) {
        Index start = pass->position, length = LESSER(BLOCK, end - start);
        Index from = GREATER(0, start - MARGIN), to = LESSER(end, start + length + MARGIN);
        memset(memory, 0, MARGIN);
        memset(folded + length, 0, MARGIN);
        FOR_WIDTH(pass->text->width, fold_text, pass, from, to, folded + (from - start));
        work -= scan_block(pass, folded, length);
        pass->position += length;
    }
    return pass->position < end;
}

#if defined(__GNUC__) && defined(__x86_64__)
VECTORIZED __attribute__((target("avx2"))) static bool scan_blocks_with_avx2(Pass *pass, Index work)
{
    return scan_blocks(pass, work);
}
#endif

VECTORIZED bool pass_on(Pass *pass, Index work)
{
#if defined(__GNUC__) && defined(__x86_64__)
    if (strcmp(scans.name, "avx2") == 0)
        return scan_blocks_with_avx2(pass, work);
#endif
    return scan_blocks(pass, work);
}

bool can_match(const Pass *pass, Index number)
{
    const Rule *rule = pass->filter->rules + number;
    for (const Indexes *clause = rule->clauses; clause < rule->clauses + rule->clause_count; clause++) {
        Index i = 0;
        while (i < clause->count && !has_bit(pass->found, clause->items[i]))
            i++;
        if (i == clause->count)
            return false;
    }
    return true;
}
