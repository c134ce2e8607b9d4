/* A program for the waypoint interpreter. compile/instructions.py gives the meanings, but for these:

   run, run_lazy   have a fourth operand: NULL, or a set of characters that they never stop before
   choose          is a split, less a way whose mask lacks the next character
   dispatch        tries in turn the addresses that its table lists for the next character
   leave           has a second operand: whether the memo is to remember the success
   commit          drops the waypoints that the innermost scope has left so far */
#ifndef RX_PROGRAM_H
#define RX_PROGRAM_H

#include "plan/alphabet.h"

/* Each instruction, with an `a` for each operand that is an address. */
#define INSTRUCTIONS(X)   \
    X(fail, "")           \
    X(match, "")          \
    X(char, "")           \
    X(text, "")           \
    X(set, "")            \
    X(set_back, "")       \
    X(run, "")            \
    X(run_lazy, "")       \
    X(run_all, "")        \
    X(step_back, "")      \
    X(backref, "")        \
    X(balanced, "")       \
    X(host_class, "")     \
    X(host_matcher, "")   \
    X(start, "")          \
    X(end, "")            \
    X(soft_end, "")       \
    X(peek, "")           \
    X(peek_back, "")      \
    X(boundary, "")       \
    X(at, "")             \
    X(jump, "a")          \
    X(split, "aa")        \
    X(choose, "aa")       \
    X(dispatch, "")       \
    X(count, "...aa")     \
    X(if_at, ".a")        \
    X(if_set, ".a")       \
    X(if_recursing, ".a") \
    X(if_seen, ".a")      \
    X(not_stale, "")      \
    X(save, "")           \
    X(close, "")          \
    X(copy, "")           \
    X(store, "")          \
    X(increment, "")      \
    X(enter, "aa")        \
    X(leave, "")          \
    X(commit, "")         \
    X(call, "a")          \
    X(return, "")         \
    X(memo, "a")          \
    X(log, "")            \
    X(expect, "")         \
    X(search_start, "")

#define AS_OPCODE(name, addresses) OP_##name,
typedef enum { INSTRUCTIONS(AS_OPCODE) OPCODE_COUNT } Opcode;

extern const char *const OPCODE_NAMES[], *const ADDRESS_OPERANDS[];

enum { FAIL = 0, ENTRY = 1, UNSET = -1 };
enum { FRAME, FRAME_COUNT, LAST_CLOSED, SPANS };
enum { BY_VALUE, BY_BEING_HERE, BY_BEING_SET, ONLY_IF_UNSET, BY_CALLERS, BY_DISTANCE };

static inline Index start_of(Index group)
{
    return SPANS + 2 * group;
}

/* A memo key: register, reading, register, ...
   A fold: its sorted characters, then what each maps to; NULL if there is none, and empty for the locale. */
typedef struct {
    Index length;
    uint32_t items[];
} Table;

static inline Table *new_table(Arena *arena, Index length)
{
    Table *table = arena_take(arena, sizeof(Table) + length * sizeof(uint32_t));
    table->length = length;
    return table;
}

/* Where a `dispatch` can go. Each list of addresses ends with FAIL. The first is empty, and the second has
   every way, for the end of the text. */
typedef struct {
    uint32_t *lists;
    Index length;
    uint16_t list_of_key[];
} Dispatch;
enum { EVERY_WAY = 1 };

typedef struct Instruction Instruction;

typedef union {
    Index number;
    const Instruction *target;
    const CharSet *set;
    const Mask *mask;
    const Table *table;
    const uint32_t *chars;
    const Dispatch *dispatch;
    PyObject *host;
    struct Line *label; /* until it is assembled */
} Operand;

struct Instruction {
    Opcode opcode;
    Operand operands[5];
};

/* Which operand of an instruction is a memo key, or 0. */
static inline int key_operand(const Instruction *instruction)
{
    return instruction->opcode == OP_memo ? 1 : instruction->opcode == OP_call ? 2 : 0;
}

typedef struct {
    Index length, register_count, kept, groups;
    Index steps_between_checks; /* fewer in a large program, where one step can take long */
    Index history;              /* the register that holds the latest event, or UNSET */
    bool steps_back, calls_behind, calls_host;
    Instruction code[];
} Program;

#endif
