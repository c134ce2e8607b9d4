/* Pointers and counters that threads share. With a GIL, holding it is enough; without one they are atomic.
   There is no lock, so a search never waits for another, and a fork can leave nothing held. */
#ifndef RX_SHARED_H
#define RX_SHARED_H

#include "support.h"

#ifdef Py_GIL_DISABLED

static inline void *shared_load(void *const *slot)
{
    return _Py_atomic_load_ptr_acquire(slot);
}

static inline void *shared_exchange(void **slot, void *value)
{
    return _Py_atomic_exchange_ptr(slot, value);
}

static inline bool shared_set_if_null(void **slot, void *value)
{
    void *expected = NULL;
    return _Py_atomic_compare_exchange_ptr(slot, &expected, value);
}

static inline Py_ssize_t shared_add(Py_ssize_t *counter, Py_ssize_t amount)
{
    return _Py_atomic_add_ssize(counter, amount) + amount;
}

/* Threads that run at once keep their working memory apart, each in the lane that its identity picks. */
enum { LANES_OF_THREADS = 8 };
static inline size_t lane_of_thread(void)
{
    return (size_t)((uint64_t)PyThread_get_thread_ident() * 0x9E3779B97F4A7C15u >> 61);
}

#else

static inline void *shared_load(void *const *slot)
{
    return *slot;
}

static inline void *shared_exchange(void **slot, void *value)
{
    void *old = *slot;
    *slot = value;
    return old;
}

static inline bool shared_set_if_null(void **slot, void *value)
{
    return !*slot && (*slot = value, true);
}

static inline Py_ssize_t shared_add(Py_ssize_t *counter, Py_ssize_t amount)
{
    return *counter += amount;
}

enum { LANES_OF_THREADS = 1 };
static inline size_t lane_of_thread(void)
{
    return 0;
}

#endif
#endif
