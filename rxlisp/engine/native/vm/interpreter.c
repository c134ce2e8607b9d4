/* The waypoint interpreter. It does what interpreter.py does, in a copy for each width of text. */
#include "vm/steps.h"

bool grow_stack(Search *search, Index count)
{
    Workspace *space = search->space;
    Index used = search->top - space->stack;
    if (!RESERVE(space->stack, space->stack_capacity, used + count)) {
        search->stop = NO_MEMORY;
        return false;
    }
    search->top = space->stack + used;
    return true;
}

/* With GCC and Clang each instruction jumps straight to the next, which predicts better than one switch. */
#if defined(__GNUC__)
#define AS_LABEL(name, addresses) &&do_##name,
#define DISPATCH_TABLE static const void *const labels[] = {INSTRUCTIONS(AS_LABEL)}
#define DISPATCH() goto *labels[pc->opcode]
#else
#define AS_CASE(name, addresses) \
    case OP_##name:              \
        goto do_##name;
#define DISPATCH_TABLE
#define DISPATCH()                                    \
    switch (pc->opcode) {                             \
        INSTRUCTIONS(AS_CASE) default : goto do_fail; \
    }
#endif

#define NUMBER(i) (pc->operands[i].number)
#define TARGET(i) (pc->operands[i].target)
#define SET(i) (pc->operands[i].set)
#define CHAR(index) read_char(data, WIDTH, index)
#define HAS(set, index) set_has_at(set, data, index, WIDTH)
#define KEY(index) key_of(&search->plan->alphabet, CHAR(index), WIDTH)
#define NEXT_IN(set) (position < end && HAS(set, position))
#define LAST_IN(set) (position > 0 && HAS(set, position - 1))

#define NEXT()      \
    do {            \
        pc++;       \
        DISPATCH(); \
    } while (0)
#define NEXT_IF(condition) \
    do {                   \
        if (!(condition))  \
            goto do_fail;  \
        NEXT();            \
    } while (0)
#define PAY(paid)              \
    do {                       \
        if (UNLIKELY(!(paid))) \
            return STOPPED;    \
    } while (0)
#define GO_TO(instruction)     \
    do {                       \
        pc = (instruction);    \
        PAY(spend(search, 1)); \
        DISPATCH();            \
    } while (0)

#define LOAD_STACK() (top = search->top, limit = search->space->stack + search->space->stack_capacity)
#define MAKE_ROOM(count)                       \
    do {                                       \
        if (UNLIKELY(limit - top < (count))) { \
            search->top = top;                 \
            PAY(grow_stack(search, count));    \
            LOAD_STACK();                      \
        }                                      \
    } while (0)
#define PUSH(kind, at, value)                            \
    do {                                                 \
        MAKE_ROOM(1);                                    \
        *top++ = (Waypoint){kind, (int32_t)(at), value}; \
    } while (0)
#define WRITE(number, value)                   \
    do {                                       \
        PUSH(UNDO, number, registers[number]); \
        registers[number] = (value);           \
    } while (0)
#define LEAVE_RUN_WAYPOINT(kind)                                      \
    do {                                                              \
        if (position != bound) {                                      \
            MAKE_ROOM(2);                                             \
            *top++ = (Waypoint){LIMIT, 0, bound};                     \
            *top++ = (Waypoint){kind, OFFSET_OF(code, pc), position}; \
        }                                                             \
    } while (0)

/* Runs a function of steps.h. */
#define DELEGATE(call)                  \
    do {                                \
        Cursor cursor = {pc, position}; \
        search->top = top;              \
        Outcome outcome = (call);       \
        PAY(outcome != STOPPED);        \
        LOAD_STACK();                   \
        if (outcome == NOT_FOUND)       \
            goto do_fail;               \
        pc = cursor.instruction;        \
        position = cursor.position;     \
        DISPATCH();                     \
    } while (0)

/* Moves `position` on over `set`, up to `to`. A run that ends at once, or wide characters that only a table
   can judge, are not worth a vector loop. */
#define SCAN_OVER(set, to)                                              \
    do {                                                                \
        Index stop = (to);                                              \
        if (WIDTH > 1 && (set)->mixed_beyond) {                         \
            Index near = LESSER(stop, position + 32);                   \
            while (position < near && HAS(set, position))               \
                position++;                                             \
            if (position < near)                                        \
                break;                                                  \
        }                                                               \
        if (position < stop && HAS(set, position) && ++position < stop) \
            PAY((position = span(search, set, position, stop)) >= 0);   \
    } while (0)

#define WIDTH 1
#define ATTEMPT attempt_1
#include "vm/interpreter_loop.h"

#define WIDTH 2
#define ATTEMPT attempt_2
#include "vm/interpreter_loop.h"

#define WIDTH 4
#define ATTEMPT attempt_4
#include "vm/interpreter_loop.h"

Attempt *const attempt_for_width[5] = {[1] = attempt_1, [2] = attempt_2, [4] = attempt_4};
