/* One pattern searching one text: all that the binding needs of the engine. */
#ifndef RX_SEARCH_H
#define RX_SEARCH_H

#include "engine.h"

/* `text` is filled in before `search_open`. `search_run` returns how many matches it found, up to `most`, or
   -1 with an exception set. Between runs, `search_pause` lets other searches have the workspace. */
void search_open(Search *search, Engine *engine, PyObject *string, Index start, double timeout);
Index search_run(Search *search, Goal goal, Index most);
void search_pause(Search *search);
void search_close(Search *search);

#endif
