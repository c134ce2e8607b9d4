#ifndef RX_STRATEGY_H
#define RX_STRATEGY_H

#include "engine.h"

/* All need the GIL, and the search's workspace. The first two return false with an exception set. */

/* Before a run: sets the search's stage, and what that needs. */
bool choose_stage(Search *search);

/* After the search has STOPPED: the same, or the exception that it stopped for. */
bool change_stage(Search *search);

/* After a run. */
void report_work(Search *search);

#endif
