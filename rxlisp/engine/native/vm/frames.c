/* Frames: the registers as they were at a `call`, or at each pass of a `ruby` loop.

   Register FRAME_COUNT says how many are in use, so backtracking frees them with no further ado. */
#include "vm/steps.h"

typedef struct {
    Index address, position, group;
    Index context; /* the memo's number for the state of the call */
    Index registers[];
} Frame;

static Index frame_size(const Search *search)
{
    return sizeof(Frame) / sizeof(Index) + search->program->register_count;
}

/* NULL if there is no such frame below number `limit`. */
static Frame *frame_at(const Search *search, Index number, Index limit)
{
    return number >= 0 && number < limit ? (Frame *)(search->space->frames + number * frame_size(search))
                                         : NULL;
}

static Frame *latest_frame(const Search *search, Index chain)
{
    const Index *registers = search->space->registers;
    return frame_at(search, registers[chain], registers[FRAME_COUNT]);
}

static Frame *earlier_frame(Search *search, const Frame *frame, Index chain)
{
    search->fuel--;
    return frame_at(search, frame->registers[chain], frame->registers[FRAME_COUNT]);
}

int32_t context_here(Search *search, const Cursor *cursor)
{
    const Frame *frame = latest_frame(search, FRAME);
    Index callers = !frame ? UNSET
                    : frame->context == NO_CONTEXT
                        ? NO_CONTEXT
                        : 2 * frame->context + (frame->position == cursor->position);
    return memo_context(search->memo, search->program, cursor->instruction, search->space->registers,
                        cursor->position, callers);
}

static Outcome open_frame(Search *search, const Cursor *cursor, Index chain, Index group, Index context)
{
    Workspace *space = search->space;
    Index number = space->registers[FRAME_COUNT], register_count = search->program->register_count;
    if (!RESERVE(space->frames, space->frame_capacity, (number + 1) * frame_size(search)))
        return stop_for(search, NO_MEMORY);
    Frame *frame = frame_at(search, number, number + 1);
    frame->address = cursor->instruction - search->program->code;
    frame->position = cursor->position;
    frame->group = group;
    frame->context = context;
    memcpy(frame->registers, space->registers, register_count * sizeof(Index));
    bool opened = write_register(search, FRAME_COUNT, number + 1) && write_register(search, chain, number);
    return opened && spend(search, 1 + register_count / 8) ? FOUND : STOPPED;
}

Outcome step_call(Search *search, Cursor *cursor)
{
    const Operand *operands = cursor->instruction->operands;
    for (Frame *frame = latest_frame(search, FRAME); frame; frame = earlier_frame(search, frame, FRAME)) {
        if (frame->position == cursor->position && frame->group == operands[1].number)
            return NOT_FOUND;
        if (frame->position != cursor->position && !search->program->calls_behind)
            break;
    }
    int32_t context = search->stage == WITH_MEMO ? context_here(search, cursor) : NO_CONTEXT;
    if (context == CONTEXT_OUT_OF_MEMORY)
        return stop_for(search, NO_MEMORY);
    Outcome outcome = open_frame(search, cursor, FRAME, operands[1].number, context);
    cursor->instruction = operands[0].target;
    return outcome;
}

Outcome step_return(Search *search, Cursor *cursor)
{
    const Frame *frame = latest_frame(search, FRAME);
    for (Index number = 0; number < search->program->register_count; number++) {
        /* The second is where `keep` writes. */
        bool lasts = number == FRAME_COUNT || number == SPANS || number == search->program->history;
        if (!lasts && search->space->registers[number] != frame->registers[number] &&
            !write_register(search, number, frame->registers[number]))
            return STOPPED;
    }
    cursor->instruction = search->program->code + frame->address + 1;
    return spend(search, 1 + search->program->register_count / 8) ? FOUND : STOPPED;
}

Outcome step_if_recursing(Search *search, Cursor *cursor)
{
    const Operand *operands = cursor->instruction++->operands;
    const Frame *frame = latest_frame(search, FRAME);
    if (frame && (operands[0].number == -1 || operands[0].number == frame->group))
        cursor->instruction = operands[1].target;
    return spend(search, 1) ? FOUND : STOPPED;
}

Outcome step_if_seen(Search *search, Cursor *cursor)
{
    const Operand *operands = cursor->instruction->operands;
    Index history = operands[0].number, first = SPANS + 2;
    size_t size = (search->program->kept - first) * sizeof(Index);
    Frame *frame = latest_frame(search, history);
    for (; frame && frame->position == cursor->position; frame = earlier_frame(search, frame, history)) {
        if (memcmp(frame->registers + first, search->space->registers + first, size) == 0) {
            cursor->instruction = operands[1].target;
            return spend(search, 1) ? FOUND : STOPPED;
        }
    }
    Outcome outcome = open_frame(search, cursor, history, UNSET, NO_CONTEXT);
    cursor->instruction++;
    return outcome;
}

Outcome step_not_stale(Search *search, Cursor *cursor)
{
    const Frame *frame = latest_frame(search, cursor->instruction++->operands[0].number);
    if (!frame || frame->position != cursor->position)
        return FOUND;
    Outcome outcome = FOUND;
    for (Index start = SPANS + 2; start <= SPANS + 2 * search->program->groups; start += 2) {
        const Index *old = frame->registers + start, *now = search->space->registers + start;
        if (old[0] == now[0] && old[1] == now[1])
            continue;
        if (old[0] == UNSET || old[0] != old[1])
            return FOUND;
        outcome = NOT_FOUND;
    }
    return outcome;
}
