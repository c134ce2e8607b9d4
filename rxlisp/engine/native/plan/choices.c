/* The instructions that choose a way. With shortcuts they leave no waypoint for a way that the next character
   bars. */
#include "plan/assembler.h"

/* One stands before each choice that can be reached in more than one way. */
void emit_memo_point(Assembler *assembler, Context context)
{
    if (context.leave)
        EMIT(assembler, memo, {.label = context.leave});
}

void emit_split(Assembler *assembler, Context context, Line *ways[2], const Mask *firsts[2])
{
    Planner *planner = assembler->planner;
    if (!takes_shortcuts(assembler, context) || (firsts[0] == planner->all && firsts[1] == planner->all))
        EMIT(assembler, split, {.label = ways[0]}, {.label = ways[1]});
    else
        EMIT(assembler, choose, {.label = ways[0]}, {.label = ways[1]},
             {.mask = lasting_mask(planner, firsts[0])}, {.mask = lasting_mask(planner, firsts[1])});
}

/* False if the table would be too large: then the ways share so many characters that it would gain little. */
bool emit_dispatch(Assembler *assembler, Line **ways, const Mask **firsts, Index count)
{
    Planner *planner = assembler->planner;
    Index key_count = 256 + planner->alphabet->class_count, length = EVERY_WAY + count + 1;
    uint32_t next[KEY_COUNT];
    Mask used = {{0}};
    for (Index way = 0; way < count && length <= UINT16_MAX; way++) {
        FOR_EACH_KEY (key, firsts[way]) {
            length += mask_has(&used, key) ? 1 : 2;
            next[key] = mask_has(&used, key) ? next[key] + 1 : 1;
        }
        used = mask_union(&used, firsts[way]);
    }
    if (length > UINT16_MAX)
        return false;

    Dispatch *table = arena_take(planner->arena, sizeof(Dispatch) + key_count * sizeof(uint16_t));
    memset(table->list_of_key, 0, key_count * sizeof(uint16_t));
    table->lists = NEW_ZEROS(planner->arena, uint32_t, length);
    table->length = length;
    uint32_t unused = (uint32_t)(EVERY_WAY + count + 1);
    FOR_EACH_KEY (key, &used) {
        table->list_of_key[key] = (uint16_t)unused;
        unused += next[key] + 1;
        next[key] = table->list_of_key[key];
    }
    for (uint32_t way = 0; way < count; way++) {
        table->lists[EVERY_WAY + way] = way + 1;
        FOR_EACH_KEY (key, firsts[way])
            table->lists[next[key]++] = way + 1;
    }
    APPEND(planner->scratch, assembler->dispatches, (PendingDispatch){table, ways});
    EMIT(assembler, dispatch, {.dispatch = table});
    return true;
}
