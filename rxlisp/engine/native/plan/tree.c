/* Building and walking a tree, and the facts about it that hold whatever the text. */
#include "plan/tree.h"

Node *new_node(Arena *arena, NodeKind kind, Index count)
{
    Node *node = NEW(arena, Node);
    node->kind = kind;
    node->count = count;
    node->children = count ? NEW_ARRAY(arena, Node *, count) : NULL;
    return node;
}

const CharSet *new_set(Arena *arena, const uint32_t *edges, Index count)
{
    return set_build(arena_take(arena, set_size(edges, count)), edges, count);
}

static void push_children(Arena *scratch, Nodes *pending, const Node *node)
{
    for (Index i = node->count - 1; i >= 0; i--)
        APPEND(scratch, *pending, node->children[i]);
}

Nodes list_nodes(Arena *arena, Arena *scratch, Node *root)
{
    Nodes nodes = {0}, pending = {0};
    APPEND(scratch, pending, root);
    while (pending.count) {
        Node *node = pending.items[--pending.count];
        APPEND(scratch, nodes, node);
        push_children(scratch, &pending, node);
    }
    if (arena != scratch)
        nodes.items = memcpy(NEW_ARRAY(arena, Node *, nodes.count), nodes.items, nodes.count * sizeof root);
    nodes.capacity = nodes.count;
    return nodes;
}

Nodes first_steps(Arena *scratch, Node *root, Index most)
{
    Nodes steps = {0}, pending = {0};
    APPEND(scratch, pending, root);
    while (pending.count && steps.count < most) {
        Node *node = pending.items[--pending.count];
        if (node->kind == NODE_SEQ || node->kind == NODE_CAPTURE)
            push_children(scratch, &pending, node);
        else
            APPEND(scratch, steps, node);
    }
    return steps;
}

static void measure_choice(Node *node, Node **ways, Index count)
{
    node->shortest = count ? UNBOUNDED : 0;
    for (Index i = 0; i < count; i++) {
        node->shortest = LESSER(node->shortest, ways[i]->shortest);
        node->longest = GREATER(node->longest, ways[i]->longest);
    }
}

void measure_node(Node *node)
{
    node->shortest = node->longest = 0;
    switch (node->kind) {
    case NODE_TEXT: node->shortest = node->longest = node->text.length; break;
    case NODE_ONE_OF:
    case NODE_PREDICATE: node->shortest = node->longest = 1; break;
    case NODE_SEQ:
    case NODE_CAPTURE:
    case NODE_ATOMIC:
    case NODE_LOGGED:
    case NODE_HUSHED:
        for (Index i = 0; i < node->count; i++) {
            node->shortest = capped_sum(node->shortest, node->children[i]->shortest);
            node->longest = capped_sum(node->longest, node->children[i]->longest);
        }
        break;
    case NODE_ALT: measure_choice(node, node->children, node->count); break;
    case NODE_IF: measure_choice(node, node->children + 1, 2); break;
    case NODE_LOOP:
        node->shortest = capped_product(node->loop.min, node->children[0]->shortest);
        node->longest = capped_product(node->loop.max, node->children[0]->longest);
        break;
    case NODE_BALANCED:
    case NODE_BACKREFERENCE:
    case NODE_RECURSE:
    case NODE_HOST_MATCHER:
    case NODE_FORWARD_LOOKBEHIND:
        node->shortest = node->kind == NODE_BALANCED ? 2 : 0;
        node->longest = UNBOUNDED;
        break;
    case NODE_POSITION:
    case NODE_BOUNDARY:
    case NODE_CHAR_LOOKAROUND:
    case NODE_LOOKAROUND:
    case NODE_IS_SET:
    case NODE_RECURSING:
    case NODE_EXPECT:
    case NODE_KEEP: break;
    }
}

void finish_tree(Arena *arena, Arena *scratch, Tree *tree)
{
    Node *all = tree->root;
    if (tree->subroutines) {
        all = new_node(arena, NODE_SEQ, 2);
        all->children[0] = tree->root;
        all->children[1] = tree->subroutines;
    }
    tree->nodes = list_nodes(arena, scratch, all);
    for (Index number = tree->nodes.count - 1; number >= 0; number--) {
        Node *node = tree->nodes.items[number];
        node->number = number;
        node->has_captures = node->kind == NODE_CAPTURE;
        node->has_calls = node->kind == NODE_RECURSE;
        for (Index i = 0; i < node->count; i++) {
            node->has_captures |= node->children[i]->has_captures;
            node->has_calls |= node->children[i]->has_calls;
        }
        measure_node(node);
        tree->size += node->kind == NODE_TEXT ? 1 + node->text.length : 1;
    }
}
