/* Choosing the offsets that a vector search tests first. A wrong guess here costs time, never an answer. */
#ifndef RX_PROBES_H
#define RX_PROBES_H

#include "plan/fingerprints.h"

/* The expected share of each filter key in the text. */
typedef struct {
    float of_key[256];
    bool wide;
} Shares;

typedef struct {
    float cost; /* for each character, as a multiple of the time that the DFA takes over one */
    bool by_equality;
    int count, offsets[FILTER_PROBES];
} Probes;

/* `sample` may be NULL. */
void estimate_shares(const Text *sample, bool wide, Shares *shares);
Probes choose_probes(const Fingerprints *prints, const Shares *shares);
void fill_filter(const Fingerprints *prints, const Probes *probes, Filter *filter);

#endif
