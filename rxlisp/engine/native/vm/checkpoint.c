/* What a search does every few thousand steps: mind the clock, signals, the GIL and its step budget. */
#include "vm/state.h"

/* Getting the GIL back can take milliseconds, so only a search that has run a while gives it up. */
#define STEPS_WITH_GIL 50000
#define SECONDS_BETWEEN_SIGNAL_CHECKS 0.02
#define MOST_VISITS_A_USEFUL_HIT 16

double seconds_now(void)
{
#if PY_VERSION_HEX >= 0x030D0000
    PyTime_t now = 0;
    PyTime_MonotonicRaw(&now);
#else
    _PyTime_t now = _PyTime_GetMonotonicClock();
#endif
    return (double)now * 1e-9;
}

bool raise_timeout(void)
{
    PyErr_SetString(match_timeout, "the match ran out of time");
    return false;
}

void take_gil(Search *search)
{
    if (search->released)
        PyEval_RestoreThread(search->released);
    search->released = NULL;
}

void refuel(Search *search)
{
    Index work = WORK_DONE(search);
    Index fuel = LESSER(search->program->steps_between_checks, search->budget - work);
    if (search->review_at > EFFORT(search))
        fuel = LESSER(fuel, search->review_at - EFFORT(search));
    search->fuel = fuel;
    search->horizon = work + fuel;
}

static bool mind_signals_and_gil(Search *search)
{
    if (search->released && seconds_now() < search->next_signal_check)
        return true;
    take_gil(search);
    if (PyErr_CheckSignals() < 0)
        return false;
    if (EFFORT(search) - search->effort_at_call > STEPS_WITH_GIL && !search->program->calls_host) {
        search->next_signal_check = seconds_now() + SECONDS_BETWEEN_SIGNAL_CHECKS;
        search->released = PyEval_SaveThread();
    }
    return true;
}

/* Outside the linear promise the memo has a budget too, which is renewed for as long as it saves work. */
static bool renew_memo_budget(Search *search)
{
    Memo *memo = search->memo;
    bool useful = search->stage == WITH_MEMO && memo->hits * MOST_VISITS_A_USEFUL_HIT >= memo->visits;
    if (useful) {
        memo->hits = memo->visits = 0;
        search->budget = LESSER(WORK_DONE(search) + search->allowance, UNBOUNDED);
    }
    return useful;
}

/* A review waits for the end of an attempt, unless that has taken twice what a DFA needs for the rest of the
   text and back. The attempt then starts again. A DFA can seldom settle one outside the linear promise. */
static bool is_review_overdue(const Search *search)
{
    return search->review_due && search->stage == INTERPRETING && search->plan->tree->linear &&
           (EFFORT(search) - search->review_at) / 4 > search->text.end - search->start;
}

bool checkpoint(Search *search)
{
    Index work = WORK_DONE(search);
    search->review_due = EFFORT(search) >= search->review_at;
    if (search->deadline && seconds_now() > search->deadline) {
        search->stop = TIMED_OUT;
    } else if (!mind_signals_and_gil(search)) {
        search->stop = RAISED;
    } else if (work >= search->budget && !renew_memo_budget(search)) {
        search->stop = OVER_BUDGET;
    } else if (is_review_overdue(search)) {
        search->stop = REVIEW_DUE;
    } else {
        refuel(search);
        return true;
    }
    return false;
}

/* These go on from a first scan that took all that it was allowed. */

Index long_span(Search *search, const CharSet *set, Index from, Index to)
{
    Index stop = from + LONGEST_SCAN;
    while (stop == from + LONGEST_SCAN) {
        if (!spend(search, SCAN_STEPS(LONGEST_SCAN)))
            return -1;
        from = stop;
        stop = scans.span(set, &search->text, from, LESSER(to, from + LONGEST_SCAN));
    }
    return spend(search, SCAN_STEPS(stop - from)) ? stop : -1;
}

Index long_span_back(Search *search, const CharSet *set, Index from, Index to)
{
    Index stop = to - LONGEST_SCAN;
    while (stop == to - LONGEST_SCAN) {
        if (!spend(search, SCAN_STEPS(LONGEST_SCAN)))
            return -1;
        to = stop;
        stop = scans.span_back(set, &search->text, GREATER(from, to - LONGEST_SCAN), to);
    }
    return spend(search, SCAN_STEPS(to - stop)) ? stop : -1;
}
