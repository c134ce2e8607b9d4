#include "vm/memo.h"

#define FEWEST_SLOTS 64

static size_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9E3779B97F4A7C15u;
    return (size_t)(hash ^ hash >> 32);
}

/* Contexts */

static Index key_size(const Program *program, const Index *key)
{
    const Instruction *point = program->code + key[0];
    return 1 + point->operands[key_operand(point)].table->length / 2;
}

static uint32_t *slot_of_key(const Memo *memo, const Index *key, Index size)
{
    size_t hash = 0;
    for (Index i = 0; i < size; i++)
        hash = mix(hash, key[i]);
    for (;; hash++) {
        uint32_t *slot = memo->key_slots + (hash & (memo->key_slot_count - 1));
        if (!*slot)
            return slot;
        const Index *other = memo->keys + *slot - 1;
        Index same = 0;
        while (same < size && other[same] == key[same])
            same++;
        if (same == size)
            return slot;
    }
}

static bool grow_key_slots(Memo *memo, const Program *program)
{
    Index count = GREATER(FEWEST_SLOTS, 2 * memo->key_slot_count);
    uint32_t *slots = PyMem_RawCalloc(count, sizeof *slots);
    if (!slots)
        return false;
    PyMem_RawFree(memo->key_slots);
    memo->key_slots = slots;
    memo->key_slot_count = count;
    for (Index place = 0, size; place < memo->key_length; place += size) {
        size = key_size(program, memo->keys + place);
        *slot_of_key(memo, memo->keys + place, size) = (uint32_t)place + 1;
    }
    return true;
}

/* A context with no key is numbered by its address. The others come after, by the place of their key. */
int32_t memo_context(Memo *memo, const Program *program, const Instruction *point, const Index *registers,
                     Index position, Index callers)
{
    const Table *readings = point->operands[key_operand(point)].table;
    Index address = point - program->code, size = 1 + readings->length / 2;
    if (size == 1)
        return (int32_t)address;
    if (program->length + memo->key_length + size > INT32_MAX ||
        !RESERVE(memo->keys, memo->key_capacity, memo->key_length + size) ||
        (2 * memo->keys_used >= memo->key_slot_count && !grow_key_slots(memo, program)))
        return CONTEXT_OUT_OF_MEMORY;

    Index *key = memo->keys + memo->key_length;
    key[0] = address;
    for (Index i = 1; i < size; i++) {
        Index value = registers[readings->items[2 * i - 2]];
        uint32_t reading = readings->items[2 * i - 1];
        if ((reading == ONLY_IF_UNSET && value != UNSET) || (reading == BY_CALLERS && callers == NO_CONTEXT))
            return NO_CONTEXT;
        key[i] = reading == BY_VALUE        ? value
                 : reading == BY_CALLERS    ? callers
                 : reading >= BY_DISTANCE   ? LESSER(position - value, (Index)(reading - BY_DISTANCE) + 1)
                 : reading == BY_BEING_HERE ? value == position
                                            : value != UNSET;
    }
    uint32_t *slot = slot_of_key(memo, key, size);
    if (!*slot) {
        if (memo_is_full(memo))
            return NO_CONTEXT;
        *slot = (uint32_t)memo->key_length + 1;
        memo->key_length += size;
        memo->keys_used++;
    }
    return (int32_t)(program->length + *slot);
}

/* Outcomes */

static MemoSlot *slot_of_block(const Memo *memo, uint32_t context, Index block)
{
    for (size_t hash = mix((uint64_t)context << 40, block);; hash++) {
        MemoSlot *slot = memo->slots + (hash & (memo->slot_count - 1));
        if (!slot->context || (slot->context == context && slot->block == block))
            return slot;
    }
}

const MemoSlot *memo_find(const Memo *memo, int32_t context, Index position)
{
    const MemoSlot *slot = memo->slots ? slot_of_block(memo, context, position / MEMO_BLOCK) : NULL;
    return slot && slot->context ? slot : NULL;
}

static bool is_needed(const Memo *memo, const MemoSlot *slot)
{
    return slot->context && slot->block >= memo->floor / MEMO_BLOCK;
}

/* Drops what the search has left behind, so a table for many counter values need not span the text. */
static bool rebuild_slots(Memo *memo)
{
    MemoSlot *old = memo->slots;
    Index old_count = memo->slot_count, needed = 0, count = FEWEST_SLOTS;
    for (Index i = 0; i < old_count; i++)
        needed += is_needed(memo, old + i);
    while (count < 4 * needed)
        count *= 2;
    MemoSlot *slots = PyMem_RawCalloc(count, sizeof *slots);
    if (!slots)
        return false;
    memo->slots = slots;
    memo->slot_count = count;
    memo->slots_used = needed;
    for (Index i = 0; i < old_count; i++)
        if (is_needed(memo, old + i))
            *slot_of_block(memo, old[i].context, old[i].block) = old[i];
    PyMem_RawFree(old);
    return true;
}

/* Sets `slot` to NULL if the memo is full. */
static bool claim_slot(Memo *memo, int32_t context, Index position, MemoSlot **slot)
{
    if (2 * memo->slots_used >= memo->slot_count && !rebuild_slots(memo))
        return false;
    *slot = slot_of_block(memo, context, position / MEMO_BLOCK);
    if (!(*slot)->context && memo_is_full(memo)) {
        *slot = NULL;
    } else if (!(*slot)->context) {
        **slot = (MemoSlot){.context = context, .block = position / MEMO_BLOCK};
        memo->slots_used++;
    }
    return true;
}

bool memo_note_failure(Memo *memo, int32_t context, Index position)
{
    MemoSlot *slot;
    if (!claim_slot(memo, context, position, &slot))
        return false;
    if (slot)
        slot->failed |= (uint64_t)1 << position % MEMO_BLOCK;
    return true;
}

bool memo_note_success(Memo *memo, int32_t context, Index position, uint32_t link)
{
    MemoSlot *slot;
    if (!claim_slot(memo, context, position, &slot))
        return false;
    if (slot && !slot->page) {
        if (memo->page_count == UINT32_MAX ||
            !RESERVE(memo->pages, memo->page_capacity, memo->page_count + 1))
            return false;
        memset(memo->pages[memo->page_count], 0, sizeof *memo->pages);
        slot->page = (uint32_t)++memo->page_count;
    }
    if (slot)
        memo->pages[slot->page - 1][position % MEMO_BLOCK] = link;
    return true;
}

uint32_t memo_add_link(Memo *memo, int32_t register_number, Index value, uint32_t next)
{
    Index link = GREATER(1, memo->link_count);
    if (link == UINT32_MAX || !RESERVE(memo->links, memo->link_capacity, link + 1))
        return 0;
    memo->links[link] = (MemoLink){register_number, next, value};
    memo->link_count = link + 1;
    return (uint32_t)link;
}

void memo_clear(Memo *memo)
{
    PyMem_RawFree(memo->slots);
    PyMem_RawFree(memo->pages);
    PyMem_RawFree(memo->links);
    PyMem_RawFree(memo->keys);
    PyMem_RawFree(memo->key_slots);
    *memo = (Memo){.capacity = memo->capacity, .visits = memo->visits, .hits = memo->hits};
}
