/* The first few characters of whatever some steps of a pattern can match, as a vector search compares them.
 */
#ifndef RX_FINGERPRINTS_H
#define RX_FINGERPRINTS_H

#include "plan/planner.h"

/* The characters that can stand at one offset: their filter keys, and the bits that all and any of them have.
 */
typedef struct {
    uint64_t keys[4];
    uint32_t all_have, any_have;
} Column;

/* Every match begins with `length` characters that one of the buckets allows. */
typedef struct {
    int length, count;
    Column buckets[FILTER_BUCKETS][FILTER_LENGTH];
} Fingerprints;

/* `budget` is the number of nodes and characters that may yet be visited. When it runs out the length is 0.
 */
void find_fingerprints(const Planner *planner, Node *const *steps, Index count, Index *budget,
                       Fingerprints *prints);

#endif
