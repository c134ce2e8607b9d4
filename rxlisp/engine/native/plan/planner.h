/* What the parts of the planner share while one of them is at work. */
#ifndef RX_PLANNER_H
#define RX_PLANNER_H

#include "plan/plan.h"

/* If a node matches and a character comes next, either the node `takes` that one first, or it matches nothing
   and `passes` it. Each may hold too much, never too little. */
typedef struct {
    const Mask *takes, *passes;
} First;

/* Masks that were made lately, by their hash, so that most are stored once. */
enum { POOL_SLOTS = 64 };
typedef struct {
    const Mask *masks[POOL_SLOTS];
} MaskPool;

typedef struct {
    Arena *arena, *scratch; /* for what is to last, and for the rest */
    const Tree *tree;
    const Alphabet *alphabet;
    const Switches *switches;
    const Mask *none, *all;
    First *firsts; /* by Node.number; after find_firsts */
    MaskPool passing, lasting;
    struct {
        const Mask *mask;
        const CharSet *set;
    } sets[POOL_SLOTS];
} Planner;

/* masks.c. Only a `lasting_mask` may be put in a plan. */
Planner *new_planner(Arena *arena, Arena *scratch, const Tree *tree, const Alphabet *alphabet,
                     const Switches *switches);
const Mask *passing_mask(Planner *planner, Mask mask);
const Mask *lasting_mask(Planner *planner, const Mask *mask);
const Mask *either(Planner *planner, const Mask *one, const Mask *other);
const Mask *both(Planner *planner, const Mask *one, const Mask *other);
Mask keys_of_char(const Planner *planner, uint32_t code);
Mask keys_of_node(const Planner *planner, const Node *one_character);
const Mask *keys_outside(Planner *planner, const CharSet *set);
const CharSet *set_within(Planner *planner, Mask mask);
const CharSet *set_of_node(Planner *planner, const Node *one_character);

/* firsts.c */
void find_firsts(Planner *planner);
const Mask *first_before(Planner *planner, const Node *node, const Mask *following);

/* bounds.c, compiler.c, prefilter.c and nfa.c */
void find_bounds(Planner *planner, Bounds *bounds);
const Program *compile_program(Planner *planner, bool with_memo);
void choose_prefilter(Planner *planner, const Text *sample, Prefilter *prefilter);
void build_automaton(Planner *planner, Automaton *automaton);

#endif
