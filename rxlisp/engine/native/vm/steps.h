/* The interpreter's longer steps, which do not depend on the width of the text.

   Each works on the stack through search->top. FOUND means that the step passed, and NOT_FOUND that it
   failed. */
#ifndef RX_STEPS_H
#define RX_STEPS_H

#include "vm/state.h"

#define OFFSET_OF(code, instruction) ((int32_t)((const char *)(instruction) - (const char *)(code)))
#define AT_OFFSET(code, offset) ((const Instruction *)((const char *)(code) + (offset)))

/* Where the interpreter stands. A step that jumps or takes text changes it. */
typedef struct {
    const Instruction *instruction;
    Index position;
} Cursor;

/* Leaves room for `count` more entries. */
bool grow_stack(Search *search, Index count);

static inline bool push(Search *search, uint32_t kind, int32_t at, Index value)
{
    if (search->top == search->space->stack + search->space->stack_capacity && !grow_stack(search, 1))
        return false;
    *search->top++ = (Waypoint){kind, at, value};
    return true;
}

static inline bool write_register(Search *search, Index number, Index value)
{
    Index *registers = search->space->registers;
    if (!push(search, UNDO, (int32_t)number, registers[number]))
        return false;
    registers[number] = value;
    return true;
}

/* Each takes the cursor at its instruction, and leaves it at the next one to run. */
typedef Outcome Step(Search *search, Cursor *cursor);
Step step_leave, step_commit, step_memo;                                      /* scopes.c */
Step step_call, step_return, step_if_recursing, step_if_seen, step_not_stale; /* frames.c */
Step step_backref, step_balanced, step_host_class, step_host_matcher;         /* takers.c */
Step step_log, step_expect;                                                   /* trail.c */
int32_t context_here(Search *search, const Cursor *cursor); /* memo_context, for a `memo` or a `call` */
Outcome next_host_end(Search *search, Cursor *cursor, Index iterator_number);

#endif
