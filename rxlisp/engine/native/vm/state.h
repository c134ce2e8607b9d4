/* The state of one search, which the interpreter and the DFA work on. All the matches of an iteration share
 * it. */
#ifndef RX_STATE_H
#define RX_STATE_H

#include "plan/plan.h"
#include "vm/memo.h"

/* As in waypoints.py. CLOSED is an UNDO that also holds the old LAST_CLOSED, above its kind. */
enum { BOTTOM, CHOICE, SCOPE, RUN, LAZY_RUN, LIMIT, HOST, UNDO, CLOSED, MEMO, KINDS = 16 };

typedef struct {
    uint32_t kind;
    int32_t at; /* an address, as an offset in bytes; a register; or a context */
    Index value;
} Waypoint;

/* What the searches of a pattern have shown so far. Only strategy.c uses it. */
typedef struct {
    Index offered;                  /* characters, until there is a prefilter */
    Index work, building, distance; /* since the last review */
    Index next_review;
    double interpreter_rate; /* in steps for each character */
    bool prefers_dfa, dfa_ruled_out;
} Experience;

/* What outlasts a search. One search has it at a time, so none of it needs a lock. */
typedef struct {
    Waypoint *stack;
    Index *registers, *frames, *found;
    bool *written; /* by register; all false between uses */
    Index stack_capacity, register_capacity, frame_capacity, found_capacity;
    Experience experience;
} Workspace;

typedef enum { STOPPED = -1, NOT_FOUND, FOUND } Outcome;
typedef enum { RAISED, NO_MEMORY, TIMED_OUT, OVER_BUDGET, REVIEW_DUE, DFA_GAVE_UP } StopReason;
typedef enum { ANYWHERE, AT_START, WHOLE_TEXT, ENDS_ONLY } Goal;
typedef enum { INTERPRETING, WITH_DFA, WITH_MEMO } Stage;

typedef struct {
    struct Engine *engine;
    PyObject *string; /* borrowed, for host matchers */
    Text text;
    Goal goal;

    /* Where it stands. Every start from `from` up to `start` has failed. */
    Index from, start, last_start;
    bool not_empty; /* a match at `from` must take something */
    bool has_hope;  /* the caller has asked `is_hopeless` already */
    Index window_end, filter_credit;

    /* How it runs */
    Stage stage;
    Plan *plan;
    const Program *program;
    const Prefilter *prefilter; /* NULL unless it has a filter */
    struct Dfas *dfas;
    Memo *memo;
    bool dfa_was_forced, review_due;

    /* Work, in steps. It has done `horizon - fuel`, and stops at a checkpoint when the fuel runs out.
       Building the states of a DFA is paid for once, so it is no part of the work that has to stay linear. */
    Index fuel, horizon, building, budget, allowance, review_at, effort_at_call;
    Index work_reported, building_reported, start_reported;
    double deadline, next_signal_check; /* a deadline of 0 is none */
    PyThreadState *released;
    StopReason stop;

    Workspace *space;
    Waypoint *top; /* the next free entry, while the interpreter is in a helper */
    PyObject *host_ends;
    struct Trail *trail; /* NULL unless the program is instrumented */
    const Index *found;  /* the kept registers of each match, after search_run */
} Search;

#define EFFORT(search) (WORK_DONE(search) + (search)->building)
#define WORK_DONE(search) ((search)->horizon - (search)->fuel)

static inline Outcome stop_for(Search *search, StopReason reason)
{
    search->stop = reason;
    return STOPPED;
}

/* checkpoint.c */
double seconds_now(void);
bool raise_timeout(void);
void refuel(Search *search);
bool checkpoint(Search *search);
void take_gil(Search *search);
Index long_span(Search *search, const CharSet *set, Index from, Index to);
Index long_span_back(Search *search, const CharSet *set, Index from, Index to);

/* False if the search has to stop. */
ALWAYS_INLINE bool spend(Search *search, Index steps)
{
    return !UNLIKELY((search->fuel -= steps) < 0) || checkpoint(search);
}

/* The most characters that one scan may take before there is a chance to stop. */
#define LONGEST_SCAN (1 << 18)
#define SCAN_STEPS(characters) (1 + (Index)((size_t)(characters) / 32))

/* Scans.span and Scans.span_back, paid for. They give -1 if the search has to stop. */
ALWAYS_INLINE Index span(Search *search, const CharSet *set, Index from, Index to)
{
    if (UNLIKELY(set->holds_all[search->text.width > 1]))
        return to;
    Index stop = scans.span(set, &search->text, from, LESSER(to, from + LONGEST_SCAN));
    if (UNLIKELY(stop == from + LONGEST_SCAN))
        return long_span(search, set, from, to);
    return spend(search, SCAN_STEPS(stop - from)) ? stop : -1;
}

ALWAYS_INLINE Index span_back(Search *search, const CharSet *set, Index from, Index to)
{
    if (UNLIKELY(set->holds_all[search->text.width > 1]))
        return LESSER(from, to);
    Index stop = scans.span_back(set, &search->text, GREATER(from, to - LONGEST_SCAN), to);
    if (UNLIKELY(stop == to - LONGEST_SCAN))
        return long_span_back(search, set, from, to);
    return spend(search, SCAN_STEPS(to - stop)) ? stop : -1;
}

/* interpreter.c: tries a match at `start`. The kept registers must be unset; a failure leaves them so. */
typedef Outcome Attempt(Search *search);
extern Attempt *const attempt_for_width[5];

/* starts.c: `open_window` moves `start` on to where the prefilter allows a match, up to `window_end`. */
Outcome open_window(Search *search);
Outcome find_by_attempts(Search *search);

/* Set up by module.c */
extern PyObject *match_timeout, *checked_ends;

#endif
