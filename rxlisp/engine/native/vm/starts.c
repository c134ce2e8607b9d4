/* Choosing the starts at which to run the interpreter. */
#include "vm/state.h"

#define STEPS_FOR_A_FIND 4
#define STEPS_FOR_A_FAILURE 5

/* A prefilter earns the characters that it skips and pays for each find. In debt, it rests for a stretch. */
#define PRICE_OF_A_FIND 10
#define MOST_CREDIT 512
#define REST 4096

/* The first place from `from` on that the filter passes; past `last` if there is none, or -1 to stop. */
static Index next_find(Search *search, const Filter *filter, Index from, Index last)
{
    while (from <= last) {
        Index to = LESSER(last + 1, from + LONGEST_SCAN);
        Index found = scans.find(filter, &search->text, from, to);
        if (!spend(search, STEPS_FOR_A_FIND + SCAN_STEPS(found - from)))
            return -1;
        if (found < to)
            return found;
        from = to;
    }
    return from;
}

Outcome open_window(Search *search)
{
    const Prefilter *prefilter = search->prefilter;
    if (search->start > search->last_start)
        return NOT_FOUND;
    if (!prefilter || search->filter_credit < -MOST_CREDIT) {
        search->window_end = search->filter_credit ? search->start + REST : UNBOUNDED;
        search->filter_credit = 0;
        return FOUND;
    }
    const Filter *filter = prefilter->filter;
    Index last = search->text.end - filter->length;
    Index found = next_find(search, filter, GREATER(0, search->start + prefilter->shortest_lead), last);
    if (found < 0)
        return STOPPED;
    if (found > last) {
        search->start = search->text.end;
        return NOT_FOUND;
    }
    /* Going back stops at `start`, so no character is gone over again for a later find. */
    Index earliest = GREATER(found, found - prefilter->shortest_lead);
    for (const LeadStep *step = prefilter->lead; step < prefilter->lead + prefilter->lead_length; step++)
        if ((earliest =
                 span_back(search, step->chars, GREATER(search->start, earliest - step->most), earliest)) < 0)
            return STOPPED;
    search->window_end = found - prefilter->shortest_lead;
    earliest = LESSER(earliest, search->window_end + 1);
    search->filter_credit =
        LESSER(search->filter_credit + earliest - search->start - PRICE_OF_A_FIND, MOST_CREDIT);
    search->start = earliest;
    return FOUND;
}

/* Moves `start` past all that the neighbouring characters rule out, but not past `last` + 1. */
ALWAYS_INLINE bool skip_ruled_out(Search *search, Index last, int width)
{
    const Bounds *bounds = &search->plan->bounds;
    const void *data = search->text.data;
    Index start = search->start, to = LESSER(last + 1, search->text.end);
    while (start <= last) {
        if (start < to && set_has_at(bounds->not_first, data, start, width)) {
            if (++start < to && set_has_at(bounds->not_first, data, start, width) &&
                (start = span(search, bounds->not_first, start + 1, to)) < 0)
                return false;
        } else if (bounds->not_after && start > search->from &&
                   set_has_at(bounds->not_after, data, start - 1, width)) {
            if ((start = span(search, bounds->not_after, start, LESSER(last, to))) < 0)
                return false;
            start++;
        } else {
            break;
        }
        search->start = start;
    }
    return true;
}

ALWAYS_INLINE Outcome attempt_each(Search *search, int width)
{
    for (;;) {
        Index last = LESSER(search->window_end, search->last_start);
        if (!skip_ruled_out(search, last, width))
            return STOPPED;
        Outcome outcome;
        if (search->start > last) {
            if ((outcome = open_window(search)) != FOUND)
                return outcome;
            continue;
        }
        if ((outcome = attempt_for_width[width](search)) != NOT_FOUND)
            return outcome;
        search->start++;
        if (!spend(search, STEPS_FOR_A_FAILURE))
            return STOPPED;
        if (UNLIKELY(search->review_due))
            return stop_for(search, REVIEW_DUE);
    }
}

Outcome find_by_attempts(Search *search)
{
    return FOR_WIDTH(search->text.width, attempt_each, search);
}
