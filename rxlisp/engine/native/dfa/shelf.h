/* Where the DFAs of all patterns lie between searches, so that their memory has one cap for the process. */
#ifndef RX_SHELF_H
#define RX_SHELF_H

#include "dfa/states.h"

#define MOST_BYTES_SHELVED (32 << 20)

typedef struct Dfas {
    const Automaton *automaton;
    uint64_t serial;
    Dfa *forward, *backward; /* NULL until a pass needs them */
    Index bytes;             /* as counted while on the shelf */
} Dfas;

/* All need the GIL, if there is one. A search has what it takes to itself; NULL if memory runs out. */
Dfas *shelf_take(const Automaton *automaton);
void shelf_put(Dfas *dfas);
void shelf_forget(const Automaton *automaton);

#endif
