#include "plan/assembler.h"

#define AS_NAME(name, addresses) #name,
#define AS_ADDRESSES(name, addresses) addresses,
const char *const OPCODE_NAMES[] = {INSTRUCTIONS(AS_NAME)};
const char *const ADDRESS_OPERANDS[] = {INSTRUCTIONS(AS_ADDRESSES)};

/* These let a waypoint hold an address or a register in 32 bits. */
#define MOST_INSTRUCTIONS (INT32_MAX / (Index)sizeof(Instruction))
#define MOST_REGISTERS (1 << 28)
#define MOST_JUMPS_SKIPPED 16

void place(Assembler *assembler, Line *line)
{
    line->next = assembler->cursor->next;
    assembler->cursor = assembler->cursor->next = line;
}

Line *new_label(Assembler *assembler)
{
    Line *line = NEW_ARRAY(assembler->planner->scratch, Line, 1);
    line->kind = LABEL_LINE;
    line->next = NULL;
    return line;
}

Line *emit(Assembler *assembler, Instruction instruction)
{
    Line *line = new_label(assembler);
    line->kind = INSTRUCTION_LINE;
    line->instruction = instruction;
    place(assembler, line);
    return line;
}

void emit_later(Assembler *assembler, const Node *node, Context context)
{
    Line *line = new_label(assembler);
    line->kind = NODE_LINE;
    line->node = node;
    line->context = context;
    place(assembler, line);
}

static void resolve_labels(Program *program, Instruction *instruction)
{
    const char *addresses = ADDRESS_OPERANDS[instruction->opcode];
    for (int i = 0; addresses[i]; i++)
        if (addresses[i] == 'a')
            instruction->operands[i].target = program->code + instruction->operands[i].label->address;
}

/* A jump to a jump or to the end goes there at once. */
static void shorten_jump(Instruction *jump)
{
    const Instruction *target = jump->operands[0].target;
    for (int i = 0; i < MOST_JUMPS_SKIPPED && target->opcode == OP_jump; i++)
        target = target->operands[0].target;
    jump->operands[0].target = target;
    if (target->opcode == OP_match)
        jump->opcode = OP_match;
}

Program *assemble(Assembler *assembler)
{
    Arena *arena = assembler->planner->arena;
    const Tree *tree = assembler->planner->tree;
    Index length = 0;
    for (Line *line = assembler->fail; line; line = line->next) {
        line->address = (uint32_t)length;
        length += line->kind == INSTRUCTION_LINE;
    }
    if (length > MOST_INSTRUCTIONS || assembler->register_count > MOST_REGISTERS)
        longjmp(*arena->escape, 1);
    Program *program = arena_take(arena, sizeof(Program) + length * sizeof(Instruction));
    *program = (Program){
        .length = length,
        .register_count = assembler->register_count,
        .kept = tree->kept,
        .groups = tree->groups,
        .steps_between_checks = GREATER(4, LESSER((1 << 21) / (length + assembler->weight), 1 << 14)),
        .history = assembler->history,
        .steps_back = assembler->steps_back,
        .calls_behind = assembler->calls_behind,
        .calls_host = tree->calls_host,
    };
    for (Line *line = assembler->fail; line; line = line->next) {
        if (line->kind == INSTRUCTION_LINE) {
            program->code[line->address] = line->instruction;
            resolve_labels(program, program->code + line->address);
        }
    }
    for (Index i = 0; i < assembler->dispatches.count; i++) {
        PendingDispatch each = assembler->dispatches.items[i];
        for (uint32_t *way = each.table->lists; way < each.table->lists + each.table->length; way++)
            *way = *way == FAIL ? FAIL : each.ways[*way - 1]->address;
    }
    for (Index address = length - 1; address > 0; address--)
        if (program->code[address].opcode == OP_jump)
            shorten_jump(program->code + address);
    return program;
}
