/* The Thompson NFA of a pattern, whose counted repeats are written out, and its classes of characters.

   What an NFA cannot say is replaced by something that matches at least as much. */
#include "plan/planner.h"

#define MOST_WRITTEN_OUT 2000 /* states for one counted repeat */
#define MOST_STATES 200000

/* State `entry` is to match the node and go on to `next`. */
typedef struct {
    const Node *node;
    uint32_t entry, next;
} Job;

typedef struct {
    Planner *planner;
    Automaton *automaton;
    bool backward;
    Index *sizes; /* by node: about how many states it takes */
    LIST(NfaState) states;
    LIST(Job) jobs;
} Builder;

/* The counts that a loop is written out with: its own, or else looser ones. */
static bool counts_of(const Builder *builder, const Node *loop, Index *min, Index *max)
{
    Index size = builder->sizes[loop->children[0]->number];
    *min = loop->loop.min;
    *max = loop->loop.max;
    Index copies = *max == UNBOUNDED ? *min : *max;
    if (copies <= 1 || capped_product(copies, size) <= MOST_WRITTEN_OUT)
        return true;
    *min = LESSER(*min, GREATER(1, MOST_WRITTEN_OUT / size));
    *max = UNBOUNDED;
    return false;
}

static void find_sizes(Builder *builder)
{
    const Nodes *nodes = &builder->planner->tree->nodes;
    builder->sizes = NEW_ARRAY(builder->planner->scratch, Index, nodes->count);
    for (Index number = nodes->count - 1; number >= 0; number--) {
        const Node *node = nodes->items[number];
        Index size = node->kind == NODE_TEXT ? GREATER(1, node->text.length) : 1, min, max;
        for (Index i = 0; i < node->count && node->kind != NODE_LOOKAROUND; i++)
            size = capped_sum(size, builder->sizes[node->children[i]->number]);
        if (node->kind == NODE_LOOP) {
            counts_of(builder, node, &min, &max);
            size = capped_product(size, GREATER(1, max == UNBOUNDED ? min : max));
        }
        builder->sizes[number] = size;
    }
}

static uint32_t new_state(Builder *builder)
{
    APPEND(builder->planner->scratch, builder->states, (NfaState){.opcode = OP_fail});
    return (uint32_t)builder->states.count - 1;
}

static void define(Builder *builder, uint32_t number, NfaState state)
{
    builder->states.items[number] = state;
}

static void add_job(Builder *builder, const Node *node, uint32_t entry, uint32_t next)
{
    APPEND(builder->planner->scratch, builder->jobs, (Job){node, entry, next});
}

static void build_text(Builder *builder, Job job)
{
    const Alphabet *alphabet = builder->planner->alphabet;
    Index length = job.node->text.length;
    define(builder, job.entry, (NfaState){OP_jump, .next = job.next});
    for (Index i = 0; i < length; i++) {
        uint32_t code = job.node->text.chars[builder->backward ? length - 1 - i : i];
        uint32_t next = i == length - 1 ? job.next : new_state(builder);
        if (code < 256 || alphabet->wide)
            define(builder, job.entry,
                   (NfaState){OP_char, .key = (uint16_t)key_of(alphabet, code, code < 256 ? 1 : 4),
                              .next = next});
        else
            define(builder, job.entry, (NfaState){.opcode = OP_fail});
        job.entry = next;
    }
}

static void build_seq(Builder *builder, Job job)
{
    Index count = job.node->count;
    define(builder, job.entry, (NfaState){OP_jump, .next = job.next});
    for (Index i = 0; i < count; i++) {
        uint32_t next = i == count - 1 ? job.next : new_state(builder);
        add_job(builder, job.node->children[builder->backward ? count - 1 - i : i], job.entry, next);
        job.entry = next;
    }
}

static void build_choice(Builder *builder, Job job, Node **ways, Index count)
{
    for (Index i = 0; i < count - 1; i++) {
        uint32_t way = new_state(builder), others = new_state(builder);
        define(builder, job.entry, (NfaState){OP_split, .next = way, .other = others});
        add_job(builder, ways[i], way, job.next);
        job.entry = others;
    }
    if (count)
        add_job(builder, ways[count - 1], job.entry, job.next);
    else
        define(builder, job.entry, (NfaState){.opcode = OP_fail});
}

static void define_loop_split(Builder *builder, Job job, uint32_t split, uint32_t again)
{
    bool greedy = job.node->loop.greedy;
    define(builder, split,
           (NfaState){OP_split, .next = greedy ? again : job.next, .other = greedy ? job.next : again});
}

static void build_loop(Builder *builder, Job job)
{
    const Node *body = job.node->children[0];
    Index min, max;
    builder->automaton->exact &= counts_of(builder, job.node, &min, &max);
    /* The rules for an empty iteration decide between ends in ways of their own. */
    builder->automaton->exact &= body->shortest || (max == 1 && job.node->loop.rule != JS_RULE);
    Index copies = max == UNBOUNDED ? GREATER(0, min - 1) : max;
    define(builder, job.entry, (NfaState){OP_jump, .next = job.next});
    for (Index i = 0; i < copies; i++) {
        uint32_t entry = i < min ? job.entry : new_state(builder);
        uint32_t next = i == max - 1 ? job.next : new_state(builder);
        if (i >= min)
            define_loop_split(builder, job, job.entry, entry);
        add_job(builder, body, entry, next);
        job.entry = next;
    }
    if (max == UNBOUNDED) {
        uint32_t other = new_state(builder), entry = min ? job.entry : other, split = min ? other : job.entry;
        define_loop_split(builder, job, split, entry);
        add_job(builder, body, entry, split);
    }
}

static void build_test(Builder *builder, Job job, Opcode opcode)
{
    NfaState state = {(uint8_t)opcode, job.node->look.wanted, .next = job.next};
    if (job.node->kind != NODE_POSITION) {
        Mask keys = keys_of_node(builder->planner, job.node);
        state.mask = lasting_mask(builder->planner, &keys);
    }
    define(builder, job.entry, state);
}

/* False for a node that could match any text at all: a DFA would run to the end of the text from each start.
 */
static bool build_node(Builder *builder, Job job)
{
    const Node *node = job.node;
    switch (node->kind) {
    case NODE_TEXT: build_text(builder, job); return true;
    case NODE_ONE_OF: build_test(builder, job, OP_set); return true;
    case NODE_SEQ:
    case NODE_CAPTURE: build_seq(builder, job); return true;
    case NODE_ALT: build_choice(builder, job, node->children, node->count); return true;
    case NODE_LOOP: build_loop(builder, job); return true;
    case NODE_POSITION:
        if (node->look.test == OP_search_start) { /* a DFA's states serve every search */
            define(builder, job.entry, (NfaState){OP_jump, .next = job.next});
            break;
        } /* fall through */
    case NODE_BOUNDARY:
    case NODE_CHAR_LOOKAROUND: build_test(builder, job, node->look.test); return true;
    case NODE_ATOMIC: build_seq(builder, job); break;
    case NODE_IF: build_choice(builder, job, node->children + 1, 2); break;
    case NODE_LOOKAROUND:
    case NODE_KEEP: define(builder, job.entry, (NfaState){OP_jump, .next = job.next}); break;
    case NODE_PREDICATE:
        define(builder, job.entry, (NfaState){OP_set, .next = job.next, .mask = builder->planner->all});
        break;
    case NODE_FORWARD_LOOKBEHIND:
    case NODE_BACKREFERENCE:
    case NODE_IS_SET:
    case NODE_RECURSING:
    case NODE_RECURSE:
    case NODE_BALANCED:
    case NODE_LOGGED:
    case NODE_EXPECT:
    case NODE_HUSHED:
    case NODE_HOST_MATCHER: return false;
    }
    builder->automaton->exact = false;
    return true;
}

static bool build_nfa(Builder *builder, Nfa *nfa)
{
    builder->states.count = 0;
    uint32_t match = new_state(builder), entry = new_state(builder);
    define(builder, match, (NfaState){.opcode = OP_match});
    add_job(builder, builder->planner->tree->root, entry, match);
    while (builder->jobs.count)
        if (!build_node(builder, builder->jobs.items[--builder->jobs.count]))
            return false;
    nfa->count = builder->states.count;
    nfa->states = NEW_ARRAY(builder->planner->arena, NfaState, nfa->count);
    memcpy(nfa->states, builder->states.items, nfa->count * sizeof(NfaState));
    return true;
}

/* Sets of keys that nothing so far tells apart. */
typedef struct {
    Mask parts[KEY_COUNT];
    uint32_t count;
} Partition;

static void refine(Partition *partition, const Mask *mask)
{
    for (uint32_t i = 0, count = partition->count; i < count; i++) {
        Mask inside = mask_intersection(partition->parts + i, mask);
        if (mask_is_empty(inside))
            continue;
        Mask outside = mask_difference(partition->parts + i, mask);
        if (!mask_is_empty(outside)) {
            partition->parts[i] = outside;
            partition->parts[partition->count++] = inside;
        }
    }
}

static void refine_by_states(Partition *partition, const Nfa *nfa, bool consuming)
{
    const Mask *done[POOL_SLOTS] = {NULL};
    for (const NfaState *state = nfa->states; state < nfa->states + nfa->count; state++) {
        Opcode opcode = state->opcode;
        if (consuming ? opcode != OP_set
                      : opcode != OP_peek && opcode != OP_peek_back && opcode != OP_boundary)
            continue;
        const Mask **slot = done + (uintptr_t)state->mask / sizeof(Mask) % POOL_SLOTS;
        if (*slot != state->mask)
            refine(partition, *slot = state->mask);
    }
}

static bool find_classes(Planner *planner, Automaton *automaton)
{
    const Nfa *nfa = &automaton->forward;
    Partition *partition = NEW_ARRAY(planner->scratch, Partition, 1);
    partition->parts[0] = *planner->all;
    partition->count = 1;
    refine_by_states(partition, nfa, false);
    uint16_t context_of_key[KEY_COUNT];
    int16_t first_with_context[KEY_COUNT];
    for (uint32_t i = 0; i < partition->count; i++) {
        first_with_context[i] = -1;
        FOR_EACH_KEY (key, partition->parts + i)
            context_of_key[key] = (uint16_t)i;
    }
    refine_by_states(partition, nfa, true);
    Mask literals = {{0}};
    for (const NfaState *state = nfa->states; state < nfa->states + nfa->count; state++)
        if (state->opcode == OP_char)
            mask_add(&literals, state->key);
    for (uint32_t i = 0; i < partition->count; i++) {
        int32_t shared = -1;
        FOR_EACH_KEY (key, partition->parts + i) {
            int32_t number = mask_has(&literals, key) ? -1 : shared;
            if (number < 0) {
                if (automaton->class_count == 256)
                    return false;
                number = (int32_t)automaton->class_count++;
                shared = mask_has(&literals, key) ? shared : number;
                int16_t *first = first_with_context + context_of_key[key];
                *first = *first < 0 ? (int16_t)number : *first;
                automaton->contexts[number] = (uint8_t)*first;
                automaton->examples[number] = (uint16_t)key;
            }
            automaton->class_of_key[key] = (uint8_t)number;
        }
    }
    return true;
}

/* It is not usable where a DFA would rule out no start, or be too large. */
void build_automaton(Planner *planner, Automaton *automaton)
{
    const Node *root = planner->tree->root;
    if (root->shortest == 0 || !planner->alphabet->exact || planner->tree->size > 2 * MOST_STATES)
        return;
    Builder builder = {.planner = planner, .automaton = automaton};
    find_sizes(&builder);
    automaton->alphabet = planner->alphabet;
    automaton->exact = true;
    if (builder.sizes[root->number] > MOST_STATES || !build_nfa(&builder, &automaton->forward))
        return;
    builder.backward = true;
    automaton->usable = build_nfa(&builder, &automaton->backward) && find_classes(planner, automaton);
}
