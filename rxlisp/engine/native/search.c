/* Running a search: its workspace, and the step from one match to the next. */
#include "search.h"

#define STEPS_FOR_A_CALL 20
#define LONGEST_GLANCE 256
#define MOST_ENTRIES_KEPT 65536 /* a workspace gives back anything larger when a search is done with it */

void search_open(Search *search, Engine *engine, PyObject *string, Index start, double timeout)
{
    Index length = search->text.end - start;
    search->engine = engine;
    search->string = string;
    search->from = search->start = search->start_reported = start;
    search->not_empty = search->use_memo = search->dfa_was_forced = false;
    search->filter_credit = search->fuel = search->horizon = search->work_reported = 0;
    search->window_end = -1;
    search->budget = search->allowance = length <= engine->longest_budgeted
                                             ? engine->free_steps + engine->steps_per_character * length
                                             : UNBOUNDED;
    search->deadline = timeout < 0 ? 0 : seconds_now() + timeout;
    search->memo = NULL;
    search->released = NULL;
    search->space = NULL;
    search->host_ends = NULL;
}

void workspace_free(Workspace *space)
{
    if (!space)
        return;
    PyMem_RawFree(space->stack);
    PyMem_RawFree(space->registers);
    PyMem_RawFree(space->frames);
    PyMem_RawFree(space->found);
    dfa_free(space->forward);
    dfa_free(space->backward);
    PyMem_RawFree(space);
}

#define TRIM(array, capacity)                       \
    if (UNLIKELY((capacity) > MOST_ENTRIES_KEPT)) { \
        PyMem_RawFree(array);                       \
        (array) = NULL;                             \
        (capacity) = 0;                             \
    }

void search_pause(Search *search)
{
    Workspace *space = search->space;
    search->space = NULL;
    if (space && !search->engine->spare) {
        TRIM(space->stack, space->stack_capacity)
        TRIM(space->frames, space->frame_capacity)
        TRIM(space->found, space->found_capacity)
        search->engine->spare = space;
    } else if (space) {
        workspace_free(space);
    }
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

static bool fit_workspace(Search *search)
{
    if (!search->space) {
        search->space = search->engine->spare ? search->engine->spare : PyMem_RawCalloc(1, sizeof(Workspace));
        search->engine->spare = NULL;
    }
    Workspace *space = search->space;
    Index count = search->program->register_count;
    if (UNLIKELY(space && space->register_capacity < count)) {
        PyMem_RawFree(space->registers);
        space->registers = PyMem_RawCalloc(count, sizeof(Index) + sizeof(bool));
        space->register_capacity = space->registers ? count : 0;
        space->written = space->registers ? (bool *)(space->registers + count) : NULL;
    }
    if (space && space->registers && RESERVE(space->stack, space->stack_capacity, 8))
        return true;
    PyErr_NoMemory();
    return false;
}

static Outcome find_next(Search *search)
{
    Index *registers = search->space->registers;
    registers[FRAME] = registers[LAST_CLOSED] = UNSET;
    registers[FRAME_COUNT] = 0;
    for (Index i = SPANS + 2, kept = search->program->kept; i < kept; i += 2)
        registers[i] = registers[LESSER(i + 1, kept - 1)] =
            UNSET; /* in pairs, which keeps it from becoming a call */
    if (search->goal == AT_START || search->goal == WHOLE_TEXT)
        return attempt_for_width[search->text.width](search);

    const Plan *plan = search->plan;
    search->last_start = search->text.end;
    if (plan) {
        search->last_start = LESSER(search->text.end - plan->shortest, plan->latest_start);
        search->start = GREATER(search->start, search->text.end - plan->reach);
    }
    return search->use_dfa ? find_by_dfa(search) : find_by_attempts(search);
}

static bool keep_match(Search *search, Index number)
{
    Workspace *space = search->space;
    Index kept = search->program->kept;
    if (!RESERVE(space->found, space->found_capacity, (number + 1) * kept))
        return false;
    for (Index i = LAST_CLOSED; i < kept; i++)
        space->found[number * kept + i] = space->registers[i];
    return true;
}

/* Most calls on short texts fail, and a glance at the plan often shows it sooner than a search can be set up.
 */
static bool is_hopeless(const Search *search, Goal goal)
{
    const Plan *plan = search->engine->plan;
    const Text *text = &search->text;
    Index start = search->start, left = text->end - start;
    if (!plan || left < plan->shortest || left == 0)
        return plan && left < plan->shortest;
    if (goal == AT_START || goal == WHOLE_TEXT)
        return set_has(plan->not_first, char_at(text, start));
    if (!plan->has_filter || left > LONGEST_GLANCE)
        return false;
    const Filter *filter = filter_for(plan, text);
    Index from = GREATER(0, start + plan->shortest_lead), to = text->end - filter->length + 1;
    return from >= to || scans.find(filter, text, from, to) == to;
}

Index search_run(Search *search, Goal goal, Index most)
{
    if (is_hopeless(search, goal))
        return 0;
    search->goal = goal;
    search->work_at_call = WORK_DONE(search);
    if (!choose_stage(search) || !fit_workspace(search))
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
            count++;
            continue;
        }
        take_gil(search);
        if (!change_stage(search) || !fit_workspace(search)) {
            count = -1;
            break;
        }
    }
    take_gil(search);
    Py_CLEAR(search->host_ends);
    search->fuel -= search->plan ? 0 : STEPS_FOR_A_CALL;
    report_work(search);
    if (count > 0)
        search->found = most > 1 ? search->space->found : search->space->registers;
    return count;
}
