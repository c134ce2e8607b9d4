/* Memory that is handed out in pieces and freed all at once. The planner allocates nothing else, so when
   memory runs out it can leave by one jump, and its code needs no check after each allocation. */
#ifndef RX_ARENA_H
#define RX_ARENA_H

#include "support.h"

#include <setjmp.h>

typedef struct {
    struct ArenaChunk *chunk;
    char *next;
    size_t left, total;
    jmp_buf *escape;
} Arena;

void *arena_grow(Arena *arena, size_t size);
void arena_free(Arena *arena);

/* The memory is not cleared. */
static inline void *arena_take(Arena *arena, size_t size)
{
    size = (size + 7) & ~(size_t)7;
    if (UNLIKELY(size >= arena->left))
        return arena_grow(arena, size);
    arena->left -= size;
    arena->next += size;
    return arena->next - size;
}

#define NEW_ARRAY(arena, Type, count) ((Type *)arena_take(arena, sizeof(Type) * (size_t)(count)))
#define NEW_ZEROS(arena, Type, count) \
    ((Type *)memset(NEW_ARRAY(arena, Type, count), 0, sizeof(Type) * (size_t)(count)))
#define NEW(arena, Type) NEW_ZEROS(arena, Type, 1)

/* An array that grows. It starts as all zeros. */
#define LIST(Type)             \
    struct {                   \
        Type *items;           \
        Index count, capacity; \
    }
#define APPEND(arena, list, ...)                                                                       \
    do {                                                                                               \
        if (UNLIKELY((list).count == (list).capacity))                                                 \
            (list).items = arena_enlarge(arena, (list).items, &(list).capacity, sizeof *(list).items); \
        (list).items[(list).count] = (__VA_ARGS__);                                                    \
        (list).count++;                                                                                \
    } while (0)
void *arena_enlarge(Arena *arena, const void *items, Index *capacity, size_t item_size);

/* Calls `make` with an arena for what is to last and one for its own use. If it jumps out, both are freed and
   the result is NULL. */
typedef void *Maker(Arena *lasting, Arena *scratch, void *argument);
void *make_in_arena(Maker *make, void *argument, Arena *lasting);

#endif
