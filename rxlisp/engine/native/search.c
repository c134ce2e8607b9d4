/* Running a search: its workspace, and the step from one match to the next. */
#include "search.h"

#include "dfa/passes.h"
#include "strategy.h"

#define MOST_NEAR_STARTS 64  /* in one go, so that a short text needs little room */
#define MOST_BYTES_KEPT 8192 /* in each array of a workspace that no search is using */

void search_open(Search *search, Engine *engine, PyObject *string, Index start, double timeout)
{
    Index length = search->text.end - start;
    search->engine = engine;
    search->string = string;
    search->from = search->start = search->start_reported = start;
    search->not_empty = search->has_hope = search->dfa_was_forced = false;
    search->filter_credit = search->fuel = search->horizon = search->building = 0;
    search->work_reported = search->building_reported = 0;
    search->window_end = -1;
    search->budget = search->allowance = length <= engine->longest_budgeted
                                             ? engine->free_steps + engine->steps_per_character * length
                                             : UNBOUNDED;
    search->deadline = timeout < 0 ? 0 : seconds_now() + timeout;
    search->stage = INTERPRETING;
    search->prefilter = NULL;
    search->dfas = NULL;
    search->memo = NULL;
    search->released = NULL;
    search->space = NULL;
    search->host_ends = NULL;
    search->trail = NULL;
}

#define TRIM(array, capacity)                                              \
    if (UNLIKELY((capacity) > MOST_BYTES_KEPT / (Index)sizeof *(array))) { \
        PyMem_RawFree(array);                                              \
        (array) = NULL;                                                    \
        (capacity) = 0;                                                    \
    }

void search_pause(Search *search)
{
    Workspace *space = search->space;
    if (!space)
        return;
    TRIM(space->stack, space->stack_capacity)
    TRIM(space->frames, space->frame_capacity)
    TRIM(space->found, space->found_capacity)
    if (UNLIKELY(!shared_set_if_null(search->engine->spares + lane_of_thread(), space)))
        workspace_free(space);
    if (search->dfas)
        shelf_put(search->dfas);
    search->space = NULL;
    search->dfas = NULL;
}

void search_close(Search *search)
{
    search_pause(search);
    if (search->memo) {
        memo_clear(search->memo);
        PyMem_RawFree(search->memo);
        search->memo = NULL;
    }
}

static bool take_workspace(Search *search)
{
    if (search->space || (search->space = shared_exchange(search->engine->spares + lane_of_thread(), NULL)) ||
        (search->space = PyMem_RawCalloc(1, sizeof(Workspace))))
        return true;
    PyErr_NoMemory();
    return false;
}

static bool fit_workspace(Search *search)
{
    Workspace *space = search->space;
    Index count = search->program->register_count;
    if (UNLIKELY(space->register_capacity < count)) {
        PyMem_RawFree(space->registers);
        space->registers = PyMem_RawCalloc(count, sizeof(Index) + sizeof(bool));
        space->register_capacity = space->registers ? count : 0;
        space->written = space->registers ? (bool *)(space->registers + count) : NULL;
    }
    if (space->registers && RESERVE(space->stack, space->stack_capacity, 8))
        return true;
    PyErr_NoMemory();
    return false;
}

static Outcome find_next(Search *search)
{
    Index *registers = search->space->registers;
    registers[FRAME] = registers[LAST_CLOSED] = UNSET;
    registers[FRAME_COUNT] = 0;
    Index kept = search->program->kept;
    if (kept > FEW_REGISTERS)
        memset(registers + SPANS, UNSET, (kept - SPANS) * sizeof *registers);
    else /* in pairs, which keeps it from becoming a call */
        for (Index i = SPANS + 2; i < kept; i += 2)
            registers[i] = registers[LESSER(i + 1, kept - 1)] = UNSET;
    registers[search->plan->tree->began] =
        search->from; /* unless `search_start` reads it, it is overwritten */
    if (search->goal == AT_START || search->goal == WHOLE_TEXT)
        return attempt_for_width[search->text.width](search);

    const Bounds *bounds = &search->plan->bounds;
    search->last_start = LESSER(search->text.end - bounds->shortest, search->from + bounds->latest_start);
    search->start = GREATER(search->start, search->text.end - bounds->reach);
    return search->stage == WITH_DFA ? find_by_dfa(search) : find_by_attempts(search);
}

static bool keep_match(Search *search, Index number)
{
    Workspace *space = search->space;
    Index kept = search->program->kept;
    if (!RESERVE(space->found, space->found_capacity, (number + 1) * kept))
        return false;
    copy_registers(space->found + number * kept, space->registers, kept);
    return true;
}

/* Where a start is a match, those that come close together need no attempts. A long gap is left to the
   prefilter. There must be room for `most` matches. */
ALWAYS_INLINE Outcome keep_near_starts(Search *search, Index *count, Index most, int width)
{
    const CharSet *others = search->plan->bounds.not_first;
    const Text *text = &search->text;
    Index at = search->start, *match = search->space->found + *count * start_of(1), taken = *count;
    for (; taken < most && at < text->end; taken++, match += start_of(1)) {
        if (set_has_at(others, text->data, at, width)) {
            Index near = LESSER(text->end, at + LONGEST_GLANCE);
            if ((at = scans.span(others, text, at, near)) == near)
                break;
        }
        match[LAST_CLOSED] = UNSET;
        match[SPANS] = at;
        match[SPANS + 1] = search->from = ++at;
    }
    Index steps = taken - *count + SCAN_STEPS(at - search->start);
    *count = taken;
    search->start = at;
    return spend(search, steps) ? FOUND : STOPPED;
}

static Outcome keep_more_matches(Search *search, Index *count, Index most)
{
    most = LESSER(most, *count + MOST_NEAR_STARTS);
    if (!RESERVE(search->space->found, search->space->found_capacity, most * start_of(1)))
        return stop_for(search, NO_MEMORY);
    return FOR_WIDTH(search->text.width, keep_near_starts, search, count, most);
}

Index search_run(Search *search, Goal goal, Index most)
{
    if (!(search->plan = engine_plan(search->engine, search->text.width > 1))) {
        PyErr_NoMemory();
        return -1;
    }
    if (!search->has_hope && is_hopeless(search->plan, &search->text, search->start, goal))
        return 0;
    search->goal = goal;
    search->effort_at_call = EFFORT(search);
    if (!take_workspace(search) || !choose_stage(search) || !fit_workspace(search))
        return -1;
    Index count = 0;
    while (count < most) {
        Outcome outcome = find_next(search);
        if (outcome == NOT_FOUND)
            break;
        if (outcome == FOUND && most > 1 && goal != ENDS_ONLY && !keep_match(search, count))
            outcome = stop_for(search, NO_MEMORY);
        if (outcome == FOUND) {
            const Index *span = search->space->registers + SPANS;
            search->from = search->start = span[1];
            search->not_empty = span[0] == span[1];
            if (++count < most && search->plan->bounds.start_is_a_match && goal == ANYWHERE)
                outcome = keep_more_matches(search, &count, most);
        }
        if (outcome == FOUND)
            continue;
        take_gil(search);
        if (!change_stage(search) || !fit_workspace(search)) {
            count = -1;
            break;
        }
    }
    take_gil(search);
    Py_CLEAR(search->host_ends);
    report_work(search);
    if (count > 0)
        search->found = most > 1 ? search->space->found : search->space->registers;
    return count;
}
