/* Reading a core tree from Python, and checking all that the planner takes on trust. */
#include "plan/tree.h"

#define MOST_REGISTERS (1 << 26) /* so that a waypoint can hold a register or a group in 32 bits */
#define MOST_TAGS (1 << 28)

/* clang-format off */
#define FIELDS(X) \
    X(core) X(registers) X(root) X(kept) X(groups) X(latest) X(latest_of_group) X(read_groups) X(text) \
    X(chars) X(items) X(body) X(min) X(max) X(greedy) X(rule) X(index) X(kind) X(wanted) X(behind) \
    X(backward) X(fewest) X(most) X(table) X(lenient) X(test) X(yes) X(no) X(group) X(open) X(close) \
    X(ends) X(began) X(subroutines) X(tag) X(reach) X(farthest_first)
/* clang-format on */
#define AS_FIELD(name) FIELD_##name,
#define AS_STRING(name) #name,
#define AS_CLASS(kind, name) #name,
typedef enum { FIELDS(AS_FIELD) FIELD_COUNT } Field;
static PyObject *field_names[FIELD_COUNT];

bool intern_field_names(void)
{
    static const char *const names[] = {FIELDS(AS_STRING)};
    for (int i = 0; i < FIELD_COUNT; i++)
        if (!field_names[i] && !(field_names[i] = PyUnicode_InternFromString(names[i])))
            return false;
    return true;
}

/* A node whose fields have yet to be read. */
typedef struct {
    PyObject *source;
    Node *node;
    bool backward; /* it matches right to left */
} Unread;

typedef struct {
    PyObject *stages, *keep;
    PyObject *held; /* a list that owns each object that is read, so that an error can jump out */
    bool rewrite;
    Arena *arena, *scratch;
    Tree *tree;
    PyObject *latest, *latest_of_group, *read_groups, *last_fold;
    const Table *last_fold_table;
    LIST(Unread) unread;
    LIST(PyObject *) nested, items;
} Loader;

static void require(Loader *loader, bool condition, const char *fault)
{
    if (condition)
        return;
    if (!PyErr_Occurred())
        invalid(fault);
    longjmp(*loader->arena->escape, 1);
}

static PyObject *hold(Loader *loader, PyObject *new_reference)
{
    bool held = new_reference && PyList_Append(loader->held, new_reference) == 0;
    Py_XDECREF(new_reference);
    require(loader, held, "");
    return new_reference;
}

#define GET(owner, name) hold(loader, PyObject_GetAttr(owner, field_names[FIELD_##name]))
#define FLAG(owner, name) (number_in(loader, GET(owner, name), 0, 1) == 1)

static Index number_in(Loader *loader, PyObject *value, Index lowest, Index highest)
{
    Index number = 0;
    require(loader, read_number(value, lowest, highest, &number), "");
    return number;
}

static int one_of_names(Loader *loader, PyObject *value, const char *const *names)
{
    int found = 0;
    require(loader, PyUnicode_Check(value), "a name is not a str");
    while (PyUnicode_CompareWithASCIIString(value, names[found]) != 0)
        require(loader, names[++found] != NULL, "a name is unknown");
    return found;
}

static Table *table_of(Loader *loader, PyObject *numbers, Index lowest, Index highest)
{
    PyObject *items = hold(loader, PySequence_Tuple(numbers));
    Table *table = new_table(loader->arena, PyTuple_GET_SIZE(items));
    for (Index i = 0; i < table->length; i++)
        table->items[i] = (uint32_t)number_in(loader, PyTuple_GET_ITEM(items, i), lowest, highest);
    return table;
}

static uint32_t latest_register(Loader *loader, PyObject *value)
{
    return (uint32_t)number_in(loader, value, start_of(loader->tree->groups + 1), loader->tree->kept - 1);
}

static const Table *fold_table(Loader *loader, PyObject *fold)
{
    if (fold == Py_None)
        return NULL;
    if (!PyDict_CheckExact(fold))
        return new_table(loader->arena, 0);
    if (fold != loader->last_fold) {
        PyObject *pairs = hold(loader, PyDict_Items(fold));
        require(loader, PyList_Sort(pairs) == 0, "");
        Index count = PyList_GET_SIZE(pairs);
        Table *table = new_table(loader->arena, 2 * count);
        for (Index i = 0; i < 2 * count; i++) {
            PyObject *code = PyTuple_GET_ITEM(PyList_GET_ITEM(pairs, i % count), i / count);
            table->items[i] = (uint32_t)number_in(loader, code, 0, LAST_CODE_POINT);
        }
        loader->last_fold = fold;
        loader->last_fold_table = table;
    }
    return loader->last_fold_table;
}

static void read_text(Loader *loader, PyObject *text, Node *node)
{
    require(loader, PyUnicode_Check(text), "a text is not a str");
    Index length = node->text.length = PyUnicode_GetLength(text);
    uint32_t *chars = NEW_ARRAY(loader->arena, uint32_t, length);
    require(loader, PyUnicode_AsUCS4(text, chars, length, false) != NULL, "");
    node->text.chars = chars;
}

static uint32_t character_of(Loader *loader, PyObject *text)
{
    require(loader, PyUnicode_Check(text) && PyUnicode_GetLength(text) == 1, "a character is not one");
    return PyUnicode_ReadChar(text, 0);
}

static void read_chars(Loader *loader, PyObject *source, Node *node)
{
    node->look.set = read_set(GET(source, chars), loader->keep);
    require(loader, node->look.set != NULL, "");
}

static void read_host(Loader *loader, PyObject *function, Node *node)
{
    require(loader, PyList_Append(loader->keep, node->host = function) == 0, "");
    loader->tree->calls_host = true;
}

static void read_counts(Loader *loader, PyObject *min, PyObject *max, Node *node)
{
    node->loop.min = number_in(loader, min, 0, UNBOUNDED);
    node->loop.max = max == Py_None ? UNBOUNDED : number_in(loader, max, node->loop.min, UNBOUNDED);
}

static void read_capture(Loader *loader, PyObject *index, Node *node)
{
    node->capture.group = (uint32_t)number_in(loader, index, 1, loader->tree->groups);
    int is_read = PySequence_Contains(loader->read_groups, index);
    require(loader, is_read >= 0, "");
    node->capture.is_read = is_read;
    PyObject *latest = PyDict_GetItemWithError(loader->latest_of_group, index);
    require(loader, !PyErr_Occurred(), "");
    if (latest)
        node->capture.latest =
            table_of(loader, latest, start_of(loader->tree->groups + 1), loader->tree->kept - 1);
}

static int by_value(const void *one, const void *other)
{
    uint32_t a = *(const uint32_t *)one, b = *(const uint32_t *)other;
    return (a > b) - (a < b);
}

static void read_reference(Loader *loader, PyObject *source, Node *node)
{
    PyObject *numbers = GET(source, groups);
    Table *groups = table_of(loader, numbers, node->kind != NODE_RECURSING, loader->tree->groups);
    qsort(groups->items, groups->length, sizeof *groups->items, by_value);
    node->reference.groups = groups;
    loader->tree->refers |= node->kind != NODE_RECURSING;
    loader->tree->linear = false;
    if (node->kind != NODE_BACKREFERENCE)
        return;
    require(loader, groups->length > 0, "a backreference has no group");
    if (groups->length > 1)
        node->reference.latest =
            latest_register(loader, hold(loader, PyObject_GetItem(loader->latest, numbers)));
    node->reference.fold = fold_table(loader, GET(source, table));
    node->reference.lenient = FLAG(source, lenient);
}

static NodeKind kind_of(Loader *loader, PyObject *source)
{
    static const char *const classes[] = {NODE_KINDS(AS_CLASS) NULL};
    const char *name = Py_TYPE(source)->tp_name;
    int kind = 0;
    while (classes[kind][0] != name[0] || strcmp(classes[kind], name) != 0)
        require(loader, classes[++kind] != NULL, "a node is of no known kind");
    return (NodeKind)kind;
}

static Node *node_for(Loader *loader, PyObject *source, bool backward)
{
    Node *node = new_node(loader->arena, kind_of(loader, source), 0);
    APPEND(loader->scratch, loader->unread, (Unread){source, node, backward});
    return node;
}

static void adopt(Loader *loader, Node *node, PyObject *const *sources, Index count, bool backward)
{
    node->count = count;
    node->children = NEW_ARRAY(loader->arena, Node *, count);
    for (Index i = 0; i < count; i++) {
        NodeKind kind = (node->children[i] = node_for(loader, sources[i], backward))->kind;
        bool is_test = kind == NODE_IS_SET || kind == NODE_RECURSING;
        require(loader, node->kind == NODE_IF && i == 0 ? is_test || kind == NODE_LOOKAROUND : !is_test,
                "a test is out of place");
    }
}

static void read_body(Loader *loader, PyObject *source, Node *node, bool backward)
{
    adopt(loader, node, (PyObject *[]){GET(source, body)}, 1, backward);
}

/* a(bc) -> abc, and a|(b|c) -> a|b|c */
static void read_items(Loader *loader, PyObject *source, Node *node, bool backward)
{
    loader->items.count = 0;
    APPEND(loader->scratch, loader->nested, source);
    while (loader->nested.count) {
        PyObject *item = loader->nested.items[--loader->nested.count];
        if (Py_TYPE(item) != Py_TYPE(source)) {
            APPEND(loader->scratch, loader->items, item);
            continue;
        }
        PyObject *inner = GET(item, items);
        require(loader, PyTuple_Check(inner), "items are not a tuple");
        for (Index i = PyTuple_GET_SIZE(inner) - 1; i >= 0; i--)
            APPEND(loader->scratch, loader->nested, PyTuple_GET_ITEM(inner, i));
    }
    adopt(loader, node, loader->items.items, loader->items.count, backward);
}

static uint32_t callable_group(Loader *loader, PyObject *value, Index subpatterns)
{
    Index groups = loader->tree->groups, group = number_in(loader, value, -subpatterns, groups);
    return (uint32_t)(group < 0 ? groups - group : group);
}

static void read_subroutines(Loader *loader, PyObject *bodies)
{
    Tree *tree = loader->tree;
    tree->callable = tree->groups;
    if (bodies == Py_None)
        return;
    require(loader, PyDict_Check(bodies), "no dict of subroutines");
    PyObject *groups = hold(loader, PyDict_Keys(bodies)), *sources = hold(loader, PyDict_Values(bodies));
    Table *table = new_table(loader->arena, PyList_GET_SIZE(groups));
    for (Index i = 0; i < table->length; i++) {
        table->items[i] = callable_group(loader, PyList_GET_ITEM(groups, i), MOST_REGISTERS);
        tree->callable = GREATER(tree->callable, (Index)table->items[i]);
    }
    tree->subroutine_groups = table;
    tree->subroutines = new_node(loader->arena, NODE_SEQ, 0);
    adopt(loader, tree->subroutines, PySequence_Fast_ITEMS(sources), table->length, false);
}

static void read_position(Loader *loader, PyObject *source, Node *node)
{
    static const char *const names[] = {"start", "end", "soft-end", "search-start", NULL};
    static const Opcode tests[] = {OP_start, OP_end, OP_soft_end, OP_search_start};
    Tree *tree = loader->tree;
    node->look.test = tests[one_of_names(loader, GET(source, kind), names)];
    if (node->look.test != OP_search_start || tree->has_search_start)
        return;
    require(loader, tree->began >= start_of(tree->groups + 1), "no register for the start of the search");
    PyObject *reach = GET(GET(loader->stages, core), reach);
    tree->reach = reach == Py_None ? UNBOUNDED : number_in(loader, reach, 0, INT32_MAX);
    tree->linear &= tree->reach != UNBOUNDED;
    tree->has_search_start = true;
}

static void read_node(Loader *loader, PyObject *source, Node *node, bool backward)
{
    static const char *const rules[] = {"python", "js", "ruby", "pcre", "go", "java", "onigmo", NULL};
    Tree *tree = loader->tree;
    switch (node->kind) {
    case NODE_TEXT: read_text(loader, GET(source, text), node); break;
    case NODE_ONE_OF: read_chars(loader, source, node); break;
    case NODE_SEQ:
    case NODE_ALT: read_items(loader, source, node, backward); break;
    case NODE_LOOP:
        read_counts(loader, GET(source, min), GET(source, max), node);
        node->loop.greedy = FLAG(source, greedy);
        node->loop.rule = (LoopRule)one_of_names(loader, GET(source, rule), rules);
        tree->linear &= node->loop.rule != RUBY_RULE && node->loop.rule != ONIGMO_RULE;
        read_body(loader, source, node, backward);
        break;
    case NODE_CAPTURE:
        read_capture(loader, GET(source, index), node);
        read_body(loader, source, node, backward);
        break;
    case NODE_POSITION: read_position(loader, source, node); break;
    case NODE_BOUNDARY:
    case NODE_CHAR_LOOKAROUND:
        read_chars(loader, source, node);
        node->look.test = node->kind == NODE_BOUNDARY ? OP_boundary
                          : FLAG(source, behind)      ? OP_peek_back
                                                      : OP_peek;
        node->look.wanted = FLAG(source, wanted);
        break;
    case NODE_LOOKAROUND:
        node->look.wanted = FLAG(source, wanted);
        node->look.backward = FLAG(source, backward);
        read_body(loader, source, node, node->look.backward);
        break;
    case NODE_FORWARD_LOOKBEHIND:
        read_counts(loader, GET(source, fewest), GET(source, most), node);
        node->loop.greedy = FLAG(source, farthest_first);
        tree->linear &= node->loop.max != UNBOUNDED;
        read_body(loader, source, node, false);
        break;
    case NODE_ATOMIC: read_body(loader, source, node, backward); break;
    case NODE_IF:
        adopt(loader, node, (PyObject *[]){GET(source, test), GET(source, yes), GET(source, no)}, 3,
              backward);
        break;
    case NODE_BACKREFERENCE:
    case NODE_IS_SET:
    case NODE_RECURSING: read_reference(loader, source, node); break;
    case NODE_RECURSE:
        node->capture.group = callable_group(loader, GET(source, group), tree->callable - tree->groups);
        tree->recursive = true;
        tree->linear = false;
        break;
    case NODE_KEEP: break;
    case NODE_LOGGED:
        node->tag = number_in(loader, GET(source, tag), 0, MOST_TAGS);
        tree->logs = true;
        read_body(loader, source, node, backward);
        break;
    case NODE_EXPECT:
        node->tag = number_in(loader, GET(source, tag), 0, MOST_TAGS);
        tree->expectations = GREATER(tree->expectations, node->tag + 1);
        break;
    case NODE_HUSHED: read_body(loader, source, node, backward); break;
    case NODE_BALANCED:
        node->balanced.open = character_of(loader, GET(source, open));
        node->balanced.close = character_of(loader, GET(source, close));
        tree->linear = false;
        break;
    case NODE_PREDICATE: read_host(loader, GET(source, test), node); break;
    case NODE_HOST_MATCHER:
        read_host(loader, GET(source, ends), node);
        tree->linear = false;
        break;
    }
}

static void read_registers(Loader *loader, PyObject *registers)
{
    Tree *tree = loader->tree;
    tree->kept = number_in(loader, GET(registers, kept), start_of(1), MOST_REGISTERS);
    tree->groups = number_in(loader, GET(registers, groups), 0, (tree->kept - SPANS) / 2 - 1);
    tree->began = number_in(loader, GET(registers, began), SPANS, tree->kept - 1);
    loader->read_groups = GET(registers, read_groups);
    loader->latest_of_group = GET(registers, latest_of_group);
    loader->latest = GET(registers, latest);
    require(loader, PyDict_Check(loader->latest) && PyDict_Check(loader->latest_of_group),
            "no dict of registers");
    PyObject *pairs = hold(loader, PyDict_Items(loader->latest));
    Table *latest = new_table(loader->arena, 2 * PyList_GET_SIZE(pairs));
    for (Index i = 0; i < PyList_GET_SIZE(pairs); i++) {
        PyObject *pair = PyList_GET_ITEM(pairs, i);
        PyObject *group = hold(loader, PySequence_GetItem(PyTuple_GET_ITEM(pair, 0), 0));
        latest->items[2 * i] = latest_register(loader, PyTuple_GET_ITEM(pair, 1));
        latest->items[2 * i + 1] = (uint32_t)number_in(loader, group, 1, tree->groups);
    }
    tree->latest = latest;
}

static void *load(Arena *arena, Arena *scratch, void *argument)
{
    Loader *loader = argument;
    loader->arena = arena;
    loader->scratch = scratch;
    Tree *tree = loader->tree = NEW(arena, Tree);
    tree->linear = true;
    read_registers(loader, GET(loader->stages, registers));
    PyObject *core = GET(loader->stages, core);
    read_subroutines(loader, GET(core, subroutines));
    tree->root = node_for(loader, GET(core, root), false);
    require(loader, tree->root->kind != NODE_IS_SET && tree->root->kind != NODE_RECURSING,
            "a test is out of place");
    for (Index i = 0; i < loader->unread.count; i++) {
        Unread next = loader->unread.items[i];
        read_node(loader, next.source, next.node, next.backward);
    }
    for (Index i = loader->unread.count - 1; loader->rewrite && i >= 0; i--) {
        Unread each = loader->unread.items[i];
        /* Factoring assumes that the left comes first, and a subroutine can be called from a lookbehind. */
        if (each.node->kind == NODE_ALT && !each.backward && !tree->recursive)
            factor_alternatives(arena, scratch, each.node);
        else if (each.node->kind == NODE_SEQ || each.node->kind == NODE_ONE_OF)
            join_texts(arena, each.node);
    }
    finish_tree(arena, scratch, tree);
    return tree;
}

Tree *load_tree(Arena *arena, PyObject *stages, PyObject *keep, bool rewrite)
{
    Loader loader = {.stages = stages, .keep = keep, .held = PyList_New(0), .rewrite = rewrite};
    Tree *tree = loader.held ? make_in_arena(load, &loader, arena) : NULL;
    Py_XDECREF(loader.held);
    if (!tree && !PyErr_Occurred())
        PyErr_NoMemory();
    return tree;
}
