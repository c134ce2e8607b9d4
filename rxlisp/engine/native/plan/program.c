/* Loading and validating a program. */
#include "plan/program.h"

#define AS_NAME(name, kinds) #name,
#define AS_KINDS(name, kinds) kinds,
static const char *const NAMES[] = {INSTRUCTIONS(AS_NAME)};
static const char *const KINDS[] = {INSTRUCTIONS(AS_KINDS)};

/* These let a waypoint hold an address, a register or a group in 32 bits. */
#define MOST_INSTRUCTIONS (INT32_MAX / (Index)sizeof(Instruction))
#define MOST_REGISTERS (1 << 26)

typedef struct {
    Program *program;
    PyObject *keep;
    Index weight; /* about the most work that can be done between two choices */
} Loader;

static PyObject *by_name(bool as_kinds)
{
    PyObject *table = PyDict_New();
    for (int opcode = 0; table && opcode < OPCODE_COUNT; opcode++) {
        PyObject *value = as_kinds ? PyUnicode_FromString(KINDS[opcode]) : PyLong_FromLong(opcode);
        if (!value || PyDict_SetItemString(table, NAMES[opcode], value) < 0)
            Py_CLEAR(table);
        Py_XDECREF(value);
    }
    return table;
}

PyObject *instruction_kinds(void)
{
    return by_name(true);
}

static Table *new_table(Loader *loader, Index length)
{
    PyObject *memory = PyBytes_FromStringAndSize(NULL, sizeof(Table) + length * sizeof(uint32_t));
    Table *table = NULL;
    if (memory && PyList_Append(loader->keep, memory) == 0) {
        table = (Table *)PyBytes_AS_STRING(memory);
        table->length = length;
    }
    Py_XDECREF(memory);
    return table;
}

static bool read_item(PyObject *value, Index highest, uint32_t *item)
{
    Index number;
    if (!read_number(value, 0, highest, &number))
        return false;
    *item = (uint32_t)number;
    return true;
}

static bool load_text(Loader *loader, PyObject *text, Operand *operand)
{
    if (!PyUnicode_Check(text))
        return invalid("a text is not a str");
    Table *table = new_table(loader, PyUnicode_GetLength(text));
    if (!(operand->table = table))
        return false;
    loader->weight += table->length;
    return PyUnicode_AsUCS4(text, table->items, table->length, false) != NULL;
}

static bool load_fold(Loader *loader, PyObject *fold, Operand *operand)
{
    if (fold == Py_None)
        return true;
    if (!PyDict_CheckExact(fold))
        return (operand->table = new_table(loader, 0)) != NULL;
    PyObject *pairs = PyDict_Items(fold);
    Table *table = pairs && PyList_Sort(pairs) == 0 ? new_table(loader, 2 * PyList_GET_SIZE(pairs)) : NULL;
    bool loaded = (operand->table = table) != NULL;
    for (Index i = 0; loaded && i < table->length / 2; i++) {
        PyObject *pair = PyList_GET_ITEM(pairs, i);
        loaded = read_item(PyTuple_GET_ITEM(pair, 0), 0x10FFFF, &table->items[i]) &&
                 read_item(PyTuple_GET_ITEM(pair, 1), 0x10FFFF, &table->items[table->length / 2 + i]);
    }
    Py_XDECREF(pairs);
    return loaded;
}

static bool load_dispatch(Loader *loader, PyObject *lists, Operand *operand)
{
    if (!PyTuple_Check(lists) || PyTuple_GET_SIZE(lists) != END_KEY + 1)
        return invalid("a dispatch table has the wrong shape");
    Index length = END_KEY + 2;
    for (int key = 0; key <= END_KEY; key++) {
        PyObject *targets = PyTuple_GET_ITEM(lists, key);
        if (!PyTuple_Check(targets) || (length += 1 + PyTuple_GET_SIZE(targets)) > INT32_MAX)
            return invalid("a dispatch table has the wrong shape");
        length -= PyTuple_GET_SIZE(targets) == 0;
    }
    Table *table = new_table(loader, length);
    if (!(operand->table = table))
        return false;
    uint32_t *empty_list = table->items + END_KEY + 1, *next = empty_list + 1;
    *empty_list = 0;
    for (int key = 0; key <= END_KEY; key++) {
        PyObject *targets = PyTuple_GET_ITEM(lists, key);
        Index count = PyTuple_GET_SIZE(targets);
        table->items[key] = (uint32_t)((count ? next : empty_list) - table->items);
        if (count)
            *next++ = (uint32_t)count;
        for (Index i = 0; i < count; i++)
            if (!read_item(PyTuple_GET_ITEM(targets, i), loader->program->length - 1, next++))
                return false;
    }
    return true;
}

static bool load_key(Loader *loader, PyObject *pairs, Operand *operand)
{
    if (!PyTuple_Check(pairs))
        return invalid("a memo key has the wrong shape");
    Table *table = new_table(loader, 2 * PyTuple_GET_SIZE(pairs));
    if (!(operand->table = table))
        return false;
    for (Index i = 0; i < PyTuple_GET_SIZE(pairs); i++) {
        PyObject *pair = PyTuple_GET_ITEM(pairs, i);
        if (!PyTuple_Check(pair) || PyTuple_GET_SIZE(pair) != 2)
            return invalid("a memo key has the wrong shape");
        if (!read_item(PyTuple_GET_ITEM(pair, 0), loader->program->register_count - 1,
                       &table->items[2 * i]) ||
            !read_item(PyTuple_GET_ITEM(pair, 1), ONLY_IF_UNSET, &table->items[2 * i + 1]))
            return false;
    }
    return true;
}

static bool load_operand(Loader *loader, char kind, PyObject *value, Operand *operand)
{
    Program *program = loader->program;
    Index address;
    switch (kind) {
    case 'a':
        if (!read_number(value, 0, program->length - 1, &address))
            return false;
        operand->target = program->code + address;
        return true;
    case 'r': return read_number(value, SPANS, program->register_count - 1, &operand->number);
    case 'n': return read_number(value, 0, UNBOUNDED, &operand->number);
    case 'i': return read_number(value, UNSET, UNBOUNDED, &operand->number);
    case 's': return (operand->set = read_set(value, loader->keep)) != NULL;
    case 't': return load_text(loader, value, operand);
    case 'f': return load_fold(loader, value, operand);
    case 'd': return load_dispatch(loader, value, operand);
    case 'k': return load_key(loader, value, operand);
    default: program->calls_host = true; return PyList_Append(loader->keep, operand->host = value) == 0;
    }
}

static bool operands_agree(const Program *program, const Instruction *instruction)
{
    const Operand *operands = instruction->operands;
    switch (instruction->opcode) {
    case OP_run:
    case OP_run_lazy:
    case OP_run_all: return operands[1].number <= operands[2].number || invalid("a run has min above max");
    case OP_backref: return operands[0].number + 1 < program->register_count || invalid("a span has no end");
    case OP_close:
        return (operands[1].number && operands[1].number <= program->groups) || invalid("no such group");
    default: return true;
    }
}

static bool load_instruction(Loader *loader, PyObject *source, Instruction *instruction)
{
    static PyObject *opcodes;
    if (!opcodes && !(opcodes = by_name(false)))
        return false;
    if (!PyList_CheckExact(source) || PyList_GET_SIZE(source) == 0 ||
        !PyUnicode_CheckExact(PyList_GET_ITEM(source, 0)))
        return invalid("an instruction has no name");
    PyObject *opcode = PyDict_GetItem(opcodes, PyList_GET_ITEM(source, 0));
    if (!opcode)
        return invalid("an instruction is unknown");
    instruction->opcode = (Opcode)PyLong_AsLong(opcode);
    const char *kinds = KINDS[instruction->opcode];
    PyObject *parts = PyList_AsTuple(source); /* loading an operand can run Python code */
    bool loaded =
        parts && ((size_t)PyTuple_GET_SIZE(parts) == 1 + strlen(kinds) || invalid("operands are missing"));
    for (int i = 0; loaded && kinds[i]; i++)
        loaded = load_operand(loader, kinds[i], PyTuple_GET_ITEM(parts, i + 1), &instruction->operands[i]);
    Py_XDECREF(parts);
    return loaded && operands_agree(loader->program, instruction);
}

static bool load_code(Program *program, PyObject *source, PyObject *code, PyObject *keep)
{
    Index steps_back;
    if (!read_number_attribute(source, "register_count", SPANS + 2, MOST_REGISTERS,
                               &program->register_count) ||
        !read_number_attribute(source, "kept", SPANS + 2, program->register_count, &program->kept) ||
        !read_number_attribute(source, "groups", 0, (program->kept - SPANS) / 2 - 1, &program->groups) ||
        !read_number_attribute(source, "steps_back", 0, 1, &steps_back))
        return false;
    program->steps_back = steps_back;
    Loader loader = {program, keep, program->length};
    for (Index address = 0; address < program->length; address++)
        if (!load_instruction(&loader, PyTuple_GET_ITEM(code, address), program->code + address))
            return false;
    program->steps_between_checks = GREATER(4, LESSER((1 << 21) / loader.weight, 1 << 14));
    Opcode last = program->code[program->length - 1].opcode;
    return last == OP_match || last == OP_return || invalid("it can run off its end");
}

static Program *load_program(PyObject *source, PyObject *keep)
{
    PyObject *list = attribute(source, "code");
    PyObject *code = list ? PySequence_Tuple(list) : NULL;
    Py_XDECREF(list);
    if (!code)
        return NULL;
    Index length = PyTuple_GET_SIZE(code);
    Program *program = NULL;
    if (length <= ENTRY || length > MOST_INSTRUCTIONS) {
        invalid("it is empty or too long");
    } else if (!(program = PyMem_RawCalloc(1, sizeof(Program) + length * sizeof(Instruction)))) {
        PyErr_NoMemory();
    } else {
        program->length = length;
        if (!load_code(program, source, code, keep)) {
            PyMem_RawFree(program);
            program = NULL;
        }
    }
    Py_DECREF(code);
    return program;
}

bool read_program(PyObject *owner, const char *name, PyObject *keep, Program **program)
{
    PyObject *source = attribute(owner, name);
    *program = source ? load_program(source, keep) : NULL;
    Py_XDECREF(source);
    return *program != NULL;
}
