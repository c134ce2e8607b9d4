#ifndef RX_DESCRIBE_H
#define RX_DESCRIBE_H

#include "engine.h"

/* describe(stages, wide): the whole plan as a dict, for engine/plan.py. */
PyObject *describe(PyObject *module, PyObject *arguments);

#endif
