/* Building a SetFilter. */
#include "sets/filter.h"

typedef struct {
    Arena *arena;
    LiteralFinder finder;
    SetFilter *filter;
    Entry **by_literal; /* an open hash table, as large as the table of chains */
    Index *chain_lengths, *users;
} Builder;

static int bits_for(Index count)
{
    int bits = 1;
    while (((Index)1 << bits) < count)
        bits++;
    return bits;
}

/* Rules often begin alike, so a window that others have taken counts as commoner. */
static void choose_window(Builder *builder, Entry *entry)
{
    SetFilter *filter = builder->filter;
    int width = LESSER(entry->literal.length, WIDEST_WINDOW);
    float least = 0;
    for (int offset = 0; offset + width <= entry->literal.length; offset++) {
        const uint8_t *folded = entry->literal.folded + offset;
        float sharers = (float)(1 + builder->chain_lengths[chain_of(filter, window_at(folded, width))]);
        float cost = chance_of(&builder->finder.shares, folded, width) * sharers * sharers;
        if (offset == 0 || cost < least) {
            least = cost;
            entry->offset = offset;
        }
    }
    const uint8_t *first = (const uint8_t *)&entry->literal + entry->offset, *last = first + width - TRIGRAM;
    filter->trigrams[hash_of_trigram(first)] |= 1 << 2 * (width - TRIGRAM);
    filter->trigrams[hash_of_trigram(last)] |= 2 << 2 * (width - TRIGRAM);
    size_t chain = chain_of(filter, entry->window = window_at(first, width));
    entry->next = filter->chains[chain];
    filter->chains[chain] = entry;
    builder->chain_lengths[chain]++;
}

static Entry *entry_for(Builder *builder, const Literal *literal)
{
    SetFilter *filter = builder->filter;
    uint64_t hash = 0;
    for (int i = 0; i < literal->length; i++)
        hash = hash * 1000003 + literal->folded[i];
    size_t slot = chain_of(filter, hash), last = (size_t)(UINT64_MAX >> filter->chain_shift);
    for (; builder->by_literal[slot]; slot = (slot + 1) & last)
        if (memcmp(&builder->by_literal[slot]->literal, literal, sizeof *literal) == 0)
            return builder->by_literal[slot];
    Entry *entry = builder->by_literal[slot] = NEW(builder->arena, Entry);
    entry->literal = *literal;
    entry->number = filter->literal_count++;
    choose_window(builder, entry);
    return entry;
}

#define FOR_EACH_LITERAL(literal, clause)                  \
    for (const Literal *literal = (clause).literals.items; \
         literal < (clause).literals.items + (clause).literals.count; literal++)

/* A literal that is found wakes rules one by one, so a rule waits on the clause that it shares least. */
static int clause_to_wait_on(Builder *builder, const Needs *needs)
{
    int best = 0;
    Index fewest = UNBOUNDED;
    for (int i = 0; i < needs->count; i++) {
        Index users = 0;
        FOR_EACH_LITERAL (literal, needs->clauses[i])
            users = GREATER(users, builder->users[entry_for(builder, literal)->number]);
        if (users < fewest) {
            fewest = users;
            best = i;
        }
    }
    return best;
}

static void add_rule(Builder *builder, Index number, const Needs *needs)
{
    SetFilter *filter = builder->filter;
    Rule *rule = filter->rules + number;
    if (needs->count == 0) {
        set_bit(filter->unfiltered, number);
        return;
    }
    filter->filtered_count++;
    int waited_on = clause_to_wait_on(builder, needs);
    FOR_EACH_LITERAL (literal, needs->clauses[waited_on]) {
        Entry *entry = entry_for(builder, literal);
        APPEND(builder->arena, entry->wakes, number);
    }
    for (int i = 0; i < needs->count; i++) {
        if (i == waited_on)
            continue;
        Indexes *clause = rule->clauses + rule->clause_count++;
        clause->items = NEW_ARRAY(builder->arena, Index, needs->clauses[i].literals.count);
        FOR_EACH_LITERAL (literal, needs->clauses[i])
            clause->items[clause->count++] = entry_for(builder, literal)->number;
    }
}

static void make_tables(Builder *builder, Index most_literals)
{
    SetFilter *filter = builder->filter;
    int chain_bits = bits_for(2 * most_literals);
    size_t chain_count = (size_t)1 << chain_bits;
    filter->chain_shift = 64 - chain_bits;
    filter->trigrams = NEW_ZEROS(builder->arena, uint8_t, UINT16_MAX + 1);
    filter->chains = NEW_ZEROS(builder->arena, Entry *, chain_count);
    filter->rules = NEW_ZEROS(builder->arena, Rule, filter->rule_count);
    filter->unfiltered = NEW_ZEROS(builder->arena, uint64_t, words_for(filter->rule_count));
    builder->by_literal = NEW_ZEROS(builder->finder.scratch, Entry *, chain_count);
    builder->chain_lengths = NEW_ZEROS(builder->finder.scratch, Index, chain_count);
    builder->users = NEW_ZEROS(builder->finder.scratch, Index, most_literals);
}

typedef struct {
    const Tree *const *trees;
    Index count;
} Order;

static void *make_filter(Arena *arena, Arena *scratch, void *argument)
{
    const Order *order = argument;
    SetFilter *filter = NEW(arena, SetFilter);
    Builder builder = {
        .arena = arena, .finder = {.scratch = scratch, .folds = &filter->folds}, .filter = filter};
    filter->rule_count = order->count;
    fill_folds(&filter->folds);
    estimate_shares(NULL, false, &builder.finder.shares);
    Needs *all = NEW_ZEROS(scratch, Needs, order->count), *end = all + order->count;
    Index most_literals = 0;
    for (Index rule = 0; rule < order->count; rule++) {
        if (order->trees[rule])
            all[rule] = find_needs(&builder.finder, order->trees[rule]);
        for (int i = 0; i < all[rule].count; i++)
            most_literals += all[rule].clauses[i].literals.count;
    }
    make_tables(&builder, most_literals);
    for (const Needs *needs = all; needs < end; needs++)
        for (int i = 0; i < needs->count; i++)
            FOR_EACH_LITERAL (literal, needs->clauses[i])
                builder.users[entry_for(&builder, literal)->number]++;
    for (Index rule = 0; rule < order->count; rule++)
        add_rule(&builder, rule, all + rule);
    return filter;
}

SetFilter *build_set_filter(const Tree *const *trees, Index count)
{
    Arena arena;
    SetFilter *filter = make_in_arena(make_filter, &(Order){trees, count}, &arena);
    if (filter)
        filter->arena = arena;
    return filter;
}
