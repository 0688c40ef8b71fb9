/* The operations on sets of variables. A set may be shorter than another, and its missing words are zero. */
#include "sparql/plan/variable_set.h"
#include "sparql/scope.h"

static uint64_t word_at(VariableSet set, size_t index)
{
    return index < set.word_count ? set.words[index] : 0;
}

static VariableSet widened(Arena *arena, VariableSet set, size_t word_count)
{
    const VariableSet wide = {arena_alloc(arena, word_count * sizeof(uint64_t)), word_count};
    for (size_t i = 0; i < word_count; i++)
        wide.words[i] = word_at(set, i);
    return wide;
}

Variable variables_next(VariableSet set, Variable from)
{
    uint64_t wanted = UINT64_MAX << from % VARIABLES_PER_WORD;
    for (size_t i = from / VARIABLES_PER_WORD; i < set.word_count; i++) {
        if (set.words[i] & wanted)
            return (Variable)(i * VARIABLES_PER_WORD) + (Variable)__builtin_ctzll(set.words[i] & wanted);
        wanted = UINT64_MAX;
    }
    return NO_VARIABLE;
}

void variables_add(VariableSet *set, Arena *arena, Variable variable)
{
    const size_t word = variable / VARIABLES_PER_WORD;
    if (variable == NO_VARIABLE)
        return;
    if (word >= set->word_count)
        *set = widened(arena, *set, word + 1);
    set->words[word] |= (uint64_t)1 << variable % VARIABLES_PER_WORD;
}

void variables_add_all(VariableSet *set, Arena *arena, VariableSet more)
{
    if (more.word_count > set->word_count)
        *set = widened(arena, *set, more.word_count);
    for (size_t i = 0; i < more.word_count; i++)
        set->words[i] |= more.words[i];
}

VariableSet variables_copy(Arena *arena, VariableSet set)
{
    return widened(arena, set, set.word_count);
}

VariableSet variables_union(Arena *arena, VariableSet a, VariableSet b)
{
    VariableSet both = variables_copy(arena, a);
    variables_add_all(&both, arena, b);
    return both;
}

VariableSet variables_common(Arena *arena, VariableSet a, VariableSet b)
{
    const VariableSet common = variables_copy(arena, a);
    for (size_t i = 0; i < common.word_count; i++)
        common.words[i] &= word_at(b, i);
    return common;
}

VariableSet variables_without(Arena *arena, VariableSet set, VariableSet removed)
{
    const VariableSet rest = variables_copy(arena, set);
    for (size_t i = 0; i < rest.word_count; i++)
        rest.words[i] &= ~word_at(removed, i);
    return rest;
}

VariableSet variables_of_list(Arena *arena, Variables list)
{
    VariableSet set = NO_VARIABLES;
    for (size_t i = 0; i < list.count; i++)
        variables_add(&set, arena, list.items[i]);
    return set;
}

VariableSet variables_in_scope(Arena *arena, const GroupPattern *pattern)
{
    VariableScope scope = {0};
    VariableSet set = NO_VARIABLES;
    scope_add_group(&scope, pattern);
    for (Variable variable = 0; variable < SPARQL_MAX_VARIABLES; variable++)
        if (scope_has(&scope, variable))
            variables_add(&set, arena, variable);
    return set;
}

Variables variables_list(Arena *arena, VariableSet set)
{
    Variables list = {0};
    FOR_VARIABLES(variable, set)
        ARRAY_PUSH(arena, list, variable);
    return list;
}

bool variables_are_empty(VariableSet set)
{
    return variables_next(set, 0) == NO_VARIABLE;
}

bool variables_overlap(VariableSet a, VariableSet b)
{
    for (size_t i = 0; i < a.word_count; i++)
        if (a.words[i] & word_at(b, i))
            return true;
    return false;
}

bool variables_within(VariableSet part, VariableSet whole)
{
    for (size_t i = 0; i < part.word_count; i++)
        if (part.words[i] & ~word_at(whole, i))
            return false;
    return true;
}
