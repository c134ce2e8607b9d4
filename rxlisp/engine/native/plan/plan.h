/* The search plan: the program with its shortcuts, and the fast paths around it.

   A fast path only rules out starts or ways that cannot match; the interpreter stays the definition. Each
   part is made from the tree when a search first needs it, without Python, and never changes after that. */
#ifndef RX_PLAN_H
#define RX_PLAN_H

#include "plan/tree.h"

/* As in tuning.py. */
#define AUTOMATIC (-1)
typedef struct {
    Index memo_after, dfa_after, prefilter_after, dfa_cache_bytes;
    bool rewrites, shortcuts, bounds;
} Switches;

/* No match is shorter than `shortest`. None starts more than `latest_start` into its search, more than
   `reach` before the end, on one of `not_first`, or (once the start before it has failed) just after one of
   `not_after`, if any. */
typedef struct {
    Index shortest, latest_start, reach;
    const CharSet *not_first, *not_after;
    bool start_is_a_match; /* the pattern is just one character, and any that is not in `not_first` */
} Bounds;

typedef struct {
    const CharSet *chars;
    Index most;
} LeadStep;

/* A search for the rarest stretch that every match contains, and the `lead`: the steps of the pattern that
   come before it, last first. Going back as far as each allows bounds where a match can start, even one that
   uses a later find. What a lookbehind needs lies before the match, and then `shortest_lead` is negative. */
typedef struct {
    Arena arena;
    const Filter *filter; /* NULL if none would pay */
    Index shortest_lead, lead_length;
    const LeadStep *lead;
} Prefilter;

/* A state of a Thompson NFA. Its opcode is char, set, split, jump, match, fail or a test of the position. */
typedef struct {
    uint8_t opcode;
    bool wanted;
    uint16_t key;
    uint32_t next;
    union {
        uint32_t other; /* the second way of a split */
        const Mask *mask;
    };
} NfaState;

/* It begins at ENTRY. */
typedef struct {
    NfaState *states;
    Index count;
} Nfa;

/* What the lazy DFA is built from: the NFA each way, and the classes of keys that it tells apart. An NFA that
   is not `exact` matches more than the pattern, and only narrows down where the interpreter has to look. */
typedef struct {
    Arena arena;
    bool usable, exact;
    uint64_t serial; /* no other automaton of this process has the same */
    const Alphabet *alphabet;
    Nfa forward, backward;
    uint32_t class_count;
    uint8_t class_of_key[KEY_COUNT];
    uint16_t examples[256]; /* a key of each class */
    uint8_t
        contexts[256]; /* for each class, the first one that every test of the position takes for the same */
} Automaton;

typedef struct {
    Arena arena;
    const Program *program;
} MemoProgram;

/* A pattern has one plan for narrow texts and one for wide ones. */
typedef struct {
    Arena arena;
    const Tree *tree;
    const Switches *switches;
    Alphabet alphabet;
    const Program *program;
    Bounds bounds;
    void *prefilter, *automaton, *with_memo; /* shared; NULL until they are needed */
} Plan;

/* Each makes its part unless that exists, and gives NULL if memory runs out. They need the GIL, if there is
   one. Where threads race, each makes its own and all use the first. */
Plan *plan_in(void **slot, const Tree *tree, const Switches *switches, bool wide);
const Prefilter *prefilter_of(Plan *plan, const Text *sample);
const Automaton *automaton_of(Plan *plan);
const Program *memo_program_of(Plan *plan);

void plan_free(Plan *plan);

#endif
