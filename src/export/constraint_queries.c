/* Collects the constraints of a class, and has each translated once. */
#include "export/constraint_queries.h"

#include "export/constraint_writer.h"
#include "model/interlis_notes.h"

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

static const ConstraintQuery *translated(ConstraintTranslator *translator, const Class *type,
                                         const Constraint *constraint)
{
    ConstraintQuery *query = ARENA_NEW(&translator->arena, ConstraintQuery);
    *query = (ConstraintQuery){.kind = constraint->kind,
                               .constraint = constraint,
                               .owner = type,
                               .name = constraint->name,
                               .source = constraint->source,
                               .message = constraint->source,
                               .reason = constraint->reason};
    if (query->reason)
        return query;
    Arena arena = {0};
    QueryWriter writer = {.vocabulary = translator->vocabulary,
                          .has_own_functions = translator->has_own_functions,
                          .arena = &arena,
                          .lasting = &translator->arena,
                          .constraint = constraint,
                          .query = query};
    query_translate(&writer);
    map_free(&writer.noted);
    arena_free(&arena);
    return query;
}

/* The texts of an INTERLIS class repeat its parsed constraints, or are rules for ids and roles, which are
 * checked without a query. */
static bool has_only_texts(const Class *type)
{
    return !ili_note(&type->description, NOTE_TAG, NO_TEXT) &&
           !ili_note(&type->description, NOTE_APPLIED, NO_TEXT);
}

static const ConstraintQueries *own_queries(ConstraintTranslator *translator, const Class *type)
{
    ConstraintQueries *queries = map_get(&translator->known, KEY_OF(type));
    if (queries)
        return queries;
    Arena *arena = &translator->arena;
    queries = ARENA_NEW(arena, ConstraintQueries);
    *map_slot(&translator->known, KEY_OF(type)) = queries;
    for (size_t i = 0; i < type->parsed_constraints.count; i++)
        ARRAY_PUSH(arena, *queries, translated(translator, type, type->parsed_constraints.items[i]));
    for (size_t i = 0; i < type->constraints.count && has_only_texts(type); i++)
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

const char *constraint_title(Arena *arena, const ConstraintQuery *query)
{
    if (query->name)
        return arena_printf(arena, "%s of %s", query->name, query->owner->name);
    const Text source = text_of(query->source);
    const bool is_cut = (size_t)text_shown_length(source) < source.length;
    return arena_printf(arena, "\"%.*s%s\" of %s", TEXT_SHOWN(source), is_cut ? "..." : "",
                        query->owner->name);
}
