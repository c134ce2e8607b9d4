/* The states of a lazy DFA, each built from the NFA when a text first needs it. */
#ifndef RX_DFA_H
#define RX_DFA_H

#include "plan/plan.h"

enum {
    STATE_MATCHED = 1, /* a match ended just before the character that led here */
    STATE_SEEKING = 2, /* no match has been seen, so one may still begin at each character */
    STATE_IDLE = 4,    /* seeking, with nothing under way */
    STATE_DEAD = 8,
    STATE_UNBUILT = 16,
};

typedef struct State State;
struct State {
    uint32_t flags;
    uint32_t context; /* the class of the character that led here, as far as assertions can tell */
    uint32_t thread_count, hash;
    State *same_hash;
    State *next[]; /* by class; after them come the NFA states under way, best first */
};

typedef struct Dfa Dfa;

/* Two classes beyond those of the characters. */
#define FINAL_NEWLINE(automaton) ((uint32_t)(automaton)->class_count)
#define TEXT_EDGE(automaton) ((uint32_t)(automaton)->class_count + 1)

/* Forward it finds the end of the match that the interpreter would; backward, the farthest start. */
Dfa *dfa_new(const Automaton *automaton, bool backward, Index cache_bytes);
void dfa_free(Dfa *dfa);

/* A full cache is emptied, after which only the state returned is valid. They return NULL when memory runs
   out or the cache fills so often that the DFA does not pay. */
State *dfa_start(Dfa *dfa, uint32_t class_before);
State *dfa_build(Dfa *dfa, State *from, uint32_t class_number, Index *work);

Index dfa_bytes(const Dfa *dfa);

/* Tells it how many characters its states have served. */
void dfa_count_use(Dfa *dfa, Index characters);

#endif
