/* One pattern searching one text. All the matches of an iteration share one Search. */
#ifndef RX_SEARCH_H
#define RX_SEARCH_H

#include "dfa/states.h"
#include "vm/memo.h"

/* As in waypoints.py. CLOSED is an UNDO that also holds the old LAST_CLOSED, above its kind. */
enum { BOTTOM, CHOICE, SCOPE, RUN, LAZY_RUN, LIMIT, HOST, UNDO, CLOSED, MEMO, KINDS = 16 };

typedef struct {
    uint32_t kind;
    int32_t at; /* an address, as an offset in bytes; a register; or a context */
    Index value;
} Waypoint;

/* Memory that outlasts a search. One search has it at a time, so none of it needs a lock. */
typedef struct {
    Waypoint *stack;
    Index *registers, *frames, *found;
    bool *written; /* by register; all false between uses */
    Index stack_capacity, register_capacity, frame_capacity, found_capacity;
    Dfa *forward, *backward;
} Workspace;

/* What the searches of a pattern share. It changes only under the GIL, and what is loaded stays loaded. */
typedef struct {
    PyObject *stages, *keep;
    Index kept, groups; /* a match keeps this many registers */
    bool calls_host;
    Program *plain, *with_memo;
    Plan *plan;
    Automaton *automaton;
    Workspace *spare;
    Index free_steps, steps_per_character, plan_after, dfa_after, dfa_cache_bytes; /* Stages.budgets */
    Index longest_budgeted;            /* the budget of a longer text would overflow */
    Index work, distance, next_review; /* since the last review */
    double interpreter_rate;           /* in steps for each character */
    bool linear, use_dfa, dfa_ruled_out;
} Engine;

typedef enum { STOPPED = -1, NOT_FOUND, FOUND } Outcome;
typedef enum { RAISED, NO_MEMORY, TIMED_OUT, OVER_BUDGET, REVIEW_DUE, DFA_GAVE_UP } StopReason;
typedef enum { ANYWHERE, AT_START, WHOLE_TEXT, ENDS_ONLY } Goal;

typedef struct Search Search;
struct Search {
    Engine *engine;
    PyObject *string; /* borrowed, for host matchers */
    Text text;
    Goal goal;

    /* Where it stands. Every start from `from` up to `start` has failed. */
    Index from, start, last_start;
    bool not_empty; /* a match at `from` must take something */
    Index window_end, filter_credit;

    /* The stage that it runs in */
    const Program *program;
    const Plan *plan;
    bool use_dfa, use_memo, dfa_was_forced, review_due;
    Memo *memo;

    /* Work, in steps. It has done `horizon - fuel`, and stops at a checkpoint when the fuel runs out. */
    Index fuel, horizon, budget, allowance, review_at, work_reported, start_reported, work_at_call;
    double deadline, next_signal_check; /* a deadline of 0 is none */
    PyThreadState *released;
    StopReason stop;

    Workspace *space;
    Waypoint *top; /* the next free entry, while the interpreter is in a helper */
    PyObject *host_ends;
    const Index *found; /* the kept registers of each match, after search_run */
};

#define WORK_DONE(search) ((search)->horizon - (search)->fuel)

static inline Outcome stop_for(Search *search, StopReason reason)
{
    search->stop = reason;
    return STOPPED;
}

/* search.c: `text` is filled in before `search_open`. `search_run` returns how many matches it found, up to
   `most`, or -1 with an exception set. Between runs, `search_pause` lets other searches have the workspace.
 */
void search_open(Search *search, Engine *engine, PyObject *string, Index start, double timeout);
Index search_run(Search *search, Goal goal, Index most);
void search_pause(Search *search);
void search_close(Search *search);
void workspace_free(Workspace *space);

/* stages.c: these need the GIL, and return false with an exception set. */
bool engine_load(Engine *engine, PyObject *stages);
void engine_free(Engine *engine);
bool choose_stage(Search *search);
bool change_stage(Search *search);
void report_work(Search *search);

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
    Index stop = scans.span(set, &search->text, from, LESSER(to, from + LONGEST_SCAN));
    if (UNLIKELY(stop == from + LONGEST_SCAN))
        return long_span(search, set, from, to);
    return spend(search, SCAN_STEPS(stop - from)) ? stop : -1;
}

ALWAYS_INLINE Index span_back(Search *search, const CharSet *set, Index from, Index to)
{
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

/* dfa_search.c */
Outcome find_by_dfa(Search *search);

/* Set up by module.c */
extern PyObject *match_timeout, *checked_ends;

#endif
