/* The first characters of each node that runs forward. */
#include "plan/planner.h"

#define ROUNDS_FOR_CALLS 2

const Mask *first_before(Planner *planner, const Node *node, const Mask *following)
{
    First first = planner->firsts[node->number];
    return either(planner, first.takes, both(planner, first.passes, following));
}

static First in_turn(Planner *planner, Node **items, Index count)
{
    First whole = {planner->none, planner->all};
    for (Index i = 0; i < count && whole.passes != planner->none; i++) {
        First item = planner->firsts[items[i]->number];
        whole.takes = either(planner, whole.takes, both(planner, whole.passes, item.takes));
        whole.passes = both(planner, whole.passes, item.passes);
    }
    return whole;
}

static First any_of(Planner *planner, Node **items, Index count)
{
    Mask takes = {{0}};
    const Mask *passes = planner->none;
    for (Index i = 0; i < count; i++) {
        First item = planner->firsts[items[i]->number];
        takes = mask_union(&takes, item.takes);
        passes = either(planner, passes, item.passes);
    }
    return (First){passing_mask(planner, takes), passes};
}

static const Mask *passed_by_test(Planner *planner, const Node *node)
{
    if (node->look.test == OP_end)
        return planner->none;
    if (node->look.test == OP_soft_end)
        return passing_mask(planner, keys_of_char(planner, '\n'));
    if (node->look.test != OP_peek)
        return planner->all;
    return node->look.wanted ? passing_mask(planner, keys_of_node(planner, node))
                             : keys_outside(planner, node->look.set);
}

/* What an earlier round has found, by group. Either may be NULL. */
typedef struct {
    const First *called, *captured;
} Known;

/* A backreference that minds case starts as the text of one of its captures did. */
static First first_of_reference(Planner *planner, const Node *node, const First *captured)
{
    if (!captured || node->reference.fold)
        return (First){planner->all, planner->all};
    First whole = {planner->none, node->reference.lenient ? planner->all : planner->none};
    const Table *groups = node->reference.groups;
    for (Index i = 0; i < groups->length; i++) {
        whole.takes = either(planner, whole.takes, captured[groups->items[i]].takes);
        whole.passes = either(planner, whole.passes, captured[groups->items[i]].passes);
    }
    return whole;
}

static First first_of(Planner *planner, const Node *node, Known known)
{
    const Mask *none = planner->none, *all = planner->all;
    switch (node->kind) {
    case NODE_TEXT:
    case NODE_ONE_OF:
        return node->shortest ? (First){passing_mask(planner, keys_of_node(planner, node)), none}
                              : (First){none, all};
    case NODE_SEQ:
    case NODE_CAPTURE:
    case NODE_LOGGED:
    case NODE_HUSHED:
    case NODE_ATOMIC: return in_turn(planner, node->children, node->count);
    case NODE_ALT: return any_of(planner, node->children, node->count);
    case NODE_IF: return any_of(planner, node->children + 1, 2);
    case NODE_LOOP: {
        First body = planner->firsts[node->children[0]->number];
        return (First){body.takes, node->loop.min ? body.passes : all};
    }
    case NODE_POSITION:
    case NODE_BOUNDARY:
    case NODE_CHAR_LOOKAROUND: return (First){none, passed_by_test(planner, node)};
    case NODE_LOOKAROUND:
        return (First){none, node->look.wanted && !node->look.backward
                                 ? first_before(planner, node->children[0], all)
                                 : all};
    case NODE_BALANCED:
        return (First){passing_mask(planner, keys_of_char(planner, node->balanced.open)), none};
    case NODE_RECURSE: return known.called ? known.called[node->capture.group] : (First){all, all};
    case NODE_BACKREFERENCE: return first_of_reference(planner, node, known.captured);
    case NODE_PREDICATE: return (First){all, none};
    case NODE_IS_SET:
    case NODE_RECURSING:
    case NODE_EXPECT:
    case NODE_KEEP: return (First){none, all};
    case NODE_FORWARD_LOOKBEHIND:
    case NODE_HOST_MATCHER: break;
    }
    return (First){all, all};
}

static void find_each(Planner *planner, Known known)
{
    const Nodes *nodes = &planner->tree->nodes;
    for (Index number = nodes->count - 1; number >= 0; number--)
        planner->firsts[number] = first_of(planner, nodes->items[number], known);
}

/* What follows an empty capture says nothing of what follows a reference to it, so that passes all. */
static const First *firsts_of_captures(Planner *planner)
{
    const Tree *tree = planner->tree;
    First *captured = NEW_ARRAY(planner->scratch, First, tree->groups + 1);
    for (Index group = 0; group <= tree->groups; group++)
        captured[group] = (First){planner->none, planner->none};
    for (Index number = 0; number < tree->nodes.count; number++) {
        const Node *node = tree->nodes.items[number];
        if (node->kind != NODE_CAPTURE || !node->capture.is_read)
            continue;
        First *first = captured + node->capture.group;
        first->takes = either(planner, first->takes, planner->firsts[number].takes);
        first->passes = node->shortest ? first->passes : planner->all;
    }
    return captured;
}

void find_firsts(Planner *planner)
{
    const Tree *tree = planner->tree;
    planner->firsts = NEW_ARRAY(planner->scratch, First, tree->nodes.count);
    Known known = {NULL, NULL};
    find_each(planner, known);
    if (tree->refers) {
        known.captured = firsts_of_captures(planner);
        find_each(planner, known);
    }
    if (!tree->subroutines)
        return;
    /* A call starts as its subroutine does. Each round is safe, and knows more than the one before. */
    First *called = NEW_ARRAY(planner->scratch, First, tree->callable + 1);
    for (Index group = 0; group <= tree->callable; group++)
        called[group] = (First){planner->all, planner->all};
    known.called = called;
    for (int round = 0; round < ROUNDS_FOR_CALLS; round++) {
        for (Index i = 0; i < tree->subroutines->count; i++)
            called[tree->subroutine_groups->items[i]] =
                planner->firsts[tree->subroutines->children[i]->number];
        find_each(planner, known);
    }
}
