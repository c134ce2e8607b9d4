#include "plan/arena.h"

#define SMALLEST_CHUNK 1024
#define LARGEST_CHUNK 65536 /* unless one piece needs more. Larger ones would come fresh from the kernel */

typedef struct ArenaChunk {
    struct ArenaChunk *earlier;
    double memory[];
} ArenaChunk;

void *arena_grow(Arena *arena, size_t size)
{
    size_t usual = LESSER(SMALLEST_CHUNK + arena->total, LARGEST_CHUNK);
    bool alone = size > usual / 2;
#if defined(__SANITIZE_ADDRESS__) || defined(RX_FUZZING) /* so that an overrun of any piece is seen */
    alone = true;
#endif
    ArenaChunk *chunk = PyMem_RawMalloc(sizeof *chunk + (alone ? size : usual));
    if (!chunk)
        longjmp(*arena->escape, 1);
    chunk->earlier = arena->chunk;
    arena->chunk = chunk;
    if (!alone) {
        arena->total += usual;
        arena->next = (char *)chunk->memory + size;
        arena->left = usual - size;
    }
    return chunk->memory;
}

void arena_free(Arena *arena)
{
    /* The arena may itself lie in one of its chunks. */
    for (ArenaChunk *chunk = arena->chunk, *earlier; chunk; chunk = earlier) {
        earlier = chunk->earlier;
        PyMem_RawFree(chunk);
    }
}

void *arena_enlarge(Arena *arena, const void *items, Index *capacity, size_t item_size)
{
    Index count = *capacity;
    void *larger = arena_take(arena, (2 * count + 8) * item_size);
    *capacity = 2 * count + 8;
    return count ? memcpy(larger, items, count * item_size) : larger;
}

static void *make_or_escape(Maker *make, void *argument, Arena *lasting, Arena *scratch)
{
    jmp_buf escape;
    lasting->escape = scratch->escape = &escape;
    if (setjmp(escape))
        return NULL;
    return make(lasting, scratch, argument);
}

void *make_in_arena(Maker *make, void *argument, Arena *lasting)
{
    Arena scratch = {.total = 8 * SMALLEST_CHUNK};
    *lasting = (Arena){0};
    void *made = make_or_escape(make, argument, lasting, &scratch);
    arena_free(&scratch);
    lasting->escape = NULL;
    if (!made) {
        arena_free(lasting);
        *lasting = (Arena){0};
    }
    return made;
}
