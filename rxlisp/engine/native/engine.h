/* What the searches of one pattern share: its tree, its plans, and working memory to reuse. */
#ifndef RX_ENGINE_H
#define RX_ENGINE_H

#include "shared.h"
#include "vm/state.h"

typedef struct Engine {
    PyObject *stages, *keep;
    Index kept, groups; /* a match keeps this many registers */
    bool calls_host;
    Arena arena;
    const Tree *tree;
    Switches switches;
    Index free_steps, steps_per_character; /* what a search may take without the memo */
    Index longest_budgeted;                /* the budget of a longer text would overflow */
    void *plans[2];                        /* shared: for narrow text and for wide */
    void *spares[LANES_OF_THREADS];        /* shared: workspaces */
} Engine;

/* Stages.core is a core tree of Python objects, or a capsule of this name with a finished Tree. */
#define TREE_CAPSULE "rxlisp.Tree"

/* The engine must start as all zeros. After this a search needs no Python code. */
bool engine_load(Engine *engine, PyObject *stages);
void engine_free(Engine *engine);

/* NULL if memory runs out. */
static inline Plan *engine_plan(Engine *engine, bool wide)
{
    Plan *plan = shared_load(engine->plans + wide);
    return plan ? plan : plan_in(engine->plans + wide, engine->tree, &engine->switches, wide);
}

void workspace_free(Workspace *space);

#endif
