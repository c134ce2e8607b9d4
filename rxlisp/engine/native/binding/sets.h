/* The filter of a PatternSet, for api/pattern_set.py. */
#ifndef RX_SETS_H
#define RX_SETS_H

#include "binding/objects.h"

PyObject *make_set_filter(PyObject *module, PyObject *patterns);
PyObject *filter_set(PyObject *module, PyObject *const *args, Py_ssize_t count);

#endif
