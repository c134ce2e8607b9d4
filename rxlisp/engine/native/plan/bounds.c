/* Starts at which a pattern cannot match, as its length, anchors and first step show. */
#include "plan/planner.h"

/* Whether every match has the start of the text as its first step, or else the end as its last. */
static bool is_anchored(Planner *planner, bool at_start)
{
    Nodes pending = {0};
    APPEND(planner->scratch, pending, planner->tree->root);
    while (pending.count) {
        const Node *node = pending.items[--pending.count];
        if ((node->kind == NODE_SEQ || node->kind == NODE_CAPTURE) && node->count)
            APPEND(planner->scratch, pending, node->children[at_start ? 0 : node->count - 1]);
        else if (node->kind == NODE_ALT)
            for (Index i = 0; i < node->count; i++)
                APPEND(planner->scratch, pending, node->children[i]);
        else if (node->kind != NODE_POSITION || (node->look.test == OP_start) != at_start)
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

void find_bounds(Planner *planner, Bounds *bounds)
{
    const Node *root = planner->tree->root;
    *bounds = (Bounds){.latest_start = UNBOUNDED, .reach = UNBOUNDED};
    const Mask *first = planner->all;
    if (planner->switches->bounds) {
        bounds->shortest = root->shortest;
        if (is_anchored(planner, true))
            bounds->latest_start = 0;
        if (root->longest != UNBOUNDED && is_anchored(planner, false))
            bounds->reach = root->longest + 1;
        first = first_before(planner, root, planner->all);
        bounds->not_after = not_after(planner, first);
    }
    bounds->not_first = set_within(planner, mask_difference(planner->all, first));
}
