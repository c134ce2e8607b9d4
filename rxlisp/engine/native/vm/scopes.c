/* Leaving a scope, and the memo points that let a scope or a failure be worked out only once. */
#include "vm/steps.h"
#include "vm/trail.h"

#define STEPS_FOR_A_LOOKUP 4

/* Adds the register to the chain of writes, unless a later write to it is there already. */
static uint32_t add_write(Search *search, uint32_t chain, int32_t number)
{
    if (!chain || number < LAST_CLOSED || number >= search->program->kept || search->space->written[number])
        return chain;
    uint32_t link = memo_add_link(search->memo, number, search->space->registers[number], chain);
    search->space->written[number] = link != 0;
    return link;
}

/* The chain for one memo point, at which the latest event was `since`. Its first link is not shared. */
static uint32_t with_history(Search *search, uint32_t chain, Index since)
{
    Index history = search->program->history;
    if (!chain || history == UNSET || since == search->space->registers[history])
        return chain;
    Index stretch = trail_stretch(search->trail, since, search->space->registers[history]);
    return stretch == UNSET ? 0 : memo_add_link(search->memo, (int32_t)history, stretch, chain);
}

/* Every memo point still on the stack has led to this success, with the writes that lie above it. */
static bool remember_success(Search *search, const Waypoint *scope, Index position)
{
    Memo *memo = search->memo;
    if (memo_is_full(memo))
        return true;
    Index first_link = GREATER(1, memo->link_count), links_in_use = first_link;
    uint32_t chain = memo_add_link(memo, UNSET, position, 0);
    bool going = true;
    Index history = search->program->history,
          since = history == UNSET ? UNSET : search->space->registers[history];
    for (const Waypoint *entry = search->top - 1; entry > scope && chain && going; entry--) {
        uint32_t kind = entry->kind % KINDS;
        if (kind == CLOSED)
            chain = add_write(search, chain, LAST_CLOSED);
        if (kind == UNDO || kind == CLOSED)
            chain = add_write(search, chain, entry->at);
        if (kind == UNDO && entry->at == history)
            since = entry->value;
        if (kind == MEMO) {
            uint32_t own = with_history(search, chain, since);
            links_in_use = memo->link_count;
            chain = own && memo_note_success(memo, entry->at, entry->value, own) ? chain : 0;
        }
        going = spend(search, 1);
    }
    for (Index link = first_link + 1; link < memo->link_count; link++)
        search->space->written[memo->links[link].register_number] = false;
    memo->link_count = links_in_use;
    if (!chain)
        search->stop = NO_MEMORY;
    return chain && going;
}

static Waypoint *innermost_scope(const Search *search)
{
    Waypoint *scope = search->top - 1;
    while (scope->kind != SCOPE)
        scope--;
    return scope;
}

/* Of the undo entries it keeps the oldest for each register, so the stack does not grow with the iterations.
 */
static bool keep_oldest_undos(Search *search, Waypoint *first, Waypoint *destination)
{
    Waypoint *kept = destination;
    bool *written = search->space->written, any_closed = false;
    for (const Waypoint *entry = first; entry < search->top; entry++) {
        bool closed = entry->kind % KINDS == CLOSED;
        if ((closed && !any_closed) || ((closed || entry->kind == UNDO) && !written[entry->at])) {
            written[entry->at] = true;
            any_closed |= closed;
            *kept++ = *entry;
        }
    }
    for (const Waypoint *entry = destination; entry < kept; entry++)
        written[entry->at] = false;
    Index looked_at = search->top - first;
    search->top = kept;
    return spend(search, looked_at);
}

Outcome step_commit(Search *search, Cursor *cursor)
{
    Waypoint *first = innermost_scope(search) + 1;
    cursor->instruction++;
    return keep_oldest_undos(search, first, first) ? FOUND : STOPPED;
}

Outcome step_leave(Search *search, Cursor *cursor)
{
    Waypoint *scope = innermost_scope(search);
    if (cursor->instruction->operands[1].number && !remember_success(search, scope, cursor->position))
        return STOPPED;
    if (cursor->instruction++->operands[0].number)
        cursor->position = scope->value;
    /* Or each of the scopes that recursion has put around this one would go over all its entries again. */
    if (search->top - scope > search->program->register_count)
        return keep_oldest_undos(search, scope + 1, scope) ? FOUND : STOPPED;
    Waypoint *kept = scope;
    for (const Waypoint *entry = scope + 1; entry < search->top; entry++)
        if (entry->kind == UNDO || entry->kind % KINDS == CLOSED)
            *kept++ = *entry;
    Index looked_at = search->top - scope;
    search->top = kept;
    return spend(search, looked_at) ? FOUND : STOPPED;
}

static Outcome repeat_success(Search *search, Cursor *cursor, uint32_t chain)
{
    const MemoLink *link = search->memo->links + chain;
    if (link->register_number != UNSET && link->register_number == search->program->history) {
        if (!log_event(search, REPEAT_OF_STRETCH, link->value))
            return STOPPED;
        link = search->memo->links + link->next;
    }
    for (; link->register_number != UNSET; link = search->memo->links + link->next)
        if (!write_register(search, link->register_number, link->value))
            return STOPPED;
    *cursor = (Cursor){cursor->instruction->operands[0].target, link->value};
    return FOUND;
}

Outcome step_memo(Search *search, Cursor *cursor)
{
    Memo *memo = search->memo;
    if (!spend(search, STEPS_FOR_A_LOOKUP))
        return STOPPED;
    Index position = cursor->position;
    int32_t context = context_here(search, cursor);
    if (context == CONTEXT_OUT_OF_MEMORY)
        return stop_for(search, NO_MEMORY);
    memo->visits++;
    const MemoSlot *slot = context == NO_CONTEXT ? NULL : memo_find(memo, context, position);
    uint32_t success = slot && slot->page ? memo->pages[slot->page - 1][position % MEMO_BLOCK] : 0;
    if (success || (slot && slot->failed >> position % MEMO_BLOCK & 1)) {
        memo->hits++;
        return success ? repeat_success(search, cursor, success) : NOT_FOUND;
    }
    cursor->instruction++;
    return context == NO_CONTEXT || push(search, MEMO, context, position) ? FOUND : STOPPED;
}
