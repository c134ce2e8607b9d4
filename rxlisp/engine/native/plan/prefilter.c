/* Choosing what to skip ahead to: the rarest stretch of characters that every match must contain. */
#include "plan/probes.h"

#define MOST_STEPS 24 /* how far into the pattern a stretch may begin */
#define WIDEST_LOOKBEHIND 1000
#define WORTHWHILE 6.0f    /* generous: the shares are guesses, and a filter that does not pay rests */
#define LEAD_FACTOR 1.5f   /* a find inside the pattern leaves several starts to try, so it has to be rarer */
#define LEAST_CHANCE 1e-4f /* of a find, for each character: a text often holds the words that are sought */
#define LONG_STEP 64

typedef struct {
    Planner *planner;
    Shares shares;
    Index budget;
    Fingerprints *best, *spare;
    Probes probes; /* those of the best */
} Contest;

/* Whether the stretch that begins with these steps is the best so far. */
static bool enter(Contest *contest, Node *const *steps, Index count, float factor, float lead)
{
    Fingerprints *prints = contest->spare;
    find_fingerprints(contest->planner, steps, count, &contest->budget, prints);
    if (prints->length == 0)
        return false;
    Probes probes = choose_probes(prints, &contest->shares);
    probes.cost = probes.cost * factor + LEAST_CHANCE * lead;
    if (probes.cost >= contest->probes.cost)
        return false;
    contest->spare = contest->best;
    contest->best = prints;
    contest->probes = probes;
    return true;
}

/* A long text is in parts, so that its rarest part can be chosen. */
static Nodes steps_in_pieces(Planner *planner)
{
    Nodes steps = first_steps(planner->scratch, planner->tree->root, MOST_STEPS + FILTER_LENGTH),
          pieces = {0};
    for (Index i = 0; i < steps.count && pieces.count < MOST_STEPS + FILTER_LENGTH; i++) {
        Node *step = steps.items[i];
        for (Index parts = 0;
             step->kind == NODE_TEXT && step->text.length > FILTER_LENGTH && parts < MOST_STEPS; parts++) {
            Node *two = NEW_ARRAY(planner->scratch, Node, 2);
            two[0] = two[1] = *step;
            two[0].shortest = two[0].longest = two[0].text.length = FILTER_LENGTH;
            two[1].shortest = two[1].longest = two[1].text.length -= FILTER_LENGTH;
            two[1].text.chars += FILTER_LENGTH;
            APPEND(planner->scratch, pieces, two);
            step = two + 1;
        }
        APPEND(planner->scratch, pieces, step);
    }
    return pieces;
}

/* Every character that a step can take, and perhaps more. */
static Mask keys_of_step(Planner *planner, Node *step)
{
    Mask keys = {{0}};
    Nodes pending = {0};
    APPEND(planner->scratch, pending, step);
    while (pending.count) {
        const Node *node = pending.items[--pending.count];
        if (node->longest == 0)
            continue;
        for (Index i = 0; i < node->count; i++)
            APPEND(planner->scratch, pending, node->children[i]);
        for (Index i = 0; node->kind == NODE_TEXT && i < node->text.length; i++) {
            Mask more = keys_of_char(planner, node->text.chars[i]);
            keys = mask_union(&keys, &more);
        }
        if (node->count == 0 && node->kind != NODE_TEXT) {
            Mask more = node->kind == NODE_ONE_OF ? keys_of_node(planner, node) : *planner->all;
            keys = mask_union(&keys, &more);
        }
    }
    return keys;
}

static const CharSet *characters_of(Planner *planner, Node *step)
{
    const Node *one = step->kind == NODE_LOOP ? step->children[0] : step;
    if (is_one_character(one))
        return set_of_node(planner, one);
    Mask keys = keys_of_step(planner, step);
    return set_of_keys(planner->arena, planner->scratch, planner->alphabet, &keys, ROUND_UP);
}

/* About how far back from a find a step leaves starts to try: up to a character that it cannot take. */
static float reach_of(Contest *contest, Node *step)
{
    if (step->longest < LONG_STEP)
        return 0;
    Mask keys = keys_of_step(contest->planner, step);
    float others = LEAST_CHANCE;
    for (int word = 0; word < LATIN_1_WORDS; word++)
        keys.words[word] = ~keys.words[word];
    FOR_EACH_BIT (key, keys.words, LATIN_1_WORDS)
        others += contest->shares.of_key[key];
    return LESSER(1 / others, (float)step->longest);
}

static void fill_lead(Planner *planner, Node *const *steps, Index count, Prefilter *prefilter)
{
    LeadStep *lead = NEW_ARRAY(planner->arena, LeadStep, count);
    for (Index i = count - 1; i >= 0; i--) {
        prefilter->shortest_lead = capped_sum(prefilter->shortest_lead, steps[i]->shortest);
        if (steps[i]->longest)
            lead[prefilter->lead_length++] = (LeadStep){characters_of(planner, steps[i]), steps[i]->longest};
    }
    prefilter->lead = lead;
}

/* The body of a lookbehind that is sure to match a fixed number of characters before this step. */
static Node *fixed_lookbehind(const Node *step)
{
    if (step->kind != NODE_LOOKAROUND || !step->look.wanted ||
        step->children[0]->kind != NODE_FORWARD_LOOKBEHIND)
        return NULL;
    const Node *back = step->children[0];
    Node *body = back->children[0];
    Index width = back->loop.min;
    return back->loop.max == width && body->shortest == width && body->longest == width &&
                   width < WIDEST_LOOKBEHIND
               ? body
               : NULL;
}

/* A stretch that begins just after a fixed character was tried with the one before, and more besides. */
static bool was_covered(Node *const *steps, Index index, Index tried)
{
    Index distance = 0;
    for (Index i = tried; i < index; i++) {
        if (steps[i]->shortest != steps[i]->longest ||
            (steps[i]->count && steps[i]->longest && steps[i]->kind != NODE_LOOP))
            return false;
        distance = capped_sum(distance, steps[i]->longest);
    }
    return distance < FILTER_LENGTH / 2;
}

void choose_prefilter(Planner *planner, const Text *sample, Prefilter *prefilter)
{
    Contest contest = {
        .planner = planner, .budget = 4000 + 3 * planner->tree->size, .probes.cost = WORTHWHILE};
    contest.best = NEW_ARRAY(planner->scratch, Fingerprints, 2);
    contest.spare = contest.best + 1;
    estimate_shares(sample, planner->alphabet->wide, &contest.shares);
    Nodes steps = steps_in_pieces(planner);
    Index lead_length = 0;
    float lead = 0;
    for (Index i = 0, tried = 0; i < LESSER(steps.count, MOST_STEPS); i++) {
        if (i && was_covered(steps.items, i, tried))
            continue;
        while (tried < i)
            lead += reach_of(&contest, steps.items[tried++]);
        if (LEAST_CHANCE * lead >= contest.probes.cost)
            break;
        if (enter(&contest, steps.items + i, steps.count - i, i ? LEAD_FACTOR : 1, lead))
            lead_length = i;
    }
    Node *behind = steps.count ? fixed_lookbehind(steps.items[0]) : NULL;
    if (behind) {
        Node *lookbehind = steps.items[0];
        steps.items[0] = behind;
        if (enter(&contest, steps.items, steps.count, 1, 0)) {
            lead_length = 0;
            prefilter->shortest_lead = -behind->shortest;
        }
        steps.items[0] = lookbehind;
    }
    if (contest.probes.count == 0)
        return;
    fill_lead(planner, steps.items, lead_length, prefilter);
    Filter *filter = arena_take(planner->arena, filter_size(contest.best->length));
    fill_filter(contest.best, &contest.probes, filter);
    prefilter->filter = filter;
}
