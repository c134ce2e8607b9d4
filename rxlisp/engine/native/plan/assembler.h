/* A program as it is being written: a chain of lines, each an instruction, a label or a node still to do.

   The code of a node is written where its line stands, once the lines before it are done. So the compiler
   reads as if it recursed, and does not. */
#ifndef RX_ASSEMBLER_H
#define RX_ASSEMBLER_H

#include "plan/planner.h"

typedef struct Line Line;

/* What the code of a node depends on. */
typedef struct {
    /* Every character that can come after the node if the rest of the scope is to match. At the end of the
       text there is no such character, and every way is tried. */
    const Mask *following;
    Line *leave;    /* where a memo point goes on a remembered success; NULL where there may be none */
    bool backward;  /* it reads right to left */
    bool is_last;   /* once it has matched, the scope has */
    bool is_whole;  /* it is the whole body of an atomic group */
    bool looking;   /* it is inside lookaround */
    int32_t hushes; /* how many HUSHED nodes are around it */
} Context;

struct Line {
    Line *next;
    enum { INSTRUCTION_LINE, LABEL_LINE, NODE_LINE } kind;
    uint32_t address;
    union {
        Instruction instruction;
        struct {
            const Node *node;
            Context context;
        };
    };
};

/* The address lists of a dispatch are first written as numbers of `ways`. */
typedef struct {
    Dispatch *table;
    Line **ways;
} PendingDispatch;

typedef struct {
    Planner *planner;
    Line *fail, *cursor; /* the first line, and the one that new lines follow */
    LIST(PendingDispatch) dispatches;
    Index register_count, history;
    Index weight; /* about the most work that can be done between two choices */
    bool with_memo, steps_back, calls_behind;
} Assembler;

#define EMIT(assembler, name, ...) emit(assembler, (Instruction){OP_##name, {__VA_ARGS__}})

Line *emit(Assembler *assembler, Instruction instruction);
void emit_later(Assembler *assembler, const Node *node, Context context);
Line *new_label(Assembler *assembler);
void place(Assembler *assembler, Line *label);
Program *assemble(Assembler *assembler);

static inline Index fresh_register(Assembler *assembler)
{
    return assembler->register_count++;
}

/* choices.c: each comes before the code of its ways. */
void emit_memo_point(Assembler *assembler, Context context);
void emit_split(Assembler *assembler, Context context, Line *ways[2], const Mask *firsts[2]);
bool emit_dispatch(Assembler *assembler, Line **ways, const Mask **firsts, Index count);

/* loops.c */
void compile_loop(Assembler *assembler, const Node *loop, Context context);
bool is_single_run(const Assembler *assembler, const Node *node, Context context);

/* memo_keys.c */
void fill_memo_keys(Planner *planner, Program *program);

static inline bool takes_shortcuts(const Assembler *assembler, Context context)
{
    return assembler->planner->switches->shortcuts && !context.backward;
}

#endif
