/* The structure of a regex: sequences, repeats, groups and references. */
#include "regex/reader.h"

/* Well within tree/limits.py, so that only Python has to know what is too much. */
#define MOST_CHARACTERS 2000000
#define MOST_MARKS 200000 /* ASCII characters but letters and digits; each makes at most four nodes */
#define MOST_LEVELS 150
#define MOST_COUNT 100000000

#define HAS_ATOMICS (PY_VERSION_HEX >= 0x030B0000)
#define HAS_SMALL_Z (PY_VERSION_HEX >= 0x030E0000)

/* Nodes */

static Node *wrapped(Reader *reader, NodeKind kind, Node *body)
{
    Node *node = new_node(reader->arena, kind, 1);
    node->children[0] = body;
    return node;
}

static void push(Reader *reader, Node *node)
{
    measure_node(node);
    APPEND(reader->scratch, reader->nodes, node);
}

static void push_text(Reader *reader, const uint32_t *chars, Index length)
{
    if (!length)
        return;
    Node *node = new_node(reader->arena, NODE_TEXT, 0);
    node->text.chars = memcpy(NEW_ARRAY(reader->arena, uint32_t, length), chars, length * sizeof *chars);
    node->text.length = length;
    push(reader, node);
}

static void end_literal(Reader *reader)
{
    push_text(reader, reader->literal.items, reader->literal.count);
    reader->literal.count = 0;
}

static Node *add_leaf(Reader *reader, NodeKind kind, const CharSet *set)
{
    Node *node = new_node(reader->arena, kind, 0);
    if (set)
        node->look.set = set;
    end_literal(reader);
    push(reader, node);
    reader->is_repeatable = kind == NODE_ONE_OF || kind == NODE_BACKREFERENCE;
    return node;
}

static void add_test(Reader *reader, NodeKind kind, Opcode test, const CharSet *set, bool wanted)
{
    Node *node = add_leaf(reader, kind, set);
    node->look.test = test;
    node->look.wanted = wanted;
}

static void add_character(Reader *reader, uint32_t code)
{
    if (reader->flags & IGNORECASE) {
        add_leaf(reader, NODE_ONE_OF, character_set(&reader->sets, code, folding_of(reader)));
    } else {
        APPEND(reader->scratch, reader->literal, code);
        reader->is_repeatable = true;
    }
}

/* Replaces the nodes from `first` on by one. a(?:bc) -> abc, and a|(?:b|c) -> a|b|c */
static void join(Reader *reader, NodeKind kind, Index first)
{
    if (reader->nodes.count - first == 1)
        return;
    Index count = 0;
    for (Index i = first; i < reader->nodes.count; i++)
        count += reader->nodes.items[i]->kind == kind ? reader->nodes.items[i]->count : 1;
    Node *joined = new_node(reader->arena, kind, count), **next = joined->children;
    for (Index i = first; i < reader->nodes.count; i++) {
        Node *node = reader->nodes.items[i];
        for (Index j = 0; j < (node->kind == kind ? node->count : 1); j++)
            *next++ = node->kind == kind ? node->children[j] : node;
    }
    reader->nodes.count = first;
    push(reader, count == 1 ? joined->children[0] : joined);
}

static Node *pop(Reader *reader)
{
    return reader->nodes.items[--reader->nodes.count];
}

/* Repeats */

static void repeat(Reader *reader, Index min, Index max)
{
    require(reader, reader->is_repeatable && min <= max);
    if (reader->literal.count) {
        push_text(reader, reader->literal.items, --reader->literal.count);
        push_text(reader, reader->literal.items + reader->literal.count, 1);
        reader->literal.count = 0;
    }
    Node *node = wrapped(reader, NODE_LOOP, pop(reader));
    require(reader, min < 2 || node->children[0]->shortest); /* Python may lower the count of such a body */
    node->loop.min = min;
    node->loop.max = max;
    node->loop.rule = PYTHON_RULE;
    node->loop.greedy = !skip(reader, '?');
    if (HAS_ATOMICS && node->loop.greedy && skip(reader, '+')) {
        measure_node(node);
        node = wrapped(reader, NODE_ATOMIC, node);
    }
    push(reader, node);
    reader->is_repeatable = false;
}

static Index take_number(Reader *reader, Index if_absent)
{
    Index number = is_digit(*reader->at) ? 0 : if_absent;
    for (int digits = 1; is_digit(*reader->at); digits++) {
        number = 10 * number + (take(reader) - '0');
        require(reader, number < MOST_COUNT && digits < 10);
    }
    return number;
}

static void read_brace(Reader *reader)
{
    const uint32_t *start = reader->at;
    Index min = take_number(reader, 0), max = skip(reader, ',') ? take_number(reader, UNBOUNDED) : min;
    if (reader->at > start && skip(reader, '}')) {
        repeat(reader, min, max);
    } else {
        reader->at = start;
        add_character(reader, '{');
    }
}

/* Names and references */

/* A new reference, or NULL after an error. */
static PyObject *take_name(Reader *reader, uint32_t closer)
{
    const uint32_t *start = reader->at;
    for (uint32_t code; (code = take(reader)) != closer;)
        require(reader, code < 128 || !reader->binary);
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, start, reader->at - 1 - start);
}

static Index take_named_group(Reader *reader)
{
    PyObject *name = take_name(reader, ')');
    PyObject *number = name ? PyDict_GetItemWithError(reader->number_of_name, name) : NULL;
    Py_XDECREF(name);
    require(reader, number != NULL);
    return PyLong_AsSsize_t(number);
}

static void name_last_group(Reader *reader)
{
    Index count = reader->captures.count;
    PyObject *name = take_name(reader, '>'), *number = name ? PyLong_FromSsize_t(count) : NULL;
    bool is_new = number && PyUnicode_IsIdentifier(name) > 0 &&
                  !PyDict_Contains(reader->number_of_name, name) &&
                  PyDict_SetItem(reader->number_of_name, name, number) == 0 &&
                  PyList_SetItem(reader->name_of_group, count - 1, Py_NewRef(name)) == 0;
    Py_XDECREF(name);
    Py_XDECREF(number);
    require(reader, is_new);
}

/* The group must have ended. In a lookbehind there are further rules, which are left to Python. */
static void refer(Reader *reader, Node *node, Index group)
{
    require(reader, 1 <= group && group <= reader->captures.count && reader->captures.items[group - 1] &&
                        !reader->lookbehinds_open);
    reader->captures.items[group - 1]->capture.is_read = true;
    Table *groups = new_table(reader->arena, 1);
    groups->items[0] = (uint32_t)group;
    node->reference.groups = groups;
    reader->tree->refers = true;
    reader->tree->linear = false;
}

static void add_backreference(Reader *reader, Index group)
{
    Node *node = add_leaf(reader, NODE_BACKREFERENCE, NULL);
    refer(reader, node, group);
    node->reference.fold = backref_fold(&reader->sets, folding_of(reader));
}

static void read_escape(Reader *reader)
{
    const CharSet *set = take_class_escape(reader);
    if (set) {
        add_leaf(reader, NODE_ONE_OF, set);
    } else if (skip(reader, 'A')) {
        add_test(reader, NODE_POSITION, OP_start, NULL, false);
    } else if (skip(reader, 'Z') || (HAS_SMALL_Z && skip(reader, 'z'))) {
        add_test(reader, NODE_POSITION, OP_end, NULL, false);
    } else if (skip(reader, 'b') || skip(reader, 'B')) {
        set = named_class(&reader->sets, WORD_CHARACTERS, is_unicode(reader), false);
        add_test(reader, NODE_BOUNDARY, OP_boundary, set, reader->at[-1] == 'b');
    } else if (is_digit(*reader->at) && !is_octal_escape(reader->at)) {
        Index group = take(reader) - '0';
        add_backreference(reader, is_digit(*reader->at) ? 10 * group + (take(reader) - '0') : group);
    } else {
        add_character(reader, take_escaped_character(reader));
    }
}

/* Groups */

static OpenGroup *innermost(Reader *reader)
{
    return reader->groups.items + reader->groups.count - 1;
}

static void open_group(Reader *reader, GroupKind kind, bool wanted, Index number)
{
    require(reader, reader->groups.count <= MOST_LEVELS);
    end_literal(reader);
    Index first = reader->nodes.count;
    APPEND(reader->scratch, reader->groups,
           (OpenGroup){kind, wanted, (uint32_t)number, reader->flags, first, first});
    reader->lookbehinds_open += kind == LOOKBEHIND;
    reader->is_repeatable = false;
}

static void open_capture(Reader *reader)
{
    require(reader, PyList_Append(reader->name_of_group, Py_None) == 0);
    APPEND(reader->scratch, reader->captures, NULL);
    open_group(reader, CAPTURING, true, reader->captures.count);
}

static void open_conditional(Reader *reader)
{
    bool is_numbered = is_digit(*reader->at);
    Index group = is_numbered ? take_number(reader, 0) : take_named_group(reader);
    require(reader, !is_numbered || skip(reader, ')'));
    refer(reader, add_leaf(reader, NODE_IS_SET, NULL), group);
    open_group(reader, CONDITIONAL, true, 0);
}

static long take_flags(Reader *reader)
{
    for (long flags = 0;; reader->at++) {
        switch (*reader->at) {
        case 'a': flags |= ASCII_CLASSES; break;
        case 'i': flags |= IGNORECASE; break;
        case 'm': flags |= MULTILINE; break;
        case 's': flags |= DOTALL; break;
        case 'u': flags |= UNICODE_CLASSES; break;
        case 'x': flags |= VERBOSE; break;
        default: return flags;
        }
    }
}

static void check_alphabet(Reader *reader, long flags)
{
    require(reader, !(flags & UNICODE_CLASSES) || !(reader->binary || flags & ASCII_CLASSES));
}

static void read_flags(Reader *reader)
{
    const long alphabets = ASCII_CLASSES | UNICODE_CLASSES;
    long on = take_flags(reader), off = 0;
    if (on && skip(reader, ')')) {
        require(reader, reader->groups.count == 1 && !reader->nodes.count && !reader->literal.count);
        reader->flags |= on;
        return;
    }
    if (skip(reader, '-'))
        require(reader, (off = take_flags(reader)) != 0);
    require(reader, skip(reader, ':') && !(off & (on | alphabets)));
    check_alphabet(reader, on);
    open_group(reader, PLAIN, true, 0);
    reader->flags = (reader->flags & ~(on & alphabets ? alphabets : 0) & ~off) | on;
}

/* Even in a comment, `re` takes a backslash and the next character as one token. */
static void skip_comment(Reader *reader, uint32_t closer)
{
    while (*reader->at != closer && *reader->at != END)
        if (take(reader) == '\\')
            take(reader);
}

static void read_opening(Reader *reader)
{
    if (!skip(reader, '?')) {
        open_capture(reader);
    } else if (skip(reader, '=') || skip(reader, '!')) {
        open_group(reader, LOOKAHEAD, reader->at[-1] == '=', 0);
    } else if (skip(reader, '<')) {
        require(reader, skip(reader, '=') || skip(reader, '!'));
        open_group(reader, LOOKBEHIND, reader->at[-1] == '=', 0);
    } else if (HAS_ATOMICS && skip(reader, '>')) {
        open_group(reader, ATOMIC, true, 0);
    } else if (skip(reader, '#')) {
        skip_comment(reader, ')');
        take(reader);
    } else if (skip(reader, '(')) {
        open_conditional(reader);
    } else if (!skip(reader, 'P')) {
        read_flags(reader);
    } else if (skip(reader, '=')) {
        add_backreference(reader, take_named_group(reader));
    } else {
        require(reader, skip(reader, '<'));
        open_capture(reader);
        name_last_group(reader);
    }
}

static void end_branch(Reader *reader)
{
    end_literal(reader);
    join(reader, NODE_SEQ, innermost(reader)->first_item++);
    reader->is_repeatable = false;
}

static Node *lookaround(Reader *reader, Node *body, bool behind, bool wanted)
{
    Node *node;
    if (is_one_character(body)) {
        node = new_node(reader->arena, NODE_CHAR_LOOKAROUND, 0);
        node->look.set = body->kind == NODE_TEXT
                             ? character_set(&reader->sets, body->text.chars[0], MIND_CASE)
                             : body->look.set;
        node->look.test = behind ? OP_peek_back : OP_peek;
    } else if (behind) {
        require(reader, body->shortest == body->longest && body->shortest < MOST_COUNT);
        node = wrapped(reader, NODE_LOOKAROUND, wrapped(reader, NODE_FORWARD_LOOKBEHIND, body));
        node->children[0]->loop.min = node->children[0]->loop.max = body->shortest;
    } else {
        node = wrapped(reader, NODE_LOOKAROUND, body);
    }
    node->look.wanted = wanted;
    return node;
}

/* Its test is the node before its branches. */
static Node *conditional(Reader *reader, Index branches)
{
    require(reader, branches <= 2);
    Node *node = new_node(reader->arena, NODE_IF, 3);
    node->children[2] = branches == 2 ? pop(reader) : new_node(reader->arena, NODE_SEQ, 0);
    node->children[1] = pop(reader);
    node->children[0] = pop(reader);
    return node;
}

static Node *close_group(Reader *reader)
{
    end_branch(reader);
    OpenGroup group = reader->groups.items[--reader->groups.count];
    if (group.kind != CONDITIONAL)
        join(reader, NODE_ALT, group.first_branch);
    if (group.kind != WHOLE)
        reader->flags = group.outer_flags;
    reader->lookbehinds_open -= group.kind == LOOKBEHIND;
    reader->is_repeatable = true;
    Node *node = NULL;
    switch (group.kind) {
    case WHOLE:
    case PLAIN: node = pop(reader); break;
    case CAPTURING:
        node = reader->captures.items[group.number - 1] = wrapped(reader, NODE_CAPTURE, pop(reader));
        node->capture.group = group.number;
        break;
    case ATOMIC: node = wrapped(reader, NODE_ATOMIC, pop(reader)); break;
    case LOOKAHEAD:
    case LOOKBEHIND: node = lookaround(reader, pop(reader), group.kind == LOOKBEHIND, group.wanted); break;
    case CONDITIONAL: node = conditional(reader, reader->nodes.count - group.first_branch); break;
    }
    return node;
}

/* The whole regex */

static void add_anchor(Reader *reader, bool is_start)
{
    if (reader->flags & MULTILINE)
        add_test(reader, NODE_CHAR_LOOKAROUND, is_start ? OP_peek_back : OP_peek,
                 named_class(&reader->sets, NOT_NEWLINE, false, false), false);
    else
        add_test(reader, NODE_POSITION, is_start ? OP_start : OP_soft_end, NULL, false);
}

static void read_piece(Reader *reader)
{
    uint32_t code = take(reader);
    ClassName dot = reader->flags & DOTALL ? ANY_CHARACTER : NOT_NEWLINE;
    switch (code) {
    case '\\': read_escape(reader); break;
    case '[': add_leaf(reader, NODE_ONE_OF, take_bracketed_set(reader)); break;
    case '.': add_leaf(reader, NODE_ONE_OF, named_class(&reader->sets, dot, false, false)); break;
    case '^':
    case '$': add_anchor(reader, code == '^'); break;
    case '*': repeat(reader, 0, UNBOUNDED); break;
    case '+': repeat(reader, 1, UNBOUNDED); break;
    case '?': repeat(reader, 0, 1); break;
    case '{': read_brace(reader); break;
    case '|': end_branch(reader); break;
    case '(': read_opening(reader); break;
    case ')':
        require(reader, reader->groups.count > 1);
        push(reader, close_group(reader));
        break;
    default:
        if (!(reader->flags & VERBOSE) || (code != '#' && (code >= 128 || !Py_ISSPACE(code))))
            add_character(reader, code);
        else if (code == '#')
            skip_comment(reader, '\n');
    }
}

static void copy_regex(Reader *reader)
{
    PyObject *regex = reader->regex;
    reader->binary = PyBytes_Check(regex);
    Index length = reader->binary ? PyBytes_GET_SIZE(regex) : PyUnicode_GetLength(regex);
    require(reader, 0 <= length && length <= MOST_CHARACTERS);
    Text text = reader->binary ? (Text){PyBytes_AS_STRING(regex), length, 1}
                               : (Text){PyUnicode_DATA(regex), length, PyUnicode_KIND(regex)};
    uint32_t *chars = NEW_ARRAY(reader->scratch, uint32_t, length + FARTHEST_LOOK);
    Index marks = 0;
    for (Index i = 0; i < length + FARTHEST_LOOK; i++) {
        chars[i] = i < length ? char_at(&text, i) : END;
        marks += chars[i] < 128 && !Py_ISALNUM(chars[i]);
    }
    require(reader, marks <= MOST_MARKS);
    reader->at = chars;
}

/* Nothing in a regex of Python's matches right to left, so all its alternatives may be factored. */
static void rewrite(Arena *arena, Arena *scratch, Node *root)
{
    Nodes nodes = list_nodes(scratch, scratch, root);
    while (nodes.count) {
        Node *node = nodes.items[--nodes.count];
        if (node->kind == NODE_ALT)
            factor_alternatives(arena, scratch, node);
        else if (node->kind == NODE_SEQ || node->kind == NODE_ONE_OF)
            join_texts(arena, node);
    }
}

static void *read_whole(Arena *arena, Arena *scratch, void *argument)
{
    Reader *reader = argument;
    reader->arena = reader->sets.arena = arena;
    reader->scratch = reader->sets.scratch = scratch;
    require(reader, !(reader->flags &
                      ~(IGNORECASE | MULTILINE | DOTALL | UNICODE_CLASSES | VERBOSE | ASCII_CLASSES)));
    copy_regex(reader);
    Tree *tree = reader->tree = NEW(arena, Tree);
    tree->linear = true;
    open_group(reader, WHOLE, true, 0);
    while (*reader->at != END)
        read_piece(reader);
    require(reader, reader->groups.count == 1);
    check_alphabet(reader, reader->flags);
    tree->root = close_group(reader);
    tree->callable = tree->groups = reader->captures.count;
    tree->kept = start_of(tree->groups + 1);
    tree->began = SPANS;
    tree->latest = new_table(arena, 0);
    rewrite(arena, scratch, tree->root);
    finish_tree(arena, scratch, tree);
    return tree;
}

Tree *read_regex(Reader *reader, Arena *arena)
{
    Tree *tree = make_in_arena(read_whole, reader, arena);
    if (!tree && !reader->gave_up && !PyErr_Occurred())
        PyErr_NoMemory();
    return tree;
}
