/* One pattern searching one text: all that the binding needs of the engine. */
#ifndef RX_SEARCH_H
#define RX_SEARCH_H

#include "engine.h"

/* `text` is filled in before `search_open`. `search_run` returns how many matches it found, up to `most`, or
   -1 with an exception set. Between runs, `search_pause` lets other searches have the workspace. */
void search_open(Search *search, Engine *engine, PyObject *string, Index start, double timeout);
Index search_run(Search *search, Goal goal, Index most);
void search_pause(Search *search);
void search_close(Search *search);

#define FEW_REGISTERS 20 /* for which a loop is quicker than a call */

/* Those that a match keeps. */
ALWAYS_INLINE void copy_registers(Index *to, const Index *from, Index kept)
{
    if (kept > FEW_REGISTERS)
        memcpy(to + LAST_CLOSED, from + LAST_CLOSED, (kept - LAST_CLOSED) * sizeof *to);
    else
        for (Index i = LAST_CLOSED; i < kept; i++)
            to[i] = from[i];
}

#define LONGEST_GLANCE 256

/* Most calls on short texts fail, and a glance at the plan often shows it before a search can be set up. */
ALWAYS_INLINE bool is_hopeless(Plan *plan, const Text *text, Index start, Goal goal)
{
    const Bounds *bounds = &plan->bounds;
    Index left = text->end - start;
    if (left < bounds->shortest || left == 0)
        return left < bounds->shortest;
    if (goal == AT_START || goal == WHOLE_TEXT)
        return FOR_WIDTH(text->width, set_has_at, bounds->not_first, text->data, start);
    const Prefilter *prefilter = left <= LONGEST_GLANCE ? shared_load(&plan->prefilter) : NULL;
    if (!prefilter || !prefilter->filter)
        return false;
    Index from = GREATER(0, start + prefilter->shortest_lead), to = text->end - prefilter->filter->length + 1;
    return from >= to || scans.find(prefilter->filter, text, from, to) == to;
}

#endif
