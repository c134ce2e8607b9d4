/* Making each part of a plan once. Every part begins with the arena that it lies in. */
#include "plan/planner.h"
#include "shared.h"

typedef struct {
    const Plan *plan;
    const Text *sample;
} Order;

static void *make_once(void **slot, Maker *make, Order order)
{
    void *part = shared_load(slot);
    Arena arena;
    if (part || !(part = make_in_arena(make, &order, &arena)))
        return part;
    *(Arena *)part = arena;
    if (!shared_set_if_null(slot, part))
        arena_free(&arena);
    return shared_load(slot);
}

static Planner *planner_for(Arena *arena, Arena *scratch, const Plan *plan)
{
    return new_planner(arena, scratch, plan->tree, &plan->alphabet, plan->switches);
}

static void *make_plan(Arena *arena, Arena *scratch, void *order)
{
    Plan *plan = NEW(arena, Plan);
    *plan = *((Order *)order)->plan;
    choose_alphabet(arena, scratch, plan->tree, plan->alphabet.wide, &plan->alphabet);
    Planner *planner = planner_for(arena, scratch, plan);
    find_firsts(planner);
    find_bounds(planner, &plan->bounds);
    plan->program = compile_program(planner, false);
    return plan;
}

static void *make_prefilter(Arena *arena, Arena *scratch, void *argument)
{
    const Order *order = argument;
    Prefilter *prefilter = NEW(arena, Prefilter);
    if (order->plan->bounds.latest_start)
        choose_prefilter(planner_for(arena, scratch, order->plan), order->sample, prefilter);
    return prefilter;
}

static void *make_automaton(Arena *arena, Arena *scratch, void *order)
{
    static Py_ssize_t serial;
    const Plan *plan = ((Order *)order)->plan;
    Automaton *automaton = NEW(arena, Automaton);
    automaton->serial = shared_add(&serial, 1);
    if (plan->bounds.latest_start)
        build_automaton(planner_for(arena, scratch, plan), automaton);
    return automaton;
}

static void *make_memo_program(Arena *arena, Arena *scratch, void *order)
{
    MemoProgram *part = NEW(arena, MemoProgram);
    Planner *planner = planner_for(arena, scratch, ((Order *)order)->plan);
    find_firsts(planner);
    part->program = compile_program(planner, true);
    return part;
}

Plan *plan_in(void **slot, const Tree *tree, const Switches *switches, bool wide)
{
    Plan blank = {.tree = tree, .switches = switches, .alphabet.wide = wide};
    return make_once(slot, make_plan, (Order){&blank, NULL});
}

const Prefilter *prefilter_of(Plan *plan, const Text *sample)
{
    return make_once(&plan->prefilter, make_prefilter, (Order){plan, sample});
}

const Automaton *automaton_of(Plan *plan)
{
    return make_once(&plan->automaton, make_automaton, (Order){plan, NULL});
}

const Program *memo_program_of(Plan *plan)
{
    const MemoProgram *part = make_once(&plan->with_memo, make_memo_program, (Order){plan, NULL});
    return part ? part->program : NULL;
}

void plan_free(Plan *plan)
{
    if (!plan)
        return;
    void *parts[] = {plan->prefilter, plan->automaton, plan->with_memo, plan};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (parts[i])
            arena_free(parts[i]);
}
