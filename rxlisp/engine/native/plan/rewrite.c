/* Rewrites of a tree that leave every match, and the order in which matches are tried, as they were. */
#include "plan/tree.h"

#define MOST_LEVELS 12  /* of factoring, each a call deeper; so many leave few alternatives to try */
#define MOST_MERGED 256 /* alternatives in one set, since each merge goes over all the set so far */

static Node *new_text(Arena *arena, const uint32_t *chars, Index length)
{
    Node *node = new_node(arena, NODE_TEXT, 0);
    node->text.chars = chars;
    node->text.length = length;
    return node;
}

/* [a] -> a, and (a)(b) -> ab where the parentheses capture nothing. */
void join_texts(Arena *arena, Node *node)
{
    if (node->kind == NODE_ONE_OF) {
        const CharSet *set = node->look.set;
        if (set->edge_count == 2 && set->edges[1] - set->edges[0] == 1)
            *node = (Node){.kind = NODE_TEXT, .text = {set->edges, 1}};
        return;
    }
    Index count = 0;
    for (Index first = 0, stop; first < node->count; first = stop) {
        Index length = 0;
        for (stop = first; stop < node->count && node->children[stop]->kind == NODE_TEXT; stop++)
            length += node->children[stop]->text.length;
        if (stop - first < 2) {
            node->children[count++] = node->children[first];
            stop = first + 1;
            continue;
        }
        uint32_t *chars = NEW_ARRAY(arena, uint32_t, length), *next = chars;
        for (Node **part = node->children + first; part < node->children + stop;
             next += (*part++)->text.length)
            memcpy(next, (*part)->text.chars, (*part)->text.length * sizeof *chars);
        node->children[count++] = new_text(arena, chars, length);
    }
    node->count = count;
    if (count == 1)
        *node = *node->children[0];
}

/* What is left of an alternative. */
typedef struct Branch {
    Node **items, **end;
    Index taken;         /* characters of its first item, if that is a text */
    struct Branch *next; /* in its group */
} Branch;

typedef struct {
    Arena *arena, *scratch;
} Memory;

/* Its first step, if that can match in only one way, so that sharing it reorders nothing. */
static const Node *head_of(Branch *branch)
{
    while (branch->items < branch->end && branch->items[0]->kind == NODE_TEXT &&
           branch->taken == branch->items[0]->text.length) {
        branch->items++;
        branch->taken = 0;
    }
    if (branch->items == branch->end)
        return NULL;
    NodeKind kind = branch->items[0]->kind;
    bool has_one_way = kind == NODE_TEXT || kind == NODE_ONE_OF || kind == NODE_POSITION ||
                       kind == NODE_BOUNDARY || kind == NODE_CHAR_LOOKAROUND;
    return has_one_way ? branch->items[0] : NULL;
}

static bool same_head(Branch *one, Branch *other)
{
    const Node *a = head_of(one), *b = head_of(other);
    if (!a || !b || a->kind != b->kind)
        return false;
    if (a->kind == NODE_TEXT)
        return a->text.chars[one->taken] == b->text.chars[other->taken];
    return a->look.test == b->look.test && a->look.wanted == b->look.wanted &&
           (a->kind == NODE_POSITION || set_equals(a->look.set, b->look.set));
}

static void drop_head(Branch *branch)
{
    if (head_of(branch)->kind == NODE_TEXT)
        branch->taken++;
    else
        branch->items++;
}

/* The steps from `from` up to where `to` stands in the same alternative. */
static void add_steps(const Memory *memory, Nodes *steps, Branch from, const Branch *to)
{
    for (; from.items < to->items || from.taken < to->taken; from.items++, from.taken = 0) {
        Node *item = from.items[0];
        bool is_last = from.items == to->items;
        if (from.taken || is_last) {
            Index stop = is_last ? to->taken : item->text.length;
            item = new_text(memory->arena, item->text.chars + from.taken, stop - from.taken);
        }
        if (item->kind != NODE_TEXT || item->text.length)
            APPEND(memory->scratch, *steps, item);
        if (is_last)
            break;
    }
}

static Node *node_of(const Memory *memory, NodeKind kind, Nodes children)
{
    if (children.count == 1)
        return children.items[0];
    Node *node = new_node(memory->arena, kind, children.count);
    for (Index i = 0; i < children.count; i++)
        node->children[i] = children.items[i];
    return node;
}

/* a|b -> [ab], for neighbours: whichever matches, the same follows. */
static Node *merged_characters(const Memory *memory, Node **items, Index count)
{
    uint32_t *edges = NULL;
    Index edge_count = 0;
    for (Node **item = items; item < items + count; item++) {
        uint32_t pair[2];
        const uint32_t *more = pair;
        Index more_count = 2;
        if ((*item)->kind == NODE_TEXT) {
            pair[1] = (pair[0] = (*item)->text.chars[0]) + 1;
        } else {
            more = (*item)->look.set->edges;
            more_count = (*item)->look.set->edge_count;
        }
        uint32_t *joined = NEW_ARRAY(memory->scratch, uint32_t, edge_count + more_count);
        edge_count = edges_of_union(joined, edges, edge_count, more, more_count);
        edges = joined;
    }
    Node *node = new_node(memory->arena, NODE_ONE_OF, 0);
    node->look.set = new_set(memory->arena, edges, edge_count);
    return node;
}

static void merge_characters(const Memory *memory, Nodes *items)
{
    Index count = 0;
    for (Index first = 0, run; first < items->count; first += GREATER(run, 1)) {
        Node **from = items->items + first;
        for (run = 0; run < LESSER(items->count - first, MOST_MERGED) && is_one_character(from[run]);)
            run++;
        items->items[count++] = run > 1 ? merged_characters(memory, from, run) : *from;
    }
    items->count = count;
}

typedef struct {
    Branch *first, *last;
    Index code; /* of its head, if that is a text, else UNSET */
} Group;
typedef LIST(Group) Groups;

static bool head_has(Branch *branch, uint32_t code)
{
    const Node *head = head_of(branch);
    return head->kind == NODE_TEXT ? head->text.chars[branch->taken] == code
                                   : set_has(head->look.set, code, 4);
}

/* Whether no character can start both. A head that takes none can match wherever another does. */
static bool heads_are_apart(Branch *one, Branch *other)
{
    const Node *a = head_of(one), *b = head_of(other);
    if (!a || !b || (a->kind != NODE_TEXT && a->kind != NODE_ONE_OF) ||
        (b->kind != NODE_TEXT && b->kind != NODE_ONE_OF))
        return false;
    if (a->kind == NODE_TEXT)
        return !head_has(other, a->text.chars[one->taken]);
    return b->kind == NODE_TEXT ? !head_has(one, b->text.chars[other->taken])
                                : sets_are_apart(a->look.set, b->look.set);
}

/* A branch joins an earlier one with the same head only if none between can match where it does. */
static Groups group_by_head(const Memory *memory, Branch *branches, int level)
{
    enum { FARTHEST_JOIN = 128 };
    Groups groups = {0};
    for (Branch *branch = branches, *next; branch; branch = next) {
        next = branch->next;
        branch->next = NULL;
        Group *home = NULL;
        const Node *head = head_of(branch);
        Index code = head && head->kind == NODE_TEXT ? (Index)head->text.chars[branch->taken] : UNSET;
        Index nearest = level < MOST_LEVELS ? GREATER(0, groups.count - FARTHEST_JOIN) : groups.count;
        for (Index i = groups.count - 1; i >= nearest && !home; i--) {
            if (code != UNSET && groups.items[i].code != UNSET) /* as in any list of words */
                home = code == groups.items[i].code ? groups.items + i : NULL;
            else if (same_head(groups.items[i].first, branch))
                home = groups.items + i;
            else if (!heads_are_apart(groups.items[i].first, branch))
                break;
        }
        if (home)
            home->last = home->last->next = branch;
        else
            APPEND(memory->scratch, groups, (Group){branch, branch, code});
    }
    return groups;
}

static bool share_a_head(Branch *group)
{
    for (Branch *other = group->next; other; other = other->next)
        if (!same_head(group, other))
            return false;
    return true;
}

/* ab|c|ad -> a(b|d)|c */
static Node *alternatives(const Memory *memory, Branch *branches, int level)
{
    Groups groups = group_by_head(memory, branches, level);
    Nodes items = {0}, steps = {0};
    for (Index i = 0; i < groups.count; i++) {
        Branch *first = groups.items[i].first, whole = *first;
        steps.count = 0;
        if (first->next) {
            do {
                for (Branch *branch = first; branch; branch = branch->next)
                    drop_head(branch);
            } while (share_a_head(first));
            add_steps(memory, &steps, whole, first);
            Node *tails = alternatives(memory, first, level + 1);
            APPEND(memory->scratch, steps, tails);
        } else {
            add_steps(memory, &steps, whole, &(Branch){.items = whole.end});
        }
        APPEND(memory->scratch, items, node_of(memory, NODE_SEQ, steps));
    }
    merge_characters(memory, &items);
    return node_of(memory, NODE_ALT, items);
}

void factor_alternatives(Arena *arena, Arena *scratch, Node *alt)
{
    Branch *branches = NEW_ARRAY(scratch, Branch, alt->count), *next = NULL;
    for (Index i = alt->count - 1; i >= 0; next = branches + i--) {
        Node *item = alt->children[i];
        bool is_seq = item->kind == NODE_SEQ;
        Node **items = is_seq && item->count ? item->children : alt->children + i;
        branches[i] = (Branch){items, items + (is_seq ? item->count : 1), 0, next};
    }
    *alt = *alternatives(&(Memory){arena, scratch}, next, 0);
}
