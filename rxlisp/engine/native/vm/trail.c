#include "vm/trail.h"

#include "vm/steps.h"

bool log_event(Search *search, Index tag, Index position)
{
    Trail *trail = search->trail;
    Index history = search->program->history, latest = search->space->registers[history];
    Index number = GREATER(latest + 1, trail->pinned);
    if (!RESERVE(trail->events, trail->event_capacity, number + 1)) {
        search->stop = NO_MEMORY;
        return false;
    }
    trail->events[number] = (Event){latest, tag, position};
    return write_register(search, history, number);
}

Index trail_stretch(Trail *trail, Index since, Index latest)
{
    if (!RESERVE(trail->stretches, trail->stretch_capacity, trail->stretch_count + 1))
        return UNSET;
    trail->pinned = GREATER(trail->pinned, latest + 1);
    trail->stretches[trail->stretch_count] = (Stretch){since, latest};
    return trail->stretch_count++;
}

Outcome step_log(Search *search, Cursor *cursor)
{
    Index tag = cursor->instruction++->operands[0].number;
    return !search->trail || log_event(search, tag, cursor->position) ? FOUND : STOPPED;
}

Outcome step_expect(Search *search, Cursor *cursor)
{
    const Operand *operands = cursor->instruction++->operands;
    Trail *trail = search->trail;
    Index position = cursor->position, hush = operands[1].number;
    if (!trail || (hush != UNSET && search->space->registers[hush] == position))
        return FOUND;
    if (position - search->start > trail->farthest - trail->start) {
        trail->start = search->start;
        trail->farthest = position;
        trail->advances++;
    }
    if (search->start == trail->start && position == trail->farthest)
        trail->noted[operands[0].number] = trail->advances;
    return FOUND;
}
