/* Sets of a query's variables, as bits in an arena. A zeroed one is empty. Copy a set with variables_copy
 * before you change it, unless it is your own. */
#ifndef SPARQL_PLAN_VARIABLE_SET_H
#define SPARQL_PLAN_VARIABLE_SET_H

#include "sparql/syntax.h"

typedef struct VariableSet {
    uint64_t *words;
    size_t word_count;
} VariableSet;

#define NO_VARIABLES ((VariableSet){NULL, 0})

enum {
    VARIABLES_PER_WORD = 64
};

/* False for NO_VARIABLE. */
static inline bool variables_have(VariableSet set, Variable variable)
{
    const size_t word = variable / VARIABLES_PER_WORD;
    return word < set.word_count && (set.words[word] >> variable % VARIABLES_PER_WORD & 1);
}

/* The first member that is not below `from`, or NO_VARIABLE. */
Variable variables_next(VariableSet set, Variable from);

#define FOR_VARIABLES(variable, set)                                                                         \
    for (Variable(variable) = variables_next((set), 0); (variable) != NO_VARIABLE;                           \
         (variable) = variables_next((set), (variable) + 1))

/* Does nothing for NO_VARIABLE. */
void variables_add(VariableSet *set, Arena *arena, Variable variable);
void variables_add_all(VariableSet *set, Arena *arena, VariableSet more);

VariableSet variables_copy(Arena *arena, VariableSet set);
VariableSet variables_union(Arena *arena, VariableSet a, VariableSet b);
VariableSet variables_common(Arena *arena, VariableSet a, VariableSet b);
VariableSet variables_without(Arena *arena, VariableSet set, VariableSet removed);
VariableSet variables_of_list(Arena *arena, Variables list);
VariableSet variables_in_scope(Arena *arena, const GroupPattern *pattern);
Variables variables_list(Arena *arena, VariableSet set);

bool variables_are_empty(VariableSet set);
bool variables_overlap(VariableSet a, VariableSet b);
bool variables_within(VariableSet part, VariableSet whole);

#endif
