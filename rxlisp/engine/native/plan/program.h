/* A program that has been checked and is ready to run. instructions.py gives the meanings. */
#ifndef RX_PROGRAM_H
#define RX_PROGRAM_H

#include "support.h"

#define INSTRUCTIONS(X)   \
    X(fail, "")           \
    X(match, "")          \
    X(char, "n")          \
    X(text, "t")          \
    X(set, "s")           \
    X(set_back, "s")      \
    X(run, "snns")        \
    X(run_lazy, "snns")   \
    X(run_all, "snn")     \
    X(step_back, "n")     \
    X(backref, "rfnn")    \
    X(balanced, "nnn")    \
    X(host_class, "hn")   \
    X(host_matcher, "h")  \
    X(start, "")          \
    X(end, "")            \
    X(soft_end, "")       \
    X(peek, "sn")         \
    X(peek_back, "sn")    \
    X(boundary, "sn")     \
    X(at, "r")            \
    X(jump, "a")          \
    X(split, "aa")        \
    X(choose, "aass")     \
    X(dispatch, "d")      \
    X(count, "rnnaa")     \
    X(if_at, "ra")        \
    X(if_set, "ra")       \
    X(if_recursing, "ia") \
    X(if_seen, "ra")      \
    X(save, "r")          \
    X(close, "rn")        \
    X(copy, "rr")         \
    X(store, "ri")        \
    X(increment, "r")     \
    X(enter, "aa")        \
    X(leave, "n")         \
    X(call, "an")         \
    X(return, "")         \
    X(memo, "ak")

#define AS_OPCODE(name, kinds) OP_##name,
typedef enum { INSTRUCTIONS(AS_OPCODE) OPCODE_COUNT } Opcode;

enum { ENTRY = 1, UNSET = -1, END_KEY = 512 };
enum { FRAME, FRAME_COUNT, LAST_CLOSED, SPANS };
enum { BY_VALUE, BY_BEING_HERE, BY_BEING_SET, ONLY_IF_UNSET };

/* A text: its characters. A memo key: register, reading, register, ...
   A fold: its sorted characters, then what each maps to; NULL if there is none, and empty for the locale.
   A dispatch table: for each key the place of a list, which is a count and then the addresses. */
typedef struct {
    Index length;
    uint32_t items[];
} Table;

typedef struct Instruction Instruction;

typedef union {
    Index number;
    const Instruction *target;
    const CharSet *set;
    const Table *table;
    PyObject *host;
} Operand;

struct Instruction {
    Opcode opcode;
    Operand operands[5];
};

typedef struct {
    Index length, register_count, kept, groups;
    Index steps_between_checks; /* fewer in a large program, where one step can take long */
    bool steps_back, calls_host;
    Instruction code[];
} Program;

/* Loads the program in an attribute, and checks all that the interpreter takes on trust. `keep` is a list
   that takes over what the program points to, and must outlive it. Free the program with PyMem_RawFree. */
bool read_program(PyObject *owner, const char *name, PyObject *keep, Program **program);

/* A new dict of each instruction's operand kinds. */
PyObject *instruction_kinds(void);

#endif
