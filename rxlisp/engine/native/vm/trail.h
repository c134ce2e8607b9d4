/* What an instrumented program leaves behind. reference/trail.py says how it works. */
#ifndef RX_TRAIL_H
#define RX_TRAIL_H

#include "vm/state.h"

enum { REPEAT_OF_STRETCH = -1 };

typedef struct {
    Index before, tag, position;
} Event;

/* The events after `since`, up to `latest`. */
typedef struct {
    Index since, latest;
} Stretch;

typedef struct Trail {
    Event *events;
    Stretch *stretches;
    Index event_capacity, pinned, stretch_count, stretch_capacity;
    Index start, farthest;
    Index *noted, advances; /* a tag is expected if it was noted since `farthest` last advanced */
} Trail;

/* False if the search has to stop. */
bool log_event(Search *search, Index tag, Index position);

/* The number of a new stretch, or UNSET if memory runs out. */
Index trail_stretch(Trail *trail, Index since, Index latest);

#endif
