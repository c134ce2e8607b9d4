/* Small helpers for talking to Python and for memory that grows without the GIL. */
#ifndef RX_SUPPORT_H
#define RX_SUPPORT_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "scan/scan.h"

/* ThreadSanitizer cannot see the locks of a Python built without it, so it is told the order they give. */
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#define HAPPENS_BEFORE(address) __tsan_release((void *)(address))
#define HAPPENS_AFTER(address) __tsan_acquire((void *)(address))
#else
#define HAPPENS_BEFORE(address) ((void)0)
#define HAPPENS_AFTER(address) ((void)0)
#endif

/* Makes room for `needed` items. Large arrays grow by a quarter, so that little of a deep stack is unused. */
bool grow_array(void *array_pointer, Index *capacity, Index needed, size_t item_size);

#define RESERVE(array, capacity, needed) \
    ((needed) <= (capacity) || grow_array(&(array), &(capacity), (needed), sizeof *(array)))

/* Each of these returns false or NULL, with an exception set, if the value is not as asked. */

PyObject *attribute(PyObject *owner, const char *name);

/* An int in [lowest, highest]. One above UNBOUNDED counts as UNBOUNDED. */
bool read_number(PyObject *value, Index lowest, Index highest, Index *number);
bool read_number_attribute(PyObject *owner, const char *name, Index lowest, Index highest, Index *number);

/* The tables of a CharSet, which are made once. `keep` is a list that takes the reference to them. */
const CharSet *read_set(PyObject *chars, PyObject *keep);
bool intern_set_names(void);

/* Raises ValueError, and returns false. */
bool invalid(const char *what);

#endif
