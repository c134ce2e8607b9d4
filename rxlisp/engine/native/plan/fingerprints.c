/* A node is walked with the set of offsets at which it can start, and gives those at which it can end. On the
   way each character is added to the columns that it can stand in. Alternatives would blur each other, so
   the first that are met are dealt out to buckets of their own. */
#include "plan/fingerprints.h"

#define DEEPEST 32     /* below this a node counts as unknown */
#define MOST_CHOICES 4 /* each halves the buckets that are left, at least */

typedef uint32_t Offsets;

/* A bucket stands for the matches that take one of these ways, if they come to that alternative. */
typedef struct {
    const Node *alt;
    Index first, stop;
} Choice;

typedef struct {
    bool wide;
    Node *const *steps;
    Index step_count, *budget;
    Fingerprints *prints;
    Choice choices[MOST_CHOICES];
    int choice_count;
    Column *columns;
    bool seeks_alt; /* then it stops at the first that it could deal out */
    const Node *alt;
} Walk;

static void add_range(Column *column, uint32_t first, uint32_t last)
{
    uint32_t varying = first ^ last;
    for (int shift = 1; shift < 32; shift *= 2)
        varying |= varying >> shift;
    column->all_have &= first & ~varying;
    column->any_have |= first | varying;
    if (last >= 256 && last - GREATER(first, 256) >= 256)
        memset(column->keys, 0xFF, sizeof column->keys);
    else
        for (uint32_t code = GREATER(first, 256); code <= last; code++)
            column->keys[filter_key(code) / 64] |= (uint64_t)1 << filter_key(code) % 64;
}

static const Column EMPTY_COLUMN = {.all_have = UINT32_MAX};

static Column column_of_set(const Walk *walk, const CharSet *set)
{
    enum { MOST_EDGES = 64 };
    Column column = EMPTY_COLUMN;
    memcpy(column.keys, set->bitmap, sizeof column.keys);
    uint32_t stop = walk->wide ? LAST_CODE_POINT + 1 : 256;
    if (set->edge_count > MOST_EDGES)
        add_range(&column, 0, stop - 1);
    else
        for (Index i = 0; i < set->edge_count && set->edges[i] < stop; i += 2)
            add_range(&column, set->edges[i], LESSER(set->edges[i + 1], stop) - 1);
    return column;
}

static Offsets within_length(const Walk *walk, Offsets offsets)
{
    return offsets & ((1u << walk->prints->length) - 1);
}

static Offsets take(Walk *walk, const Column *taken, Offsets offsets)
{
    for (Offsets left = offsets; left; left &= left - 1) {
        Column *column = walk->columns + lowest_bit(left);
        for (int i = 0; i < 4; i++)
            column->keys[i] |= taken->keys[i];
        column->all_have &= taken->all_have;
        column->any_have |= taken->any_have;
    }
    return within_length(walk, offsets << 1);
}

static Offsets take_text(Walk *walk, const Node *node, Offsets offsets)
{
    for (Index i = 0; i < node->text.length && offsets; i++, --*walk->budget) {
        uint32_t code = node->text.chars[i];
        if (code >= 256 && !walk->wide)
            return 0;
        Column column = {.all_have = code, .any_have = code};
        column.keys[filter_key(code) / 64] = (uint64_t)1 << filter_key(code) % 64;
        offsets = take(walk, &column, offsets);
    }
    return offsets;
}

/* Nothing is known from the first of these offsets on. */
static Offsets cut_short(Walk *walk, Offsets offsets)
{
    if (offsets)
        walk->prints->length = LESSER(walk->prints->length, (int)lowest_bit(offsets));
    return 0;
}

static Offsets walk_node(Walk *walk, const Node *node, Offsets offsets, int depth, bool repeated);

static Offsets walk_alt(Walk *walk, const Node *node, Offsets offsets, int depth, bool repeated)
{
    Choice choice = {node, 0, node->count};
    for (int i = 0; i < walk->choice_count; i++)
        if (walk->choices[i].alt == node)
            choice = walk->choices[i];
    /* In a loop each iteration may take another way. */
    if (walk->seeks_alt && !repeated && choice.stop - choice.first > 1) {
        walk->alt = node;
        walk->choices[walk->choice_count] = choice;
    }
    Offsets ends = 0;
    for (Index i = choice.first; i < choice.stop && !walk->alt; i++)
        ends |= walk_node(walk, node->children[i], offsets, depth, repeated);
    return ends;
}

static Offsets walk_loop(Walk *walk, const Node *node, Offsets offsets, int depth, bool repeated)
{
    const Node *body = node->children[0];
    repeated |= node->loop.max > 1;
    /* A body that can be empty may as well be left out. */
    Index done = 0, required = body->shortest ? node->loop.min : 0;
    for (; done < required && offsets; done++)
        offsets = walk_node(walk, body, offsets, depth, repeated);
    for (Offsets fresh = offsets; done < node->loop.max && fresh; done++) {
        fresh = walk_node(walk, body, fresh, depth, repeated) & ~offsets;
        offsets |= fresh;
    }
    return offsets;
}

static Offsets walk_node(Walk *walk, const Node *node, Offsets offsets, int depth, bool repeated)
{
    if (!(offsets = within_length(walk, offsets)) || walk->alt)
        return 0;
    if (--*walk->budget < 0 || ++depth > DEEPEST)
        return cut_short(walk, offsets);
    switch (node->kind) {
    case NODE_TEXT: return take_text(walk, node, offsets);
    case NODE_ONE_OF: {
        Column column = column_of_set(walk, node->look.set);
        return take(walk, &column, offsets);
    }
    case NODE_SEQ:
    case NODE_CAPTURE:
    case NODE_ATOMIC:
        for (Index i = 0; i < node->count && offsets; i++)
            offsets = walk_node(walk, node->children[i], offsets, depth, repeated);
        return offsets;
    case NODE_ALT: return walk_alt(walk, node, offsets, depth, repeated);
    case NODE_LOOP: return walk_loop(walk, node, offsets, depth, repeated);
    case NODE_POSITION:
    case NODE_BOUNDARY:
    case NODE_CHAR_LOOKAROUND:
    case NODE_LOOKAROUND:
    case NODE_KEEP: return offsets;
    case NODE_FORWARD_LOOKBEHIND:
    case NODE_BACKREFERENCE:
    case NODE_IF:
    case NODE_IS_SET:
    case NODE_RECURSING:
    case NODE_RECURSE:
    case NODE_BALANCED:
    case NODE_PREDICATE:
    case NODE_LOGGED:
    case NODE_EXPECT:
    case NODE_HUSHED:
    case NODE_HOST_MATCHER: break;
    }
    return cut_short(walk, offsets);
}

static void fill_buckets(Walk *walk, int bucket_count)
{
    walk->columns = walk->prints->buckets[walk->prints->count];
    for (int offset = 0; offset < walk->prints->length; offset++)
        walk->columns[offset] = EMPTY_COLUMN;
    walk->seeks_alt = bucket_count > 1 && walk->choice_count < MOST_CHOICES;
    walk->alt = NULL;
    Offsets offsets = 1;
    for (Index i = 0; i < walk->step_count && offsets; i++)
        offsets = walk_node(walk, walk->steps[i], offsets, 0, false);
    if (!walk->alt) {
        cut_short(walk, offsets);
        walk->prints->count++;
        return;
    }
    Choice *choice = walk->choices + walk->choice_count++, whole = *choice;
    Index way_count = whole.stop - whole.first;
    int parts = (int)LESSER(way_count, bucket_count);
    for (int part = 0; part < parts; part++) {
        *choice = (Choice){whole.alt, whole.first + way_count * part / parts,
                           whole.first + way_count * (part + 1) / parts};
        fill_buckets(walk, bucket_count * (part + 1) / parts - bucket_count * part / parts);
    }
    walk->choice_count--;
}

void find_fingerprints(const Planner *planner, Node *const *steps, Index count, Index *budget,
                       Fingerprints *prints)
{
    Index shortest = 0;
    for (Index i = 0; i < count; i++)
        shortest = capped_sum(shortest, steps[i]->shortest);
    prints->length = (int)LESSER(shortest, FILTER_LENGTH);
    prints->count = 0;
    Walk walk = {.wide = planner->alphabet->wide,
                 .steps = steps,
                 .step_count = count,
                 .budget = budget,
                 .prints = prints};
    fill_buckets(&walk, FILTER_BUCKETS);
}
