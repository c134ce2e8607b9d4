#include "engine.h"

#include "dfa/shelf.h"

/* An ordinary search takes a few steps a character, or at worst about one for each instruction. The free
   steps spare a short text the memo. */
#define STEPS_PER_CHARACTER 16
#define FREE_STEPS 50000
#define FREE_STEPS_A_NODE 1000

/* A plan cannot be interrupted by a timeout, so one that would take over a millisecond or two is made with
   the pattern, where it adds little to the parsing. */
#define LARGEST_PLANNED_LATE 10000

static bool read_switch(PyObject *tuning, const char *name, Index *number)
{
    PyObject *value = attribute(tuning, name);
    bool read = value && (value == Py_None || read_number(value, 0, UNBOUNDED, number));
    Py_XDECREF(value);
    return read;
}

static bool read_flag(PyObject *tuning, const char *name, bool *flag)
{
    Index number = *flag;
    bool read = read_switch(tuning, name, &number);
    *flag = number;
    return read;
}

static bool read_switches(PyObject *stages, Switches *switches)
{
    *switches = (Switches){AUTOMATIC, AUTOMATIC, AUTOMATIC, 4 << 20, true, true, true};
    PyObject *tuning = attribute(stages, "tuning");
    bool read = tuning == Py_None || (tuning && read_switch(tuning, "memo_after", &switches->memo_after) &&
                                      read_switch(tuning, "dfa_after", &switches->dfa_after) &&
                                      read_switch(tuning, "prefilter_after", &switches->prefilter_after) &&
                                      read_switch(tuning, "dfa_cache_bytes", &switches->dfa_cache_bytes) &&
                                      read_flag(tuning, "rewrites", &switches->rewrites) &&
                                      read_flag(tuning, "shortcuts", &switches->shortcuts) &&
                                      read_flag(tuning, "bounds", &switches->bounds));
    Py_XDECREF(tuning);
    return read;
}

static void set_budget(Engine *engine)
{
    Index size = engine->tree->nodes.count, memo_after = engine->switches.memo_after;
    engine->free_steps = memo_after == AUTOMATIC ? FREE_STEPS + FREE_STEPS_A_NODE * size : memo_after;
    engine->steps_per_character = memo_after == AUTOMATIC ? STEPS_PER_CHARACTER + 2 * size : 0;
    engine->longest_budgeted = (UNBOUNDED - engine->free_steps) / GREATER(1, engine->steps_per_character);
}

static const Tree *tree_of(Engine *engine)
{
    PyObject *core = attribute(engine->stages, "core");
    const Tree *tree = NULL;
    if (core && !PyCapsule_CheckExact(core))
        tree = load_tree(&engine->arena, engine->stages, engine->keep, engine->switches.rewrites);
    else if (core && PyList_Append(engine->keep, core) == 0)
        tree = PyCapsule_GetPointer(core, TREE_CAPSULE);
    Py_XDECREF(core);
    return tree;
}

bool engine_load(Engine *engine, PyObject *stages)
{
    engine->stages = Py_NewRef(stages);
    if (!(engine->keep = PyList_New(0)) || !read_switches(stages, &engine->switches) ||
        !(engine->tree = tree_of(engine)))
        return false;
    engine->kept = engine->tree->kept;
    engine->groups = engine->tree->groups;
    engine->calls_host = engine->tree->calls_host;
    set_budget(engine);
    if (engine->tree->nodes.count <= LARGEST_PLANNED_LATE ||
        (engine_plan(engine, false) && engine_plan(engine, true)))
        return true;
    PyErr_NoMemory();
    return false;
}

void workspace_free(Workspace *space)
{
    if (!space)
        return;
    PyMem_RawFree(space->stack);
    PyMem_RawFree(space->registers);
    PyMem_RawFree(space->frames);
    PyMem_RawFree(space->found);
    PyMem_RawFree(space);
}

void engine_free(Engine *engine)
{
    for (int lane = 0; lane < LANES_OF_THREADS; lane++)
        workspace_free(engine->spares[lane]);
    for (int wide = 0; wide < 2; wide++) {
        Plan *plan = engine->plans[wide];
        if (plan && plan->automaton)
            shelf_forget(plan->automaton);
        plan_free(plan);
    }
    arena_free(&engine->arena);
    Py_XDECREF(engine->keep);
    Py_XDECREF(engine->stages);
}
