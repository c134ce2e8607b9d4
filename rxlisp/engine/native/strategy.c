/* Which way a search runs. Nothing else decides that, and nothing below calls back here.

   Stage          Event                                               Next
   INTERPRETING   a review finds it taking many steps a character     WITH_DFA
                  over budget, and the DFA has not been tried         WITH_DFA, for the rest of the search
                  over budget otherwise                               WITH_MEMO
   WITH_DFA       a review finds it no better than the interpreter    INTERPRETING, for long
                  a review finds it better but for building states    INTERPRETING, as long as it lost
                  its cache thrashes                                  INTERPRETING, for good
                  over budget                                         WITH_MEMO
   WITH_MEMO      over budget (only outside the linear promise)       INTERPRETING, with a larger budget

   Each stage gets a budget of its own before the memo. There are only two, so the sum is linear. In every
   stage a prefilter narrows the starts, once the pattern has been offered enough text to pay for choosing
   one. */
#include "strategy.h"

#include "dfa/shelf.h"

/* What making a part costs, in characters and in steps: so much, and so much for each node and character. */
#define CHARACTERS_FOR_A_PREFILTER(tree) (1000 + 16 * (tree)->size)
#define STEPS_FOR_A_DFA(tree) (10000 + 30 * (tree)->size)
#define SECONDS_FOR_A_PART(tree) (2e-7 * (double)(tree)->size)

#define CHARACTERS_FOR_A_CALL 16
#define TRIALS_BETWEEN_RETRIALS 200
#define RATE_THAT_NEEDS_NO_DFA 0.2
#define MEMO_ENTRIES 250000 /* and one for each character, for a pattern outside the linear promise */

static bool out_of_memory(void)
{
    PyErr_NoMemory();
    return false;
}

/* Making a part cannot be interrupted, so one that is only a fast path is left to a search that has the time.
 */
static bool has_time_for_a_part(const Search *search)
{
    return !search->deadline || search->deadline - seconds_now() > SECONDS_FOR_A_PART(search->plan->tree);
}

static bool is_unanchored(const Search *search)
{
    return search->goal == ANYWHERE || search->goal == ENDS_ONLY;
}

static bool can_use_dfa(const Search *search)
{
    /* On an empty text `boundary` has a rule of its own. */
    return is_unanchored(search) && !search->space->experience.dfa_ruled_out && search->text.end > 0 &&
           search->plan->switches->dfa_after != UNBOUNDED;
}

static bool choose_filter(Search *search)
{
    Plan *plan = search->plan;
    const Prefilter *prefilter = shared_load(&plan->prefilter);
    if (UNLIKELY(!prefilter)) {
        Index *offered = &search->space->experience.offered, needed = plan->switches->prefilter_after;
        *offered = LESSER(*offered + CHARACTERS_FOR_A_CALL + search->text.end - search->start, UNBOUNDED - 1);
        if (*offered < (needed == AUTOMATIC ? CHARACTERS_FOR_A_PREFILTER(plan->tree) : needed) ||
            !has_time_for_a_part(search))
            return true;
        if (!(prefilter = prefilter_of(plan, &search->text)))
            return out_of_memory();
    }
    search->prefilter = prefilter->filter ? prefilter : NULL;
    return true;
}

static void review(const Search *search, Experience *experience)
{
    const Plan *plan = search->plan;
    double distance = (double)experience->distance + 1, work = (double)experience->work;
    Index trial = STEPS_FOR_A_DFA(plan->tree), effort = experience->work + experience->building;
    Index next = trial, for_long = capped_product(GREATER(trial, effort), TRIALS_BETWEEN_RETRIALS);
    if (plan->switches->dfa_after != AUTOMATIC) {
        experience->prefers_dfa = effort >= plan->switches->dfa_after;
        next = experience->prefers_dfa ? UNBOUNDED : plan->switches->dfa_after;
    } else if (!experience->prefers_dfa) {
        experience->interpreter_rate = work / distance;
        experience->prefers_dfa = experience->interpreter_rate > RATE_THAT_NEEDS_NO_DFA;
    } else {
        double instead = experience->interpreter_rate * distance;
        experience->prefers_dfa = (double)effort < instead;
        next =
            experience->prefers_dfa || work >= instead ? for_long : GREATER(trial, effort - (Index)instead);
    }
    experience->work = experience->building = experience->distance = 0;
    experience->next_review = next;
}

void report_work(Search *search)
{
    Experience *experience = &search->space->experience;
    Index work = WORK_DONE(search);
    if (search->review_at != UNBOUNDED) {
        experience->work += work - search->work_reported;
        experience->building += search->building - search->building_reported;
        experience->distance = capped_sum(experience->distance, search->start - search->start_reported);
    }
    search->work_reported = work;
    search->building_reported = search->building;
    search->start_reported = search->start;
}

static bool start_dfa(Search *search)
{
    const Automaton *automaton = shared_load(&search->plan->automaton);
    if (!automaton && !has_time_for_a_part(search))
        return true;
    if (!automaton && !(automaton = automaton_of(search->plan)))
        return out_of_memory();
    if (!automaton->usable) {
        search->space->experience.dfa_ruled_out = true;
        return true;
    }
    if (!search->dfas && !(search->dfas = shelf_take(automaton)))
        return out_of_memory();
    search->stage = WITH_DFA;
    return true;
}

/* Only work that a review could improve on counts toward one. */
static bool choose_between_interpreter_and_dfa(Search *search)
{
    Experience *experience = &search->space->experience;
    if (search->dfa_was_forced)
        return start_dfa(search);
    if (UNLIKELY(experience->work + experience->building >= experience->next_review))
        review(search, experience);
    if (experience->next_review != UNBOUNDED)
        search->review_at =
            EFFORT(search) + experience->next_review - experience->work - experience->building;
    return !experience->prefers_dfa || start_dfa(search);
}

bool choose_stage(Search *search)
{
    search->review_at = UNBOUNDED;
    search->review_due = false;
    if (is_unanchored(search) && !search->prefilter && !choose_filter(search))
        return false;
    if (search->stage != WITH_MEMO) {
        search->stage = INTERPRETING;
        search->program = search->plan->program;
        if (can_use_dfa(search) && !choose_between_interpreter_and_dfa(search))
            return false;
    }
    if (search->horizon == 0) /* topping up for each match would put the checkpoint off for ever */
        refuel(search);
    return true;
}

static bool start_memo(Search *search)
{
    const Program *program = memo_program_of(search->plan);
    if (!program || (!search->memo && !(search->memo = PyMem_RawCalloc(1, sizeof(Memo)))))
        return out_of_memory();
    bool linear = search->plan->tree->linear;
    search->memo->capacity = linear ? UNBOUNDED : MEMO_ENTRIES + search->text.end;
    search->program = program;
    search->stage = WITH_MEMO;
    bool for_good = linear || search->plan->switches->memo_after != AUTOMATIC;
    search->budget = for_good ? UNBOUNDED : capped_sum(WORK_DONE(search), search->allowance / 4);
    return true;
}

static bool remedy_overspending(Search *search)
{
    if (search->stage == WITH_MEMO) {
        search->stage = INTERPRETING;
        search->allowance = capped_product(search->allowance, 4);
    } else if (search->stage == INTERPRETING && !search->dfa_was_forced && can_use_dfa(search) &&
               search->plan->switches->memo_after == AUTOMATIC) {
        search->dfa_was_forced = true;
        if (!start_dfa(search))
            return false;
        if (search->stage != WITH_DFA)
            return start_memo(search);
    } else {
        return start_memo(search);
    }
    search->budget = capped_sum(WORK_DONE(search), search->allowance);
    return true;
}

bool change_stage(Search *search)
{
    report_work(search);
    switch (search->stop) {
    case RAISED: return false;
    case NO_MEMORY: return out_of_memory();
    case TIMED_OUT: return raise_timeout();
    case DFA_GAVE_UP: search->space->experience.dfa_ruled_out = true; break;
    case REVIEW_DUE: break;
    case OVER_BUDGET:
        if (!remedy_overspending(search))
            return false;
    }
    search->horizon = WORK_DONE(search); /* so that the next step meets a checkpoint, which refuels */
    search->fuel = 0;
    return choose_stage(search);
}
