#include "dfa/states.h"

#define FEWEST_HASH_SLOTS 64
#define SMALLEST_CHUNK 2048
#define LARGEST_CHUNK 32768
#define STEPS_FOR_A_THREAD 2
#define STEPS_FOR_A_TRANSITION 20
#define FEWEST_CHARACTERS_A_STATE 10

typedef struct Chunk {
    struct Chunk *earlier;
    size_t used, size;
} Chunk;

struct Dfa {
    const Automaton *automaton;
    const Nfa *nfa;
    bool backward;
    Chunk *chunk;
    Index bytes, cache_bytes, state_count, characters, times_emptied;
    Index fixed_bytes, slot_count;
    State **starts, **by_hash;
    uint32_t generation;
    uint32_t *seen, *queued, *pending, *threads; /* scratch, by NFA state */
};

static State unbuilt = {.flags = STATE_UNBUILT};

Dfa *dfa_new(const Automaton *automaton, bool backward, Index cache_bytes)
{
    const Nfa *nfa = backward ? &automaton->backward : &automaton->forward;
    Index ways = TEXT_EDGE(automaton) + 1;
    Index size = sizeof(Dfa) + ways * sizeof(State *) + (4 * nfa->count + 1) * sizeof(uint32_t);
    Dfa *dfa = PyMem_RawCalloc(1, size);
    if (!dfa)
        return NULL;
    dfa->automaton = automaton;
    dfa->nfa = nfa;
    dfa->backward = backward;
    dfa->cache_bytes = cache_bytes;
    dfa->fixed_bytes = size;
    dfa->starts = (State **)(dfa + 1);
    dfa->seen = (uint32_t *)(dfa->starts + ways);
    dfa->queued = dfa->seen + nfa->count;
    dfa->threads = dfa->queued + nfa->count;
    dfa->pending = dfa->threads + nfa->count;
    return dfa;
}

Index dfa_bytes(const Dfa *dfa)
{
    if (!dfa)
        return 0;
    Index unused = dfa->chunk ? (Index)(dfa->chunk->size - dfa->chunk->used) : 0;
    return dfa->fixed_bytes + dfa->bytes + unused + dfa->slot_count * (Index)sizeof(State *);
}

/* It does not read the automaton, which may be gone by the time that a DFA is freed. */
static void empty_cache(Dfa *dfa)
{
    while (dfa->chunk) {
        Chunk *earlier = dfa->chunk->earlier;
        PyMem_RawFree(dfa->chunk);
        dfa->chunk = earlier;
    }
    memset(dfa->starts, 0, (char *)dfa->seen - (char *)dfa->starts);
    PyMem_RawFree(dfa->by_hash);
    dfa->by_hash = NULL;
    dfa->slot_count = dfa->bytes = dfa->state_count = dfa->characters = 0;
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
        size_t chunk_size =
            sizeof(Chunk) + GREATER(size, (size_t)LESSER(SMALLEST_CHUNK + dfa->bytes, LARGEST_CHUNK));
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

static State **slot_of(const Dfa *dfa, uint32_t hash)
{
    return dfa->by_hash + ((hash ^ hash >> 16) & (dfa->slot_count - 1));
}

static void add_to_slot(Dfa *dfa, State *state)
{
    State **slot = slot_of(dfa, state->hash);
    state->same_hash = *slot;
    *slot = state;
}

static bool grow_hash(Dfa *dfa)
{
    State **old = dfa->by_hash;
    Index old_count = dfa->slot_count, count = GREATER(FEWEST_HASH_SLOTS, 4 * old_count);
    State **slots = PyMem_RawCalloc(count, sizeof *slots);
    if (!slots)
        return false;
    dfa->by_hash = slots;
    dfa->slot_count = count;
    for (Index i = 0; i < old_count; i++) {
        for (State *state = old[i], *next; state; state = next) {
            next = state->same_hash;
            add_to_slot(dfa, state);
        }
    }
    PyMem_RawFree(old);
    return true;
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
    for (State *state = dfa->by_hash ? *slot_of(dfa, hash) : NULL; state; state = state->same_hash)
        if (state->hash == hash && state->flags == flags && state->context == context &&
            state->thread_count == count &&
            memcmp(threads_of(dfa, state), dfa->threads, count * sizeof(uint32_t)) == 0)
            return state;

    Index ways = TEXT_EDGE(automaton) + 1;
    State *state =
        allocate_state(dfa, sizeof(State) + ways * sizeof(State *) + (count + count % 2) * sizeof(uint32_t));
    if (!state || (dfa->state_count > dfa->slot_count && !grow_hash(dfa)))
        return NULL;
    *state = (State){flags, context, (uint32_t)count, hash, NULL};
    add_to_slot(dfa, state);
    for (Index way = 0; way < ways; way++)
        state->next[way] = &unbuilt;
    memcpy(threads_of(dfa, state), dfa->threads, count * sizeof(uint32_t));
    return state;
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

/* A key of the class; for the edge of the text, one that no character has. */
static uint32_t key_for(const Automaton *automaton, uint32_t class_number)
{
    if (class_number == TEXT_EDGE(automaton))
        return KEY_COUNT;
    return class_number == FINAL_NEWLINE(automaton) ? '\n' : automaton->examples[class_number];
}

static bool class_in(const Automaton *automaton, uint32_t class_number, const Mask *mask)
{
    return class_number != TEXT_EDGE(automaton) && mask_has(mask, key_for(automaton, class_number));
}

/* Whether a test holds between these classes, which are in the order of the text. */
static bool holds(const Automaton *automaton, const NfaState *test, uint32_t left, uint32_t right)
{
    switch (test->opcode) {
    case OP_start: return left == TEXT_EDGE(automaton);
    case OP_end: return right == TEXT_EDGE(automaton);
    case OP_soft_end: return right >= FINAL_NEWLINE(automaton);
    case OP_peek: return class_in(automaton, right, test->mask) == test->wanted;
    case OP_peek_back: return class_in(automaton, left, test->mask) == test->wanted;
    case OP_boundary:
        return (class_in(automaton, left, test->mask) != class_in(automaton, right, test->mask)) ==
               test->wanted;
    default: return false;
    }
}

typedef struct {
    uint32_t key, left, right;
    Index thread_count, work;
    bool matched;
} Step;

/* Follows one thread, best way first, and keeps each way that takes the character. Going forward, a match
   ends the step: the interpreter would never get to the ways after it. */
static void follow(Dfa *dfa, uint32_t number, Step *step)
{
    Index pending = 0;
    dfa->pending[pending++] = number;
    while (pending && (dfa->backward || !step->matched)) {
        number = dfa->pending[--pending];
        if (dfa->seen[number] == dfa->generation)
            continue;
        dfa->seen[number] = dfa->generation;
        step->work++;
        const NfaState *state = dfa->nfa->states + number;
        switch (state->opcode) {
        case OP_match: step->matched = true; break;
        case OP_char:
        case OP_set:
            if ((state->opcode == OP_char ? state->key == step->key
                                          : step->key != KEY_COUNT && mask_has(state->mask, step->key)) &&
                dfa->queued[state->next] != dfa->generation) {
                dfa->queued[state->next] = dfa->generation;
                dfa->threads[step->thread_count++] = state->next;
            }
            break;
        case OP_split: dfa->pending[pending++] = state->other; /* fall through */
        case OP_jump: dfa->pending[pending++] = state->next; break;
        default:
            if (holds(dfa->automaton, state, step->left, step->right))
                dfa->pending[pending++] = state->next;
        }
    }
}

State *dfa_build(Dfa *dfa, State *from, uint32_t class_number, Index *work)
{
    if (++dfa->generation == 0) {
        memset(dfa->seen, 0, 2 * dfa->nfa->count * sizeof *dfa->seen); /* and `queued` */
        dfa->generation = 1;
    }
    Step step = {
        .key = key_for(dfa->automaton, class_number),
        .left = dfa->backward ? class_number : from->context,
        .right = dfa->backward ? from->context : class_number,
    };
    for (Index i = 0; i < from->thread_count; i++)
        follow(dfa, threads_of(dfa, from)[i], &step);
    if (from->flags & STATE_SEEKING)
        follow(dfa, ENTRY, &step);
    *work = STEPS_FOR_A_TRANSITION + STEPS_FOR_A_THREAD * step.work + dfa->automaton->class_count / 4;

    Index times_emptied = dfa->times_emptied;
    uint32_t flags = step.matched ? STATE_MATCHED : from->flags & STATE_SEEKING;
    State *state = intern_state(dfa, flags, class_number, step.thread_count);
    if (state && dfa->times_emptied == times_emptied)
        from->next[class_number] = state;
    return state;
}
