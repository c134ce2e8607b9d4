/* A sparse table of the states that have been worked out. compile/memo_points.py says what a state is. */
#ifndef RX_MEMO_H
#define RX_MEMO_H

#include "plan/program.h"

#define MEMO_BLOCK 64

/* What is known of one context at 64 neighbouring positions. */
typedef struct {
    uint32_t context; /* 0 in an unused slot */
    uint32_t page;    /* one more than the number of its page of successes, or 0 */
    Index block;
    uint64_t failed;
} MemoSlot;

/* A success is a chain of the register writes to repeat, which ends with the position reached. The value for
 * the history is a stretch of events: see trail.h. */
typedef struct {
    int32_t register_number; /* UNSET in the last link */
    uint32_t next;
    Index value;
} MemoLink;

typedef struct {
    MemoSlot *slots;
    Index slot_count, slots_used;
    uint32_t (*pages)[MEMO_BLOCK]; /* each position's first link, or 0 */
    Index page_count, page_capacity;
    MemoLink *links; /* link 0 is not used */
    Index link_count, link_capacity;
    Index *keys; /* of each context in turn: its address, then its values */
    Index key_length, key_capacity;
    uint32_t *key_slots; /* a hash table of one more than each key's place */
    Index key_slot_count, keys_used;
    Index capacity; /* with this many slots and keys in use it learns no more */
    Index floor;    /* no position before this will be asked for again */
    Index visits, hits;
} Memo;

enum { NO_CONTEXT = 0, CONTEXT_OUT_OF_MEMORY = -1 };

/* `callers` stands for the frames; it is NO_CONTEXT if nothing can. */
int32_t memo_context(Memo *memo, const Program *program, const Instruction *point, const Index *registers,
                     Index position, Index callers);

/* NULL if nothing is known of that block. */
const MemoSlot *memo_find(const Memo *memo, int32_t context, Index position);

/* These return false or 0 when memory runs out. */
bool memo_note_failure(Memo *memo, int32_t context, Index position);
bool memo_note_success(Memo *memo, int32_t context, Index position, uint32_t link);
uint32_t memo_add_link(Memo *memo, int32_t register_number, Index value, uint32_t next);

static inline bool memo_is_full(const Memo *memo)
{
    return memo->slots_used + memo->keys_used + memo->page_count + memo->link_count / 4 >= memo->capacity;
}

/* Forgets everything and gives the memory back. */
void memo_clear(Memo *memo);

#endif
