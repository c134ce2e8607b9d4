/* The key of each memo point: the registers that the rest of its scope may read before it writes them.
   compile/memo_points.py says why nothing else matters. */
#include "plan/assembler.h"

typedef struct {
    uint32_t number, reading, address;
} Read;

typedef struct Edge {
    uint32_t from;
    const struct Edge *next;
} Edge;

typedef LIST(uint32_t) Numbers;

typedef struct {
    Arena *scratch;
    const Program *program;
    const Edge **edges_to; /* by address */
    LIST(Read) reads;
} Flow;

static void add_edge(Flow *flow, uint32_t from, Index to)
{
    if (to == FAIL || (flow->edges_to[to] && flow->edges_to[to]->from == from))
        return;
    Edge *edge = NEW_ARRAY(flow->scratch, Edge, 1);
    *edge = (Edge){from, flow->edges_to[to]};
    flow->edges_to[to] = edge;
}

/* Where a state can lead within its own scope; one that opens a scope also leads past it. */
static void add_edges(Flow *flow, uint32_t address)
{
    const Instruction *code = flow->program->code;
    const Operand *operands = code[address].operands;
    Opcode opcode = code[address].opcode;
    const char *addresses = opcode == OP_memo ? "" : ADDRESS_OPERANDS[opcode];
    for (int i = 0; addresses[i]; i++)
        if (addresses[i] == 'a')
            add_edge(flow, address, operands[i].target - code + (opcode == OP_enter && i == 0));
    if (opcode == OP_dispatch)
        for (const uint32_t *way = operands[0].dispatch->lists + EVERY_WAY; *way != FAIL; way++)
            add_edge(flow, address, *way);
    else if (opcode != OP_fail && opcode != OP_match && opcode != OP_jump && opcode != OP_split &&
             opcode != OP_choose && opcode != OP_leave && opcode != OP_return)
        add_edge(flow, address, address + 1);
}

static void add_read(Flow *flow, uint32_t address, Index number, uint32_t reading)
{
    APPEND(flow->scratch, flow->reads, (Read){(uint32_t)number, reading, address});
}

static void add_reads(Flow *flow, uint32_t address)
{
    const Operand *operands = flow->program->code[address].operands;
    switch (flow->program->code[address].opcode) {
    case OP_copy: add_read(flow, address, operands[1].number, BY_VALUE); break;
    case OP_backref: add_read(flow, address, operands[0].number + 1, BY_VALUE); /* fall through */
    case OP_count:
    case OP_at: add_read(flow, address, operands[0].number, BY_VALUE); break;
    case OP_if_at: add_read(flow, address, operands[0].number, BY_BEING_HERE); break;
    case OP_search_start:
        add_read(flow, address, operands[0].number,
                 operands[1].number == UNBOUNDED ? BY_VALUE : BY_DISTANCE + (uint32_t)operands[1].number);
        break;
    case OP_if_set: add_read(flow, address, operands[0].number, BY_BEING_SET); break;
    case OP_call:
    case OP_return:
    case OP_if_recursing:
        add_read(flow, address, FRAME, flow->program->calls_behind ? ONLY_IF_UNSET : BY_CALLERS);
        break;
    case OP_expect:
        if (operands[1].number != UNSET)
            add_read(flow, address, operands[1].number, BY_BEING_HERE);
        break;
    case OP_if_seen:
        add_read(flow, address, operands[0].number, ONLY_IF_UNSET);
        for (Index number = start_of(1); number < flow->program->kept; number++)
            add_read(flow, address, number, BY_VALUE);
        break;
    default: break;
    }
}

static bool overwrites(const Instruction *instruction, Index number)
{
    Opcode opcode = instruction->opcode;
    return (opcode == OP_save || opcode == OP_close || opcode == OP_store || opcode == OP_copy) &&
           instruction->operands[0].number == number;
}

static int by_register(const void *one, const void *other)
{
    const Read *a = one, *b = other;
    return a->number != b->number ? (a->number > b->number) - (a->number < b->number)
                                  : (int)a->reading - (int)b->reading;
}

void fill_memo_keys(Planner *planner, Program *program)
{
    Arena *scratch = planner->scratch;
    Flow flow = {scratch, program, NEW_ZEROS(scratch, const Edge *, program->length), {0}};
    for (uint32_t address = ENTRY; address < program->length; address++) {
        add_edges(&flow, address);
        add_reads(&flow, address);
    }
    if (flow.reads.count)
        qsort(flow.reads.items, flow.reads.count, sizeof(Read), by_register);

    /* Each reading of a register is live all the way back from its reads to the writes. */
    Numbers *keys = NEW_ZEROS(scratch, Numbers, program->length), pending = {0};
    Index *live_for = NEW_ZEROS(scratch, Index, program->length), turn = 0;
    for (Index i = 0; i < flow.reads.count; i++) {
        const Read *read = flow.reads.items + i;
        turn += i == 0 || by_register(read - 1, read) != 0;
        APPEND(scratch, pending, read->address);
        while (pending.count) {
            uint32_t address = pending.items[--pending.count];
            if (live_for[address] == turn)
                continue;
            live_for[address] = turn;
            if (key_operand(program->code + address)) {
                APPEND(scratch, keys[address], read->number);
                APPEND(scratch, keys[address], read->reading);
            }
            for (const Edge *edge = flow.edges_to[address]; edge; edge = edge->next)
                if (!overwrites(program->code + edge->from, read->number))
                    APPEND(scratch, pending, edge->from);
        }
    }
    for (Index address = ENTRY; address < program->length; address++) {
        if (!key_operand(program->code + address))
            continue;
        Table *key = new_table(planner->arena, keys[address].count);
        for (Index i = 0; i < key->length; i++)
            key->items[i] = keys[address].items[i];
        program->code[address].operands[key_operand(program->code + address)].table = key;
    }
}
