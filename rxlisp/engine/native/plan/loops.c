/* The code of a repeat. compile/loops.py writes the same, without the shortcuts. */
#include "plan/assembler.h"

#define MOST_SPELLED_OUT 4 /* so few characters are tested sooner than a scan can start */

/* In a memo program an unbounded scan from each position would be quadratic, and no memo point would see it.
 */
static bool may_scan(Context context, const Node *loop, bool with_memo)
{
    return !context.backward && is_one_character(loop->children[0]) &&
           !(with_memo && loop->loop.max == UNBOUNDED);
}

/* Whether a node that is the whole body of an atomic group leaves no waypoint, and so needs no scope. */
bool is_single_run(const Assembler *assembler, const Node *node, Context context)
{
    return takes_shortcuts(assembler, context) && node->kind == NODE_LOOP && node->loop.greedy &&
           may_scan(context, node, assembler->with_memo);
}

/* A loop over one set. No iteration can be empty, so all the loop rules agree. */
static void compile_run(Assembler *assembler, const Node *loop, Context context)
{
    Planner *planner = assembler->planner;
    const CharSet *chars = set_of_node(planner, loop->children[0]), *skip = NULL;
    bool takes_all = loop->loop.min == loop->loop.max;
    if (takes_all && loop->loop.min <= MOST_SPELLED_OUT && takes_shortcuts(assembler, context)) {
        for (Index i = 0; i < loop->loop.min; i++)
            EMIT(assembler, set, {.set = chars});
        return;
    }
    if (!takes_all && takes_shortcuts(assembler, context)) {
        /* A run that stops early stops before one of its own characters, which must be able to follow. */
        Mask own = keys_touching(planner->alphabet, chars);
        takes_all = (context.is_last && loop->loop.greedy) ||
                    mask_is_empty(mask_intersection(&own, context.following));
        Mask skipped = mask_difference(loop->loop.greedy ? planner->all : &own, context.following);
        if (!takes_all && !mask_is_empty(mask_intersection(&own, &skipped)))
            skip = set_within(planner, skipped);
    }
    if (!takes_all)
        emit_memo_point(assembler, context);
    Opcode opcode = takes_all ? OP_run_all : loop->loop.greedy ? OP_run : OP_run_lazy;
    emit(assembler,
         (Instruction){opcode, {{.set = chars}, {loop->loop.min}, {loop->loop.max}, {.set = skip}}});
}

static void compile_body(Assembler *assembler, const Node *loop, Context context)
{
    Planner *planner = assembler->planner;
    Node *body = loop->children[0];
    if (loop->loop.rule == JS_RULE && body->has_captures) {
        Nodes inside = list_nodes(planner->scratch, planner->scratch, body);
        for (Node **each = inside.items; each < inside.items + inside.count; each++)
            for (Index side = 0; side < 2 && (*each)->kind == NODE_CAPTURE; side++)
                EMIT(assembler, store, {start_of((*each)->capture.group) + side}, {UNSET});
    }
    if (loop->loop.max != 1 && !context.backward)
        context.following = either(planner, context.following, planner->firsts[body->number].takes);
    context.is_last &= loop->loop.max == 1 && body->shortest > 0;
    context.is_whole = false;
    emit_later(assembler, body, context);
}

/* The choice between another iteration and what follows the loop. */
static void emit_loop_split(Assembler *assembler, const Node *loop, Context context, Line *again,
                            Line *onward)
{
    Planner *planner = assembler->planner;
    /* From here a greedy loop can always be left, which ends its atomic group: no earlier waypoint is of use.
       The memo needs to see them when the group ends. */
    if (context.is_whole && loop->loop.greedy && loop->loop.max > 1 && planner->switches->shortcuts &&
        !assembler->with_memo)
        EMIT(assembler, commit, {0});
    emit_memo_point(assembler, context);
    const Mask *inside =
        context.backward ? NULL : first_before(planner, loop->children[0], context.following);
    if (loop->loop.greedy)
        emit_split(assembler, context, (Line *[]){again, onward},
                   (const Mask *[]){inside, context.following});
    else
        emit_split(assembler, context, (Line *[]){onward, again},
                   (const Mask *[]){context.following, inside});
}

static void compile_optional(Assembler *assembler, const Node *loop, Context context)
{
    Line *body = new_label(assembler), *onward = new_label(assembler);
    emit_loop_split(assembler, loop, context, body, onward);
    place(assembler, body);
    compile_body(assembler, loop, context);
    place(assembler, onward);
}

static void compile_simple_loop(Assembler *assembler, const Node *loop, Context context)
{
    Line *body = new_label(assembler), *choice = new_label(assembler), *onward = new_label(assembler);
    if (loop->loop.min == 0)
        EMIT(assembler, jump, {.label = choice});
    place(assembler, body);
    compile_body(assembler, loop, context);
    place(assembler, choice);
    emit_loop_split(assembler, loop, context, body, onward);
    place(assembler, onward);
}

typedef enum { GO_ON, EXIT, REFUSE, CONSULT_HISTORY } AfterEmpty;

static AfterEmpty after_empty_iteration(const Node *loop)
{
    const Node *body = loop->children[0];
    LoopRule rule = loop->loop.rule;
    if (body->shortest || (loop->loop.min == loop->loop.max && rule != JAVA_RULE && rule != ONIGMO_RULE) ||
        ((rule == PCRE_RULE || rule == GO_RULE) && loop->loop.max != UNBOUNDED))
        return GO_ON;
    if (rule == ONIGMO_RULE || (rule == RUBY_RULE && body->has_captures))
        return CONSULT_HISTORY;
    return rule == JS_RULE || rule == GO_RULE ? REFUSE : EXIT;
}

static Index register_holding(Assembler *assembler, Index value)
{
    Index number = fresh_register(assembler);
    EMIT(assembler, store, {number}, {value});
    return number;
}

static void consult_history(Assembler *assembler, LoopRule rule, Index history, Line *onward)
{
    if (rule == ONIGMO_RULE)
        EMIT(assembler, not_stale, {history});
    EMIT(assembler, if_seen, {history}, {.label = onward});
}

/* A loop that counts its iterations, or watches for empty ones, or both. Counts are never unrolled. */
static void compile_checked_loop(Assembler *assembler, const Node *loop, Context context)
{
    Index min = loop->loop.min, max = loop->loop.max;
    AfterEmpty check = after_empty_iteration(loop);
    bool counts = min || max != UNBOUNDED, notes_start = check == EXIT || check == REFUSE;
    Index counter = counts ? register_holding(assembler, 0) : 0;
    Index watch = check != GO_ON ? register_holding(assembler, UNSET) : 0;
    LoopRule rule = loop->loop.rule;
    Index first = notes_start && rule == GO_RULE ? register_holding(assembler, UNSET) : watch;
    Line *head = new_label(assembler), *optional = new_label(assembler), *required = new_label(assembler),
         *body = new_label(assembler), *onward = new_label(assembler);
    place(assembler, head);
    if (check == REFUSE)
        EMIT(assembler, if_at, {watch}, {.label = assembler->fail});
    if (check == EXIT || first != watch)
        EMIT(assembler, if_at, {first}, {.label = onward});
    bool checks_required = rule == ONIGMO_RULE && max != UNBOUNDED;
    if (check == CONSULT_HISTORY && checks_required)
        consult_history(assembler, rule, watch, onward);
    if (counts)
        EMIT(assembler, count, {counter}, {min}, {max}, {.label = required}, {.label = onward});
    if (check == CONSULT_HISTORY && !checks_required)
        consult_history(assembler, rule, watch, onward);
    emit_loop_split(assembler, loop, context, optional, onward);
    place(assembler, optional);
    if (notes_start)
        EMIT(assembler, save, {watch});
    if (counts && max == UNBOUNDED) /* the counter stops at `min`, so that memo keys stay few */
        EMIT(assembler, jump, {.label = body});
    place(assembler, required);
    if (counts)
        EMIT(assembler, increment, {counter});
    if (counts && notes_start && (rule == PCRE_RULE || rule == GO_RULE || rule == JAVA_RULE)) {
        if (rule != JAVA_RULE) /* which watches each required one, and not just the last */
            EMIT(assembler, count, {counter}, {min}, {UNBOUNDED}, {.label = body},
                 {.label = assembler->fail});
        EMIT(assembler, save, {first});
    }
    place(assembler, body);
    compile_body(assembler, loop, context);
    EMIT(assembler, jump, {.label = head});
    place(assembler, onward);
}

void compile_loop(Assembler *assembler, const Node *node, Context context)
{
    Node loop = *node;
    bool nullable = loop.children[0]->shortest == 0;
    if (loop.loop.max == 0)
        return;
    if (may_scan(context, &loop, assembler->with_memo)) {
        compile_run(assembler, &loop, context);
        return;
    }
    if (loop.loop.min && may_scan(context, &loop, false)) {
        const CharSet *chars = set_of_node(assembler->planner, loop.children[0]);
        EMIT(assembler, run_all, {.set = chars}, {loop.loop.min}, {loop.loop.min});
        loop.loop.min = 0;
    }
    if (loop.loop.min == 1 && loop.loop.max == 1)
        compile_body(assembler, &loop, context);
    else if (loop.loop.max == 1 && !(nullable && loop.loop.rule == JS_RULE))
        compile_optional(assembler, &loop, context);
    else if (loop.loop.max == UNBOUNDED && loop.loop.min <= 1 && !nullable)
        compile_simple_loop(assembler, &loop, context);
    else
        compile_checked_loop(assembler, &loop, context);
}
