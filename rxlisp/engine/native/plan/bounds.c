/* Starts at which a pattern cannot match, as its length, anchors and first step show. */
#include "plan/planner.h"

/* Whether every match passes the start of the text or of the search. Outside lookaround a match never goes
   back, so only the first attempt can. */
static bool is_anchored_at_start(Planner *planner)
{
    const Tree *tree = planner->tree;
    bool *anchored = NEW_ARRAY(planner->scratch, bool, tree->nodes.count);
    for (Index number = tree->nodes.count - 1; number >= 0; number--) {
        const Node *node = tree->nodes.items[number];
        Index ways = 0;
        for (Index i = 0; i < node->count; i++)
            ways += anchored[node->children[i]->number];
        bool takes_each = node->kind == NODE_SEQ || node->kind == NODE_CAPTURE || node->kind == NODE_ATOMIC ||
                          (node->kind == NODE_LOOP && node->loop.min > 0);
        if (node->kind == NODE_POSITION)
            anchored[number] = node->look.test == OP_start || node->look.test == OP_search_start;
        else
            anchored[number] = node->kind == NODE_ALT ? ways == node->count : takes_each && ways > 0;
    }
    return anchored[tree->root->number];
}

/* Whether every match has the end of the text as its last step. */
static bool is_anchored_at_end(Planner *planner)
{
    Nodes pending = {0};
    APPEND(planner->scratch, pending, planner->tree->root);
    while (pending.count) {
        const Node *node = pending.items[--pending.count];
        if ((node->kind == NODE_SEQ || node->kind == NODE_CAPTURE) && node->count)
            APPEND(planner->scratch, pending, node->children[node->count - 1]);
        else if (node->kind == NODE_ALT)
            for (Index i = 0; i < node->count; i++)
                APPEND(planner->scratch, pending, node->children[i]);
        else if (node->kind != NODE_POSITION || (node->look.test != OP_end && node->look.test != OP_soft_end))
            return false;
    }
    return true;
}

static const CharSet *not_after(Planner *planner, const Mask *first)
{
    const Tree *tree = planner->tree;
    Nodes steps = first_steps(planner->scratch, tree->root, 1);
    const Node *step = steps.count ? steps.items[0] : tree->root;
    if (step->kind == NODE_CHAR_LOOKAROUND && step->look.test == OP_peek_back) {
        Mask inside = keys_of_node(planner, step);
        return step->look.wanted ? set_within(planner, mask_difference(planner->all, &inside))
                                 : step->look.set;
    }
    if (step->kind == NODE_BOUNDARY && step->look.wanted && tree->root->shortest)
        return both(planner, first, keys_outside(planner, step->look.set)) == planner->none ? step->look.set
                                                                                            : NULL;
    /* A match that starts inside an unbounded leading run could as well start one character earlier, unless a
       reference can tell the two apart. */
    if (step->kind == NODE_LOOP && step->loop.max == UNBOUNDED && is_one_character(step->children[0]) &&
        !tree->refers && !tree->recursive)
        return set_of_node(planner, step->children[0]);
    return NULL;
}

/* In wide text `not_first` is exact only if the alphabet is, and scanned by vectors only if it takes all
   wider characters alike. */
static bool start_is_a_match(const Planner *planner, const CharSet *not_first)
{
    const Alphabet *alphabet = planner->alphabet;
    return is_one_character(planner->tree->root) && planner->tree->kept == start_of(1) &&
           (!alphabet->wide || (alphabet->exact && !not_first->mixed_beyond));
}

void find_bounds(Planner *planner, Bounds *bounds)
{
    const Node *root = planner->tree->root;
    *bounds = (Bounds){.latest_start = UNBOUNDED, .reach = UNBOUNDED};
    const Mask *first = planner->all;
    if (planner->switches->bounds) {
        bounds->shortest = root->shortest;
        if (is_anchored_at_start(planner))
            bounds->latest_start = 0;
        if (root->longest != UNBOUNDED && is_anchored_at_end(planner))
            bounds->reach = root->longest + 1;
        first = first_before(planner, root, planner->all);
        bounds->not_after = not_after(planner, first);
    }
    bounds->not_first = set_within(planner, mask_difference(planner->all, first));
    bounds->start_is_a_match = planner->switches->bounds && start_is_a_match(planner, bounds->not_first);
}
