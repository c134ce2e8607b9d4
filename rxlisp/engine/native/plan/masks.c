/* The planner's masks: making, joining and sharing them. */
#include "plan/planner.h"

Planner *new_planner(Arena *arena, Arena *scratch, const Tree *tree, const Alphabet *alphabet,
                     const Switches *switches)
{
    static const Mask none;
    Planner *planner = NEW(scratch, Planner);
    planner->arena = arena;
    planner->scratch = scratch;
    planner->tree = tree;
    planner->alphabet = alphabet;
    planner->switches = switches;
    planner->none = &none;
    planner->all = &alphabet->all;
    return planner;
}

static size_t slot_of(const Mask *mask)
{
    uint64_t hash = 0;
    for (int i = 0; i < MASK_WORDS; i++)
        hash += (mask->words[i] ^ mask->words[i] >> 31) * (2 * i + 1);
    return (size_t)(hash * 0x9E3779B97F4A7C15u >> 32) % POOL_SLOTS;
}

static bool are_equal(const Mask *one, const Mask *other)
{
    return other && memcmp(one, other, sizeof *one) == 0;
}

static const Mask *from_pool(MaskPool *pool, Arena *arena, const Mask *mask)
{
    const Mask **slot = pool->masks + slot_of(mask);
    if (!are_equal(mask, *slot))
        *slot = memcpy(NEW_ARRAY(arena, Mask, 1), mask, sizeof *mask);
    return *slot;
}

const Mask *passing_mask(Planner *planner, Mask mask)
{
    return mask_is_empty(mask) ? planner->none : from_pool(&planner->passing, planner->scratch, &mask);
}

const Mask *lasting_mask(Planner *planner, const Mask *mask)
{
    return from_pool(&planner->lasting, planner->arena, mask);
}

const Mask *either(Planner *planner, const Mask *one, const Mask *other)
{
    if (one == planner->none || other == planner->all)
        return other;
    return other == planner->none || one == planner->all ? one
                                                         : passing_mask(planner, mask_union(one, other));
}

const Mask *both(Planner *planner, const Mask *one, const Mask *other)
{
    if (one == planner->all || other == planner->none)
        return other;
    return other == planner->all || one == planner->none
               ? one
               : passing_mask(planner, mask_intersection(one, other));
}

Mask keys_of_char(const Planner *planner, uint32_t code)
{
    Mask mask = {{0}};
    if (code < 256 || planner->alphabet->wide)
        mask_add(&mask, key_of(planner->alphabet, code, code < 256 ? 1 : 4));
    return mask;
}

Mask keys_of_node(const Planner *planner, const Node *node)
{
    return node->kind == NODE_TEXT ? keys_of_char(planner, node->text.chars[0])
                                   : keys_touching(planner->alphabet, node->look.set);
}

const Mask *keys_outside(Planner *planner, const CharSet *set)
{
    Mask inside = keys_within(planner->alphabet, set);
    return passing_mask(planner, mask_difference(planner->all, &inside));
}

const CharSet *set_within(Planner *planner, Mask mask)
{
    size_t slot = slot_of(&mask);
    if (!are_equal(&mask, planner->sets[slot].mask)) {
        planner->sets[slot].set =
            set_of_keys(planner->arena, planner->scratch, planner->alphabet, &mask, ROUND_DOWN);
        planner->sets[slot].mask = passing_mask(planner, mask);
    }
    return planner->sets[slot].set;
}

const CharSet *set_of_node(Planner *planner, const Node *node)
{
    if (node->kind == NODE_ONE_OF)
        return node->look.set;
    uint32_t code = node->text.chars[0];
    return code < 256 ? set_within(planner, keys_of_char(planner, code))
                      : new_set(planner->arena, (uint32_t[]){code, code + 1}, 2);
}
