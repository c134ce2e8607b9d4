/* Tree to program. It is the program of compile/compiler.py, with shortcuts and perhaps memo points. */
#include "plan/assembler.h"

#define FEWEST_TO_DISPATCH 3

typedef struct {
    Assembler assembler;
    Line **subroutines; /* four for each group: forward or backward, and looking or not */
    const Node **groups;
    LIST(Index) hushes; /* a register for each depth of HUSHED */
    Line *end;          /* the last line */
} Compiler;

static void compile_text(Assembler *assembler, const Node *node, Context context)
{
    const uint32_t *chars = node->text.chars;
    Index length = node->text.length;
    assembler->weight += length;
    if (context.backward) {
        for (Index i = length - 1; i >= 0; i--) {
            Node one = {.kind = NODE_TEXT, .text = {chars + i, 1}};
            EMIT(assembler, set_back, {.set = set_of_node(assembler->planner, &one)});
        }
    } else if (length == 1) {
        EMIT(assembler, char, {chars[0]});
    } else if (length) {
        EMIT(assembler, text, {.chars = chars}, {length});
    }
}

/* Whether the last character that a node takes is sure to be in the set. */
static bool ends_in(Planner *planner, const Node *node, const CharSet *set)
{
    while ((node->kind == NODE_CAPTURE || node->kind == NODE_SEQ) && node->count)
        node = node->children[node->count - 1];
    if (node->kind != NODE_LOOP || !node->loop.min || !is_one_character(node->children[0]))
        return false;
    Mask last = keys_of_node(planner, node->children[0]);
    return mask_is_empty(mask_intersection(&last, keys_outside(planner, set)));
}

static void compile_seq(Assembler *assembler, const Node *node, Context context)
{
    Planner *planner = assembler->planner;
    Line *before = assembler->cursor;
    for (Index done = 0; done < node->count; done++) {
        Index i = context.backward ? done : node->count - 1 - done;
        const Node *item = node->children[i],
                   *later = done && !context.backward ? node->children[i + 1] : NULL;
        if (later && later->kind == NODE_BOUNDARY && later->look.wanted &&
            ends_in(planner, item, later->look.set))
            context.following = both(planner, context.following, keys_outside(planner, later->look.set));
        assembler->cursor = before; /* the last to run is written first */
        emit_later(assembler, item, context);
        context.following = first_before(planner, item, context.following);
        context.is_last = false;
    }
}

static void compile_alt(Assembler *assembler, const Node *node, Context context)
{
    Planner *planner = assembler->planner;
    Index count = node->count;
    if (count == 0) {
        EMIT(assembler, fail, {0});
        return;
    }
    Line **ways = NEW_ARRAY(planner->scratch, Line *, count), *end = new_label(assembler);
    const Mask **firsts = NEW_ARRAY(planner->scratch, const Mask *, count);
    for (Index i = 0; i < count; i++) {
        ways[i] = new_label(assembler);
        firsts[i] = first_before(planner, node->children[i], context.following);
    }
    emit_memo_point(assembler, context);
    bool dispatched = count >= FEWEST_TO_DISPATCH && takes_shortcuts(assembler, context) &&
                      emit_dispatch(assembler, ways, firsts, count);
    for (Index i = 0; i < count; i++) {
        bool is_last = i == count - 1;
        Line *others = new_label(assembler);
        if (!dispatched && !is_last)
            emit_split(assembler, context, (Line *[]){ways[i], others},
                       (const Mask *[]){firsts[i], i == count - 2 ? firsts[i + 1] : planner->all});
        place(assembler, ways[i]);
        emit_later(assembler, node->children[i], context);
        if (!is_last)
            EMIT(assembler, jump, {.label = end});
        place(assembler, others);
    }
    place(assembler, end);
}

static void compile_position(Assembler *assembler, const Node *node)
{
    const Tree *tree = assembler->planner->tree;
    if (node->look.test == OP_search_start)
        EMIT(assembler, search_start, {tree->began}, {tree->reach});
    else
        emit(assembler, (Instruction){.opcode = node->look.test});
}

static void compile_capture(Assembler *assembler, const Node *node, Context context)
{
    Index group = node->capture.group;
    Index opens = start_of(group) + context.backward, closes = start_of(group) + !context.backward;
    /* One that is read must keep its old span until it closes. */
    Index held = node->capture.is_read ? fresh_register(assembler) : opens;
    EMIT(assembler, save, {held});
    emit_later(assembler, node->children[0], context);
    if (held != opens)
        EMIT(assembler, copy, {opens}, {held});
    EMIT(assembler, close, {closes}, {group});
    for (Index i = 0; node->capture.latest && i < node->capture.latest->length; i++)
        EMIT(assembler, store, {node->capture.latest->items[i]}, {group});
}

static void compile_backreference(Assembler *assembler, const Node *node, Context context)
{
    const Table *groups = node->reference.groups;
    Line *end = new_label(assembler);
    for (Index i = 0; i < groups->length; i++) {
        Index group = groups->items[i];
        bool is_last = i == groups->length - 1;
        Line *later = new_label(assembler);
        if (!is_last)
            EMIT(assembler, count, {node->reference.latest}, {0}, {group + 1}, {.label = assembler->fail},
                 {.label = later});
        EMIT(assembler, backref, {start_of(group)}, {.table = node->reference.fold},
             {node->reference.lenient}, {context.backward});
        if (!is_last)
            EMIT(assembler, jump, {.label = end});
        place(assembler, later);
    }
    place(assembler, end);
}

/* The scope of an atomic group or a lookaround. It goes to `failed` if its body cannot match. */
static void compile_scope(Assembler *assembler, const Node *node, Context outer, Line *failed)
{
    bool is_atomic = node->kind == NODE_ATOMIC;
    Line *leave = new_label(assembler);
    Context context = {
        /* A scope commits to its first match whatever follows, so what follows must not steer it. */
        .following = assembler->planner->all,
        /* A return puts back captures from before the state, which a remembered success could not repeat. */
        .leave = assembler->with_memo && !node->has_calls ? leave : NULL,
        .backward = is_atomic ? outer.backward : node->look.backward,
        .is_last = true,
        .is_whole = is_atomic,
        .looking = outer.looking || !is_atomic,
        .hushes = outer.hushes,
    };
    if (is_atomic && is_single_run(assembler, node->children[0], context)) {
        emit_later(assembler, node->children[0], context);
        return;
    }
    assembler->steps_back |= context.backward;
    assembler->calls_behind |= context.backward && node->has_calls;
    EMIT(assembler, enter, {.label = leave}, {.label = failed});
    emit_later(assembler, node->children[0], context);
    place(assembler, leave);
    EMIT(assembler, leave, {!is_atomic}, {context.leave != NULL});
}

static void compile_lookaround(Assembler *assembler, const Node *node, Context context)
{
    if (node->look.wanted) {
        compile_scope(assembler, node, context, assembler->fail);
        return;
    }
    Line *onward = new_label(assembler);
    compile_scope(assembler, node, context, onward);
    EMIT(assembler, fail, {0});
    place(assembler, onward);
}

static void compile_forward_lookbehind(Assembler *assembler, const Node *node, Context context)
{
    Planner *planner = assembler->planner;
    assembler->steps_back = true;
    assembler->calls_behind |= node->has_calls;
    context.backward = false;
    if (node->loop.min == node->loop.max) {
        EMIT(assembler, step_back, {node->loop.min});
        emit_later(assembler, node->children[0], context);
        return;
    }
    Node *steps = new_node(planner->scratch, NODE_LOOP, 1), *any = new_node(planner->scratch, NODE_ONE_OF, 0);
    any->look.set = set_of_keys(planner->arena, planner->scratch, planner->alphabet, planner->all, ROUND_UP);
    any->shortest = 1;
    steps->children[0] = any;
    steps->loop = node->loop;
    Index here = fresh_register(assembler);
    EMIT(assembler, save, {here});
    emit_later(assembler, steps,
               (Context){.following = planner->all, .leave = context.leave, .backward = true});
    context.is_last = false;
    emit_later(assembler, node->children[0], context);
    EMIT(assembler, at, {here});
}

static void compile_conditional(Assembler *assembler, const Node *node, Context context)
{
    const Node *test = node->children[0];
    Line *second = new_label(assembler), *end = new_label(assembler);
    bool yes_first = test->kind == NODE_LOOKAROUND && test->look.wanted;
    if (test->kind == NODE_LOOKAROUND) {
        compile_scope(assembler, test, context, second);
    } else {
        const Table *groups = test->reference.groups;
        if (test->kind == NODE_RECURSING && groups->length == 0)
            EMIT(assembler, if_recursing, {-1}, {.label = second});
        for (Index i = 0; i < groups->length; i++)
            if (test->kind == NODE_RECURSING)
                EMIT(assembler, if_recursing, {groups->items[i]}, {.label = second});
            else
                EMIT(assembler, if_set, {start_of(groups->items[i])}, {.label = second});
    }
    emit_later(assembler, node->children[yes_first ? 1 : 2], context);
    EMIT(assembler, jump, {.label = end});
    place(assembler, second);
    emit_later(assembler, node->children[yes_first ? 2 : 1], context);
    place(assembler, end);
}

static Context outermost(Assembler *assembler)
{
    return (Context){.following = assembler->planner->all,
                     .leave = assembler->with_memo ? assembler->fail : NULL};
}

/* Each group that is called gets a second copy of its code, for each setting that it runs in. */
static void compile_call(Compiler *compiler, const Node *node, Context outer)
{
    Assembler *assembler = &compiler->assembler;
    Index group = node->capture.group;
    bool looking = outer.looking && assembler->planner->tree->expectations;
    Line **subroutine = compiler->subroutines + 4 * group + 2 * looking + outer.backward,
         *cursor = assembler->cursor;
    if (!compiler->groups[group]) {
        EMIT(assembler, fail, {0});
        return;
    }
    if (!*subroutine) {
        Context context = outermost(assembler);
        context.backward = outer.backward;
        context.looking = looking;
        assembler->cursor = compiler->end;
        place(assembler, *subroutine = new_label(assembler));
        emit_later(assembler, compiler->groups[group], context);
        compiler->end = EMIT(assembler, return, {0});
        assembler->cursor = cursor;
    }
    EMIT(assembler, call, {.label = *subroutine}, {group});
}

/* Only the innermost matters: once it has taken a character, so have all around it. */
static void compile_hushed(Compiler *compiler, const Node *node, Context context)
{
    Assembler *assembler = &compiler->assembler;
    if (context.hushes == compiler->hushes.count)
        APPEND(assembler->planner->scratch, compiler->hushes, fresh_register(assembler));
    EMIT(assembler, save, {compiler->hushes.items[context.hushes]});
    context.hushes++;
    emit_later(assembler, node->children[0], context);
}

static void compile_node(Compiler *compiler, const Node *node, Context context)
{
    Assembler *assembler = &compiler->assembler;
    context.is_whole &= node->kind == NODE_LOOP || node->kind == NODE_CAPTURE;
    switch (node->kind) {
    case NODE_TEXT: compile_text(assembler, node, context); break;
    case NODE_ONE_OF:
        emit(assembler, (Instruction){context.backward ? OP_set_back : OP_set, {{.set = node->look.set}}});
        break;
    case NODE_SEQ: compile_seq(assembler, node, context); break;
    case NODE_ALT: compile_alt(assembler, node, context); break;
    case NODE_LOOP: compile_loop(assembler, node, context); break;
    case NODE_CAPTURE: compile_capture(assembler, node, context); break;
    case NODE_POSITION: compile_position(assembler, node); break;
    case NODE_BOUNDARY:
    case NODE_CHAR_LOOKAROUND:
        emit(assembler, (Instruction){node->look.test, {{.set = node->look.set}, {node->look.wanted}}});
        break;
    case NODE_LOOKAROUND: compile_lookaround(assembler, node, context); break;
    case NODE_FORWARD_LOOKBEHIND: compile_forward_lookbehind(assembler, node, context); break;
    case NODE_ATOMIC: compile_scope(assembler, node, context, assembler->fail); break;
    case NODE_BACKREFERENCE: compile_backreference(assembler, node, context); break;
    case NODE_IF: compile_conditional(assembler, node, context); break;
    case NODE_RECURSE: compile_call(compiler, node, context); break;
    case NODE_KEEP: EMIT(assembler, save, {start_of(0)}); break;
    case NODE_BALANCED: {
        Index ends[] = {node->balanced.open, node->balanced.close};
        EMIT(assembler, balanced, {ends[context.backward]}, {ends[!context.backward]}, {context.backward});
        break;
    }
    case NODE_PREDICATE: EMIT(assembler, host_class, {.host = node->host}, {context.backward}); break;
    case NODE_HOST_MATCHER:
        emit_memo_point(assembler, context);
        EMIT(assembler, host_matcher, {.host = node->host});
        break;
    case NODE_LOGGED:
        EMIT(assembler, log, {node->tag});
        emit_later(assembler, node->children[0], context);
        EMIT(assembler, log, {node->tag + 1});
        break;
    case NODE_EXPECT:
        if (!context.looking)
            EMIT(assembler, expect, {node->tag},
                 {context.hushes ? compiler->hushes.items[context.hushes - 1] : UNSET});
        break;
    case NODE_HUSHED: compile_hushed(compiler, node, context); break;
    case NODE_IS_SET:
    case NODE_RECURSING: break; /* the loader lets them stand only in a conditional */
    }
}

static void find_groups(Compiler *compiler, Arena *scratch, const Tree *tree)
{
    compiler->subroutines = NEW_ZEROS(scratch, Line *, 4 * (tree->callable + 1));
    compiler->groups = NEW_ZEROS(scratch, const Node *, tree->callable + 1);
    compiler->groups[0] = tree->root;
    for (Node **each = tree->nodes.items; each < tree->nodes.items + tree->nodes.count; each++)
        if ((*each)->kind == NODE_CAPTURE && !compiler->groups[(*each)->capture.group])
            compiler->groups[(*each)->capture.group] = (*each)->children[0];
    for (Index i = 0; tree->subroutines && i < tree->subroutines->count; i++)
        compiler->groups[tree->subroutine_groups->items[i]] = tree->subroutines->children[i];
}

const Program *compile_program(Planner *planner, bool with_memo)
{
    const Tree *tree = planner->tree;
    Compiler compiler = {
        .assembler = {.planner = planner, .register_count = tree->kept, .with_memo = with_memo}};
    Assembler *assembler = &compiler.assembler;
    if (tree->recursive)
        find_groups(&compiler, planner->scratch, tree);
    assembler->cursor = new_label(assembler);
    assembler->fail = EMIT(assembler, fail, {0});
    for (Index i = 0; i < tree->latest->length; i += 2)
        EMIT(assembler, store, {tree->latest->items[i]}, {tree->latest->items[i + 1]});
    if (tree->began != SPANS && !tree->has_search_start)
        EMIT(assembler, save, {tree->began});
    assembler->history = tree->logs ? fresh_register(assembler) : UNSET;
    if (tree->logs)
        EMIT(assembler, store, {assembler->history}, {UNSET});
    /* `match` itself may yet fail, for want of the end of the text or for being empty. Giving back the
       characters of a last run mends neither. */
    Context context = outermost(assembler);
    context.is_last = true;
    emit_later(assembler, tree->root, context);
    compiler.end = EMIT(assembler, match, {0});
    for (Line *line = assembler->fail; line; line = line->next) {
        assembler->cursor = line;
        if (line->kind == NODE_LINE)
            compile_node(&compiler, line->node, line->context);
    }
    Program *program = assemble(assembler);
    if (with_memo)
        fill_memo_keys(planner, program);
    return program;
}
