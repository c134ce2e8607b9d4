/* Which way a search runs.

   A pattern starts on its plain program. Once it has proved busy it gets a plan, and from then on it takes
   the interpreter or the DFA, whichever has lately needed fewer steps. Whatever the way, a search that spends
   its budget goes on with the memo, and that keeps every fast path linear. */
#include "search.h"

#define AUTOMATIC (-1)
#define TRIAL_STEPS 50000
#define TRIALS_BETWEEN_RETRIALS 200
#define RATE_THAT_NEEDS_NO_DFA 0.2
#define SECONDS_TO_PLAN_AN_INSTRUCTION 1e-4
#define MEMO_ENTRIES 250000 /* and one for each character, for a pattern outside the linear promise */

bool engine_load(Engine *engine, PyObject *stages)
{
    engine->stages = Py_NewRef(stages);
    if (!(engine->keep = PyList_New(0)))
        return false;
    if (!read_program(stages, "plain", engine->keep, &engine->plain))
        return false;
    engine->kept = engine->plain->kept;
    engine->groups = engine->plain->groups;
    engine->calls_host = engine->plain->calls_host;
    PyObject *budgets = attribute(stages, "budgets");
    Index *fields[] = {&engine->free_steps, &engine->steps_per_character, &engine->plan_after,
                       &engine->dfa_after, &engine->dfa_cache_bytes};
    bool loaded =
        budgets && ((PyTuple_Check(budgets) && PyTuple_GET_SIZE(budgets) == 5) || invalid("no budgets"));
    for (int i = 0; loaded && i < 5; i++)
        loaded = read_number(PyTuple_GET_ITEM(budgets, i), AUTOMATIC, UNBOUNDED, fields[i]);
    Py_XDECREF(budgets);
    engine->longest_budgeted =
        (UNBOUNDED - GREATER(0, engine->free_steps)) / GREATER(1, engine->steps_per_character);
    engine->next_review = engine->plan_after;
    engine->dfa_ruled_out = engine->dfa_after == UNBOUNDED;
    return loaded;
}

void engine_free(Engine *engine)
{
    workspace_free(engine->spare);
    automaton_free(engine->automaton);
    plan_free(engine->plan);
    PyMem_RawFree(engine->with_memo);
    PyMem_RawFree(engine->plain);
    Py_XDECREF(engine->keep);
    Py_XDECREF(engine->stages);
}

/* Each stage is made by Python code, during which another thread may load the same one. The first stays. */

static bool fits(const Engine *engine, const Program *program)
{
    return (program->kept == engine->plain->kept && program->groups == engine->plain->groups) ||
           invalid("its stages disagree");
}

static bool load_plan(Engine *engine)
{
    PyObject *source = attribute(engine->stages, "plan");
    Plan *plan = source ? plan_load(source, engine->keep) : NULL;
    Py_XDECREF(source);
    bool loaded = plan && fits(engine, plan->program);
    if (loaded && !engine->plan)
        engine->plan = plan;
    else
        plan_free(plan);
    return loaded;
}

static bool load_automaton(Engine *engine)
{
    if (engine->automaton || engine->dfa_ruled_out)
        return true;
    PyObject *source = attribute(engine->stages, "automaton");
    Automaton *automaton = source && source != Py_None ? automaton_load(source, engine->keep) : NULL;
    engine->dfa_ruled_out |= source == Py_None;
    Py_XDECREF(source);
    if (!engine->automaton)
        engine->automaton = automaton;
    else
        automaton_free(automaton);
    return automaton || source == Py_None;
}

static bool load_with_memo(Engine *engine)
{
    Index linear;
    if (engine->with_memo)
        return true;
    if (!read_number_attribute(engine->stages, "linear", 0, 1, &linear))
        return false;
    engine->linear = linear;
    Program *program;
    bool loaded =
        read_program(engine->stages, "planned_with_memo", engine->keep, &program) && fits(engine, program);
    if (loaded && !engine->with_memo)
        engine->with_memo = program;
    else
        PyMem_RawFree(program);
    return loaded;
}

/* Planning cannot be interrupted by the deadline, so it is left for a search that has the time. */
static bool has_time_to_plan(const Search *search)
{
    double needed = (double)search->engine->plain->length * SECONDS_TO_PLAN_AN_INSTRUCTION;
    return !search->deadline || search->deadline - seconds_now() > needed;
}

static bool can_use_dfa(const Search *search)
{
    /* On an empty text `boundary` has a rule of its own. */
    return !search->engine->dfa_ruled_out && search->engine->plan && search->text.end > 0 &&
           (search->goal == ANYWHERE || search->goal == ENDS_ONLY);
}

static bool review(Engine *engine)
{
    double rate = (double)engine->work / (double)(engine->distance + 1);
    Index trial = TRIAL_STEPS + 100 * engine->plain->length;
    Index next_review = LESSER(GREATER(trial, engine->work), UNBOUNDED / 1024) * TRIALS_BETWEEN_RETRIALS;
    if (!engine->plan) {
        if (!load_plan(engine))
            return false;
        next_review = engine->dfa_after == AUTOMATIC ? trial : engine->dfa_after;
    } else if (engine->dfa_after != AUTOMATIC || (!engine->use_dfa && rate > RATE_THAT_NEEDS_NO_DFA)) {
        if (!load_automaton(engine))
            return false;
        engine->use_dfa = true;
        engine->interpreter_rate = rate;
        next_review = engine->dfa_after == AUTOMATIC && !engine->dfa_ruled_out ? trial : UNBOUNDED;
    } else if (engine->use_dfa) {
        engine->use_dfa = rate < engine->interpreter_rate;
    } else {
        next_review = trial; /* no trial was paid for */
    }
    engine->work = engine->distance = 0;
    engine->next_review = next_review;
    return true;
}

void report_work(Search *search)
{
    Engine *engine = search->engine;
    Index work = WORK_DONE(search);
    if (search->review_at != UNBOUNDED || !engine->plan) {
        engine->work = LESSER(engine->work + work - search->work_reported, UNBOUNDED - 1);
        engine->distance = LESSER(engine->distance + search->start - search->start_reported, UNBOUNDED);
    }
    search->work_reported = work;
    search->start_reported = search->start;
}

bool choose_stage(Search *search)
{
    Engine *engine = search->engine;
    while (UNLIKELY(engine->work >= engine->next_review) && has_time_to_plan(search))
        if (!review(engine))
            return false;
    bool dfa_possible = can_use_dfa(search);
    search->plan = engine->plan;
    search->program = search->use_memo ? engine->with_memo
                      : engine->plan   ? engine->plan->program
                                       : engine->plain;
    search->use_dfa =
        dfa_possible && engine->automaton && !search->use_memo && (engine->use_dfa || search->dfa_was_forced);
    /* Only work that a review could improve on counts toward one. */
    bool reviewable = (dfa_possible || !engine->plan) && !search->use_memo && !search->dfa_was_forced &&
                      engine->work < engine->next_review && engine->next_review != UNBOUNDED;
    search->review_at = reviewable ? WORK_DONE(search) + engine->next_review - engine->work : UNBOUNDED;
    search->review_due = false;
    if (search->horizon == 0) /* topping up for each match would put the checkpoint off for ever */
        refuel(search);
    return true;
}

static bool start_memo(Search *search)
{
    Engine *engine = search->engine;
    if (!load_with_memo(engine))
        return false;
    if (!search->memo && !(search->memo = PyMem_RawCalloc(1, sizeof(Memo)))) {
        PyErr_NoMemory();
        return false;
    }
    search->memo->capacity = engine->linear ? UNBOUNDED : MEMO_ENTRIES + search->text.end;
    search->use_memo = true;
    bool for_good = engine->linear || engine->steps_per_character == 0;
    search->budget = for_good ? UNBOUNDED : LESSER(WORK_DONE(search) + search->allowance / 4, UNBOUNDED);
    return true;
}

/* Before the memo, each cheaper remedy gets a budget of its own. There are only two, so the sum is linear. */
static bool remedy_overspending(Search *search)
{
    Engine *engine = search->engine;
    bool may_plan =
        engine->steps_per_character && engine->plan_after != UNBOUNDED && has_time_to_plan(search);
    if (search->use_memo) { /* it did not help */
        search->use_memo = false;
        search->allowance = LESSER(search->allowance, UNBOUNDED / 4) * 4;
    } else if (may_plan && !search->plan) {
        if (!engine->plan && !review(engine))
            return false;
    } else if (may_plan && !search->use_dfa && !search->dfa_was_forced && can_use_dfa(search)) {
        search->dfa_was_forced = true;
        if (!load_automaton(engine))
            return false;
        if (engine->dfa_ruled_out)
            return start_memo(search);
    } else {
        return start_memo(search);
    }
    search->budget = LESSER(WORK_DONE(search) + search->allowance, UNBOUNDED);
    return true;
}

bool change_stage(Search *search)
{
    report_work(search);
    switch (search->stop) {
    case RAISED: return false;
    case NO_MEMORY: PyErr_NoMemory(); return false;
    case TIMED_OUT: return raise_timeout();
    case DFA_GAVE_UP: search->engine->dfa_ruled_out = true; break;
    case REVIEW_DUE: break;
    case OVER_BUDGET:
        if (!remedy_overspending(search))
            return false;
    }
    return choose_stage(search);
}
