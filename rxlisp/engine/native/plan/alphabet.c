#include "plan/tree.h"

#define MOST_DIVIDERS 200
#define MOST_WORK (1 << 21) /* dividers times ranges */

/* A set or a single character of the pattern that divides the characters beyond Latin-1. */
typedef struct {
    const CharSet *set;
    uint32_t pair[2];
} Divider;

typedef struct {
    Divider items[MOST_DIVIDERS];
    Index count, edge_count;
} Dividers;

static const uint32_t *edges_of(const Divider *divider, Index *count)
{
    *count = divider->set ? divider->set->edge_count : 2;
    return divider->set ? divider->set->edges : divider->pair;
}

static bool add_divider(Dividers *dividers, const CharSet *set, uint32_t code)
{
    for (const Divider *each = dividers->items; each < dividers->items + dividers->count; each++)
        if (set ? each->set && set_equals(each->set, set) : each->pair[0] == code)
            return true;
    if (dividers->count == MOST_DIVIDERS)
        return false;
    dividers->items[dividers->count++] = (Divider){set, {code, code + 1}};
    dividers->edge_count += set ? set->edge_count : 2;
    return dividers->count * dividers->edge_count <= MOST_WORK;
}

static bool find_dividers(const Tree *tree, Dividers *dividers)
{
    dividers->count = dividers->edge_count = 0;
    for (Index number = 0; number < tree->nodes.count; number++) {
        const Node *node = tree->nodes.items[number];
        bool has_set =
            node->kind == NODE_ONE_OF || node->kind == NODE_BOUNDARY || node->kind == NODE_CHAR_LOOKAROUND;
        if (has_set && node->look.set->mixed_beyond && !add_divider(dividers, node->look.set, 0))
            return false;
        for (Index i = 0; node->kind == NODE_TEXT && i < node->text.length; i++)
            if (node->text.chars[i] >= 256 && !add_divider(dividers, NULL, node->text.chars[i]))
                return false;
    }
    return true;
}

/* Cuts the ranges at the divider's edges, and each class into its parts inside and outside. */
static bool divide(Alphabet *alphabet, const Divider *divider, uint32_t *starts, uint8_t *classes)
{
    Index edge_count, count = 0, class_count = 0, range = 0;
    const uint32_t *edges = edges_of(divider, &edge_count);
    Index edge = edges_up_to(edges, edge_count, 256);
    int16_t new_class[256][2];
    memset(new_class, -1, alphabet->class_count * sizeof *new_class);
    for (uint32_t code = 256; code <= LAST_CODE_POINT;) {
        int16_t *class_number = &new_class[alphabet->range_classes[range]][edge % 2];
        if (*class_number < 0) {
            if (class_count == 256)
                return false;
            alphabet->examples[class_count] = code;
            *class_number = (int16_t)class_count++;
        }
        starts[count] = code;
        classes[count++] = (uint8_t)*class_number;
        uint32_t next_range =
            range + 1 < alphabet->range_count ? alphabet->range_starts[range + 1] : UINT32_MAX;
        uint32_t next_edge = edge < edge_count ? edges[edge] : UINT32_MAX;
        code = LESSER(next_range, next_edge);
        range += code == next_range;
        edge += code == next_edge;
    }
    alphabet->range_starts = starts;
    alphabet->range_classes = classes;
    alphabet->range_count = count;
    alphabet->class_count = class_count;
    return true;
}

static void *copy_of(Arena *arena, const void *items, size_t size)
{
    return memcpy(arena_take(arena, size), items, size);
}

static bool find_classes(Arena *arena, Arena *scratch, const Tree *tree, Alphabet *alphabet)
{
    Dividers *dividers = NEW_ARRAY(scratch, Dividers, 1);
    if (!find_dividers(tree, dividers))
        return false;
    Index most = dividers->edge_count + 1;
    uint32_t *starts = NEW_ARRAY(scratch, uint32_t, 2 * most);
    uint8_t *classes = NEW_ARRAY(scratch, uint8_t, 2 * most);
    alphabet->examples = NEW_ARRAY(scratch, uint32_t, 256);
    alphabet->range_starts = starts;
    alphabet->range_classes = classes;
    alphabet->class_count = alphabet->range_count = 1;
    alphabet->examples[0] = starts[0] = 256;
    classes[0] = 0;
    for (Index i = 0; i < dividers->count; i++) {
        Index spare = i % 2 ? 0 : most;
        if (!divide(alphabet, dividers->items + i, starts + spare, classes + spare))
            return false;
    }
    alphabet->range_starts = copy_of(arena, alphabet->range_starts, alphabet->range_count * sizeof *starts);
    alphabet->range_classes = copy_of(arena, alphabet->range_classes, alphabet->range_count);
    alphabet->examples = copy_of(arena, alphabet->examples, alphabet->class_count * sizeof *starts);
    return true;
}

static uint32_t end_of_range(const Alphabet *alphabet, Index range)
{
    return range + 1 < alphabet->range_count ? alphabet->range_starts[range + 1] : LAST_CODE_POINT + 1;
}

static void fill_blocks(Arena *arena, Alphabet *alphabet)
{
    const uint8_t **blocks = alphabet->blocks = NEW_ARRAY(arena, const uint8_t *, 256);
    uint8_t *identity = NEW_ARRAY(arena, uint8_t, 256), *uniform[256] = {NULL};
    for (int code = 0; code < 256; code++) {
        identity[code] = (uint8_t)code;
        blocks[code] = identity;
    }
    Index range = 0;
    for (uint32_t base = 256; alphabet->exact && base < 65536; base += 256) {
        range += end_of_range(alphabet, range) <= base;
        uint8_t class_number = alphabet->range_classes[range];
        if (end_of_range(alphabet, range) >= base + 256) {
            if (!uniform[class_number])
                uniform[class_number] = memset(NEW_ARRAY(arena, uint8_t, 256), class_number, 256);
            blocks[base / 256] = uniform[class_number];
            continue;
        }
        uint8_t *block = NEW_ARRAY(arena, uint8_t, 256);
        for (uint32_t code = base, stop; code < base + 256; code = stop) {
            range += end_of_range(alphabet, range) <= code;
            stop = LESSER(end_of_range(alphabet, range), base + 256);
            memset(block + code - base, alphabet->range_classes[range], stop - code);
        }
        blocks[base / 256] = block;
    }
}

void choose_alphabet(Arena *arena, Arena *scratch, const Tree *tree, bool wide, Alphabet *alphabet)
{
    *alphabet = (Alphabet){.wide = wide};
    alphabet->exact = !wide || find_classes(arena, scratch, tree, alphabet);
    if (!alphabet->exact)
        *alphabet = (Alphabet){.wide = true, .class_count = 256};
    memset(alphabet->all.words, 0xFF, LATIN_1_WORDS * sizeof(uint64_t));
    for (uint32_t class_number = 0; class_number < alphabet->class_count; class_number++)
        mask_add(&alphabet->all, 256 + class_number);
    if (wide)
        fill_blocks(arena, alphabet);
}

Mask keys_within(const Alphabet *alphabet, const CharSet *set)
{
    Mask mask = {{0}};
    if (!set->mixed_beyond && set_has(set, 256, 4))
        mask = alphabet->all;
    memcpy(mask.words, set->bitmap, LATIN_1_WORDS * sizeof(uint64_t));
    for (uint32_t i = 0; set->mixed_beyond && alphabet->exact && i < alphabet->class_count; i++)
        if (set_has(set, alphabet->examples[i], 4))
            mask_add(&mask, 256 + i);
    return mask;
}

Mask keys_touching(const Alphabet *alphabet, const CharSet *set)
{
    Mask mask = keys_within(alphabet, set);
    Index seen = 0;
    for (Index i = 0; !alphabet->exact && set->mixed_beyond && i < set->edge_count; i += 2) {
        for (uint32_t code = GREATER(set->edges[i], 256); code < set->edges[i + 1]; code++) {
            mask_add(&mask, 256 + code % 256);
            if (++seen == 256) {
                memset(mask.words + LATIN_1_WORDS, 0xFF, sizeof mask - LATIN_1_WORDS * sizeof(uint64_t));
                return mask;
            }
        }
    }
    return mask;
}

const CharSet *set_of_keys(Arena *arena, Arena *scratch, const Alphabet *alphabet, const Mask *mask,
                           Rounding rounding)
{
    uint32_t *edges = NEW_ARRAY(scratch, uint32_t, 258 + alphabet->range_count);
    uint64_t flips[LATIN_1_WORDS], carry = 0;
    for (int i = 0; i < LATIN_1_WORDS; carry = mask->words[i++] >> 63)
        flips[i] = mask->words[i] ^ (mask->words[i] << 1 | carry);
    Index count = 0;
    FOR_EACH_BIT (code, flips, LATIN_1_WORDS)
        edges[count++] = code;
    for (Index range = 0; range < alphabet->range_count; range++)
        if (mask_has(mask, 256 + alphabet->range_classes[range]) != count % 2)
            edges[count++] = alphabet->range_starts[range];
    if (!alphabet->range_count && (alphabet->wide && rounding == ROUND_UP) != count % 2)
        edges[count++] = 256;
    if (count % 2)
        edges[count++] = LAST_CODE_POINT + 1;
    return new_set(arena, edges, count);
}
