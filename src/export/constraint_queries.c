/* Collects the constraints of a class, and has each translated once. */
#include "export/constraint_queries.h"

static const ConstraintQuery *untranslated(Arena *arena, const Class *type, const char *source)
{
    ConstraintQuery *query = ARENA_NEW(arena, ConstraintQuery);
    query->kind = CONSTRAINT_TEXT;
    query->owner = type;
    query->source = source;
    query->message = source;
    query->reason = "the model has it only as text";
    return query;
}

static const ConstraintQueries *own_queries(ConstraintTranslator *translator, const Class *type)
{
    ConstraintQueries *queries = map_get(&translator->known, KEY_OF(type));
    if (queries)
        return queries;
    Arena *arena = &translator->arena;
    queries = ARENA_NEW(arena, ConstraintQueries);
    *map_slot(&translator->known, KEY_OF(type)) = queries;
    for (size_t i = 0; i < type->constraints.count; i++)
        ARRAY_PUSH(arena, *queries, untranslated(arena, type, type->constraints.items[i]));
    return queries;
}

ConstraintQueries constraint_queries(ConstraintTranslator *translator, const Class *type)
{
    ConstraintQueries all = {0};
    for (size_t i = 0; i <= type->ancestors.count; i++) {
        const ConstraintQueries *own = own_queries(translator, i ? type->ancestors.items[i - 1] : type);
        for (size_t j = 0; j < own->count; j++)
            ARRAY_PUSH(&translator->arena, all, own->items[j]);
    }
    return all;
}

void constraint_translator_free(ConstraintTranslator *translator)
{
    map_free(&translator->known);
    arena_free(&translator->arena);
}
