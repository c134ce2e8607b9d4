/* The reader of common regexes, for Python. */
#ifndef RX_BINDING_REGEX_H
#define RX_BINDING_REGEX_H

#include "support.h"

PyObject *read_common_regex(PyObject *module, PyObject *arguments);

#endif
