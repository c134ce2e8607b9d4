#include "dfa/states.h"

#define HASH_SLOTS 4096
#define CHUNK_BYTES 16384
#define FEWEST_CHARACTERS_A_STATE 10

typedef struct Chunk {
    struct Chunk *earlier;
    size_t used, size;
} Chunk;

struct Dfa {
    const Automaton *automaton;
    const Program *nfa;
    bool backward;
    Chunk *chunk;
    Index bytes, cache_bytes, state_count, characters, times_emptied;
    State *starts[256 + 2];
    State *by_hash[HASH_SLOTS];
    uint32_t generation;
    uint32_t *seen, *pending, *threads; /* scratch, by NFA address */
};

static State unbuilt = {.flags = STATE_UNBUILT};

Dfa *dfa_new(const Automaton *automaton, bool backward, Index cache_bytes)
{
    const Program *nfa = backward ? automaton->backward : automaton->forward;
    Dfa *dfa = PyMem_RawCalloc(1, sizeof(Dfa) + (3 * nfa->length + 1) * sizeof(uint32_t));
    if (!dfa)
        return NULL;
    dfa->automaton = automaton;
    dfa->nfa = nfa;
    dfa->backward = backward;
    dfa->cache_bytes = cache_bytes;
    dfa->seen = (uint32_t *)(dfa + 1);
    dfa->threads = dfa->seen + nfa->length;
    dfa->pending = dfa->threads + nfa->length;
    return dfa;
}

static void empty_cache(Dfa *dfa)
{
    while (dfa->chunk) {
        Chunk *earlier = dfa->chunk->earlier;
        PyMem_RawFree(dfa->chunk);
        dfa->chunk = earlier;
    }
    memset(dfa->starts, 0, sizeof dfa->starts);
    memset(dfa->by_hash, 0, sizeof dfa->by_hash);
    dfa->bytes = dfa->state_count = dfa->characters = 0;
    dfa->times_emptied++;
}

void dfa_free(Dfa *dfa)
{
    if (dfa)
        empty_cache(dfa);
    PyMem_RawFree(dfa);
}

void dfa_count_use(Dfa *dfa, Index characters)
{
    dfa->characters += characters;
}

static State *allocate_state(Dfa *dfa, size_t size)
{
    if (dfa->state_count && dfa->bytes + (Index)size > dfa->cache_bytes) {
        bool thrashing = dfa->characters < FEWEST_CHARACTERS_A_STATE * dfa->state_count;
        empty_cache(dfa);
        if (thrashing)
            return NULL;
    }
    if (!dfa->chunk || dfa->chunk->used + size > dfa->chunk->size) {
        size_t chunk_size = sizeof(Chunk) + GREATER(size, CHUNK_BYTES);
        Chunk *chunk = PyMem_RawMalloc(chunk_size);
        if (!chunk)
            return NULL;
        *chunk = (Chunk){dfa->chunk, sizeof(Chunk), chunk_size};
        dfa->chunk = chunk;
    }
    State *state = (State *)((char *)dfa->chunk + dfa->chunk->used);
    dfa->chunk->used += size;
    dfa->bytes += size;
    dfa->state_count++;
    return state;
}

static uint32_t *threads_of(const Dfa *dfa, State *state)
{
    return (uint32_t *)(state->next + TEXT_EDGE(dfa->automaton) + 1);
}

/* The state with the first `count` of dfa->threads. */
static State *intern_state(Dfa *dfa, uint32_t flags, uint32_t class_before, Index count)
{
    const Automaton *automaton = dfa->automaton;
    uint32_t context =
        class_before < automaton->class_count ? automaton->contexts[class_before] : class_before;
    if (count == 0)
        flags |= flags & STATE_SEEKING ? STATE_IDLE : STATE_DEAD;
    uint32_t hash = flags * 257 + context;
    for (Index i = 0; i < count; i++)
        hash = (hash ^ dfa->threads[i]) * 0x01000193;
    State **slot = dfa->by_hash + (hash ^ hash >> 16) % HASH_SLOTS;
    for (State *state = *slot; state; state = state->same_hash)
        if (state->flags == flags && state->context == context && state->thread_count == count &&
            memcmp(threads_of(dfa, state), dfa->threads, count * sizeof(uint32_t)) == 0)
            return state;

    Index ways = TEXT_EDGE(automaton) + 1;
    State *state =
        allocate_state(dfa, sizeof(State) + ways * sizeof(State *) + (count + count % 2) * sizeof(uint32_t));
    if (!state)
        return NULL;
    *state = (State){flags, context, count, *slot};
    for (Index way = 0; way < ways; way++)
        state->next[way] = &unbuilt;
    memcpy(threads_of(dfa, state), dfa->threads, count * sizeof(uint32_t));
    return *slot = state;
}

State *dfa_start(Dfa *dfa, uint32_t class_before)
{
    if (dfa->starts[class_before])
        return dfa->starts[class_before];
    dfa->threads[0] = ENTRY;
    State *state = dfa->backward ? intern_state(dfa, 0, class_before, 1)
                                 : intern_state(dfa, STATE_SEEKING, class_before, 0);
    return dfa->starts[class_before] = state;
}

static bool class_in(const Automaton *automaton, uint32_t class_number, const CharSet *set)
{
    if (class_number == TEXT_EDGE(automaton))
        return false;
    return set_has(set, class_number == FINAL_NEWLINE(automaton) ? '\n' : automaton->examples[class_number]);
}

/* Whether an assertion holds between these classes, which are in the order of the text. */
static bool holds(const Automaton *automaton, const Instruction *assertion, uint32_t left, uint32_t right)
{
    const CharSet *set = assertion->operands[0].set;
    bool wanted = assertion->operands[1].number;
    switch (assertion->opcode) {
    case OP_start: return left == TEXT_EDGE(automaton);
    case OP_end: return right == TEXT_EDGE(automaton);
    case OP_soft_end: return right >= FINAL_NEWLINE(automaton);
    case OP_peek: return class_in(automaton, right, set) == wanted;
    case OP_peek_back: return class_in(automaton, left, set) == wanted;
    case OP_boundary: return (class_in(automaton, left, set) != class_in(automaton, right, set)) == wanted;
    default: return false;
    }
}

typedef struct {
    uint32_t class_number, left, right;
    Index thread_count, work;
    bool matched;
} Step;

/* Follows one thread, best way first, and keeps each way that takes the character. Going forward, a match
   ends the step: the interpreter would never get to the ways after it. */
static void follow(Dfa *dfa, uint32_t address, Step *step)
{
    const Instruction *code = dfa->nfa->code;
    Index pending = 0;
    dfa->pending[pending++] = address;
    while (pending && (dfa->backward || !step->matched)) {
        address = dfa->pending[--pending];
        if (dfa->seen[address] == dfa->generation)
            continue;
        dfa->seen[address] = dfa->generation;
        step->work++;
        const Operand *operands = code[address].operands;
        switch (code[address].opcode) {
        case OP_match: step->matched = true; break;
        case OP_set:
        case OP_set_back:
            if (class_in(dfa->automaton, step->class_number, operands[0].set))
                dfa->threads[step->thread_count++] = address + 1;
            break;
        case OP_split:
            dfa->pending[pending++] = (uint32_t)(operands[1].target - code);
            dfa->pending[pending++] = (uint32_t)(operands[0].target - code);
            break;
        case OP_jump: dfa->pending[pending++] = (uint32_t)(operands[0].target - code); break;
        default:
            if (holds(dfa->automaton, code + address, step->left, step->right))
                dfa->pending[pending++] = address + 1;
        }
    }
}

State *dfa_build(Dfa *dfa, State *from, uint32_t class_number, Index *work)
{
    if (++dfa->generation == 0) {
        memset(dfa->seen, 0, dfa->nfa->length * sizeof *dfa->seen);
        dfa->generation = 1;
    }
    Step step = {
        .class_number = class_number,
        .left = dfa->backward ? class_number : from->context,
        .right = dfa->backward ? from->context : class_number,
    };
    for (Index i = 0; i < from->thread_count; i++)
        follow(dfa, threads_of(dfa, from)[i], &step);
    if (from->flags & STATE_SEEKING)
        follow(dfa, ENTRY, &step);
    *work = step.work;

    Index times_emptied = dfa->times_emptied;
    uint32_t flags = step.matched ? STATE_MATCHED : from->flags & STATE_SEEKING;
    State *state = intern_state(dfa, flags, class_number, step.thread_count);
    if (state && dfa->times_emptied == times_emptied)
        from->next[class_number] = state;
    return state;
}
