/* Finding a match with the lazy DFA: forward for its end, backward for its start. */
#include "dfa/passes.h"

#define STRETCH 16384 /* characters between checkpoints */
#define STEPS_FOR_A_PASS 5
#define STEPS_FOR_CHARACTERS(count) ((count)*3 / 4)

/* A DFA on its way through the text. */
typedef struct {
    Dfa *dfa;
    State *state;
    Index position; /* of the next character that it will read */
    Index matched;  /* of the character whose reading last showed a match to lie beside it */
} Pass;

ALWAYS_INLINE uint32_t class_of(const Automaton *automaton, const void *data, Index position, int width)
{
    return automaton->class_of_key[key_of(automaton->alphabet, read_char(data, width, position), width)];
}

static uint32_t class_at(const Search *search, Index position)
{
    const Automaton *automaton = search->dfas->automaton;
    if (position < 0 || position >= search->text.end)
        return TEXT_EDGE(automaton);
    if (position == search->text.end - 1 && char_at(&search->text, position) == '\n')
        return FINAL_NEWLINE(automaton);
    return FOR_WIDTH(search->text.width, class_of, automaton, search->text.data, position);
}

/* The inner loop. It leaves to `step` any character that leads to a state with one of the `stops` flags. */
ALWAYS_INLINE void glide(const Search *search, Pass *pass, Index limit, int direction, uint32_t stops,
                         int width)
{
    const Automaton *automaton = search->dfas->automaton;
    const void *data = search->text.data;
    State *state = pass->state;
    Index position = pass->position, matched = pass->matched;
    for (; direction > 0 ? position < limit : position > limit; position += direction) {
        State *next = state->next[class_of(automaton, data, position, width)];
        if (next->flags & stops)
            break;
        matched = next->flags & STATE_MATCHED ? position : matched;
        state = next;
    }
    *pass = (Pass){pass->dfa, state, position, matched};
}

/* Goes toward `limit` as far as is known, then over one more character, building its state if need be. */
ALWAYS_INLINE bool advance(Search *search, Pass *pass, Index limit, int direction, uint32_t stops)
{
    Index from = pass->position, building = 0;
    FOR_WIDTH(search->text.width, glide, search, pass, limit, direction, stops | STATE_DEAD | STATE_UNBUILT);
    Index covered = (pass->position - from) * direction + 1;
    dfa_count_use(pass->dfa, covered);

    uint32_t class_number = class_at(search, pass->position);
    State *next = pass->state->next[class_number];
    if (next->flags & STATE_UNBUILT) {
        if (!(next = dfa_build(pass->dfa, pass->state, class_number, &building))) {
            search->stop = DFA_GAVE_UP;
            return false;
        }
        search->building += building; /* it brings the checkpoint nearer, but does not count as work */
        search->fuel -= building;
        search->horizon -= building;
    }
    pass->state = next;
    pass->matched = next->flags & STATE_MATCHED ? pass->position : pass->matched;
    pass->position += direction;
    return spend(search, 1 + STEPS_FOR_CHARACTERS(covered));
}

static bool begin_pass(Search *search, Pass *pass, bool backward, Index position)
{
    Dfa **dfa = backward ? &search->dfas->backward : &search->dfas->forward;
    if (!*dfa)
        *dfa = dfa_new(search->dfas->automaton, backward, search->plan->switches->dfa_cache_bytes);
    State *state = *dfa ? dfa_start(*dfa, class_at(search, backward ? position + 1 : position - 1)) : NULL;
    *pass = (Pass){*dfa, state, position, UNBOUNDED};
    search->stop = DFA_GAVE_UP;
    return state && spend(search, STEPS_FOR_A_PASS);
}

/* Where the leftmost match from `start` on ends. If the DFA falls idle beyond the prefilter's window, it
   moves `start` there instead. */
static Outcome find_end(Search *search, Index *end)
{
    Pass pass;
    if (!begin_pass(search, &pass, false, search->start))
        return STOPPED;
    while (pass.position <= search->text.end && !(pass.state->flags & STATE_DEAD)) {
        bool in_window = pass.position <= search->window_end;
        if (pass.state->flags & STATE_IDLE) {
            search->start = pass.position;
            if (!in_window || search->review_due)
                return NOT_FOUND;
        }
        /* The last character is left to `advance`, which knows a final newline. */
        Index limit = LESSER(search->text.end - 1, pass.position + STRETCH);
        uint32_t stops = in_window && !search->review_due ? 0 : STATE_IDLE;
        if (!advance(search, &pass, in_window ? LESSER(limit, search->window_end) : limit, 1, stops))
            return STOPPED;
    }
    *end = pass.matched;
    if (pass.matched != UNBOUNDED)
        return FOUND;
    search->start = search->text.end + 1;
    return NOT_FOUND;
}

/* Moves `start` on to the farthest place from which the NFA reaches `end`. */
static bool find_start(Search *search, Index end)
{
    Pass pass;
    if (!begin_pass(search, &pass, true, end - 1))
        return false;
    while (pass.position >= search->start - 1 && !(pass.state->flags & STATE_DEAD)) {
        Index limit = GREATER(search->start - 1, pass.position - STRETCH);
        if (!advance(search, &pass, pass.position == search->text.end - 1 ? pass.position : limit, -1, 0))
            return false;
    }
    /* There is always a match, unless another thread is writing to the buffer. */
    search->start = pass.matched == UNBOUNDED ? search->start : pass.matched + 1;
    return true;
}

Outcome find_by_dfa(Search *search)
{
    bool exact = search->dfas->automaton->exact;
    Index *span = search->space->registers + SPANS, end;
    while (!search->review_due) {
        Outcome outcome = FOUND;
        if (search->start > LESSER(search->window_end, search->last_start))
            outcome = open_window(search);
        if (outcome != FOUND)
            return outcome;
        if (search->start > search->window_end || (outcome = find_end(search, &end)) == NOT_FOUND)
            continue;
        if (outcome == STOPPED || (!(exact && search->goal == ENDS_ONLY) && !find_start(search, end)))
            return STOPPED;
        if (exact && (search->program->groups == 0 || search->goal == ENDS_ONLY)) {
            span[0] = search->start;
            span[1] = end;
            return FOUND;
        }
        if ((outcome = attempt_for_width[search->text.width](search)) != NOT_FOUND)
            return outcome;
        search->start++;
    }
    return stop_for(search, REVIEW_DUE);
}
