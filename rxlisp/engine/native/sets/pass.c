/* The pass of a SetFilter over a text, a block at a time. */
#include "sets/filter.h"

/* A block is folded with a margin each side, where a literal can reach. Outside the text that is zeros. */
enum { BLOCK = 1024, MARGIN = 24, WORD = 8 };

#define IN_EACH_BYTE(byte) (0x0101010101010101u * (byte))

ALWAYS_INLINE uint64_t word_at(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, WORD);
    return word;
}

ALWAYS_INLINE void fold_text(const Pass *pass, Index from, Index to, uint8_t *folded, int width)
{
    const void *data = pass->text->data;
    for (; width == 1 && from + WORD <= to; from += WORD, folded += WORD)
        memcpy(folded, &(uint64_t){word_at((const uint8_t *)data + from) | IN_EACH_BYTE(FOLD_BIT)}, WORD);
    for (; from < to; from++)
        *folded++ = fold_of(&pass->filter->folds, read_char(data, width, from));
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

static Index scan_block(Pass *pass, const uint8_t *folded, Index length)
{
    const uint8_t *trigrams = pass->filter->trigrams;
    int shift = pass->filter->trigram_shift;
    uint8_t marks[BLOCK + 2 * WORD];
    Index work = length;
    for (Index i = 0; i < length + WORD; i += WORD) {
#define MARK(n) marks[i + n] = trigrams[hash_of_trigram(folded + i + n, shift)]
        MARK(0), MARK(1), MARK(2), MARK(3), MARK(4), MARK(5), MARK(6), MARK(7);
    }
    for (Index i = 0; i < length; i += WORD) {
#define ENDS(n) (word_at(marks + i + n) & IN_EACH_BYTE(2 << 2 * n))
        uint64_t windows = word_at(marks + i) & (ENDS(0) | ENDS(1) | ENDS(2) | ENDS(3)) >> 1;
        while (UNLIKELY(windows)) {
            int byte = (int)lowest_bit(windows) / 8;
            Index place = i + (PY_LITTLE_ENDIAN ? byte : WORD - 1 - byte);
            work += compare_literals(pass, folded + place, windows >> 8 * byte & 0xFF);
            windows &= ~((uint64_t)0xFF << 8 * byte);
        }
    }
    return work;
}

bool pass_on(Pass *pass, Index work)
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
