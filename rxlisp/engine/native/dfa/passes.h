#ifndef RX_PASSES_H
#define RX_PASSES_H

#include "dfa/shelf.h"
#include "vm/state.h"

Outcome find_by_dfa(Search *search);

#endif
