#include "regex/classes.h"

#include "shared.h"

#define CODE_POINTS (LAST_CODE_POINT + 1)

static void reserve(Arena *scratch, Codes *codes, Index count)
{
    if (count >= codes->capacity)
        *codes = (Codes){NEW_ARRAY(scratch, uint32_t, 2 * count + 8), 0, 2 * count + 8};
}

/* Where threads race, each makes its own and all use the first. */
static void *publish(void **slot, void *made)
{
    if (!shared_set_if_null(slot, made))
        PyMem_RawFree(made);
    return shared_load(slot);
}

static const CharSet *publish_edges(SetMaker *maker, void **slot)
{
    void *memory = PyMem_RawMalloc(set_size(maker->edges.items, maker->edges.count));
    if (!memory)
        longjmp(*maker->arena->escape, 1);
    return publish(slot, set_build(memory, maker->edges.items, maker->edges.count));
}

/* The first three are in the order of ClassName. */
typedef enum { DIGIT_ROW, SPACE_ROW, WORD_ROW, CASE_PAIRS_ROW, CASE_CLASSES_ROW, ROW_COUNT } Row;

static const Table *unicode_row(SetMaker *maker, Row row)
{
    static const char *const names[ROW_COUNT] = {"digit", "space", "word", "python-pairs", "python-others"};
    static void *rows[ROW_COUNT];
    Table *table = shared_load(rows + row);
    if (table)
        return table;
    PyObject *text = PyObject_CallFunction(maker->unicode_row, "s", names[row]);
    Index length = text ? PyUnicode_GetLength(text) : -1;
    if (length >= 0 && (table = PyMem_RawMalloc(sizeof *table + length * sizeof *table->items)))
        for (table->length = 0; table->length < length; table->length++)
            table->items[table->length] = PyUnicode_READ_CHAR(text, table->length);
    Py_XDECREF(text);
    if (!table)
        longjmp(*maker->arena->escape, 1);
    bool is_set = table->length % 2 == 0;
    for (Index i = 1; i < table->length; i++)
        is_set &= table->items[i - 1] < table->items[i];
    if (!is_set && row != CASE_CLASSES_ROW) {
        PyMem_RawFree(table);
        PyErr_Format(PyExc_RuntimeError, "the Unicode table of rxlisp is damaged at %s", names[row]);
        longjmp(*maker->arena->escape, 1);
    }
    return publish(rows + row, table);
}

static void unite(SetMaker *maker, const uint32_t *edges, Index count)
{
    Codes old = maker->edges, *joined = &maker->spare_edges;
    reserve(maker->scratch, joined, old.count + count);
    joined->count = edges_of_union(joined->items, old.items, old.count, edges, count);
    maker->edges = *joined;
    maker->spare_edges = old;
}

static void invert(SetMaker *maker)
{
    Codes old = maker->edges, *inverse = &maker->spare_edges;
    reserve(maker->scratch, inverse, old.count + 2);
    inverse->count = 0;
    if (!old.count || old.items[0])
        inverse->items[inverse->count++] = 0;
    for (Index i = 0; i < old.count; i++)
        if (old.items[i] && old.items[i] < CODE_POINTS)
            inverse->items[inverse->count++] = old.items[i];
    if (inverse->count % 2)
        inverse->items[inverse->count++] = CODE_POINTS;
    maker->edges = *inverse;
    maker->spare_edges = old;
}

const CharSet *named_class(SetMaker *maker, ClassName name, bool unicode, bool negated)
{
    static const struct {
        int count;
        uint32_t edges[8];
    } in_ascii[CLASS_COUNT] = {
        [DIGITS] = {2, {'0', '9' + 1}},
        [SPACES] = {4, {'\t', '\r' + 1, ' ', ' ' + 1}},
        [WORD_CHARACTERS] = {8, {'0', '9' + 1, 'A', 'Z' + 1, '_', '_' + 1, 'a', 'z' + 1}},
        [NOT_NEWLINE] = {4, {0, '\n', '\n' + 1, CODE_POINTS}},
        [ANY_CHARACTER] = {2, {0, CODE_POINTS}},
    };
    static void *sets[CLASS_COUNT][2][2];
    unicode &= name <= WORD_CHARACTERS;
    void **slot = &sets[name][unicode][negated], *set = shared_load(slot);
    if (set)
        return set;
    maker->edges.count = 0;
    unite(maker, in_ascii[name].edges, in_ascii[name].count);
    if (unicode) {
        const Table *row = unicode_row(maker, (Row)name);
        unite(maker, row->items, row->length);
    }
    if (negated)
        invert(maker);
    return publish_edges(maker, slot);
}

/* Case */

static void add_partner(SetMaker *maker, Range range, uint32_t code)
{
    if (code < range.first || code >= range.stop)
        APPEND(maker->scratch, maker->ranges, (Range){code, code + 1});
}

/* `paired` has the edges of the characters that have just one partner. */
static void add_swapped(SetMaker *maker, Range range, const uint32_t *paired, Index count)
{
    for (Index i = edges_up_to(paired, count, range.first) / 2 * 2; i < count && paired[i] < range.stop;
         i += 2)
        for (uint32_t code = GREATER(paired[i], range.first); code < LESSER(paired[i + 1], range.stop);
             code++) {
            uint32_t lower = Py_UNICODE_TOLOWER(code);
            add_partner(maker, range, lower != code ? lower : Py_UNICODE_TOUPPER(code));
        }
}

/* `classes` has the members of each other class, with a space between classes. */
static void add_classmates(SetMaker *maker, Range range, const Table *classes)
{
    for (Index first = 0, stop; first < classes->length; first = stop + 1) {
        bool is_met = false;
        for (stop = first; stop < classes->length && classes->items[stop] != ' '; stop++)
            is_met |= range.first <= classes->items[stop] && classes->items[stop] < range.stop;
        for (Index i = first; is_met && i < stop; i++)
            add_partner(maker, range, classes->items[i]);
    }
}

static const uint32_t ASCII_LETTERS[] = {'A', 'Z' + 1, 'a', 'z' + 1};

void add_range(SetMaker *maker, uint32_t first, uint32_t last, Folding folding)
{
    Range range = {first, last + 1};
    APPEND(maker->scratch, maker->ranges, range);
    if (folding == FOLD_ASCII) {
        add_swapped(maker, range, ASCII_LETTERS, 4);
    } else if (folding == FOLD_UNICODE) {
        const Table *paired = unicode_row(maker, CASE_PAIRS_ROW);
        add_swapped(maker, range, paired->items, paired->length);
        add_classmates(maker, range, unicode_row(maker, CASE_CLASSES_ROW));
    }
}

static int by_first(const void *one, const void *other)
{
    uint32_t a = ((const Range *)one)->first, b = ((const Range *)other)->first;
    return (a > b) - (a < b);
}

static void edges_of_ranges(SetMaker *maker)
{
    Codes *edges = &maker->edges;
    reserve(maker->scratch, edges, 2 * maker->ranges.count);
    edges->count = 0;
    if (maker->ranges.count > 1)
        qsort(maker->ranges.items, maker->ranges.count, sizeof(Range), by_first);
    for (Index i = 0; i < maker->ranges.count; i++) {
        Range range = maker->ranges.items[i];
        if (!edges->count || range.first > edges->items[edges->count - 1]) {
            edges->items[edges->count++] = range.first;
            edges->items[edges->count++] = range.stop;
        } else if (range.stop > edges->items[edges->count - 1]) {
            edges->items[edges->count - 1] = range.stop;
        }
    }
    maker->ranges.count = 0;
}

/* Those of ASCII are shared by all patterns, since each would need a few dozen. */
const CharSet *character_set(SetMaker *maker, uint32_t code, Folding folding)
{
    static void *sets[FOLD_UNICODE + 1][128];
    const CharSet *set = code < 128 ? shared_load(&sets[folding][code]) : NULL;
    if (set)
        return set;
    add_range(maker, code, code, folding);
    if (code >= 128)
        return take_set(maker, false);
    edges_of_ranges(maker);
    return publish_edges(maker, &sets[folding][code]);
}

/* Here `re` compares lower case alone. */
const Table *backref_fold(SetMaker *maker, Folding folding)
{
    if (folding == MIND_CASE || maker->backref_folds[folding])
        return maker->backref_folds[folding];
    maker->edges.count = 0;
    if (folding == FOLD_UNICODE) {
        const Table *paired = unicode_row(maker, CASE_PAIRS_ROW),
                    *others = unicode_row(maker, CASE_CLASSES_ROW);
        for (Index i = 0; i < others->length; i++)
            add_range(maker, others->items[i], others->items[i], MIND_CASE);
        edges_of_ranges(maker);
        unite(maker, paired->items, paired->length);
    }
    unite(maker, ASCII_LETTERS, 4);
    Codes changed = {0};
    for (Index i = 0; i < maker->edges.count; i += 2)
        for (uint32_t code = maker->edges.items[i]; code < maker->edges.items[i + 1]; code++)
            if (Py_UNICODE_TOLOWER(code) != code)
                APPEND(maker->scratch, changed, code);
    Table *table = new_table(maker->arena, 2 * changed.count);
    for (Index i = 0; i < changed.count; i++) {
        table->items[i] = changed.items[i];
        table->items[changed.count + i] = Py_UNICODE_TOLOWER(changed.items[i]);
    }
    return maker->backref_folds[folding] = table;
}

/* Whole sets */

void add_class(SetMaker *maker, const CharSet *set)
{
    for (Index i = 0; i < maker->classes.count; i++)
        if (maker->classes.items[i] == set)
            return;
    APPEND(maker->scratch, maker->classes, set);
}

/* Where the set of these edges is, or belongs. */
static const CharSet **place_of(const SetMaker *maker, const uint32_t *edges, Index count)
{
    uint64_t hash = 0;
    for (Index i = 0; i < count; i++)
        hash = (hash + edges[i] + 1) * 0x9E3779B97F4A7C15u;
    for (size_t place = (size_t)(hash >> 32);; place++) {
        const CharSet **set = maker->made + (place & (maker->made_capacity - 1));
        if (!*set || ((*set)->edge_count == count && !memcmp((*set)->edges, edges, count * sizeof *edges)))
            return set;
    }
}

static void enlarge_table(SetMaker *maker)
{
    const CharSet **old = maker->made;
    Index count = maker->made_capacity;
    maker->made_capacity = GREATER(32, 2 * count);
    maker->made = NEW_ZEROS(maker->scratch, const CharSet *, maker->made_capacity);
    for (Index i = 0; i < count; i++)
        if (old[i])
            *place_of(maker, old[i]->edges, old[i]->edge_count) = old[i];
}

const CharSet *take_set(SetMaker *maker, bool negated)
{
    edges_of_ranges(maker);
    for (; maker->classes.count; maker->classes.count--) {
        const CharSet *set = maker->classes.items[maker->classes.count - 1];
        unite(maker, set->edges, set->edge_count);
    }
    if (negated)
        invert(maker);
    if (2 * maker->made_count >= maker->made_capacity)
        enlarge_table(maker);
    const CharSet **set = place_of(maker, maker->edges.items, maker->edges.count);
    if (!*set) {
        *set = new_set(maker->arena, maker->edges.items, maker->edges.count);
        maker->made_count++;
    }
    return *set;
}
