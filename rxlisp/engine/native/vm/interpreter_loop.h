/* The interpreter's loop, included by interpreter.c once for each WIDTH. */

static Outcome ATTEMPT(Search *search)
{
    DISPATCH_TABLE;
    const Instruction *const code = search->program->code, *pc = code + ENTRY;
    const void *const data = search->text.data;
    const Index end = search->text.end;
    Index *const registers = search->space->registers;
    Index position = search->start, bound;
    Waypoint *top = search->space->stack, *limit = top + search->space->stack_capacity;

    *top++ = (Waypoint){BOTTOM, 0, 0};
    registers[SPANS] = position;
    if (UNLIKELY(search->stage == WITH_MEMO)) {
        if (memo_is_full(search->memo))
            memo_clear(search->memo);
        search->memo->floor = search->program->steps_back ? 0 : position;
    }
    GO_TO(pc);

do_match:
    if ((search->goal == WHOLE_TEXT && position != end) || (search->not_empty && position == search->from))
        goto do_fail;
    registers[SPANS + 1] = position;
    return FOUND;

do_fail:
    for (;;) {
        PAY(spend(search, 1));
        const Waypoint *entry = --top;
        switch (entry->kind % KINDS) {
        case BOTTOM: return NOT_FOUND;
        case CLOSED:
            registers[LAST_CLOSED] = (Index)(entry->kind / KINDS) - 1;
            registers[entry->at] = entry->value;
            break;
        case UNDO: registers[entry->at] = entry->value; break;
        case MEMO:
            if (!memo_note_failure(search->memo, entry->at, entry->value))
                return stop_for(search, NO_MEMORY);
            break;
        case RUN:
            pc = AT_OFFSET(code, entry->at);
            position = entry->value - 1;
            bound = (--top)->value;
            goto give_back;
        case LAZY_RUN:
            pc = AT_OFFSET(code, entry->at);
            position = entry->value;
            bound = (--top)->value;
            if (HAS(SET(0), position++))
                goto take_more;
            break;
        case HOST: pc = AT_OFFSET(code, entry->at); DELEGATE(next_host_end(search, &cursor, entry->value));
        default:
            pc = AT_OFFSET(code, entry->at);
            position = entry->value;
            DISPATCH();
        }
    }

    /* Consuming text */

do_char:
    NEXT_IF(position < end && (Index)CHAR(position++) == NUMBER(0));

do_text : {
    const uint32_t *chars = pc->operands[0].chars;
    if (end - position < NUMBER(1))
        goto do_fail;
    for (Index i = 0; i < NUMBER(1); i++)
        if (CHAR(position++) != chars[i])
            goto do_fail;
    NEXT();
}

do_set:
    NEXT_IF(position < end && HAS(SET(0), position++));

do_set_back:
    NEXT_IF(position > 0 && HAS(SET(0), --position));

do_step_back:
    NEXT_IF((position -= NUMBER(0)) >= 0);

do_run_all:
    bound = position + NUMBER(1);
    SCAN_OVER(SET(0), LESSER(end, position + NUMBER(2)));
    NEXT_IF(position >= bound);

do_run:
    bound = position + NUMBER(1);
    SCAN_OVER(SET(0), LESSER(end, position + NUMBER(2)));
    if (position < bound)
        goto do_fail;
give_back:
    if (position > bound && SET(3) && NEXT_IN(SET(3)))
        PAY((position = span_back(search, SET(3), bound + 1, position) - 1) >= 0);
    LEAVE_RUN_WAYPOINT(RUN);
    NEXT();

do_run_lazy : {
    Index required = position + NUMBER(1);
    bound = LESSER(end, position + NUMBER(2));
    SCAN_OVER(SET(0), LESSER(end, required));
    if (position < required)
        goto do_fail;
}
take_more:
    if (SET(3))
        SCAN_OVER(SET(3), bound);
    LEAVE_RUN_WAYPOINT(LAZY_RUN);
    NEXT();

    /* Looking at the position */

do_start:
    NEXT_IF(position == 0);

do_end:
    NEXT_IF(position == end);

do_soft_end:
    NEXT_IF(position == end || (position == end - 1 && CHAR(position) == '\n'));

do_peek:
    NEXT_IF(NEXT_IN(SET(0)) == NUMBER(1));

do_peek_back:
    NEXT_IF(LAST_IN(SET(0)) == NUMBER(1));

do_boundary:
    NEXT_IF((LAST_IN(SET(0)) != NEXT_IN(SET(0))) == NUMBER(1) && (end > 0 || PY_VERSION_HEX >= 0x030E0000));

do_search_start:
do_at:
    NEXT_IF(position == registers[NUMBER(0)]);

    /* Choosing */

do_jump:
    GO_TO(TARGET(0));

do_choose:
    if (position < end) {
        uint32_t next = KEY(position);
        if (!mask_has(pc->operands[2].mask, next)) {
            if (!mask_has(pc->operands[3].mask, next))
                goto do_fail;
            GO_TO(TARGET(1));
        }
        if (!mask_has(pc->operands[3].mask, next))
            GO_TO(TARGET(0));
    }
do_split:
    PUSH(CHOICE, OFFSET_OF(code, TARGET(1)), position);
    GO_TO(TARGET(0));

do_dispatch : {
    const Dispatch *table = pc->operands[0].dispatch;
    const uint32_t *first = table->lists + (position == end ? EVERY_WAY : table->list_of_key[KEY(position)]);
    if (*first == FAIL)
        goto do_fail;
    const uint32_t *last = first;
    while (last[1] != FAIL)
        last++;
    MAKE_ROOM(last - first);
    for (; last > first; last--)
        *top++ = (Waypoint){CHOICE, (int32_t)(*last * sizeof(Instruction)), position};
    GO_TO(code + *first);
}

do_count:
    if (registers[NUMBER(0)] < NUMBER(1))
        GO_TO(TARGET(3));
    if (registers[NUMBER(0)] >= NUMBER(2))
        GO_TO(TARGET(4));
    NEXT();

do_if_at:
    if (registers[NUMBER(0)] == position)
        GO_TO(TARGET(1));
    NEXT();

do_if_set:
    if (registers[NUMBER(0)] != UNSET)
        GO_TO(TARGET(1));
    NEXT();

do_enter:
    PUSH(SCOPE, OFFSET_OF(code, TARGET(1)), position);
    NEXT();

    /* Registers */

do_save:
    WRITE(NUMBER(0), position);
    NEXT();

do_close:
    PUSH(CLOSED + KINDS * (uint32_t)(registers[LAST_CLOSED] + 1), NUMBER(0), registers[NUMBER(0)]);
    registers[NUMBER(0)] = position;
    registers[LAST_CLOSED] = NUMBER(1);
    NEXT();

do_copy:
    WRITE(NUMBER(0), registers[NUMBER(1)]);
    NEXT();

do_store:
    WRITE(NUMBER(0), NUMBER(1));
    NEXT();

do_increment:
    WRITE(NUMBER(0), registers[NUMBER(0)] + 1);
    NEXT();

    /* The longer steps */

do_leave:
    DELEGATE(step_leave(search, &cursor));
do_commit:
    DELEGATE(step_commit(search, &cursor));
do_memo:
    DELEGATE(step_memo(search, &cursor));
do_call:
    DELEGATE(step_call(search, &cursor));
do_return:
    DELEGATE(step_return(search, &cursor));
do_if_recursing:
    DELEGATE(step_if_recursing(search, &cursor));
do_if_seen:
    DELEGATE(step_if_seen(search, &cursor));
do_not_stale:
    DELEGATE(step_not_stale(search, &cursor));
do_log:
    DELEGATE(step_log(search, &cursor));
do_expect:
    DELEGATE(step_expect(search, &cursor));
do_backref : { /* most fail at once, which needs no call where case matters and the match runs forward */
    const Index *span = registers + NUMBER(0);
    if (!pc->operands[1].table && !NUMBER(3) && 0 <= span[0] && span[0] < span[1] && span[1] <= end &&
        (position == end || CHAR(position) != CHAR(span[0])))
        goto do_fail;
}
    DELEGATE(step_backref(search, &cursor));
do_balanced:
    DELEGATE(step_balanced(search, &cursor));
do_host_class:
    DELEGATE(step_host_class(search, &cursor));
do_host_matcher:
    DELEGATE(step_host_matcher(search, &cursor));
}

#undef WIDTH
#undef ATTEMPT
