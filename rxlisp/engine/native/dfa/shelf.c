#include "dfa/shelf.h"
#include "shared.h"

enum { PLACES = 1021 }; /* for each lane */

static void *shelf[LANES_OF_THREADS * PLACES];
static Py_ssize_t shelved_bytes, clock_hand;

static void **place_of(uint64_t serial, size_t lane)
{
    return shelf + lane * PLACES + serial % PLACES;
}

static Dfas *swap(void **place, Dfas *dfas)
{
    Index bytes = dfas ? dfas->bytes : 0;
    Dfas *old = shared_exchange(place, dfas);
    shared_add(&shelved_bytes, bytes - (old ? old->bytes : 0));
    return old;
}

static void discard(Dfas *dfas)
{
    if (!dfas)
        return;
    dfa_free(dfas->forward);
    dfa_free(dfas->backward);
    PyMem_RawFree(dfas);
}

static Dfas *take_own(uint64_t serial, size_t lane)
{
    Dfas *dfas = swap(place_of(serial, lane), NULL);
    if (!dfas || dfas->serial == serial)
        return dfas;
    discard(swap(place_of(serial, lane), dfas));
    return NULL;
}

Dfas *shelf_take(const Automaton *automaton)
{
    Dfas *dfas = take_own(automaton->serial, lane_of_thread());
    if (!dfas && (dfas = PyMem_RawMalloc(sizeof *dfas)))
        *dfas = (Dfas){.automaton = automaton, .serial = automaton->serial};
    return dfas;
}

/* Past the cap, the others go in turn. Whoever needs one again builds it again. */
void shelf_put(Dfas *dfas)
{
    enum { ALL_PLACES = sizeof shelf / sizeof *shelf };
    void **own = place_of(dfas->serial, lane_of_thread());
    dfas->bytes = dfa_bytes(dfas->forward) + dfa_bytes(dfas->backward);
    discard(swap(own, dfas));
    for (int i = 0; i < ALL_PLACES && UNLIKELY(shared_add(&shelved_bytes, 0) > MOST_BYTES_SHELVED); i++) {
        void **place = shelf + (size_t)shared_add(&clock_hand, 1) % ALL_PLACES;
        if (place != own)
            discard(swap(place, NULL));
    }
}

void shelf_forget(const Automaton *automaton)
{
    for (size_t lane = 0; lane < LANES_OF_THREADS; lane++)
        discard(take_own(automaton->serial, lane));
}
