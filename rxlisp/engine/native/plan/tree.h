/* The core tree of compile/core.py, as C holds it. It never changes once loaded.

   Its depth is the user's choice, so no function recurses over it without a bound. */
#ifndef RX_TREE_H
#define RX_TREE_H

#include "plan/arena.h"
#include "plan/program.h"

/* Each kind, and the class that it is in Python. A switch on a kind has no default, so that the compiler
   lists the places that a new one must be added to. */
#define NODE_KINDS(X)                        \
    X(TEXT, Text)                            \
    X(ONE_OF, OneOf)                         \
    X(SEQ, Seq)                              \
    X(LOOP, Loop)                            \
    X(CAPTURE, Capture)                      \
    X(ALT, Alt)                              \
    X(POSITION, Position)                    \
    X(BOUNDARY, Boundary)                    \
    X(CHAR_LOOKAROUND, CharLookaround)       \
    X(LOOKAROUND, Lookaround)                \
    X(FORWARD_LOOKBEHIND, ForwardLookbehind) \
    X(ATOMIC, Atomic)                        \
    X(BACKREFERENCE, Backreference)          \
    X(IF, If)                                \
    X(IS_SET, IsSet)                         \
    X(RECURSING, Recursing)                  \
    X(RECURSE, Recurse)                      \
    X(KEEP, Keep)                            \
    X(BALANCED, Balanced)                    \
    X(PREDICATE, Predicate)                  \
    X(HOST_MATCHER, HostMatcher)             \
    X(LOGGED, Logged)                        \
    X(EXPECT, Expect)                        \
    X(HUSHED, Hushed)

#define AS_KIND(kind, name) NODE_##kind,
typedef enum { NODE_KINDS(AS_KIND) } NodeKind;

typedef enum { PYTHON_RULE, JS_RULE, RUBY_RULE, PCRE_RULE, GO_RULE, JAVA_RULE, ONIGMO_RULE } LoopRule;

typedef struct Node Node;
struct Node {
    NodeKind kind;
    bool has_captures, has_calls; /* in it or below it */
    Index number;                 /* its place in Tree.nodes */
    Index shortest, longest;      /* the range may be too wide, never too narrow */
    Index count;
    Node **children; /* those of IF are the test, yes and no */
    union {
        struct {
            const uint32_t *chars;
            Index length;
        } text;
        struct { /* ONE_OF, and all that looks at the text without taking it */
            const CharSet *set;
            Opcode test;
            bool wanted, backward;
        } look;
        struct { /* LOOP, and the distance of a FORWARD_LOOKBEHIND */
            Index min, max;
            LoopRule rule;
            bool greedy;
        } loop;
        struct { /* CAPTURE and RECURSE. Subpatterns are numbered on from the groups. */
            uint32_t group;
            bool is_read;
            const Table *latest; /* the registers that say which of several groups matched last */
        } capture;
        struct { /* BACKREFERENCE, IS_SET and RECURSING */
            const Table *groups, *fold;
            uint32_t latest;
            bool lenient;
        } reference;
        struct {
            uint32_t open, close;
        } balanced;
        PyObject *host;
        Index tag; /* LOGGED and EXPECT */
    };
};

typedef LIST(Node *) Nodes;

typedef struct Tree {
    Node *root;
    Node *subroutines; /* NULL, or a SEQ of the bodies in Core.subroutines */
    const Table *subroutine_groups;
    Nodes nodes;                  /* of both: parents first, and left to right */
    Index size;                   /* in nodes and characters */
    Index kept, groups, callable; /* the last is the highest group that a call can enter */
    Index began, expectations;    /* Registers.began, and the number of tags that EXPECT nodes have */
    Index reach;                  /* Core.reach, or UNBOUNDED */
    const Table *latest; /* pairs of a register of Registers.latest and the group that it starts with */
    bool refers, recursive, calls_host, linear, logs, has_search_start;
} Tree;

static inline Index capped_sum(Index a, Index b)
{
    return LESSER(a + b, UNBOUNDED);
}

static inline Index capped_product(Index a, Index b)
{
    return a && b > UNBOUNDED / a ? UNBOUNDED : a * b;
}

static inline bool is_one_character(const Node *node)
{
    return node->kind == NODE_ONE_OF || (node->kind == NODE_TEXT && node->text.length == 1);
}

/* tree.c */
Node *new_node(Arena *arena, NodeKind kind, Index count);
Nodes list_nodes(Arena *arena, Arena *scratch, Node *root);
void finish_tree(Arena *arena, Arena *scratch, Tree *tree);
void measure_node(Node *node); /* its `shortest` and `longest`, given those of its children */
const CharSet *new_set(Arena *arena, const uint32_t *edges, Index count);

/* The first `most` of the nodes that every match goes through in turn, without the captures around them. */
Nodes first_steps(Arena *scratch, Node *root, Index most);

/* load.c: reads and checks Stages.core and Stages.registers; NULL with an exception set. `keep` is a list
   that takes over the Python objects that the tree points to. */
Tree *load_tree(Arena *arena, PyObject *stages, PyObject *keep, bool rewrite);
bool intern_field_names(void);

/* rewrite.c: each changes the node in place, once its children have been rewritten. */
void join_texts(Arena *arena, Node *node);
void factor_alternatives(Arena *arena, Arena *scratch, Node *alt);

#endif
