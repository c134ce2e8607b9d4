/* A node is walked with the *endings*: a few texts, of which one comes just before it in every match. It
   extends them where it can. Where it cannot, they become a clause, and new ones begin. */
#include "sets/literals.h"

#define DEEPEST 20 /* below this a node counts as unknown; each level takes about a kilobyte of stack */
#define MOST_ENDINGS 16
#define MOST_FOLDS_OF_A_SET 4
#define MOST_MEMBERS_OF_A_SET 16
#define MOST_ITERATIONS 3
#define LEAST_SHARE 0.02f /* a word is far likelier than its letters say */
#define TOO_COMMON 1e-4f  /* such a clause slows the pass down, and adds little to a rarer one */

void fill_folds(Folds *folds)
{
    for (uint32_t code = 0; code < END_OF_FOLD_TABLE; code++) {
        uint32_t folded = code < 256 ? code : Py_UNICODE_TOLOWER(Py_UNICODE_TOUPPER(code));
        folds->of_code[code] = filter_key(folded) | FOLD_BIT;
    }
}

float chance_of(const Shares *shares, const uint8_t *folded, int length)
{
    float chance = 1;
    for (int i = 0; i < length; i++)
        chance *= LEAST_SHARE + shares->of_key[folded[i]] + shares->of_key[folded[i] ^ FOLD_BIT];
    return chance;
}

typedef struct {
    const LiteralFinder *finder;
    Index *budget; /* of nodes that may yet be visited; loops visit their bodies again */
    Literal endings[MOST_ENDINGS];
    int ending_count;
    Needs needs;
    bool is_unbroken; /* the endings are still extensions of those that it began with */
} Walk;

static void add_clause(Needs *needs, Clause clause)
{
    int place = needs->count;
    while (place && clause.chance < needs->clauses[place - 1].chance)
        place--;
    needs->count = LESSER(needs->count + 1, MOST_CLAUSES);
    for (int i = needs->count - 1; i >= place; i--)
        needs->clauses[i] = i == place ? clause : needs->clauses[i - 1];
}

static void begin_anew(Walk *walk)
{
    walk->endings[0] = (Literal){0};
    walk->ending_count = 1;
    walk->is_unbroken = false;
}

static void require_endings(Walk *walk)
{
    Clause clause = {0};
    for (int i = 0; i < walk->ending_count; i++)
        if (walk->endings[i].length < SHORTEST_LITERAL)
            return;
    for (const Literal *ending = walk->endings; ending < walk->endings + walk->ending_count; ending++) {
        APPEND(walk->finder->scratch, clause.literals, *ending);
        clause.chance += chance_of(&walk->finder->shares, ending->folded, ending->length);
    }
    add_clause(&walk->needs, clause);
}

static void break_off(Walk *walk)
{
    require_endings(walk);
    begin_anew(walk);
}

static void extend(Walk *walk, const uint8_t *folds, int count)
{
    bool fits = walk->ending_count * count <= MOST_ENDINGS;
    for (int i = 0; i < walk->ending_count; i++)
        fits &= walk->endings[i].length < LONGEST_LITERAL;
    if (!fits)
        break_off(walk);
    walk->ending_count *= count;
    for (int i = walk->ending_count - 1; i >= 0; i--) {
        Literal longer = walk->endings[i / count];
        longer.folded[longer.length++] = folds[i % count];
        walk->endings[i] = longer;
    }
}

/* Gives 0 if there are too many. */
static int folds_of_set(const Folds *table, const CharSet *set, uint8_t *folds)
{
    int count = 0, members = 0;
    for (Index i = 0; i < set->edge_count; i += 2) {
        for (uint32_t code = set->edges[i]; code < set->edges[i + 1]; code++) {
            bool is_new = !memchr(folds, fold_of(table, code), count);
            if (++members > MOST_MEMBERS_OF_A_SET || count + is_new > MOST_FOLDS_OF_A_SET)
                return 0;
            if (is_new)
                folds[count++] = fold_of(table, code);
        }
    }
    return count;
}

/* False if they do not all fit. */
static bool gather_endings(Walk *into, const Walk *from)
{
    for (const Literal *ending = from->endings; ending < from->endings + from->ending_count; ending++) {
        int place = 0;
        while (place < into->ending_count && memcmp(into->endings + place, ending, sizeof *ending) != 0)
            place++;
        if (place == MOST_ENDINGS)
            return false;
        into->endings[place] = *ending;
        into->ending_count += place == into->ending_count;
    }
    return true;
}

static void walk_node(Walk *walk, const Node *node, int depth);

/* A match takes one of the ways, so it holds a literal of one way's best clause. A way may be NULL: empty. */
static void walk_choice(Walk *walk, Node *const *ways, Index count, int depth)
{
    Walk all = {.is_unbroken = true};
    Clause joined = {0};
    bool endings_fit = count > 0, each_has_a_clause = count > 0;
    for (Index i = 0; i < count && (endings_fit || each_has_a_clause); i++) {
        Walk way = *walk;
        way.needs.count = 0;
        way.is_unbroken = true;
        if (ways[i])
            walk_node(&way, ways[i], depth);
        endings_fit = endings_fit && gather_endings(&all, &way);
        all.is_unbroken &= way.is_unbroken;
        require_endings(&way);
        const Clause *best = way.needs.clauses;
        if (!(each_has_a_clause &= way.needs.count > 0))
            continue;
        for (Index j = 0; j < best->literals.count; j++)
            APPEND(walk->finder->scratch, joined.literals, best->literals.items[j]);
        joined.chance += best->chance;
    }
    if (!endings_fit || !all.is_unbroken) {
        if (each_has_a_clause)
            add_clause(&walk->needs, joined);
        break_off(walk);
    }
    if (endings_fit) {
        walk->ending_count = 0;
        gather_endings(walk, &all);
    }
}

static void walk_loop(Walk *walk, const Node *node, int depth)
{
    Index walked = LESSER(node->loop.min, MOST_ITERATIONS);
    for (Index i = 0; i < walked; i++)
        walk_node(walk, node->children[0], depth);
    if (node->loop.max == walked + 1)
        walk_choice(walk, (Node *[]){node->children[0], NULL}, 2, depth);
    else if (node->loop.max > walked)
        break_off(walk);
}

/* What it must see is in the text too, though not at the endings. */
static void walk_lookaround(Walk *walk, const Node *node, int depth)
{
    Walk aside = *walk;
    begin_anew(&aside);
    walk_node(&aside, node->children[0], depth);
    require_endings(&aside);
    walk->needs = aside.needs;
}

static void walk_node(Walk *walk, const Node *node, int depth)
{
    uint8_t folds[MOST_FOLDS_OF_A_SET];
    int count;
    if (--*walk->budget < 0 || ++depth > DEEPEST) {
        break_off(walk);
        return;
    }
    switch (node->kind) {
    case NODE_TEXT:
        *walk->budget -= node->text.length;
        for (Index i = 0; i < node->text.length; i++)
            extend(walk, (uint8_t[]){fold_of(walk->finder->folds, node->text.chars[i])}, 1);
        break;
    case NODE_ONE_OF:
        if ((count = folds_of_set(walk->finder->folds, node->look.set, folds)))
            extend(walk, folds, count);
        else
            break_off(walk);
        break;
    case NODE_SEQ:
    case NODE_CAPTURE:
    case NODE_ATOMIC:
    case NODE_FORWARD_LOOKBEHIND:
        for (Index i = 0; i < node->count; i++)
            walk_node(walk, node->children[i], depth);
        break;
    case NODE_ALT: walk_choice(walk, node->children, node->count, depth); break;
    case NODE_IF: walk_choice(walk, node->children + 1, 2, depth); break;
    case NODE_LOOP: walk_loop(walk, node, depth); break;
    case NODE_LOOKAROUND:
        if (node->look.wanted)
            walk_lookaround(walk, node, depth);
        break;
    case NODE_POSITION:
    case NODE_BOUNDARY:
    case NODE_CHAR_LOOKAROUND:
    case NODE_IS_SET:
    case NODE_RECURSING:
    case NODE_KEEP: break;
    case NODE_BACKREFERENCE:
    case NODE_RECURSE:
    case NODE_BALANCED:
    case NODE_PREDICATE:
    case NODE_LOGGED:
    case NODE_EXPECT:
    case NODE_HUSHED:
    case NODE_HOST_MATCHER: break_off(walk); break;
    }
}

Needs find_needs(const LiteralFinder *finder, const Tree *tree)
{
    Index budget = 100 + 4 * tree->size;
    Walk walk = {.finder = finder, .budget = &budget};
    begin_anew(&walk);
    walk_node(&walk, tree->root, 0);
    require_endings(&walk);
    while (walk.needs.count > 1 && walk.needs.clauses[walk.needs.count - 1].chance > TOO_COMMON)
        walk.needs.count--;
    return walk.needs;
}
