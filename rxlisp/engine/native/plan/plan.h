/* The search plan of plan.py and the automaton of nfa.py, as C reads them. They never change once loaded. */
#ifndef RX_PLAN_H
#define RX_PLAN_H

#include "plan/program.h"

typedef struct {
    const CharSet *chars;
    Index most;
} LeadStep;

typedef struct {
    Program *program;
    Index shortest, latest_start, reach;
    const CharSet *not_first, *not_after;
    bool has_filter;
    Filter narrow, wide;
    Index shortest_lead, lead_length;
    LeadStep lead[];
} Plan;

static inline const Filter *filter_for(const Plan *plan, const Text *text)
{
    return text->width == 1 ? &plan->narrow : &plan->wide;
}

typedef struct {
    Program *forward, *backward;
    Index exact, class_count, edge_count;
    uint32_t *edges, *classes, *examples, *contexts;
    uint8_t class_of[65536];
} Automaton;

/* `keep` is as for read_program. */
Plan *plan_load(PyObject *source, PyObject *keep);
void plan_free(Plan *plan);
Automaton *automaton_load(PyObject *source, PyObject *keep);
void automaton_free(Automaton *automaton);

#endif
